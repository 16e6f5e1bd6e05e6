"""Judges a plan against every rule, with none of the search's code."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, pairwise
from statistics import fmean, pstdev, pvariance

from tassign_core.arithmetic import TOLERANCE
from tassign_core.findings import Cell, Finding, broken_rule
from tassign_core.job import Audit, Lines
from tassign_core.meanings import UNEVENNESS
from tassign_core.times.when import DAYS
from tassign_core.timetable.problem import Activity, Department, Plan, Post, Range
from tassign_core.timetable.totals import Totals, totals_of
from tassign_core.words import counted, enough, figure, listed

TEACHING, LAB, OFFICE = Activity
OR_REPLAN = ", or change the plan."


def _within(value: float, allowed: Range, fact: str, low_name: str, high_name: str = "") -> Iterator[Finding]:
    """`fact` is a sentence without its full stop; the names are those of the limits' cells."""
    if not allowed.holds(value):
        short = value < allowed.low
        name, (limit, cell) = low_name if short else high_name, allowed.side(upper=not short)
        bend = f"{'Lower' if short else 'Raise'} {name} from {figure(limit)} to {enough(value, below=short)}"
        yield broken_rule(cell, f"{fact}, but {name} is {figure(limit)}.", bend + OR_REPLAN)


class _WeekAudit:
    """The rules that bind one person alone."""

    def __init__(self, department: Department, plan: Plan, person: int, totals: Totals) -> None:
        self.department, self.plan, self.person, self.totals = department, plan, person, totals
        self.assistant = department.assistants[person]
        self.name = self.assistant.name

    def broken(self) -> Iterator[Finding]:
        for check in (self.load, self.help_hours, self.posts, self.times, self.days):
            yield from check()

    def at(self, post: Post) -> Cell | None:
        """The post's row on Schedule or, in a plan that was not read from there, the person's own."""
        return self.plan.cells.get((self.person, post), self.assistant.cell)

    def load(self) -> Iterator[Finding]:
        department, totals, has = self.department, self.totals, f"{self.name} has"
        fact = f"{has} {counted(totals.weekly, 'weekly hour')}"
        yield from _within(totals.weekly, self.assistant.weekly, fact, "Min weekly hours", "Max weekly hours")
        fact = f"{has} {counted(len(totals.subjects), 'subject')}"
        yield from _within(len(totals.subjects), department.subjects, fact, "Min subjects", "Max subjects")
        for subject, count in totals.subjects.items():
            fact = f"{has} {counted(count, 'section')} of {subject}"
            yield from _within(count, department.per_subject, fact, "", "Max per subject")
        tutorials = sum(department.courses[course].tutorial for course in {*totals.sections, *self.assistant.taught})
        fact = f"{has} {counted(tutorials, 'tutorial class', 'tutorial classes')} this year"
        yield from _within(tutorials, department.tutorials, fact, "Min tutorial classes a year")

    def help_hours(self) -> Iterator[Finding]:
        department, totals, has = self.department, self.totals, f"{self.name} has"
        office, lab = totals.hours(OFFICE), totals.hours(LAB)
        yield from _within(office, department.office, f"{has} {counted(office, 'office hour')}", "Min office hours")
        yield from _within(lab, department.lab, f"{has} {counted(lab, 'lab hour')}", "Min lab hours", "Max lab hours")
        for days, allowed in department.office_limits:
            hours = totals.hours(OFFICE, days=days)
            fact = f"{has} {counted(hours, 'office hour')} on {listed(DAYS[day] for day in days)}"
            yield from _within(hours, allowed, fact, "Min hours on Office limits", "Max hours on Office limits")
        owed = department.owed(totals.sections)
        for campus in dict.fromkeys([*owed, *(post.campus for post in totals.posts)]):
            given, due = totals.hours(LAB, OFFICE, campus=campus), owed[campus] / 60
            if given != due:
                there = f" at {campus}" if campus else ""
                yield broken_rule(
                    next((self.at(post) for post in totals.posts if post.campus == campus), self.assistant.cell),
                    f"{has} {counted(given, 'lab and office hour')}{there}, but their classes owe {figure(due)}.",
                    f"{'Add' if given < due else 'Take away'} {counted(abs(due - given), 'office hour')}{there}.",
                )

    def posts(self) -> Iterator[Finding]:
        for post in self.totals.posts:
            fact = f"{self.name} has {self.department.describe(post)}"
            if post not in self.department.on_offer and (fault := self.fault(post)):
                yield broken_rule(self.at(post), f"{fact}, {fault[0]}.", fault[1])
            if self.assistant.unavailable.clashes(post.when):
                fix = f"Take {post.when} out of their Unavailable ({self.assistant.unavailable_cell}){OR_REPLAN}"
                yield broken_rule(self.at(post), f"{fact}, when they are unavailable.", fix)

    def fault(self, post: Post) -> tuple[str, str] | None:
        """Why a post is not on offer, and the cure. Office hours on a wrong campus are left to `help_hours`."""
        department = self.department
        campus = department.lab_campus if post.course is None else department.courses[post.course].campus
        if post.activity is not OFFICE and post.campus != campus:
            return f"which is at {campus} and not at {post.campus}", f"Change the row's Campus to {campus}."
        if post.course is None:
            if any(slot.when == post.when for slot in department.help_slots):
                return None
            return "which is not a help slot", "Use one row for each slot on Help slots, or add this one there."
        if post.group and all((d.course, d.group) != (post.course, post.group) for d in department.demands):
            fix = "Change the row's Group, or add it to Demand."
            return f"but Demand has no row for that class in {post.group}", fix
        fix = "Move it to a time on Slots, or add this one there."
        return f"which is not a slot of {post.group or 'its groups'}", fix

    def times(self) -> Iterator[Finding]:
        department = self.department
        for one, other in combinations(self.totals.posts, 2):
            if one.when.clashes(other.when):
                both = f"{department.describe(one)} and {department.describe(other)}"
                yield broken_rule(self.at(other), f"{self.name} has {both}, which overlap.", "Move one of them.")
        for (before, here), (after, there) in pairwise(self.totals.steps):
            if before.day == after.day and here.campus != there.campus and (gap := after.start - before.end) >= 0:
                trip = f"from {here.campus} to {there.campus} for {DAYS[after.day]} {after.span}"
                fact = f"{self.name} has {counted(gap, 'minute')} to get {trip}"
                yield from _within(gap, department.travel, fact, "Travel minutes")

    def days(self) -> Iterator[Finding]:
        department, totals = self.department, self.totals
        for day, name in enumerate(DAYS):
            fact = f"{self.name} changes campus {counted(totals.changes(day), 'time')} on {name}"
            yield from _within(totals.changes(day), department.changes, fact, "", "Max campus changes")
            if limits := department.days.get(day):
                hours, taught = totals.hours(days=[day]), totals.hours(TEACHING, days=[day])
                fact = f"{self.name} works {counted(hours, 'hour')} on {name}"
                yield from _within(hours, limits.hours, fact, f"{name}'s Min hours", f"{name}'s Max hours")
                fact = f"{self.name} teaches {counted(taught, 'hour')} on {name}"
                names = f"{name}'s Min teaching hours", f"{name}'s Max teaching hours"
                yield from _within(taught, limits.teaching, fact, *names)


