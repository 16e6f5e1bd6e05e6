"""From the sheets to a Department. Every problem is reported in one pass, with its cell."""

from dataclasses import replace
from typing import Any, Literal, cast

from tassign_core.findings import TassignError
from tassign_core.sheets import limits
from tassign_core.sheets.common import FAIRNESS, SOLVER
from tassign_core.sheets.names import Roster
from tassign_core.sheets.rosters import named_rows
from tassign_core.sheets.schema import Setting
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input import settings
from tassign_core.staffing.input.directory import Directory
from tassign_core.staffing.input.plan import read_kept
from tassign_core.staffing.input.preferences import Busy, Preferences, Restrictions
from tassign_core.staffing.input.rule_sheets import limit, read_apart, read_clashes, read_courses, read_pins
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.staffing.input.work import read_work
from tassign_core.staffing.problem import CourseLimit, Department, Limit, Person, Suitability


def read_department(source: Source) -> Department:
    layout = LAYOUTS[source.template.name]
    for setting in settings.ALL:
        source.setting(setting)  # a bad value is reported even where nothing uses it
    names = Roster(layout.words.person, source.findings)
    people_rows = named_rows(source.table(layout.people), c.NAME, names)
    work_rows, ids, work, course_names = read_work(source)
    if source.findings.has_errors and not (people_rows and work):  # every mention of a name would be reported too
        return Department((), (), (), Suitability(()))
    _check_size(names, ids)
    directory = Directory(names, ids, work, course_names, layout.words, source.findings)
    musts, never = read_pins(source, layout.pins, directory)
    restrictions = Restrictions(
        lecturers={i: row.cell(c.LECTURER) for i, row in enumerate(people_rows) if row[c.LECTURER]},
        higher_level={i: row.cell(c.HIGHER_LEVEL) for i, row in enumerate(work_rows) if row[c.HIGHER_LEVEL]},
        busy={
            i: Busy(when, row.cell(c.UNAVAILABLE)) for i, row in enumerate(people_rows) if (when := row[c.UNAVAILABLE])
        },
        never=never,
    )
    bonus, course_limit = source.setting(settings.REPEAT_BONUS), _course_limit(source)
    trade_offs = source.setting(settings.TRADE_OFFS)
    department = Department(
        people=tuple(_person(row, name, bonus) for row, name in zip(people_rows, names.names, strict=True)),
        work=work,
        courses=read_courses(source, layout.courses, directory),
        suitability=Preferences(source, layout, directory, restrictions),
        clashes=read_clashes(source, layout.clashes, directory),
        apart=read_apart(source, layout.apart, directory),
        course_limit=course_limit,
        minimum_score=_set_limit(source, settings.MINIMUM_SCORE),
        trade_offs=course_limit.limit is None
        and (layout.words.template == "load" if trade_offs is None else trade_offs),
        fairness=cast(Literal["after score", "before score", "off"], source.setting(FAIRNESS)),
        solver=source.setting(SOLVER),
        words=layout.words,
    )
    musts += read_kept(source, department)
    first_of_each = {link[:2]: link for link in reversed(musts)}
    return replace(department, musts=tuple(reversed(first_of_each.values())))


def _check_size(names: Roster, ids: Roster) -> None:
    if len(names) * len(ids) > limits.MAX_PAIRS:
        raise TassignError(
            f"{len(names):,} {names.what}s and {len(ids):,} {ids.what}s make more than {limits.MAX_PAIRS:,} pairs, "
            "which is the most that tassign reads.",
            "Give each department its own workbook.",
            ids.cells[limits.MAX_PAIRS // len(names)],
        )


def _person(row: Row, name: str, repeat_bonus: float) -> Person:
    return Person(
        name=name,
        cell=row.cell(c.NAME),
        min_hours=limit(row, c.MIN_HOURS),
        max_hours=limit(row, c.MAX_HOURS),
        min_count=limit(row, c.MIN_COUNT),
        max_count=limit(row, c.MAX_COUNT),
        max_days=limit(row, c.MAX_DAYS),
        max_courses=limit(row, c.MAX_COURSES),
        personal_hours=row.get(c.PERSONAL_HOURS, 0.0),
        carried_over=row.get(c.CARRIED_OVER, 0.0),
        repeat_bonus=row.get(c.REPEAT_BONUS, repeat_bonus),
        experienced=row.get(c.EXPERIENCED, False),
        email=row.get(c.EMAIL, ""),
    )


def _set_limit(source: Source, setting: Setting[Any]) -> Limit | None:
    value = source.setting(setting)
    return None if value is None else Limit(value, source.setting_cell(setting))


def _course_limit(source: Source) -> CourseLimit:
    rounding = source.setting(settings.COURSE_LIMIT_ROUNDING)
    if rounding > 1:
        cell = source.setting_cell(settings.COURSE_LIMIT_ROUNDING)
        source.findings.error(cell, "Course limit rounding is more than 1.", "Type a number from 0 to 1; 0.5 is usual.")
    equal = source.setting(settings.COURSE_LIMIT_RULE) == "equal"
    return CourseLimit(_set_limit(source, settings.COURSE_LIMIT), equal, rounding)
