"""How well a person suits a piece of work, in the words of the template, the paper and the usual surveys."""

import re
from collections.abc import Collection

from tassign_core.cell_values import Plain, Value
from tassign_core.findings import BadValue
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.names import Speller, fold
from tassign_core.sheets.values import Parser, settled
from tassign_core.times.parse import Doubts
from tassign_core.words import quoted

BEST, CAN, CANNOT = "best", "can", "cannot"

SCALES = (
    (BEST, CAN, CANNOT),
    ("Preferred", "Available but not preferred", "Conflict"),
    ("Available", "If needed", "Not available"),
    ("Yes", "Maybe", "No"),
    ("P", "W", "U"),
    ("2", "1", "0"),
    ("Open", "", "Conflict"),
    ("OK", "(OK)", ""),
)
_PREFERRED = ("Preferred", "Prefer")
_VARIANTS = {
    BEST: (*_PREFERRED, "Most suitable", "Y", "TRUE"),
    CAN: ("Available, not preferred", "If need be", "If necessary", "(Yes)", "Willing", "Able"),
    CANNOT: ("Can't", "Unavailable", "Unable", "Busy", "N", "FALSE"),
}
_WORDS = {
    **{word: level for scale in SCALES for word, level in zip(scale, SCALES[0], strict=True) if word},
    **{word: level for level, words in _VARIANTS.items() for word in words},
}


def _key(value: Value) -> str:
    return re.sub(r"(?<=[a-z])[-_,.'!]", "", fold(text_of(value)))


_LEVELS = {_key(word): level for word, level in _WORDS.items()}


def is_suitability(value: Value) -> bool:
    return _key(value) in _LEVELS


def _settle(grid: Collection[Value]) -> Parser[str]:
    """`Available` is the top answer, unless the same grid offers `Preferred` above it."""
    held = {_key(value) for value in grid}
    outranked = not held.isdisjoint(map(_key, _PREFERRED))
    levels = _LEVELS | {"available": CAN} if outranked else _LEVELS

    def parse(value: Plain, doubts: Doubts) -> str:
        if _key(value) == "ok" and (outranked or BEST in held):  # a poll's top answer, but lukewarm beside these
            doubts.append(("OK is read as best.", "If it means less, write can."))
        if level := levels.get(_key(value)):
            return level
        meant = Speller(word for word in _WORDS if len(word) > 2).nearest(text_of(value))
        hint = f"Did you mean {quoted(meant)}? " if meant else ""
        others = "; ".join(" / ".join(filter(None, scale)) for scale in SCALES[1:])
        raise BadValue(
            f"{quoted(text_of(value))} is not a word that tassign knows for how well someone suits the work.",
            f"{hint}Use best, can or cannot. These are understood too: {others}.",
        )

    return parse


SUITABILITY = settled("best, can or cannot", _settle, SCALES[0])
