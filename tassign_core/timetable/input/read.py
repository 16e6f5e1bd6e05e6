"""From the input sheets to a Department. Every fault is reported by its cell."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from tassign_core.findings import Cell, Findings
from tassign_core.sheets.common import FAIRNESS, SOLVER
from tassign_core.sheets.limits import check_pairs
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.schema import Column, Setting
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.times.clocks import MIDNIGHT
from tassign_core.times.when import DAYS, When
from tassign_core.timetable.help_hours import check_help_hours
from tassign_core.timetable.input import sheets as s
from tassign_core.timetable.problem import ANY, Assistant, Course, Day, Demand, Department, HelpSlot, OfficeLimit, Range
from tassign_core.words import counted, figure, listed


def _range(row: Row, low: Column[Any] | None, high: Column[Any], otherwise: Range = ANY) -> Range:
    """The row's own limits, each in place of that side of `otherwise`."""
    if low and (least := row[low]) is not None:
        otherwise = otherwise._replace(low=least, low_cell=row.cell(low))
    return otherwise if (most := row[high]) is None else otherwise._replace(high=most, high_cell=row.cell(high))


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.findings = source, source.findings
        self.classes = Roster("class", self.findings)
        self.groups = Roster("group of slots", self.findings)
        self.campuses = Roster("campus", self.findings)

    def department(self) -> Department:
        source = self.source
        courses, slots, help_slots = self.courses(), self.slots(), self.help_slots()
        lab_campus = self.lab_campus(any(slot.staff.high for slot in help_slots))
        return Department(
            assistants=self.assistants(),
            courses=tuple(replace(course, campus=course.campus or lab_campus) for course in courses),
            slots=slots,
            demands=self.demands(),
            help_slots=help_slots,
            days=self.days(),
            office_limits=tuple(
                OfficeLimit(row.get(s.OFFICE_DAYS, ()), _range(row, s.OFFICE_MIN, s.OFFICE_MAX))
                for row in source.table(s.OFFICE_LIMITS)
            ),
            weekly=self.limits(s.MIN_WEEKLY, s.MAX_WEEKLY),
            office=self.limits(s.MIN_OFFICE, None),
            lab=self.limits(s.MIN_LAB, s.MAX_LAB),
            subjects=self.limits(s.MIN_SUBJECTS, s.MAX_SUBJECTS),
            per_subject=self.limits(None, s.PER_SUBJECT),
            changes=self.limits(None, s.MAX_CHANGES),
            travel=self.limits(s.TRAVEL, None),
            tutorials=self.limits(s.MIN_TUTORIALS, None),
            lab_campus=lab_campus,
            repeats_at_lab=source.setting(s.REPEATS_AT) == "lab campus",
            fairness=source.setting(FAIRNESS),
            solver=source.setting(SOLVER),
            solver_cell=source.setting_cell(SOLVER),
        )

    def limits(self, low: Setting[float | None] | None, high: Setting[float | None] | None) -> Range:
        source, found = self.source, Range()
        if low and (least := source.setting(low)) is not None:
            found = found._replace(low=least, low_cell=source.setting_cell(low))
        if high and (most := source.setting(high)) is not None:
            found = found._replace(high=most, high_cell=source.setting_cell(high))
        if low and high and found.low > found.high:
            problem = f"{low.name} ({figure(found.low)}) is above {high.name} ({figure(found.high)})."
            self.findings.error(found.low_cell, problem, "Lower the first or raise the second.")
        return found

    def assistants(self) -> tuple[Assistant, ...]:
        names, people = Roster("assistant", self.findings), []
        usual = self.limits(s.MIN_WEEKLY, s.MAX_WEEKLY)
        for row in self.source.table(s.ASSISTANTS):
            name = row.get(s.NAME, "")
            if not name or names.add(name, row.cell(s.NAME)) is None:
                continue
            weekly = _range(row, s.OWN_MIN, s.OWN_MAX, usual)
            if weekly.low > weekly.high and (row[s.OWN_MIN] is None) != (row[s.OWN_MAX] is None):
                self.findings.error(
                    row.cell(s.OWN_MAX if row[s.OWN_MIN] is None else s.OWN_MIN),
                    f"With the limit from Settings, {name} would have at least {figure(weekly.low)} weekly hours "
                    f"but at most {figure(weekly.high)}.",
                    "Fill in both Min weekly hours and Max weekly hours on this row.",
                )
            people.append(
                Assistant(
                    name,
                    weekly,
                    row.get(s.UNAVAILABLE, When()),
                    self.taught(row),
                    email=row.get(s.EMAIL, ""),
                    cell=row.cell(s.NAME),
                    unavailable_cell=row.cell(s.UNAVAILABLE),
                )
            )
        return tuple(people)

    def taught(self, row: Row) -> frozenset[int]:
        found = {name: self.classes.find(name) for name in row.get(s.TAUGHT, ())}
        for name in (name for name, index in found.items() if index is None):
            near = self.classes.suggest(name)
            fix = f'Did you mean "{near}"?' if near else "To count it, add it to Classes. It needs no row on Demand."
            self.findings.warn(row.cell(s.TAUGHT), f'"{name}" is not on Classes, so it is not counted.', fix)
        return frozenset(index for index in found.values() if index is not None)

    def named(self, roster: Roster, name: str, cell: Cell) -> str:
        """The spelling with which this name first appeared. A new name is no error, so a near miss can only warn."""
        if (index := roster.find(name)) is not None:
            return roster.names[index]
        near = roster.suggest(name)
        if near and sorted(filter(str.isalnum, fold(near))) == sorted(filter(str.isalnum, fold(name))):
            problem = f'"{name}" is read as a different {roster.what} from "{near}".'
            self.findings.warn(cell, problem, "If they are the same, spell them alike.")
        roster.add(name, cell)
        return name

    def courses(self) -> list[Course]:
        courses: list[Course] = []
        subjects: dict[str, str] = {}  # each as it is first spelled
        for row in self.source.table(s.CLASSES):
            name, campus = row.get(s.CLASS, ""), row[s.CAMPUS]
            if not name or self.classes.add(name, row.cell(s.CLASS)) is None:
                continue
            first = row.get(s.HELP, 0.0)
            parts = first + sum(row.get(column, 0.0) for column in (s.TEACHING, s.PREPARATION, s.GRADING))
            subject = row.get(s.SUBJECT, name)
            courses.append(
                Course(
                    name,
                    subjects.setdefault(fold(subject), subject),
                    self.named(self.campuses, campus, row.cell(s.CAMPUS)) if campus else "",
                    row.get(s.TOTAL, parts),
                    round(first * 60),
                    round(row.get(s.REPEAT, first) * 60),
                    row.get(s.TUTORIAL, False),
                    row.cell(s.CLASS),
                    row.cell(s.HELP),
                    row.cell(s.HELP if row[s.REPEAT] is None else s.REPEAT),
                    row[s.TEACHING],
                )
            )
        return courses

    def lab_campus(self, lab_opens: bool) -> str:
        """As the classes spell it. It may be left blank where there is no doubt."""
        name, cell = self.source.setting(s.LAB_CAMPUS), self.source.setting_cell(s.LAB_CAMPUS)
        known, rows = list(self.campuses.names), self.source.table(s.CLASSES)
        fix = f"Set Lab campus on Settings to {listed(known, 'or')}."
        blanks = [row for row in rows if row[s.CAMPUS] is None]
        if not name:
            if len(known) > 1 and (lab_opens or blanks or self.source.setting(s.REPEATS_AT) == "lab campus"):
                self.findings.error(cell, "Classes are on several campuses, and nothing says which has the lab.", fix)
            return known[0] if known else ""
        if (index := self.campuses.find(name)) is not None:
            return known[index]
        if known and lab_opens and not blanks:
            report = self.findings.warn if self.source.setting(s.REPEATS_AT) == "lab campus" else self.findings.error
            report(cell, f'No class is on the campus "{name}", and lab hours come from the classes taught there.', fix)
        return name

    def weekly(self, row: Row) -> When:
        """The row's time, which must be the same in every week."""
        when = row.when
        if any(meeting.date for meeting in when.meetings):
            self.findings.error(row.when_cell, "A slot is the same every week, but this is a date.", "Give a weekday.")
            return When()
        if any(meeting.end > MIDNIGHT for meeting in when.meetings):
            problem = "A timetable counts hours at work day by day, so a slot must end by midnight."
            self.findings.error(row.when_cell, problem, "Check its end, or split it into two slots.")
            return When()
        if when.weeks or when.first or when.last or when.term or any(meeting.season for meeting in when.meetings):
            problem = "A timetable is one week that repeats all term, so this slot's weeks, dates or term are ignored."
            self.findings.warn(row.when_cell, problem, "Use one workbook for each part of the year.")
        return When(tuple(meeting.bare for meeting in when.meetings), term_dates=when.term_dates)

    def slots(self) -> dict[str, tuple[When, ...]]:
        groups: dict[str, dict[frozenset[Any], When]] = {}
        for row in self.source.table(s.SLOTS):
            if not (name := row[s.GROUP]):
                continue
            group, when = groups.setdefault(self.named(self.groups, name, row.cell(s.GROUP)), {}), self.weekly(row)
            if frozenset(when.meetings) in group:
                problem = f"{name} has the slot {when} twice. It counts once."
                self.findings.warn(row.when_cell, problem, "Delete this row.")
            elif any(When((a,)).clashes(When(when.meetings[:place])) for place, a in enumerate(when.meetings)):
                self.findings.error(row.when_cell, f"The meetings of {when} overlap.", "Give each slot its own row.")
            elif when:
                group[frozenset(when.meetings)] = when
        return {name: tuple(group.values()) for name, group in groups.items()}

    def demands(self) -> tuple[Demand, ...]:
        demands: dict[tuple[int, int], Demand] = {}
        for row in self.source.table(s.DEMAND):
            name, group_name, count = row[s.WANTED], row[s.IN_GROUP], row[s.SECTIONS]
            course = self.find(self.classes, name, row.cell(s.WANTED), "has no row on Classes", "Add it there")
            group = self.find(self.groups, group_name, row.cell(s.IN_GROUP), "has no slots", "Add its times to Slots")
            if course is None or group is None or count is None:
                continue
            if (course, group) in demands:
                problem = f"{name} in {group_name} is already on {demands[course, group].sections.low_cell}."
                self.findings.error(row.cell(s.WANTED), problem, "Put all its sections on one row.")
            sections = _range(row, s.SECTIONS, s.SECTIONS)
            demands[course, group] = Demand(course, self.groups.names[group], sections, _range(row, None, s.PER_SLOT))
        return tuple(demands.values())

    def find(self, roster: Roster, name: str | None, cell: Cell, fault: str, fix: str) -> int | None:
        """The position of a name that must be on another sheet, or None after reporting that it is not."""
        index = roster.find(name) if name else None
        if name and index is None:
            near = roster.suggest(name)
            fix += f', or change this to "{near}".' if near else "."
            self.findings.error(cell, f'"{name}" {fault}.', fix)
        return index

    def help_slots(self) -> tuple[HelpSlot, ...]:
        slots: dict[When, HelpSlot] = {}
        for row in self.source.table(s.HELP_SLOTS):
            staff = _range(row, s.LAB_MIN, s.LAB_MAX)
            if math.isinf(staff.high):
                if staff.low:
                    problem = f"The lab needs {figure(staff.low)} here, but a blank Lab max means that it is closed."
                    self.findings.error(row.cell(s.LAB_MAX), problem, "Fill in Lab max, or clear Lab min.")
                staff = staff._replace(high=0, high_cell=row.cell(s.LAB_MAX))
            for meeting in (weekly := self.weekly(row)).meetings:
                if (when := replace(weekly, meetings=(meeting,))) in slots:
                    self.findings.error(row.when_cell, f"{when} is on Help slots twice.", "Keep one of the two.")
                slots[when] = HelpSlot(when, staff)
        return tuple(slots.values())

    def days(self) -> dict[int, Day]:
        days: dict[int, Day] = {}
        for row in self.source.table(s.DAY_LIMITS):
            for day in row.get(s.DAY, ()):
                if day in days:
                    self.findings.error(row.cell(s.DAY), f"{DAYS[day]} is on Days twice.", "Keep one of the two rows.")
                days[day] = Day(_range(row, s.DAY_MIN, s.DAY_MAX), _range(row, s.TEACHING_MIN, s.TEACHING_MAX))
        return days


