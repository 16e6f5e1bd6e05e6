"""Places each row's time in the workbook's calendar: its term among the others, and its weeks on real dates."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable
from dataclasses import replace

from tassign_core.findings import Cell, Findings
from tassign_core.sheets.common import FROM, IN_WEEKS, TERM, UNTIL, WHEN_KEY
from tassign_core.times.term_dates import TermDates
from tassign_core.times.terms import Term, read_terms
from tassign_core.times.when import When
from tassign_core.words import quoted

_LONGEST_TERM = dt.timedelta(weeks=26)  # Term start and Term end that lie further apart span a year of several terms
_SHARED_DAYS = dt.timedelta(weeks=2)  # terms that overlap by less may only have their dates rounded


class Dating:
    """For the rows of one table. `terms` holds each row's Term."""

    def __init__(self, terms: Iterable[str], term_dates: TermDates, findings: Findings) -> None:
        self._terms, self._dates, self._findings = read_terms(terms), term_dates, findings
        self._doubted: set[str] = set()
        self._weekly: dict[tuple[Term, dt.date, dt.date], set[When]] = {}  # single meetings, by their term and dates
        self._spans: dict[Term, tuple[dt.date, dt.date]] = {}
        start, end = term_dates.start, term_dates.end
        self._several = len({whole for term in self._terms.values() for whole, _ in term.sessions or ()}) > 1
        self._undated = replace(term_dates, start=None, end=None)
        self._spans_all = bool(start and end and end - start > _LONGEST_TERM)
        # With several terms, the settings tell neither where each one's week 1 is nor, if short, which one they mean.
        self._of_year = replace(term_dates, start_is_week_one=False) if self._spans_all else self._undated

    def placed(self, when: When, term_text: str | None, cell_of: Callable[[str], Cell]) -> When:
        if term_text:
            term = self._terms[term_text]
            when = replace(when, term=term.text, sessions=term.sessions)
            self._check_term(term_text, when, cell_of(TERM.key))
        dated = replace(when, term_dates=self._dates)
        if self._several:
            return dated if self._lies_within(dated) else replace(when, term_dates=self._of_year)
        if _meets(dated) or (when.first and when.last and when.last < when.first):  # that is already an error
            return dated
        when = replace(when, term_dates=self._undated)
        key = IN_WEEKS.key if when.weeks else FROM.key if when.first else UNTIL.key if when.last else WHEN_KEY
        if _meets(when):
            problem = "This never meets between Term start and Term end, so those dates are not used for it."
            fix = "Correct its Weeks (week 1 holds Term start), From or Until, or else the two settings."
        else:
            problem = "This never meets: its days are all holidays, or outside its dates. So it clashes with nothing."
            fix = "Correct its days or its dates."
        self._findings.warn(cell_of(key), problem, fix)
        return when

    def _lies_within(self, when: When) -> bool:
        """Whether work has dates of its own, and the settings are about the term that holds them."""
        start, end = self._dates.start, self._dates.end
        inside = self._spans_all or bool(
            start and end and when.first and when.last and start <= when.first <= when.last <= end
        )
        return bool(when.first and when.last) and inside and _meets(when)

    def _check_term(self, text: str, when: When, cell: Cell) -> None:
        term = self._terms[text]
        doubt = term.doubt or self._overlap(term, when) or self._coincidence(term, when)
        fix = "Correct From or Until. If the terms do overlap, clear Term, and the dates alone decide."
        if term.doubt:
            fix = "Name all terms in one way, such as Fall, Fall 1, Fall 2 and Spring."
        if doubt and text not in self._doubted:
            self._doubted.add(text)
            self._findings.warn(cell, doubt, fix)

    def _overlap(self, term: Term, when: When) -> str:
        """A doubt, if its dates run through those of a term with which it is taken never to clash."""
        if not (term.text and term.sessions and when.first and when.last) or term in self._spans:
            return ""
        self._spans[term] = when.first, when.last
        for other, (first, last) in self._spans.items():
            if (
                term.sessions.isdisjoint(other.sessions or ())
                and min(last, when.last) - max(first, when.first) > _SHARED_DAYS
            ):
                return (
                    f"{quoted(term.text)} never clashes with {quoted(other.text or '')}, although their dates overlap."
                )
        return ""

    def _coincidence(self, term: Term, when: When) -> str:
        """A doubt, if by its dates it is held at the very time of weekly work in another term."""
        doubt = ""
        for meeting in map(when.in_full, when.meetings):
            if not (term.sessions and meeting.first and meeting.last):
                continue
            alone = When((meeting._replace(room=""),), term_dates=self._undated)
            alike = self._weekly.setdefault((term, meeting.first, meeting.last), set())
            if alone in alike:
                continue
            alike.add(alone)
            for (other, first, last), meetings in self._weekly.items():
                may_meet = first <= meeting.last and meeting.first <= last
                if may_meet and term.sessions.isdisjoint(other.sessions or ()) and any(map(alone.clashes, meetings)):
                    doubt = (
                        f"{quoted(term.text or '')} never clashes with {quoted(other.text or '')}, although both "
                        f"have work at this time between {max(first, meeting.first)} and {min(last, meeting.last)}."
                    )
        return doubt


def as_absence(when: When, term_dates: TermDates) -> When:
    """Times at which a person or a room is not free. Only their week numbers depend on the term."""
    return replace(when, term_dates=term_dates, absence=True)


def _meets(when: When) -> bool:
    """Whether it is ever held, as work with no time always is."""
    return not when or any(held.weeks for _, held in when.by_day)
