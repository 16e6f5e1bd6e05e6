"""Tables of the ways to spend one day. Days that look alike share a table, within a week and from load to load."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tassign_core.timetable.solve.search.kernels import Flags, Floats, Ints, day_options

_FIRST_LABELS, _MOST_LABELS = 1 << 13, 1 << 21  # for one day; the most keeps memory within about 150 MB
_MOST_KEPT = 100 << 20  # bytes of tables, after which all are forgotten


class DayProblem(NamedTuple):
    """See `day_options`."""

    duties: Ints
    uses: Ints
    lows: Ints
    highs: Ints
    travel: int


class DayTable(NamedTuple):
    """Every option that costs less than `limit`, cheapest first."""

    limit: float
    uses: Ints
    costs: Floats
    labels: Ints
    parents: Ints
    via: Ints

    def duties(self, option: int) -> list[int]:
        """Those of one option, as positions in the DayProblem, last first."""
        found, label = [], self.parents[self.labels[option]]
        while label:
            found.append(int(self.via[label]))
            label = self.parents[label]
        return found


class DayTables:
    """Remembers each table that it makes."""

    def __init__(self) -> None:
        self._tables: dict[bytes, DayTable | None] = {}
        self._bytes = 0

    def table(self, day: DayProblem, costs: Floats, optional: Flags, forced: Flags, limit: float) -> DayTable | None:
        """None if there are too many options to hold."""
        key = b"|".join(part.tobytes() for part in (*day[:4], costs, optional, forced))
        if key in self._tables and ((known := self._tables[key]) is None or known.limit >= limit):
            return known
        if self._bytes > _MOST_KEPT:
            self._tables, self._bytes = {}, 0
        table, room = None, _FIRST_LABELS
        while table is None and room <= _MOST_LABELS:
            made, states, totals, parents, via, labels = day_options(
                day.duties, day.uses, costs, optional, forced, day.lows, day.highs, day.travel, limit, room
            )
            if made < room:
                labels = labels[np.argsort(totals[labels])]
                uses = states[labels, :-4]  # without the day's own three resources and the node
                table = DayTable(limit, uses, totals[labels], labels, parents[:made].copy(), via[:made].copy())
                self._bytes += len(key) + sum(part.nbytes for part in table[1:])
            room *= 4
        self._tables[key] = table
        return table
