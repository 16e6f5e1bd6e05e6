"""What the name of a term says: 'Fall 2027', 'Autumn 27' and 'F27' are one term, and 'Fall 2' is its second half."""

from __future__ import annotations

import difflib
import re
import unicodedata
from dataclasses import dataclass, field

from tassign_core.times.dates import MONTH_NUMBERS, MONTHS
from tassign_core.times.tokens import means_no_time, plain

# Schemes: ways of naming terms. A unit such as "quarter" is one too.
SEASON, NUMBERED, CODE, MONTH, OWN_NAME = "season", "term", "code", "month", "own name"

_SEASONS = {
    spelling: season
    for season, spellings in {
        "fall": "fall autumn f fa fal fl au aut michaelmas mich martinmas herbst automne otono autunno outono host hs",
        "winter": "winter w wi win wn wint wtr ws wise hiver invierno inverno",
        "spring": "spring sp spr sprg lent hilary epiphany candlemas fruhling fruhjahr printemps primavera fs",
        "summer": "summer su sum summ smr trinity easter sommer ss sose ete verano verao",
    }.items()
    for spelling in spellings.split()
}
_UNITS = {
    **dict.fromkeys(("term", "semester", "sem", "semestre", "trimester", "tri", "t", "s"), NUMBERED),
    **dict.fromkeys(("quarter", "qtr", "q"), "quarter"),
    **dict.fromkeys(("half", "h"), "half"),
    **{word: word for word in ("session", "block", "period", "module", "mini", "part")},
}
_NUMBERS = {
    spelling: str(number)
    for number, spellings in enumerate(("first one i a", "second two ii b", "third three iii c", "fourth four iv d"), 1)
    for spelling in spellings.split()
}
_FILLER = frozenset({"the", "of", "ay", "academic", "only", "full", "whole", "entire", "regular", "all", "year"})
_FILLER |= {"to", "through", "thru"}
_ALL_YEAR = re.compile(
    r"(?:all|both|any|every)(?: terms| semesters)?|(?:all|full|whole)?[- ]?year(?:[- ]?long)?|annual"
)
_ACADEMIC_YEAR = re.compile(r"(?<!\d)(?:20)?([1-9]\d) ?[-/] ?(?:20)?(\d\d)(?!\d)")
_LENGTH = re.compile(r"\d+[- ]?(?:weeks?|wks?|w(?![a-z]))")  # the 8W of "Fall 8W1"
_TO = r" ?(?:-|to|through|thru) ?"
_UNIT_TWICE = re.compile(rf"\b([a-z]+)( ?[1-9]{_TO})\1 ?(?=[2-9](?!\d))")  # "Q1-Q3", "Term 1 to Term 3"
_ROMAN_RANGE = re.compile(rf"\b(i{{1,3}}){_TO}(iii?|iv)\b")
_SEASON_RANGE = re.compile(rf"\b([a-z]+)(?: ?@?\d{{2,4}})? ?{_TO}([a-z]+)")
_SEASON_ORDER = ("fall", "winter", "spring", "summer")
_FIRST_SHORT_YEAR = 13  # a smaller number is that of a term, block or month


@dataclass
class TermName:
    """What is left blank is not said, and so may be anything."""

    scheme: str = ""
    name: str = ""  # "fall", "1" or the user's own word
    half: str = ""  # "1", "2"
    year: int | None = None
    academic: bool = False  # the year is the first of two, as in 2026/27
    unit: str = ""  # the word before or after a number: term, quarter, half
    unread: list[str] = field(default_factory=list)
    guessed: bool = False  # the season is misspelt
    either: bool = False  # it is one of the two readings of S, as in "S28"
    implied: bool = False  # it only lies between two that are named, as spring does in "Fall to Summer"


def term_names(text: str) -> list[TermName]:
    """The one or several terms that a cell names. None of them, if it means the whole year."""
    text = "".join(c for c in unicodedata.normalize("NFKD", plain(text)) if not unicodedata.combining(c))
    if means_no_time(text) or _ALL_YEAR.fullmatch(text):
        return []
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", " ", _LENGTH.sub(" half ", _ACADEMIC_YEAR.sub(_marked, text)))
    text = _ROMAN_RANGE.sub(lambda ends: f"{_NUMBERS[ends[1]]}-{_NUMBERS[ends[2]]}", _UNIT_TWICE.sub(r"\1\2", text))
    text = re.sub(rf"(?<![\d.])([1-9]){_TO}([2-9])(?!\d)", _spelt_out, text)
    text = re.sub(r"(?<=winter|sommer|herbst)semester", " ", text)
    words = re.findall(r"@?\d+|[^\W\d_]+|[&+,/;]", text)
    terms, listing = [TermName()], False
    for word in words:
        if word in ("&", "+", ",", "/", ";", "and", "or"):
            listing = True
        else:
            _add_word(terms, word, listing, len(words) > 1)
            listing = listing and word in _UNITS
    return [settled for term in terms for settled in _settled(term)] + _seasons_between(text)


