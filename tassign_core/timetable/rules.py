"""The user's rules by name: where each is held in a Department, how to move it, and how it reads as a sentence."""

from __future__ import annotations

from dataclasses import replace
from enum import IntEnum, auto
from typing import NamedTuple, TypeVar

from tassign_core.findings import Finding, conflict
from tassign_core.times.when import DAYS
from tassign_core.timetable.problem import Department, Range
from tassign_core.words import counted, figure, listed

T = TypeVar("T")


class Kind(IntEnum):
    """In the order in which they make a good explanation."""

    SECTIONS = auto()  # of a row of Demand
    PIN = auto()  # of an assistant
    AWAY = auto()  # of an assistant
    WEEKLY = auto()  # of an assistant, standing for all whose limit comes from the same cell
    PER_SLOT = auto()  # of a row of Demand
    SUBJECTS = auto()
    PER_SUBJECT = auto()
    TUTORIALS = auto()
    LAB = auto()
    OFFICE = auto()
    HOURS = auto()  # of a day
    TEACHING = auto()  # of a day
    OFFICE_DAYS = auto()  # of a row of Office limits
    STAFF = auto()  # of a help slot
    CHANGES = auto()
    TRAVEL = auto()


class Rule(NamedTuple):
    """One cell's worth of rule: the least that a conflict can name, or the nearest plan bend."""

    kind: Kind
    of: int = 0
    upper: bool = False  # the maximum and not the minimum
    pin: int = 0  # which of the assistant's


_SETTINGS = {  # the field of Department, what is counted, and the setting's name after Min or Max
    Kind.SUBJECTS: ("subjects", "subject", "", "subjects"),
    Kind.PER_SUBJECT: ("per_subject", "section", " of one subject", "per subject"),
    Kind.TUTORIALS: ("tutorials", "tutorial", " for different classes this year", "tutorial classes a year"),
    Kind.LAB: ("lab", "lab hour", " a week", "lab hours"),
    Kind.OFFICE: ("office", "office hour", " a week", "office hours"),
    Kind.CHANGES: ("changes", "change", " of campus in a day", "campus changes"),
}


def limit_of(department: Department, kind: Kind, of: int = 0) -> Range:
    """The user's limit of this kind. `of` is as described under Kind."""
    match kind:
        case Kind.SECTIONS:
            return department.demands[of].sections
        case Kind.PER_SLOT:
            return department.demands[of].per_slot
        case Kind.WEEKLY:
            return department.assistants[of].weekly
        case Kind.HOURS:
            return department.days[of].hours
        case Kind.TEACHING:
            return department.days[of].teaching
        case Kind.OFFICE_DAYS:
            return department.office_limits[of].hours
        case Kind.STAFF:
            return department.help_slots[of].staff
    limit: Range = getattr(department, _SETTINGS[kind][0])
    return limit


def swapped(items: tuple[T, ...], place: int, item: T) -> tuple[T, ...]:
    """A copy with one item replaced."""
    return (*items[:place], item, *items[place + 1 :])


def stretched(department: Department, kind: Kind, of: int, value: float) -> Department:
    """The department with one limit moved just far enough to allow this value. The limit is one on each assistant."""
    d, old = department, limit_of(department, kind, of)
    new = old._replace(low=min(old.low, value), high=max(old.high, value))
    match kind:
        case Kind.WEEKLY:
            return replace(d, assistants=swapped(d.assistants, of, replace(d.assistants[of], weekly=new)))
        case Kind.HOURS:
            return replace(d, days={**d.days, of: d.days[of]._replace(hours=new)})
        case Kind.TEACHING:
            return replace(d, days={**d.days, of: d.days[of]._replace(teaching=new)})
        case Kind.OFFICE_DAYS:
            return replace(d, office_limits=swapped(d.office_limits, of, d.office_limits[of]._replace(hours=new)))
    return replace(d, **{_SETTINGS[kind][0]: new})  # type: ignore[arg-type]


def in_words(department: Department, rule: Rule) -> Finding:
    """As one of several rules that cannot all hold."""
    match rule.kind:
        case Kind.PIN:
            assistant = department.assistants[rule.of]
            post, cell = assistant.pins[rule.pin]
            problem = f"Keep holds {assistant.name} to {department.describe(post)}."
            return conflict(cell, problem, "Clear Keep on this row.")
        case Kind.AWAY:
            assistant = department.assistants[rule.of]
            problem = f"{assistant.name} is unavailable on {assistant.unavailable}."
            return conflict(assistant.unavailable_cell, problem, "Ask whether they can be free for some of that.")
        case Kind.TRAVEL:
            problem = f"Duties on different campuses need {counted(department.travel.low, 'minute')} between them."
            return conflict(department.travel.low_cell, problem, "Lower Travel minutes, or add slots that leave time.")
        case Kind.SECTIONS:
            return _sections(department, rule.of)
    limit, cell = limit_of(department, rule.kind, rule.of).side(rule.upper)
    who, noun, rest, name = _wording(department, rule)
    problem = f"{who} {'may have at most' if rule.upper else 'must have at least'} {counted(limit, noun)}{rest}."
    if rule.kind is Kind.STAFF and not limit:
        problem = f"The lab is closed{rest}."
    return conflict(cell, problem, f"{'Raise' if rule.upper else 'Lower'} {name}.")


def _wording(department: Department, rule: Rule) -> tuple[str, str, str, str]:
    """Who is limited, in what, when or where, and the name of the limit."""
    side, of = "Max" if rule.upper else "Min", rule.of
    match rule.kind:
        case Kind.WEEKLY:
            limit = department.assistants[of].weekly.side(rule.upper)
            names = [each.name for each in department.assistants if each.weekly.side(rule.upper) == limit]
            who = names[0] if len(names) == 1 else f"Each of {figure(len(names))} assistants"
            return who, "weekly hour", "", f"{side} weekly hours"
        case Kind.PER_SLOT:
            demand = department.demands[of]
            name = department.courses[demand.course].name
            return name, "section", f" in each slot of {demand.group}", "Max per slot, or add slots to the group"
        case Kind.HOURS:
            return "Each assistant", "hour", f" of duties on {DAYS[of]}", f"{DAYS[of]}'s {side} hours"
        case Kind.TEACHING:
            return "Each assistant", "hour", f" of teaching on {DAYS[of]}", f"{DAYS[of]}'s {side} teaching hours"
        case Kind.OFFICE_DAYS:
            days = listed(DAYS[day] for day in department.office_limits[of].days)
            return "Each assistant", "office hour", f" over {days}", f"{side} hours on this row"
        case Kind.STAFF:
            return "The lab", "assistant", f" on {department.help_slots[of].when}", f"Lab {side.lower()}"
    _, noun, rest, name = _SETTINGS[rule.kind]
    if rule.kind is Kind.LAB:
        rest += ", and all serve the same number"
    return "Each assistant", noun, rest, f"{side} {name}"


def _sections(department: Department, row: int) -> Finding:
    demand = department.demands[row]
    course, slots = department.courses[demand.course], counted(len(department.slots[demand.group]), "slot")
    sections, hours = counted(demand.sections.high, "section"), counted(course.total_hours, "weekly hour")
    problem = f"{course.name} has {sections} to be taught in the {slots} of {demand.group}, each counting {hours}"
    if course.help_minutes:
        there = f" at {course.campus}" * (len(department.campuses) > 1)
        problem += f". Whoever teaches it owes {counted(course.help_minutes / 60, 'help hour')} or more{there}"
    return conflict(demand.sections.low_cell, f"{problem}.", "Change Sections, or add slots or assistants.")
