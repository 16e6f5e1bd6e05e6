"""What every problem folder provides, so that one piece of code can solve, check, explain and export them all."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from tassign_core.findings import Cell, Finding, TassignError
from tassign_core.sheets.results import ResultSheet, Shown
from tassign_core.sheets.source import Source
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model
from tassign_core.solving.status import Status
from tassign_core.times.when import When

Problem = TypeVar("Problem")
Plan = TypeVar("Plan")
Lines = Sequence[tuple[str, Shown]]  # rows for Summary: (Item, Value)
Reread = Callable[[Cell, float | str | None], Problem | None]  # the problem with one cell changed; None if invalid

WHY_SECONDS = 10.0  # someone is waiting at the screen
WHY_TIMED_OUT = "Time ran out before a plan was found the other way, or shown to be impossible."


@dataclass(frozen=True)
class Outcome(Generic[Plan]):
    """What a search found. Its objective is left to the audit; its bound is proved."""

    status: Status
    plan: Plan | None = None
    bound: float | None = None
    findings: Sequence[Finding] = ()  # warnings; or, if infeasible, conflicts and the nearest plan's bends
    lines: Lines = ()
    sheets: Sequence[ResultSheet] = ()  # what only the search knows: Trade-offs, Methods, Nearest plan


@dataclass(frozen=True)
class Audit:
    """A plan judged by plain arithmetic, with none of the model's code."""

    objective: float
    broken: Sequence[Finding] = ()
    lines: Lines = ()  # the objective's parts, then plain-language headlines
    shortfall: float = 0.0  # of the places that are open


@dataclass(frozen=True)
class Duty:
    """A piece of work, as the person who has it is told of it."""

    id: str  # the same from one solve to the next, and unique within one person's duties
    title: str
    when: When
    place: str = ""
    hours: float | None = None
    campus: str = ""
    course: str = ""  # tells it from a duty of the same ID in another workbook


@dataclass(frozen=True)
class Agenda:
    """All that one person is told of the plan."""

    person: str
    duties: Sequence[Duty]
    email: str = ""


class StandIn(NamedTuple):
    """Someone who could take a duty, though perhaps only by passing a limit."""

    person: str
    score: float | None
    room: float  # how far they are under their fair share
    would_break: Sequence[str] = ()  # each as in "5 hours; Max hours is 4"
    email: str = ""


class Swap(NamedTuple):
    """One link of a chain: this person takes work from the one before them."""

    person: str
    takes: str
    email: str = ""


class Cover(NamedTuple):
    """The ways to cover one duty. `swaps` are looked for only where nobody is simply free."""

    duty: Duty
    stand_ins: Sequence[StandIn]
    swaps: Sequence[Swap] = ()

    @property
    def is_simple(self) -> bool:
        """Whether somebody could take it without breaking any rule."""
        return any(not one.would_break for one in self.stand_ins)


class Change(NamedTuple):
    """One cell's new value, and what a plan was found to gain by it."""

    says: str
    cell: Cell
    to: float | str | None
    places: int
    score: float


class Hire(NamedTuple):
    """A person who could be hired, in a sentence, and how many open places they would fill."""

    says: str
    places: int


class Advice(NamedTuple):
    """What would give a better plan. `notes` say how far the figures can be trusted."""

    changes: Sequence[Change]  # the best first
    hires: Sequence[Hire]
    notes: Sequence[str]


class Job(ABC, Generic[Problem, Plan]):
    """One kind of problem, from its sheets to its results. The methods that are not abstract are optional."""

    objective: str  # what the Objective row of Summary means: "Total score (higher is better)"

    @abstractmethod
    def read(self, source: Source) -> Problem:
        """Report every input problem to `source.findings`. The result is not used if any is an error."""

    @abstractmethod
    def read_plan(self, source: Source, problem: Problem) -> Plan | None:
        """The plan now in the sheets. Rows that no longer fit the input warn and are skipped."""

    @abstractmethod
    def solve(self, problem: Problem, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
        """Find a plan, or prove that there is none and explain why. `keep`: change `current` as little as possible."""

    @abstractmethod
    def audit(self, problem: Problem, plan: Plan) -> Audit:
        """Judge any plan, even one that was made by hand, against every rule."""

    @abstractmethod
    def report(self, problem: Problem, plan: Plan, replaced: Plan | None) -> Sequence[ResultSheet]:
        """The result sheets of an audited plan, the plan sheet first."""

    def prepare(self) -> None:
        """Do now whatever would otherwise slow the first hard Solve after installing."""

    def model(self, problem: Problem) -> Model | str:
        """The model of the whole problem, or the sentence that says why no one model states it."""
        return "No one model states this problem."

    def doubts(self, problem: Problem) -> Sequence[Finding]:
        """The simple causes that rule out any plan, found by counting alone."""
        return ()

    def why(self, problem: Problem, plan: Plan, person: str, work: str, budget: Budget) -> Sequence[str]:
        """Sentences that say why this person does or does not have this work."""
        raise TassignError("This workbook gives no work to named people, so there is nothing to ask why about.")

    def cover(
        self, problem: Problem, plan: Plan, person: str, duties: Sequence[Duty], budget: Budget
    ) -> Sequence[Cover]:
        """For each of these duties, from the agenda of the person of exactly this name: who could take it."""
        raise TassignError("This workbook has no duties that one person could take over from another.")

    def advise(self, problem: Problem, plan: Plan, reread: Reread[Problem], budget: Budget) -> Advice:
        """The single changes that would most improve on a plan that has passed the audit."""
        raise TassignError("Advice is given for tutorials, instructors and load workbooks, and this is none of them.")

    @abstractmethod
    def agendas(self, problem: Problem, plan: Plan) -> Sequence[Agenda]:
        """Each person's duties; none if the problem names no people."""
