"""The result sheets of a plan, and each person's agenda."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from tassign_core.job import Agenda, Duty
from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.staffing.input.sheets import PLAN
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.report.week import matrix, week
from tassign_core.staffing.report.workloads import workloads
from tassign_core.staffing.totals import Totals
from tassign_core.times.dates import weeks_cell
from tassign_core.times.when import When
from tassign_core.words import listed

_MOST_EMPTY_PLACES = 100  # rows for one piece of work, whose People needed may be a wild slip
_SEASONS: dict[str, Callable[[When], str | None]] = {
    "Term": lambda when: when.term,
    "Weeks": lambda when: weeks_cell(when.weeks) if when.weeks else None,
    "From": lambda when: str(when.first) if when.first else None,
    "Until": lambda when: str(when.last) if when.last else None,
}


def report(department: Department, plan: Plan, replaced: Plan | None) -> list[ResultSheet]:
    """The plan sheet comes first. A plan that was read from the sheets replaces nothing, so has no Changes."""
    kept = (plan.kept | replaced.kept) if replaced else plan.kept
    totals = Totals(department, Plan(plan.pairs, kept=kept))
    sheets = [_assignments(totals, PLAN.name), workloads(totals), week(totals), matrix(totals)]
    return sheets if plan.cells and not replaced else [*sheets, _changes(department, plan, replaced or plan)]


def plan_sheet(department: Department, plan: Plan, name: str) -> ResultSheet:
    """One row for each place; a place that nobody fills has no person."""
    return _assignments(Totals(department, plan), name)


def _assignments(totals: Totals, name: str) -> ResultSheet:
    department = totals.department
    seasons = {name: of for name, of in _SEASONS.items() if any(of(work.when) for work in department.work)}
    rows: list[Sequence[Shown | Styled]] = []
    for position, (work, staff) in enumerate(zip(department.work, totals.staff, strict=True)):
        about = (work.id, department.courses[work.course].name, str(work.when) or None)
        season = [of(work.when) for of in seasons.values()]
        for person in staff:
            score, hours = totals.offers[person, position]
            keep = "yes" if (person, position) in totals.plan.kept else None
            scored = Styled(round(score, 6), totals.tone(person, position))
            rows.append((*about, department.people[person].name, round(hours, 6), scored, keep, *season))
        empty = min(totals.open[position], _MOST_EMPTY_PLACES)
        tone = Tone.BAD if work.priority or len(staff) < work.fewest else Tone.MUTED
        rows += [(*about, Styled(None, tone), round(work.hours, 6), None, None, *season)] * empty
    header = ("ID", "Course", "When", "Person", "Hours", "Score", "Keep", *seasons)
    return ResultSheet(name, header, rows, choices={"Keep": ("yes", "no")} if name == PLAN.name else {})


def _changes(department: Department, plan: Plan, replaced: Plan) -> ResultSheet:
    """Person by person, starting with those who have left."""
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
    totals = Totals(department, plan)

    def duty(person: int, position: int) -> Duty:
        work = department.work[position]
        about = " ".join(part for part in (department.courses[work.course].name, work.title, work.kind) if part)
        title = about if about == work.id else f"{about} ({work.id})"
        hours = totals.offers[person, position].hours
        return Duty(work.id, title, work.when, work.room, hours, work.campus, department.course_names[work.course])

    return [
        Agenda(person.name, [duty(position, work) for work in totals.held[position]], person.email)
        for position, person in enumerate(department.people)
    ]
