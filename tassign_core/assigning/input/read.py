"""Reads the shared rules: the numbers on a person's row, and the Limits and Teams sheets."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from tassign_core.assigning.input import sheets
from tassign_core.assigning.workforce import LimitRow, TeamRow, Typed, Workforce
from tassign_core.cell_values import Plain
from tassign_core.findings import BadValue, Cell, Finding, Findings, Severity
from tassign_core.sheets import kinds
from tassign_core.sheets.course_codes import CourseCodes
from tassign_core.sheets.names import Speller, fold
from tassign_core.sheets.schema import Column, Setting, TableSpec
from tassign_core.sheets.source import Source, find_sheet
from tassign_core.sheets.table import Row, Table, read_table
from tassign_core.times.terms import names_term
from tassign_core.words import figure, quoted

_BETWEEN_WORDS = re.compile(r"[,;\n]")
_MOST_PARTS = 3  # of one name that has commas in it: Surname, Given, Jr


def typed_in(row: Row, column: Column[Any], heading: str = "") -> Typed | None:
    """The number in this column, with its cell; None if it is blank."""
    value = row[column]
    return None if value is None else Typed(value, row.cell(column), heading or column.name)


def typed_setting(source: Source, setting: Setting[Any]) -> Typed | None:
    """The setting's number, with its cell; None if it is blank."""
    value = source.setting(setting)
    return None if value is None else Typed(value, source.setting_cell(setting), setting.name)


def numbers_of(source: Source, rows: Iterable[Row], columns: Iterable[Column[Any]]) -> Iterator[dict[str, Typed]]:
    """For each row, the numbers in these columns by key. A setting of a column's name fills its blanks."""
    numeric = [column for column in columns if column.kind.numeric]
    settings = {setting.name: setting for setting in source.template.settings}
    usual = {c.key: typed for c in numeric if c.name in settings and (typed := typed_setting(source, settings[c.name]))}
    for row in rows:
        yield usual | {column.key: typed for column in numeric if (typed := typed_in(row, column))}


def read_priority(row: Row, findings: Findings) -> float:
    """Call this only for work whose places may stay open: elsewhere a Priority column is the user's own."""
    try:
        value = row[sheets.PRIORITY]
        return 1.0 if value is None else kinds.AMOUNT.parse(value)
    except BadValue as bad:
        findings.error(row.cell(sheets.PRIORITY), bad.problem, "Type a number, higher for work that matters more.")
        return 1.0


def places_could_stay_open(setting: Cell) -> Finding:
    """The hint for an impossible workbook whose only trouble is too few people."""
    problem = "The rules do not let every place be filled, but a plan that leaves some places open does exist."
    name, value = sheets.SHORT_OF_STAFF.name, sheets.LEAVE_OPEN
    if setting == Cell(setting.sheet):  # a new workbook has no such row
        step = f'type "{name}" in a new row of Settings, and "{value}" beside it'
    else:
        step = f'set {name} to "{value}" on Settings'
    return Finding(Severity.WARNING, setting, problem, f"To get the best such plan, {step}.")


class Chooser:
    """Finds all the people, or all the work, that fit any word in a list."""

    def __init__(self, labels: Sequence[Iterable[str]], expected: str, findings: Findings) -> None:
        self._fitting: dict[str, set[int]] = defaultdict(set)
        for position, own in enumerate(labels):
            for label in filter(None, own):
                self._fitting[fold(label)].add(position)
        self._spellings = sorted({label for own in labels for label in own if label})
        self._all, self._expected, self._findings = frozenset(range(len(labels))), expected, findings

    def fitting(self, word: str) -> set[int]:
        return self._fitting.get(fold(word), set())

    def knows(self, value: Plain) -> bool:
        """Whether a cell holds a word that fits, or a list with one in it."""
        text = kinds.text_of(value)
        return any(self.fitting(word.strip()) for word in (text, *_BETWEEN_WORDS.split(text)))

    def chosen(self, row: Row, column: Column[str]) -> frozenset[int]:
        """Blank is all. A word that fits nothing is an error."""
        words = [word.strip() for word in _BETWEEN_WORDS.split(row.get(column, "")) if word.strip()]
        found: set[int] = set()
        if not words:
            return self._all
        while words:
            length = next((n for n in range(_MOST_PARTS, 1, -1) if self.fitting(", ".join(words[:n]))), 1)
            word, words = ", ".join(words[:length]), words[length:]
            found |= self.fitting(word)
            if not self.fitting(word):
                meant = Speller(self._spellings).nearest(word)
                fix = (
                    f"Did you mean {quoted(meant)}?" if meant else "Correct it, or put it under Tags where it applies."
                )
                self._findings.error(row.cell(column), f"{quoted(word)} is not {self._expected}.", fix)
        return frozenset(found)