def _seasons_between(text: str) -> list[TermName]:
    for ends in _SEASON_RANGE.findall(text):
        if all(end in _SEASONS for end in ends):
            first, last = (_SEASON_ORDER.index(_SEASONS[end]) for end in ends)
            steps = range(1, (last - first) % 4)
            return [TermName(SEASON, _SEASON_ORDER[(first + step) % 4], implied=True) for step in steps]
    return []


def _marked(years: re.Match[str]) -> str:
    return f" @20{years[1]} " if int(years[2]) == int(years[1]) + 1 else years[0]


def _spelt_out(numbers: re.Match[str]) -> str:
    first, last = int(numbers[1]), int(numbers[2])
    return " & ".join(map(str, range(first, last + 1))) if first < last else numbers[0]


def _add_word(terms: list[TermName], word: str, listing: bool, among_others: bool) -> None:
    """Adds to the last term, or starts another where that one already says as much."""
    term = terms[-1]
    word = _NUMBERS.get(word, word)
    singular = word.removesuffix("s")
    if re.fullmatch(r"@?20\d\d", word) or (
        among_others and re.fullmatch(r"\d\d", word) and int(word) >= _FIRST_SHORT_YEAR
    ):
        if term.year:
            terms.append(term := TermName())
        term.year, term.academic = 2000 + int(word[-2:]), word[0] == "@"
    elif word in _UNITS or singular in _UNITS:
        term.unit = term.unit or _UNITS.get(word) or _UNITS[singular]
        term.unread += [word] if word == "s" else []
    elif word in _FILLER:
        return
    elif season := _SEASONS.get(word) or _season_misspelt(word):
        if term.scheme == SEASON:
            terms.append(term := TermName())
        elif term.name:  # "1st half of Fall"
            term.half = term.name
        term.scheme, term.name, term.guessed = SEASON, season, word not in _SEASONS
    elif word.isdecimal() and len(word) <= 2:
        _add_number(terms, word.lstrip("0") or "0", listing)
    else:
        term.unread.append(word)


def _add_number(terms: list[TermName], number: str, listing: bool) -> None:
    term = terms[-1]
    if not term.name:
        term.name = number
    elif listing and term.half:  # "Fall 1 & 2"
        terms.append(TermName(term.scheme, term.name, number, term.year, term.academic, term.unit))
    elif listing and term.scheme != SEASON:  # "Term 1 & 2"
        terms.append(TermName("", number, "", term.year, term.academic, term.unit))
    elif not term.half:
        term.half = number
    else:
        term.unread.append(number)


def _season_misspelt(word: str) -> str | None:
    close = difflib.get_close_matches(word, ("fall", "autumn", "winter", "spring", "summer"), 1, 0.75)
    return _SEASONS[close[0]] if close and word[0] == close[0][0] else None


def _settled(term: TermName) -> list[TermName]:
    """Once all its words are in, what kind of name it is."""
    letter_s, term.unread = "s" in term.unread, [word for word in term.unread if word != "s"]
    if term.scheme == SEASON:
        return [term]
    if len(term.unread) == 2 and set(term.unread) <= MONTH_NUMBERS.keys():  # "Sep-Dec"
        first, last = (MONTH_NUMBERS[month] - 1 for month in term.unread)
        return [TermName(MONTH, MONTHS[(first + step) % 12]) for step in range((last - first) % 12 + 1)]
    if term.unread:
        scheme = CODE if all(word.isdecimal() for word in term.unread) else OWN_NAME
        half = term.name if scheme == OWN_NAME and not term.half else ""
        name = "".join(term.unread) + ("" if half else f"{term.name}{term.half}")
        return [TermName(scheme, name, half, term.year, term.academic)]
    if term.unit == "half" and not term.half:
        return [TermName("", "", term.name, term.year, term.academic)]
    if letter_s and not term.name:  # "S28"
        return [TermName(SEASON, name, "", term.year, term.academic, either=True) for name in ("spring", "summer")]
    if term.name:
        term.scheme = NUMBERED if term.unit in ("", "half") else term.unit
    return [term]
