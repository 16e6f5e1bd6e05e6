"""Matches the names of sheets, columns and settings, however they are capitalised, punctuated or shortened."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from tassign_core.sheets.names import Speller, fold

_SAME = {"maximum": "max", "minimum": "min", "hrs": "hours", "&": "and"}
_HINT = re.compile(r"[(\[](?:s|h|hrs|hours|seconds|optional|required|y(?:es)? ?(?:/|or) ?no?)[)\]]")
_HOW_MANY = re.compile(r"\b((?:max|min)(?:imum)?)\.? (?:no\.?|number|num\.?|#)(?: of)? ")
_PERIODS = {"day": "day", "daily": "day", "week": "week", "wk": "week", "weekly": "week", "term": "term"}
_PER = re.compile(r"(?:\b(?:per|a|each) |(?<!date)(?<!time)/ ?)(day|week|wk|term)\b|\b(daily|weekly)\b")
_SHORT = 4  # letters; one slip turns so short a word into another: Team, Term


def _words(text: str) -> list[str]:
    lower = _HOW_MANY.sub(r"\1 ", unicodedata.normalize("NFKC", text).casefold())
    lower = _PER.sub(lambda found: f" per {_PERIODS[found[1] or found[2]]} ", lower)
    return [_SAME.get(word, word) for word in re.findall(r"[^\W_]+|[&%]", lower)]


def _stems(text: str) -> list[str]:
    return sorted(word.removesuffix("s") for word in _words(text))


@lru_cache(maxsize=4096)
def _spellings(text: str) -> tuple[str, str, str]:
    """From strict to loose: as written; without punctuation; in any order, singular or plural, less a hint."""
    return fold(text), "".join(_words(text)), " ".join(_stems(_HINT.sub(" ", text.casefold())))


class Headings:
    """Known headings: for each key, its own name and then its other names."""

    def __init__(self, names: Mapping[str, Sequence[str]]) -> None:
        self._names = names
        self._known: list[dict[str, tuple[int, str]]] = [{}, {}, {}]
        ranked = sorted((rank, at, key, n) for at, key in enumerate(names) for rank, n in enumerate(names[key]))
        for rank, _, key, name in ranked:
            for known, spelling in zip(self._known, _spellings(name), strict=True):
                known.setdefault(spelling, (rank, key))

    def match(self, text: str) -> tuple[tuple[int, int], str] | None:
        """How good a match (lower is better, and an own name beats any other), and for which key."""
        for looseness, (known, spelling) in enumerate(zip(self._known, _spellings(text), strict=True)):
            if spelling and spelling in known:
                rank, key = known[spelling]
                return (rank, looseness), key
        return None

    def key_of(self, text: str) -> str | None:
        found = self.match(text)
        return found[1] if found else None

    def place(self, texts: Mapping[int, str]) -> tuple[dict[str, int], dict[int, str]]:
        """The position that best answers to each key, and the keys of the positions that lost."""
        places: dict[str, int] = {}
        rivals: dict[int, str] = {}
        for (_, key), position in sorted((found, at) for at, text in texts.items() if (found := self.match(text))):
            if places.setdefault(key, position) != position:
                rivals[position] = key
        return places, rivals

    def misspelt(self, texts: Mapping[int, str], wanted: Sequence[str]) -> dict[int, str]:
        """For each unknown text that looks like a `wanted` key misspelt, that key."""
        unknown = {position: text for position, text in texts.items() if not self.match(text)}
        keys = self._keys_by_name(wanted if unknown else ())
        speller = Speller(keys)
        return {
            position: keys[meant]
            for position, text in unknown.items()
            if (meant := speller.nearest(text)) and _is_slip(fold(text), fold(meant))
        }

    def near_misses(self, texts: Mapping[int, str], wanted: Sequence[str]) -> dict[int, str]:
        """For each unknown text that looks like a `wanted` key misspelt or added to, that key."""
        misses, keys = self.misspelt(texts, wanted), self._keys_by_name(wanted)
        for position, text in texts.items():
            if position in misses or self.match(text):
                continue
            if meant := next((name for name in keys if _says_more(text, name)), None):
                misses[position] = keys[meant]
        return dict(sorted(misses.items()))

    def _keys_by_name(self, wanted: Sequence[str]) -> dict[str, str]:
        return {name: key for key in reversed(wanted) for name in self._names[key]}


def _says_more(typed: str, name: str) -> bool:
    """'Max hours this term' and 'Unavailable (please list)' may be the column, or may be the user's own."""
    stems = _stems(name)
    before_remark = _stems(re.split(r"[(\[:?]|\b20\d\d", typed)[0])
    return stems == before_remark or (len(stems) > 1 and set(stems) <= set(_stems(typed)))


def _is_slip(typed: str, meant: str) -> bool:
    if len(meant) > _SHORT:
        return True
    return len(meant) > 2 and (sorted(typed) == sorted(meant) or (len(typed) != len(meant) and typed[0] == meant[0]))
