"""From the sheets to a Department. Every problem is reported in one pass, with its cell."""

from collections import Counter
from dataclasses import replace
from typing import Any, Literal, cast

from tassign_core.findings import TassignError
from tassign_core.sheets import limits
from tassign_core.sheets.common import FAIRNESS, SOLVER
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.rosters import named_rows
from tassign_core.sheets.schema import Setting
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.staffing import columns as c
from tassign_core.staffing import settings
from tassign_core.staffing.codes import spelling
from tassign_core.staffing.directory import Directory
from tassign_core.staffing.links import limit, read_apart, read_clashes, read_courses, read_pins
from tassign_core.staffing.plans import read_kept
from tassign_core.staffing.preferences import Busy, Preferences, Restrictions
from tassign_core.staffing.problem import CourseLimit, Department, Limit, Person, Suitability, Work
from tassign_core.staffing.sheets import LAYOUTS
from tassign_core.words import counted


def read_department(source: Source) -> Department:
    layout = LAYOUTS[source.template.name]
    for setting in settings.ALL:
        source.setting(setting)  # a bad value is reported even where nothing uses it
    names, ids = Roster(layout.words.person, source.findings), Roster(layout.words.work, source.findings)
    people_rows = named_rows(source.table(layout.people), c.NAME, names)
    work_rows = [
        row for row, name in _identified(list(source.table(layout.work))) if ids.add(name, row.cell(c.ID)) is not None
    ]
    work, course_names = _work(source, work_rows, ids)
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


def _typed_ids(rows: list[Row]) -> list[str]:
    """The ID or else the Section. Sections such as 01 or B start afresh in each course, so they follow its code."""
    sections = [row.get(c.SECTION, "") for row in rows]
    filled = [fold(section) for section in sections if section]
    if len(set(filled)) < len(filled) or all(len(section) <= 2 for section in filled):
        sections = [own and f"{row.get(c.COURSE, '')}-{own}" for row, own in zip(rows, sections, strict=True)]
    return [row.get(c.ID, section) for row, section in zip(rows, sections, strict=True)]


def _identified(rows: list[Row]) -> list[tuple[Row, str]]:
    """Each row with its ID. A blank one counts the course's rows, so typing an ID elsewhere does not shift it."""
    typed = _typed_ids(rows)
    taken = set(map(fold, typed))
    counts: Counter[tuple[str, ...]] = Counter()
    identified = []
    for row, name in zip(rows, typed, strict=True):
        course = row.get(c.COURSE, "")
        key = spelling(course)
        counts[key] += 1
        if not name and course:
            while fold(name := f"{course}-{counts[key]:02d}") in taken:
                counts[key] += 1
            taken.add(fold(name))
        if name:
            identified.append((row, name))
    return identified


def _work(source: Source, rows: list[Row], ids: Roster) -> tuple[tuple[Work, ...], list[str]]:
    """The work, and its courses as they are first spelled."""
    positions: dict[tuple[str, ...], int] = {}
    courses: list[str] = []
    work = []
    for row, name in zip(rows, ids.names, strict=True):
        course = row.get(c.COURSE, name)
        if positions.setdefault(spelling(course), len(courses)) == len(courses):
            courses.append(course)
        needed = Limit(row.get(c.PEOPLE_NEEDED, 1), row.cell(c.PEOPLE_NEEDED))
        experienced = limit(row, c.EXPERIENCED_NEEDED) if needed.value and row[c.EXPERIENCED_NEEDED] else None
        if experienced and experienced.value > needed.value:
            source.findings.error(
                experienced.cell,
                f"{name} needs {counted(needed.value, 'person', 'people')} in all, "
                f"but its Experienced needed is {experienced.value}.",
                "Lower Experienced needed, or raise People needed.",
            )
        work.append(
            Work(
                id=name,
                course=positions[spelling(course)],
                hours=row.get(c.HOURS, 0.0),
                needed=needed,
                experienced_needed=experienced,
                when=row.when,
                cell=row.cell(c.ID),
                when_cell=row.when_cell,
                title=row.get(c.TITLE, ""),
                kind=row.get(c.KIND, ""),
                campus=row.get(c.CAMPUS, ""),
            )
        )
    return tuple(work), courses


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
