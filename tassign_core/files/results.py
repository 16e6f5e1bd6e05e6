"""Lays a result out on a worksheet: as a list to sort and filter, or as a chart for the wall."""

from __future__ import annotations

from typing import NamedTuple

from openpyxl.worksheet.pagebreak import Break

from tassign_core.files import house_style
from tassign_core.files.charts import add_charts
from tassign_core.files.dropdowns import add_dropdowns
from tassign_core.files.house_style import GREEN, HEADER, LINE, CellStyle, SheetWriter, Worksheet, width_of
from tassign_core.files.wall import lay_out_wall
from tassign_core.findings import column_letters
from tassign_core.sheets import limits
from tassign_core.sheets.results import ResultSheet, Styled, shown

_WIDEST_LIST_COLUMN, _WIDEST_GRID_COLUMN = 60, 30
_MOST_BOXES = 20_000  # a larger grid leaves its blank cells to the sheet's own gridlines
_WIDEST_REPORT_COLUMN = 52  # so that three fit a laptop's screen
_MOST_LINKS = 65_000  # Excel calls a sheet with many more damaged
_BANNER = 42  # points, for a row in large type
_FILTER_BUTTON = 2
_ROWS_BESIDE_A_CHART = 45


class _Column(NamedTuple):
    width: float
    body: CellStyle
    header: CellStyle

    @property
    def room(self) -> float:
        return self.width - 1 - self.body.indent


def lay_out(sheet: Worksheet, result: ResultSheet) -> None:
    """Fills an empty worksheet."""
    if len(result.header) > limits.MAX_COLUMNS:  # no reason to lose the plan
        note = f"This sheet would need {len(result.header):,} columns, which is more than Excel has."
        result = ResultSheet(result.name, ("Note",), [(note,)])
    writer = SheetWriter(sheet)
    ruled = bool(result.wall) or len(result.rows) * len(result.header) <= _MOST_BOXES
    if result.wall:
        width = lay_out_wall(writer, result, result.wall)
        writer.freeze(1)
    else:
        width = _lay_out_table(writer, result, ruled)
    sheet.sheet_properties.tabColor = f"FF{GREEN}"
    sheet.sheet_view.showGridLines = sheet.print_options.gridLines = not ruled
    for row in sorted(set(result.page_breaks) - {0})[:1_023]:  # Excel's most
        sheet.row_breaks.append(Break(row + 1))
    writer.set_up_printing(add_charts(writer, result, width), landscape=result.grid and width > 70)
    # So that no page break cuts a chart, or the one week of a timetable.
    if (result.charts and len(result.rows) <= _ROWS_BESIDE_A_CHART) or (result.wall and not result.page_breaks):
        sheet.page_setup.fitToHeight = 1


def _lay_out_table(writer: SheetWriter, result: ResultSheet, ruled: bool) -> float:
    """Returns its width, in characters."""
    is_list = not (result.grid or result.is_report or result.page_breaks)
    filtered = is_list and len(result.header) > 2 and len(result.rows) > 1
    columns = _grid_columns(result) if result.grid else _list_columns(result, filtered)
    for index, (title, column) in enumerate(zip(result.header, columns, strict=True)):
        if title:
            writer.write(0, index, title, column.header)
            writer.column(index, column.width)
        if title in result.hidden_columns:
            writer.hide_columns(index, index)
    writer.height(0, _header_height(result, columns))
    _write_rows(writer, result, columns, ruled)
    add_dropdowns(writer, result)
    width = sum(
        column.width for column, title in zip(columns, result.header, strict=True) if title not in result.hidden_columns
    )
    writer.freeze(int(columns[0].width < 45 and (result.grid or width > 150) and not result.is_report))
    if filtered:
        writer.sheet.auto_filter.ref = f"A1:{column_letters(len(columns) - 1)}{len(result.rows) + 1}"
    return width


