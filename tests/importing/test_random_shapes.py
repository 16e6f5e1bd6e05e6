"""A random department, written in random shapes, comes back with the true answers. With none, it does or is asked."""

import random
from typing import NamedTuple

import pytest

from tassign_core.importing.draft import applied
from tassign_core.sheets.cells import Book
from tests.importing.books import new, planned, table

DAYS = {"Mon": "Monday", "Tue": "Tuesday", "Wed": "Wednesday", "Thu": "Thursday", "Fri": "Friday"}
LEVELS = ("best", "can", "cannot")
SCALES = [LEVELS, ("Preferred", "If needed", "Conflict"), ("2", "1", "0"), ("5", "3", "1"), ("gern", "geht", "nie")]


class Lab(NamedTuple):
    id: str
    course: str
    day: str
    start: int
    hours: int
    needed: int

    @property
    def when(self):
        return f"{self.day} {self.start:02}:00-{self.start + self.hours:02}:00"


def written(draw, columns, way):
    """`columns` are (headings, reading, cells). Returns the file, and the answers that say how it was written."""
    extras = [
        (["Phone"], "ignore", [str(5550100 + n) for n in range(len(columns[0][2]))]),
        (["Remark"], "ignore", [draw.choice(["see the office", None]) for _ in columns[0][2]]),
    ]
    first, *rest = [*columns, *draw.sample(extras, draw.randint(0, 2))]
    draw.shuffle(rest)
    lines = [[draw.choice(headings), *cells] for headings, _, cells in (first, *rest)]
    answers = {line[0]: reading for line, (_, reading, _) in zip(lines, (first, *rest), strict=True) if reading}
    across, title = draw.random() < 0.4, [["Spring term"], []] * (draw.random() < 0.3)
    rows = lines if across else [list(row) for row in zip(*lines, strict=True)]
    flags = {way: "across" if across else "down", "header": len(title) + 1, "row" if across else "map": answers}
    return Book.of({"file": [*title, *rows]}), flags


def work_file(draw, labs):
    days = draw.choice([str, DAYS.get])
    times = draw.choice(
        [
            [(["When", "Meets", "Zeit"], "When", [lab.when for lab in labs])],
            [
                (["Day", "Weekday", "On"], "Days", [days(lab.day) for lab in labs]),
                (["Start", "From", "Begins at"], "Start", [f"{lab.start}:00" for lab in labs]),
                draw.choice(
                    [
                        (["End", "To", "Over by"], "End", [f"{lab.start + lab.hours}:00" for lab in labs]),
                        (["Duration", "Lasts"], "Length", [str(lab.hours) for lab in labs]),
                    ]
                ),
            ],
        ]
    )
    columns = [
        (["ID", "Tutorial", "Lab group"], "ID", [lab.id for lab in labs]),
        (["Course", "Module code", "Fach"], "Course", [lab.course for lab in labs]),
        (["People needed", "TAs", "Openings"], "People needed", [str(lab.needed) for lab in labs]),
    ]
    return written(draw, [*columns, *times], "work")


def both_ways(book, role, file, read, truth):
    incoming, flags = file
    unanswered, answered = planned(book, incoming, role), planned(book, incoming, role, **flags)
    assert unanswered.status == "questions" or read(applied(book, unanswered.edits)) == truth, (
        unanswered.findings,
        incoming,
    )
    assert answered.status == "imported", (answered.findings, incoming)
    after = applied(book, answered.edits)
    assert read(after) == truth, incoming
    return after


@pytest.mark.parametrize("seed", range(100))
def test_the_department_comes_back(seed):
    draw = random.Random(seed)
    slots = draw.sample([(day, start) for day in DAYS for start in (8, 11, 14, 17)], draw.randint(3, 6))
    labs = [
        Lab(f"L{n}", f"BIO {draw.randint(101, 104)}", day, start, draw.randint(1, 3), draw.randint(0, 3))
        for n, (day, start) in enumerate(slots, 1)
    ]
    limits = {f"{tree} Example": draw.randint(2, 12) for tree in draw.sample(["Ash", "Elm", "Fir", "Oak", "Yew"], 4)}
    wishes = {name: [draw.choice(LEVELS) for _ in labs] for name in limits}
    wishes[next(iter(limits))][:3] = LEVELS
    names = (["Name", "Tutor", "Your full name", "Who"], "Name", list(limits))

    book = both_ways(
        new("tutorials"),
        "work",
        work_file(draw, labs),
        lambda book: table(book, "Tutorials", "ID", "Course", "When", "People needed"),
        [(lab.id, lab.course, lab.when, lab.needed) for lab in labs],
    )
    hours = (["Max hours", "Maximum load", "Contracted for"], "Max hours", [str(limit) for limit in limits.values()])
    book = both_ways(
        book,
        "people",
        written(draw, [names, hours], "people"),
        lambda book: table(book, "TAs", "Name", "Max hours"),
        list(limits.items()),
    )
    words = dict(zip(LEVELS, draw.choice(SCALES), strict=True))
    heading = draw.choice(["{0.id}", "{0.when}", "Can you take this? [{0.when}]", "{0.course} {0.when}"])
    grid = [([heading.format(lab)], None, [words[own[n]] for own in wishes.values()]) for n, lab in enumerate(labs)]
    incoming, flags = written(draw, [names, *grid], "people")
    both_ways(
        book,
        "preferences",
        (incoming, flags | {"means": {word: level for level, word in words.items()}}),
        lambda book: table(book, "Suitability", "Name", *(lab.id for lab in labs)),
        [(name, *own) for name, own in wishes.items()],
    )
