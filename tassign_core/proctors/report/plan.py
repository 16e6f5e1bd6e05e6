"""The plan itself: Seating, Duties, Nearest plan, and each person's agenda."""

from collections import defaultdict
from dataclasses import replace

from tassign_core.job import Agenda, Duty
from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.totals import open_places
from tassign_core.sheets.results import NEAREST_PLAN, ResultSheet, Shown, Styled, Tone

_KEEP = {"Keep": ("yes", "no")}


def seating_sheet(period: Period, plan: Plan) -> ResultSheet:
    rows: list[list[Shown]] = []
    for e, r, students, proctors, keep, _ in sorted(plan.sittings, key=lambda sitting: sitting[:2]):
        exam, room = period.exams[e], period.rooms[r]
        capacity, when = room.capacity if room.listed else None, str(exam.when) or None
        rows.append([exam.name, room.name, capacity, students or None, proctors, when, "yes" if keep else None])
    header = ("Exam", "Room", "Capacity", "Students", "Proctors", "When", "Keep")
    return ResultSheet("Seating", header, rows, choices=_KEEP)


def duties_sheet(period: Period, plan: Plan) -> ResultSheet:
    """An open place is a row with no Person."""
    people: dict[tuple[int, int], list[tuple[Shown | Styled, Shown]]] = defaultdict(list)
    for e, r, p, keep, _ in sorted(plan.posts, key=lambda post: post.person):
        people[e, r].append((period.proctors[p].name, "yes" if keep else None))
    for place in open_places(period, plan).elements():
        people[place].append((Styled(None, Tone.BAD), None))
    rows = [
        [period.exams[e].name, period.rooms[r].name, str(period.exams[e].when) or None, *person]
        for e, r in sorted(people)
        for person in people[e, r]
    ]
    return ResultSheet("Duties", ("Exam", "Room", "When", "Person", "Keep"), rows, choices=_KEEP)


def nearest_sheet(period: Period, plan: Plan) -> ResultSheet:
    """Seating's columns and, in place of a second sheet for Duties, the people in each room."""
    sheet = replace(seating_sheet(period, plan), name=NEAREST_PLAN, choices={})
    if not period.proctors:
        return sheet
    people = defaultdict(list)
    for post in plan.posts:
        people[post.exam, post.room].append(period.proctors[post.person].name)
    places = sorted(sitting[:2] for sitting in plan.sittings)
    rows = [[*row, ", ".join(people[place]) or None] for row, place in zip(sheet.rows, places, strict=True)]
    return replace(sheet, header=[*sheet.header, "People"], rows=rows)


def agendas(period: Period, plan: Plan) -> list[Agenda]:
    """A duty is known by its exam, so that it stays the same event in a calendar when its time or room changes."""
    duties: list[dict[str, Duty]] = [{} for _ in period.proctors]
    for post in sorted(plan.posts, key=lambda post: post.exam):
        exam, room, own = period.exams[post.exam], period.rooms[post.room], duties[post.person]
        key = period.label(post.exam) if exam.name in own else exam.name  # a second sitting of the same exam
        own[key] = Duty(key, f"Proctor {exam.name}", exam.when, room.name, exam.when.hours or None)
    return [
        Agenda(person.name, list(own.values()), person.email)
        for person, own in zip(period.proctors, duties, strict=True)
    ]
