"""The annealer's inner loop, compiled.

Every place of every piece of work (a seat) always has a holder. Each other rule may be broken at a price, its weight,
which rises while the rule is broken and falls while it holds. A move is a chain: a giver hands a bundle of seats in one
course to someone, who may hand a bundle of their own to the next, until the chain ends or comes back to the giver.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.search.arrays import SCORE, Array, Tables, record
from tassign_core.assigning.search.compiled import compiled, inner

# `penalty` is for the limits that have columns here, and `sums_penalty` for the person's own sums.
LOAD = record(
    real="hours hours_weight courses_weight pieces_weight penalty sums_penalty", whole="count courses clashes"
)
TEAM = record(real="weight", whole="people breaches first end")  # the range is the course's seats
LEVEL = record(real="value weight excess")  # of a sum; the excess is in typical terms
SEAT = record(whole="offer position")  # position: where it stands in `held`
STEP = record(whole="seat old new")
TOTALS = record(real="score best", whole="broken legal")  # legal: whether such a plan was met since this was cleared
BUNDLE = record(real="hours_out hours_in gain", whole="course receiver first count")
LONGEST_CHAIN = 6
_FORGETTING = 0.05  # how much of `visits` each call of `anneal` replaces
_TRIES = 6  # to find each next link
_SLACK = 0.3  # in units of score: how far behind an unfinished chain may be
_COLLEAGUE_CHANCE = 0.2  # that work is offered to someone already in its course, which opens no course
_SINGLE_CHANCE, _WHOLE_PART_CHANCE = 0.5, 0.4  # that a seat goes alone, or with all its holder has in the course
_RETURN_CHANCE = 0.5  # that a chain's next link goes back to its giver
_STOP_CHANCE = 0.6  # that a chain ends as soon as it could
_LEAST_SUM_WEIGHT = 0.05  # in units of score
_WEIGHT_RANGE = 1e4  # a weight stays within this factor of a unit of score


class Temperature(NamedTuple):
    """How readily a worse plan is accepted, and how fast the weights of the limits move."""

    heat: float
    rise: float  # the rates at which weights change each round
    fall: float
    breadth: float = 1.0  # the chance that a seat far from any broken rule is tried at all


class State(NamedTuple):
    """The annealer's plan, with every sum that is kept up to date as it changes."""

    seats: Array
    loads: Array  # by person
    teams: Array  # by course
    levels: Array  # by sum
    members: Array  # by term: how many of its offers are taken
    held: Array  # each person's seats, from their `first`
    filled: Array  # by offer: whether it is taken
    taken: Array  # [person, course] -> seats
    best: Array  # by seat: its offer in the best legal plan so far
    steps: Array  # the move being tried
    bundles: Array  # its links, and then an empty one
    totals: Array
    random_state: Array
    visits: Array  # by offer: the share of recent rounds in which it was taken
    prior: Array  # by offer: a small standing chance of being tried
    candidates: Array  # by work: people to draw from, the likelier ones many times over


@inner
def _random(s: State) -> Any:
    """Uniform in [0, 1). The generator's state is ours, so a seed means the same on any thread."""
    s.random_state[0] = s.random_state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(s.random_state[0] >> np.uint64(11)) * 2.0**-53


@inner
def _outside(value: float, least: float, most: float) -> float:
    distance = least - value if value < least else value - most
    return distance if distance > TOLERANCE else 0.0


@inner
def _load_penalty(person: Any, load: Any, hours: float, count: int, courses: int) -> Any:
    return (
        load.hours_weight * _outside(hours, person.min_hours, person.max_hours)
        + load.courses_weight * _outside(courses, 0.0, person.max_courses)
        + load.pieces_weight * _outside(count, person.min_count, person.max_count)
    )


@inner
def _reprice(person: Any, load: Any, totals: Any) -> Any:
    """Bring a person's penalty up to date, and return by how much it fell."""
    before = load.penalty
    load.penalty = _load_penalty(person, load, load.hours, load.count, load.courses)
    load.penalty += load.pieces_weight * load.clashes
    totals.broken += (load.penalty > 0) - (before > 0)
    return before - load.penalty


