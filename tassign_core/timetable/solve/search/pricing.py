"""The cheapest week for one assistant with a given load, at given prices.

Only posts that meet more than once tie the days together. So those are chosen first (a *frame*), cheapest first. Within
a frame each day is worked out on its own, and the days are then combined so that the week's totals come out right.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.problem import Day
from tassign_core.timetable.solve.search.days import DayProblem
from tassign_core.timetable.solve.search.kernels import Floats, Ints, cheapest_days
from tassign_core.timetable.solve.search.layout import Labs, Layout, Prices, Profile, Week

Need = tuple[frozenset[int], int]  # so many sections among these posts
_ROUNDING = 1e-4  # minutes; differences below this are rounding
_NO_LIMIT = 1 << 30
_FIRST_STATES, _STATES_GROWTH = 1 << 12, 8  # room for states grows only when it runs out, as most searches need little
_FRUITLESS_TRY = 1 / 4  # what a frame counts for against `Effort.tries` until a week has been found


class Effort(NamedTuple):
    """How hard to look. What a search skips lowers its floor, so the floor is always proved."""

    frames: int  # kept while frames are built up
    tries: int  # frames filled in
    states: int  # visited while the days of one frame are combined
    noise: float  # minutes added at random to the order of the frames, for variety


QUICK = Effort(frames=300, tries=4, states=1 << 9, noise=20.0)
CAREFUL = Effort(frames=1000, tries=40, states=1 << 11, noise=10.0)
EXACT = Effort(frames=50_000, tries=50_000, states=1 << 19, noise=1e-6)


@dataclass(frozen=True)
class Priced:
    """What one search found, and proved."""

    weeks: list[tuple[float, Week]]  # with their costs, prices included; each is cheaper than the one before
    floor: float  # no week costs less


class _Day(NamedTuple):
    posts: Ints
    resources: Ints  # those that the day's own choices use
    problem: DayProblem


class Pricer:
    """Everything about one profile and load that does not depend on prices. `owed` is in minutes, by campus."""

    def __init__(
        self, layout: Layout, profile: Profile, needs: Sequence[Need], owed: Sequence[int], labs: Labs
    ) -> None:
        self.layout = layout
        taught = sum(count * layout.length[list(posts)].max(initial=0) for posts, count in needs)
        self.most_work = float(taught + sum(owed))
        self.pinned = np.array(sorted(profile.pinned), dtype=np.int32)
        self.surcharges = layout.surcharges(profile)
        self._count_resources(needs, owed, labs)
        self.usable = np.isfinite(self.surcharges) & self.uses[:, : self.exact].any(axis=1)
        self.usable &= ((self.uses <= self.highs) | ~self.capped).all(axis=1)
        clashing = layout.clash[np.ix_(self.pinned, self.pinned)].sum() > len(self.pinned)
        self.possible &= bool(self.usable[self.pinned].all()) and not clashing
        self.single = ~layout.recurs
        self.single[self.pinned] = False
        self.rules = [layout.department.days.get(day, Day()) for day in layout.department.week]
        self.on_days = (self.uses * (self.usable & self.single)[:, None]).T @ layout.worked > 0  # [resource, day]
        self.one_day = (self.on_days.sum(axis=1) == 1) & ~self.uses[self.usable & ~self.single].any(axis=0)
        self.days = [self._day(index) for index in range(len(self.rules))]
        self.day_lows = np.array([rule.hours.minutes[0] for rule in self.rules])
        self.day_teaching = np.array([min(rule.hours.minutes[1], rule.teaching.minutes[1]) for rule in self.rules])

    def _count_resources(self, needs: Sequence[Need], owed: Sequence[int], labs: Labs) -> None:
        """Sections and the help time at each campus must come out exactly. The other resources have a range."""
        layout, department = self.layout, self.layout.department
        unit, office = layout.help_unit, (layout.demand < 0) & ~layout.is_lab
        least, most = labs[0], min(labs[1], owed[0], sum(owed) - department.office.minutes[0])
        self.possible = least <= most and all(minutes >= 0 and minutes % unit == 0 for minutes in owed)
        steps = layout.length // unit
        in_lab = steps * layout.is_lab
        helps = [(steps * (office & (layout.campus == place)), minutes // unit) for place, minutes in enumerate(owed)]
        if least == most:
            helps[0] = helps[0][0], (owed[0] - least) // unit
            helps.append((in_lab, least // unit))
        else:
            helps[0] = helps[0][0] + in_lab, helps[0][1]
        taught = [(np.bincount(list(posts), minlength=len(steps)), count) for posts, count in needs]
        exact = [(use, amount) for use, amount in (*taught, *helps) if amount > 0]
        resources = [(use, amount, amount, True) for use, amount in exact]
        if least != most or not exact:
            resources.append((in_lab, least // unit, max(most, 0) // unit, True))
        for limit in department.office_limits:
            days = [place for place, day in enumerate(department.week) if day in limit.days]
            low, high = limit.hours.minutes
            capped = high < sum(owed)
            low = -(-low // unit)
            use = layout.worked[:, days].sum(axis=1) * office // unit
            resources.append((use, low, high // unit if capped else low, capped))
        columns, lows, highs, flags = zip(*resources, strict=True)
        self.exact, self.capped = len(exact), np.array(flags)
        self.uses = np.column_stack(columns).astype(np.int32)
        self.lows, self.highs = np.array(lows, dtype=np.int32), np.array(highs, dtype=np.int32)

    def _day(self, index: int) -> _Day:
        """One day's duties and limits, in the form that `day_options` takes."""
        layout, rule = self.layout, self.rules[index]
        start, end, posts = layout.meetings[index][self.usable[layout.meetings[index][:, 2]]].T
        campus, minutes = layout.campus[posts], end - start
        places = end * len(layout.department.campuses) + campus
        nodes = np.sort(places).searchsorted(places) + 1
        resources = np.flatnonzero(self.on_days[:, index]).astype(np.int32)
        shared = self.uses[posts][:, resources] * self.single[posts, None]
        uses = np.column_stack((shared, minutes, minutes * (layout.demand[posts] >= 0), 0 * minutes))
        (low, high), (least_taught, most_taught) = rule.hours.minutes, rule.teaching.minutes
        # A limit that one day cannot reach is left out, so that more days look alike.
        reach = np.minimum(shared.sum(axis=0), high * (shared / minutes[:, None]).max(axis=0, initial=0) + 1e-6)
        binds = self.capped[resources] & (self.highs[resources] < reach.astype(int))
        tops = np.where(binds, self.highs[resources], _NO_LIMIT)
        highs = [*tops, high, most_taught, min(layout.department.changes.high, _NO_LIMIT)]
        lows = [*(self.lows * self.one_day)[resources], low, least_taught, 0]
        parts = (np.column_stack((start, end, campus, nodes)), uses, lows, highs)
        duties, uses, least, most = (np.ascontiguousarray(part, dtype=np.int32) for part in parts)
        return _Day(posts, resources, DayProblem(duties, uses, least, most, layout.travel))

    def cheapest(self, prices: Prices, window: tuple[float, float], effort: Effort, budget: Budget) -> Priced:
        """Weeks that cost less than the window's top. Its bottom is a cost below which there is known to be none."""
        return _Search(self, prices, effort).run(*window, budget) if self.possible else Priced([], np.inf)


