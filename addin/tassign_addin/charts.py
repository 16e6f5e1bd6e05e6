"""tassign's charts in an open workbook. They are drawn anew, as a copied one could go on pointing at its old file."""

from tassign_addin import native
from tassign_addin.excel import xw
from tassign_core.sheets.carrying import Carried
from tassign_core.sheets.results import Chart, ResultSheet

Frame = tuple[float, float, float, float]  # left, top, width, height

_CHART_TYPES = {"bar": "column_clustered", "line": "line_markers"}


def take_frames(sheet: xw.Sheet) -> list[Frame]:
    """Delete a scratch sheet's charts, and return where they were."""
    frames = list(map(_frame, sheet.charts))
    for chart in reversed(list(sheet.charts)):  # on a Mac they go by position
        chart.delete()
    return frames


def redraw(sheet: xw.Sheet, carried: Carried, frames: list[Frame]) -> None:
    """The user's charts stay. A second chart with one of tassign's titles is their copy."""
    ours: dict[str, xw.Chart] = {}
    for drawn in sheet.charts:
        if carried.is_our_chart(title := drawn.title or ""):
            ours.setdefault(title, drawn)
    if carried.cells or len(sheet.charts) > len(ours):  # among the user's things, a chart stays where it was
        frames = [*map(_frame, ours.values()), *frames[len(ours) :]][: len(frames)]
    for drawn in reversed(ours.values()):
        drawn.delete()
    for chart, frame in zip(carried.result.charts, frames, strict=False):  # an empty table has none
        draw(sheet, carried.result, chart, frame)


def _frame(chart: xw.Chart) -> Frame:
    return chart.left, chart.top, chart.width, chart.height


def draw(sheet: xw.Sheet, result: ResultSheet, chart: Chart, frame: Frame) -> None:
    columns = [result.header.index(name) + 1 for name in chart.series]
    labels, last_row = result.header.index(chart.labels) + 1, len(result.rows) + 1
    # xlwings cannot add a series, so the chart starts with every column from the first series to the last.
    span = sheet.range((1, min(columns)), (last_row, max(columns)))
    drawn = sheet.charts.add(*frame, _CHART_TYPES[chart.kind], span, "columns")
    drawn.title = chart.title  # first, as the title is how the next Solve knows it
    for series in reversed(list(drawn.series)):
        if series.name not in chart.series:
            native.delete_series(series)
    drawn.set_x_axis_values(sheet.range((2, labels), (last_row, labels)))
    if len(chart.series) > 1:
        drawn.legend.position = "bottom"
    else:
        drawn.legend.visible = False
    for axis, title in ((drawn.category_axis, chart.x_title), (drawn.value_axis, chart.y_title)):
        if title:
            axis.title = title