def _write_rows(writer: SheetWriter, result: ResultSheet, columns: list[_Column], ruled: bool) -> None:
    links = 0
    for row, cells in enumerate(result.rows, 1):
        is_quiet = isinstance(cells[0], Styled) and cells[0].emphasis == "quiet" if cells else False
        height = LINE + (0.0 if is_quiet else 3.0)
        for column, cell in enumerate(cells):
            if cell is None and not (ruled and result.header[column]):
                continue
            style, value, room = columns[column].body, shown(cell), columns[column].room
            if isinstance(cell, Styled):
                style = house_style.styled(style, cell)
            visible = result.header[column] not in result.hidden_columns
            if visible and isinstance(value, str) and (2.2 * len(value) > room or "\n" in value):
                height = max(height, house_style.height_of(value, room, style.size))
            if isinstance(cell, Styled) and cell.emphasis == "large":
                height = max(height, _BANNER)
            if isinstance(cell, Styled) and cell.link and (links := links + 1) <= _MOST_LINKS:
                writer.link(row, column, value, style, cell.link)
            else:
                writer.write(row, column, value, style)
        writer.height(row, height)


def _contents(result: ResultSheet) -> list[set[str | int | float]]:
    found: list[set[str | int | float]] = [set() for _ in result.header]
    for cells in result.rows:
        for column, cell in enumerate(cells):
            if cell is not None and (value := shown(cell)) not in (None, ""):
                found[column].add(value)
    return found


def _list_columns(result: ResultSheet, filtered: bool) -> list[_Column]:
    columns, widest = [], _WIDEST_REPORT_COLUMN if result.is_report else _WIDEST_LIST_COLUMN
    for title, contents in zip(result.header, _contents(result), strict=True):
        numbers = [value for value in contents if not isinstance(value, str)]
        numeric = bool(contents) and len(numbers) == len(contents)
        places = _decimal_places(numbers) if numeric else 0
        widths = [len(f"{number:.{places}f}") for number in numbers] if numeric else map(width_of, contents)
        heading = house_style.heading_width(title, 10) + _FILTER_BUTTON * filtered
        width = min(max([heading, 5 if contents else 9, *widths]) + 3, widest)
        across, indent = ("center", 0) if numeric else ("left", 1)
        body = CellStyle(across=across, down="center", indent=indent, wrap=not numeric, lines="under")
        if places:
            body = body._replace(number_format=f"0.{'0' * places}")
        columns.append(_Column(width, body, HEADER._replace(across=across, indent=indent)))
    return columns


def _decimal_places(numbers: list[int | float]) -> int:
    """The same all the way down a column, so that its figures line up."""
    return next((places for places in (0, 1) if all(round(number, places) == number for number in numbers)), 2)


def _grid_columns(result: ResultSheet) -> list[_Column]:
    side, *contents = _contents(result)
    widest = max((width_of(value) for values in contents for value in values), default=0)
    heading = max(map(width_of, result.header[1:]), default=0)
    turned = widest <= 5 < heading and len(contents) > 7  # a matrix of marks under long names
    width = max(widest + 2, 4) if turned else min(max(widest, heading, 8) + 3, _WIDEST_GRID_COLUMN)
    body = CellStyle(across="center", down="center", wrap=True, lines="box")
    header = HEADER._replace(across="center", lines="box", turned=turned, wrap=not turned)
    label = body._replace(across="left", indent=1, bold=True)
    corner = HEADER._replace(indent=1, lines="box")
    if turned:
        header, corner = header._replace(down="bottom"), corner._replace(down="bottom")
    first = min(max(map(width_of, [*side, result.header[0]])) + 4, _WIDEST_GRID_COLUMN + 10)
    return [_Column(first, label, corner), *[_Column(width, body, header)] * len(contents)]


def _header_height(result: ResultSheet, columns: list[_Column]) -> float:
    if any(column.header.turned for column in columns):
        return min(max(map(width_of, result.header[1:])) * 7 + 12, 300)
    titles = zip(result.header, columns, strict=True)
    return 5 + max(house_style.height_of(title, column.room) for title, column in titles)
