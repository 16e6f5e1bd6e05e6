"""The Week sheet: a wall timetable for each assistant's door."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from tassign_core.sheets.results import ResultSheet, Styled, Tone
from tassign_core.sheets.wall import Block, Scale, WallRows, lane_titles
from tassign_core.times.when import DAYS, clock
from tassign_core.timetable.problem import Activity, Department
from tassign_core.timetable.totals import Totals

TONES = {Activity.TEACHING: Tone.BLUE, Activity.LAB: Tone.ORANGE, Activity.OFFICE: Tone.GOOD}
_SHORTEST_TRIP_SHOWN = 30  # minutes; a shorter gap has no room for the word


class _Duty(NamedTuple):
    start: int
    end: int
    what: str
    campus: str
    tone: Tone


def _duties(department: Department, week: Totals, day: int) -> list[_Duty]:
    """The day from top to bottom. Help slots that follow on become one."""
    duties: list[_Duty] = []
    for meeting, post in week.on(day):
        what = f"{post.activity} hours" if post.course is None else department.courses[post.course].name
        duty = _Duty(meeting.start, meeting.end, what, post.campus, TONES[post.activity])
        if duties and post.course is None and duties[-1].end == duty.start and duties[-1][2:] == duty[2:]:
            duty = duty._replace(start=duties.pop().start)
        duties.append(duty)
    return duties


def _blocks(department: Department, duties: list[_Duty]) -> list[Block]:
    blocks = []
    for before, duty in zip([None, *duties], duties, strict=False):
        if before and before.campus != duty.campus and duty.start - before.end >= _SHORTEST_TRIP_SHOWN:
            blocks.append(Block(before.end, duty.start, Styled("Travel", Tone.MUTED)))
        campus = duty.campus * (len(department.campuses) > 1)
        span = "" if Scale.fits(duty.start, duty.end) else f"{clock(duty.start)}-{clock(duty.end)}"
        text = "\n".join(filter(None, (duty.what, span, campus)))
        is_away = bool(campus) and campus != department.lab_campus
        blocks.append(Block(duty.start, duty.end, Styled(text, duty.tone, bold=is_away)))
    return blocks


def week_sheet(department: Department, weeks: list[Totals]) -> ResultSheet:
    """Each page covers its own assistant's hours, and an hour is as tall on one as on another."""
    pages = [[_blocks(department, _duties(department, week, day)) for day in department.week] for week in weeks]
    whole = Scale.of([block for days in pages for blocks in days for block in blocks])
    # A day takes a second column only if duties of a few minutes would share a row.
    widths = [max(len(whole.lanes(blocks)) for blocks in day) for day in zip(*pages, strict=True)]
    rows = WallRows(sum(widths))
    for assistant, days in zip(department.assistants, pages, strict=True):
        scale = replace(Scale.of([block for blocks in days for block in blocks]), step=whole.step)
        hours: list[str] = []
        lanes: list[list[Block]] = []
        for blocks, width in zip(days, widths, strict=True):
            span = f"{clock(blocks[0].start)} to {clock(blocks[-1].end)}" if blocks else "Day off"
            hours += [span, *[""] * (width - 1)]
            lanes += [*(own := scale.lanes(blocks)), *[[]] * (width - len(own))]
        rows.add_heading(assistant.name, hours)
        rows.add_hours(scale, lanes)
    titles = (
        title for day, width in zip(department.week, widths, strict=True) for title in lane_titles(DAYS[day], width)
    )
    return ResultSheet(
        "Week", ("Name", *titles), rows.rows, grid=True, page_breaks=rows.headings[1:], wall=rows.wall(DAYS)
    )
