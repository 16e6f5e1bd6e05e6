"""A bound from prices (Lagrangian relaxation by person).

Put a price on each place, and let everyone pick their own best legal schedule as if alone. Whatever the prices, no plan
scores more than those schedules are worth plus what the places fetch. Prices rise where too many pick and fall where
too few do (the volume algorithm), which lowers that bound below the linear relaxation's: schedules are whole.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tassign_core.arithmetic import TOLERANCE, grain_of
from tassign_core.assigning.search import pricing
from tassign_core.assigning.search.arrays import SCORE, Array, Tables
from tassign_core.assigning.sums import EVERYONE

MOST_CELLS = 2_500_000  # of one person's ceilings; beyond that, hours are counted in coarser ticks
_MOST_TICKS = 2000  # in one person's hours
_LEAST_MIX, _MIX = 0.02, 0.2  # how much one step's choices weigh in the running average
_FIRST_PACE, _FASTEST_PACE, _SETTLED_PACE = 0.1, 2.0, 3e-4  # a step, as a share of the one that would reach the target
_QUICKEN, _SLACKEN = 1.1, 0.66  # of the pace, after a step that gains and after several that do not
_SMALL_STEP = 0.05  # in units of score
_PATIENCE = 10  # steps without a lower bound before the pace slackens


class Prices:
    """One price for each row "use <= supply": places, the most and fewest people of a course, and shared sums.

    Places are equalities, so only their prices may be negative. A sum over several people is priced if each of its
    terms is one offer. Leaving a limit out only loosens the bound.
    """

    def __init__(self, tables: Tables) -> None:
        self._tables = t = tables
        self._unit, self._workspace = t.unit(), _workspace(t)
        work, offers = t.work, t.offers
        self._work, self._course = offers["work"].astype(np.intp), offers["course"].astype(np.intp)
        self._real = t.people["is_person"][offers["person"]] > 0
        self._part = offers["person"].astype(np.int64) * len(t.courses) + self._course
        self._shared = _shared_rows(t)
        most = np.minimum(t.courses["max_people"], len(t.people))
        self._supply = np.concatenate([work["places"], most, -t.courses["min_people"], self._shared.supply])
        self._floor = np.where(np.arange(len(self._supply)) < len(work), -np.inf, 0.0)
        self._prices = np.zeros(len(self._supply))
        last_wanted = offers[t.ranks() == work["places"][self._work] - 1]
        self._prices[last_wanted["work"]] = last_wanted["score"] + t.people["bonus"].mean()
        self.bound, self._direction = self._evaluate(self._prices, np.empty(0))
        self.usage = self._workspace.chosen.astype(float)  # by offer: how often it was picked of late
        self._pace, self._misses = _FIRST_PACE, 0

    @property
    def settled(self) -> bool:
        return self._pace < _SETTLED_PACE or self.bound == -np.inf

    def _evaluate(self, prices: Array, regrets: Array) -> tuple[float, Array]:
        """The bound at these prices, and by how much each row is overused."""
        t, w, shared = self._tables, self._workspace, self._shared
        pieces, courses = len(t.work), len(t.courses)
        place, too_many, too_few, sums = np.split(prices, [pieces, pieces + courses, pieces + 2 * courses])
        charged = np.bincount(shared.offer, sums[shared.row] * shared.amount, len(t.offers))
        w.items["gain"] = t.offers["score"] - place[self._work] - charged
        w.items["entry"] = (too_many - too_few)[self._course] * self._real
        pricing.choose(t, w, _SMALL_STEP * self._unit, regrets)
        staff = np.bincount(self._work[w.chosen], minlength=pieces)
        teams = np.bincount(np.unique(self._part[w.chosen & self._real]) % courses, minlength=courses)
        used = np.bincount(shared.row, w.chosen[shared.offer] * shared.amount, len(sums))
        bound = w.worth.sum() + (prices * self._supply).sum() + shared.unpriced_score
        return float(bound), np.concatenate([staff, teams, -teams, used]) - self._supply

    def improve(self, target: float) -> None:
        """Take one step, sized as if the bound could fall to this target."""
        direction = self._feasible(self._direction, self._prices)
        step = self._pace * (self.bound - target) / max((direction**2).sum(), 1e-3)
        prices = np.maximum(self._prices + step * direction, self._floor)
        bound, excess = self._evaluate(prices, np.empty(0))
        change = self._feasible(excess, prices) - direction
        share = np.clip(-(direction * change).sum() / max((change**2).sum(), 1e-9), _LEAST_MIX, _MIX)
        self._direction += share * (excess - self._direction)
        self.usage += share * (self._workspace.chosen - self.usage)
        if bound < self.bound - TOLERANCE:
            self.bound, self._prices, self._misses = bound, prices, 0
            if (excess * direction).sum() >= 0:
                self._pace = min(_FASTEST_PACE, self._pace * _QUICKEN)
        else:
            self._misses += 1
            if self._misses % _PATIENCE == 0:
                self._pace *= _SLACKEN

    def _feasible(self, direction: Array, prices: Array) -> Array:
        """Without the parts that would push a price under its floor."""
        return np.where((prices <= self._floor) & (direction < 0), 0.0, direction)

    def ceilings(self) -> Array:
        """By offer: no plan that has it scores more."""
        regrets = np.zeros(len(self._tables.offers))
        return self._evaluate(self._prices, regrets)[0] - regrets


class _SharedRows(NamedTuple):
    """A sparse matrix of the linear sums over several people, each side of a limit as a row "use <= supply"."""

    row: Array
    offer: Array
    amount: Array
    supply: Array
    unpriced_score: float  # the most that can come of the score's terms that no one person decides


def _shared_rows(t: Tables) -> _SharedRows:
    offer = t.link_offers()
    shared = np.arange(len(offer)) < t.offers["first_own"][offer]
    offer, links = offer[shared], t.links[shared]
    sums, amounts = t.terms["sum"][links], t.terms["amount"][links]
    linear = t.sums["person"] == EVERYONE
    linear[sums[(sums != SCORE) & (np.bincount(links)[links] > 1)]] = False
    rows, offers, entries, supplies, count = [], [], [], [], 0
    for sign, limits in (1.0, t.sums["high"]), (-1.0, t.sums["low"]):
        priced = linear & np.isfinite(limits)
        inside = (sums != SCORE) & np.append(priced, False)[sums]
        rows.append(count + (np.cumsum(priced) - 1)[sums[inside]])
        offers.append(offer[inside])
        entries.append(sign * amounts[inside] * t.sums["scale"][sums[inside]])
        supplies.append((sign * limits * t.sums["scale"])[priced])
        count += int(priced.sum())
    unpriced = t.terms["amount"][np.unique(links[sums == SCORE])].clip(min=0).sum()
    row, offer, amount, supply = map(np.concatenate, (rows, offers, entries, supplies))
    return _SharedRows(row, offer, amount, supply, float(unpriced))


def _past_clashes(t: Tables, own: Array) -> Array:
    """For each of a person's offers in turn: the position of the next that it does not clash with, or is pinned."""
    times, positions = t.work["time"][t.offers["work"][own]], np.arange(len(own))
    if not times.any():
        return positions + 1
    stops = (~t.clash[np.ix_(times, times)] | (t.offers["must"][own] > 0)) & (positions > positions[:, None])
    after: Array = np.column_stack([stops, np.ones(len(own), np.bool_)]).argmax(axis=1)
    return after


