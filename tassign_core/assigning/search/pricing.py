"""One person's best schedule at given prices, compiled.

Dynamic programming over hours and courses gives the most that the offers from any one onwards can add. It is a longest
path that steps over the clashes which follow an offer in time. It knows nothing of other clashes or of sums, and takes
each offer at its best case. So a depth-first search, which those ceilings steer and cut short, applies every limit of
the person and counts each term of the score as it is.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.search.arrays import SCORE, Array, Tables, record
from tassign_core.assigning.search.compiled import compiled, inner

# A person's room is `ticks` of hours and `slots`, of which each course or each piece of work uses one.
ROOM = record(whole="ticks spare_ticks slots per_course per_piece")
# `entry` is the price of the first piece of work in a course. `after` is the next position that does not clash with it.
ITEM = record(real="gain entry", whole="ticks after")
NODE = record(real="value hours", whole="next offer ticks slots courses course run")
FRESH = 0  # as against 1: the person already has work in the course of the next offer
MOST_NODES = 20_000  # of one search, after which its ceiling stands in for the schedule


class Workspace(NamedTuple):
    """Prices going in, schedules coming out, and the room to work them out in."""

    rooms: Array  # by person
    items: Array  # by offer
    ceilings: Array  # scratch: [position, entered or not, slots left, ticks left], flat
    reach: Array  # scratch, like two positions of the ceilings: the best value on arriving in each state
    path: Array  # scratch: the search's nodes
    members: Array  # scratch, by term: how many of its offers are on the path
    values: Array  # scratch, by sum
    chosen: Array  # by offer: whether it is in its person's best schedule
    worth: Array  # by person: no schedule is worth more


@inner
def _row(room: Any, position: Any, entered: int, slots: int) -> Any:
    return ((position * 2 + entered) * (room.slots + 1) + slots) * (room.ticks + 1)


@inner
def _course_goes_on(t: Tables, person: Any, position: int, later: Any) -> Any:
    here, there = person.first + position, person.first + later
    return int(there < person.end and t.offers[t.by_person[here]].course == t.offers[t.by_person[there]].course)


@compiled
def _fill_ceilings(t: Tables, w: Workspace, who: int) -> None:
    person, room, ceilings = t.people[who], w.rooms[who], w.ceilings
    size, width = person.end - person.first, room.ticks + 1
    for row in range(_row(room, size, 0, 0), _row(room, size + 1, 0, 0), width):
        for left in range(width):
            ceilings[row + left] = 0.0 if left <= room.spare_ticks else -math.inf
    for position in range(size - 1, -1, -1):
        index = t.by_person[person.first + position]
        item, goes_on = w.items[index], _course_goes_on(t, person, position, position + 1)
        resumes = _course_goes_on(t, person, position, np.int64(item.after))
        loss = math.inf if t.offers[index].must else 0.0
        for entered in range(2):
            gain = item.gain + t.offers[index].best_case + (person.bonus if entered else -item.entry)
            cost = room.per_piece + (0 if entered else room.per_course)
            for slots in range(room.slots + 1):
                here = ceilings[_row(room, position, entered, slots) :]
                without = ceilings[_row(room, position + 1, entered * goes_on, slots) :]
                short = width if slots < cost or item.ticks > width else item.ticks
                for left in range(short):
                    here[left] = without[left] - loss
                if short < width:
                    here, without = here[short:], without[short:]
                    rest = ceilings[_row(room, np.int64(item.after), resumes, slots - cost) :]
                    for left in range(width - short):
                        skip, take = without[left] - loss, rest[left] + gain
                        here[left] = take if take > skip else skip


@inner
def _count_terms(t: Tables, w: Workspace, offer: Any, sign: int) -> Any:
    """Put an offer into its person's own terms (sign 1) or take it out. Returns the gain, and if a sum is too high."""
    gain, too_much = 0.0, False
    for link in range(offer.first_own, offer.end_link):
        index = t.links[link]
        term = t.terms[index]
        w.members[index] += sign
        if w.members[index] == term.needs - (sign < 0):  # the term has just begun, or ceased, to count
            if term.sum == SCORE:
                gain += term.amount
            else:
                w.values[term.sum] += sign * term.amount
                too_much |= w.values[term.sum] > t.sums[term.sum].high + TOLERANCE
    return gain, too_much


@inner
def _is_enough(t: Tables, w: Workspace, who: int, depth: Any) -> Any:
    """Whether the path meets the person's lower limits."""
    person = t.people[who]
    for index in range(person.first_sum, person.end_sum):
        if w.values[index] < t.sums[index].low - TOLERANCE:
            return False
    return w.path[depth].hours >= person.min_hours - TOLERANCE and depth >= person.min_count


