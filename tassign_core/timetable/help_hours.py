"""Help hours are given in whole help slots, so some amounts cannot be given at all."""

from collections.abc import Iterable

from tassign_core.findings import Findings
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


def check_help_hours(department: Department, findings: Findings) -> None:
    """An error if a class's help hours can never be given; a warning if they can only together with others'."""
    lengths = [length(slot.when) for slot in department.help_slots]
    sums = subset_sums(lengths)
    sizes = listed((figure(minutes / 60) for minutes in sorted(set(lengths))), "or")
    fix = f"Change it to a sum of the help slots' lengths ({sizes} hours), or add shorter slots to Help slots."
    if not lengths:
        fix = "List the times for lab duty and office hours on Help slots, or set this to 0."
    for index, course in enumerate(department.courses):
        amounts = _amounts(department, index, course.campus)
        if not amounts:
            continue
        if not sums >> amounts[0] & 1:
            problem = f"No help slots add up to the {counted(course.help_minutes / 60, 'help hour')} of {course.name}"
            if _with_others(department, index) & sums:
                findings.warn(course.help_cell, f"{problem}, so nobody can have one section of it on its own.", fix)
            else:
                findings.error(course.help_cell, f"{problem}, even together with other sections.", fix)
        elif len(amounts) > 1 and not sums >> max(amounts[1], 0) & 1:
            owed = counted(amounts[1] / 60, "help hour")
            findings.warn(
                course.repeat_cell, f"No help slots add up to the {owed} of two sections of {course.name}.", fix
            )