class _WorkChooser(Chooser):
    """A course or a term may also be typed in any of the ways that the other sheets allow."""

    def __init__(self, workforce: Workforce, findings: Findings) -> None:
        names = workforce.course_names
        labels = [
            [piece.id, names[piece.course], piece.kind, piece.campus, piece.when.term or "", *piece.tags]
            for piece in workforce.work
        ]
        super().__init__(labels, f"the ID, course, kind, campus, term or tag of any {workforce.words.work}", findings)
        self._codes, self._terms = CourseCodes(names), [piece.when.term for piece in workforce.work]

    def fitting(self, word: str) -> set[int]:
        terms = {term for term in set(self._terms) if term and names_term(word, term)}
        if found := super().fitting(word).union(work for work, term in enumerate(self._terms) if term in terms):
            return found
        courses = [] if "," in word else self._codes.named(word)
        return super().fitting(self._codes.names[courses[0]]) if len(courses) == 1 else set()


def read_rule_rows(source: Source, workforce: Workforce) -> tuple[tuple[LimitRow, ...], tuple[TeamRow, ...]]:
    """The Limits and Teams sheets, about the people and work that have been read so far."""
    limits, teams, findings = source.table(sheets.LIMITS), source.table(sheets.TEAMS), source.findings
    unread = [table for spec in (sheets.LIMITS, sheets.TEAMS) if (table := _taken_for_users_own(source, spec))]
    if not (limits or teams or unread):
        return (), ()
    labels = [(person.name, *person.tags) for person in workforce.people]
    people = Chooser(labels, f"the name or tag of any {workforce.words.person}", findings)
    work = _WorkChooser(workforce, findings)
    for table in (limits, teams, *unread):
        _check_headings(table, {sheets.WHO: people, sheets.WORK: work}, findings, is_read=table not in unread)
    return (
        tuple(_limit_row(row, people, work, findings) for row in limits if _has_a_number(row, findings)),
        tuple(_team_row(row, people, work, findings) for row in teams if _has_a_number(row, findings)),
    )


def _taken_for_users_own(source: Source, spec: TableSpec) -> Table | None:
    """A sheet of this name that has a Min or a Max, but too few of the other headings to be read."""
    sheet = None if source.has(spec) else find_sheet(source.book, replace(spec, known_by=()))
    if sheet is None:
        return None
    table = read_table(
        sheet, replace(spec, columns=tuple(replace(c, required=False) for c in spec.columns)), Findings()
    )
    return table if any(row[sheets.MIN] is not None or row[sheets.MAX] is not None for row in table) else None


def _check_headings(table: Table, choosers: Mapping[Column[str], Chooser], findings: Findings, is_read: bool) -> None:
    """Names under a heading such as Person or Course would leave a row ignored, or applied to all, without a word."""
    effect = "each row applies more widely than it seems to" if is_read else f"{table.sheet} has no effect"
    reported = {finding.cell for finding in findings}
    for column in table.unread:
        for meant, chooser in choosers.items():
            if column.cell not in reported and not table.has(meant) and all(map(chooser.knows, column.sample)):
                problem = f"The column {quoted(column.heading)} is not read, so {effect}."
                findings.warn(column.cell, problem, f"If it says what the rule is about, head it {quoted(meant.name)}.")
    if not is_read and not table.unread:
        problem = f"{table.sheet} has no Who column, so it is not read, and has no effect."
        findings.warn(Cell(table.sheet, table.header_row), problem, "If it holds rules, add a column headed Who.")


def _has_a_number(row: Row, findings: Findings) -> bool:
    if row[sheets.MIN] is None and row[sheets.MAX] is None:
        if not any(found.cell and found.cell[:2] == (row.sheet, row.number) for found in findings):
            problem = "This row has neither a Min nor a Max, so it limits nothing."
            findings.warn(row.cell(sheets.MAX), problem, "Type one of them, or delete the row.")
        return False
    return True


def _limit_row(row: Row, people: Chooser, work: Chooser, findings: Findings) -> LimitRow:
    count, per = row.get(sheets.COUNT, "hours").replace("credits", "hours"), row.get(sheets.PER, "")
    least, most = (typed_in(row, column, f"this {column.name}") for column in (sheets.MIN, sheets.MAX))
    if least and per == "day":
        problem = "A limit per day cannot have a Min, since nobody works on every day."
        findings.error(least.cell, problem, "Clear it, or set Per to week.")
    for typed in filter(None, (least, most)):
        if count != "hours" and typed.value != int(typed.value):
            findings.error(typed.cell, f"{figure(typed.value)} is not a whole number of {count}.", "Type a count.")
    chosen = work.chosen(row, sheets.WORK) if row[sheets.WORK] else None
    return LimitRow(
        tuple(sorted(people.chosen(row, sheets.WHO))), chosen, count, per, least, most, row.get(sheets.WORK, "")
    )


def _team_row(row: Row, people: Chooser, work: Chooser, findings: Findings) -> TeamRow:
    least, most = (typed_in(row, column, f"this {column.name}") for column in (sheets.TEAM_MIN, sheets.TEAM_MAX))
    if least and most and most.value < least.value < math.inf:
        problem = f"Min is {figure(least.value)}, which is more than its Max of {figure(most.value)}."
        findings.error(least.cell, problem, "Lower Min, or raise Max.")
    chosen, who = tuple(sorted(work.chosen(row, sheets.WORK))), f"from {quoted(row.get(sheets.TEAM_WHO, ''))}"
    return TeamRow(chosen, people.chosen(row, sheets.TEAM_WHO), who, least, most)
