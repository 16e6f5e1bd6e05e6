"""How Excel stores a value: text with escapes, and dates, times and padded IDs as numbers with a format."""

import datetime as dt
import re
from collections.abc import Callable
from functools import partial
from typing import Literal

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from tassign_core.cell_values import ErrorValue, Value

Meaning = Callable[[int | float], Value]

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm|a/p')
# East Asian and Thai editions of Excel number their own date and time formats, and do not spell them out.
_LOCAL_FORMATS = {
    **dict.fromkeys([*range(27, 32), 36, *range(50, 59), 71, 72, 73, 74, 77, 81], "y-m-d"),
    **dict.fromkeys([32, 33, 34, 35, 75, 76], "h:mm"),
}


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # joins the halves of an emoji


def escaped(text: str) -> str:
    """Characters that XML cannot hold, as Excel writes them: _x0007_."""
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def printable(text: str) -> str:
    """For places such as chart titles, where Excel's escapes are not understood."""
    return _UNWRITABLE.sub(lambda found: "_" if found[0] == "_" else " ", text)


def number(text: str | float) -> int | float:
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def epoch(from_1904: bool) -> dt.datetime:
    start: dt.datetime = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
    return start


def builtin_format(format_id: int) -> str:
    return str(BUILTIN_FORMATS.get(format_id) or _LOCAL_FORMATS.get(format_id, "General"))


def shows(number_format: str) -> Literal["number", "date", "time", "duration"]:
    code = _LITERALS.sub("", number_format.lower()).partition(";")[0]
    if re.search("[dy]|mmm", code):
        return "date"
    if re.search("[hms]", code):
        return "duration" if "[" in code else "time"
    return "number"


def meaning(number_format: str, start: dt.datetime) -> Meaning | None:
    """What a number in this format stands for, or None if for itself."""
    if re.fullmatch("00+", number_format):  # 7 shown as 007
        return lambda value: f"{value:0{len(number_format)}}" if isinstance(value, int) and value >= 0 else value
    match shows(number_format):
        case "number":
            return None
        case "date":
            return partial(_moment, start=start)
        case clock:
            return partial(_clock, elapsed=clock == "duration", start=start)


def _moment(days: float, start: dt.datetime) -> Value:
    try:
        moment: Value = from_excel(days, start)
    except (OverflowError, ValueError):
        return ErrorValue("#####")  # as Excel shows a date that cannot be
    return moment


def _clock(days: float, elapsed: bool, start: dt.datetime) -> Value:
    """A time of day; from 24:00 on a duration, unless it is so large that the format must be hiding a date."""
    if 0 <= days < 1 and not elapsed:
        return _moment(days, start) if days < 0.999994 else dt.timedelta(days=1)
    return dt.timedelta(seconds=round(days * 86_400)) if abs(days) < 1_000 else _moment(days, start)


def format_for(value: dt.date | dt.time | dt.timedelta) -> str:
    """A format in which `meaning` gives this value back."""
    if isinstance(value, dt.timedelta):
        return "[h]:mm"
    if isinstance(value, dt.time):
        return "hh:mm"
    return "yyyy-mm-dd hh:mm" if isinstance(value, dt.datetime) and value.time() != dt.time() else "yyyy-mm-dd"
