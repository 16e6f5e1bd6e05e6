"""Every rule and the number of proctors, recomputed from a plan by plain arithmetic."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from tassign_core.assigning.audit import short_breaks, usages
from tassign_core.findings import Finding, broken_rule
from tassign_core.job import Audit, Lines
from tassign_core.meanings import NOBODY_NAMED, UNEVENNESS
from tassign_core.proctors import totals
from tassign_core.proctors.problem import Period, Plan, Post, Sitting
from tassign_core.sheets.results import Shown
from tassign_core.words import counted, figure


def audit(period: Period, plan: Plan) -> Audit:
    broken = broken_by_seating(period, plan)
    if period.proctors:
        rules = [_posts_filled, _proctors_free, _proctors_booked_once, broken_limits, broken_pins, broken_teams]
        broken += [found for rule in rules for found in rule(period, plan)]
    shortfall = totals.shortfall_of(period, plan) if period.leaves_places_open else 0.0
    return Audit(plan.proctors, broken, _headlines(period, plan), shortfall)


def broken_by_seating(period: Period, plan: Plan) -> list[Finding]:
    """The broken rules that have nothing to do with who is named."""
    rules = [_everyone_seated, _allotments_followed, _rooms_fit, _rooms_open, _rooms_booked_once]
    return [found for rule in rules for found in rule(period, plan)]


def _everyone_seated(period: Period, plan: Plan) -> Iterator[Finding]:
    students: Counter[int] = Counter()
    for sitting in plan.sittings:
        students[sitting.exam] += sitting.students
    for e, exam in enumerate(period.exams):
        seated = students[e]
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
        short = wanted[e, r] - named[e, r]
        if short < 0 or (short and not period.leaves_places_open):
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
        if period.everyone_unavailable.clashes(exam.when):
            yield broken_rule(
                post.cell,
                f"{person.name} is on duty for {exam}, but everyone is unavailable then.",
                "Move the exam, or change Everyone unavailable in Settings.",
            )
    for person, duties in zip(period.proctors, totals.duties_of(period, plan), strict=True):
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


def broken_limits(period: Period, plan: Plan) -> Iterator[Finding]:
    """The Limits sheet and the shape of a day."""
    for p, held in enumerate(totals.held_by(period, plan)):
        name = period.proctors[p].name
        yield from (usage.finding(name) for usage in usages(period.workforce, p, held) if usage.is_broken)
        yield from short_breaks(period.workforce, p, held)


def broken_pins(period: Period, plan: Plan) -> Iterator[Finding]:
    pairs = {(post.person, post.exam) for post in plan.posts}
    for person, exams, must, cell in period.pins:
        if any((person, e) in pairs for e in exams) != must:
            name, exam = period.proctors[person].name, period.exams[exams[0]].name
            if must:
                problem, fix = f"{name} must be on duty for {exam}, but is not.", "Give them a duty there"
            else:
                problem, fix = f"{name} may never be on duty for {exam}, but is.", "Give the duty to someone else"
            yield broken_rule(cell, problem, f"{fix}, or delete this pin.")


def broken_teams(period: Period, plan: Plan) -> Iterator[Finding]:
    crews = defaultdict(list)
    for post in plan.posts:
        crews[post.exam, post.room].append(post.person)
    for (e, r), crew in crews.items():
        for team in period.teams_of(e).values():
            inside = sum(p in team.people for p in crew)
            people = counted(inside, "person", "people") if inside else "nobody"
            has = f"{period.rooms[r].name} has {people} {team.who} for {period.exams[e].name}"
            if team.least and inside < (least := min(team.least.value, len(crew))):
                fix = f"Put such a person in the room, or lower this Min to {inside}."
                yield broken_rule(team.least.cell, f"{has}, but needs {figure(least)}.", fix)
            if team.most and inside > team.most.value:
                fix = f"Put somebody else in the room, or raise this Max to {inside}."
                yield broken_rule(team.most.cell, f"{has}, but may have at most {figure(team.most.value)}.", fix)


def _headlines(period: Period, plan: Plan) -> Lines:
    lines: list[tuple[str, Shown]] = [("Proctors needed", plan.proctors)]
    if not period.proctors:
        lines.append((NOBODY_NAMED, "To say who goes where, list people on Proctors and Solve again."))
    if period.leaves_places_open:
        lines += [
            ("Places open", totals.open_places(period, plan).total()),
            ("Shortfall", totals.shortfall_of(period, plan)),
            ("Rooms with no proctor", totals.unattended_rooms(period, plan)),
        ]
    lines.append(("Rooms used, over all exams", len(plan.sittings)))
    if students := sum(sitting.students for sitting in plan.sittings):
        lines.append(("Students seated", students))
    if any(exam.to_seat for exam in period.exams):
        lines.append(("Proctors if each exam had one big room", period.least))
    if period.proctors:
        lines.append(("Duties per person", _range(totals.duties_of(period, plan))))
        if any(hours := totals.hours_of(period, plan)):
            lines.append(("Hours per person", _range(hours)))
        lines.append((UNEVENNESS, round(totals.unevenness_of(period, plan), 4)))
    return lines


def _range(amounts: Sequence[float]) -> Shown:
    least, most = round(min(amounts), 2), round(max(amounts), 2)
    return f"{figure(least)} to {figure(most)}" if least < most else least
