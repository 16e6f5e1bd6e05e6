"""A table seen through its mapping: records down the side, fields across the top, whichever way the file has them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial

from tassign_core.findings import Cell, column_letters
from tassign_core.importing.mapping import readings as r
from tassign_core.importing.mapping.answers import Answer
from tassign_core.importing.mapping.model import Item, Mapping
from tassign_core.importing.source.labels import Label, labels_of
from tassign_core.importing.source.table import Table
from tassign_core.importing.source.time_texts import time_in
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.layout import at

_NAMING = (r.HEADING, r.NAME, r.ID, r.COURSE, r.SUBJECT, r.SECTION)


class View:
    """A field is a place with a reading. A record is a line with none, or with just a day or a time of its own.

    Any other line says something of each field, as a header does. So the view can be turned: a grid of people against
    time slots is then a list of time slots. What it works out is kept, so make a new one when `lines` changes.
    """

    def __init__(self, table: Table, mapping: Mapping, turned: bool | None = None) -> None:
        turned = mapping.across if turned is None else turned
        self.table = table if table.turned == turned else table.transposed
        self.mapping = mapping
        self.fields, self.lines = (mapping.rows, mapping.columns) if turned else (mapping.columns, mapping.rows)
        self.field_item, self.line_item = (Item.ROW, Item.COLUMN) if turned else (Item.COLUMN, Item.ROW)
        self._texts: dict[int, list[str]] = {}

    def turned(self) -> View:
        return View(self.table, self.mapping, not self.table.turned)

    def having(self, *readings: str) -> list[int]:
        """The fields that are read as any of these."""
        return sorted(place for place, reading in self.fields.items() if reading in readings)

    def answering(self, *readings: str) -> list[int]:
        """Those fields, and any that were given a day or a time of their own."""
        return sorted(place for place, reading in self.fields.items() if reading in readings or is_time(reading))

    @cached_property
    def records(self) -> list[int]:
        return [
            line for line in self.table.lines if (own := self.lines.get(line, r.RECORD)) == r.RECORD or is_time(own)
        ]

    @cached_property
    def labels(self) -> dict[int, Label]:
        """The heading of each place that has one."""
        lines = [line for line in self.table.lines if self.lines.get(line) == r.HEADING]
        lines = lines or [line for line in self.table.lines if self.lines.get(line) in _NAMING]
        corner = max(self.having(r.NAME, r.FIRST_NAME, r.LAST_NAME)[:1], default=-1)
        is_side = len(self.table.places) > 1 and corner == self.table.places[-1]  # the names come last
        return labels_of([self.table.lines[line] for line in lines], -1 if is_side else corner)

    def label(self, place: int) -> Label:
        return self.labels.get(place, Label())

    def heading_cell(self, place: int) -> Cell:
        above = [line for line, reading in self.lines.items() if reading in (*_NAMING, *r.TIME_PARTS)]
        return self.table.cell(max(above, default=min(self.table.lines)), place)

    def flag(self, place: int, reading: str) -> str:
        """The answer that would have this field read so."""
        subject = column_letters(place) if self.field_item is Item.COLUMN else str(place + 1)
        return Answer(self.field_item, subject, reading).flag

    def texts(self, place: int) -> list[str]:
        """Each different thing that the records hold in this field, in order."""
        if place not in self._texts:
            values = self.table.transposed.lines.get(place, ())
            is_whole = len(values) > max(self.records[-1:], default=0)
            different = dict.fromkeys(map(values.__getitem__ if is_whole else partial(at, values), self.records))
            self._texts[place] = [text for text in dict.fromkeys(map(text_of, different)) if text]
        return self._texts[place]

    def texts_in(self, places: Iterable[int]) -> list[str]:
        return list(dict.fromkeys(text for place in places for text in self.texts(place)))

    def first_holding(self, text: str, places: Iterable[int]) -> tuple[int, int]:
        """The line and place of the first of these fields' cells that holds `text`."""
        place = next(place for place in places if text in self.texts(place))
        return next(line for line in self.records if self.table.text(line, place) == text), place


def is_time(reading: str) -> bool:
    """Whether a row or a column is read as a day or a time, as in --row 2-4=Mon."""
    found = time_in(reading)
    return bool(found.days or found.hours) and not found.rest and reading not in (r.SUBJECT, r.NO)
