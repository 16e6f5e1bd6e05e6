"""The Week sheet: a page for each assistant's door."""

from __future__ import annotations

from itertools import zip_longest
from typing import NamedTuple

from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.times.when import DAYS, clock
from tassign_core.timetable.problem import Activity, Department
from tassign_core.timetable.totals import Totals

TONES = {Activity.TEACHING: Tone.BLUE, Activity.LAB: Tone.ORANGE, Activity.OFFICE: Tone.GOOD}


class _Block(NamedTuple):
    start: int
    end: int
    what: str
    campus: str = ""
    tone: Tone | None = None


def _blocks(department: Department, week: Totals, day: int) -> list[_Block]:
    """The day from top to bottom. Help slots that follow on become one block, and gaps get one of their own."""
    blocks: list[_Block] = []
    for meeting, post in week.on(day):
        what = f"{post.activity} hours" if post.course is None else department.courses[post.course].name
        block = _Block(meeting.start, meeting.end, what, post.campus, TONES[post.activity])
        if blocks and (last := blocks[-1]).end < block.start:
            blocks.append(_Block(last.end, block.start, "Free" if last.campus == block.campus else "Travel"))
        elif blocks and post.course is None and blocks[-1][2:] == block[2:]:
            block = block._replace(start=blocks.pop().start)
        blocks.append(block)
    return blocks


def week_sheet(department: Department, weeks: list[Totals]) -> ResultSheet:
    def cell(block: _Block) -> Styled:
        campus = block.campus * (len(department.campuses) > 1)
        text = f"{clock(block.start)}-{clock(block.end)}\n{block.what}\n{campus}".strip()
        return Styled(text, block.tone, bold=bool(campus) and campus != department.lab_campus)

    rows: list[list[Shown | Styled]] = []
    starts = []
    for assistant, week in zip(department.assistants, weeks, strict=True):
        days = [_blocks(department, week, day) for day in department.week]
        hours = [f"{clock(blocks[0].start)} to {clock(blocks[-1].end)}" if blocks else "Day off" for blocks in days]
        starts.append(len(rows))
        rows.append([Styled(text, Tone.HEADING, bold=True) for text in (assistant.name, *hours)])
        rows += [[None, *line] for line in zip_longest(*([cell(block) for block in blocks] for blocks in days))]
    header = ("Name", *(DAYS[day] for day in department.week))
    return ResultSheet("Week", header, rows, grid=True, page_breaks=starts[1:])
