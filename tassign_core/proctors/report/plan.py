"""The plan itself: Seating, Duties, Nearest plan, and each person's agenda."""

from collections import defaultdict
from dataclasses import replace

from tassign_core.job import Agenda, Duty
from tassign_core.proctors.problem import Period, Plan, Post
from tassign_core.proctors.totals import open_places
from tassign_core.sheets.results import NEAREST_PLAN, ResultSheet, Shown, Styled, Tone

_KEEP = {"Keep": ("yes", "no")}
_MOST_OFFERED = 50_000  # exams x people: beyond this, dropdowns would make the workbook slow to write and to open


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
    people: dict[tuple[int, int], list[tuple[Styled, Shown]]] = defaultdict(list)
    could_take = _dropdowns(period)
    for e, r, p, keep, _ in sorted(plan.posts, key=lambda post: post.person):
        people[e, r].append((Styled(period.proctors[p].name, choices=could_take[e]), "yes" if keep else None))
    for place in open_places(period, plan).elements():
        people[place].append((Styled(None, Tone.BAD, choices=could_take[place[0]]), None))
    rows = [
        [period.exams[e].name, period.rooms[r].name, str(period.exams[e].when) or None, *person]
        for e, r in sorted(people)
        for person in people[e, r]
    ]
    return ResultSheet("Duties", ("Exam", "Room", "When", "Person", "Keep"), rows, choices=_KEEP)


def _dropdowns(period: Period) -> list[tuple[str, ...]]:
    """By exam: those who are neither unavailable nor barred by a pin."""
    exams, people = range(len(period.exams)), period.proctors
    if len(exams) * len(people) > _MOST_OFFERED:
        return [() for _ in exams]
    return [tuple(person.name for p, person in enumerate(people) if period.may_proctor(p, e)) for e in exams]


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


def posts_by_id(period: Period, plan: Plan) -> list[dict[str, Post]]:
    """By person. A duty is known by its exam, so that it stays one event in a calendar if its time or room changes."""
    posts: list[dict[str, Post]] = [{} for _ in period.proctors]
    for post in sorted(plan.posts, key=lambda post: post.exam):
        name, own = period.exams[post.exam].name, posts[post.person]
        own[period.label(post.exam) if name in own else name] = post  # the label is for a second sitting
    return posts


def agendas(period: Period, plan: Plan) -> list[Agenda]:
    def duty(key: str, post: Post) -> Duty:
        exam = period.exams[post.exam]
        return Duty(key, f"Proctor {exam.name}", exam.when, period.rooms[post.room].name, exam.when.hours or None)

    return [
        Agenda(person.name, [duty(*entry) for entry in own.items()], person.email)
        for person, own in zip(period.proctors, posts_by_id(period, plan), strict=True)
    ]
