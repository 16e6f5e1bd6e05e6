"""A week's table, with hours along one side and days along the other, as a list with a row for each of its cells."""

from __future__ import annotations

import re
from itertools import islice, pairwise

from tassign_core.cell_values import Value
from tassign_core.importing.mapping.readings import NAME
from tassign_core.importing.source.contents import is_days, is_hours, is_mark, mostly
from tassign_core.importing.source.table import Table
from tassign_core.importing.source.wording import ROLE, personal
from tassign_core.sheets.layout import HEADER_DEPTH

_FEWEST = 2  # days, and hours
_NOON, _HOURS_A_DAY = 12, 24


def unfolded(table: Table, role: str) -> Table:
    """The table itself, unless it is a week's table of head counts, of names, or of one person's answers."""
    for side in (table, table.transposed):
        for top in islice(side.lines, HEADER_DEPTH):
            days = [place for place in side.places[:HEADER_DEPTH] if _is_day(side.text(top, place))]
            before = [place for place in side.places if days and place < days[0]]
            if len(days) < _FEWEST or len(before) != 1 or personal(side.text(top, before[0])):
                continue
            hours = _hours({line: side.text(line, before[0]) for line in side.lines if line > top})
            if len(hours) < _FEWEST or mostly((text for line in hours for text in side.texts(line, days)), _is_day):
                continue  # days among the cells too are a survey's answers, not headings
            if role == "people" and _owner(side, top):
                return _details(side, top)
            if listed := _listed(side, top, before[0], days, hours, role):
                return listed
    return table


def _hours(texts: dict[int, str]) -> dict[int, str]:
    """Bare numbers are hours if they run into the afternoon, and do not count from 1 as periods do."""
    bare = {line: int(text) for line, text in texts.items() if text.isdecimal()}
    if bare and min(bare.values()) != 1 and _NOON < max(bare.values()) < _HOURS_A_DAY:
        return {line: f"{hour:02}:00" for line, hour in bare.items()}
    return {line: text for line, text in texts.items() if is_hours(text)}


def _details(table: Table, top: int) -> Table:
    """The labelled cells above one person's week, such as Name: and Max hours:, as a list of that one person."""
    above = {line: list(dict.fromkeys(table.texts(line))) for line in table.lines if line < top}
    labelled = {line: texts for line, texts in above.items() if len(texts) > 1}
    rows: list[list[Value]] = [[texts[0].rstrip(":") for texts in labelled.values()], [t[1] for t in labelled.values()]]
    return Table(table.sheet, dict(enumerate(rows)), origins=[table.cell(min(labelled), table.places[0])] * 2)


def _listed(table: Table, top: int, side: int, days: list[int], hours: dict[int, str], role: str) -> Table | None:
    cells = [(line, place) for place in days for line in hours if table.text(line, place)]
    texts = [table.text(*cell) for cell in cells]
    owner = []
    if role == "work":
        heading = "People needed" if mostly(texts, lambda text: text[0].isdigit()) else "Course"
        cells = [cell for cell in cells if table.text(*cell) not in ("0", "-")]
    elif owner := _owner(table, top):
        heading = "Available"
    elif mostly(texts, lambda text: text[0].isalpha() and not is_mark(text)):
        heading = "Name"
    else:
        return None
    rows: list[list[Value]] = [[heading, "Day", "Time", *("Name" for _ in owner)]]
    origins = [table.cell(top, side)]
    for line, place in cells:
        value = table.value(line, place)
        for part in re.split(r"[,;\n]", value) if isinstance(value, str) and heading in ("Name", "Course") else [value]:
            if str(part).strip():
                rows.append([part, _unnumbered(table.text(top, place)), hours[line], *owner])
                origins.append(table.cell(line, place))
    return Table(table.sheet, dict(enumerate(rows)), origins=origins) if cells else None


def _owner(table: Table, top: int) -> list[str]:
    """Whose own form it is, if a cell above the table is labelled as their name."""
    above = (list(dict.fromkeys(table.texts(line))) for line in table.lines if line < top)
    return [name for texts in above for label, name in pairwise(texts) if personal(label) in (NAME, ROLE)][:1]


def _is_day(text: str) -> bool:
    return len(text) > 2 and is_days(_unnumbered(text))


def _unnumbered(day: str) -> str:
    """Days are numbered so that they sort: 1. Mon."""
    return re.sub(r"^[0-7][.)_-] ?(?=[^\W\d_]+$)", "", day)
