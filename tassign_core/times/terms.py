"""Which of a workbook's terms overlap. Each is read beside the others, as "Fall" is beside "Fall 1" and "Fall 2"."""

from __future__ import annotations

import difflib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product, takewhile
from typing import NamedTuple

from tassign_core.times.dates import MONTHS
from tassign_core.times.term_names import NUMBERED, OWN_NAME, SEASON, TermName, term_names
from tassign_core.times.when import Session
from tassign_core.words import quoted

# Terms that lie between the main ones, however those are named.
_BETWEEN = frozenset({"summer", "winter", "maymester", "intersession", "interim", "interterm", "j", "jan"}) | {
    month.lower() for month in MONTHS
}
_FEW_TERMS = 50  # so few can each be compared with the others for a misspelling


class Term(NamedTuple):
    """One spelling in a Term column, as it is read."""

    text: str | None  # the workbook's first spelling of it; None if it may be any term
    sessions: frozenset[Session] | None
    doubt: str = ""  # a sentence, if it may have been meant otherwise


class _Whole(NamedTuple):
    name: str
    year: int | None


def read_terms(texts: Iterable[str]) -> dict[str, Term]:
    """By spelling. `texts` has one for each row, so that the commonest way of naming terms can be told."""
    rows = Counter(texts)
    names = {text: term_names(text) for text in rows}
    stated = {name.name for found in names.values() for name in found if not name.implied}
    names = {text: [name for name in found if name.name in stated] for text, found in names.items()}
    everything = [name for found in names.values() for name in found]
    _settle_years(everything)
    schemes = Counter[str]()
    for text, found in names.items():
        schemes.update({name.scheme: rows[text] for name in found if name.name and not _stands_apart(name)})
    year = _Year(names, max(schemes, key=lambda scheme: (scheme in (SEASON, NUMBERED), schemes[scheme]), default=""))
    spelt: dict[tuple[frozenset[Session], str], str] = {}
    terms = {}
    for text, found in names.items():
        sessions = frozenset(session for name in found for session in year.sessions(name))
        says_something = any(name.name or name.half or name.year for name in found)
        doubt = next((f"{quoted(text)} {doubt}" for name in found if (doubt := year.doubt(name))), "")
        terms[text] = Term(None, None)
        if says_something:
            terms[text] = Term(spelt.setdefault((sessions, found[0].scheme), text), sessions, doubt)
    return terms


def names_term(word: str, term: str | None) -> bool:
    """Whether work in `term` is among what `word` asks for: "Autumn" takes in "Fall 2027" and "Fall 1"."""
    return any(
        (asked.scheme, asked.name) == (given.scheme, given.name)
        and bool(asked.name or asked.half or (asked.year and given.year))
        and asked.half in ("", given.half)
        and not (asked.guessed or asked.unread not in ([], given.unread))
        and (asked.year == given.year or not (asked.year and given.year))
        for given in term_names(term or "")
        for asked in term_names(word)
    )


def _settle_years(names: Sequence[TermName]) -> None:
    """Beside calendar years, 2026/27 has its fall in 2026 and its spring in 2027. Other terms may be in either."""
    if any(name.year and not name.academic for name in names):
        for name in names:
            if name.academic and name.year and name.name != "fall":
                name.year = name.year + 1 if name.name in ("spring", "summer") else None


def _stands_apart(name: TermName) -> bool:
    """Whether it is a term of its own beside terms named in any way, as Summer is beside Semester 1 and 2."""
    return name.scheme == OWN_NAME or name.name in _BETWEEN


class _Year:
    """Cuts the time that a workbook covers into sessions: the shortest stretches that its term names tell apart.

    Nothing says how terms of another scheme lie among those of the main one, so every pairing is a session.
    """

    def __init__(self, names: dict[str, list[TermName]], scheme: str) -> None:
        self._scheme = scheme
        everything = [name for found in names.values() for name in found]
        self._example = next((t for t, found in names.items() if any(n.scheme == scheme for n in found)), "")
        self._named = {name.name for name in everything if not name.either}
        self._wholes = self._whole_terms(names)
        self._halves: dict[str, set[str]] = defaultdict(set)
        self._others: dict[str, set[str]] = defaultdict(set)
        for name in everything:
            if name.name and not self._is_main(name):
                self._others[name.scheme].add(name.name)
            elif name.half and not name.unread:
                self._halves[name.name] |= {name.half, "1", "2"}

    def _is_main(self, name: TermName) -> bool:
        return bool(name.name) and (name.scheme == self._scheme or _stands_apart(name))

    def _whole_terms(self, names: dict[str, list[TermName]]) -> dict[str, dict[_Whole, str]]:
        """By name, each with what to call it."""
        years: dict[str, dict[int | None, str]] = defaultdict(dict)
        loose_years = set()
        # A cell that names several terms adds only those that no other cell names.
        for text, found in sorted(names.items(), key=lambda item: (len(item[1]), any(n.half for n in item[1]))):
            settled = any(name.either and name.name in years for name in found)
            for name in found:
                if name.implied:  # another cell names it, and says its year
                    continue
                if not self._is_main(name):
                    loose_years |= {name.year} - {None}
                elif name.name in years or not settled:
                    plain = len(found) == 1 and not (name.half or name.unread)
                    years[name.name].setdefault(name.year, text if plain else _called(name))
        if not years:
            years[""] = {year: str(year) for year in loose_years} or {None: ""}
        return {
            name: {_Whole(name, year): text for year, text in own.items() if year or len(own) == 1}
            for name, own in years.items()
        }

    def sessions(self, name: TermName) -> Iterator[Session]:
        main = self._is_main(name)
        among = [self._wholes.get(name.name, {})] if main else self._wholes.values()
        wholes = {whole: text for own in among for whole, text in own.items()}
        if main or not name.name:
            wholes = {
                w: text for w, text in wholes.items() if not (name.year and w.year) or w.year == name.year
            } or wholes
        others = [
            [f"{scheme} {other}" for other in sorted(own) if scheme != name.scheme or main or other == name.name]
            for scheme, own in self._others.items()
        ]
        for whole, text in wholes.items():
            halves = sorted(self._halves[whole.name] | self._halves[""])
            if name.half and not name.unread and (main or not name.name):
                halves = [name.half]
            for parts in product([f"part {half}" for half in halves] or [""], *others):
                within = ", ".join(filter(None, parts))
                yield text, f"{text} ({within})".strip() if within else ""

    def doubt(self, name: TermName) -> str:
        if name.guessed:
            return f"is read as {name.name.capitalize()}."
        if name.unread:
            return f"does not say plainly which part of {name.name.capitalize()} it is, so it may clash with any."
        if name.name and not self._is_main(name):
            return f"is not named in the same way as {quoted(self._example)}, so it may clash with any such term."
        if name.scheme == OWN_NAME and self._scheme and name.name not in _BETWEEN:
            return f"is read as a term of its own, which never clashes with {quoted(self._example)}."
        if name.scheme == OWN_NAME and len(self._wholes) <= _FEW_TERMS:
            earlier = list(takewhile(name.name.__ne__, self._wholes))
            for like in difflib.get_close_matches(name.name, earlier, 1, 0.85) if name.name.isalpha() else ():
                return f"is read as a term of its own, although it is much like {quoted(like.capitalize())}."
        if name.either and {"spring", "summer"} <= self._named:
            return "may be spring or summer, so it may clash with both."
        return ""


def _called(name: TermName) -> str:
    words = name.name.capitalize() if name.scheme in (SEASON, OWN_NAME) else f"{name.scheme.capitalize()} {name.name}"
    return f"{words} {name.year or ''}".strip()
