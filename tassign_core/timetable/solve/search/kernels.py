"""The two inner loops of pricing, compiled: every way to spend one day, and the cheapest choice of one way a day.

Both see a duty only as a cost and as what it uses of some resources (sections of a class, office time at a campus...).
"""

import numpy as np
from numpy.typing import NDArray

from tassign_core.solving.compiling import kept_on_disk

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

START, END, CAMPUS, NODE = range(4)  # the columns of `duties`


@kept_on_disk
def _first_like(table: Ints, states: Ints, row: int) -> int:
    """The earliest row of `states` that equals this one, by way of a hash table that this one joins if it is new."""
    code = 0
    for column in range(states.shape[1]):
        code = (code + states[row, column]) * 0x2545F4914F6CDD1D
    place = (code >> 32) & (len(table) - 1)
    while table[place]:
        other, column = table[place] - 1, 0
        while column < states.shape[1] and states[other, column] == states[row, column]:
            column += 1
        if column == states.shape[1]:
            return int(other)
        place = (place + 1) & (len(table) - 1)
    table[place] = row + 1
    return row


@kept_on_disk
def day_options(
    duties: Ints, uses: Ints, costs: Floats, optional: Flags, forced: Flags, lows: Ints, highs: Ints,
    travel: int, limit: float, room: int,
) -> tuple[int, Ints, Floats, Ints, Ints, Ints]:  # fmt: skip
    """For each total of resources, the cheapest run of duties (idle minutes cost 1 each), if that is below `limit`.

    `duties` are in order of start; NODE numbers their (end, campus) pairs in order of end, from 1. The last three
    resources are the day's own: minutes worked, minutes taught, campus changes. A label is a run of duties from the
    start of the day. Returns how many labels were made (`room`: they did not fit), each label's totals, cost, previous
    label and last duty, and the labels that end a legal day.
    """
    count, width = uses.shape
    last = count + 1
    ends, campuses = np.zeros(last, np.int32), np.zeros(last, np.int32)
    gains = np.zeros(count + 1)  # the most that the duties from here on could take off the cost
    for duty in range(count - 1, -1, -1):
        ends[duties[duty, NODE]], campuses[duties[duty, NODE]] = duties[duty, END], duties[duty, CAMPUS]
        gains[duty] = gains[duty + 1] + (min(costs[duty], 0.0) if optional[duty] else 0.0)
    table, states = np.zeros(2 * room, np.int32), np.empty((room, width + 1), np.int32)
    totals, parents, via = np.empty(room), np.empty(room, np.int32), np.empty(room, np.int32)
    newest, older = np.zeros(last + 1, np.int32), np.empty(room, np.int32)  # each node's labels, chained; from 1
    for column in range(width + 1):
        states[0, column] = 0
    totals[0], older[0], newest[0], made = 0.0, 0, 1, 1
    for node in range(last):
        if not newest[node]:
            continue
        due = 0  # the next forced duty
        while due < count and not (forced[due] and duties[due, START] >= ends[node]):
            due += 1
        for duty in range(count + 1):  # `count` stands for going home
            step, moves, best_case = 0.0, 0, 0.0
            if duty < count:
                wait = duties[duty, START] - ends[node]
                moves = 1 if node and duties[duty, CAMPUS] != campuses[node] else 0
                fits = optional[duty] and (due == count or duties[duty, END] <= duties[due, START])
                if wait < moves * travel or not (fits or duty == due):
                    continue
                step, best_case = (wait if node else 0) + (0.0 if duty == due else costs[duty]), gains[duty + 1]
            elif due < count:
                continue
            link = newest[node]
            while link:
                label = link - 1
                link = older[label]
                total = totals[label] + step
                legal = total + best_case < limit
                column = 0
                while legal and column < width:
                    if duty < count:
                        used = states[label, column] + (moves if column == width - 1 else uses[duty, column])
                        legal = used <= highs[column]
                    else:
                        legal = states[label, column] >= lows[column]
                        used = states[label, column] if column < width - 3 else 0
                    states[made, column] = used
                    column += 1
                if not legal:
                    continue
                target = duties[duty, NODE] if duty < count else last
                states[made, width] = target
                same = _first_like(table, states, made)
                if same == made:
                    older[made], newest[target] = newest[target], made + 1
                    made += 1
                    if made == room:
                        return made, states, totals, parents, via, newest
                elif total >= totals[same]:
                    continue
                totals[same], parents[same], via[same] = total, label, duty
    options, found, link = np.empty(made, np.int32), 0, newest[last]
    while link:
        options[found] = link - 1
        found, link = found + 1, older[link - 1]
    return made, states, totals, parents, via, options[:found]


