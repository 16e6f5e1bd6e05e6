"""Times held in spreadsheet cells: real dates and times as well as text, and one time spread over several columns."""

import datetime as dt
import re
from dataclasses import replace

from tassign_core.cell_values import Plain
from tassign_core.findings import BadValue
from tassign_core.times.dates import Order, date_from, weeks_from
from tassign_core.times.parse import Doubts, explained, parse_when
from tassign_core.times.phrases import DAY_PARTS
from tassign_core.times.tokens import Part, means_no_time, parts_in, plain, tokens_in
from tassign_core.times.when import When
from tassign_core.words import counted, quoted

_EXCEL_EPOCH = dt.datetime(1899, 12, 30)
_FIRST_SERIAL, _LAST_SERIAL = 36526, 73051  # the numbers that Excel keeps for the years 2000 to 2099


def parse_date(value: Plain, order: Order | None = None) -> dt.date:
    """A date cell, Excel's number for one, or a typed date. A day's name or a time of day beside it is let pass."""
    value = _from_serial(value)
    if isinstance(value, dt.date) and value.year > 1904:
        return dt.date(value.year, value.month, value.day)
    text = plain(as_typed(value))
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


def date_text(value: Plain) -> str:
    """A Date cell as text, even where it shows Excel's number for the date."""
    return as_typed(_from_serial(value))


def start_text(value: Plain) -> str:
    """A Start cell as text. A real 6:30 stands: Excel drops the zero that would mark it as morning."""
    text = end_text(value)
    return text if isinstance(value, str) else re.sub(r"(?<![\d:])(?=6:)", "0", text)


def end_text(value: Plain) -> str:
    """An End cell as text. Excel keeps 09:00 as 0.375, and 9.30 as 9.3."""
    if isinstance(value, str) and re.fullmatch(r"0[.,](?:\d{3,}|[5-9]\d?)|\d\d?[.,]\d", value.strip()):
        value = float(value.replace(",", "."))
    if isinstance(value, float) and 0 < value < 1:
        return as_typed(dt.timedelta(days=value))
    if isinstance(value, float) and 1 < value < 24 and not value.is_integer():
        if value % 1 in (0.25, 0.5):
            as_written, as_decimal = f"{value:.2f}".replace(".", ":"), as_typed(dt.timedelta(hours=value))
            raise BadValue(f"{value} is ambiguous: it may mean {as_decimal} or {as_written}.", "Write it with a colon.")
        return f"{value:.2f}"
    return date_text(value)


def _from_serial(value: Plain) -> Plain:
    if isinstance(value, str) and re.fullmatch(r"\d{5}(?:\.\d+)?", value.strip()):
        number = float(value)
    elif isinstance(value, int | float):
        number = value
    else:
        return value
    is_date = _FIRST_SERIAL <= number < _LAST_SERIAL
    return _EXCEL_EPOCH + dt.timedelta(minutes=round(number * 24 * 60)) if is_date else value


def join_times(start: str, end: str) -> str:
    """Start and End cells as one text, line by line."""
    if means_no_time(start) and means_no_time(end):
        return ""
    if means_no_time(start) or means_no_time(end):
        has, lacks = ("an end", "start") if means_no_time(start) else ("a start", "end")
        raise BadValue(f"This row has {has} time but no {lacks} time.", "Fill in both Start and End, or neither.")
    starts, ends = lines_in(start), lines_in(end)
    if len(starts) != len(ends):
        raise BadValue(
            f"This row gives {counted(len(starts), 'start time')} but {counted(len(ends), 'end time')}.",
            "Give every meeting a start time and an end time.",
        )
    return "\n".join(f"{first} - {last}" for first, last in zip(starts, ends, strict=True))


def combine(days: str, times: str, order: Order | None = None, doubts: Doubts | None = None) -> When:
    """A cell of days with a cell of times. Where both hold several lines, each line is one meeting."""
    if means_no_time(days):
        return parse_when(f"TBA {times}" if days.strip() and _lacks_days(times) else times, order, doubts)
    if not times.strip():
        if Part.CLOCK in parts_in(days):
            return parse_when(days, order, doubts)
        raise BadValue(f"This row gives the days {quoted(days)} but no time.", "Add the time, or write TBA for it.")
    if means_no_time(times):
        return When()
    if not _lacks_days(times):
        return _agreeing(days, times, order, doubts)
    day_lines, time_lines = lines_in(days), lines_in(times)
    if len(day_lines) == 1:
        day_lines *= len(time_lines)
    elif len(time_lines) == 1:
        time_lines *= len(day_lines)
    if len(day_lines) != len(time_lines):
        raise BadValue(
            f"This row gives {len(day_lines)} lines of days but {len(time_lines)} lines of times.",
            "Give each line of days one line of times.",
        )
    meetings = zip(day_lines, time_lines, strict=True)
    return parse_when("; ".join(" ".join(map(_or_undecided, meeting)) for meeting in meetings), order, doubts)


def _or_undecided(line: str) -> str:
    return "TBA" if means_no_time(line) else line


def _lacks_days(times: str) -> bool:
    return not means_no_time(times) and parts_in(times).isdisjoint(DAY_PARTS)


def _agreeing(days: str, times: str, order: Order | None, doubts: Doubts | None) -> When:
    """Times that name their own days need no others, but must not be contradicted by them."""
    when, named = parse_when(times, order, doubts), parse_when(days, order, busy=True)
    dates, own = ({meeting.date for meeting in found.meetings} - {None} for found in (named, when))
    if when.days != named.days or (dates and own and dates != own):
        raise BadValue(
            f"This row gives its days twice, and {quoted(days)} disagrees with {quoted(times)}.",
            "Correct one of the two cells, or empty it.",
        )
    if dates and not own:  # a date beside Thu 9-11 narrows it to that Thursday
        dated = [m._replace(date=on.date) for on in named.meetings for m in when.meetings if m.day == on.day]
        return replace(when, meetings=tuple(dated))
    return when


def lines_in(text: str) -> list[str]:
    """One for each meeting. A line that says TBA stays, so that the lines of neighbouring cells still pair up."""
    return [line.strip() for line in re.split(r"[;|\r\n]", text) if line.strip()]
