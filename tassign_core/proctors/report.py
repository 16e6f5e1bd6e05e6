"""The result sheets of the proctors template."""

from collections import defaultdict
from collections.abc import Iterator

from tassign_core.job import Agenda, Duty
from tassign_core.proctors.problem import Period, Plan, errors
from tassign_core.sheets.results import Chart, ResultSheet, Shown, Styled, Tone
from tassign_core.words import counted

_KEEP = {"Keep": ("yes", "no")}


def report(period: Period, plan: Plan, replaced: Plan | None) -> list[ResultSheet]:
    sheets = [seating_sheet(period, plan)]
    if period.proctors:
        if not any(post.cell for post in plan.posts):  # duties that were read from the sheet are left as typed
            sheets.append(_duties(period, plan))
        sheets.append(_workloads(period, plan))
    return [*sheets, _changes(period, replaced, plan)] if replaced else sheets


def agendas(period: Period, plan: Plan) -> list[Agenda]:
    duties = defaultdict(list)
    for post in plan.posts:
        exam, room = period.exams[post.exam], period.rooms[post.room]
        duties[post.person].append(
            Duty(exam.name, f"Proctor {exam.name}", exam.when, room.name, exam.when.hours or None)
        )
    return [Agenda(person.name, duties[p], person.email) for p, person in enumerate(period.proctors)]


def seating_sheet(period: Period, plan: Plan) -> ResultSheet:
    rows: list[list[Shown]] = []
    for e, r, students, proctors, keep, _ in sorted(plan.sittings, key=lambda sitting: sitting[:2]):
        exam, room = period.exams[e], period.rooms[r]
        when = str(exam.when) or None
        rows.append(
            [
                exam.name,
                room.name,
                room.capacity if room.listed else None,
                students or None,
                proctors,
                when,
                "yes" if keep else None,
            ]
        )
    header = ("Exam", "Room", "Capacity", "Students", "Proctors", "When", "Keep")
    return ResultSheet("Seating", header, rows, choices=_KEEP)


def _duties(period: Period, plan: Plan) -> ResultSheet:
    rows: list[list[Shown]] = []
    for e, r, p, keep, _ in sorted(plan.posts, key=lambda post: post[:3]):
        exam, person = period.exams[e], period.proctors[p]
        rows.append([exam.name, period.rooms[r].name, str(exam.when) or None, person.name, "yes" if keep else None])
    return ResultSheet("Duties", ("Exam", "Room", "When", "Person", "Keep"), rows, choices=_KEEP)


def _workloads(period: Period, plan: Plan) -> ResultSheet:
    exams = defaultdict(list)
    for post in sorted(plan.posts, key=lambda post: post.exam):
        exams[post.person].append(period.exams[post.exam])
    rows: list[list[Shown]] = [
        [
            person.name,
            len(exams[p]),
            person.max_duties,
            person.carried_over,
            person.carried_over + len(exams[p]),
            round(error, 2) + 0.0,
            round(sum(exam.when.hours for exam in exams[p]), 2),
            ", ".join(exam.name for exam in exams[p]) or None,
        ]
        for p, (person, error) in enumerate(zip(period.proctors, errors(period, plan), strict=True))
    ]
    header = ("Name", "Duties", "Max duties", "Carried over", "Total", "Error", "Hours", "Exams")
    chart = Chart("bar", "Duties before and after", "Name", ("Carried over", "Total"), y_title="Duties")
    return ResultSheet("Workloads", header, rows, [chart])


def _changes(period: Period, old: Plan, new: Plan) -> ResultSheet:
    tones = {"gains": Tone.GOOD, "loses": Tone.BAD}
    rows: list[list[Shown | Styled]] = [
        [person or None, Styled(change, tones.get(change, Tone.FAIR)), exam, room, details or None]
        for person, change, exam, room, details in (*duty_changes(period, old, new), *_room_changes(period, old, new))
    ]
    return ResultSheet("Changes", ("Person", "Change", "Exam", "Room", "Details"), rows)


Change = tuple[str, str, str, str, str]  # person, change, exam, room, details


def duty_changes(period: Period, old: Plan, new: Plan) -> Iterator[Change]:
    def rooms(plan: Plan) -> dict[tuple[str, str], str]:
        found = {(stray.person, stray.exam): stray.room for stray in plan.strays if stray.person}
        for e, r, p, *_ in plan.posts:
            found[period.proctors[p].name, period.exams[e].name] = period.rooms[r].name
        return found

    before, after = rooms(old), rooms(new)
    order = {person.name: p for p, person in enumerate(period.proctors)}
    for duty in sorted(before | after, key=lambda duty: order.get(duty[0], -1)):
        person, exam = duty
        if duty not in after:
            yield person, "loses", exam, before[duty], ""
        elif duty not in before:
            yield person, "gains", exam, after[duty], ""
        elif before[duty] != after[duty]:
            yield person, "changes room", exam, after[duty], f"Was in {before[duty]}."


def _room_changes(period: Period, old: Plan, new: Plan) -> Iterator[Change]:
    def contents(plan: Plan) -> dict[tuple[str, str], str]:
        rows = [(s.exam, s.room, s.students, s.proctors) for s in plan.strays if not s.person]
        rows += [(period.exams[s.exam].name, period.rooms[s.room].name, s.students, s.proctors) for s in plan.sittings]
        return {(exam, room): f"{counted(n, 'student')} and {counted(k, 'proctor')}" for exam, room, n, k in rows}

    before, after = contents(old), contents(new)
    order = {exam.name: e for e, exam in enumerate(period.exams)}
    for place in sorted(before | after, key=lambda place: order.get(place[0], -1)):
        if place not in after:
            yield "", "room given up", *place, f"Had {before[place]}."
        elif place not in before:
            yield "", "room added", *place, f"Has {after[place]}."
        elif before[place] != after[place]:
            yield "", "new numbers", *place, f"Has {after[place]}; had {before[place]}."
