"""From sheets to the work to be shared, and to the plan that they now hold."""

from tassign_core.balance.input import sheets
from tassign_core.balance.problem import Method, Person, Plan, Stray, Task, Workload
from tassign_core.findings import Cell, Findings
from tassign_core.sheets.common import SOLVER
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.limits import check_pairs
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.rosters import named_rows, roster_of
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row, Table
from tassign_core.words import quoted

_RESERVED = {fold(column.name) for column in sheets.WORKLOAD_COLUMNS}


def read_workload(source: Source) -> Workload:
    people = named_rows(source.table(sheets.PEOPLE), sheets.NAME, Roster("person", source.findings))
    tasks = named_rows(source.table(sheets.TASKS), sheets.TASK, Roster("task", source.findings))
    check_pairs(len(people), [row.cell(sheets.TASK) for row in tasks], "people", "tasks")
    return Workload(
        tuple(map(_person, people)),
        tuple(_task(row, source.findings) for row in tasks),
        source.setting(sheets.TARGET),
        Method(source.setting(sheets.METHOD)),
        source.setting(SOLVER),
        source.setting_cell(sheets.METHOD),
    )


def _person(row: Row) -> Person:
    return Person(
        row.get(sheets.NAME, ""),
        row.get(sheets.CARRIED_OVER, 0.0),
        row[sheets.MAX_HOURS],
        row.get(sheets.EMAIL, ""),
        row.cell(sheets.MAX_HOURS),
    )


def _task(row: Row, findings: Findings) -> Task:
    name = row.get(sheets.TASK, "")
    if fold(name) in _RESERVED:
        findings.error(
            row.cell(sheets.TASK),
            f"A task cannot be called {quoted(name)}, because Workloads has another column of that name.",
            f"Give it a longer name, such as {quoted(name + ' task')}.",
        )
    return Task(
        name,
        row.get(sheets.UNIT_HOURS, 0.0),
        row.get(sheets.UNITS, 0),
        row[sheets.MAX_PER_PERSON],
        row.cell(sheets.UNITS),
        row.cell(sheets.MAX_PER_PERSON),
    )


def read_plan(source: Source, workload: Workload) -> Plan | None:
    """The plan on Workloads. Units of a person or task that has since been removed become its strays."""
    names = [task.name for task in workload.tasks]
    everyone = [person.name for person in workload.people]
    table = source.plan(sheets.workloads(names), everyone)
    if not table:
        return None
    sheet = next(sheet for sheet in source.book.sheets if sheet.name == table.sheet)
    header = [text_of(value) for value in sheet.rows[table.header_row]] if sheet.ours else []
    if dropped := _dropped_tasks(table, header, source.findings):
        names += dropped
        table = source.plan(sheets.workloads(names), everyone) or table
    columns = [sheets.units_column(name) for name in names]
    if not any(map(table.has, columns)):  # a sheet of the user's that only shares the name
        return None
    people = roster_of("person", sheets.PEOPLE.name, everyone, source.findings)
    units = [[0.0] * len(workload.tasks) for _ in workload.people]
    cells, kept, strays, totals = {}, {}, [], {}
    for row in named_rows(table, sheets.NAME, Roster("person", source.findings)):
        name = row.get(sheets.NAME, "")
        p = people.expect(name, row.cell(sheets.NAME))
        if p is not None and row[sheets.KEEP]:
            kept[p] = row.cell(sheets.KEEP)
        total = dict(zip(header, sheet.rows[row.number], strict=False)).get(sheets.TOTAL.name)
        if p is not None and isinstance(total, int | float):
            totals[p] = total
        for t, column in enumerate(columns):
            if p is not None and t < len(workload.tasks):
                units[p][t], cells[p, t] = row.get(column, 0.0), row.cell(column)
            elif had := row[column]:
                strays.append(Stray(name, column.name, had))
    return Plan(units, cells, kept, tuple(strays), totals)


def _dropped_tasks(table: Table, header: list[str], findings: Findings) -> list[str]:
    """The columns of our own Workloads, between Name and Carried over, whose task is no longer on Tasks."""
    end = header.index(sheets.CARRIED_OVER.name) if sheets.CARRIED_OVER.name in header else 0
    dropped = {at: text for at, text in enumerate(header[:end]) if text and at not in table.places.values()}
    for at, text in dropped.items():
        findings.warn(
            Cell(table.sheet, table.header_row, at),
            f"There is no task called {quoted(text)}, so this column is skipped.",
            "If the task was renamed, rename this column too.",
        )
    return list(dropped.values())
