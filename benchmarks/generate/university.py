"""A whole university's tutorials as one workbook.

Subject areas are loosely linked: TAs are suited to a few courses of their own area, and some to one of the next.
A hidden plan is drawn first and every limit is set to allow it, so a plan always exists.
"""

import random
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from benchmarks.generate.workbook import Sheets, settings

_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
_TUTORIALS_AN_AREA = 200


class Slot(NamedTuple):
    day: str
    start: int
    hours: int

    def __str__(self) -> str:
        return f"{self.day} {self.start:02d}:00-{self.start + self.hours:02d}:00"

    def overlaps(self, other: "Slot") -> bool:
        return (
            self.day == other.day and self.start < other.start + other.hours and other.start < self.start + self.hours
        )


@dataclass
class Ta:
    name: str
    hidden: list[Slot] = field(default_factory=list)
    suitability: dict[str, str] = field(default_factory=dict)

    def is_free(self, slot: Slot) -> bool:
        return not any(map(slot.overlaps, self.hidden))


def _slot(draw: random.Random, hours: int) -> Slot:
    return Slot(draw.choice(_DAYS), draw.randint(8, 18 - hours), hours)


def _area(draw: random.Random, area: int, size: int, tas: list[Ta], book: Sheets) -> list[str]:
    """Add one area's courses and tutorials, giving each tutorial to a TA in the hidden plan. Returns the courses."""
    courses: list[str] = []
    while size:
        course, count, hours = (
            f"S{area + 1:02d} {101 + len(courses)}",
            min(size, draw.randint(1, 9)),
            draw.randint(1, 3),
        )
        team: list[Ta] = []
        for number in range(1, count + 1):
            willing = [ta for ta in team if len(ta.hidden) < 3 and draw.random() < 0.7]
            ta = willing[0] if willing else min(draw.sample(tas, min(3, len(tas))), key=lambda ta: len(ta.hidden))
            while not ta.is_free(slot := _slot(draw, hours)):
                pass
            ta.hidden.append(slot)
            ta.suitability[course] = draw.choice(("best", "can"))
            team += [] if ta in team else [ta]
            book["Tutorials"].append([f"{course}-{number:02d}", course, hours, str(slot)])
        book["Courses"].append([course, len(team) + draw.randint(0, 2)])
        courses.append(course)
        size -= count
    return courses


def _limits(draw: random.Random, ta: Ta) -> list[Any]:
    hours, days = sum(slot.hours for slot in ta.hidden), len({slot.day for slot in ta.hidden})
    busy = "; ".join(map(str, filter(ta.is_free, (_slot(draw, 2) for _ in range(3)))))
    least = min(hours, draw.choice((0, 0, 2)))
    most = max(hours, draw.choice((4, 6, 8))), max(len(ta.hidden), draw.randint(2, 4)), max(days, draw.randint(2, 4))
    return [ta.name, least, *most, busy or None]


def sheets(tutorials: int, seed: int = 1) -> Sheets:
    """There is one TA for every two tutorials."""
    draw = random.Random(seed)
    book: Sheets = {
        "Settings": settings("tutorials", {"Repeat bonus": 0.33}),
        "TAs": [["Name", "Min hours", "Max hours", "Max tutorials", "Max days", "Unavailable"]],
        "Tutorials": [["ID", "Course", "Hours", "When"]],
        "Courses": [["Course", "Max people"]],
    }
    count = max(1, tutorials // _TUTORIALS_AN_AREA)
    tas = [Ta(f"TA {number + 1}") for number in range(tutorials // 2)]
    areas = [_area(draw, a, len(range(a, tutorials, count)), tas[a::count], book) for a in range(count)]
    for number, ta in enumerate(tas):
        own, neighbouring = areas[number % count], areas[(number + 1) % count]
        for course in [*draw.sample(own, min(8, len(own))), *draw.sample(neighbouring, draw.random() < 0.2)]:
            ta.suitability.setdefault(course, draw.choice(("best", "can", "can")))
    courses = [course for area in areas for course in area]
    book["TAs"] += [_limits(draw, ta) for ta in tas]
    book["Suitability"] = [["Name", *courses], *([ta.name, *map(ta.suitability.get, courses)] for ta in tas)]
    return book