@inner
def _count_terms(t: Tables, s: State, offer: Any, sign: Any) -> Any:
    """Put an offer into its terms (sign 1) or take it out (-1). Returns the gain in score less penalties."""
    gain, totals = 0.0, s.totals[0]
    for link in range(offer.first_link, offer.end_link):
        index = t.links[link]
        term = t.terms[index]
        s.members[index] += sign
        if s.members[index] == term.needs - (sign < 0):  # the term has just begun, or ceased, to count
            if term.sum == SCORE:
                totals.score += sign * term.amount
                gain += sign * term.amount
                continue
            limits, level = t.sums[term.sum], s.levels[term.sum]
            level.value += sign * term.amount
            excess = _outside(level.value, limits.low, limits.high) * limits.scale
            if excess != level.excess:
                gain -= level.weight * (excess - level.excess)
                totals.broken += (excess > 0) - (level.excess > 0)
                if link >= offer.first_own:
                    s.loads[offer.person].sums_penalty += level.weight * (excess - level.excess)
                level.excess = excess
    return gain


@compiled
def _occupy(t: Tables, s: State, seat: Any, index: int, sign: Any) -> Any:
    """Put an offer into a seat (sign 1) or take it out (-1). Returns the gain in score less penalties."""
    offer, totals = t.offers[index], s.totals[0]
    who, work, course = offer.person, t.work[offer.work], t.courses[offer.course]
    person, load, team = t.people[who], s.loads[who], s.teams[offer.course]

    # Between the two halves of this function the seat is out, and what it adds is the same in both directions.
    if sign < 0:
        load.count -= 1
        last = s.held[person.first + load.count]
        s.held[s.seats[seat].position] = last
        s.seats[last].position = s.seats[seat].position
        s.taken[who, offer.course] -= 1
        team.people -= person.is_person and s.taken[who, offer.course] == 0

    others = s.taken[who, offer.course]
    score = offer.score + (person.bonus if others else 0.0)
    breaches = 0
    if not others:
        load.courses += sign
    if person.is_person:
        breaches += (others >= course.max_per_person) + (others == 0 and team.people >= course.max_people)
        if work.time:
            for position in range(person.first, person.first + load.count):
                other = t.work[t.offers[s.seats[s.held[position]].offer].work]
                load.clashes += sign * t.clash[work.time, other.time]

    if sign > 0:
        s.seats[seat].offer, s.seats[seat].position = index, person.first + load.count
        s.held[person.first + load.count] = seat
        load.count += 1
        s.taken[who, offer.course] += 1
        team.people += person.is_person and others == 0

    s.filled[index] = sign > 0
    load.hours += sign * offer.hours
    team.breaches += sign * breaches
    totals.broken += sign * breaches
    totals.score += sign * score
    return sign * (score - team.weight * breaches) + _reprice(person, load, totals) + _count_terms(t, s, offer, sign)


@inner
def _shared_penalty(t: Tables, s: State, offer: Any) -> Any:
    """The penalties of the broken sums over several people in which this offer has a part."""
    penalty = 0.0
    for link in range(offer.first_link, offer.first_own):
        term = t.terms[t.links[link]]
        if term.sum != SCORE:
            penalty += s.levels[term.sum].weight * s.levels[term.sum].excess
    return penalty


@inner
def _term_gain(t: Tables, s: State, offer: Any, sign: int) -> Any:
    """What the terms of the score would gain if this offer alone were put in (sign 1) or taken out (-1)."""
    gain = 0.0
    for link in range(offer.end_link - 1, offer.first_link - 1, -1):
        index = t.links[link]
        term = t.terms[index]
        if term.sum != SCORE:
            break  # those of the score come last
        if s.members[index] == term.needs - (sign > 0):
            gain += sign * term.amount
    return gain


@inner
def _add_step(t: Tables, s: State, seat: Any, bundle: Any) -> None:
    """Add a seat to the bundle, unless it is pinned or the receiver cannot have it."""
    index = s.seats[seat].offer
    old = t.offers[index]
    taking = t.offer_of[old.work, bundle.receiver]
    if taking >= 0 and not s.filled[taking] and not old.must:
        step, new = s.steps[bundle.first + bundle.count], t.offers[taking]
        step.seat, step.old, step.new = seat, index, taking
        bundle.count += 1
        bundle.gain += new.score - old.score
        if len(t.links):
            bundle.gain += _term_gain(t, s, old, -1) + _term_gain(t, s, new, 1)
            bundle.gain += _shared_penalty(t, s, old) + _shared_penalty(t, s, new)
        bundle.hours_out += old.hours
        bundle.hours_in += new.hours


