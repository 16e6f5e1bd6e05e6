"""The result sheets of a plan, and each person's agenda."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from tassign_core.job import Agenda, Duty
from tassign_core.sheets.results import ANSWER, KEEP, ResultSheet, Shown, Styled, Tone
from tassign_core.sheets.suitability import BEST
from tassign_core.staffing.input.ranked import RANKS
from tassign_core.staffing.input.sheets import PLAN
from tassign_core.staffing.problem import Department, Plan, Work
from tassign_core.staffing.report.matrix import matrix
from tassign_core.staffing.report.week import week
from tassign_core.staffing.report.workloads import workloads
from tassign_core.staffing.totals import Totals
from tassign_core.times.dates import weeks_cell
from tassign_core.times.when import When
from tassign_core.words import listed

_MOST_EMPTY_PLACES = 100  # rows for one piece of work, whose People needed may be a wild slip
_MOST_PAIRS_LISTED = 200_000  # beyond this, even sorting them into lists takes time that the search could use
_MOST_NAMES_LISTED = 15_000  # in all the different dropdowns together: one row of a sheet holds them
_TOP_ANSWERS = (BEST, f"{RANKS[0]} choice")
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
    """The columns after Keep are left out where they would be empty."""
    department = totals.department
    seasons = {name: of for name, of in _SEASONS.items() if any(of(work.when) for work in department.work)}
    details: dict[str, Callable[[Work], str]] = {"Title": lambda work: work.title, "Room": _rooms}
    details = {heading: of for heading, of in details.items() if any(map(of, department.work))}
    candidates = _candidates(department) if name == PLAN.name else [()] * len(department.work)
    has_answers = department.suitability.has_answers
    rows: list[Sequence[Shown | Styled]] = []
    for position, (work, staff) in enumerate(zip(department.work, totals.staff, strict=True)):
        about = (work.id, department.courses[work.course].name, str(work.when) or None)
        season, detail = [of(work.when) for of in seasons.values()], [of(work) or None for of in details.values()]
        for person in staff:
            (score, hours), tone = totals.offers[person, position], totals.tone(person, position)
            who = Styled(department.people[person].name, choices=candidates[position])
            keep = "yes" if (person, position) in totals.plan.kept else None
            word = department.suitability.answer(person, position)
            answer = [Styled(word, Tone.GOOD if word in _TOP_ANSWERS else Tone.FAIR)] * has_answers
            rows.append((*about, who, round(hours, 6), Styled(round(score, 6), tone), keep, *season, *answer, *detail))
        tone = Tone.BAD if work.priority or len(staff) < work.fewest else Tone.MUTED
        nobody = Styled(None, tone, choices=candidates[position])
        empty = (*about, nobody, round(work.hours, 6), None, None, *season, *[None] * has_answers, *detail)
        rows += [empty] * min(totals.open[position], _MOST_EMPTY_PLACES)
    header = ("ID", "Course", "When", "Person", "Hours", "Score", KEEP, *seasons, *[ANSWER] * has_answers, *details)
    choices = {KEEP: ("yes", "no")} if name == PLAN.name else {}
    return ResultSheet(name, header, rows, choices=choices, key=("ID", "Person"))


def _candidates(department: Department) -> list[tuple[str, ...]]:
    """By work: the people whom nothing bars from it. Where so many lists would bloat the file, all have everyone."""
    names = tuple(person.name for person in department.people)
    if sum(map(len, department.offers)) <= _MOST_PAIRS_LISTED:
        able: list[list[str]] = [[] for _ in department.work]
        for name, offers in zip(names, department.offers, strict=True):
            for work in offers:
                able[work].append(name)
        lists = list(map(tuple, able))
        if sum(map(len, set(lists))) <= _MOST_NAMES_LISTED:
            return lists
    return [names if len(names) <= _MOST_NAMES_LISTED else ()] * len(department.work)


def _rooms(work: Work) -> str:
    """Each meeting may have a room of its own."""
    return (
        ", ".join(filter(None, dict.fromkeys(meeting.room or work.room for meeting in work.when.meetings))) or work.room
    )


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
