"""The result sheets of a plan, and each person's agenda."""

from collections import defaultdict
from collections.abc import Sequence

from tassign_core.job import Agenda, Duty
from tassign_core.sheets.results import Chart, ResultSheet, Shown, Styled, Tone
from tassign_core.solving.status import TOLERANCE
from tassign_core.staffing.headlines import has_matrix
from tassign_core.staffing.problem import Department, Limit, Plan
from tassign_core.staffing.shares import course_caps
from tassign_core.staffing.sheets import PLAN
from tassign_core.staffing.tally import Tally
from tassign_core.staffing.walls import matrix, week
from tassign_core.words import listed

Cells = Sequence[Shown | Styled]


def report(department: Department, plan: Plan, replaced: Plan | None) -> list[ResultSheet]:
    """The plan sheet comes first."""
    kept = (plan.kept | replaced.kept) if replaced else plan.kept
    tally = Tally(department, Plan(plan.pairs, kept=kept))
    sheets = [_assignments(tally, PLAN.name), _workloads(tally)]
    if any(work.when for work in department.work):
        sheets.append(week(tally))
    if has_matrix(tally):
        sheets.append(matrix(tally))
    return [*sheets, _changes(department, plan, replaced)]


def plan_sheet(department: Department, plan: Plan, name: str) -> ResultSheet:
    """One row for each place; a place that nobody fills has no person."""
    return _assignments(Tally(department, plan), name)


def _assignments(tally: Tally, name: str) -> ResultSheet:
    department = tally.department
    rows: list[Cells] = []
    for position, (work, staff) in enumerate(zip(department.work, tally.staff, strict=True)):
        about = (work.id, department.courses[work.course].name, str(work.when) or None)
        for person in staff:
            score, hours = tally.offers[person, position]
            keep = "yes" if (person, position) in tally.plan.kept else None
            who = department.people[person].name
            rows.append((*about, who, round(hours, 6), Styled(round(score, 6), tally.tone(person, position)), keep))
        rows += [(*about, Styled(None, Tone.BAD), work.hours, None, None)] * (work.places - len(staff))
    header = ("ID", "Course", "When", "Person", "Hours", "Score", "Keep")
    return ResultSheet(name, header, rows, choices={"Keep": ("yes", "no")} if name == PLAN.name else {})


def _limits(limits: Sequence[Limit | None], amounts: Sequence[float]) -> Cells:
    """A limit that has been reached is what holds the plan back, so it stands out."""
    return [
        Styled(limit.value, Tone.FAIR if abs(limit.value - amount) <= TOLERANCE else None) if limit else None
        for limit, amount in zip(limits, amounts, strict=True)
    ]


def _workloads(tally: Tally) -> ResultSheet:
    department = tally.department
    people, words = department.people, department.words
    hours, pieces = f"{words.hour}s", f"{words.work}s"
    loads = [person.personal_hours + own for person, own in zip(people, tally.hours, strict=True)]
    totals = [person.carried_over + load for person, load in zip(people, loads, strict=True)]
    counts, courses = [len(held) for held in tally.held], [len(own) for own in tally.courses]
    days = [len(tally.days(person)) for person in range(len(people))]
    adjusted = any(person.personal_hours or person.carried_over for person in people)

    def rounded(numbers: Sequence[float]) -> Cells:
        return [round(number, 6) + 0.0 for number in numbers]

    def to_two_places(numbers: Sequence[float]) -> Cells:
        return [Styled(round(number, 6) + 0.0, number_format="0.00") for number in numbers]

    always: dict[str, Cells] = {
        "Name": [person.name for person in people],
        "Teaches": [_teaches(tally, person) for person in range(len(people))],
    }
    if adjusted:
        always[f"Assigned {hours}"] = rounded(tally.hours)
    optional: dict[str, Cells] = {
        "Personal hours": [person.personal_hours or None for person in people],
        "Carried over": [person.carried_over or None for person in people],
        "Total": rounded(totals),
        f"Min {hours}": _limits([person.min_hours for person in people], loads),
        f"Max {hours}": _limits([person.max_hours for person in people], loads),
        "Fair share": to_two_places([total - error for total, error in zip(totals, tally.errors, strict=True)]),
        "Error": to_two_places(tally.errors),
        pieces.capitalize(): counts,
        f"Min {pieces}": _limits([person.min_count for person in people], counts),
        f"Max {pieces}": _limits([person.max_count for person in people], counts),
        "Courses": courses,
        "Max courses": _limits(course_caps(department), courses),
        "Days": days if any(days) else (),
        "Max days": _limits([person.max_days for person in people], days),
        "Score": rounded([score + bonus for score, bonus in zip(tally.scores, tally.bonuses, strict=True)]),
    }
    columns = always | {name: cells for name, cells in optional.items() if any(cell is not None for cell in cells)}
    chart = Chart(
        "bar", f"{hours.capitalize()} against fair shares", "Name", ("Total", "Fair share"), y_title=hours.capitalize()
    )
    return ResultSheet("Workloads", tuple(columns), list(zip(*columns.values(), strict=True)), [chart])


def _teaches(tally: Tally, person: int) -> str | None:
    """The IDs or, when they are too many to take in, the courses with a count of each."""
    department, held = tally.department, tally.held[person]
    if len(held) <= 8:
        return ", ".join(department.work[work].id for work in held) or None
    return listed((f"{department.courses[c].name} ({n})" for c, n in tally.courses[person].items()), most=60)


def _changes(department: Department, plan: Plan, replaced: Plan | None) -> ResultSheet:
    """Empty when there was no plan before."""
    replaced = replaced or plan
    people, work = department.people, department.work
    before, after = set(replaced.pairs), set(plan.pairs)
    lost = [*((people[p].name, work[w].id) for p, w in sorted(before - after)), *replaced.strays]
    gained = [(people[p].name, work[w].id) for p, w in sorted(after - before)]
    by_id = {piece.id: piece for piece in work}
    order = {person.name: position for position, person in enumerate(people)}
    rows: list[tuple[Shown | Styled, ...]] = []
    sides = (("loses", Tone.BAD, lost, gained, "Goes to"), ("gains", Tone.GOOD, gained, lost, "Was with"))
    for change, tone, pairs, opposite, link in sides:
        others = defaultdict(list)
        for name, piece_id in opposite:
            others[piece_id].append(name)
        for name, piece_id in pairs:
            piece = by_id.get(piece_id)
            about = (department.courses[piece.course].name, str(piece.when) or None) if piece else (None, None)
            note = f"{link} {listed(others[piece_id])}" if others[piece_id] else None if piece else "No longer offered"
            rows.append((name, Styled(change, tone), piece_id, *about, note))
    rows.sort(key=lambda row: order.get(str(row[0]), -1))
    return ResultSheet("Changes", ("Person", "Change", "ID", "Course", "When", "Note"), rows)


def agendas(department: Department, plan: Plan) -> list[Agenda]:
    tally = Tally(department, plan)

    def duty(person: int, position: int) -> Duty:
        work = department.work[position]
        about = " ".join(part for part in (department.courses[work.course].name, work.title, work.kind) if part)
        title = about if about == work.id else f"{about} ({work.id})"
        return Duty(work.id, title, work.when, work.campus, tally.offers[person, position].hours)

    return [
        Agenda(person.name, [duty(position, work) for work in tally.held[position]], person.email)
        for position, person in enumerate(department.people)
    ]
