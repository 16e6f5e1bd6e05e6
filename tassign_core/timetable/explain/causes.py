"""The reasons for there being no plan that counting alone can find."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

from tassign_core.arithmetic import TOLERANCE, exceeds, grain_of
from tassign_core.findings import Finding, conflict
from tassign_core.times.when import DAYS, When
from tassign_core.timetable.help_hours import lab_choices
from tassign_core.timetable.problem import ANY, Activity, Assistant, Department
from tassign_core.words import counted, figure, listed


def simple_causes(department: Department) -> list[Finding]:
    """Each one rules out every plan on its own."""
    checks = (_weekly_hours, _sections, _subjects, _lab_staff, _lab_hours, _help_hours, _days, _tutorials, _pins)
    return [cause for check in checks for cause in check(department)]


def _people(department: Department) -> str:
    return counted(len(department.assistants), "assistant")


def _free(department: Department, when: When) -> int:
    return sum(not assistant.unavailable.clashes(when) for assistant in department.assistants)


def _by_class(department: Department) -> Counter[int]:
    sections: Counter[int] = Counter()
    for demand in department.demands:
        sections[demand.course] += int(demand.sections.high)
    return +sections


def _weekly_hours(department: Department) -> Iterator[Finding]:
    limits, sections = [assistant.weekly for assistant in department.assistants], _by_class(department)
    work, leeway = department.all_hours, len(limits) * TOLERANCE  # the audit allows the tolerance to each person
    has = f"The sections come to {counted(work, 'weekly hour')}, but {_people(department)}"
    least, most, because = sum(limit.low for limit in limits), sum(limit.high for limit in limits), ""
    step = grain_of(department.courses[course].total_hours for course in sections)
    if step and least - leeway <= work <= most + leeway:
        least = sum(math.ceil((limit.low - TOLERANCE) / step) * step for limit in limits)
        most = sum((min(limit.high, work) + TOLERANCE) // step * step for limit in limits)
        because = f", as whole sections add up only to multiples of {figure(step)}"
    if work > most + leeway:
        fix = f"Add assistants, raise Max weekly hours, or take {counted(work - most, 'hour')} off Demand."
        yield conflict(limits[0].high_cell, f"{has} may take only {figure(most)}{because}.", fix)
    if work < least - leeway:
        cell = max(limits, key=lambda limit: limit.low).low_cell
        fix = f"Lower Min weekly hours, remove an assistant, or add {counted(least - work, 'hour')} to Demand."
        yield conflict(cell, f"{has} must have at least {figure(least)}{because}.", fix)
    largest = max(limit.high for limit in limits)
    for course in (department.courses[index] for index in sections):
        if exceeds(course.total_hours, largest):
            problem = f"One section of {course.name} is {counted(course.total_hours, 'weekly hour')}"
            fix = "Raise someone's Max weekly hours, or lower the class's Total hours."
            yield conflict(course.cell, f"{problem}, and nobody may have more than {figure(largest)}.", fix)


def _sections(department: Department) -> Iterator[Finding]:
    for demand in department.demands:
        slots, most = department.slots[demand.group], demand.per_slot.high
        free = [_free(department, when) for when in slots]
        if (room := sum(min(most, people) for people in free)) < demand.sections.low:
            capped = any(most < people for people in free)
            yield conflict(
                demand.sections.low_cell,
                f"{department.courses[demand.course].name} needs {counted(demand.sections.low, 'section')} in "
                f"{demand.group}, but its {counted(len(slots), 'slot')} can hold only {figure(room)}, "
                + (f"at {figure(most)} to a slot." if capped else "given how many assistants are free then."),
                f"Lower Sections, add slots to the group, or {'raise Max per slot' if capped else 'free someone'}.",
            )


def _subjects(department: Department) -> Iterator[Finding]:
    subjects = Counter(department.courses[course].subject for course in _by_class(department).elements())
    people, allowed, each = len(department.assistants), department.subjects, department.per_subject
    for subject, count in subjects.items():
        if count > people * each.high:
            problem = f"{subject} has {counted(count, 'section')}, but {_people(department)} may take only"
            fix = "Raise Max per subject, or add assistants."
            yield conflict(each.high_cell, f"{problem} {figure(people * each.high)}, at {figure(each.high)} each.", fix)
    there_are = f"Demand has {counted(len(subjects), 'subject')}"
    if len(subjects) < allowed.low:
        problem = f"{there_are}, but each assistant must have {figure(allowed.low)}."
        yield conflict(allowed.low_cell, problem, "Lower Min subjects.")
    if len(subjects) > people * allowed.high:
        problem = f"{there_are}, but {_people(department)} may take only {figure(people * allowed.high)} between them."
        yield conflict(allowed.high_cell, problem, "Raise Max subjects, or add assistants.")


def _lab_staff(department: Department) -> Iterator[Finding]:
    for when, staff in department.help_slots:
        if (free := _free(department, when)) < staff.low:
            problem = f"The lab needs {counted(staff.low, 'assistant')} on {when}, but {free or 'none'} can be there."
            yield conflict(staff.low_cell, problem, "Lower Lab min, or ask someone to be free then.")


def _lab_hours(department: Department) -> Iterator[Finding]:
    people, allowed, slots = len(department.assistants), department.lab, department.help_slots
    if lab_choices(department) or any(staff.low > people for _, staff in slots):
        return
    least = sum(when.hours * staff.low for when, staff in slots)
    most = sum(when.hours * min(staff.high, people) for when, staff in slots)
    if least > people * allowed.high:
        problem = f"The lab needs {counted(least, 'hour')} of duty a week, but {_people(department)} may give only"
        fix = "Raise Max lab hours, lower Lab min on Help slots, or add assistants."
        yield conflict(allowed.high_cell, f"{problem} {figure(people * allowed.high)}.", fix)
    elif most < people * allowed.low:
        problem = f"The lab has room for {counted(most, 'hour')} of duty a week, but {_people(department)} must give"
        fix = "Lower Min lab hours, or raise Lab max on Help slots."
        yield conflict(allowed.low_cell, f"{problem} {figure(people * allowed.low)}.", fix)
    else:
        total = figure(most) if least == most else f"{figure(least)} to {figure(most)}"
        sizes = listed((figure(hours) for hours in sorted({when.hours for when, staff in slots if staff.high})), "or")
        yield conflict(
            allowed.high_cell or allowed.low_cell or next(staff.high_cell for _, staff in slots if staff.high),
            f"Everyone must serve the same lab hours, but the lab's week of {total} hours, in shifts of {sizes}, "
            f"cannot be shared equally among {_people(department)}{' within these limits' * (allowed != ANY)}.",
            "Raise Lab max or lower Lab min in some help slots, or widen Min lab hours and Max lab hours.",
        )


def _help_hours(department: Department) -> Iterator[Finding]:
    """Against the most help that the sections could ever owe: all with one person, or all with different people."""
    sections = _by_class(department).items()
    owed = sum(max(department.owed({c: n}).total(), n * department.owed({c: 1}).total()) for c, n in sections) / 60
    lab, office = min(lab_choices(department), default=0) / 60, department.office.low
    if (needed := len(department.assistants) * (lab + office)) > owed + len(department.assistants) * TOLERANCE:
        yield conflict(
            department.office.low_cell if office else department.lab.low_cell,
            f"With {counted(office, 'office hour')} and {counted(lab, 'lab hour')} each, {_people(department)} give "
            f"{counted(needed, 'help hour')} a week, but the sections owe at most {figure(owed)}.",
            "Lower Min office hours, Min lab hours or Lab min, or raise Help hours on Classes.",
        )


def _hours_open(department: Department, assistant: Assistant | None, day: int, teaching: bool) -> float:
    """The time on that day which is covered by slots that they could take."""
    posts = (post for post in department.posts if post.activity is Activity.TEACHING or not teaching)
    times = {post.when for post in posts if day in post.when.days}
    free = (when for when in times if not (assistant and assistant.unavailable.clashes(when)))
    meetings = (meeting for when in free for meeting in when.meetings if meeting.day == day)
    return len({minute for meeting in meetings for minute in range(meeting.start, meeting.end)}) / 60


def _days(department: Department) -> Iterator[Finding]:
    for day, limits in department.days.items():
        for teaching, allowed in ((False, limits.hours), (True, limits.teaching)):
            name = f"{DAYS[day]}'s {'Min teaching hours' if teaching else 'Min hours'}"
            must = f"must {'teach' if teaching else 'work'} {counted(allowed.low, 'hour')} on {DAYS[day]}"
            if not allowed.low:
                continue
            if exceeds(allowed.low, hours := _hours_open(department, None, day, teaching)):
                problem = f"Everyone {must}, but that day's slots cover only {figure(hours)}."
                yield conflict(allowed.low_cell, problem, f"Lower {name}, or add slots on that day.")
                continue
            for assistant in (assistant for assistant in department.assistants if assistant.unavailable):
                if exceeds(allowed.low, hours := _hours_open(department, assistant, day, teaching)):
                    free = f"free for only {figure(hours)}" if hours else "not free in any of its slots"
                    problem = f"{assistant.name} {must}, but is {free}."
                    fix = f"Lower {name} on Days, or ask whether they can be free for longer."
                    yield conflict(assistant.unavailable_cell, problem, fix)


def _tutorials(department: Department) -> Iterator[Finding]:
    offered, wanted = set(_by_class(department)), department.tutorials
    short = [
        assistant.name
        for assistant in department.assistants
        if sum(department.courses[course].tutorial for course in offered | assistant.taught) < wanted.low
    ]
    if short:
        yield conflict(
            wanted.low_cell,
            f"{listed(short)} cannot reach {counted(wanted.low, 'tutorial class', 'tutorial classes')} this year, even "
            "with every one that is on Demand.",
            "Fill in Taught last term, mark more classes as Tutorial, or lower Min tutorial classes a year.",
        )


def _pins(department: Department) -> Iterator[Finding]:
    for assistant in department.assistants:
        for post, cell in assistant.pins:
            held = f"Keep holds {assistant.name} to {department.describe(post)}"
            if post not in department.on_offer:
                yield conflict(cell, f"{held}, which the input sheets no longer offer.", "Clear Keep on this row.")
            elif assistant.unavailable.clashes(post.when):
                yield conflict(cell, f"{held}, when they are unavailable.", "Clear Keep on this row.")
