"""Finds the people, work and courses that other sheets refer to, and says so when one is not there."""

from collections.abc import Sequence

from tassign_core.findings import Cell, Findings
from tassign_core.sheets.course_codes import CourseCodes
from tassign_core.sheets.names import Roster, Speller
from tassign_core.sheets.schema import Column
from tassign_core.sheets.table import Row
from tassign_core.staffing.problem import Work
from tassign_core.words import Vocabulary, listed, quoted


class Directory:
    """The people, IDs and courses of one workbook, by position. What is not found is reported to `findings`."""

    def __init__(
        self,
        people: Roster,
        ids: Roster,
        work: Sequence[Work],
        courses: Sequence[str],
        words: Vocabulary,
        findings: Findings,
    ) -> None:
        self.people, self.ids, self.work, self.words, self.findings = people, ids, work, words, findings
        self.codes = CourseCodes(courses, {(piece.course, piece.title) for piece in work if piece.title})
        self._speller = Speller(courses)
        pieces: list[list[int]] = [[] for _ in courses]
        for position, piece in enumerate(work):
            pieces[piece.course].append(position)
        self.pieces = list(map(tuple, pieces))  # work, by course

    def people_under(self, column: Column[str], rows: Sequence[Row]) -> list[int | None]:
        """For each row, the person whom it names in this column."""
        return self.people.match_rows([(row.get(column, ""), row.cell(column)) for row in rows])

    def skip(self, text: str, cell: Cell, expected: str) -> None:
        """Warn that the text is not what was `expected`, with the nearest ID or course."""
        meant = self.ids.suggest(text) or self._speller.nearest(text)
        hint = f"Did you mean {quoted(meant)}? " if meant else ""
        fix = f"{hint}Correct it or, if it is no longer offered, delete it."
        self.findings.warn(cell, f"{quoted(text)} is not {expected}, so it was skipped.", fix)

    def course(self, text: str, cell: Cell, effect: str = "this row was skipped") -> int | None:
        """The course that freely typed text means. `effect` says what follows if there is none."""
        course = self.one_course(self.codes.fitting(text), text, cell, effect)
        if course is not None and not self.codes.named(text):
            further = (found.courses for found in self.codes.mentioned(text))
            if any(courses and course not in courses for courses in further):
                problem = f"{quoted(text)} names more than one course. Only {self.codes.names[course]} counts."
                self.findings.warn(cell, problem, "Give each course a row of its own.")
        return course

    def one_course(self, fitting: Sequence[int], text: str, cell: Cell, effect: str) -> int | None:
        """The only course that fits. Several are an error, and none is a warning."""
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            names = listed((self.codes.names[course] for course in fitting), "or")
            problem = f"{quoted(text)} could mean {names}."
            self.findings.error(cell, problem, "Type the full code of the one that is meant.")
        else:
            meant = self._speller.nearest(text)
            hint = f"Did you mean {quoted(meant)}? " if meant else ""
            fix = f"{hint}Correct it if it is mistyped. If the course is not running, there is nothing to do."
            self.findings.warn(cell, f"{quoted(text)} is not a course that is offered, so {effect}.", fix)
        return None
