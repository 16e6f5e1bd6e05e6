"""tassign's charts in an open workbook. They are drawn anew, as a copied one could go on pointing at its old file."""

from tassign_addin import native
from tassign_addin.excel import xw
from tassign_core.sheets.results import Chart, ResultSheet

Frame = tuple[float, float, float, float]  # left, top, width, height

_CHART_TYPES = {"bar": "column_clustered", "line": "line_markers"}


def take_frames(sheet: xw.Sheet) -> list[Frame]:
    """Delete a scratch sheet's charts, and return where they were."""
    frames = [(chart.left, chart.top, chart.width, chart.height) for chart in sheet.charts]
    for chart in reversed(list(sheet.charts)):  # on a Mac they go by position
        chart.delete()
    return frames


def delete_ours(sheet: xw.Sheet, result: ResultSheet) -> None:
    for chart in reversed(list(sheet.charts)):
        if chart.title in {wanted.title for wanted in result.charts}:
            chart.delete()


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
