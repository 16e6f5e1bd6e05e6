"""Matches the names of sheets, columns and settings, however they are capitalised, punctuated or shortened."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from tassign_core.sheets.names import Speller, fold

_SAME = {"maximum": "max", "minimum": "min", "hrs": "hours", "&": "and"}
_HINT = re.compile(r"[(\[](?:s|h|hrs|hours|seconds|minutes|optional|required|y(?:es)? ?(?:/|or) ?no?)[)\]]")
_SHORT = 4  # letters; one slip turns so short a word into another: Team, Term


@lru_cache(maxsize=4096)
def _spellings(text: str) -> tuple[str, str, str]:
    """From strict to loose: as written; without punctuation or abbreviation; in any order, singular or plural."""
    lower = _HINT.sub(" ", unicodedata.normalize("NFKC", text).casefold())
    words = [_SAME.get(word, word) for word in re.findall(r"[^\W_]+|[&%]", lower)]
    return fold(text), "".join(words), " ".join(sorted(word.removesuffix("s") for word in words))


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

    def near_misses(self, texts: Mapping[int, str], wanted: Sequence[str]) -> dict[int, str]:
        """For each unknown text that looks like a misspelling of a `wanted` key, that key."""
        unknown = {position: text for position, text in texts.items() if not self.match(text)}
        keys = {name: key for key in reversed(wanted) for name in self._names[key]} if unknown else {}
        speller = Speller(keys)
        return {
            position: keys[meant]
            for position, text in unknown.items()
            if (meant := speller.nearest(text)) and _is_slip(fold(text), fold(meant))
        }


def _is_slip(typed: str, meant: str) -> bool:
    if len(meant) > _SHORT:
        return True
    return len(meant) > 2 and (sorted(typed) == sorted(meant) or (len(typed) != len(meant) and typed[0] == meant[0]))
