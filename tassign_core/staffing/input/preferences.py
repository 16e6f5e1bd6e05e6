"""What each person may take and what it scores, put together from grids, ranked lists, times and pins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from tassign_core.assigning.problem import Bar, Offer
from tassign_core.findings import Cell, Severity
from tassign_core.sheets.layout import find_header
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import GridSpec
from tassign_core.sheets.source import Source, find_sheet
from tassign_core.sheets.suitability import BEST, CANNOT
from tassign_core.staffing.input import settings
from tassign_core.staffing.input.directory import Directory
from tassign_core.staffing.input.grid import Answers, names_work
from tassign_core.staffing.input.ranked import RANKS, RankedLists, read_publications
from tassign_core.staffing.input.sheets import COURSE_WISHES, HOURS_GRID, POINTS, WORD_GRID, Layout
from tassign_core.staffing.problem import StatedSuitability
from tassign_core.times.when import When
from tassign_core.words import quoted

MAX_OPEN_PAIRS = 5_000_000  # pairs that nothing bars, each of which has to be held and searched


class Busy(NamedTuple):
    """Times at which a person is unavailable."""

    when: When
    cell: Cell
    called: str  # its cell, in a sentence


@dataclass(frozen=True)
class Restrictions:
    """What bars a pair whatever its score, and the cells that say so."""

    lecturers: Mapping[int, Cell]  # by person
    higher_level: Mapping[int, Cell]  # by work
    busy: Mapping[int, Sequence[Busy]]  # by person
    never: Mapping[int, Mapping[int, Cell]]  # by person, then work


def _points(answer: float | str) -> float:
    return POINTS.get(answer, float("-inf")) if isinstance(answer, str) else answer


def _has_ranked_list(source: Source, layout: Layout, directory: Directory) -> bool:
    """A sheet called Preferences may be a list or a grid. A list that lacks a column must be told so, as a list."""
    sheet = find_sheet(source.book, layout.ranked)
    if sheet is None or source.fits(layout.ranked):
        return sheet is not None
    usual = layout.words.template == "instructors"
    if (grid := find_sheet(source.book, layout.grid)) is not sheet:
        if grid and not usual:
            problem = f"Only {quoted(grid.name)} is read, as {quoted(sheet.name)} is not a ranked list."
            source.findings.warn(Cell(sheet.name), problem, f"Put any answers that should count on {grid.name}.")
        return usual or grid is None
    header = find_header(sheet, layout.ranked.columns)
    texts = list(header.texts.values()) if header else []
    heads_grid = any(names_work(text, directory) or directory.people.find(text) is not None for text in texts)
    return usual and len(texts) > 1 and not heads_grid


def _beside_list(layout: Layout) -> GridSpec[Any]:
    """The grid, under those of its names that the ranked list has not taken."""
    grid = layout.grid
    name, *aliases = (name for name in (grid.name, *grid.aliases) if fold(name) != fold(layout.ranked.name))
    return replace(grid, name=name, aliases=tuple(aliases))


class Preferences(StatedSuitability):
    """The scores of a grid, a ranked list, publications and course wishes add up. Any one bar is enough."""

    def __init__(
        self, source: Source, layout: Layout, directory: Directory, restrictions: Restrictions, weights: Sequence[float]
    ) -> None:
        self._directory, self._work, self._weights = directory, directory.work, weights
        self.lists = RankedLists(source, directory)
        if ranked := _has_ranked_list(source, layout, directory):
            self.lists.read(layout.ranked)
        self._grid: Answers[Any] = Answers(source, _beside_list(layout) if ranked else layout.grid, directory, _points)
        # Rows that were skipped, or could not be read, may be why a grid seems empty.
        troubled = any(found.cell and found.cell.sheet == self._grid.sheet for found in source.findings)
        filled = any(row.values for row in self._grid.rows.values()) or (troubled and not ranked)
        self.in_words = layout.grid is WORD_GRID and filled  # then a blank bars
        self.has_answers = self.in_words or bool(self.lists.wishes)
        self.are_absent = not (filled or self.lists.wishes)
        self._wishes: Answers[Any] = Answers(source, COURSE_WISHES, directory, _points)
        self._hours = Answers(source, HOURS_GRID, directory, lambda hours: -hours)
        self._published = read_publications(source, layout.publications, directory)
        self._publication_bonus = source.setting(settings.PUBLICATION_BONUS)
        self._rules = replace(restrictions, lecturers={**self.lists.lecturers, **restrictions.lecturers})
        times: dict[When, int] = {}
        self._time_of = [times.setdefault(piece.when, len(times)) for piece in self._work]
        self._times = list(times)
        self._scored = cache(self._all_scoring)  # people who give the same answer share its offers
        if self.in_words:
            self._check_grid_is_filled()
        elif self.are_absent and not self._wishes.rows:
            problem = "No preferences are filled in, so anyone who is free may take anything, at a score of 0."
            sheet = layout.ranked.name if layout.words.template == "instructors" else self._grid.sheet
            source.findings.warn(Cell(sheet), problem, f"If it matters who teaches what, fill in {sheet}.")
        super().__init__(() if source.findings.has_errors else self._everyones_offers())

    def bars(self, person: int, work: int) -> list[Bar]:
        name, piece, rules = self._directory.people.names[person], self._work[work], self._rules
        found = [self._grid_bar(person, work)._replace(unsuited=True)] if self._grid_bars(person, work) else []
        if (wish := self._wishes.get(person, work)) and wish.value == CANNOT:
            problem = f"{name} is marked cannot for {piece.id} on {self._wishes.sheet}."
            found.append(Bar(self._wishes.cell(person, work), problem, "Clear it if they could take it."))
        if cell := rules.never.get(person, {}).get(work):
            found.append(Bar(cell, f"{name} is pinned never to have {piece.id}.", "Delete this pin."))
        if person in rules.lecturers and work in rules.higher_level:
            problem = f"{name} is a lecturer, and {piece.id} is marked Higher level."
            fix = f"Set its Higher level to no, or clear the yes in {rules.lecturers[person]}."
            found.append(Bar(rules.higher_level[work], problem, fix))
        for busy in rules.busy.get(person, ()):
            if busy.when.clashes(piece.when):
                problem = f"{name} is unavailable when {piece.id} meets ({piece.when})."
                found.append(Bar(busy.cell, problem, f"Take that time out of {busy.called}, or move {piece.id}."))
        return found

    def offer_if_allowed(self, person: int, work: int) -> Offer:
        piece, answer, hours = self._work[work], self._grid.get(person, work), self._hours.get(person, work)
        score = _points(answer.value) if answer and answer.value != CANNOT else 0.0
        if person in self.lists.wishes:
            score += self.lists.score(person, work)
        score *= self._weights[person]
        if (wish := self._wishes.get(person, work)) and wish.value != CANNOT:
            score += _points(wish.value)
        if piece.course in self._published.get(person, ()):
            score += self._publication_bonus
        return Offer(score, hours.value / piece.shared_by if hours else piece.hours)

    def choice(self, person: int, work: int) -> int | None:
        return self.lists.rank(person, work)

    def answer(self, person: int, work: int) -> str | None:
        if rank := self.lists.rank(person, work):
            return f"{RANKS[rank - 1]} choice" if rank <= len(RANKS) else "later choice"
        answer = self._grid.get(person, work)
        if answer and isinstance(answer.value, str):
            return answer.value
        return "not chosen" if person in self.lists.wishes else None

    def suits_best(self, person: int, work: int) -> bool:
        answer = self._grid.get(person, work)
        return answer is not None and answer.value == BEST

    def marked_any_best(self, person: int) -> bool:
        return any(answer == BEST for _, answer in self._grid.given_by(person))

    def _everyones_offers(self) -> tuple[dict[int, Offer], ...]:
        people, words = self._directory.people, self._directory.words
        offers, count = [], 0
        for person in range(len(people)):
            offers.append(self._offers(person))
            count += len(offers[-1])
            if count > MAX_OPEN_PAIRS:
                self._directory.findings.error(
                    people.cells[person],
                    f"By this row there are more than {MAX_OPEN_PAIRS:,} ways to pair one {words.person} with one "
                    f"{words.work}, which is the most that tassign takes.",
                    "Mark cannot wherever a person is out of the question, or give each department its own workbook.",
                )
                return ()
        return tuple(offers)

    def _all_scoring(self, work: Sequence[int], score: float) -> dict[int, Offer]:
        return {position: Offer(score, self._work[position].hours) for position in work}

    def _offers(self, person: int) -> dict[int, Offer]:
        """Goes by the cells that the person filled in, and never through a whole row of barred pairs."""
        offers = {} if self.in_words else dict(self._scored(range(len(self._work)), 0.0))
        for covered, answer in self._grid.given_by(person):
            if answer != CANNOT:
                offers.update(self._scored(covered, _points(answer) * self._weights[person]))
            elif not offers.keys().isdisjoint(covered):
                for work in covered:
                    offers.pop(work, None)
        courses = [*self.lists.wishes.get(person, ()), *self._published.get(person, ())]
        adjusted = {work for course in courses for work in self._directory.pieces[course]}
        adjusted.update(work for covered, _ in self._hours.given_by(person) for work in covered)
        wished = {work for covered, _ in self._wishes.given_by(person) for work in covered if work in offers}
        adjusted |= wished
        for work in wished:
            if (wish := self._wishes.get(person, work)) and wish.value == CANNOT:
                del offers[work]
        offers.update({work: self.offer_if_allowed(person, work) for work in adjusted if work in offers})
        for work in self._restricted(person, list(offers)):
            offers.pop(work, None)
        return {work: offers[work] for work in sorted(offers)}  # so that the order of the columns never matters

    def _restricted(self, person: int, candidates: Sequence[int]) -> list[int]:
        rules = self._rules
        barred = list(rules.never.get(person, ()))
        if person in rules.lecturers:
            barred += (work for work in candidates if work in rules.higher_level)
        for busy in rules.busy.get(person, ()):
            times = {self._time_of[work] for work in candidates}
            taken = {time for time in times if busy.when.clashes(self._times[time])}
            barred += [work for work in candidates if self._time_of[work] in taken]
        return barred

    def _grid_bars(self, person: int, work: int) -> bool:
        answer = self._grid.get(person, work)
        return answer.value == CANNOT if answer else self.in_words

    def _grid_bar(self, person: int, work: int) -> Bar:
        name, piece, sheet = self._directory.people.names[person], self._work[work].id, self._grid.sheet
        cell, allow = self._grid.cell(person, work), "can" if self.in_words else "a number"
        if self._grid.get(person, work):
            return Bar(cell, f"{name} is marked cannot for {piece}.", f"Change it to {allow} if they could take it.")
        if cell:
            return Bar(
                cell, f"{name} is left blank for {piece}, which means cannot.", "Type can if they could take it."
            )
        if person not in self._grid.rows:
            return Bar(Cell(sheet), f"{name} has no row on {sheet}.", f"Add one, with can under {piece}.")
        return Bar(Cell(sheet), f"{piece} has no column on {sheet}.", f"Add one, with can beside {name}.")

    def _check_grid_is_filled(self) -> None:
        people, findings, sheet = self._directory.people, self._directory.findings, self._grid.sheet
        if any(found.severity is Severity.ERROR and found.cell and found.cell.sheet == sheet for found in findings):
            return  # rows may seem to be missing only because of that
        if not (self._grid.labels and self._grid.rows):
            findings.error(
                Cell(sheet),
                f"None of the answers on {sheet} could be used, so nobody may teach anything.",
                f"On {sheet}, put names down the side and IDs or courses across the top, and mark best, can or cannot.",
            )
        else:
            for person, (name, cell) in enumerate(zip(people.names, people.cells, strict=True)):
                if person not in self._grid.rows:
                    problem = f"{name} has no row on {sheet}, so they are given nothing."
                    findings.warn(cell, problem, f"If they are to teach, add their row to {sheet}.")
