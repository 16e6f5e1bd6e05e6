"""Every rule and the number of proctors, recomputed from a plan by plain arithmetic."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

from tassign_core.findings import Finding, broken_rule
from tassign_core.job import Audit, Lines
from tassign_core.proctors.problem import Period, Plan, Post, Sitting, unevenness_of
from tassign_core.sheets.results import Shown
from tassign_core.words import counted


def audit(period: Period, plan: Plan) -> Audit:
    rules = [_everyone_seated, _allotments_followed, _rooms_fit, _rooms_open, _rooms_booked_once]
    if period.proctors:
        rules += [_posts_filled, _proctors_free, _proctors_booked_once]
    return Audit(plan.proctors, [found for rule in rules for found in rule(period, plan)], _headlines(period, plan))


def _everyone_seated(period: Period, plan: Plan) -> Iterator[Finding]:
    for e, exam in enumerate(period.exams):
        seated = sum(sitting.students for sitting in plan.sittings if sitting.exam == e)
        if seated != exam.students and not exam.allotted:
            difference = counted(abs(seated - exam.students), "student")
            yield broken_rule(
                exam.students_cell,
                f"{exam.name} has {counted(exam.students, 'student')}, but the plan seats {seated}.",
                f"Add {difference} on Seating." if seated < exam.students else f"Take {difference} off Seating.",
            )


def _allotments_followed(period: Period, plan: Plan) -> Iterator[Finding]:
    rows = defaultdict(list)
    for sitting in plan.sittings:
        rows[sitting.exam].append((sitting.room, sitting.students, sitting.proctors))
    for e, exam in enumerate(period.exams):
        if exam.allotted and rows[e] != [(exam.allotted.room, exam.students, exam.allotted.proctors)]:
            students = f"{counted(exam.students, 'student')} and " if exam.students else ""
            yield broken_rule(
                exam.allotted.cell,
                f"Exams gives {exam.name} {students}{counted(exam.allotted.proctors, 'proctor')} in "
                f"{period.rooms[exam.allotted.room].name}, but Seating does not.",
                "Make the two sheets agree, or solve again.",
            )


def _rooms_fit(period: Period, plan: Plan) -> Iterator[Finding]:
    for sitting in plan.sittings:
        room, exam = period.rooms[sitting.room], period.exams[sitting.exam]
        holds = f"{room.name} has {counted(sitting.students, 'student')} for {exam.name}"
        if sitting.students > room.capacity and (room.listed or not exam.allotted):
            yield broken_rule(
                sitting.cell,
                f"{holds}, but seats only {room.capacity}.",
                f"Move {sitting.students - room.capacity} of them to another room.",
            )
        if exam.allotted:  # Proctors needed stands in for the rules below
            continue
        needed = -(-sitting.students // period.per_proctor)
        if not sitting.students:
            yield broken_rule(sitting.cell, f"{holds}, so it needs no proctors.", "Delete this row.")
        elif needed <= sitting.proctors < room.min_proctors:
            yield broken_rule(
                sitting.cell,
                f"{room.name} has {counted(sitting.proctors, 'proctor')} for {exam.name}, but its Min proctors is "
                f"{room.min_proctors}.",
                f"Give the room {counted(room.min_proctors, 'proctor')}.",
            )
        elif sitting.proctors < needed:
            yield broken_rule(
                sitting.cell,
                f"{holds} and {counted(sitting.proctors, 'proctor')}, who may watch {period.per_proctor} each.",
                f"Give the room {counted(max(needed, room.min_proctors), 'proctor')}, or move students out of it.",
            )


def _rooms_open(period: Period, plan: Plan) -> Iterator[Finding]:
    for sitting in plan.sittings:
        room, exam = period.rooms[sitting.room], period.exams[sitting.exam]
        if not exam.allows(sitting.room):
            yield broken_rule(
                sitting.cell,
                f"{exam.name} is in {room.name}, which is not among the Rooms that it may use.",
                f"Move it to a room on its list, or add {room.name} to that list on Exams.",
            )
        if room.unavailable.clashes(exam.when):
            yield broken_rule(
                sitting.cell,
                f"{exam} is in {room.name}, which is unavailable then.",
                "Move it to another room, or change the room's Unavailable times.",
            )


def _rooms_booked_once(period: Period, plan: Plan) -> Iterator[Finding]:
    by_room: dict[int, list[Sitting]] = defaultdict(list)
    for sitting in plan.sittings:
        by_room[sitting.room].append(sitting)
    for r, sittings in by_room.items():
        for a, b in combinations(sittings, 2):
            room, first, second = period.rooms[r].name, period.exams[a.exam], period.exams[b.exam]
            if a.exam == b.exam:
                yield broken_rule(b.cell, f"{room} is listed twice for {first.name}.", "Merge the two rows.")
            elif first.when.clashes(second.when):
                yield broken_rule(
                    b.cell, f"{room} holds both {first} and {second}, which overlap.", "Move one to another room."
                )


def _posts_filled(period: Period, plan: Plan) -> Iterator[Finding]:
    named = Counter((post.exam, post.room) for post in plan.posts)
    wanted: Counter[tuple[int, int]] = Counter()
    for sitting in plan.sittings:
        wanted[sitting.exam, sitting.room] += sitting.proctors
    cells = {(post.exam, post.room): post.cell for post in plan.posts}
    cells |= {(sitting.exam, sitting.room): sitting.cell for sitting in plan.sittings}
    for (e, r), cell in cells.items():
        if short := wanted[e, r] - named[e, r]:
            rows = counted(abs(short), "row")
            yield broken_rule(
                cell,
                f"Seating gives {period.exams[e].name} {counted(wanted[e, r], 'proctor')} in {period.rooms[r].name}, "
                f"but Duties names {named[e, r]}.",
                f"Add {rows} to Duties, with a name in each." if short > 0 else f"Remove {rows} from Duties.",
            )


def _proctors_free(period: Period, plan: Plan) -> Iterator[Finding]:
    for post in plan.posts:
        person, exam = period.proctors[post.person], period.exams[post.exam]
        if person.unavailable.clashes(exam.when):
            yield broken_rule(
                post.cell,
                f"{person.name} is on duty for {exam}, but is unavailable then.",
                "Give this duty to someone else, or change their Unavailable times.",
            )
    for person, duties in zip(period.proctors, plan.duties(len(period.proctors)), strict=True):
        if person.max_duties is not None and duties > person.max_duties:
            yield broken_rule(
                person.max_duties_cell,
                f"{person.name} has {counted(duties, 'duty', 'duties')}, but their Max duties is {person.max_duties}.",
                f"Give {duties - person.max_duties} to someone else, or raise Max duties to {duties}.",
            )


def _proctors_booked_once(period: Period, plan: Plan) -> Iterator[Finding]:
    by_person: dict[int, list[Post]] = defaultdict(list)
    for post in plan.posts:
        by_person[post.person].append(post)
    for p, posts in by_person.items():
        for a, b in combinations(posts, 2):
            name, first, second = period.proctors[p].name, period.exams[a.exam], period.exams[b.exam]
            if a.exam == b.exam or first.overlaps(second):
                both = (
                    f"twice for {first.name}"
                    if first.name == second.name
                    else f"for {first} and {second}, which overlap"
                )
                yield broken_rule(b.cell, f"{name} is on duty {both}.", "Give one of the two duties to someone else.")


def _headlines(period: Period, plan: Plan) -> Lines:
    lines: list[tuple[str, Shown]] = [
        ("Rooms used, over all exams", len(plan.sittings)),
        ("Students seated", sum(sitting.students for sitting in plan.sittings)),
        ("Proctors if each exam had one big room", period.least),
    ]
    if period.proctors:
        duties = plan.duties(len(period.proctors))
        lines += [
            ("Duties per person", f"{min(duties)} to {max(duties)}" if min(duties) < max(duties) else duties[0]),
            ("Unevenness (sum of squared errors)", round(unevenness_of(period, plan), 4)),
        ]
    return lines
