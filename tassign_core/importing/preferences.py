"""`--as preferences`: tells which shape of survey the file is, and hands it on."""

from __future__ import annotations

import re
from dataclasses import replace

from tassign_core.cell_values import Value
from tassign_core.findings import TassignError
from tassign_core.importing.choices import Choice, Ranking, items
from tassign_core.importing.draft import Draft
from tassign_core.importing.offered import CODE, Offered
from tassign_core.importing.questions import Question
from tassign_core.importing.ranked import import_ranked
from tassign_core.importing.ratings import import_ratings
from tassign_core.importing.respondents import People
from tassign_core.importing.survey import Response, Survey, read_survey
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import COUNT
from tassign_core.sheets.names import fold
from tassign_core.sheets.suitability import BEST, CAN, CANNOT, is_suitability
from tassign_core.sheets.values import ValueReader
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.words import quoted

_DETAILS = (c.COURSE_TITLE, c.LECTURERS, c.WISHED_CAMPUS, c.COMMENTS)
_PAIR_COLUMNS = Headings(
    {
        "work": (c.COURSE_CODE.name, *c.COURSE_CODE.aliases, *c.ID.aliases, c.ID.name),
        "rank": ("Rank", "Choice", "Priority", "Order"),
        "rating": ("Preference", "Suitability", "Score", "Rating", "Answer", "Availability"),
        **{column.key: (column.name, *column.aliases) for column in _DETAILS},
    }
)
_KEEN = re.compile(r"\b(?:prefer\w*|like|love|want|best|favou?rite)\b", re.IGNORECASE)
_LUKEWARM = re.compile(r"not prefer|if need|if necessary", re.IGNORECASE)


def import_preferences(draft: Draft, sheet: Sheet) -> None:
    if draft.template.name not in LAYOUTS:
        timed = draft.template.name != "balance"
        raise TassignError(
            f"A {draft.template.name} workbook has no preferences.",
            "If the file says when people are free, import it as available or unavailable."
            if timed
            else "For work that follows people's wishes, start from the tutorials, instructors or load template.",
        )
    offered = Offered(draft)
    survey = read_survey(sheet, draft.findings, lambda text: _names_work(text, offered))
    places, _ = _PAIR_COLUMNS.place({question.column: question.text for question in survey.questions})
    columns = {key: q for key, place in places.items() for q in survey.questions if q.column == place}
    if "work" in columns and _lists_work(survey, columns["work"], offered):
        draft.skip_columns(q.text for q in survey.questions if q not in columns.values())
        if "rating" in columns:
            import_ratings(draft, _from_pairs(draft, survey, columns["work"], columns["rating"]), offered)
        else:
            _import_rows(draft, survey, columns, offered)
    elif ranking := Ranking(draft, survey, offered):
        people = People(draft)
        lists = [(people.name_of(row), ranking.of(response)) for row, response in people.latest(survey.responses)]
        draft.skip_columns(question.text for question in ranking.unused)
        import_ranked(draft, people, lists, offered)
    else:
        import_ratings(draft, _from_ticks(draft, survey, offered), offered)


def _names_work(text: str, offered: Offered) -> bool:
    return bool(offered.meaning(text) or (not offered.work and CODE.match(text) and not text.upper().startswith("TA")))


def _lists_work(survey: Survey, question: Question, offered: Offered) -> bool:
    """Whether the answers, rather than the heading, name the work."""
    named = [text for answer in survey.answers(question) for text in items(answer)]
    return 2 * sum(not text.isdigit() and bool(CODE.match(text) or offered.meaning(text)) for text in named) > len(
        named
    )


def _import_rows(draft: Draft, survey: Survey, columns: dict[str, Question], offered: Offered) -> None:
    """One row for each choice, in order or with a column of ranks."""
    people, lists = People(draft), dict[str, list[tuple[int, Choice]]]()
    readers = {column.key: ValueReader(column.kind, (), draft.findings) for column in _DETAILS}
    ranks = ValueReader(COUNT, (), draft.findings)
    for row, response in zip(people.match(survey.responses), survey.responses, strict=True):
        details = {k: readers[k].read(response[q], response.cell_at(q)) for k, q in columns.items() if k in readers}
        rank = ranks.read(response[q], response.cell_at(q)) if (q := columns.get("rank")) else None
        for text in items(response[columns["work"]]):
            choice = Choice(text, response.cell_at(columns["work"]), {k: v for k, v in details.items() if v})
            lists.setdefault(people.name_of(row), []).append((len(survey.responses) if rank is None else rank, choice))
    ordered = [(name, [choice for _, choice in sorted(own, key=lambda pair: pair[0])]) for name, own in lists.items()]
    import_ranked(draft, people, ordered, offered)


def _from_pairs(draft: Draft, survey: Survey, work: Question, rating: Question) -> Survey:
    """A row for each person and piece of work, as a grid."""
    grid, people = _Pivot(survey), dict[str, tuple[Response, dict[int, Value]]]()
    for response in survey.responses:
        _, answers = people.setdefault(fold(response.name or response.email), (response, {}))
        for text in items(response[work]):
            column = grid.column(text, response, work)
            if answers.setdefault(column, response[rating]) != response[rating]:
                problem = f"{response.name or response.email} rates {quoted(text)} twice, differently."
                draft.findings.error(response.cell_at(rating), problem, "Delete one of the rows.")
    return grid.survey(list(people.values()))


def _from_ticks(draft: Draft, survey: Survey, offered: Offered) -> Survey:
    """Questions such as 'Which would you like?' and 'Which can you not take?', answered by ticking work, as a grid."""
    if any(_names_work(q.item, offered) and all(map(is_suitability, survey.answers(q))) for q in survey.questions):
        return survey
    levels = {q: _level(q) for q in survey.questions if _lists_work(survey, q, offered)}
    if not levels:
        return survey
    grid, people = _Pivot(survey), []
    for response in survey.responses:
        answers: dict[int, Value] = {}
        for question in sorted(levels, key=lambda question: (CAN, BEST, CANNOT).index(levels[question])):
            answers |= {grid.column(text, response, question): levels[question] for text in items(response[question])}
        people.append((response, answers))
    draft.lines += (f"What is ticked under {quoted(q.text)} is taken as {level}." for q, level in levels.items())
    draft.skip_columns(question.text for question in survey.questions if question not in levels)
    return grid.survey(people)


def _level(question: Question) -> str:
    if _LUKEWARM.search(question.text):
        return CAN
    return CANNOT if question.is_negative else BEST if _KEEN.search(question.text) else CAN


class _Pivot:
    """Makes a column of each piece of work that the answers name."""

    def __init__(self, survey: Survey) -> None:
        self._survey, self._questions = survey, dict[str, Question]()

    def column(self, text: str, response: Response, asked: Question) -> int:
        question = Question(len(self._questions), response.cell_at(asked), "", text)
        return self._questions.setdefault(fold(text), question).column

    def survey(self, people: list[tuple[Response, dict[int, Value]]]) -> Survey:
        columns = range(len(self._questions))
        responses = [replace(who, values=[answers.get(n) for n in columns], pivoted=True) for who, answers in people]
        return replace(self._survey, questions=list(self._questions.values()), responses=responses)
