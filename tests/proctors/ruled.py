"""Tiny periods with the further rules, and every plan that they allow, found without the product's code."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, pairwise, product
from typing import NamedTuple

PER = 3
TIMES = {  # as (day, start, end), in hours
    "Mon 09:00-11:00": (0, 9, 11),
    "Mon 10:00-11:30": (0, 10, 11.5),
    "Mon 11:00-12:00": (0, 11, 12),
    "Mon 12:15-15:15": (0, 12.25, 15.25),
    "Tue 09:00-11:00": (1, 9, 11),
}
HEADERS = {
    "Settings": ["Setting", "Value"],
    "Rooms": ["Room", "Capacity", "Min proctors"],
    "Exams": ["Exam", "Students", "When", "Rooms", "Proctors needed", "Tags", "Priority"],
    "Proctors": ["Name", "Unavailable", "Carried over", "Max duties", "Tags", "Max hours a day"],
    "Pins": ["Person", "Exam", "Rule"],
    "Limits": ["Who", "Work", "Count", "Per", "Min", "Max"],
    "Teams": ["Work", "Who", "Min", "Max"],
}
RULES = [
    *("Min proctors", "Proctors needed", "Share duties by", "Short of staff", "Everyone unavailable"),
    *("Max hours a day", "Min break", "Max hours in a row", "Pins", "Limits", "Teams"),
]


def period(seed, rules):
    """Two rooms, three exams and three people, with each of these rules."""
    rng = random.Random(f"{seed} {rules}")
    pick, times = rng.choice, list(TIMES)
    rooms = [[f"R{n}", pick([3, 4, 6]), None] for n in range(2)]
    exams = [[f"E{n}", pick([1, 2, 3, 4, 6]), pick(times), None, None, pick(["oral", None]), None] for n in range(3)]
    people = [
        [
            f"P{n}",
            pick([None] * 15 + times),
            pick([0, 0, 1]),
            pick([None, None, None, 1, 2]),
            pick(["senior", None]),
            None,
        ]
        for n in range(3)
    ]
    exams[0][5], people[0][4] = "oral", "senior"
    settings = {"Template": "proctors", "Students per proctor": PER, "Fairness": pick([None, None, "before score"])}
    sheets = {"Rooms": rooms, "Exams": exams, "Proctors": people}
    if "Min proctors" in rules:
        settings["Min proctors"], rooms[0][2] = pick([(2, 1), (None, 2), (2, None)])
    if "Proctors needed" in rules:
        for exam in rng.sample(exams, pick([1, 2, 3])):
            exam[1], exam[3], exam[4] = None, pick(["R0", "R1"]), pick([1, 1, 2])
    if "Share duties by" in rules:
        settings["Share duties by"] = "hours"
    if "Short of staff" in rules:
        settings["Short of staff"] = "leave places open"
        pick(people)[3] = pick([0, 1])
        for exam in exams:
            exam[6] = pick([None, None, 0, 0.5, 3])
    if "Everyone unavailable" in rules:
        settings["Everyone unavailable"] = pick([*times, "Fri", "Fri"])
    if "Max hours a day" in rules:
        settings["Max hours a day"], pick(people)[5] = pick([2, 3, 4]), pick([1, 3.5, 6])
    if "Min break" in rules:
        settings["Min break"] = pick([15, 16, 45, 90])
    if "Max hours in a row" in rules:
        settings["Max hours in a row"] = pick([2, 3, 4])
    if "Pins" in rules:
        pairs = rng.sample(list(product(range(3), repeat=2)), 2)
        sheets["Pins"] = [[f"P{p}", f"E{e}", pick(["must", "must", "never"])] for p, e in pairs]
    if "Limits" in rules:
        limits = [
            ("hours", None, 2, None),
            ("hours", None, None, 3),
            ("pieces", None, 1, 2),
            ("pieces", "day", None, 1),
        ]
        limits += [("days", None, None, 1), ("hours", "week", None, 4), ("hours", "day", None, 2)]
        sheets["Limits"] = [[pick([None, "senior", "P1, P2"]), pick([None, "oral"]), *x] for x in rng.sample(limits, 2)]
    if "Teams" in rules:
        teams = [
            ("senior", 1, None),
            ("senior", 2, None),
            ("P1, P2", None, 1),
            ("senior, P1", "all", None),
            ("P2", 1, 1),
        ]
        sheets["Teams"] = [[pick([None, "oral", "E1"]), *team] for team in rng.sample(teams, pick([1, 2]))]
    sheets["Settings"] = [[name, value] for name, value in settings.items() if value is not None]
    return {name: [HEADERS[name], *rows] for name, rows in sheets.items()}


class Staffing(NamedTuple):
    """One way to hold one exam."""

    rooms: tuple  # (room, proctors)
    people: frozenset
    unattended: int

    @property
    def proctors(self):
        return sum(count for _, count in self.rooms)

    @property
    def open(self):
        return self.proctors - len(self.people)


class Tried(NamedTuple):
    exams: tuple  # a Staffing for each
    shortfall: float
    proctors: int
    ties: tuple

    @property
    def rank(self):
        return self.shortfall, self.proctors, *self.ties

    @property
    def staff(self):
        return Counter({(f"E{e}", room): count for e, own in enumerate(self.exams) for room, count in own.rooms})

    @property
    def duties(self):
        return {(f"E{e}", name) for e, own in enumerate(self.exams) for name in own.people}


def clash(a, b):
    return (
        a in TIMES
        and b in TIMES
        and TIMES[a][0] == TIMES[b][0]
        and TIMES[a][1] < TIMES[b][2] > TIMES[b][1] < TIMES[a][2]
    )


def fits(words, row, tags):
    return not words or bool({row[0], row[tags]} & set(words.split(", ")))


class Oracle:
    """`optional` exams may be held for fewer students or proctors, or not at all."""

    def __init__(self, sheets, optional=()):
        self.rooms, self.exams, self.people, self.pins, self.limits, self.teams = (
            sheets.get(name, [()])[1:] for name in ("Rooms", "Exams", "Proctors", "Pins", "Limits", "Teams")
        )
        self.settings, self.optional = dict(sheets["Settings"][1:]), optional
        self.may_stay_open = self.settings.get("Short of staff") == "leave places open"
        self.person_may_have = cache(self.person_may_have)

    def seatings(self, e):
        _, students, _, room, needed, *_ = self.exams[e]
        if needed is not None:
            yield from (((room, count),) for count in (range(4) if e in self.optional else [needed]))
            return
        for counts in product(range(4), repeat=len(self.rooms)):
            used = [(room, count) for room, count in zip(self.rooms, counts, strict=True) if count]
            seats = sum(min(room[1], PER * count) for room, count in used)
            enough = all(count >= (room[2] or self.settings.get("Min proctors") or 1) for room, count in used)
            if enough and len(used) <= students and (students <= seats or e in self.optional):
                yield tuple((room[0], count) for room, count in used)

    def team_holds(self, exam, crew):
        for work, who, least, most in self.teams:
            inside = sum(fits(who, person, 4) for person in crew)
            wanted = len(crew) if least == "all" else min(least or 0, len(crew))
            if fits(work, exam, 5) and not wanted <= inside <= (9 if most is None else most):
                return False
        return True

    def staffings(self, e):
        found = set()
        for rooms in self.seatings(e):
            for places in product(range(len(rooms) + 1), repeat=len(self.people)):
                crews = [[p for p, at in zip(self.people, places, strict=True) if at == n] for n in range(len(rooms))]
                gaps = [count - len(crew) for (_, count), crew in zip(rooms, crews, strict=True)]
                filled = all(gap >= 0 if self.may_stay_open else gap == 0 for gap in gaps)
                if filled and all(self.team_holds(self.exams[e], crew) for crew in crews):
                    found.add(Staffing(rooms, frozenset(p[0] for crew in crews for p in crew), crews.count([])))
        return sorted(found, key=lambda staffing: (staffing.rooms, sorted(staffing.people), staffing.unattended))

    def person_may_have(self, p, mine):
        person, exams = self.people[p], [self.exams[e] for e in mine]
        name, away, _, most, _, own_cap = person
        spans = sorted(TIMES[exam[2]] for exam in exams)
        if any(clash(exam[2], busy) for exam in exams for busy in (away, self.settings.get("Everyone unavailable"))):
            return False
        if any(
            who == name and rule and (what in [x[0] for x in exams]) != (rule == "must")
            for who, what, rule in self.pins
        ):
            return False
        run = 0
        for (day, start, end), (next_day, next_start, next_end) in pairwise(spans):
            gap = (next_start - end) * 60 if day == next_day else 999
            run = (run or end - start) + next_end - next_start if gap <= 15 else 0
            if gap < (self.settings.get("Min break") or 0) or run > (self.settings.get("Max hours in a row") or 99):
                return False
        limits = [(None, None, "pieces", None, None, most), *self.limits]
        limits.append((None, None, "hours", "day", None, own_cap or self.settings.get("Max hours a day")))
        for who, work, count, per, low, high in limits:
            chosen = [TIMES[exam[2]] for exam in exams if fits(work, exam, 5)]
            for part in [[s for s in chosen if s[0] == day] for day in (0, 1)] if per == "day" else [chosen]:
                amount = {
                    "hours": sum(s[2] - s[1] for s in part),
                    "pieces": len(part),
                    "days": len({s[0] for s in part}),
                }
                if fits(who, person, 4) and not (low or 0) <= amount[count] <= (99 if high is None else high):
                    return False
        return True

    def plans(self):
        overlapping = [(a, b) for a, b in combinations(range(3), 2) if clash(self.exams[a][2], self.exams[b][2])]
        by_people = [{} for _ in self.exams]
        for e, options in enumerate(by_people):
            for staffing in self.staffings(e):
                options.setdefault(staffing.people, []).append(staffing)
        for crews in product(*by_people):
            mine = [tuple(e for e in range(3) if person[0] in crews[e]) for person in self.people]
            if all(self.person_may_have(p, own) for p, own in enumerate(mine)):
                unevenness = self.unevenness(mine)
                for exams in product(*(options[crew] for options, crew in zip(by_people, crews, strict=True))):
                    if not any(self.taken(exams, a) & self.taken(exams, b) for a, b in overlapping):
                        yield self.scored(exams, unevenness)

    def taken(self, exams, e):
        gives_way = e in self.optional and self.exams[e][4] is not None
        return set() if gives_way else {room for room, _ in exams[e].rooms}

    def unevenness(self, mine):
        by_hours = self.settings.get("Share duties by") == "hours"
        lengths = [TIMES[exam[2]][2] - TIMES[exam[2]][1] if by_hours else 1 for exam in self.exams]
        totals = [person[2] + sum(lengths[e] for e in own) for person, own in zip(self.people, mine, strict=True)]
        return round(sum(t * t for t in totals) - sum(totals) ** 2 / len(totals), 4)

    def scored(self, exams, unevenness):
        priorities = [1 if exam[6] is None else exam[6] for exam in self.exams]
        shortfall = sum(
            priority * own.open * (own.open + 1) / 2 for priority, own in zip(priorities, exams, strict=True)
        )
        rooms, rota = (
            sum(len(x.rooms) for x in exams),
            (sum(x.unattended for x in exams), sum(x.open for x in exams), unevenness),
        )
        ties = (*rota, rooms) if self.settings.get("Fairness") == "before score" else (rooms, *rota)
        return Tried(exams, shortfall, sum(own.proctors for own in exams), ties)

    def solvable(self):
        return next(self.plans(), None) is not None

    def judged(self, seating, duties):
        """The plan on these records of Seating and Duties."""
        exams = []
        for name, *_ in self.exams:
            rooms = tuple(sorted((row["Room"], row["Proctors"]) for row in seating if row["Exam"] == name))
            named = [row for row in duties if row["Exam"] == name and row["Person"]]
            empty = len(rooms) - len({row["Room"] for row in named})
            exams.append(Staffing(rooms, frozenset(row["Person"] for row in named), empty))
        mine = [[e for e in range(3) if person[0] in exams[e].people] for person in self.people]
        return self.scored(tuple(exams), self.unevenness(mine))