class _Search:
    """One search at one set of prices.

    Each resource's marginal cost is taken off the duties that use it and added to `base`. That leaves most duties
    near 0, so that partial weeks can be pruned early.
    """

    def __init__(self, pricer: Pricer, prices: Prices, effort: Effort) -> None:
        self.pricer, self.effort, self.random = pricer, effort, pricer.layout.random
        layout = pricer.layout
        self.costs = np.where(pricer.usable, layout.length + pricer.surcharges + prices, np.inf)
        self.free = np.isfinite(self.costs)
        self.free[pricer.pinned] = False
        self.free &= ~layout.clash[pricer.pinned].any(axis=0)
        self.base = float(self.costs[pricer.pinned].sum())
        self.left = pricer.lows - pricer.uses[pricer.pinned].sum(axis=0)
        for resource in range(pricer.exact):
            use, amount = pricer.uses[:, resource], self.left[resource]
            posts = np.flatnonzero(self.free & (use > 0))
            rates = self.costs[posts] / use[posts]
            order = np.argsort(rates)
            enough = np.searchsorted(np.cumsum(use[posts[order]]), amount)
            if amount < 0 or (amount and enough == len(posts)):
                self.base = np.inf
            elif amount:
                self.costs[posts] -= rates[order[enough]] * use[posts]
                self.base += rates[order[enough]] * amount
            else:
                self.free[posts] = False
        self.optional = self.free & pricer.single
        self.gains = [  # by day: the most that its optional duties could take off the cost
            float(np.minimum(self.costs[day.posts[self.optional[day.posts]]], 0).sum()) for day in pricer.days
        ]
        self.skipped = np.inf  # the least that anything left unexplored could cost

    def run(self, least: float, cutoff: float, budget: Budget) -> Priced:
        """Fill in frames, most promising first, until none is left that could beat the best week so far."""
        if not np.isfinite(self.base):
            return Priced([], np.inf)
        weeks: list[tuple[float, Week]] = []
        limit, tries = cutoff - self.base, 0.0
        frames, floors = self._frames(limit)
        floors = np.maximum(floors, least - self.base)
        for place, floor in enumerate(floors.tolist()):
            if floor >= limit - _ROUNDING:
                continue
            if tries >= self.effort.tries or budget.over:
                self.skipped = min(self.skipped, floors[place:].min())
                break
            found = self._fill(frames[place][frames[place] >= 0], floor, limit)
            tries += 1 if weeks else _FRUITLESS_TRY
            if found:
                limit = found[0]
                weeks.append((self.base + limit, found[1]))
        return Priced(weeks, max(least, self.base + min(limit, self.skipped)))

    def _frames(self, limit: float) -> tuple[Ints, Floats]:
        """Rows of recurring posts (-1: a section left to a single meeting), best first, and the least each can cost."""
        pricer, layout = self.pricer, self.pricer.layout
        frames, floors = np.zeros((1, 0), dtype=np.int32), np.zeros(1)
        recurring = self.free & layout.recurs
        costs = np.append(self.costs, 0.0)
        best_case = sum(self.gains)
        later = float(np.minimum(self.costs[recurring], 0).sum())
        for resource in range(pricer.exact):
            mine = pricer.uses[:, resource] > 0
            choices = np.flatnonzero(recurring & mine).astype(np.int32)
            if not len(choices):
                continue
            clash = np.vstack((layout.clash[:, choices], np.zeros(len(choices), dtype=bool)))
            for section in range(self.left[resource]):
                fits = ~clash[frames].any(axis=1)
                if section:
                    fits &= (frames[:, -1:] >= 0) & (frames[:, -1:] < choices)
                rows, picks = np.nonzero(fits)
                grown = np.column_stack((frames[rows], choices[picks]))
                if (self.optional & mine).any():
                    grown = np.vstack((grown, np.column_stack((frames, np.full(len(frames), -1, dtype=np.int32)))))
                own = costs[grown]
                floors = best_case + later + np.maximum(own, 0).sum(axis=1) + self._idle(grown)
                # Posts are picked in order, so without this a beam would fill with frames that cannot be finished.
                spare = len(choices) - 1 - picks >= self.left[resource] - 1 - section
                if not (self.optional & mine).any():
                    floors[~spare] = np.inf
                frames, floors = self._best(grown, floors, limit)
        return self._best(frames, best_case + costs[frames].sum(axis=1) + self._idle(frames), limit)

    def _best(self, frames: Ints, floors: Floats, limit: float) -> tuple[Ints, Floats]:
        order = np.argsort(floors + self.random.random(len(floors)) * self.effort.noise)
        order = order[floors[order] < limit - _ROUNDING]
        self.skipped = min(self.skipped, floors[order[self.effort.frames :]].min(initial=np.inf))
        return frames[order[: self.effort.frames]], floors[order[: self.effort.frames]]

    def _idle(self, frames: Ints) -> Floats:
        """The idle time that a frame forces: its days are too long for all the assistant's duties to fill."""
        pricer, layout = self.pricer, self.pricer.layout
        present = (frames >= 0)[:, :, None]
        first = np.where(present, layout.first[frames], np.inf).min(axis=1, initial=np.inf)
        last = (layout.last[frames] * present).max(axis=1, initial=0)
        taught = (layout.worked[frames] * present).sum(axis=1)
        idle = np.maximum(np.maximum(last - first, pricer.day_lows).sum(axis=1) - pricer.most_work, 0)
        return np.where((taught <= pricer.day_teaching).all(axis=1), idle, np.inf)

    def _fill(self, frame: Ints, floor: float, limit: float) -> tuple[float, Week] | None:
        """The cheapest week with exactly these recurring posts."""
        pricer = self.pricer
        fixed = np.zeros(len(self.costs), dtype=bool)
        fixed[frame] = fixed[pricer.pinned] = True
        spent = float(self.costs[frame].sum())
        allowance, tables = limit - _ROUNDING - spent - sum(self.gains), []
        for (posts, _, problem), gain in zip(pricer.days, self.gains, strict=True):
            optional = self.optional[posts]
            own = np.where(optional, self.costs[posts], 0.0)
            table = pricer.layout.day_tables.table(problem, own, optional, fixed[posts], allowance + gain)
            if table is None:
                self.skipped = min(self.skipped, floor)
            if table is None or not len(table.costs) or table.costs[0] >= allowance + gain:
                return None
            allowance -= table.costs[0] - gain
            tables.append(table)
        used = pricer.uses[fixed].sum(axis=0, dtype=np.int32)
        if (used > pricer.highs)[pricer.capped].any():
            return None
        sizes = [table.costs.searchsorted(table.costs[0] + allowance, "right") for table in tables]
        firsts = np.cumsum([0, *sizes], dtype=np.int32)
        uses, costs = np.zeros((firsts[-1], len(used)), np.int32), np.empty(firsts[-1])
        for day, table, first, size in zip(pricer.days, tables, firsts, sizes, strict=False):
            uses[first : first + size, day.resources] = table.uses[:size]
            costs[first : first + size] = table.costs[:size]
        lows, highs, most = pricer.lows - used, np.maximum(pricer.highs - used, 0), limit - _ROUNDING - spent
        room = min(self.effort.states, _FIRST_STATES)
        while True:
            made, cost, chosen = cheapest_days(firsts, uses, costs, lows, highs, pricer.capped, most, room)
            if made < room or room >= self.effort.states:
                break
            room *= _STATES_GROWTH
        if made == room:
            self.skipped = min(self.skipped, floor)
        if cost >= most:
            return None
        for day, table, option in zip(pricer.days, tables, chosen - firsts[:-1], strict=True):
            fixed[day.posts[table.duties(option)]] = True
        return spent + float(costs[chosen].sum()), tuple(np.flatnonzero(fixed).tolist())
