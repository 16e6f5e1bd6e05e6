"""A week's table, with hours along one side and days along the other, as a list with a row for each of its cells."""

from __future__ import annotations

import re
from itertools import islice

from tassign_core.cell_values import Value
from tassign_core.importing.source.contents import is_days, is_hours, is_mark, is_number, mostly
from tassign_core.importing.source.table import Table
from tassign_core.importing.source.time_texts import time_in
from tassign_core.importing.source.wording import personal
from tassign_core.sheets.layout import HEADER_DEPTH

_FEWEST = 2  # days, and hours


def unfolded(table: Table, role: str) -> Table:
    """The table itself, unless it is a week's table of head counts (for work) or of names (for anything else)."""
    for side in (table, table.transposed):
        for top in islice(side.lines, HEADER_DEPTH):
            first, *others = side.filled(top)
            days = [place for place in (first, *others) if _is_day(side.text(top, place))]
            before = [place for place in side.places if days and place < days[0]]
            if len(days) < _FEWEST or len(before) != 1 or personal(side.text(top, before[0])):
                continue
            hours = [line for line in side.lines if line > top and is_hours(side.text(line, before[0]))]
            if len(hours) >= _FEWEST and (listed := _listed(side, top, before[0], days, hours, role)):
                return listed
    return table


def _listed(table: Table, top: int, side: int, days: list[int], hours: list[int], role: str) -> Table | None:
    cells = [(line, place) for place in days for line in hours if table.text(line, place)]
    texts = list(dict.fromkeys(table.text(*cell) for cell in cells))
    if role == "work":
        heading = "People needed" if mostly(texts, lambda text: text[0].isdigit()) else "Course"
        cells = [cell for cell in cells if table.text(*cell) not in ("0", "-")]
    elif mostly(texts, lambda text: is_mark(text) or is_number(text) or time_in(text).hours):
        return None  # one person's own week
    else:
        heading = "Name"
    rows: list[list[Value]] = [[heading, "Day", "Time"]]
    origins = [table.cell(top, side)]
    for line, place in cells:
        value = table.value(line, place)
        for part in re.split(r"[,;\n]", value) if isinstance(value, str) and heading != "People needed" else [value]:
            if str(part).strip():
                rows.append([part, table.text(top, place), table.text(line, side)])
                origins.append(table.cell(line, place))
    return Table(table.sheet, dict(enumerate(rows)), origins=origins) if cells else None


def _is_day(text: str) -> bool:
    return len(text) > 2 and is_days(text)
