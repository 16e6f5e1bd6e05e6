"""The worksheet functions. Those that solve lay their arguments out as a small workbook and run Solve on it."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from tassign_addin.udf import Argument, Shape, worksheet_function
from tassign_core.cell_values import Plain
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.sheets.kinds import COUNT, HOURS, WHEN
from tassign_core.sheets.numbers import hours_from
from tassign_core.sheets.results import Shown, shown
from tassign_core.sheets.schema import Kind
from tassign_core.solving.status import Status
from tassign_core.staffing.input.sheets import SCORE
from tassign_core.times.when import When

TIME_LIMIT = 5  # seconds; Excel is frozen while a function runs

Spill = list[list[Shown]]
_LOAD = Kind("hours, which may be negative", hours_from)


@worksheet_function(
    lambda given: given["scores"].shape,
    scores="People down, work across. Higher is better; blank is 0; cannot bars the pair.",
    hours="The hours of each piece of work: one number, one per column of scores, or a grid shaped like scores.",
    limits="Optional. Each person's most hours: one number, one per row of scores, or two columns (least, most).",
)
def TASSIGN_ASSIGN(scores: Argument, hours: Argument, limits: Argument) -> Spill:
    """Gives each piece of work to one person, for the highest total score. Spills a grid shaped like scores,
    with 1 where the person has the work."""
    people, work = _labels("Person", scores.shape[0]), _labels("Work", scores.shape[1])
    sheets: dict[str, Sequence[Sequence[Plain]]] = {"Suitability": _grid(people, work, scores.grid(SCORE, 0.0))}
    if hours.shape == scores.shape:
        by_person = hours.grid(HOURS)
        sheets["Hours"], usual = _grid(people, work, by_person), by_person[0]
    else:
        usual = hours.each(len(work), "column of scores", HOURS)
    if limits.shape == (len(people), 2):
        least, most = zip(*limits.grid(HOURS, None), strict=True)
    else:
        least, most = (None,) * len(people), tuple(limits.each(len(people), "row of scores", HOURS, None))
    sheets["Instructors"] = _table({"Name": people, "Min hours": least, "Max hours": most})
    sheets["Sections"] = _table({"ID": work, "Course": work, "Hours": usual})
    plan, note = _solve("instructors", sheets, {}, "Assignments")
    taken = {(row["Person"], row["ID"]) for row in plan}
    return _noted([[int((person, piece) in taken) for piece in work] for person in people], note)


@worksheet_function(
    lambda given: (given["capacities"].length, 2),
    capacities="The seats in each room, in one row or column.",
    students="How many students sit the exam.",
    per_proctor="Optional. The most students that one proctor may watch. The default is 30.",
)
def TASSIGN_PROCTORS(capacities: Argument, students: Argument, per_proctor: Argument) -> Spill:
    """Seats one exam so that it needs the fewest proctors. Spills one row per room: its students, then its proctors."""
    seats = capacities.line(COUNT)
    rooms = _labels("Room", len(seats))
    sheets = {
        "Rooms": _table({"Room": rooms, "Capacity": seats}),
        "Exams": _table({"Exam": ["The exam"], "Students": [students.one(COUNT)]}),
    }
    plan, note = _solve("proctors", sheets, {"Students per proctor": per_proctor.one(COUNT, None)}, "Seating")
    used = {row["Room"]: [row["Students"], row["Proctors"]] for row in plan}
    return _noted([used.get(room, [0, 0]) for room in rooms], note)


@worksheet_function(
    lambda given: (given["carried_over"].length, given["hours"].length),
    carried_over="The hours that each person already has, in one row or column. Blank is 0.",
    hours="The hours that one unit of each task takes, in one row or column.",
    counts="How many units there are of each task.",
    target="Optional. The load to aim at. The default is the mean final load.",
)
def TASSIGN_BALANCE(carried_over: Argument, hours: Argument, counts: Argument, target: Argument) -> Spill:
    """Hands out whole units of work so that loads are as even as they can be. Spills the units: people down,
    tasks across."""
    carried, unit_hours = carried_over.line(_LOAD, 0.0), hours.line(HOURS)
    people, tasks = _labels("Person", len(carried)), _labels("Task", len(unit_hours))
    sheets = {
        "People": _table({"Name": people, "Carried over": carried}),
        "Tasks": _table({"Task": tasks, "Hours": unit_hours, "Count": counts.each(len(tasks), "task", COUNT)}),
    }
    plan, note = _solve("balance", sheets, {"Target": target.one(_LOAD, None)}, "Workloads")
    units: dict[Shown, list[Shown]] = {row["Name"]: [row[task] or 0 for task in tasks] for row in plan}
    return _noted([units[person] for person in people], note)


@worksheet_function(
    lambda given: (1, 1),
    loads="Each person's hours. Blank cells are skipped.",
    target="Optional. The load to aim at. The default is the mean of loads.",
)
def TASSIGN_SSE(loads: Argument, target: Argument) -> float:
    """How uneven loads are: the sum of their squared differences from the target. 0 is perfectly even."""
    given = [load for row in loads.grid(_LOAD, None) for load in row if load is not None]
    if not given:
        raise TassignError("loads holds no numbers.", "Select the cells with each person's hours.")
    aim = target.one(_LOAD, fmean(given))
    return sum((load - aim) ** 2 for load in given)


@worksheet_function(
    lambda given: _shape_of_pairs(given["first"], given["second"]),
    first="A time such as Mon Wed 09:00-10:30, or a range of times.",
    second="Another time, or a range. A column against a row gives every pair.",
)
def TASSIGN_CLASH(first: Argument, second: Argument) -> list[list[bool]]:
    """TRUE where two times overlap. Times that only touch do not clash, and nor does a blank."""
    if any(a != b and 1 not in (a, b) for a, b in zip(first.shape, second.shape, strict=True)):
        raise second.misshapen("a single time, the same shape as first, or a row where first is a column")
    height, width = _shape_of_pairs(first, second)

    def stretched(times: Argument) -> list[list[When]]:
        return [row * (width // len(row)) for row in times.grid(WHEN, When())] * (height // times.shape[0])

    pairs = zip(stretched(first), stretched(second), strict=True)
    return [list(map(When.clashes, these, those)) for these, those in pairs]


@worksheet_function(
    lambda given: given["times"].shape, times="A time such as Mon Wed 09:00-10:30, or a range of times."
)
def TASSIGN_HOURS(times: Argument) -> list[list[float]]:
    """The hours that a time takes, over all its meetings: Mon Wed 09:00-10:30 gives 3."""
    return [[when.hours for when in row] for row in times.grid(WHEN, When())]


def _shape_of_pairs(first: Argument, second: Argument) -> Shape:
    height, width = map(max, first.shape, second.shape)
    return height, width


def _labels(word: str, count: int) -> list[str]:
    return [f"{word} {number}" for number in range(1, count + 1)]


def _table(columns: Mapping[str, Sequence[Plain]]) -> Sequence[Sequence[Plain]]:
    return [tuple(columns), *zip(*columns.values(), strict=True)]


def _grid(people: list[str], work: list[str], rows: Sequence[Sequence[Plain]]) -> Sequence[Sequence[Plain]]:
    return [("Name", *work), *((person, *row) for person, row in zip(people, rows, strict=True))]


def _solve(
    template: str, sheets: Mapping[str, Sequence[Sequence[Plain]]], settings: Mapping[str, Plain], plan_sheet: str
) -> tuple[list[dict[str, Shown]], str | None]:
    """The rows of the plan by header, and a note if it is not proved the best."""
    from tassign_core import runs

    book = Book.of({**sheets, "Settings": [("Setting", "Value"), ("Template", template), *settings.items()]})
    report = runs.solve(book, time_limit=TIME_LIMIT)
    if report.status is Status.UNKNOWN:
        raise TassignError(f"No plan was found in {TIME_LIMIT} seconds.", "Use New and Solve for a case this large.")
    if not report.status.has_plan:
        causes = " ".join(found.problem for found in report.findings[:3])
        raise TassignError(causes if report.status is Status.INVALID else f"No plan meets the limits. {causes}")
    plan = next(sheet for sheet in report.results if sheet.name == plan_sheet)
    rows = [dict(zip(plan.header, map(shown, row), strict=False)) for row in plan.rows]
    return rows, None if report.status is Status.OPTIMAL else f"tassign: {report.message}"


def _noted(rows: Spill, note: str | None) -> Spill:
    return [*rows, [note, *[""] * (len(rows[0]) - 1)]] if note else rows