def _workspace(t: Tables) -> pricing.Workspace:
    rooms, items = np.zeros(len(t.people), pricing.ROOM), np.zeros(len(t.offers), pricing.ITEM)
    grain, cells = grain_of(np.unique(t.offers["hours"]).tolist()), 0
    for person, room in zip(t.people, rooms, strict=True):
        own = t.by_person[person["first"] : person["end"]]
        hours = t.offers["hours"][own]
        items["after"][own] = _past_clashes(t, own) if person["is_person"] else np.arange(len(own)) + 1
        if person["max_courses"] < min(person["max_count"], len(np.unique(t.offers["course"][own]))):
            room["slots"], room["per_course"] = person["max_courses"], 1
        elif person["max_count"] < len(own):
            room["slots"], room["per_piece"] = person["max_count"], 1
        rows = 2 * (len(own) + 2) * (int(room["slots"]) + 1)
        most = max(0.0, min(person["max_hours"], hours.sum()))
        binds = person["min_hours"] > 0 or most < hours.sum()
        coarsest = max(most, 1.0) / min(_MOST_TICKS if binds else 1, max(1, MOST_CELLS // rows))
        tick = max(grain, coarsest)
        # Rounding down lets every legal schedule fit, but then ticks cannot vouch for the minimum.
        items["ticks"][own] = binds * (np.minimum(hours, most + tick) / tick + (0.5 if tick == grain else 0.0))
        room["ticks"] = (most + TOLERANCE) / tick + 1e-7
        least = np.ceil((person["min_hours"] - TOLERANCE) / tick) if tick == grain else 0
        room["spare_ticks"] = room["ticks"] - least
        cells = max(cells, rows * (int(room["ticks"]) + 1))
    path = np.zeros((t.people["end"] - t.people["first"]).max() + 2, pricing.NODE)
    members, values = np.zeros(len(t.terms), np.int32), np.zeros(len(t.sums))
    chosen, worth = np.zeros(len(items), np.bool_), np.zeros(len(rooms))
    return pricing.Workspace(rooms, items, np.empty(cells), np.empty(cells), path, members, values, chosen, worth)