@inner
def _gather(t: Tables, s: State, seat: int, receiver: int, first: Any, bundle: Any) -> None:
    """Bundle a seat with none, all or some of its holder's other seats in the course, as the steps from `first` on."""
    offer = t.offers[s.seats[seat].offer]
    bundle.course, bundle.receiver, bundle.first, bundle.count = offer.course, receiver, first, 0
    bundle.gain = bundle.hours_out = bundle.hours_in = 0.0
    _add_step(t, s, seat, bundle)
    part, team, draw = s.taken[offer.person, offer.course], s.teams[offer.course], _random(s)
    if bundle.count and part > 1 and draw > _SINGLE_CHANCE:
        own, whole_part = t.people[offer.person].first, draw < _SINGLE_CHANCE + _WHOLE_PART_CHANCE
        for position in range(own, own + s.loads[offer.person].count):
            other = s.held[position]
            if other != seat and team.first <= other < team.end and (whole_part or _random(s) < 0.5):
                _add_step(t, s, np.int64(other), bundle)
    if team.breaches:
        bundle.gain += team.weight * team.breaches
    elif team.people >= t.courses[offer.course].max_people and bundle.count < part:
        bundle.gain -= 0.0 if s.taken[receiver, offer.course] else team.weight


@inner
def _candidate(t: Tables, s: State, seat: int) -> Any:
    """Someone who could have this seat: a colleague in its course, or one of its work's candidates."""
    offer, draw = t.offers[s.seats[seat].offer], _random(s)
    team = s.teams[offer.course]
    if draw < _COLLEAGUE_CHANCE:
        other = team.first + int(draw / _COLLEAGUE_CHANCE * (team.end - team.first))
        colleague = t.offers[s.seats[other].offer].person
        if colleague != offer.person:
            return colleague
    return s.candidates[offer.work, int(_random(s) * s.candidates.shape[1])]


@inner
def _penalty_of(load: Any) -> Any:
    return load.penalty + load.sums_penalty


@inner
def _forecast(t: Tables, s: State, who: int, out: Any, into: Any) -> Any:
    """The most that a person can gain by giving one bundle and getting another, if that mends clashes and sums."""
    person, load = t.people[who], s.loads[who]
    same = out.course == into.course
    opened = int(into.count > 0 and s.taken[who, into.course] == 0)
    closed = int(out.count > 0 and s.taken[who, out.course] == out.count and not (same and into.count > 0))
    hours, count, courses = into.hours_in - out.hours_out, into.count - out.count, opened - closed
    penalty = _load_penalty(person, load, load.hours + hours, load.count + count, load.courses + courses)
    return person.bonus * (count - courses) + _penalty_of(load) - penalty


@inner
def _near_trouble(t: Tables, s: State, seat: int) -> Any:
    """Whether a rule is broken by the seat's holder, its course or its work, or by someone who could have it."""
    offer = t.offers[s.seats[seat].offer]
    other = s.candidates[offer.work, int(_random(s) * s.candidates.shape[1])]
    shared = _shared_penalty(t, s, offer) + _shared_penalty(t, s, t.offers[t.offer_of[offer.work, other]])
    return (
        shared + s.teams[offer.course].breaches + _penalty_of(s.loads[offer.person]) + _penalty_of(s.loads[other])
        > 1e-9
    )


@compiled
def _propose(t: Tables, s: State, seat: int, threshold: float, slack: float) -> Any:
    """Draw a chain that is forecast to gain at least `threshold`. Returns its number of `steps`, or 0.

    An unfinished chain is followed for as long as it is no more than `slack` behind.
    """
    opening, nothing = s.bundles[0], s.bundles[LONGEST_CHAIN]
    giver = t.offers[s.seats[seat].offer].person
    holder, link, tries, gain, steps = giver, 0, 1, 0.0, np.int64(0)
    while tries:
        tries -= 1
        into, out = s.bundles[link - 1] if link else nothing, s.bundles[link]
        returns = link > 0 and (link == LONGEST_CHAIN - 1 or _random(s) < _RETURN_CHANCE)
        receiver = giver if returns else _candidate(t, s, seat)
        met = receiver == holder
        for earlier in range(link):
            met |= s.bundles[earlier].receiver == receiver
        if not met:
            _gather(t, s, seat, receiver, steps, out)
            if out.count:
                so_far = gain + out.gain + (_forecast(t, s, holder, out, into) if link else 0.0)
                if receiver == giver:
                    if so_far + _forecast(t, s, giver, opening, out) >= threshold:
                        return steps + out.count
                elif (
                    so_far + _penalty_of(s.loads[giver]) + _penalty_of(s.loads[receiver]) + slack >= threshold
                    or not link
                ):
                    ends = _forecast(t, s, giver, opening, nothing) + _forecast(t, s, receiver, nothing, out)
                    if so_far + ends >= threshold and _random(s) < _STOP_CHANCE:
                        return steps + out.count
                    holder, link, tries, gain, steps = receiver, link + 1, _TRIES, so_far, steps + out.count
        if not s.loads[holder].count:
            break
        seat = s.held[t.people[holder].first + int(_random(s) * s.loads[holder].count)]
    return 0


