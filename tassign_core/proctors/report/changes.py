"""The Changes sheet: how a plan differs from the one that it replaced, hand edits and all."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import zip_longest

from tassign_core.proctors.problem import Period, Plan
from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.words import counted

Change = tuple[str, str, str, str, str]  # person, change, exam, room, details


def changes_sheet(period: Period, old: Plan, new: Plan) -> ResultSheet:
    tones = {"gains": Tone.GOOD, "loses": Tone.BAD}
    rows: list[list[Shown | Styled]] = [
        [person or None, Styled(change, tones.get(change, Tone.FAIR)), exam, room, details or None]
        for person, change, exam, room, details in (*duty_changes(period, old, new), *_room_changes(period, old, new))
    ]
    return ResultSheet("Changes", ("Person", "Change", "Exam", "Room", "Details"), rows)


def duty_changes(period: Period, old: Plan, new: Plan) -> Iterator[Change]:
    """Duties are compared by name, so that those of a person, exam or room that has been removed are listed too."""

    def rooms(plan: Plan) -> dict[tuple[str, str], list[str]]:
        found = defaultdict(list)
        for stray in plan.strays:
            if stray.person:
                found[stray.person, stray.exam].append(stray.room)
        for e, r, p, *_ in plan.posts:
            found[period.proctors[p].name, period.exams[e].name].append(period.rooms[r].name)
        return found

    before, after = rooms(old), rooms(new)
    order = {person.name: p for p, person in enumerate(period.proctors)}
    for person, exam in sorted(before | after, key=lambda duty: order.get(duty[0], -1)):
        had, has = Counter(before[person, exam]), Counter(after[person, exam])
        for left, entered in zip_longest((had - has).elements(), (has - had).elements()):
            if entered is None:
                yield person, "loses", exam, left, ""
            elif left is None:
                yield person, "gains", exam, entered, ""
            else:
                yield person, "changes room", exam, entered, f"Was in {left}."


def _room_changes(period: Period, old: Plan, new: Plan) -> Iterator[Change]:
    def contents(plan: Plan) -> dict[tuple[str, str], str]:
        rows = [(s.exam, s.room, s.students, s.proctors) for s in plan.strays if not s.person]
        rows += [(period.exams[s.exam].name, period.rooms[s.room].name, s.students, s.proctors) for s in plan.sittings]
        return {
            (exam, room): (f"{counted(students, 'student')} and " if students else "") + counted(proctors, "proctor")
            for exam, room, students, proctors in rows
        }

    before, after = contents(old), contents(new)
    order = {exam.name: e for e, exam in enumerate(period.exams)}
    for place in sorted(before | after, key=lambda place: order.get(place[0], -1)):
        if place not in after:
            yield "", "room given up", *place, f"Had {before[place]}."
        elif place not in before:
            yield "", "room added", *place, f"Has {after[place]}."
        elif before[place] != after[place]:
            yield "", "new numbers", *place, f"Has {after[place]}; had {before[place]}."
