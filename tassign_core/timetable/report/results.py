"""The result sheets of the timetable template, and each assistant's duties for publishing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from statistics import fmean, pstdev

from tassign_core.job import Agenda, Duty
from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.timetable.problem import Activity, Department, Line, Plan, Post
from tassign_core.timetable.report.week import TONES, week_sheet
from tassign_core.timetable.totals import Totals, totals_of

Row = list[Shown | Styled]
_HELP_TITLES = {Activity.LAB: "Lab duty", Activity.OFFICE: "Office hours"}


def report(department: Department, plan: Plan, replaced: Plan | None) -> list[ResultSheet]:
    weeks = totals_of(department, plan)
    sheets = [schedule(department, plan), _workloads(department, weeks), week_sheet(department, weeks)]
    sheets.append(_lab_rota(department, plan))
    return [*sheets, _changes(department, replaced, plan)] if replaced else sheets


def _in_order(department: Department, week: tuple[Post, ...]) -> list[Post]:
    """By activity, then through the week."""
    days = {day: place for place, day in enumerate(department.week)}
    by_time = sorted(week, key=lambda post: min((days.get(m.day, 7), m.start) for m in post.when.meetings))
    return sorted(by_time, key=lambda post: list(Activity).index(post.activity))


def _line(department: Department, person: int, post: Post) -> Line:
    course = "" if post.course is None else department.courses[post.course].name
    return Line(department.assistants[person].name, post.activity, course, str(post.when), post.campus)


def schedule(department: Department, plan: Plan, name: str = "Schedule") -> ResultSheet:
    """The plan sheet: a row for each slot taken."""
    rows: list[Row] = []
    for person, week in enumerate(plan.weeks):
        for post in _in_order(department, week):
            who, activity, course, when, campus = _line(department, person, post)
            texts = (course, post.group, when, campus, "yes" * ((person, post) in plan.kept))
            rows.append([who, Styled(activity.value, TONES[activity]), *(text or None for text in texts)])
    header = ("Person", "Activity", "Class", "Group", "When", "Campus", "Keep")
    return ResultSheet(name, header, rows, choices={"Keep": ("yes", "no")})


def _workloads(department: Department, weeks: list[Totals]) -> ResultSheet:
    mean = fmean(week.weekly for week in weeks)
    figures = [[week.weekly, *map(week.hours, Activity), week.idle, week.span, week.trips] for week in weeks]
    rows: list[Row] = []
    for assistant, week, own in zip(department.assistants, weeks, figures, strict=True):
        classes = (department.courses[c].name + f" ×{n}" * (n > 1) for c, n in sorted(week.sections.items()))
        limits = (limit if 0 < limit < float("inf") else None for limit in assistant.weekly[:2])
        rounded = (round(value, 2) + 0.0 for value in (*own, week.weekly - mean))
        rows.append([assistant.name, *rounded, *limits, ", ".join(classes) or None])
    for name, statistic in (("Mean", fmean), ("Standard deviation", pstdev)):
        values = [name, *(round(statistic(column), 2) for column in zip(*figures, strict=True)), *[None] * 4]
        rows.append([Styled(value, Tone.MUTED, bold=True) for value in values])
    header = (
        *("Name", "Weekly hours", *(f"{activity} hours" for activity in Activity), "Idle hours", "Weekly span"),
        *("Campus trips", "Error", "Min weekly hours", "Max weekly hours", "Classes"),
    )
    return ResultSheet("Workloads", header, rows)


def _lab_rota(department: Department, plan: Plan) -> ResultSheet:
    rows: list[Row] = []
    for post in _in_order(department, tuple(post for post in department.posts if post.activity is Activity.LAB)):
        staff = next(slot.staff for slot in department.help_slots if slot.when == post.when)
        names = [who.name for who, week in zip(department.assistants, plan.weeks, strict=True) if post in week]
        if staff.high:
            rows.append([str(post.when), len(names), staff.low, staff.high, ", ".join(names) or None])
    return ResultSheet("Lab rota", ("When", "On duty", "Lab min", "Lab max", "People"), rows)


def changes(department: Department, old: Plan, new: Plan) -> list[tuple[str, Line]]:
    """'loses' or 'gains', with the duty; person by person."""
    found = [("loses", stray) for stray in old.strays]
    for person, (before, after) in enumerate(zip(old.weeks, new.weeks, strict=True)):
        for word, these, those in (("loses", before, after), ("gains", after, before)):
            only = tuple((Counter(these) - Counter(those)).elements())
            found += [(word, _line(department, person, post)) for post in _in_order(department, only)]
    return found


def _changes(department: Department, old: Plan, new: Plan) -> ResultSheet:
    rows: list[Row] = [
        [person, Styled(word, Tone.GOOD if word == "gains" else Tone.BAD), *(str(text) or None for text in duty)]
        for word, (person, *duty) in changes(department, old, new)
    ]
    return ResultSheet("Changes", ("Person", "Change", "Activity", "Class", "When", "Campus"), rows)


def duties(department: Department, plan: Plan, person: int) -> Iterator[tuple[Duty, Post]]:
    """A duty is known by its title and its place among those of that title, so that it keeps its id if it moves."""
    so_far: Counter[str] = Counter()
    for post in _in_order(department, plan.weeks[person]):
        title = _line(department, person, post).course or _HELP_TITLES[post.activity]
        so_far[title] += 1
        yield Duty(f"{title} {so_far[title]}", title, post.when, post.campus, post.when.hours), post


def agendas(department: Department, plan: Plan) -> list[Agenda]:
    people = enumerate(department.assistants)
    return [Agenda(who.name, [duty for duty, _ in duties(department, plan, p)], who.email) for p, who in people]
