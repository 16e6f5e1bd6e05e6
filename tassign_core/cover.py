"""Who could stand in for someone: the duties concerned, and the Cover sheet, for every template."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tassign_core.findings import BadValue, TassignError
from tassign_core.job import Cover, Duty, StandIn
from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.times.parse import parse_when
from tassign_core.times.when import When
from tassign_core.words import counted, listed, quoted

_HEADER = ("ID", "When", "Rank", "Person", "Score", "Would break", "Email")


def duties_on(duties: Sequence[Duty], day: str | dt.date) -> list[Duty]:
    """Those that meet on a day of the week, or on a date."""
    text = f"{day:%Y-%m-%d}" if isinstance(day, dt.date) else _date_meant(day)
    fix = "Give a day such as Mon, or a date such as 2027-03-14."
    try:
        asked = parse_when(text, busy=True)
    except BadValue as bad:
        raise TassignError(bad.problem, fix) from bad
    if not asked:
        raise TassignError(f"{quoted(text)} is not a day or a date.", fix)
    return [duty for duty in duties if _as_absence(asked, duty.when).clashes(duty.when)]


def _date_meant(text: str) -> str:
    ahead = {"today": 0, "tomorrow": 1}.get(text.strip().casefold())
    return text if ahead is None else str(dt.date.today() + dt.timedelta(ahead))


def _as_absence(asked: When, duty: When) -> When:
    """The day in the duty's own calendar."""
    return replace(asked, term_dates=duty.term_dates, absence=True)


def cover_sheet(covers: Sequence[Cover]) -> ResultSheet:
    """For each duty, those who could take it by rank and, if none is simply free, a chain of swaps."""
    return ResultSheet("Cover", _HEADER, [row for cover in covers for row in _rows(cover)], key=("ID", "Person"))


def ranked(stand_ins: Sequence[StandIn]) -> list[StandIn]:
    """Those who break the fewest rules first; then by score, and by how far they are under their fair share."""
    return sorted(stand_ins, key=lambda one: (len(one.would_break), -round(one.score or 0, 6), -round(one.room, 6)))


def _rows(cover: Cover) -> Iterator[Sequence[Shown | Styled]]:
    about = cover.duty.id, str(cover.duty.when) or None
    for rank, one in enumerate(ranked(cover.stand_ins), 1):
        name = Styled(one.person, Tone.FAIR if one.would_break else Tone.GOOD)
        score = None if one.score is None else round(one.score, 6)
        yield *about, rank, name, score, "\n".join(one.would_break) or None, one.email or None
    if not cover.is_simple:
        emails = "; ".join(swap.email for swap in cover.swaps if swap.email)
        yield *about, None, None, None, Styled(_chain(cover), Tone.BLUE if cover.swaps else Tone.BAD), emails or None


def _chain(cover: Cover) -> str:
    if not cover.swaps:
        return "Nobody is simply free, and no chain of swaps was found."
    givers = ["", *(f" from {swap.person}" for swap in cover.swaps)]
    steps = (f"{swap.person} takes {swap.takes}{giver}" for swap, giver in zip(cover.swaps, givers, strict=False))
    return f"Nobody is simply free, but these swaps break no rule: {'; '.join(steps)}."


def cover_lines(name: str, covers: Sequence[Cover]) -> list[str]:
    """The best answer for each duty, in a sentence."""
    lines = [f"Cover for {counted(len(covers), 'duty', 'duties')} of {name}. The plan is unchanged."]
    for cover in covers:
        free = [one.person for one in ranked(cover.stand_ins) if not one.would_break]
        label = f"{cover.duty.id} ({cover.duty.when})" if cover.duty.when else cover.duty.id
        answer = f"{listed(free, most=4)} could take it." if free else _chain(cover)
        if cover.stand_ins and not free and not cover.swaps:
            best = ranked(cover.stand_ins)[0]
            answer += f" {best.person} could take it by passing a limit: {'. '.join(best.would_break)}."
        lines.append(f"{label}: {answer}")
    return lines
