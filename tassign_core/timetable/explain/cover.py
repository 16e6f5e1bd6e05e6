"""Who could take an absent assistant's duties, and the swaps that would cover one with no rule broken.

Posts only change hands, so sections stay taught and the lab stays staffed. Each taker's week is judged by the audit.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from statistics import fmean

from tassign_core.job import Cover, Duty, StandIn, Swap
from tassign_core.solving.budget import Budget
from tassign_core.timetable.audit import week_faults
from tassign_core.timetable.problem import Activity, Department, Plan, Post, length
from tassign_core.timetable.report.results import duties
from tassign_core.timetable.rules import swapped
from tassign_core.timetable.totals import Totals, totals_of
from tassign_core.words import counted, figure

Chain = list[tuple[int, Post]]  # each person takes this post from the one before them


def cover(department: Department, plan: Plan, absent: int, asked: Sequence[Duty], budget: Budget) -> list[Cover]:
    """If `asked` are only one day's duties, the absent person may take another day's in exchange."""
    posts = {duty.id: post for duty, post in duties(department, plan, absent)}
    is_one_day = len(asked) < len(posts)
    away = {day for day in range(7) if not is_one_day or all(day in duty.when.days for duty in asked)}
    handover = _Handover(department, plan, absent, away)
    covers = [Cover(duty, list(handover.stand_ins(posts[duty.id]))) for duty in asked]
    for place, found in enumerate(covers):
        if not found.is_simple:
            swaps = handover.swaps(posts[found.duty.id], budget.part(1 / (len(covers) - place)))
            covers[place] = found._replace(swaps=swaps)
    return covers


def _weight(post: Post) -> object:
    """Help hours must come out exactly, so a post can be exchanged only for one of the same weight."""
    return post.activity if post.course is not None else (post.activity, post.campus, length(post.when))


class _Handover:
    """`away` are the days on which the absent person can take nothing."""

    def __init__(self, department: Department, plan: Plan, absent: int, away: set[int]) -> None:
        self.department, self.plan, self.absent, self.away = department, plan, absent, away
        self.others = [person for person in range(len(plan.weeks)) if person != absent]
        self.totals = totals_of(department, plan)
        self.old_faults = [{f.problem for f in week_faults(department, plan, p)} for p in range(len(plan.weeks))]

    def _would_break(self, person: int, takes: Post, gives: Post | None = None) -> list[str] | None:
        """The limits that they would pass, in words. None if they are unavailable or on duty then."""
        assistant, rest = self.department.assistants[person], [p for p in self.plan.weeks[person] if p != gives]
        if assistant.unavailable.clashes(takes.when) or any(post.when.clashes(takes.when) for post in rest):
            return None
        faults = week_faults(self.department, Plan(swapped(self.plan.weeks, person, (*rest, takes))), person)
        new = (fault.problem for fault in faults if fault.problem not in self.old_faults[person])
        said = [text.removeprefix(f"{assistant.name} ").removeprefix("has ").removesuffix(".") for text in new]
        if takes.activity is Activity.LAB and gives is None:
            now = self.totals[person].hours(Activity.LAB)
            said.append(f"{counted(now + takes.when.hours, 'lab hour')}, but the others serve {figure(now)}")
        return [text[0].upper() + text[1:].replace(", but ", "; ") for text in said]

    def stand_ins(self, post: Post) -> Iterator[StandIn]:
        """Everyone who is free then. Their score is minus the hours that it adds to their time at work."""
        mean = fmean(week.weekly for week in self.totals)
        for person in self.others:
            if (broken := self._would_break(person, post)) is not None:
                assistant, now = self.department.assistants[person], self.totals[person]
                score = now.span - Totals(self.department, (*now.posts, post)).span
                yield StandIn(assistant.name, score, mean - now.weekly, broken, assistant.email)

    def swaps(self, duty: Post, budget: Budget) -> list[Swap]:
        """The shortest chain found after which every taker's week is legal. Empty if there is none."""
        people = self.department.assistants
        chain = self._shortest_chain(duty, budget) if self._may_end(duty) else []
        return [Swap(people[p].name, self.department.describe(post), people[p].email) for p, post in chain]

    def _may_end(self, duty: Post) -> bool:
        """A chain ends with the absent person, or with someone who takes a section that owes no help hours."""
        owes_none = any(not (course.help_minutes and course.repeat_minutes) for course in self.department.courses)
        return len(self.away) < 7 or (duty.course is not None and owes_none)

    def _shortest_chain(self, duty: Post, budget: Budget) -> Chain:
        """Breadth first. Each entry is a chain, and the post that its last person gives up."""
        waiting: deque[tuple[Chain, Post]] = deque([([], duty)])
        seen = {duty}
        while waiting and not budget.over:
            chain, loose = waiting.popleft()
            unused = [person for person in self.others if person not in dict(chain)]
            for person in unused:
                for given in self.plan.weeks[person]:
                    if given in seen or _weight(given) != _weight(loose) or (person, given) in self.plan.kept:
                        continue
                    if budget.over or self._would_break(person, loose, given) != []:
                        continue
                    seen.add(given)
                    longer = [*chain, (person, loose)]
                    if (last := self._last_taker(given, duty, [p for p in unused if p != person])) is not None:
                        return [*longer, (last, given)]
                    waiting.append((longer, given))
        return []

    def _last_taker(self, post: Post, duty: Post, people: Sequence[int]) -> int | None:
        """One of `people` who can simply take the post or, failing that, the absent person in exchange for the duty."""
        for person in people if post.course is not None else ():
            if self._would_break(person, post) == []:
                return person
        is_there = self.away.isdisjoint(post.when.days)
        return self.absent if is_there and self._would_break(self.absent, post, duty) == [] else None
