"""Tiny exam periods as sheets, and every plan that they allow, found without the product's code."""

import random
from collections import Counter
from itertools import combinations, product
from typing import NamedTuple

PER = 3
TIMES = {"Mon 09:00-11:00": {0, 1}, "Mon 10:00-12:00": {1, 2}, "Mon 11:00-13:00": {2, 3}, "Tue 09:00-11:00": {4}}


def sheets_of(rooms, exams, proctors=(), **settings):
    settings = {"Template": "proctors", **{name.replace("_", " "): value for name, value in settings.items()}}
    return {
        "Settings": [["Setting", "Value"], *map(list, settings.items())],
        "Rooms": [["Room", "Capacity", "Unavailable"], *map(list, rooms)],
        "Exams": [["Exam", "Students", "When", "Rooms"], *map(list, exams)],
        "Proctors": [["Name", "Unavailable", "Carried over", "Max duties"], *map(list, proctors)],
    }


def period(seed, named=True, most=6, **settings):
    rng = random.Random(seed)

    def sometimes(chance, options):
        return rng.choice(list(options)) if rng.random() < chance else None

    rooms = [(f"R{n}", rng.choice([2, 2, 4, 4, 5, 7]), sometimes(0.2, TIMES)) for n in range(3 if named else 4)]
    exams = [
        (f"E{n}", rng.randint(1, most), rng.choice(list(TIMES)), sometimes(0.25, ["R0, R1", "R1, R2", "R2"]))
        for n in range(3)
    ]
    people = [(f"P{n}", sometimes(0.3, TIMES), rng.randint(0, 2), sometimes(0.4, [1, 2])) for n in range(4 * named)]
    return sheets_of(rooms, exams, people, Students_per_proctor=PER, **settings)


def clash(a, b):
    return bool(TIMES.get(a, set()) & TIMES.get(b, set()))


class Tried(NamedTuple):
    staff: Counter  # proctors by (exam, room)
    duties: frozenset  # (exam, person)
    unevenness: float

    @property
    def rank(self):
        return self.staff.total(), len(self.staff), self.unevenness


def _seatings(sheets, exam):
    name, students, when, allowed = exam
    rooms = [r for r in sheets["Rooms"][1:] if not clash(r[2], when) and (not allowed or r[0] in allowed)]
    for counts in product(*(range(-(-min(room[1], students) // PER) + 1) for room in rooms)):
        used = [(room, count) for room, count in zip(rooms, counts, strict=True) if count]
        if len(used) <= students <= sum(min(room[1], PER * count) for room, count in used):
            yield {(name, room[0]): count for room, count in used}


def _rotas(sheets, demand, overlapping):
    exams, people = sheets["Exams"][1:], sheets["Proctors"][1:]
    if not people:
        return [(frozenset(), 0.0)]
    rotas = []
    free = [[person[0] for person in people if not clash(person[1], exam[2])] for exam in exams]
    for teams in product(*map(combinations, free, demand)):
        counts = Counter(name for team in teams for name in team)
        if any(set(teams[a]) & set(teams[b]) for a, b in overlapping):
            continue
        if all(most is None or counts[name] <= most for name, _, _, most in people):
            totals = [carried + counts[name] for name, _, carried, _ in people]
            duties = frozenset((exam[0], name) for exam, team in zip(exams, teams, strict=True) for name in team)
            rotas.append((duties, round(sum(t * t for t in totals) - sum(totals) ** 2 / len(totals), 4)))
    return rotas


def every_plan(sheets):
    exams, rotas = sheets["Exams"][1:], {}
    overlapping = [(a, b) for a, b in combinations(range(len(exams)), 2) if clash(exams[a][2], exams[b][2])]
    for parts in product(*(_seatings(sheets, exam) for exam in exams)):
        if not any({room for _, room in parts[a]} & {room for _, room in parts[b]} for a, b in overlapping):
            demand = tuple(sum(part.values()) for part in parts)
            if demand not in rotas:
                rotas[demand] = _rotas(sheets, demand, overlapping)
            staff = Counter({place: count for part in parts for place, count in part.items()})
            yield from (Tried(staff, *rota) for rota in rotas[demand])


def solvable(sheets):
    return next(every_plan(sheets), None) is not None
