"""From the sheets to a Department. Every problem is reported in one pass, with its cell."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, cast

from tassign_core.assigning.input import sheets as shared
from tassign_core.assigning.input.read import numbers_of, read_rule_rows, typed_setting
from tassign_core.assigning.workforce import LimitRow, Link, Person
from tassign_core.sheets.common import FAIRNESS, SOLVER
from tassign_core.sheets.limits import check_pairs
from tassign_core.sheets.names import Roster
from tassign_core.sheets.rosters import named_rows
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input import settings
from tassign_core.staffing.input.directory import Directory
from tassign_core.staffing.input.idle import check_idle_rules
from tassign_core.staffing.input.plan import read_kept
from tassign_core.staffing.input.preferences import Busy, Preferences, Restrictions
from tassign_core.staffing.input.rule_sheets import read_apart, read_clashes, read_courses, read_pins, read_together
from tassign_core.staffing.input.sheets import LAYOUTS, Layout
from tassign_core.staffing.input.work import EXPERIENCED, experience_rows, read_work, tied
from tassign_core.staffing.problem import CourseLimit, Department, StatedSuitability


def read_department(source: Source) -> Department:
    layout, findings = LAYOUTS[source.template.name], source.findings
    for setting in settings.ALL:
        source.setting(setting)  # a bad value is reported even where nothing uses it
    names = Roster(layout.words.person, findings)
    people_rows = named_rows(source.table(layout.people), c.NAME, names)
    listed = read_work(source, len(names))
    if findings.has_errors and not (people_rows and listed.work):  # every mention of a name would be reported too
        return Department(people=(), work=(), course_names=(), courses=(), suitability=StatedSuitability(()))
    check_pairs(len(names), listed.ids.cells, f"{names.what}s", f"{listed.ids.what}s")
    directory = Directory(names, listed.ids, listed.work, listed.courses, layout.words, findings)
    people = tuple(_people(source, layout, people_rows, directory))
    musts, never = read_pins(source, layout.pins, directory)
    restrictions = Restrictions(
        lecturers={i: row.cell(c.LECTURER) for i, row in enumerate(people_rows) if row[c.LECTURER]},
        higher_level={i: row.cell(c.HIGHER_LEVEL) for i, row in enumerate(listed.rows) if row[c.HIGHER_LEVEL]},
        busy={i: list(_busy(source, row)) for i, row in enumerate(people_rows)},
        never=never,
    )
    clashes, together = (
        read_clashes(source, layout.clashes, directory),
        read_together(source, layout.together, directory),
    )
    course_limit, trade_offs = _course_limit(source), source.setting(settings.TRADE_OFFS)
    stops = source.setting(shared.SHORT_OF_STAFF) == shared.STOP
    department = Department(
        people=people,
        work=tuple(tied(listed.work, together, clashes, findings)),
        course_names=tuple(listed.courses),
        courses=read_courses(source, layout.courses, directory),
        suitability=Preferences(
            source, layout, directory, restrictions, [p.get(c.PREFERENCE_WEIGHT, 1.0) for p in people]
        ),
        clashes=clashes,
        together=together,
        apart=read_apart(source, layout.apart, directory),
        travel=typed_setting(source, settings.TRAVEL_MINUTES),
        back_to_back=source.setting(shared.BACK_TO_BACK_MINUTES),
        everyone_unavailable=source.setting(shared.EVERYONE_UNAVAILABLE),
        course_limit=course_limit,
        minimum_score=typed_setting(source, settings.MINIMUM_SCORE),
        short_of_staff=source.setting_cell(shared.SHORT_OF_STAFF) if stops else None,
        trade_offs=course_limit.limit is None
        and (layout.words.template == "load" if trade_offs is None else trade_offs),
        fairness=cast(Literal["after score", "before score", "off"], source.setting(FAIRNESS)),
        solver=source.setting(SOLVER),
        words=layout.words,
    )
    limit_rows, team_rows = read_rule_rows(source, department)
    people, weekly_rows = _weekly_limits(department)
    kept = read_kept(source, department)
    first_of_each = {link[:2]: link for link in reversed(musts + kept)}
    department = replace(
        department,
        people=people,
        limit_rows=(*weekly_rows, *limit_rows),
        team_rows=(*experience_rows(listed, people, findings), *team_rows),
        musts=tuple(reversed(first_of_each.values())),
        nevers=tuple(Link(person, work, cell) for person, own in never.items() for work, cell in own.items()),
        keeps=frozenset(link.cell for link in kept),
    )
    check_idle_rules(department, findings)
    return department


def _people(source: Source, layout: Layout, rows: Sequence[Row], directory: Directory) -> Iterator[Person]:
    numbers = numbers_of(source, rows, layout.people.columns)
    for row, name, own in zip(rows, directory.people.names, numbers, strict=True):
        # A course that was taught before and is not offered now makes no difference.
        taught = (directory.codes.named(code) for code in row.get(c.COURSES_TAUGHT, ()))
        yield Person(
            name=name,
            cell=row.cell(c.NAME),
            numbers=own,
            tags=(*row.get(shared.TAGS, ()), *([EXPERIENCED] if row[c.EXPERIENCED] else [])),
            courses_taught=frozenset(courses[0] for courses in taught if len(courses) == 1),
            email=row.get(c.EMAIL, ""),
        )


def _busy(source: Source, row: Row) -> Iterator[Busy]:
    if when := row[c.UNAVAILABLE]:
        yield Busy(when, row.cell(c.UNAVAILABLE), "their Unavailable")
    if when := source.setting(shared.EVERYONE_UNAVAILABLE):
        yield Busy(when, source.setting_cell(shared.EVERYONE_UNAVAILABLE), shared.EVERYONE_UNAVAILABLE.name)


def _weekly_limits(department: Department) -> tuple[tuple[Person, ...], list[LimitRow]]:
    """Where all weeks are alike, a limit per week is simply Min or Max hours. Otherwise it is a row of Limits."""
    people, rows = list(department.people), []
    for position, person in enumerate(department.people):
        for weekly, overall, side in (
            (c.MIN_HOURS_A_WEEK, c.MIN_HOURS, "least"),
            (c.MAX_HOURS_A_WEEK, c.MAX_HOURS, "most"),
        ):
            if not (typed := person[weekly]):
                continue
            if len(department.weeks) == 1 and not person[overall]:
                people[position] = replace(person, numbers={**people[position].numbers, overall.key: typed})
            else:
                row = LimitRow((position,), None, "hours", "week")
                rows.append(row._replace(least=typed) if side == "least" else row._replace(most=typed))
    return tuple(people), rows


def _course_limit(source: Source) -> CourseLimit:
    rounding = source.setting(settings.COURSE_LIMIT_ROUNDING)
    if rounding > 1:
        cell = source.setting_cell(settings.COURSE_LIMIT_ROUNDING)
        source.findings.error(cell, "Course limit rounding is more than 1.", "Type a number from 0 to 1; 0.5 is usual.")
    equal = source.setting(settings.COURSE_LIMIT_RULE) == "equal"
    return CourseLimit(typed_setting(source, settings.COURSE_LIMIT), equal, rounding)
