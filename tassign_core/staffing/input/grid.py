"""Grids of people against work, whose columns may be headed by an ID, a time or a course."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Generic, NamedTuple, TypeVar

from tassign_core.findings import BadValue, Cell
from tassign_core.sheets import kinds
from tassign_core.sheets.grid import Grid
from tassign_core.sheets.schema import GridSpec
from tassign_core.sheets.source import Source, find_sheet
from tassign_core.staffing.input.directory import Directory
from tassign_core.times.covering import overlapping_columns, time_columns_for
from tassign_core.times.when import When
from tassign_core.words import quoted

T = TypeVar("T")


class Answer(NamedTuple, Generic[T]):
    """What a person put in a grid, and under which of its headings."""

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
    """Whether a heading is an ID, a course or a time."""
    return directory.ids.find(heading) is not None or bool(directory.codes.named(heading) or _time(heading))


def _is_users_own(source: Source, spec: GridSpec[T], directory: Directory) -> bool:
    """Whether a sheet of this name holds no answer, and does not set people against work either."""
    sheet = find_sheet(source.book, spec)
    if sheet is None or not spec.may_be_users_own:
        return False
    named = set()  # for each row: whether it names a person, and whether it names work
    for row in sheet.rows:
        texts = set(map(kinds.text_of, row)) - {""}
        if any(_is_answer(text, spec) for text in texts):
            return False
        has_person = any(directory.people.find(text) is not None for text in texts)
        named.add((has_person, any(names_work(text, directory) for text in texts)))
    return not {(True, False), (False, True)} <= named


def _is_answer(text: str, spec: GridSpec[T]) -> bool:
    try:
        spec.kind.parse(text)
    except BadValue:
        return False
    return True


class Answers(Generic[T]):
    """What a grid says of each pair. An ID beats a time and a time beats a course; a blank beats nothing."""

    def __init__(self, source: Source, spec: GridSpec[T], directory: Directory, rank: Callable[[T], float]) -> None:
        """Of several time columns for one piece of work, the answer of lowest `rank` stands. -inf is a refusal."""
        grid = Grid[T](spec.name)
        if not _is_users_own(source, spec, directory):
            grid = source.grid(spec, directory.people, cache(lambda heading: names_work(heading, directory)))
        self.sheet, self.labels, self.rows = grid.sheet, grid.labels, {row.person: row for row in grid.rows}
        self._directory, self._rank = directory, rank
        self._by_id: dict[int, int] = {}  # the column, by work
        self._by_course: dict[int, int] = {}
        self._by_time: dict[int, tuple[int, ...]] = {}
        self._touching: dict[int, tuple[int, ...]] = {}  # by work: the time columns that overlap it at all
        self._same_time: dict[int, int] = {}
        self._read_headings()
        self._course_under = {column: directory.pieces[course] for course, column in self._by_course.items()}
        self._id_under = {column: (work,) for work, column in self._by_id.items()}
        self._touched = defaultdict[int, list[int]](list)  # work, by column
        for work, columns in self._touching.items():
            for column in set(columns) - set(self._by_time.get(work, ())):
                self._touched[column].append(work)
        timed = defaultdict(list)
        for work, columns in self._by_time.items():
            timed[columns].append(work)
        self._timed_under = {columns: tuple(work) for columns, work in timed.items()}

    def get(self, person: int, work: int) -> Answer[T] | None:
        """The answer that counts for this pair, if there is one."""
        values = self.rows[person].values if person in self.rows else {}
        if (column := self._by_id.get(work, -1)) in values:
            return Answer(values[column], column)
        if answer := self._refusal(values, work) or self._at_times(values, self._by_time.get(work, ())):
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
        refused = {c for c in self._touched.keys() & values.keys() if self._refuses(values[c])}
        for piece in {piece for column in refused for piece in self._touched[column]}:
            if answer := self._refusal(values, piece):
                yield (piece,), answer.value
        yield from ((self._id_under[c], value) for c, value in values.items() if c in self._id_under)

    def _refuses(self, value: T) -> bool:
        return self._rank(value) == -math.inf

    def _refusal(self, values: Mapping[int, T], work: int) -> Answer[T] | None:
        """Any overlap with a time marked cannot bars the work, unless its very own time has an answer."""
        if self._same_time.get(work) in values:
            return None
        refused = (c for c in self._touching.get(work, ()) if c in values and self._refuses(values[c]))
        return None if (column := next(refused, None)) is None else Answer(values[column], column)

    def _at_times(self, values: Mapping[int, T], columns: Sequence[int]) -> Answer[T] | None:
        """Work under several time columns takes the worst answer. One refusal settles it; a blank leaves it open."""
        given = [Answer(values[column], column) for column in columns if column in values]
        worst = min(given, key=lambda answer: self._rank(answer.value), default=None)
        return worst if worst and (len(given) == len(columns) or self._refuses(worst.value)) else None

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
        touching = {when: tuple(overlapping_columns(when, times)) for when in columns}
        exact = {frozenset(when.meetings): column for column, when in times.items()}
        for work, piece in enumerate(directory.work):
            self._touching[work] = touching[piece.when]
            if (column := exact.get(frozenset(piece.when.meetings), -1)) >= 0:
                self._same_time[work] = column
        refused = {c for row in self.rows.values() for c, value in row.values.items() if self._refuses(value)}
        used = {column for when, found in columns.items() for column in (*found, *refused.intersection(touching[when]))}
        for column, when in times.items():
            if column not in used:
                directory.findings.warn(
                    self.labels[column][1],
                    f"No {directory.words.work} is matched by the time {when}, so this heading was skipped.",
                    f"Give a time that holds all of a {directory.words.work}'s meetings, or use an ID or a course.",
                )