@kept_on_disk
def cheapest_days(
    firsts: Ints, uses: Ints, costs: Floats, lows: Ints, highs: Ints, capped: Flags, limit: float, room: int
) -> tuple[int, float, Ints]:
    """One option for each day, of least cost below `limit`, whose totals lie from `lows` to `highs`.

    Day d has the options from `firsts[d]` to `firsts[d + 1]`, cheapest first. A resource that is not `capped` stops
    counting at its high. Returns the states visited (`room`: the search was cut short), the cost (`limit`: none was
    found) and the options.
    """
    days, width, size = len(firsts) - 1, len(lows), 1
    for column in range(width):
        size = max(size, highs[column] + 1)
    # rest[day, resource, used] is the least that the days from this one on can cost, minding that resource alone.
    rest, cheapest = np.empty((days + 1, width, size)), np.empty(size)
    least = np.zeros(days + 1)
    for column in range(width):
        top = highs[column]
        for used in range(top + 1):
            rest[days, column, used] = 0.0 if used >= lows[column] else np.inf
        for day in range(days - 1, -1, -1):
            least[day] = least[day + 1] + costs[firsts[day]]
            for used in range(top + 1):
                cheapest[used] = rest[day, column, used] = np.inf
            for option in range(firsts[day], firsts[day + 1]):
                amount = uses[option, column] if capped[column] else min(uses[option, column], top)
                if amount <= top and cheapest[amount] == np.inf:
                    cheapest[amount] = costs[option]
                    for used in range(top + 1 - (amount if capped[column] else 0)):
                        onward = costs[option] + rest[day + 1, column, min(used + amount, top)]
                        rest[day, column, used] = min(rest[day, column, used], onward)
    table, states, totals = np.zeros(2 * room, np.int32), np.empty((room, width + 1), np.int32), np.empty(room)
    path, tried, best = np.zeros(days, np.int32), np.zeros(days, np.int32), np.zeros(days, np.int32)
    floor = least[0]
    for column in range(width):
        states[0, column] = 0
        floor = max(floor, rest[0, column, 0])
    totals[0], made, day = 0.0, 1, 0
    while day >= 0 and made < room and floor < limit:
        option, here = firsts[day] + tried[day], path[day]
        if option == firsts[day + 1] or totals[here] + costs[option] + least[day + 1] >= limit:
            day -= 1
            continue
        tried[day] += 1
        total, column = totals[here] + costs[option], 0
        while column < width:
            used = states[here, column] + uses[option, column]
            if used > highs[column] and capped[column]:
                break
            states[made, column] = used = min(used, highs[column])
            if total + rest[day + 1, column, used] >= limit:
                break
            column += 1
        if column < width:
            continue
        if day == days - 1:
            limit = total - 1e-7
            for earlier in range(days):
                best[earlier] = firsts[earlier] + tried[earlier] - 1
            continue
        states[made, width] = day
        same = _first_like(table, states, made)
        if same == made:
            made += 1
        elif total >= totals[same] - 1e-7:
            continue
        day += 1
        totals[same], path[day], tried[day] = total, same, 0
    return made, limit, best


def warm_up() -> None:
    """Compile both, or load them from the cache, by solving a week of one empty day."""
    none, one, three = np.zeros(0, np.bool_), np.zeros(1, np.int32), np.zeros(3, np.int32)
    day_options(
        np.zeros((0, 4), np.int32), np.zeros((0, 3), np.int32), np.zeros(0), none, none, three, three, 0, 1.0, 4
    )
    firsts, uses = np.arange(2, dtype=np.int32), np.zeros((1, 1), np.int32)
    cheapest_days(firsts, uses, np.zeros(1), one, one, np.ones(1, np.bool_), 1.0, 4)
