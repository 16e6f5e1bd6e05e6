"""A survey in which each person rates each piece of work, course or time."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from tassign_core.findings import TassignError
from tassign_core.importing.draft import Draft
from tassign_core.importing.grids import Answer, GridDraft
from tassign_core.importing.offered import CODE, Meaning, Offered
from tassign_core.importing.questions import Question
from tassign_core.importing.respondents import People
from tassign_core.importing.survey import Survey
from tassign_core.importing.tables import TableDraft
from tassign_core.sheets.kinds import COUNT, text_of
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import Kind
from tassign_core.sheets.suitability import CANNOT, SUITABILITY, is_suitability
from tassign_core.sheets.values import ValueReader
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.sheets import LAYOUTS, POINTS, SCORE
from tassign_core.times.covering import time_columns_for
from tassign_core.times.dates import date_order
from tassign_core.times.parse import find_when
from tassign_core.words import listed, quoted

_POLL_WORDS = {"ok", "(ok)"}  # a poll has no word for no: it leaves the cell blank
_YES_OR_NO = {"yes", "no", "y", "n", "true", "false", "1", "0"}
Sources = dict[str, Sequence[Question]]  # by the grid's label, the columns that answer for it


def import_ratings(draft: Draft, survey: Survey, offered: Offered) -> None:
    if survey.demand:
        _add_work(draft, survey, offered)
        offered = Offered(draft)
    people = People(draft)
    responses = people.latest(survey.responses)
    grid = GridDraft(draft, people)
    sources, fallbacks = _matched(draft, survey, offered, grid) if offered.work else (_as_headed(draft, survey), {})
    used = sorted({q for qs in (*sources.values(), *fallbacks.values()) for q in qs}, key=lambda q: q.column)
    _report_unused(draft, survey, [question for question in survey.questions if question not in used])
    if not used:
        raise TassignError(
            f"No heading in the file names the ID, course or time of any {LAYOUTS[draft.template.name].words.work}.",
            'Head the columns with those, or with "First choice", "Second choice" and so on for a ranked list.',
            survey.header,
        )
    given = {response[question] for _, response in responses for question in used}
    words = {fold(text) for value in given if (text := text_of(value))}
    negative = next((question for question in used if question.stem and question.is_negative), None)
    if negative and words <= _YES_OR_NO:
        problem = "This asks what people cannot do, so yes would be taken for best."
        raise TassignError(problem, "Import the file as unavailable, or change yes to cannot.", negative.cell)
    in_words = grid.in_words or all(is_suitability(word) and not word.isdigit() for word in words)
    kind: Kind[Any] = SUITABILITY if in_words else SCORE
    reader, blank = ValueReader(kind, given, draft.findings), CANNOT if words and words <= _POLL_WORDS else None
    grid.add_labels(list(sources))
    for row, response in responses:
        said = {q: blank if (a := reader.read(response[q], response.cell_at(q))) is None else a for q in used}
        answers = {label: _worst([said[question] for question in questions]) for label, questions in sources.items()}
        for label, (question,) in fallbacks.items():
            if answers[label] is None:
                answers[label] = said[question]
        grid.put(people.name_of(row), answers)
    if in_words and not grid.in_words:
        draft.lines.append("This grid holds scores, so best is written as 1 and can as 0.")


def _worst(answers: Sequence[Answer | None]) -> Answer | None:
    """Work that spans several columns needs the person at all of them."""
    if len(answers) == 1:
        return answers[0]
    if CANNOT in answers:
        return CANNOT
    known = [answer for answer in answers if answer is not None]
    if len(known) < len(answers) or not known:
        return None
    return min(known, key=lambda answer: POINTS.get(answer, -math.inf) if isinstance(answer, str) else answer)


def _matched(draft: Draft, survey: Survey, offered: Offered, grid: GridDraft) -> tuple[Sources, Sources]:
    """The columns for each label; and, for IDs, the column of their course, which stands in for a blank."""
    order = date_order(question.item for question in survey.questions)
    meanings = _distinct(draft, offered, {q: offered.meaning(q.item, order) for q in survey.questions})
    times = {place: meaning.when for place, meaning in enumerate(meanings.values()) if meaning.when}
    questions = list(meanings)
    at_time = {when: time_columns_for(when, times) for when in {piece.when for piece in offered.work} if when}
    by_work = {
        w: [questions[t] for t in found] for w, piece in enumerate(offered.work) if (found := at_time.get(piece.when))
    }
    by_work |= {work: [question] for question, meaning in meanings.items() for work in meaning.work}
    sources: Sources = {offered.work[work].id: by_work[work] for work in sorted(by_work)}
    fallbacks: Sources = {}
    for question, meaning in meanings.items():
        for course in meaning.courses:
            ids = [offered.work[work].id for work in offered.pieces[course]]
            own = [name for name in ids if name in sources or grid.has(name)]  # an ID's column would hide the course's
            fallbacks |= dict.fromkeys(own, (question,))
            sources |= {name: () for name in own if name not in sources}
            if len(own) < len(ids):
                sources[offered.courses[course]] = (question,)
    for question in meanings:
        labels = [label for label in sources if question in (*sources[label], *fallbacks.get(label, ()))]
        if labels and list(map(fold, labels)) != [fold(question.item)]:
            draft.lines.append(f"{quoted(question.item)} is {listed(labels)}.")
    return sources, fallbacks


def _distinct(draft: Draft, offered: Offered, meanings: Mapping[Question, Meaning]) -> dict[Question, Meaning]:
    """Without the columns that name nothing. One that is ambiguous, or names what another does, is an error."""
    first: dict[Meaning, Question] = {}
    for question, meaning in meanings.items():
        if len(meaning.courses) > 1:
            names = listed((offered.courses[course] for course in meaning.courses), "or")
            draft.findings.error(question.cell, f"{quoted(question.item)} could mean {names}.", "Give the full code.")
        elif meaning and (other := first.setdefault(meaning, question)) is not question:
            problem = f"{quoted(question.item)} names the same work as {quoted(other.item)} in {other.cell.address}."
            draft.findings.error(question.cell, problem, "Put the work's ID in each heading, or delete one column.")
    return {question: meaning for meaning, question in first.items()}


def _is_rated(survey: Survey, question: Question) -> bool:
    answers = survey.answers(question)
    return bool(answers) and all(is_suitability(a) or text_of(a).lstrip("-").isdigit() for a in answers)


def _as_headed(draft: Draft, survey: Survey) -> Sources:
    """With no work to match yet, the grid keeps the file's own headings, which Solve matches in its turn."""
    order, sources = date_order(question.item for question in survey.questions), Sources()
    for question in survey.questions:
        found = find_when(question.item, order)
        if found or CODE.match(question.item) or (question.stem and _is_rated(survey, question)):
            label = str(found[0]) if found and not found[1] else question.item
            sources[label] = [*sources.get(label, ()), question]
    if sources:
        work = LAYOUTS[draft.template.name].work.name
        problem = f"There is nothing on {work} yet, so the headings were copied without being matched."
        draft.findings.warn(None, problem, f"Fill in or import {work}, then run Check.")
    return sources


