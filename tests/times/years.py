"""Random teaching years, each expanded to single dated meetings by walking through its days one at a time."""

import datetime as dt
import random
from dataclasses import dataclass
from itertools import count

from tassign_core.sheets.cells import Book

DAY = dt.timedelta(days=1)
NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
TERMS = {
    "fall": ("Fall 2027", "Autumn 2027", "fall 27", "F27", "2027 FALL", "Fall"),
    "fall 1": ("Fall 1 2027", "Fall 1", "Autumn I", "Fall A 2027", "1st half of Fall"),
    "fall 2": ("Fall 2 2027", "Fall 2", "Autumn II", "Fall B 2027", "Fall, second half"),
    "spring": ("Spring 2028", "spring 28", "SP28", "Spring"),
}
COLUMNS = ["ID", "Course", "Hours", "Term", "When", "Weeks", "From", "Until", "Room", "When 2", "Weeks 2", "From 2"]
COLUMNS += ["Until 2", "Room 2"]


@dataclass
class Meeting:
    day: int
    start: int  # minutes
    length: int
    room: str
    date: dt.date | None = None
    weeks: list[int] | None = None
    first: dt.date | None = None
    last: dt.date | None = None


def days_from(first, last):
    return [first + n * DAY for n in range((last - first).days + 1)]


class Year:
    """One term with two halves and numbered weeks or, for every third seed, two terms."""

    def __init__(self, seed, pieces=7):
        self.random = rng = random.Random(seed)
        self.two_terms = seed % 3 == 2
        self.zone = rng.choice(["Europe/London", "America/New_York", "Australia/Sydney", "Asia/Tokyo"])
        self.start = dt.date(2027, 9, 4) + rng.randrange(21) * DAY
        half, end = self.start + rng.randint(35, 45) * DAY, self.start + rng.randint(75, 95) * DAY
        self.end = end + 130 * DAY if self.two_terms else end
        self.terms = {"fall": (self.start, end), "fall 1": (self.start, half), "fall 2": (half + DAY, end)}
        if self.two_terms:
            self.terms["spring"] = (end + 30 * DAY, self.end)
        firsts = [self.start + rng.randint(8, 70) * DAY for _ in range(rng.randrange(4))]
        self.holidays = [(first, first + rng.choice([0, 1, 4, 8, 13]) * DAY) for first in firsts]
        self.off = {day for holiday in self.holidays for day in days_from(*holiday)}
        self.teaching_weeks = rng.random() < 0.5
        self.number = self._week_numbers()
        self.days = rng.choice([(0, 1), (2, 3), (4, 5), (6, 0)])
        self.work = [self._piece() for _ in range(pieces)]

    def opening(self, date):
        """The first day of its week: a Monday, unless the term opens at a weekend."""
        first_day = self.start.weekday() if self.start.weekday() >= 5 else 0
        return date - (date.weekday() - first_day) % 7 * DAY

    def _week_numbers(self):
        opening = self.opening(self.start)
        numbers, counter = {}, count(1)
        while opening <= self.end:
            week = days_from(opening, opening + 6 * DAY)
            if not (self.teaching_weeks and self.off >= set(week[:5])):
                numbers |= dict.fromkeys(week, next(counter))
            opening += 7 * DAY
        return numbers

    def _piece(self):
        while True:
            term = self.random.choice([*self.terms, *([] if self.two_terms else [None] * 3)])
            meetings = [self._meeting(term) for _ in range(self.random.choice([1, 1, 2]))]
            held = [self.held([meeting]) for meeting in meetings]
            if all(held) and (len(held) == 1 or (meetings[0].day != meetings[1].day and not overlap(*held))):
                return term, meetings

    def _meeting(self, term):
        rng = self.random
        start, length = rng.choice([(540, 60), (570, 90), (600, 120), (780, 50), (1320, 720), (1380, 90)])
        meeting = Meeting(rng.choice(self.days), start, length, f"Room {rng.randrange(9)}")
        first, last = self.terms[term or "fall"]
        some = sorted(rng.sample(days_from(first, last), 2))
        if rng.random() < 0.2:
            meeting.date = rng.choice([day for day in days_from(first, last) if day.weekday() == meeting.day])
            return meeting
        if not self.two_terms and rng.random() < 0.6:
            meeting.weeks = rng.choice([sorted(rng.sample(range(1, 15), 4)), [*range(1, 54, 2)], [*range(2, 54, 2)]])
        if self.two_terms or term not in (None, "fall"):
            meeting.first, meeting.last = rng.choice([(first, last), some])
        else:
            meeting.first, meeting.last = (rng.choice([None, date]) for date in some)
        return meeting

    def held(self, meetings):
        """Each single meeting, as its start, its end and its room."""
        return sorted(
            (at := dt.datetime.combine(day, dt.time(*divmod(m.start, 60))), at + dt.timedelta(minutes=m.length), m.room)
            for m in meetings
            for day in days_from(self.start, self.end)
            if self._meets(m, day)
        )

    def _meets(self, meeting, day):
        if meeting.date:
            return day == meeting.date
        if day.weekday() != meeting.day or day in self.off:
            return False
        in_weeks = not meeting.weeks or self.number.get(day) in meeting.weeks
        return in_weeks and (meeting.first or day) <= day <= (meeting.last or day)

    def book(self, plan, spelling=0, away=(), most_a_day=None):
        """`plan`: the person, by number, of each piece. `spelling` seeds how terms and times are typed.

        `away` and `most_a_day` are about TA 0, who alone scores: 1 for each piece.
        """
        rng = random.Random(spelling)
        settings = {"Term start": self.start, "Term end": self.end, "Time zone": self.zone}
        settings |= {"Template": "load", "Week numbers": "teaching weeks" if self.teaching_weeks else "every week"}
        people = [f"TA {n}" for n in range(len(self.work))]
        first_person = [people[0], "; ".join(map(str, away)), most_a_day]
        units = [
            [f"T{n}", "CS 50", 1, term and rng.choice(TERMS[term]), *_time_cells(meetings, rng)]
            for n, (term, meetings) in enumerate(self.work)
        ]
        return Book.of(
            {
                "Settings": list(settings.items()),
                "Holidays": [["From", "Until"], *self.holidays],
                "Teachers": [["Name", "Unavailable", "Max hours a day"], first_person, *zip(people[1:])],
                "Units": [COLUMNS, *units],
                "Preferences": [["Name", "CS 50"], *([name, int(name == people[0])] for name in people)],
                "Assignments": [["ID", "Person"], *([f"T{n}", people[person]] for n, person in enumerate(plan))],
            }
        )


