"""One run's period, the rows of the last plan that it must heed, and what is worked out once from the two."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from functools import cached_property

from tassign_core.assigning.problem import Limit, Offer
from tassign_core.assigning.rules import shared_limits
from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.solve.clashes import Clashes


@dataclass(frozen=True)
class Case:
    """`held` has the rows marked Keep or, with `keep`, the whole plan, which is then to change as little as it can.

    A slot is a set of exams that are all the same to a proctor: at the very same time, and told apart by no rule.
    The rota is made for slots, each known by its first exam, which makes it far smaller than one for exams.
    """

    period: Period
    held: Plan = Plan(())  # noqa: RUF009 (a plan is immutable)
    keep: bool = False

    @classmethod
    def of(cls, period: Period, current: Plan | None, keep: bool = False) -> Case:
        """Rows for an exam that is no longer held are dropped, and so is Seating for one that Exams itself seats."""
        plan, exams = current or Plan(()), period.exams
        held = Plan(
            tuple(s for s in plan.sittings if (s.keep or keep) and exams[s.exam].to_seat),
            tuple(p for p in plan.posts if (p.keep or keep) and exams[p.exam].is_held),
            displaced=tuple((p, e) for p, e in plan.displaced if keep and exams[e].is_held),
        )
        return cls(period, held, keep)

    def only(self, exams: Collection[int]) -> Case:
        """The same case with no exam held but these and those of the held rows."""
        kept = {row.exam for rows in (self.held.sittings, self.held.posts) for row in rows}
        return Case(self.period.only({*exams, *kept}), self.held, self.keep)

    @cached_property
    def clashes(self) -> Clashes:
        return Clashes(self.period.exams)

    @cached_property
    def slots(self) -> dict[int, list[int]]:
        """The exams of each slot."""
        period = self.period
        singled_out = {e for pin in period.pins for e in pin.exams}.union(*(team.work for team in period.teams))
        rows = period.workforce.limit_rows
        counts_courses = any(row.what.endswith("courses") for row in rows)
        alike: dict[Hashable, list[int]] = defaultdict(list)
        for e, overlapping in self.clashes.neighbours.items():
            exam = period.exams[e]
            is_alone = e in singled_out or not (exam.when and overlapping)
            limited = tuple(row.work is None or e in row.work for row in rows)
            alike[e if is_alone else (exam.when, limited, exam.name if counts_courses else "")].append(e)
        return {exams[0]: exams for exams in alike.values()}

    @cached_property
    def slot_of(self) -> dict[int, int]:
        return {e: slot for slot, exams in self.slots.items() for e in exams}

    @cached_property
    def candidates(self) -> dict[int, list[int]]:
        """Who is neither unavailable nor barred by a pin, by slot."""
        everyone = range(len(self.period.proctors))
        return {slot: [p for p in everyone if self.period.may_proctor(p, slot)] for slot in self.slots}

    @cached_property
    def limits(self) -> list[Limit]:
        """The Limits sheet and the shape of a day. They treat a slot's exams alike, so its first stands for all."""
        return list(shared_limits(self.period.workforce))

    def offer(self, _person: int, exam: int) -> Offer:
        """What a duty counts for in a limit."""
        return Offer(0.0, self.period.exams[exam].when.hours)
