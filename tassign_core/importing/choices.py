"""Each person's courses in order of preference, from the ways in which forms ask for them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from tassign_core.cell_values import Value
from tassign_core.findings import BadValue, Cell
from tassign_core.importing.draft import Draft
from tassign_core.importing.offered import CODE, Offered
from tassign_core.importing.questions import Question
from tassign_core.importing.survey import Response, Survey
from tassign_core.sheets.kinds import TEXT, text_of
from tassign_core.sheets.schema import Kind
from tassign_core.sheets.values import ValueReader
from tassign_core.staffing.input import columns as c
from tassign_core.times.tokens import means_no_time
from tassign_core.words import quoted

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_PLACE = rf"({'|'.join(_ORDINALS)}|top|\d\d?(?:st|nd|rd|th)?)"
_NOUN = r"(?:choice|preference|pref|pick|option|priority|rank|course)"
_RANKED = re.compile(rf"\b{_PLACE}[ -]+(?:\w+ )?{_NOUN}\b|\b{_NOUN}[ #._-]*(?:no\.? ?)?(\d\d?)\b", re.IGNORECASE)
_RANK = re.compile(rf"(?:{_NOUN} ?)?#?{_PLACE}(?: {_NOUN})?", re.IGNORECASE)
_ASKS_FOR_RANKS = re.compile(r"\brank|\border\b", re.IGNORECASE)
_FURTHER = re.compile(r"\b(?:others?|also|additional|further|else|comments?|remarks?)\b", re.IGNORECASE)
_BETWEEN = re.compile(rf"[;|\r\n]|, *(?={CODE.pattern})")


@dataclass
class Choice:
    text: str
    cell: Cell
    details: dict[str, Any] = field(default_factory=dict)  # for the other columns of its row, by key


def _number(place: str) -> int:
    word = place.casefold()
    return 1 if word == "top" else _ORDINALS.index(word) + 1 if word in _ORDINALS else int(re.sub(r"\D", "", word))


def _rank(value: Value) -> int:
    if found := _RANK.fullmatch(text_of(value)):
        return _number(found[1])
    raise BadValue(f"{quoted(text_of(value))} is not a rank.", "Use 1 for the first choice, 2 for the next, and so on.")


def items(value: Value) -> list[str]:
    """The several answers of one cell. A comma parts them only before a course code, since titles have commas too."""
    parts = _BETWEEN.split(value) if isinstance(value, str) else [value]
    return [text for part in parts if (text := text_of(part)) and not means_no_time(text)]


class Ranking:
    """The columns that hold choices ('First choice' over courses), or ranks (a course over 1, 2, 3). False if none."""

    def __init__(self, draft: Draft, survey: Survey, offered: Offered) -> None:
        self._draft, self._survey = draft, survey
        willing = [question for question in survey.questions if not question.is_negative]
        places = {q: _number(found[1] or found[2]) for q in willing if (found := _RANKED.search(q.text))}
        self._ranks = [q for q in willing if self._holds_ranks(q) and (CODE.match(q.item) or offered.meaning(q.item))]
        self._campuses = {place: q for q, place in places.items() if "campus" in q.text.casefold()}
        self._choices = {
            question: places[question]
            for question in sorted(places, key=places.__getitem__)
            if question not in (*self._ranks, *self._campuses.values())
        }
        if not self._choices and not self._ranks:  # one question, answered by dragging the courses into order
            self._choices = {q: 1 for q in willing if _ASKS_FOR_RANKS.search(q.text) and not q.stem}
        self._further = [q for q in willing if _FURTHER.search(q.text) and q not in (*self._ranks, *self._choices)]

    def __bool__(self) -> bool:
        return bool(self._choices or self._ranks)

    @property
    def unused(self) -> list[Question]:
        used = {*self._ranks, *self._choices, *self._campuses.values(), *self._further}
        return [question for question in self._survey.questions if question not in used]

    def of(self, response: Response) -> Sequence[Choice]:
        findings = self._draft.findings
        ranks, texts = ValueReader(Kind("rank", _rank), (), findings), ValueReader(TEXT, (), findings)
        ranked = {q: rank for q in self._ranks if (rank := ranks.read(response[q], response.cell_at(q)))}
        choices = [Choice(q.item, response.cell_at(q)) for q in sorted(ranked, key=ranked.__getitem__)]
        for question, place in self._choices.items():
            if texts.read(response[question], cell := response.cell_at(question)):
                campus = text_of(response[self._campuses[place]]) if place in self._campuses else None
                choices += (Choice(text, cell, {c.WISHED_CAMPUS.key: campus}) for text in items(response[question]))
        if comments := "; ".join(text for question in self._further for text in items(response[question])):
            if choices:
                choices[0].details[c.COMMENTS.key] = comments
            else:
                problem = f"{response.name or response.email} made no choice, so {quoted(comments)} was skipped."
                findings.warn(response.cell, problem, "Ask them for a first choice.")
        return choices

    def _holds_ranks(self, question: Question) -> bool:
        """Plain numbers are ranks only if the question says so. Otherwise they are scores, and higher is better."""
        answers = [text_of(answer) for answer in self._survey.answers(question)]
        worded = any(_RANK.fullmatch(answer) and not answer.isdigit() for answer in answers)
        return worded or bool(_ASKS_FOR_RANKS.search(question.stem))