@inner
def _adapt(weight: float, broken: bool, rise: float, fall: float, unit: float) -> float:
    weight *= rise if broken else fall
    least, most = unit / _WEIGHT_RANGE, unit * _WEIGHT_RANGE
    return least if weight < least else most if weight > most else weight


@inner
def _reweigh(t: Tables, s: State, rise: float, fall: float, unit: float) -> None:
    """Raise the weight of each broken rule and lower the others, within fixed multiples of a unit of score."""
    for who in range(len(t.people)):
        person, load = t.people[who], s.loads[who]
        hours = _outside(load.hours, person.min_hours, person.max_hours)
        week = load.clashes + _outside(load.count, person.min_count, person.max_count)
        load.hours_weight = _adapt(load.hours_weight, hours > 0, rise, fall, unit)
        load.courses_weight = _adapt(load.courses_weight, load.courses > person.max_courses, rise, fall, unit)
        load.pieces_weight = _adapt(load.pieces_weight, week > 0, rise, fall, unit)
        load.sums_penalty = 0.0
        _reprice(person, load, s.totals[0])
    for course in range(len(s.teams)):
        team = s.teams[course]
        team.weight = _adapt(team.weight, team.breaches > 0, rise, fall, unit)
    for index in range(len(t.sums)):
        level, who = s.levels[index], t.sums[index].person
        # Most sums hold nearly all the time, so their weights must not sink out of reach.
        level.weight = max(_adapt(level.weight, level.excess > 0, rise, fall, unit), _LEAST_SUM_WEIGHT * unit)
        if who >= 0:
            s.loads[who].sums_penalty += level.weight * level.excess


@inner
def _make(t: Tables, s: State, steps: int, threshold: float) -> None:
    """Make the move in `steps`, and take it back if it gains less than the threshold."""
    gain, back = 0.0, False
    while steps:
        for turn in range(2 * steps):
            step, entering = s.steps[turn // 2], turn % 2  # one offer leaves each seat, and then the other enters
            gain += _occupy(t, s, step.seat, step.new if entering != back else step.old, 2 * entering - 1)
        if back or gain >= threshold:
            break
        back = True


@inner
def _draw_candidates(t: Tables, s: State) -> None:
    """Favour those who lately held each piece of work, and those whose offer has promise."""
    size = s.candidates.shape[1]
    for piece in range(len(t.work)):
        work, total = t.work[piece], 0.0
        for index in range(work.first, work.end):
            total += math.sqrt(s.visits[index] + s.prior[index])
        drawn, due = 0, _random(s)
        for index in range(work.first, work.end):
            due += size * math.sqrt(s.visits[index] + s.prior[index]) / total
            while drawn < size and (drawn + 1 <= due or index == work.end - 1):
                s.candidates[piece, drawn] = t.offers[index].person
                drawn += 1
            s.visits[index] *= 1 - _FORGETTING


@compiled
def seat_all(t: Tables, s: State, offers: Array, unit: float) -> None:
    """Fill the seats of an empty state, and reckon its penalties anew."""
    for seat in range(len(offers)):
        _occupy(t, s, np.int32(seat), offers[seat], np.int64(1))
    _reweigh(t, s, 1.0, 1.0, unit)


@compiled
def anneal(t: Tables, s: State, rounds: int, temperature: Temperature, unit: float) -> None:
    """Try rounds of moves, reweighing after each round and keeping the best legal plan met."""
    totals = s.totals[0]
    _draw_candidates(t, s)
    for _ in range(rounds):
        for _ in range(2 * len(s.seats)):
            if not totals.broken:
                totals.legal = 1
                if totals.score > totals.best + TOLERANCE:
                    totals.best = totals.score
                    for seat in range(len(s.seats)):
                        s.best[seat] = s.seats[seat].offer
            seat = int(_random(s) * len(s.seats))
            if temperature.breadth == 1 or _random(s) < temperature.breadth or _near_trouble(t, s, seat):
                threshold = temperature.heat * math.log(1.0 - _random(s))
                _make(t, s, _propose(t, s, seat, threshold, _SLACK * unit), threshold)
        for seat in range(len(s.seats)):
            s.visits[s.seats[seat].offer] += _FORGETTING / rounds
        _reweigh(t, s, math.exp(temperature.rise), math.exp(-temperature.fall), unit)
