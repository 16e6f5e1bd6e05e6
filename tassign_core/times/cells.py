"""Times held in spreadsheet cells: real dates and times as well as text, and one time spread over several columns."""

import datetime as dt
import re

from tassign_core.sheets.cells import Plain
from tassign_core.sheets.schema import BadValue
from tassign_core.times.dates import Order, date_from, weeks_from
from tassign_core.times.parse import Doubts, explained, parse_when
from tassign_core.times.tokens import Part, means_no_time, plain, tokens_in
from tassign_core.times.when import When
from tassign_core.words import counted, quoted

_EXCEL_EPOCH = dt.date(1899, 12, 30)
_SERIALS = range(36526, 73051)  # the numbers that Excel keeps for the years 2000 to 2099


def parse_date(value: Plain, order: Order | None = None) -> dt.date:
    """A date cell, Excel's number for one, or a typed date. A day's name or a time of day beside it is let pass."""
    if isinstance(value, dt.date) and value.year > 1904:
        return dt.date(value.year, value.month, value.day)
    text = plain(as_typed(value))
    if re.fullmatch(r"\d{5}(?:\.\d+)?", text) and int(text[:5]) in _SERIALS:
        return _EXCEL_EPOCH + dt.timedelta(int(text[:5]))
    text = re.sub(r"^(20\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", text)
    text = re.sub(r"^(\d\d?)-(\d\d?)-(\d\d)$", r"\1/\2/\3", text)
    with explained(as_typed(value), "a date"):
        tokens = [token for token in tokens_in(text) if token.part is not Part.COMMA]
        dates = [token.text for token in tokens if token.part is Part.DATE]
        if len(dates) != 1 or any(token.part not in (Part.DATE, Part.DAYS, Part.CLOCK) for token in tokens):
            raise BadValue("it does not give one day, month and year", "Write a date such as 2027-01-14.")
        return date_from(dates[0], order)


def parse_weeks(value: Plain) -> frozenset[int]:
    if isinstance(value, dt.date | dt.time | dt.timedelta):
        raise BadValue(
            "This cell holds a date where week numbers belong. Excel turns a range such as 1-6 into a date.",
            "Type it again with an apostrophe in front: '1-6.",
        )
    with explained(as_typed(value), "weeks"):
        return weeks_from(plain(as_typed(value)))


def as_typed(value: Plain) -> str:
    """A cell as text that the parser reads. Excel stores a typed 2:00 as 2 at night, so that stays '2:00'."""
    if isinstance(value, dt.datetime):
        if value.year <= 1904:  # a time of day with no date, on either of Excel's calendars
            return as_typed(value.time())
        return f"{value.date()} {as_typed(value.time())}" if value.time() != dt.time() else str(value.date())
    if isinstance(value, dt.time):
        value = dt.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, dt.timedelta):
        return "{}:{:02d}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def time_of_day(value: Plain) -> str:
    """A Start or End cell as text. Excel keeps 09:00 as 0.375, and 9.30 as 9.3."""
    if isinstance(value, str) and re.fullmatch(r"0\.\d{3,}|0\.[5-9]\d?|\d\d?\.\d", value.strip()):
        value = float(value)
    if isinstance(value, float) and 0 < value < 1:
        return as_typed(dt.timedelta(days=value))
    if isinstance(value, float) and 1 < value < 24 and not value.is_integer():
        if value % 1 in (0.25, 0.5):
            as_written, as_decimal = f"{value:.2f}".replace(".", ":"), as_typed(dt.timedelta(hours=value))
            raise BadValue(f"{value} is ambiguous: it may mean {as_decimal} or {as_written}.", "Write it with a colon.")
        return f"{value:.2f}"
    return as_typed(value)


def join_times(start: str, end: str) -> str:
    """Start and End cells as one text, line by line."""
    starts, ends = _lines(start), _lines(end)
    if len(starts) != len(ends):
        raise BadValue(
            f"This row gives {counted(len(starts), 'start time')} but {counted(len(ends), 'end time')}.",
            "Give every meeting a start time and an end time.",
        )
    return "\n".join(f"{first} - {last}" for first, last in zip(starts, ends, strict=True))


def combine(days: str, times: str, order: Order | None = None, doubts: Doubts | None = None) -> When:
    """A cell of days with a cell of times. Where both hold several lines, each line is one meeting."""
    day_lines, time_lines = _lines(days), _lines(times)
    if not day_lines:
        return parse_when(times, order, doubts)
    if not time_lines:
        if times.strip():  # the time is still to be announced
            return When()
        raise BadValue(f"This row gives the days {quoted(days)} but no time.", "Add the time, or write TBA for it.")
    if any(token.part in (Part.DAYS, Part.DATE) for token in tokens_in(plain(times))):
        return _agreeing(days, times, order, doubts)
    if len(day_lines) == 1:
        day_lines *= len(time_lines)
    elif len(time_lines) == 1:
        time_lines *= len(day_lines)
    if len(day_lines) != len(time_lines):
        raise BadValue(
            f"This row gives {len(day_lines)} lines of days but {len(time_lines)} lines of times.",
            "Give each line of days one line of times.",
        )
    return parse_when("; ".join(map(" ".join, zip(day_lines, time_lines, strict=True))), order, doubts)


def _agreeing(days: str, times: str, order: Order | None, doubts: Doubts | None) -> When:
    """Times that name their own days need no others, but must not be contradicted by them."""
    when, named = parse_when(times, order, doubts), parse_when(days, order, busy=True)
    dates = {meeting.date for meeting in named.meetings} - {None}
    if when.days != named.days or (dates and dates != {meeting.date for meeting in when.meetings}):
        raise BadValue(
            f"This row gives its days twice, and {quoted(days)} disagrees with {quoted(times)}.",
            "Correct one of the two cells, or empty it.",
        )
    return when


def _lines(text: str) -> list[str]:
    return [line.strip() for line in re.split(r"[;|\r\n]", text) if not means_no_time(line)]