@inner
def _extend(t: Tables, w: Workspace, who: int, depth: Any, index: int) -> Any:
    """Write the node that adds an offer to the path. Returns whether the person's upper limits allow it."""
    person, room, offer, item = t.people[who], w.rooms[who], t.offers[index], w.items[index]
    node, child, work = w.path[depth], w.path[depth + 1], t.work[offer.work]
    fresh = offer.course != node.course
    child.next, child.offer, child.course = item.after, index, offer.course
    child.value = node.value + item.gain + (-item.entry if fresh else person.bonus)
    child.hours, child.ticks = node.hours + offer.hours, node.ticks - item.ticks
    child.slots = node.slots - room.per_piece - fresh * room.per_course
    child.courses, child.run = node.courses + fresh, 1 if fresh else node.run + 1
    if child.ticks < 0 or child.slots < 0 or child.hours > person.max_hours + TOLERANCE or depth >= person.max_count:
        return False
    if person.is_person:
        if child.courses > person.max_courses or child.run > t.courses[offer.course].max_per_person:
            return False
        for above in range(1, depth + 1 if work.time else 0):
            if t.clash[work.time, t.work[t.offers[w.path[above].offer].work].time]:
                return False
    gain, too_much = _count_terms(t, w, offer, 1)
    child.value += gain
    if too_much:
        _count_terms(t, w, offer, -1)
    return not too_much


@inner
def _explore(t: Tables, w: Workspace, who: int, floor: float) -> Any:
    """Mark the best schedule in `chosen` and return its worth, or `floor` if none is above it. Infinity: gave up."""
    person, room = t.people[who], w.rooms[who]
    size, root = person.end - person.first, w.path[0]
    root.value = root.hours = root.next = root.courses = root.run = 0
    root.ticks, root.slots, root.course = room.ticks, room.slots, -1
    depth, most_nodes = 0, MOST_NODES
    while depth >= 0:
        node = w.path[depth]
        position = node.next
        most_nodes -= 1
        if most_nodes < 0:
            floor = math.inf  # no node is worth more, so the search unwinds
        if position <= size:
            index = t.by_person[person.first + position] if position < size else 0
            entered = int(t.offers[index].course == node.course)
            if node.value + w.ceilings[_row(room, position, entered, node.slots) + node.ticks] > floor:
                if position < size:
                    node.next += 1
                    allowed = _extend(t, w, who, np.int64(depth), index)
                    if t.offers[index].must:
                        node.next = size + 1
                    depth += allowed
                    continue
                if _is_enough(t, w, who, depth):
                    floor = node.value + 1e-9
                    for own in range(person.first, person.end):
                        w.chosen[t.by_person[own]] = False
                    for above in range(1, depth + 1):
                        w.chosen[w.path[above].offer] = True
        if depth:
            _count_terms(t, w, t.offers[node.offer], -1)
        depth -= 1
    return floor


@compiled
def _choose(t: Tables, w: Workspace, who: int, step: float) -> None:
    room = w.rooms[who]
    worth = w.ceilings[_row(room, 0, FRESH, room.slots) + room.ticks]
    # Most searches end just under the ceiling, so look there first and then ever further down.
    drop = 1e-7
    while worth > -math.inf:
        floor = worth - drop if drop < 1e4 * step else -math.inf
        best = _explore(t, w, who, floor)
        if best == math.inf:
            break
        worth = best
        if best > floor:
            break
        drop = step if drop < step else 3 * drop
    w.worth[who] = worth


@inner
def _find_regrets(t: Tables, w: Workspace, who: int, regrets: Array) -> None:
    """For each of a person's offers, a floor under what having it costs against their best schedule."""
    person, room, reach = t.people[who], w.rooms[who], w.reach
    for cell in range(_row(room, 1, 0, 0)):
        reach[cell] = -math.inf
    reach[_row(room, 0, FRESH, room.slots) + room.ticks] = 0.0
    for position in range(person.end - person.first):
        index, now, then = t.by_person[person.first + position], position % 2, 1 - position % 2
        item, goes_on, best = w.items[index], _course_goes_on(t, person, position, position + 1), -math.inf
        for cell in range(_row(room, then, 0, 0), _row(room, then + 1, 0, 0)):
            reach[cell] = -math.inf
        for entered in range(2):
            gain = item.gain + t.offers[index].best_case + (person.bonus if entered else -item.entry)
            cost = room.per_piece + (0 if entered else room.per_course)
            for slots in range(room.slots + 1):
                for left in range(room.ticks + 1):
                    value = reach[_row(room, now, entered, slots) + left]
                    skipped = _row(room, then, entered * goes_on, slots) + left
                    if value > reach[skipped] and not t.offers[index].must:
                        reach[skipped] = value
                    if slots >= cost and left >= item.ticks:
                        cell, value = _row(room, 0, goes_on, slots - cost) + left - item.ticks, value + gain
                        if value > reach[_row(room, then, 0, 0) + cell]:
                            reach[_row(room, then, 0, 0) + cell] = value
                        value += w.ceilings[_row(room, position + 1, 0, 0) + cell]
                        best = value if value > best else best
        regrets[index] = w.worth[who] - best if best < w.worth[who] else 0.0


@compiled
def choose(t: Tables, w: Workspace, step: float, regrets: Array) -> None:
    """Find everyone's best schedule, and fill `regrets` unless it is empty. `step` is a small difference in score."""
    for who in range(len(t.people)):
        _fill_ceilings(t, w, who)
        _choose(t, w, who, step)
        if len(regrets):
            _find_regrets(t, w, who, regrets)