def week_faults(department: Department, plan: Plan, person: int) -> list[Finding]:
    """The rules that one person's week breaks, whatever the others do."""
    return list(_WeekAudit(department, plan, person, Totals(department, plan.weeks[person])).broken())


def shared_faults(department: Department, plan: Plan) -> Iterator[Finding]:
    """The rules that the weeks break together, but for equal lab hours."""
    holders = Counter(post for week in plan.weeks for post in week)
    for demand in department.demands:
        name = department.courses[demand.course].name
        mine = {post: n for post, n in holders.items() if (post.course, post.group) == (demand.course, demand.group)}
        fact = f"The plan has {counted(sum(mine.values()), 'section')} of {name} in {demand.group}"
        yield from _within(sum(mine.values()), demand.sections, fact, "Sections", "Sections")
        for post, count in mine.items():
            fact = f"{name} has {counted(count, 'section')} on {post.when}"
            yield from _within(count, demand.per_slot, fact, "", "Max per slot")
    for when, staff in department.help_slots:
        count = sum(n for post, n in holders.items() if post.activity is LAB and post.when == when)
        yield from _within(count, staff, f"The lab has {counted(count, 'assistant')} on {when}", "Lab min", "Lab max")


def _unequal_lab(department: Department, plan: Plan, weeks: list[Totals]) -> Iterator[Finding]:
    hours = [week.hours(LAB) for week in weeks]
    for person, (assistant, own) in enumerate(zip(department.assistants, hours, strict=True)):
        usual = Counter(hours).most_common(1)[0][0]
        if own != usual:
            rows = (plan.cells.get((person, post)) for post in plan.weeks[person] if post.activity is LAB)
            yield broken_rule(
                next(rows, None) or assistant.cell,
                f"{assistant.name} has {counted(own, 'lab hour')} and {department.assistants[hours.index(usual)].name} "
                f"has {figure(usual)}, but everyone must serve the same number.",
                "Turn office hours into lab hours, or the reverse, until they are equal.",
            )


def _lines(weeks: list[Totals]) -> Lines:
    def spread(values: list[float]) -> str:
        return f"mean {figure(round(fmean(values), 2))}, standard deviation {figure(round(pstdev(values), 2))}"

    labs = sorted({week.hours(LAB) for week in weeks})
    return [
        *((f"{activity} hours", round(sum(week.hours(activity) for week in weeks), 4)) for activity in Activity),
        ("Idle and travel hours", round(sum(week.idle for week in weeks), 4)),
        ("Lab hours each", round(labs[0], 4) if len(labs) == 1 else f"{figure(labs[0])} to {figure(labs[-1])}"),
        ("Weeks with no idle time", f"{sum(week.idle < TOLERANCE for week in weeks)} of {len(weeks)}"),
        (UNEVENNESS, round(len(weeks) * pvariance([week.weekly for week in weeks]), 4)),
        ("Weekly hours", spread([week.weekly for week in weeks])),
        ("Weekly span", spread([week.span for week in weeks])),
        ("Campus trips", spread([week.trips for week in weeks])),
    ]


def audit(department: Department, plan: Plan) -> Audit:
    weeks = totals_of(department, plan)
    broken = [fault for person in range(len(weeks)) for fault in week_faults(department, plan, person)]
    broken += [*shared_faults(department, plan), *_unequal_lab(department, plan, weeks)]
    return Audit(sum(week.span for week in weeks), list(dict.fromkeys(broken)), _lines(weeks))
