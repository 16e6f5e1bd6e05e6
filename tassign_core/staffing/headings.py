"""Grids of people against work, whose columns may be headed by an ID, a time or a course."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Generic, NamedTuple, TypeVar

from tassign_core.findings import Cell
from tassign_core.sheets import kinds
from tassign_core.sheets.schema import BadValue, GridSpec
from tassign_core.sheets.source import Source
from tassign_core.staffing.directory import Directory
from tassign_core.times.when import Meeting, When
from tassign_core.words import quoted

T = TypeVar("T")


class Answer(NamedTuple, Generic[T]):
    value: T
    column: int


def _time(heading: str) -> When:
    if " " not in heading and ":" not in heading and not (heading.isalpha() and len(heading) > 2):
        return When()  # T1-2 is the ID of something removed, not Tuesday afternoon
    try:
        return kinds.BUSY.parse(heading)
    except BadValue:
        return When()


def names_work(heading: str, directory: Directory) -> bool:
    return directory.ids.find(heading) is not None or bool(directory.codes.named(heading) or _time(heading))


def _overlap(one: Meeting, other: Meeting) -> bool:
    same_day = one.date == other.date if one.date and other.date else one.day == other.day
    return same_day and one.start < other.end and other.start < one.end


def _columns_for(meeting: Meeting, times: Mapping[int, When]) -> list[int]:
    """The tightest columns that hold the meeting or, failing any, shorter ones that cover it between them."""
    near = [(m, column) for column, when in times.items() for m in when.meetings if _overlap(m, meeting)]
    holding = {
        column: (m.hours, len(times[column].meetings))
        for m, column in near
        if m.start <= meeting.start <= meeting.end <= m.end
    }
    if holding:
        return [column for column, size in holding.items() if size == min(holding.values())]
    reached = meeting.start
    for start, end in sorted((m.start, m.end) for m, _ in near):
        if start <= reached:
            reached = max(reached, end)
    return [column for _, column in near] if reached >= meeting.end else []


def time_columns_for(when: When, times: Mapping[int, When]) -> tuple[int, ...]:
    """The columns that speak for work at this time: none, unless they cover every one of its meetings."""
    same = tuple(column for column, time in times.items() if set(time.meetings) == set(when.meetings))
    if same:
        return same
    each = [_columns_for(meeting, times) for meeting in when.meetings]
    return tuple(sorted({column for columns in each for column in columns})) if all(each) else ()


class Answers(Generic[T]):
    """What a grid says of each pair. An ID beats a time and a time beats a course; a blank beats nothing."""

    def __init__(self, source: Source, spec: GridSpec[T], directory: Directory, worst: Callable[[T], float]) -> None:
        """`worst` is lowest for the answer that stands when several time columns share one piece of work."""
        grid = source.grid(spec, directory.people, cache(lambda heading: names_work(heading, directory)))
        self.sheet, self.labels, self.rows = grid.sheet, grid.labels, {row.person: row for row in grid.rows}
        self._directory, self._worst = directory, worst
        self._by_id: dict[int, int] = {}  # the column, by work
        self._by_course: dict[int, int] = {}
        self._by_time: dict[int, tuple[int, ...]] = {}
        self._read_headings()
        self._course_under = {column: directory.pieces[course] for course, column in self._by_course.items()}
        self._id_under = {column: (work,) for work, column in self._by_id.items()}
        timed = defaultdict(list)
        for work, columns in self._by_time.items():
            timed[columns].append(work)
        self._timed_under = {columns: tuple(work) for columns, work in timed.items()}

    def get(self, person: int, work: int) -> Answer[T] | None:
        values = self.rows[person].values if person in self.rows else {}
        if (column := self._by_id.get(work, -1)) in values:
            return Answer(values[column], column)
        if answer := self._at_times(values, self._by_time.get(work, ())):
            return answer
        column = self._by_course.get(self._directory.work[work].course, -1)
        return Answer(values[column], column) if column in values else None

    def given_by(self, person: int) -> Iterator[tuple[tuple[int, ...], T]]:
        """The same as `get`, a cell at a time: each answer with all the work under it. Later ones overrule earlier."""
        values = self.rows[person].values if person in self.rows else {}
        yield from ((self._course_under[c], value) for c, value in values.items() if c in self._course_under)
        for columns, work in self._timed_under.items():
            if answer := self._at_times(values, columns):
                yield work, answer.value
        yield from ((self._id_under[c], value) for c, value in values.items() if c in self._id_under)

    def _at_times(self, values: Mapping[int, T], columns: Sequence[int]) -> Answer[T] | None:
        """Work under several time columns takes the worst answer. One refusal settles it; a blank leaves it open."""
        given = [Answer(values[column], column) for column in columns if column in values]
        worst = min(given, key=lambda answer: self._worst(answer.value), default=None)
        return worst if worst and (len(given) == len(columns) or self._worst(worst.value) == float("-inf")) else None

    def cell(self, person: int, work: int) -> Cell | None:
        """Where the answer for this pair stands or, if it is blank, where one could be typed."""
        row, answer = self.rows.get(person), self.get(person, work)
        if row is None:
            return None
        blanks = (column for column in self._columns(work) if column not in row.values)
        column = answer.column if answer else next(blanks, None)
        return None if column is None else row.cell_at(column)

    def _columns(self, work: int) -> list[int]:
        found = (
            self._by_id.get(work),
            *self._by_time.get(work, ()),
            self._by_course.get(self._directory.work[work].course),
        )
        return [column for column in found if column is not None]

    def _read_headings(self) -> None:
        directory = self._directory
        times: dict[When, int] = {}
        for column, (text, cell) in enumerate(self.labels):
            if (work := directory.ids.find(text)) is not None:
                self._claim(self._by_id.setdefault(work, column), column)
            elif courses := directory.codes.named(text):
                if (course := directory.one_course(courses, text, cell, "it was skipped")) is not None:
                    self._claim(self._by_course.setdefault(course, column), column)
            elif when := _time(text):
                self._claim(times.setdefault(when, column), column)
            else:
                directory.skip(text, cell, f"the ID, course or time of any {directory.words.work}")
        if times:
            self._match_times({column: when for when, column in times.items()})

    def _claim(self, first: int, column: int) -> None:
        if first != column:
            (text, cell), (earlier, place) = self.labels[column], self.labels[first]
            self._directory.findings.error(
                cell,
                f"{quoted(text)} heads the same work as {quoted(earlier)} in {place.address}.",
                "Put the answers under one of the two headings, and delete the other.",
            )

    def _match_times(self, times: Mapping[int, When]) -> None:
        directory = self._directory
        columns = {when: time_columns_for(when, times) for when in {piece.when for piece in directory.work}}
        self._by_time = {work: columns[piece.when] for work, piece in enumerate(directory.work) if columns[piece.when]}
        used = {column for found in columns.values() for column in found}
        for column, when in times.items():
            if column not in used:
                directory.findings.warn(
                    self.labels[column][1],
                    f"No {directory.words.work} is matched by the time {when}, so this heading was skipped.",
                    f"Give a time that holds all of a {directory.words.work}'s meetings, or use an ID or a course.",
                )