def _check_size(department: Department) -> None:
    """Counts the posts without making them."""
    places = [(demand.sections.low_cell, len(department.slots[demand.group])) for demand in department.demands]
    places.append((Cell(s.HELP_SLOTS.name), len(department.help_slots) * (1 + len(department.campuses))))
    posts = [post for cell, count in places for post in [cell or Cell(s.DEMAND.name)] * count]
    check_pairs(len(department.assistants), posts, "assistants", "possible duties")


def _check_slot_lengths(department: Department, findings: Findings) -> None:
    """A 50-minute hour is usual, so only a large difference warns."""
    for demand in department.demands:
        course = department.courses[demand.course]
        hours = course.teaching_hours or 0.0
        if hours and (odd := [when for when in department.slots[demand.group] if abs(when.hours - hours) > hours / 4]):
            findings.warn(
                course.cell,
                f"{course.name} has {counted(hours, 'teaching hour')} a week, but a section takes a whole slot, "
                f"and {odd[0]} in {demand.group} is {counted(odd[0].hours, 'hour')}.",
                "Give each slot its own row on Slots, with all of its meetings, or change Teaching hours.",
            )


def read(source: Source) -> Department:
    department = _Reader(source).department()
    if not source.findings.has_errors:
        _check_size(department)
        if not any(demand.sections.high for demand in department.demands):
            source.findings.error(Cell(s.DEMAND.name), "There are no sections to teach.", "Add a row for each class.")
        check_help_hours(department, source.findings)
        _check_slot_lengths(department, source.findings)
    return department
