"""A language school, whose classes crowd into the evenings and Saturday.

Nearly every teacher is needed at the busiest hour. Each class is first given to a teacher in a hidden plan, which the
limits and the preferences then allow, so a plan always exists.
"""

import random
from dataclasses import dataclass, field

from benchmarks.baselines.workbook import collide, periods
from benchmarks.generate.workbook import Sheets, settings

_HOURS = 3  # of every class, in a week
_CLASSES_A_TEACHER = 4.7
_COURSES = [f"Course {number}" for number in range(1, 25)]
_TWICE_A_WEEK = {
    **{"08:00-09:30": 4, "10:00-11:30": 3, "14:00-15:30": 3, "16:00-17:30": 4},
    **{"18:00-19:30": 12, "18:30-20:00": 11, "19:00-20:30": 10, "20:00-21:30": 11},
}
_POPULARITY = {
    **{f"{days} {span}": weight for days in ("Mon Wed", "Tue Thu") for span, weight in _TWICE_A_WEEK.items()},
    **{"Fri 08:00-11:00": 4, "Fri 14:00-17:00": 3, "Fri 18:00-21:00": 10},
    **{"Sat 08:00-11:00": 12, "Sat 09:00-12:00": 12, "Sat 13:00-16:00": 12},
}
_CLASHING = {a: {b for b in _POPULARITY if collide(periods(a), periods(b))} for a in _POPULARITY}


@dataclass
class Teacher:
    name: str
    max_hours: int
    courses: list[str]
    times: list[str]
    willingness: float  # the chance of accepting a class whose course and time both suit
    rating: float  # added to each of their scores
    hidden: dict[str, str] = field(default_factory=dict)  # times by class

    def can_add(self, when: str) -> bool:
        has_room = _HOURS * (len(self.hidden) + 1) <= self.max_hours
        return has_room and when in self.times and _CLASHING[when].isdisjoint(self.hidden.values())

    def preference(self, draw: random.Random, key: str, course: str, when: str) -> float | str:
        suits = course in self.courses and when in self.times and draw.random() < self.willingness
        return round(self.rating + draw.uniform(200, 1600), 2) if suits or key in self.hidden else "cannot"


def _teacher(draw: random.Random, number: int) -> Teacher:
    return Teacher(
        f"Teacher {number}",
        max_hours=draw.choice((12, 18, 24, 30)),
        courses=draw.sample(_COURSES, draw.randint(3, 14)),
        times=draw.sample(list(_POPULARITY), draw.randint(14, len(_POPULARITY))),
        willingness=draw.uniform(0.15, 0.75),
        rating=draw.uniform(-100, 130),
    )


def sheets(classes: int, seed: int) -> Sheets:
    draw = random.Random(seed)
    teachers = [_teacher(draw, number + 1) for number in range(round(classes / _CLASSES_A_TEACHER))]
    units: list[tuple[str, str, str]] = []
    while len(units) < classes:
        if not any(teacher.can_add(when) for teacher in teachers for when in teacher.times):
            teachers.append(_teacher(draw, len(teachers) + 1))
        [when] = draw.choices(list(_POPULARITY), list(_POPULARITY.values()))
        if free := [teacher for teacher in teachers if teacher.can_add(when)]:
            teacher, key = draw.choice(free), f"U{len(units) + 1}"
            teacher.hidden[key] = when
            units.append((key, draw.choice(teacher.courses), when))
    draw.shuffle(units)  # the last to be drawn are the ones at quiet times
    return {
        "Settings": settings("load", {"Fairness": "off", "Trade-offs": "no"}),
        "Teachers": [["Name", "Max hours"], *([teacher.name, teacher.max_hours] for teacher in teachers)],
        "Units": [["ID", "Course", "When", "Hours"], *([*unit, _HOURS] for unit in units)],
        "Preferences": [
            ["Name", *(key for key, _, _ in units)],
            *([teacher.name, *(teacher.preference(draw, *unit) for unit in units)] for teacher in teachers),
        ],
    }