def _report_unused(draft: Draft, survey: Survey, unused: Sequence[Question]) -> None:
    draft.skip_columns(question.item for question in unused)
    for question in unused:
        looks_like_work = find_when(question.item) or CODE.match(question.item) or question.stem
        if looks_like_work and _is_rated(survey, question):
            problem = f"{quoted(question.item)} fits no work in the workbook, so its answers were skipped."
            draft.findings.warn(question.cell, problem, "If it is offered, add it or correct it, and import again.")


def _add_work(draft: Draft, survey: Survey, offered: Offered) -> None:
    """A grid that says how many people each column needs is a list of the work as well."""
    assert survey.demand
    table = TableDraft(draft, LAYOUTS[draft.template.name].work)
    rows = {row.number: row for row in table.rows}
    order, reader = date_order(q.item for q in survey.questions), ValueReader(COUNT, (), draft.findings)
    needs = {
        q: n for q in survey.questions if (n := reader.read(survey.demand[q], survey.demand.cell_at(q))) is not None
    }
    times = {question: find_when(question.item, order) for question in needs}
    rests = [fold(found[1]) for found in times.values() if found]
    added = []
    for question, needed in needs.items():
        meaning, found = offered.meaning(question.item, order), times[question]
        known = [*meaning.work, *(work for course in meaning.courses for work in offered.pieces[course])]
        if found and not found[1] and not known:
            known = [work for work, piece in enumerate(offered.work) if piece.when.meetings == found[0].meetings]
        if len(known) > 1:
            problem = f"{quoted(question.item)} covers several pieces of work, so the people needed were not copied."
            draft.findings.warn(survey.demand.cell_at(question), problem, "Type People needed for each of them.")
            continue
        row = rows[cell.row] if known and (cell := offered.work[known[0]].cell) else table.add_row()
        if not known:
            rest = found[1] if found else ""
            added.append(name := rest if rest and rests.count(fold(rest)) == 1 else question.item)
            code = CODE.match(rest or name)
            table.put(row, c.ID, name)
            table.put(row, c.COURSE, code[0] if code else rest or name)
            if found:
                table.put(row, c.HOURS, round(found[0].hours, 2))
                table.put_time(row, found[0])
            else:
                draft.findings.warn(row.cell(c.HOURS), f"The file gives {name} no time.", "Type its hours here.")
        table.put(row, c.PEOPLE_NEEDED, needed)
    draft.tell(f"Added to {table.cells.sheet.name} ({len(added)})", added)
