"""One sheet of the file as lines of values, which can be turned so that its columns are the lines."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import zip_longest

from tassign_core.cell_values import Value
from tassign_core.findings import Cell
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.layout import at, filled_rows, unmerged
from tassign_core.sheets.values import is_blank


class Table:
    """Lines are the sheet's rows and places its columns or, if `turned`, the other way round. Both count from 0."""

    def __init__(
        self, sheet: str, lines: Mapping[int, Sequence[Value]], turned: bool = False, origins: Sequence[Cell] = ()
    ) -> None:
        self.origins = origins  # for a table that was rearranged: the cell of the sheet that each row came from
        self.sheet, self.turned = sheet, turned
        self._filled: dict[int, list[int]] = {}
        self.lines = lines  # only those that hold something, in order

    @classmethod
    def of(cls, sheet: Sheet) -> Table:
        """A merged cell gives its value to all that it covers, unless it is a title with a row to itself."""
        rows = filled_rows(sheet)
        merged = [area for area in sheet.merged if area[0] < area[2] or len(_filled(rows.get(area[0], ()))) > 1]
        return cls(sheet.name, unmerged(rows, merged, max(map(len, rows.values()), default=0)))

    @cached_property
    def transposed(self) -> Table:
        """The same cells, with lines for places."""
        places = zip_longest(*(self.lines.get(line, ()) for line in range(max(self.lines, default=-1) + 1)))
        lines = {place: values for place, values in enumerate(places) if not all(map(is_blank, values))}
        other = Table(self.sheet, lines, not self.turned, self.origins)
        other.__dict__["transposed"] = self
        return other

    @property
    def places(self) -> list[int]:
        """Those that hold something."""
        return list(self.transposed.lines)

    def value(self, line: int, place: int) -> Value:
        return at(self.lines.get(line, ()), place)

    def text(self, line: int, place: int) -> str:
        return text_of(self.value(line, place))

    def filled(self, line: int) -> list[int]:
        """The places at which this line holds something."""
        if line not in self._filled:
            self._filled[line] = _filled(self.lines.get(line, ()))
        return self._filled[line]

    def texts(self, line: int, places: Iterable[int] | None = None) -> list[str]:
        """What the line holds, without its blanks."""
        return [text for p in (self.filled(line) if places is None else places) if (text := self.text(line, p))]

    def cell(self, line: int, place: int) -> Cell:
        if self.origins:
            return self.origins[place if self.turned else line]
        return Cell(self.sheet, place, line) if self.turned else Cell(self.sheet, line, place)


def _filled(values: Sequence[Value]) -> list[int]:
    return [place for place, value in enumerate(values) if not is_blank(value)]
