"""Each rule in the user's words, as a row of a conflict."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from tassign_core.assigning.problem import Limit
from tassign_core.findings import Cell, Finding, conflict
from tassign_core.proctors.problem import Period, Post, Sitting
from tassign_core.proctors.rules import Kind, Rule
from tassign_core.proctors.solve.case import Case
from tassign_core.times.when import When
from tassign_core.words import counted, listed

_MOST_EXAMS = 4  # named in one sentence
_MOST_SENTENCES = 3  # about one cell


def rule_in_words(case: Case, rule: Rule, culprits: Sequence[int], needs_names: bool) -> Finding:
    """`culprits` are the exams in the same conflict, and `needs_names` is whether their duties must all be filled."""
    period, n = case.period, rule.of
    match rule.kind:
        case Kind.DEMAND:
            return _demand(case, n, culprits, needs_names)
        case Kind.ALLOWED:
            exam = period.exams[n]
            rooms = listed(period.rooms[r].name for r in sorted(exam.rooms or ()))
            return conflict(exam.rooms_cell, f"{exam.name} may use only {rooms}.", "Add a room to this list.")
        case Kind.CLOSED:
            room = period.rooms[n]
            problem = f"{room.name} is unavailable during {_exams_during(period, room.unavailable)}."
            return conflict(room.unavailable_cell, problem, "Free the room then, if you can.")
        case Kind.MIN_PROCTORS:
            room = period.rooms[n]
            sharing = [other.name for other in period.rooms if other.min_proctors_cell == room.min_proctors_cell]
            where = room.name if len(sharing) == 1 else "A room"
            problem = f"{where} needs {room.min_proctors} proctors when it is used, however few sit there."
            return conflict(room.min_proctors_cell, problem, "Lower Min proctors.")
        case Kind.EVERYONE_AWAY:
            problem = f"Everyone is unavailable during {_exams_during(period, period.everyone_unavailable)}."
            return conflict(period.everyone_unavailable_cell, problem, "Change these times, or move the exam.")
        case Kind.AWAY:
            person = period.proctors[n]
            problem = f"{person.name} is unavailable during {_exams_during(period, person.unavailable)}."
            return conflict(person.unavailable_cell, problem, "Ask whether they can be free then.")
        case Kind.MAX_DUTIES:
            person = period.proctors[n]
            problem = f"{person.name} may have at most {counted(person.max_duties or 0, 'duty', 'duties')}."
            return conflict(person.max_duties_cell, problem, "Raise their Max duties.")
        case Kind.PIN:
            pin = period.pins[n]
            problem = f"{period.proctors[pin.person].name} {'must' if pin.must else 'may never'} be on duty for"
            return conflict(pin.cell, f"{problem} {period.exams[pin.exams[0]]}.", "Delete this pin.")
        case Kind.TEAM_MIN | Kind.TEAM_MAX:
            return _team(period, rule, culprits)
    row = case.held.sittings[n] if rule.kind is Kind.KEPT_SITTING else case.held.posts[n]
    return conflict(row.cell, f"Keep holds {kept_row(period, row)}.", "Clear Keep on this row.")


def limits_in_words(limits: Iterable[Limit]) -> Iterator[Finding]:
    """One row for each cell, however many people or days it limits."""
    by_cell = defaultdict(list)
    for limit in limits:
        by_cell[limit.cell].append(limit)
    for cell, same in by_cell.items():
        first, *others = dict.fromkeys(limit.says for limit in same)
        rest = others if len(others) < _MOST_SENTENCES else [f"The same goes for {len(others)} more people or times."]
        fix = same[0].fix if len({limit.fix for limit in same}) == 1 else f"Loosen {same[0].heading}."
        yield conflict(cell, " ".join([first, *rest]), fix)


def _demand(case: Case, e: int, culprits: Sequence[int], needs_names: bool) -> Finding:
    period, exam = case.period, case.period.exams[e]
    if exam.allotted:
        room, proctors, _ = exam.allotted
        problem = f"{exam} takes {period.rooms[room].name} and {counted(proctors, 'proctor')}"
        remedies = ["Change Proctors needed", "change its room"]
    else:
        problem = f"{exam} needs seats for {counted(exam.students, 'student')}"
        remedies = ["Lower Students", "add a room to the Rooms sheet"]
        if needs_names:
            problem += f", and someone from the Proctors sheet for every {period.per_proctor} or fewer in each room"
    problem += "."
    if needs_names:
        remedies.append("add someone to the Proctors sheet")
    if rivals := [period.label(other) for other in culprits if other in case.clashes.neighbours[e]]:
        problem += (
            f" It overlaps {listed(rivals)}, so they cannot share a room{' or a proctor' if needs_names else ''}."
        )
        remedies.append("move the exam to another time")
    return conflict(exam.demand_cell, problem, f"{listed(remedies, 'or')}.")


def _team(period: Period, rule: Rule, culprits: Sequence[int]) -> Finding:
    team = period.teams[rule.of]
    typed = team.least if rule.kind is Kind.TEAM_MIN else team.most
    assert typed
    concerned = [e for e in culprits if e in team.work] or [e for e in team.work if period.exams[e].is_held]
    rooms = f"Each room of {listed(dict.fromkeys(period.exams[e].name for e in concerned), most=_MOST_EXAMS)}"
    people = "all its people" if typed.value == math.inf else counted(typed.value, "person", "people")
    if rule.kind is Kind.TEAM_MAX:
        return conflict(typed.cell, f"{rooms} may have at most {people} {team.who}.", "Raise this Max.")
    return conflict(typed.cell, f"{rooms} needs {people} {team.who}.", "Lower this Min, or add more such people.")


def _exams_during(period: Period, busy: When) -> str:
    exams = (str(exam) for exam in period.exams if exam.is_held and busy.clashes(exam.when))
    return listed(dict.fromkeys(exams), most=_MOST_EXAMS)


def bar_in_words(period: Period, p: int, e: int) -> tuple[str, Cell | None]:
    """Why a person may not proctor an exam, and the cell that says so."""
    if pin := period.never.get((p, e)):
        return "a pin says never", pin.cell
    if period.everyone_unavailable.clashes(period.exams[e].when):
        return "everyone is unavailable then", period.everyone_unavailable_cell
    return "they are unavailable then", period.proctors[p].unavailable_cell


def kept_row(period: Period, row: Sitting | Post) -> str:
    """What a row of Seating or Duties holds."""
    place = f"in {period.rooms[row.room].name} for {period.exams[row.exam].name}"
    if isinstance(row, Post):
        return f"{period.proctors[row.person].name} {place}"
    return f"{counted(row.students, 'student')} and {counted(row.proctors, 'proctor')} {place}"
