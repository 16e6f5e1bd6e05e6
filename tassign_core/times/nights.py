"""What joins one day to the next, for the rules that do not start afresh at midnight."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from tassign_core.times.calendar import Week
from tassign_core.times.clocks import MIDNIGHT
from tassign_core.times.when import Meeting, When

Spell = tuple[tuple[int, int, int], ...]  # (work, start, end), in minutes from the midnight that opens its first day


def gaps_over_midnight(whens: Mapping[int, When], below: float) -> Iterator[tuple[int, int, int]]:
    """(minutes, earlier work, later work) where a meeting follows that soon after one on the day before."""
    meetings = [(work, meeting) for work, when in whens.items() for meeting in when.meetings]
    early = [(work, meeting) for work, meeting in meetings if meeting.start < below]
    late = [(work, meeting) for work, meeting in meetings if 0 <= MIDNIGHT - meeting.end < below]
    for first, before in late:
        for second, after in early:
            minutes = MIDNIGHT + after.start - before.end
            if first != second and minutes < below and after.day == (before.day + 1) % 7:
                prolonged = replace(whens[first], meetings=(before._replace(end=before.end + minutes + 1),))
                if prolonged.clashes(replace(whens[second], meetings=(after,))):
                    yield minutes, first, second


def spells(weeks: Sequence[Week], whens: Sequence[When], gap: float) -> list[Spell]:
    """Each different day, joined to the next where no more than `gap` minutes part their meetings.

    A week is followed by those meetings of its first day that are held every week.
    """
    opening = next((when.term_dates.first_day for when in whens if when.term_dates.start), 0)
    found: list[Spell] = []
    for week in weeks:
        days = [week.days.get((opening + step) % 7, ()) for step in range(7)]
        days.append([(work, meeting) for work, meeting in days[0] if _is_every_week(whens[work], meeting)])
        spell: list[tuple[int, int, int]] = []
        midnight = 0
        for day in days:
            midnight += MIDNIGHT
            if not (spell and day and midnight + day[0][1].start - max(end for _, _, end in spell) <= gap):
                found.append(tuple(spell))
                spell, midnight = [], 0
            for work, meeting in day:
                start = midnight + meeting.start
                evening = next((m for m in spell if (m[0], m[2]) == (work, start)), None) if not meeting.start else None
                if evening:  # the two parts of one night's meeting
                    spell.remove(evening)
                spell.append((work, evening[1] if evening else start, midnight + meeting.end))
        found.append(tuple(spell))
    return [spell for spell in dict.fromkeys(found) if spell]


def _is_every_week(when: When, meeting: Meeting) -> bool:
    own = when.in_full(meeting)
    return not (own.date or own.weeks or own.first or own.last)
