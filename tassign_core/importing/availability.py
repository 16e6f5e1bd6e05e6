"""`--as unavailable` and `--as available`: when people cannot work, or the only times when they can."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Sequence

from tassign_core.findings import TassignError
from tassign_core.importing.draft import Draft
from tassign_core.importing.intervals import joined, whole_days, without
from tassign_core.importing.respondents import People
from tassign_core.importing.survey import Survey, read_survey
from tassign_core.importing.ticks import TimeAnswers, names_time
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.common import DAYS, END, ON_DATE, START, WHEN_KEY, time_columns
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.schema import TableSpec
from tassign_core.sheets.table import Row
from tassign_core.times.when import Meeting, When

UNAVAILABLE = "Unavailable"

_ROW_PARTS = Headings(
    {
        DAYS.key: (DAYS.name, *DAYS.aliases, ON_DATE.name),
        START.key: (START.name, *START.aliases, "From"),
        END.key: (END.name, *END.aliases, "To", "Until"),
        WHEN_KEY: (WHEN_KEY, *time_columns("")[0].aliases),
    }
)


def import_times(draft: Draft, sheet: Sheet, *, free: bool) -> None:
    """`free`: the file gives the times at which people can work, so all else is unavailable."""
    people = People(draft)
    if people.table.column(UNAVAILABLE) is None:
        raise TassignError(
            f"Work in a {draft.template.name} workbook has no times, so it does not matter when people are free.",
            "Use Max hours to limit what someone is given.",
        )
    survey = read_survey(sheet, draft.findings, names_time)
    answers = TimeAnswers(draft, survey, free)
    if parts := _one_time_a_row(survey):
        rows = people.match(survey.responses)
        given = {row.number: (row, list[Meeting]()) for row in rows}
        for row, response in zip(rows, survey.responses, strict=True):
            given[row.number][1].extend(answers.in_row(response, *parts))
        named = list(given.values())
    else:
        answers.choose_questions()
        named = [(row, answers.of(response)) for row, response in people.latest(survey.responses)]
    dates = _dates_at_stake(draft, [meeting for _, times in named for meeting in times]) if free else set()
    for row, times in named:
        if free and not times:
            problem = f"{people.name_of(row)} gave no time at which they are free, so they are never available."
            draft.findings.warn(row.cell_of(UNAVAILABLE), problem, "Ask them, and correct this cell.")
        if free:
            times = list(without(whole_days(dates), times if dates else [m._replace(date=None) for m in times]))
        add_busy(draft, people, row, times)


def add_busy(draft: Draft, people: People, row: Row, times: Iterable[Meeting]) -> None:
    """Adds to what the cell says already, in the user's own words, since they may know of more than the survey."""
    column = people.table.column(UNAVAILABLE)
    assert column
    cells, busy, old = people.table.cells, When(joined(times)), row[column]
    if not old:
        people.table.put(row, column, busy)
        return
    place, name = people.table.place(column), people.name_of(row)
    more, extra = When(without(busy.meetings, old.meetings)), When(without(old.meetings, busy.meetings))
    if (more or extra) and (old.weeks or draft.replacing or cells.is_fixed(row.number, place)):
        cells.offer(row.number, place, str(busy) or None)
        return
    if extra:
        draft.lines.append(f"{name} stays unavailable {extra}, though the file does not say so.")
    if more:
        typed = cells.value(row.number, place)
        cells.write(row.number, place, f"{typed if isinstance(typed, str) else old}; {more}", "added to")
        draft.lines.append(f"{more} is added to the times at which {name} was already unavailable.")


def _one_time_a_row(survey: Survey) -> Sequence[Sequence[int]] | None:
    """The columns of days, and those of times, in a list that gives each person a row for each of their times."""
    places, _ = _ROW_PARTS.place({question.column: question.text for question in survey.questions})
    if not places.keys() & {DAYS.key, WHEN_KEY}:
        return None
    times = [WHEN_KEY] if WHEN_KEY in places else [START.key, END.key]
    return [[places[key] for key in keys if key in places] for keys in ([DAYS.key], times)]


def _dates_at_stake(draft: Draft, free: Sequence[Meeting]) -> set[dt.date]:
    """The dates on which 'all else' is unavailable. None where the work is weekly: a date then names its weekday."""
    named = {meeting.date for meeting in free if meeting.date}
    source = draft.source()
    timed = (s for s in draft.template.sheets if isinstance(s, TableSpec) and any(c.key == WHEN_KEY for c in s.columns))
    work = {meeting.date for spec in timed for row in source.table(spec) for meeting in row.when.meetings}
    weekly = None in work or (not work and draft.template.name != "proctors")
    if weekly or not named:
        return set()
    if not work:
        problem = "There are no exams with dates yet, so people stay available on dates that the file does not name."
        draft.findings.warn(None, problem, "Import this file again once the exams are in.")
    return named | {date for date in work if date}
