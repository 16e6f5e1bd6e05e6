"""Reads the Schedule that is in the workbook: last term's, hand-made or hand-edited."""

from __future__ import annotations

from collections.abc import Sequence

from tassign_core.findings import Cell
from tassign_core.sheets.names import Roster
from tassign_core.sheets.rosters import roster_of
from tassign_core.sheets.schema import Column
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.timetable.input import sheets as s
from tassign_core.timetable.problem import Activity, Department, Line, Plan, Post


class _PlanReader:
    def __init__(self, source: Source, department: Department) -> None:
        self.findings, self.department = source.findings, department
        self.people = roster_of("assistant", "Assistants", (a.name for a in department.assistants), self.findings)
        self.classes = roster_of("class", "Classes", (course.name for course in department.courses), self.findings)
        self.groups = roster_of("group", "Slots", department.slots, self.findings)
        self.campuses = roster_of("campus", "Classes", department.campuses, self.findings)
        self.unknown: set[str] = set()

    def plan(self, rows: Sequence[Row]) -> Plan:
        weeks: list[list[Post]] = [[] for _ in self.department.assistants]
        cells: dict[tuple[int, Post], Cell] = {}
        kept, strays = set(), []
        for row in rows:
            name, word = row.get(s.PERSON, ""), row[s.ACTIVITY]
            if not name or word is None or not row.when:
                continue
            activity, teaching = Activity(word), word == Activity.TEACHING
            class_name = row.get(s.TAUGHT_CLASS, "") if teaching else ""
            if teaching and not class_name:
                self.findings.error(row.cell(s.TAUGHT_CLASS), "This teaching has no class.", "Fill in its Class.")
                continue
            person, course = self.people.find(name), self.classes.find(class_name) if teaching else None
            if person is None or (teaching and course is None):
                strays.append(Line(name, activity, class_name, str(row.when), row.get(s.CAMPUS, "")))
                self.skip(*((row, s.PERSON, self.people) if person is None else (row, s.TAUGHT_CLASS, self.classes)))
                continue
            post = self.post(row, activity, course)
            weeks[person].append(post)
            cells[person, post] = row.when_cell
            if row[s.KEEP]:
                kept.add((person, post))
        return Plan(tuple(map(tuple, weeks)), cells, frozenset(kept), tuple(strays))

    def skip(self, row: Row, column: Column[str], roster: Roster) -> None:
        if (text := row.get(column, "")) not in self.unknown:
            self.unknown.add(text)
            near = roster.suggest(text)
            fix = f'Did you mean "{near}"?' if near else "Nothing to do, if that was removed on purpose."
            problem = f'There is no {roster.what} called "{text}", so such rows are skipped.'
            self.findings.warn(row.cell(column), problem, fix)

    def post(self, row: Row, activity: Activity, course: int | None) -> Post:
        """Spelt as the department's own post is, if there is one. A blank Group or Campus is the only one that fits."""
        department, meetings = self.department, {meeting.bare for meeting in row.when.meetings}
        group, campus = _spelt(self.groups, row[s.TAUGHT_GROUP]), _spelt(self.campuses, row[s.CAMPUS])
        alike = [
            post
            for post in department.posts
            if (post.activity, post.course) == (activity, course) and set(post.when.meetings) == meetings
        ]
        if course is None:
            group = ""
        elif not group and alike:
            group = alike[0].group
            if len(alike) > 1:
                problem = f"{row.when} is a slot of more than one group that {department.courses[course].name} uses."
                self.findings.error(row.cell(s.TAUGHT_GROUP), problem, "Fill in the Group.")
        if not campus:
            campus = department.lab_campus if course is None else department.courses[course].campus
            if activity is Activity.OFFICE and len(department.campuses) > 1:
                self.findings.error(row.cell(s.CAMPUS), "These office hours have no campus.", "Fill in the Campus.")
        return Post(activity, alike[0].when if alike else row.when, campus, course, group)


def _spelt(roster: Roster, text: str | None) -> str:
    index = roster.find(text) if text else None
    return text or "" if index is None else roster.names[index]


def read_plan(source: Source, department: Department) -> Plan | None:
    table = source.plan(s.SCHEDULE, (assistant.name for assistant in department.assistants))
    return _PlanReader(source, department).plan(list(table)) if table else None
