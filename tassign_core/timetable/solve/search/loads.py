"""The loads (so many sections of each row of Demand) that one assistant may carry, cheapest first.

There can be millions, so they are held as paths through a graph with one layer for each row, whose nodes are the
running totals that the rules care about.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tassign_core.arithmetic import TOLERANCE
from tassign_core.timetable.problem import ANY, Day, Range
from tassign_core.timetable.solve.search.layout import Layout, Loads, Prices, Profile

_DECIMALS = 10  # totals that agree to so many are one node; the error in a whole load stays far below TOLERANCE


class Total(NamedTuple):
    """Something that adds up over a load, and the range in which it must end."""

    table: Prices  # [row, number of sections]
    first: Prices  # by row; added once for each class in the load
    allowed: Range = ANY


class _Layer(NamedTuple):
    """Edges, in order of source."""

    row: int
    source: Loads
    sections: Loads
    target: Loads
    begins: NDArray[np.bool_]  # these are the load's first sections of the class
    sources: int

    def adds(self, total: Total) -> Prices:
        return np.asarray(total.table[self.row, self.sections] + total.first[self.row] * self.begins)


class LoadGraph:
    """One profile's loads, for weeks with at least `lab` minutes in the lab. `even_first` prices unevenness too."""

    def __init__(self, layout: Layout, profile: Profile, lab: int, even_first: bool) -> None:
        self.layout, self.profile = layout, profile
        department = layout.department
        self.classes = [demand.course for demand in department.demands]
        self.courses = [department.courses[course] for course in self.classes]
        self.surcharges = layout.surcharges(profile)
        self.counts = [self._counts(row) for row in range(len(self.classes))]
        self.steps = np.arange(max((counts.stop for counts in self.counts), default=1))
        helped = self._help(None)
        self.cost = self._plus(helped, self._cheapest_slots(layout.length + self.surcharges))  # no week costs less
        new = [department.courses[course].tutorial and course not in profile.taught for course in self.classes]
        nothing, weekly = np.zeros_like(helped.table), profile.weekly
        if even_first:  # a total with no maximum is counted only up to its minimum, and unevenness needs all of it
            weekly = weekly._replace(high=min(weekly.high, department.all_hours + 1))
        totals = [
            Total(np.outer(layout.hours, self.steps), np.zeros(len(new)), weekly),
            Total(nothing, np.array(new, float), Range(department.tutorials.low - len(profile.taught))),
        ]
        if profile.must is not None:
            totals.append(Total(nothing, np.equal(self.classes, profile.must) * 1.0, Range(1)))
        self._build(totals)
        # These multiply the nodes, so they join only if some load would otherwise break them.
        if binding := [total for total in self._time_totals(helped, lab) if self._binds(total)]:
            self._build(totals + binding)
        self.finished += even_first * layout.unevenness(self.weekly)

    def _counts(self, row: int) -> range:
        """How many sections of one row of Demand the assistant may have."""
        layout, mine = self.layout, self.layout.demand == row
        most = min(layout.sections[row], layout.department.per_subject.high, np.isfinite(self.surcharges[mine]).sum())
        return range(int(mine[list(self.profile.pinned)].sum()), int(most) + 1)

    def _help(self, campus: str | None) -> Total:
        """Help minutes at one campus, or at all."""
        owed = [[self.layout.department.owed({course: n}) for course in self.classes] for n in (1, 2)]
        one, two = (np.array([o.total() if campus is None else o[campus] for o in row], float) for row in owed)
        return Total(np.outer(two - one, self.steps), 2 * one - two)

    @staticmethod
    def _plus(total: Total, table: Prices, allowed: Range = ANY) -> Total:
        return Total(total.table + table, total.first, allowed)

    def _cheapest_slots(self, costs: NDArray[np.floating[Any]]) -> Prices:
        """By row of Demand and number of sections: the least that so many of its free slots cost."""
        table = np.zeros((len(self.classes), len(self.steps)))
        for row, line in enumerate(table):
            cheapest = np.sort(costs[(self.layout.demand == row) & np.isfinite(self.surcharges)])[: len(line) - 1]
            line[1 : len(cheapest) + 1] = np.cumsum(cheapest)
        return table

    def _time_totals(self, helped: Total, lab: int) -> list[Total]:
        """What the limits on lab, office and daily hours imply for a load as a whole."""
        layout, department = self.layout, self.layout.department
        days = [department.days.get(day, Day()) for day in department.week]
        free = [meetings[np.isfinite(self.surcharges[meetings[:, 2]])] for meetings in layout.meetings]
        open_for = [int(meetings[:, 1].max() - meetings[:, 0].min()) if len(meetings) else 0 for meetings in free]
        most = [min(minutes, day.hours.minutes[1]) for minutes, day in zip(open_for, days, strict=True)]
        most_taught = sum(min(minutes, day.teaching.minutes[1]) for minutes, day in zip(most, days, strict=True))
        shortest, longest = self._cheapest_slots(layout.length * 1.0), -self._cheapest_slots(layout.length * -1.0)
        return [
            helped._replace(allowed=Range(lab + department.office.minutes[0])),
            self._help(department.lab_campus)._replace(allowed=Range(lab)),
            self._plus(helped, shortest, Range(0, sum(most))),
            self._plus(helped, longest, Range(sum(day.hours.minutes[0] for day in days))),
            Total(shortest, 0 * helped.first, Range(0, most_taught)),
            Total(longest, 0 * helped.first, Range(sum(day.teaching.minutes[0] for day in days))),
        ]

    def _binds(self, total: Total) -> bool:
        """Whether some load of the graph breaks this total, and the graph can enforce it."""
        if any((layer.adds(total) < 0).any() for layer in self.layers):  # nodes are pruned as if totals only grew
            return False
        least, most = self._onward(total)[0][0], -self._onward(Total(-total.table, -total.first))[0][0]
        return bool(least < total.allowed.low or most > total.allowed.high)

    def _build(self, totals: Sequence[Total]) -> None:
        """A node is (sections of the present class, of the present subject, subjects so far, *totals)."""
        department = self.layout.department
        ranges = [ANY, department.per_subject, department.subjects, *(total.allowed for total in totals)]
        lows, highs = np.array([r.low for r in ranges]), np.array([r.high for r in ranges])
        tops = np.where(np.isinf(highs), np.maximum(lows, 0), np.inf)  # with no maximum, counting stops at the minimum
        tops[:2] = np.maximum(tops[:2], 1)
        order = sorted((course.subject, self.classes[row], row) for row, course in enumerate(self.courses))
        nodes = np.zeros((1, len(ranges)))
        self.layers: list[_Layer] = []
        for place, (subject, course, row) in enumerate(order):
            counts = np.array(self.counts[row], dtype=np.int64)
            source, sections = np.repeat(np.arange(len(nodes)), len(counts)), np.tile(counts, len(nodes))
            begins, opens = ((sections > 0) & (nodes[source, column] == 0) for column in (0, 1))
            adds = [sections, sections, opens, *(t.table[row, sections] + t.first[row] * begins for t in totals)]
            reached = np.minimum(nodes[source] + np.column_stack(adds), tops).round(_DECIMALS)
            fits = (reached <= highs + TOLERANCE).all(axis=1)
            after = order[(place + 1) % len(order)]
            reached[:, :2] *= (after[1] == course, after[0] == subject)
            sources, (nodes, target) = len(nodes), np.unique(reached[fits], axis=0, return_inverse=True)
            self.layers.append(_Layer(row, source[fits], sections[fits], target.ravel(), begins[fits], sources))
        self.finished = np.where((nodes >= lows - TOLERANCE).all(axis=1), 0.0, np.inf)
        self.weekly = nodes[:, 3]

    def _onward(self, total: Total) -> list[Prices]:
        """For each node of each layer, the cost of the cheapest way to finish."""
        onward = [self.finished]
        for layer in reversed(self.layers):
            best = np.full(layer.sources, np.inf)
            np.minimum.at(best, layer.source, layer.adds(total) + onward[0][layer.target])
            onward.insert(0, best)
        return onward

    def cheapest(self, duals: Prices, left: Sequence[int], most: int) -> tuple[Loads, Prices, float]:
        """The `most` loads within `left` whose least cost is lowest once each section's dual is taken off.

        Returns them, their least costs, and a figure below which no other load's cost less its duals can be.
        """
        table = self.cost.table - np.outer(duals, self.steps)
        total = Total(np.where(self.steps > np.array(left)[:, None], np.inf, table), self.cost.first)
        onward = self._onward(total)
        nodes = np.flatnonzero(np.isfinite(onward[0]))
        spent, others, trail = np.zeros(len(nodes)), np.inf, []
        for layer, rest in zip(self.layers, onward[1:], strict=True):
            firsts = layer.source.searchsorted(np.arange(layer.sources + 1))
            widths = np.diff(firsts)[nodes]
            parents = np.repeat(np.arange(len(nodes)), widths)
            edges = np.arange(len(parents)) + (firsts[nodes] - np.cumsum(widths) + widths)[parents]
            spent = spent[parents] + layer.adds(total)[edges]
            ends = spent + rest[layer.target[edges]]
            kept = np.flatnonzero(np.isfinite(ends))
            if len(kept) > most:
                order = np.argpartition(ends[kept], most)
                kept, others = kept[order[:most]], min(others, float(ends[kept[order[most]]]))
            nodes, spent = layer.target[edges[kept]], spent[kept]
            trail.append((layer.row, layer.sections[edges[kept]], parents[kept]))
        loads, at = np.zeros((len(nodes), len(left)), dtype=np.int64), np.arange(len(nodes))
        for row, sections, parents in reversed(trail):
            loads[:, row], at = sections[at], parents[at]
        return loads, (spent + loads @ duals).round(4), others
