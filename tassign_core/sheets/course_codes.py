"""Course codes as people type them: Mat206, math-206 and MATH 206 are one course when only one course fits."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tassign_core.sheets.names import fold

_NUMBER = r"\d+[^\W\d_]?(?![^\W_])"  # 206, or 206L
_CODE = re.compile(rf"(?P<subject>[^\W\d_][^\d]{{0,30}}?)?[\s._-]*(?P<numbers>{_NUMBER}(?:\s*/\s*{_NUMBER})*)")
_MENTION = re.compile(rf"(?:(?<![^\W\d_])(?P<word>[^\W\d_]+)(?P<gap>[ _-]?))?(?<!\d)(?P<number>{_NUMBER})")
_LINKING_WORDS = frozenset(("or", "and", "also", "to", "of", "in", "for", "as", "eg", "not", "like", "teach", "maybe"))
_SHORTEST_BARE_NUMBER = 3  # "2 sections of MATH 206" names one course


class Mention(NamedTuple):
    """A course code in a sentence, and the courses that it fits."""

    text: str
    courses: Sequence[int]


def _plain(text: str) -> str:
    return " ".join(map(fold, text.split()))


def spelling(code: str) -> tuple[str, ...]:
    """What stays the same when a code is typed in another case or with other separators."""
    return tuple(re.findall(r"\d+|\D+", re.sub(r"(?<!\d)[ ._-]|[ ._-](?!\d)", "", _plain(code))))


def _letters(subject: str | None) -> str:
    return "".join(spelling(subject or ""))


def _numbers(code: re.Match[str]) -> list[str]:
    """A cross-listed course, MATH 204/461, has several."""
    return [number.strip().casefold() for number in code["numbers"].split("/")]


class CourseCodes:
    """Finds the courses that a typed code fits. More than one means that the code is ambiguous."""

    def __init__(self, names: Sequence[str], titles: Iterable[tuple[int, str]] = ()) -> None:
        self.names = names
        self._exact = {spelling(name): course for course, name in enumerate(names)}
        self._titled: defaultdict[tuple[str, ...], set[int]] = defaultdict(set)
        for course, title in titles:
            self._titled[spelling(title)].add(course)
            self._titled[spelling(f"{names[course]} {title}")].add(course)
        self._numbered: defaultdict[str, list[tuple[str, int]]] = defaultdict(list)
        for course, name in enumerate(names):
            if code := _CODE.match(_plain(name)):
                for number in _numbers(code):
                    self._numbered[number].append((_letters(code["subject"]), course))
        self._subjects = {subject for courses in self._numbered.values() for subject, _ in courses}

    def named(self, text: str) -> list[int]:
        """For places where the ID of removed work may stand: MATH 206-03 must not be taken for its whole course."""
        code = _CODE.fullmatch(_plain(text))
        return self._known(text) or (self._coded(code) if code and len(_letters(code["subject"])) > 1 else [])

    def fitting(self, text: str) -> list[int]:
        """For places where only a course may stand, so that a bare number or anything after the code is harmless."""
        code = _CODE.match(_plain(text))
        return self._known(text) or (self._coded(code) if code else [])

    def mentioned(self, comment: str) -> Iterator[Mention]:
        """In 'MATH 242, 213 or 223', each bare number takes the subject before it if it needs one."""
        subject = ""
        for found in _MENTION.finditer(comment):
            word, number = found["word"] or "", found["number"].casefold()
            long_enough = sum(map(str.isdigit, number)) >= _SHORTEST_BARE_NUMBER
            if self._is_subject(word) or (long_enough and _looks_like_subject(word, found["gap"])):
                subject = _letters(word)
                courses = self._of(subject, number)
                if courses or long_enough:
                    yield Mention(found[0], courses)
            elif long_enough and (courses := self._of(subject, number) or self._of("", number)):
                yield Mention(found["number"], courses)

    def _known(self, text: str) -> list[int]:
        key = spelling(text)
        return [self._exact[key]] if key in self._exact else sorted(self._titled.get(key, ()))

    def _coded(self, code: re.Match[str]) -> list[int]:
        subject = _letters(code["subject"])
        return sorted({course for number in _numbers(code) for course in self._of(subject, number)})

    def _of(self, subject: str, number: str) -> list[int]:
        """The courses of this number and subject or, failing any, of a subject that is longer or shorter."""
        numbered = self._numbered.get(number, ())
        same = [course for own, course in numbered if subject and own == subject]
        return same or [course for own, course in numbered if own.startswith(subject) or subject.startswith(own)]

    def _is_subject(self, word: str) -> bool:
        word = _letters(word)
        return bool(word) and (word in self._subjects or self._shortens_a_subject(word))

    def _shortens_a_subject(self, word: str) -> bool:
        return len(word) > 2 and word not in _LINKING_WORDS and any(own.startswith(word) for own in self._subjects)


def _looks_like_subject(word: str, gap: str | None) -> bool:
    """PHYS 121 and phys121 name a subject, though none that is offered; 'or 121' does not."""
    return bool(word) and word.casefold() not in _LINKING_WORDS and (word.isupper() or gap != " ")