def overlap(first, second):
    return any(a[0] < b[1] and b[0] < a[1] for a in first for b in second)


def _time_cells(meetings, rng):
    """Each meeting in columns of its own, or all of them in the When cell."""
    if rng.random() < 0.5:
        cells = [(_time(m, rng), _weeks(m.weeks), m.first, m.last, m.room) for m in meetings]
        return [cell for group in cells for cell in group]
    return ["; ".join(f"{_time(m, rng)} {_season(m)} [room: {m.room}]" for m in rng.sample(meetings, len(meetings)))]


def _time(meeting, rng):
    start, end = (dt.time(*divmod(minute % 1440, 60)) for minute in (meeting.start, meeting.start + meeting.length))
    clock = rng.choice(["%H:%M", "%I:%M%p", "%H%M", "%Hh%M"])
    name = NAMES[meeting.day]
    day = rng.choice([name, name[:3], name[:3].upper(), f"{name}s"])
    if meeting.date:
        day = meeting.date.strftime(rng.choice(["%Y-%m-%d", "%d %b %Y"]))
    return f"{day} {start.strftime(clock)}{rng.choice(['-', ' - ', ' to ', '–'])}{end.strftime(clock)}"


def _weeks(weeks):
    return weeks and (", ".join(map(str, weeks)) if len(weeks) < 20 else "odd" if weeks[0] == 1 else "even")


def _season(meeting):
    weeks = _weeks(meeting.weeks)
    parts = [weeks and (f"{weeks} weeks" if weeks.isalpha() else f"weeks {weeks}")]
    if meeting.first and meeting.last:
        parts.append(f"{meeting.first} to {meeting.last}")
    else:
        parts += [meeting.first and f"from {meeting.first}", meeting.last and f"until {meeting.last}"]
    return f"({', '.join(filter(None, parts))})" if any(parts) else ""
