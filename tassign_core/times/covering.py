"""Which of the times that head a grid or a survey speak for a piece of work."""

from collections.abc import Mapping

from tassign_core.times.when import Meeting, When


def _overlap(one: Meeting, other: Meeting) -> bool:
    same_day = one.date == other.date if one.date and other.date else one.day == other.day
    return same_day and one.start < other.end and other.start < one.end


def overlapping_columns(when: When, times: Mapping[int, When]) -> tuple[int, ...]:
    """The columns whose time may overlap this work at all. `cannot` under any of them bars it."""
    return tuple(column for column, time in times.items() if time.clashes(when))


def _columns_for(meeting: Meeting, times: Mapping[int, When]) -> list[int]:
    """The tightest columns that hold the meeting or, failing any, shorter ones that cover it between them."""
    near = [(m, column) for column, when in times.items() for m, _ in when.by_day if _overlap(m, meeting)]
    holding = {
        column: (m.hours, len(times[column].meetings))
        for m, column in near
        if m.start <= meeting.start <= meeting.end <= m.end
    }
    if holding:
        return [column for column, size in holding.items() if size == min(holding.values())]
    reached = meeting.start
    for start, end in sorted((m.start, m.end) for m, _ in near):
        if start <= reached:
            reached = max(reached, end)
    return [column for _, column in near] if reached >= meeting.end else []


def time_columns_for(when: When, times: Mapping[int, When]) -> tuple[int, ...]:
    """The columns that speak for work at this time: none, unless they cover every one of its meetings."""
    meetings = {meeting.bare for meeting in when.meetings}
    same = tuple(column for column, time in times.items() if {m.bare for m in time.meetings} == meetings)
    if same:
        return same
    each = [_columns_for(meeting, times) for meeting, _ in when.by_day]
    return tuple(sorted({column for columns in each for column in columns})) if all(each) else ()
