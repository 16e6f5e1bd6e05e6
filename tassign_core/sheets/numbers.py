"""Numbers stored as text: decimal commas, thousands separators, fractions and lengths of time."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Iterable

from tassign_core.cell_values import Plain
from tassign_core.findings import BadValue
from tassign_core.times.cells import as_typed
from tassign_core.words import quoted

LARGEST = 1e9  # beyond this a solver's tolerances swallow whole hours and points

_SIMPLE = re.compile(r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1,500: one and a half, or fifteen hundred
_FRACTION = re.compile(r"(?:(\d{1,9}) )?(\d{1,2})/([2-8])")
_DURATION = re.compile(r"(\d{1,5})(?::| ?(?:h|hrs?|hours?) ?)([0-5]?\d)(?::([0-5]\d)| ?(?:m|mins?|minutes?))?")
_MINUTES = re.compile(r"(\d{1,5}) ?(?:mins?|minutes?)\.?")
_HOUR_UNIT = re.compile(r"(?<=\d) ?(?:h|hrs?|hours?|cr|credits?)\.?$")
_SECONDS = re.compile(r"([\d.,]+) ?(?:s|secs?|seconds?|(mins?|minutes?))")
_NO_NUMBER = re.compile(r"-*|n/?a|none|no (?:limit|max|min)\w*|unlimited|any|∞")
_LEAVE_BLANK = " For none, or no limit, leave the cell blank."
_EXCEL_DAY_ZERO = dt.datetime(1899, 12, 31)


def writes_decimal_commas(values: Iterable[object]) -> bool:
    """Whether a column proves that its comma is the decimal mark, as 1,5 does and 1,500 does not."""
    marks = {
        found[1]
        for value in values
        if isinstance(value, str)
        and (found := re.fullmatch(r"[-+]?\d*([.,])\d+", value.strip()))
        and not _EITHER.fullmatch(value.strip().lstrip("+-"))
    }
    return marks == {","}


def number_from(value: Plain, commas: bool = False) -> float:
    """`commas`: the rest of the column writes decimals with a comma."""
    if isinstance(value, dt.date | dt.time | dt.timedelta):
        raise BadValue(
            f"This cell holds a date or a time ({as_typed(value)}) where a number belongs.",
            "Excel may have converted what was typed. Format the cell as General, and type the number again.",
        )
    number = value if isinstance(value, int | float) and not isinstance(value, bool) else _typed(str(value), commas)
    if not abs(number) <= LARGEST or math.isnan(number):
        raise BadValue(f"{quoted(str(value))} is too large a number.", "Use a smaller one. A blank limit is no limit.")
    return float(number)


def hours_from(value: Plain, commas: bool = False) -> float:
    """A number of hours, or a length of time such as 1:30, 1h30 or 90 min."""
    if isinstance(value, dt.datetime) and value.year <= 1900:  # how a time of 24 hours or more can be stored
        value = value.replace(tzinfo=None) - _EXCEL_DAY_ZERO
    if isinstance(value, dt.time):
        value = dt.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
    if isinstance(value, dt.timedelta):
        return round(value.total_seconds()) / 3600
    if isinstance(value, str):
        text = _plain(value)
        if found := _DURATION.fullmatch(text):
            return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
        if found := _MINUTES.fullmatch(text):
            return int(found[1]) / 60
        if _HOUR_UNIT.search(text):
            value = _HOUR_UNIT.sub("", text)
    return number_from(value, commas)


def seconds_from(value: Plain) -> float:
    """A number of seconds, or '45 s' or '2 minutes'."""
    found = _SECONDS.fullmatch(_plain(value)) if isinstance(value, str) else None
    seconds = number_from(found[1]) * (60 if found[2] else 1) if found else number_from(value)
    if seconds <= 0:
        raise BadValue("A time limit must be more than 0 seconds.", "Type a number of seconds, such as 30.")
    return seconds


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("(?=[¼½¾⅓⅔])", " ", text))
    return " ".join(text.translate(str.maketrans("−–’⁄", "--'/", "\u200b\u200e\u200f\ufeff")).lower().split())


def _typed(typed: str, commas: bool) -> float:
    text = _plain(typed).removeprefix("'")
    sign = -1 if text.startswith("-") else 1
    text = text[1:].lstrip() if text.startswith(("-", "+")) else text
    if _EITHER.fullmatch(text) and ("," in text) != commas:
        whole, decimal = re.sub("[.,]", "", text), text.replace(",", ".").rstrip("0").rstrip(".")
        raise BadValue(
            f"{quoted(typed)} is ambiguous: it may mean {whole} or {decimal}.",
            f"Write {whole} with no separator, or {decimal if len(decimal) < len(text) else text + '0'}.",
        )
    if _SIMPLE.fullmatch(text):
        return sign * float(text.replace(",", "."))
    if found := _GROUPED.fullmatch(text):
        return sign * float(text.replace(found[1], "").replace(",", "."))
    if (found := _FRACTION.fullmatch(text)) and int(found[2]) < int(found[3]):
        return sign * (int(found[1] or 0) + int(found[2]) / int(found[3]))
    fix = "Type the number alone, in figures, such as 4."
    raise BadValue(f"{quoted(typed)} is not a number.", fix + (_LEAVE_BLANK if _NO_NUMBER.fullmatch(text) else ""))
