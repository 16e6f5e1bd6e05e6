"""Native charts of a result table."""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.title import title_maker
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties

from tassign_core.files import values
from tassign_core.files.house_style import NAVY, SheetWriter, quoted_sheet
from tassign_core.findings import column_letters
from tassign_core.sheets.results import Chart, ResultSheet, Shown, shown

_COLOURS = ("2F6DB3", "F0A04B", "9AA5B1", "2E7D5B", "8E6BBF", "C8553D")
_HEIGHT, _ROWS_TALL = 9.0, 19  # centimetres, and the rows that they cover
_CHARACTERS_A_CENTIMETRE = 5.4
_GUTTER, _SCREEN_WIDTH, _SCREEN_ROWS = 3, 110, 20


def add_charts(writer: SheetWriter, result: ResultSheet, table_width: float) -> float:
    """The width of the sheet with its charts, in characters."""
    if not result.charts or not result.rows:
        return table_width
    width = min(max(16, 4 + 0.55 * len(result.rows)), 60)
    # Beside a wide table a chart is off the screen. Under a short one it is not.
    under = table_width > _SCREEN_WIDTH and len(result.rows) <= _SCREEN_ROWS
    column, row = (0, len(result.rows) + 3) if under else (len(result.header) + 1, 2)
    writer.column(len(result.header), _GUTTER)
    for index, chart in enumerate(result.charts):
        drawn = _drawn(chart, result, writer.sheet.title)
        drawn.width, drawn.height = width + 6 * under, _HEIGHT
        writer.sheet.add_chart(drawn, f"{column_letters(column)}{row + index * _ROWS_TALL}")
    return table_width if under else table_width + _GUTTER + width * _CHARACTERS_A_CENTIMETRE


def _drawn(chart: Chart, result: ResultSheet, sheet: str) -> Any:
    def column(header: str) -> tuple[str, list[Shown]]:
        index = list(result.header).index(header)
        letters = column_letters(index)
        cells = [shown(row[index]) if index < len(row) else None for row in result.rows]
        return f"{quoted_sheet(sheet)}!${letters}$2:${letters}${len(cells) + 1}", cells

    drawn = BarChart(gapWidth=60) if chart.kind == "bar" else LineChart()
    for index, header in enumerate(chart.series):
        series = Series(index, index, tx=SeriesLabel(v=values.printable(header)))
        series.cat, series.val = _labels(*column(chart.labels)), _numbers(*column(header))
        _colour(series, index, chart.kind)
        drawn.series.append(series)
    drawn.title, drawn.varyColors, drawn.roundedCorners = _title(chart.title, 13), False, False
    drawn.x_axis.title, drawn.y_axis.title = _title(chart.x_title, 10), _title(chart.y_title, 10)
    drawn.x_axis.delete = drawn.y_axis.delete = False
    drawn.x_axis.axPos, drawn.x_axis.tickLblPos = "b", "low"  # under any negative bar
    drawn.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E3E7EC"))
    drawn.legend.position, drawn.legend.overlay = "b", False
    if len(chart.series) == 1:
        drawn.legend = None
    return drawn


# A chart carries a copy of its data, which is all that Protected View and file previews show.
def _labels(reference: str, cells: Sequence[Shown]) -> Any:
    points = [StrVal(index, values.printable(str(cell))) for index, cell in enumerate(cells) if cell is not None]
    return AxDataSource(strRef=StrRef(reference, StrData(len(cells), points)))


def _numbers(reference: str, cells: Sequence[Shown]) -> Any:
    points = [NumVal(index, v=cell) for index, cell in enumerate(cells) if isinstance(cell, int | float)]
    return NumDataSource(NumRef(reference, NumData("General", len(cells), points)))


def _colour(series: Any, index: int, kind: str) -> None:
    colour = _COLOURS[index % len(_COLOURS)]
    if kind == "bar":
        series.spPr, series.invertIfNegative = GraphicalProperties(solidFill=colour), False
        return
    # Later lines are dashed, with smaller points, so that they cannot hide the first.
    line = LineProperties(w=22_225, solidFill=colour, prstDash="dash" if index else "solid")
    point = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
    series.spPr, series.smooth = GraphicalProperties(ln=line), False
    series.marker = Marker("circle", 4 if index else 9, point)


def _title(text: str, points: int) -> Any:
    if not text:
        return None
    title = title_maker(values.printable(text))
    title.overlay = False
    for paragraph in title.tx.rich.p:
        paragraph.r[0].rPr = CharacterProperties(sz=points * 100, b=points > 10, solidFill=NAVY)
    return title
