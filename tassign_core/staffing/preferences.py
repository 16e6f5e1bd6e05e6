"""What each person may take and what it scores, put together from grids, ranked lists, times and pins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from tassign_core.findings import Cell
from tassign_core.sheets.names import fold
from tassign_core.sheets.source import Source
from tassign_core.sheets.suitability import BEST, CANNOT
from tassign_core.staffing import settings
from tassign_core.staffing.directory import Directory
from tassign_core.staffing.headings import Answers
from tassign_core.staffing.problem import Bar, Offer, Suitability
from tassign_core.staffing.ranked import RankedLists, read_publications
from tassign_core.staffing.sheets import HOURS_GRID, POINTS, WORD_GRID, Layout
from tassign_core.times.when import When

MOST_OPEN_PAIRS = 5_000_000  # where a blank is 0 and not a bar, nearly every pair has to be held and searched


class Busy(NamedTuple):
    when: When
    cell: Cell


@dataclass(frozen=True)
class Restrictions:
    """What bars a pair whatever its score, and the cells that say so."""

    lecturers: Mapping[int, Cell]  # by person
    higher_level: Mapping[int, Cell]  # by work
    busy: Mapping[int, Busy]  # by person
    never: Mapping[int, Mapping[int, Cell]]  # by person, then work


def _points(answer: float | str) -> float:
    return POINTS.get(answer, float("-inf")) if isinstance(answer, str) else answer


class Preferences(Suitability):
    """The scores of a grid, a ranked list and publications add up. Any one bar is enough."""

    def __init__(self, source: Source, layout: Layout, directory: Directory, restrictions: Restrictions) -> None:
        self._directory, self._work = directory, directory.work
        self.lists = RankedLists(source, directory)
        grid = layout.grid
        if ranked := source.fits(layout.ranked):
            self.lists.read(layout.ranked)
            other_names = [name for name in (grid.name, *grid.aliases) if fold(name) != fold(layout.ranked.name)]
            grid = replace(grid, name=other_names[0], aliases=tuple(other_names[1:]))
        elif not source.has(grid) and source.has(layout.ranked):
            self.lists.read(layout.ranked)  # reports the columns that it lacks
        self._grid: Answers[Any] = Answers(source, grid, directory, _points)
        self.in_words = grid.kind is WORD_GRID.kind and (bool(self._grid.rows) or not ranked)  # then a blank bars
        self._hours = Answers(source, HOURS_GRID, directory, lambda hours: -hours)
        self._published = read_publications(source, layout.publications, directory)
        self._publication_bonus = source.setting(settings.PUBLICATION_BONUS)
        self._rules = replace(restrictions, lecturers={**self.lists.lecturers, **restrictions.lecturers})
        self._plain = {work: Offer(0.0, piece.hours) for work, piece in enumerate(self._work)}
        times: dict[When, int] = {}
        self._time_of = [times.setdefault(piece.when, len(times)) for piece in self._work]
        self._times = list(times)
        self._check(source)
        people = range(len(directory.people.names))
        super().__init__(tuple({} if source.findings.has_errors else self._offers(person) for person in people))

    def bars(self, person: int, work: int) -> list[Bar]:
        name, piece, rules = self._directory.people.names[person], self._work[work], self._rules
        found = [self._grid_bar(person, work)._replace(unsuited=True)] if self._grid_bars(person, work) else []
        if cell := rules.never.get(person, {}).get(work):
            found.append(Bar(cell, f"{name} is pinned never to have {piece.id}.", "Delete this pin."))
        if person in rules.lecturers and work in rules.higher_level:
            problem = f"{name} is a lecturer, and {piece.id} is marked Higher level."
            fix = f"Set its Higher level to no, or take the lecturer's mark off {name} in {rules.lecturers[person]}."
            found.append(Bar(rules.higher_level[work], problem, fix))
        if (busy := rules.busy.get(person)) and busy.when.clashes(piece.when):
            problem = f"{name} is unavailable when {piece.id} meets ({piece.when})."
            found.append(Bar(busy.cell, problem, f"Take that time out of their Unavailable, or move {piece.id}."))
        return found

    def offer_if_allowed(self, person: int, work: int) -> Offer:
        piece, answer, hours = self._work[work], self._grid.get(person, work), self._hours.get(person, work)
        score = _points(answer.value) if answer and answer.value != CANNOT else 0.0
        if person in self.lists.wishes:
            score += self.lists.score(person, work)
        if piece.course in self._published.get(person, ()):
            score += self._publication_bonus
        return Offer(score, hours.value if hours else piece.hours)

    def choice(self, person: int, work: int) -> int | None:
        return self.lists.rank(person, work)

    def suits_best(self, person: int, work: int) -> bool:
        answer = self._grid.get(person, work)
        return answer is not None and answer.value == BEST

    def _offers(self, person: int) -> dict[int, Offer]:
        """Visits only the work that the person said something about, and never a whole row of barred pairs."""
        if self.in_words:
            offers, mentioned = {}, self._grid.answered(person, but=CANNOT)
        else:
            courses = [*self.lists.wishes.get(person, ()), *self._published.get(person, ())]
            offers, mentioned = dict(self._plain), self._grid.answered(person) | self._hours.answered(person)
            mentioned.update(work for course in courses for work in self._directory.pieces[course])
        for work in sorted(mentioned):
            if self._grid_bars(person, work):
                offers.pop(work, None)
            else:
                offers[work] = self.offer_if_allowed(person, work)
        for work in self._restricted(person, list(offers)):
            offers.pop(work, None)
        return offers

    def _restricted(self, person: int, candidates: Sequence[int]) -> list[int]:
        rules = self._rules
        barred = list(rules.never.get(person, ()))
        if person in rules.lecturers:
            barred += (work for work in candidates if work in rules.higher_level)
        if busy := rules.busy.get(person):
            times = {self._time_of[work] for work in candidates}
            taken = {time for time in times if busy.when.clashes(self._times[time])}
            barred += (work for work in candidates if self._time_of[work] in taken)
        return barred

    def _grid_bars(self, person: int, work: int) -> bool:
        answer = self._grid.get(person, work)
        return answer.value == CANNOT if answer else self.in_words

    def _grid_bar(self, person: int, work: int) -> Bar:
        name, piece, sheet = self._directory.people.names[person], self._work[work].id, self._grid.sheet
        cell, allow = self._grid.cell(person, work), "can" if self.in_words else "a score"
        if self._grid.get(person, work):
            return Bar(cell, f"{name} is marked cannot for {piece}.", f"Change it to {allow} if they could take it.")
        if cell:
            return Bar(
                cell, f"{name} is left blank for {piece}, which means cannot.", "Type can if they could take it."
            )
        if person not in self._grid.rows:
            return Bar(Cell(sheet), f"{name} has no row on {sheet}.", f"Add one, with can under {piece}.")
        return Bar(Cell(sheet), f"{piece} has no column on {sheet}.", f"Add one, with can beside {name}.")

    def _check(self, source: Source) -> None:
        names, words, sheet = self._directory.people.names, self._directory.words, self._grid.sheet
        if not self.in_words and len(names) * len(self._work) > MOST_OPEN_PAIRS:
            source.findings.error(
                self._work[-1].cell,
                f"{len(names):,} {words.person}s and {len(self._work):,} {words.work}s make more than "
                f"{MOST_OPEN_PAIRS:,} possible pairs, which is the most that tassign takes.",
                "Give each department a workbook of its own.",
            )
        if words.template == "instructors" and self._grid.labels and self._work and not self._grid.names_work:
            source.findings.error(
                self._grid.labels[0][1],
                f"The {sheet} sheet is neither a ranked list nor a grid of scores.",
                'For a ranked list, head two columns "Faculty" and "Course code". '
                "For a grid, put IDs or courses across the top.",
            )
        if self.in_words and names and self._work and not (self._grid.labels and self._grid.rows):
            source.findings.error(
                Cell(sheet),
                f"There is no filled {sheet} sheet, so nobody may teach anything.",
                f"On a sheet called {sheet}, put names down the side and IDs or courses across the top, "
                "and mark best, can or cannot.",
            )
