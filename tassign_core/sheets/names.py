"""Names as people retype them: which are the same, and which one a misspelling was meant to be."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence

from tassign_core.findings import Cell, Findings
from tassign_core.words import quoted

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff"))
_LOOKALIKES = str.maketrans("‐‑‒–—−‘’ʼ", "------'''")
_LONGEST_INDEXED = 60  # characters
_FEW = 100  # names; so few can each be compared with a misspelling


def tidy(text: str) -> str:
    """One line with single spaces, in the user's own capitals."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def fold(text: str) -> str:
    """What is left of a name without its case, spacing and Unicode form. Equal folds are the same name."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_INVISIBLE).replace("İ", "I")).translate(_LOOKALIKES)
    return "".join(text.casefold().split())


class Speller:
    """Finds the name that a text nearly is, in a time that does not grow with the number of names.

    Two words are a slip apart when dropping at most one letter from each leaves the same, so those remainders are
    the index.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self._by_remainder: dict[str, list[str]] = defaultdict(list)
        self._by_numbers: dict[str, dict[str, str]] = defaultdict(dict)
        self._by_word: dict[str, list[str]] = defaultdict(list)
        for name in names:
            for word in _long_words(name):
                self._by_word[word].append(name)
            for key in _remainders(name):
                self._by_remainder[key].append(name)
            self._by_numbers[_numbers(name)].setdefault("".join(_words(name)), name)

    def nearest(self, text: str) -> str | None:
        bare, numbers = "".join(_words(text)), _numbers(text)
        alike = self._by_numbers.get(numbers, {})
        if bare in alike:
            return alike[bare]
        near = {name for key in _remainders(text) for name in self._by_remainder.get(key, ())[:_FEW]}
        # TA 25 is someone other than TA 26 or TA 2, but MATH 1011 may well be MATH 101.
        spellings = {"".join(_words(name)): name for name in sorted(near) if _may_be_mistyped(numbers, _numbers(name))}
        best = difflib.get_close_matches(bare, spellings, 1, 0.3)
        if not best and len(alike) <= _FEW and len(bare) <= _LONGEST_INDEXED:
            spellings, best = alike, difflib.get_close_matches(bare, alike, 1, 0.84)
        return spellings[best[0]] if best else self._shortened(text)

    def _shortened(self, text: str) -> str | None:
        """The one name that is `text` with words added or left out, as Baker is to Dr. Baker."""
        words = set(_words(text))
        sharing = {name for word in _long_words(text) for name in self._by_word.get(word, ())[:_FEW]}
        fitting = [name for name in sharing if words <= set(_words(name)) or words >= set(_words(name))]
        return fitting[0] if len(fitting) == 1 else None


def _long_words(text: str) -> set[str]:
    """None if there is a number, since that and not a word is what tells such names apart."""
    return set() if _numbers(text) else {word for word in _words(text) if len(word) > 2}


def _words(text: str) -> list[str]:
    """Without accents, punctuation or leading zeros."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return [word.lstrip("0") or "0" for word in re.findall(r"\d+|[^\W\d_]+", letters)]


def _numbers(text: str) -> str:
    return " ".join(word.lstrip("0") or "0" for word in re.findall(r"\d+", text))


def _remainders(text: str) -> set[str]:
    words = _words(text)
    bare = "".join(words)
    dropped = range(len(bare)) if 3 <= len(bare) <= _LONGEST_INDEXED else ()
    return {bare, " ".join(sorted(words)), *(bare[:at] + bare[at + 1 :] for at in dropped)}


def _may_be_mistyped(typed: str, meant: str) -> bool:
    if typed == meant:
        return True
    return min(len(typed), len(meant)) >= 3 and (len(typed) != len(meant) or sorted(typed) == sorted(meant))


class Roster:
    """The names on one sheet, numbered in order, by which other sheets refer to its rows."""

    def __init__(self, what: str, findings: Findings) -> None:
        self.what = what  # in the singular: "TA", "room"
        self.names: list[str] = []
        self.cells: list[Cell] = []
        self._findings = findings
        self._numbers: dict[str, int] = {}
        self._speller: Speller | None = None

    def __len__(self) -> int:
        return len(self.names)

    def add(self, name: str, cell: Cell) -> int | None:
        """The new name's number. A name that is already here is an error."""
        if (earlier := self.find(name)) is not None:
            self._findings.error(
                cell,
                f"The {self.what} {quoted(name)} is listed twice: here and in {self.cells[earlier]}.",
                "Delete one of the rows, or give each a name of its own.",
            )
            return None
        self._numbers[fold(name)] = len(self.names)
        self.names.append(name)
        self.cells.append(cell)
        self._speller = None
        return len(self.names) - 1

    def find(self, text: str) -> int | None:
        return self._numbers.get(fold(text))

    def suggest(self, text: str) -> str | None:
        """The name that `text` looks like a misspelling of."""
        self._speller = self._speller or Speller(self.names)
        return self._speller.nearest(text)

    def require(self, text: str, cell: Cell) -> int | None:
        """Like `find`, but an unknown name is an error."""
        if (number := self.find(text)) is None:
            self._findings.error(cell, f"{self._unknown(text)}.", self._fix(self.suggest(text)))
        return number

    def expect(self, text: str, cell: Cell) -> int | None:
        """Like `find`, but an unknown name warns that it is skipped."""
        if (number := self.find(text)) is None:
            self._findings.warn(cell, f"{self._unknown(text)}, so this is skipped.", self._fix(self.suggest(text)))
        return number

    def match_rows(self, rows: Sequence[tuple[str, Cell]]) -> list[int | None]:
        """Who each row of a grid or list is about.

        An unknown name warns, as people leave. It is an error where it looks like someone who has no row, since
        their answers would otherwise be lost.
        """
        numbers = [self.find(text) for text, _ in rows]
        present = set(numbers)
        strangers = [row for row, number in zip(rows, numbers, strict=True) if number is None]
        absent = Speller(name for number, name in enumerate(self.names) if strangers and number not in present)
        for text, cell in strangers:
            if meant := absent.nearest(text):
                problem = f"{self._unknown(text)}, and {quoted(meant)} has no row here."
                self._findings.error(cell, problem, self._fix(meant))
            else:
                self.expect(text, cell)
        return numbers

    def _unknown(self, text: str) -> str:
        return f"There is no {self.what} called {quoted(text)}"

    def _fix(self, meant: str | None) -> str:
        add = f"add it to the {self.cells[0].sheet} sheet" if self.cells else f"add that {self.what}"
        if meant:
            return f"Did you mean {quoted(meant)}? Correct the spelling, or {add}."
        return f"Correct the name, remove it, or {add}."
