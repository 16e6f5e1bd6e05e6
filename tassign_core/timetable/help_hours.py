"""Help hours are given in whole help slots, so some amounts cannot be given at all."""

from collections.abc import Iterable

from tassign_core.findings import Finding, Findings, Severity
from tassign_core.timetable.problem import MINUTES_A_WEEK, Department, length
from tassign_core.words import counted, figure, listed

_WITHIN_A_WEEK = (1 << MINUTES_A_WEEK) - 1


def subset_sums(lengths: Iterable[int]) -> int:
    """Bit n is set if some of the lengths add up to n."""
    sums = 1
    for minutes in lengths:
        sums |= sums << minutes
    return sums


def lab_choices(department: Department) -> list[int]:
    """Every number of lab minutes each that the settings allow, slots add up to, and the lab's staffing leaves open."""
    people = len(department.assistants)
    slots = [(length(when), staff) for when, staff in department.help_slots if staff.high]
    least = sum(minutes * staff.low for minutes, staff in slots)
    most = sum(minutes * min(staff.high, people) for minutes, staff in slots)
    low, high = department.lab.minutes
    sums = subset_sums(minutes for minutes, _ in slots)
    return [m for m in range(low, min(high, sums.bit_length()) + 1) if sums >> m & 1 and least <= m * people <= most]


def _amounts(department: Department, course: int, campus: str) -> list[int]:
    """What one, two... sections of a class owe at a campus."""
    offered = sum(demand.sections.high for demand in department.demands if demand.course == course)
    return [department.owed({course: n})[campus] for n in range(1, int(min(offered, department.per_subject.high)) + 1)]


def _with_others(department: Department, course: int) -> int:
    """Every total that somebody who teaches this class could owe at its campus, as bits."""
    campus, totals = department.courses[course].campus, 1
    for other in range(len(department.courses)):
        before, totals = totals, 0 if other == course else totals
        for minutes in _amounts(department, other, campus):
            totals |= (before << minutes if minutes >= 0 else before >> -minutes) & _WITHIN_A_WEEK
    return totals


def _fix(department: Department) -> str:
    sizes = listed((figure(hours) for hours in sorted({slot.when.hours for slot in department.help_slots})), "or")
    if not sizes:
        return "List the shifts for lab duty and office hours on Help slots, or set this to 0."
    return (
        f"Each row of Help slots is one whole shift, here of {sizes} hours. Split them into shorter shifts, or change "
        "this to a sum of those lengths."
    )


def awkward_classes(department: Department) -> dict[int, Finding]:
    """The classes whose first section owes help hours that no slots add up to."""
    sums = subset_sums(length(slot.when) for slot in department.help_slots)
    found = {}
    for index, course in enumerate(department.courses):
        if (amounts := _amounts(department, index, course.campus)) and not sums >> amounts[0] & 1:
            problem = f"No help slots add up to the {counted(course.help_minutes / 60, 'help hour')} of {course.name}"
            if _with_others(department, index) & sums:
                severity, problem = Severity.WARNING, f"{problem}, so nobody can have one section of it on its own."
            else:
                severity, problem = Severity.ERROR, f"{problem}, even together with other sections."
            found[index] = Finding(severity, course.help_cell, problem, _fix(department))
    return found


def check_help_hours(department: Department, findings: Findings) -> None:
    """An error if a class's help hours can never be given; a warning if they can only together with others'."""
    awkward = awkward_classes(department)
    findings.add(*awkward.values())
    sums = subset_sums(length(slot.when) for slot in department.help_slots)
    for index, course in enumerate(department.courses):
        for minutes in _amounts(department, index, course.campus)[1:2]:
            if index not in awkward and not sums >> max(minutes, 0) & 1:
                problem = f"No help slots add up to the {counted(minutes / 60, 'help hour')} of two sections of"
                findings.warn(course.repeat_cell, f"{problem} {course.name}.", _fix(department))
