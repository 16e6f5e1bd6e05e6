"""The times that one response names, however the day and the hour are shared between heading and cell."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from tassign_core.cell_values import Value
from tassign_core.findings import BadValue, Cell, TassignError
from tassign_core.importing.draft import Draft
from tassign_core.importing.questions import Question, names_days
from tassign_core.importing.survey import Response, Survey
from tassign_core.sheets.kinds import YES_NO, text_of
from tassign_core.sheets.layout import at
from tassign_core.sheets.names import fold
from tassign_core.sheets.suitability import CANNOT, SUITABILITY, is_suitability
from tassign_core.sheets.values import is_blank, usable
from tassign_core.times.cells import as_typed, date_text, end_text, start_text
from tassign_core.times.clocks import MIDNIGHT
from tassign_core.times.dates import date_order
from tassign_core.times.parse import Doubts, find_when, parse_when
from tassign_core.times.phrases import DAY_PARTS
from tassign_core.times.tokens import Part, means_no_time, parts_in, plain, tokens_in
from tassign_core.times.when import Meeting, clock
from tassign_core.words import quoted

_ABOUT_TIMES = re.compile(r"\b(?:(?:un)?availab\w+|busy|free|conflicts?|when|times)\b", re.IGNORECASE)
_NAMED_HOURS = re.compile(r"(?:morning|afternoon|evening|(?:period|block|slot) \w+)s? ?\((.*\d.*)\)", re.IGNORECASE)
_NONE = re.compile(r"none(?: of .*)?|no(?:thing)?|never|n/?a")


def names_time(text: str) -> bool:
    parts = parts_in(text)
    return Part.OTHER not in parts and bool(parts.intersection(DAY_PARTS)) and len(text) > 2


class TimeAnswers:
    def __init__(self, draft: Draft, survey: Survey, free: bool) -> None:
        self._draft, self._survey, self._free = draft, survey, free
        cells = (value for response in survey.responses for value in response.values)
        self._order = date_order([*(question.item for question in survey.questions), *cells])
        self._headings: dict[Question, str] = {}  # the part of a time that each gives; empty if its cells give it all

    def choose_questions(self) -> None:
        survey, findings = self._survey, self._draft.findings
        timed = {question: text for question in survey.questions if (text := self._time_in(question))}
        self._headings = self._with_ends(timed) or self._open_questions()
        if not self._headings:
            raise TassignError(
                "No column of the file says when people are busy or free.",
                'Head the columns with days or times, such as "Mon 9-10", or give each person\'s times in a column '
                'headed "Unavailable" or "Available".',
                survey.header,
            )
        self._draft.skip_columns(q.text for q in survey.questions if q not in self._headings)
        if self._free and (negative := next((q for q in self._headings if q.is_negative), None)):
            problem = "This asks when people are not free, but the answers were taken as the times when they are."
            findings.warn(negative.cell, problem, "If that is wrong, import the file as unavailable, with --replace.")
        said = {_is_free(value) for question in self._headings for value in survey.answers(question)}
        if not self._free and said == {True}:
            raise TassignError(
                "These answers say when people are free.", "Import the file as available.", survey.header
            )

    def of(self, response: Response) -> list[Meeting]:
        return [
            meeting
            for question, heading in self._headings.items()
            for meeting in self._answer(heading, response[question], response.cell_at(question), question)
        ]

    def in_row(self, response: Response, days: Sequence[int], times: Sequence[int]) -> Sequence[Meeting]:
        cell = response.cell._replace(column=[*days, *times][0])
        try:
            day = " ".join(date_text(usable(at(response.values, column))) for column in days)
            cells = (usable(at(response.values, column)) for column in times)
            ends = (text(value) for text, value in zip((start_text, end_text), cells, strict=False))
            return self._read(f"{day} {' - '.join(filter(None, ends))}", cell)
        except BadValue as bad:
            self._draft.findings.error(cell, bad.problem, bad.fix)
            return ()

    def _time_in(self, question: Question) -> str:
        text = _NAMED_HOURS.sub(r"\1", question.item)
        if Part.OTHER not in (parts := parts_in(text)):
            return text if parts & {*DAY_PARTS, Part.CLOCK, Part.PERIOD} and not text.isdigit() else ""
        if found := find_when(question.item, self._order):
            return str(found[0])
        days = [word for word in re.findall(r"\w+days?\b", question.item) if names_days(word)]
        return days[0] if len(days) == 1 and _ABOUT_TIMES.search(question.item) else ""

    def _with_ends(self, headings: dict[Question, str]) -> dict[Question, str]:
        """Where every heading gives only a start, and they are evenly spaced, each lasts until the next."""
        starts = {}
        for question, text in headings.items():
            clocks = [token for token in tokens_in(plain(text)) if token.part is Part.CLOCK]
            if len(clocks) != 1 or parts_in(text) & {Part.BEFORE, Part.AFTER}:
                return headings
            try:
                start = parse_when(f"Mon after {clocks[0].text}", busy=True).meetings[0].start
            except BadValue:
                return headings
            starts[question] = plain(text).replace(clocks[0].text, " "), start
        steps = [b - a for a, b in pairwise(sorted({start for _, start in starts.values()}))]
        if not steps or 2 * steps.count(step := min(steps)) <= len(steps):
            return headings
        self._draft.lines.append(f"The headings give start times only. Each is taken to last {step} minutes.")
        return {q: f"{day} {clock(start)}-{clock(min(start + step, MIDNIGHT))}" for q, (day, start) in starts.items()}

    def _open_questions(self) -> dict[Question, str]:
        """Columns whose cells hold whole times. Of one for busy and one for free times, only the one asked for."""
        survey = self._survey
        about = [q for q in survey.questions if _ABOUT_TIMES.search(q.text)]
        about = about or [q for q in survey.questions if any(names_days(text_of(a)) for a in survey.answers(q))][:1]
        return dict.fromkeys([q for q in about if q.is_negative != self._free] or about, "")

    def _answer(self, heading: str, value: Value, cell: Cell, question: Question) -> Sequence[Meeting]:
        if is_blank(value):
            return ()
        try:
            text = as_typed(usable(value))
            if _NONE.fullmatch(plain(text)) or means_no_time(text):
                return ()
            has_days = bool(parts_in(heading).intersection(DAY_PARTS))
            if has_days and (ticked := self._ticked(value, question)) is not None:
                return self._read(heading, question.cell) if ticked else ()
            if not heading:
                return self._read(text, cell)
            if _is_free(value) is not None and _is_free(value) != self._free and not names_days(text):
                return ()
            answers = [part.strip() for part in re.split(r"[;\r\n]", text) if part.strip()]
            whole = "; ".join(f"{heading} {part}" if has_days else f"{part} {heading}" for part in answers)
            if has_days and Part.CLOCK in parts_in(heading):
                raise BadValue(
                    f"{quoted(text)} does not say whether this time is free.",
                    "Use yes or no, Available or Not available, or an x.",
                )
            return self._read(whole, cell)
        except BadValue as bad:
            self._draft.findings.error(cell, bad.problem, bad.fix)
            return ()

    def _ticked(self, value: Value, question: Question) -> bool | None:
        """Whether the cell picks its heading's time. None if it is no such mark."""
        if (free := _is_free(value)) is not None:
            return free == self._free
        if fold(question.item).endswith(fold(text_of(value))) and len(text_of(value)) > 2:
            return True  # some forms repeat a ticked option in its cell
        try:
            return YES_NO.parse(text_of(value))
        except BadValue:
            return None

    def _read(self, text: str, cell: Cell) -> Sequence[Meeting]:
        doubts: Doubts = []
        try:
            meetings = parse_when(text, self._order, doubts, busy=True).meetings
        except BadValue as bad:
            self._draft.findings.error(cell, bad.problem, bad.fix)
            return ()
        for problem, fix in doubts:
            self._draft.findings.warn(cell, problem, fix)
        return meetings


def _is_free(value: Value) -> bool | None:
    """What a word such as Available or Conflict says by itself. None for yes and no, which depend on the question."""
    if fold(text_of(value)) == "free":
        return True
    try:
        YES_NO.parse(text_of(value))
    except BadValue:
        return SUITABILITY.parse(text_of(value)) != CANNOT if is_suitability(value) else None
    return None
