"""What a plan adds up to: its open places, each person's load, and how even the loads are."""

from collections import Counter
from collections.abc import Sequence

from tassign_core.proctors.problem import Period, Plan


def open_places(period: Period, plan: Plan) -> Counter[tuple[int, int]]:
    """The duties that Seating asks for and nobody has, by (exam, room)."""
    places: Counter[tuple[int, int]] = Counter()
    for sitting in plan.sittings if period.proctors else ():
        places[sitting.exam, sitting.room] += sitting.proctors
    return places - Counter((post.exam, post.room) for post in plan.posts)


def shortfall_of(period: Period, plan: Plan) -> float:
    """Priority x (1 + 2 + ... + k) for each exam with k open places, so that a shortage is best spread."""
    by_exam = Counter(e for e, _ in open_places(period, plan).elements())
    return round(sum(period.exams[e].priority * k * (k + 1) / 2 for e, k in by_exam.items()), 9)


def unattended_rooms(period: Period, plan: Plan) -> int:
    """How many rooms need a proctor and have none at all."""
    return len(open_places(period, plan).keys() - {(post.exam, post.room) for post in plan.posts})


def duties_of(period: Period, plan: Plan) -> list[int]:
    """By person."""
    counts = Counter(post.person for post in plan.posts)
    return [counts[p] for p in range(len(period.proctors))]


def hours_of(period: Period, plan: Plan) -> list[float]:
    """By person."""
    hours = [0.0] * len(period.proctors)
    for post in plan.posts:
        hours[post.person] += period.exams[post.exam].when.hours
    return hours


def held_by(period: Period, plan: Plan) -> list[dict[int, float]]:
    """By person: their exams, each with its hours."""
    held: list[dict[int, float]] = [{} for _ in period.proctors]
    for post in plan.posts:
        held[post.person][post.exam] = period.exams[post.exam].when.hours
    return held


def totals_of(period: Period, plan: Plan) -> list[float]:
    """What is shared evenly, by person: duties or hours, with what they carry over."""
    loads = hours_of(period, plan) if period.shares_hours else duties_of(period, plan)
    return [person.carried_over + load for person, load in zip(period.proctors, loads, strict=True)]


def errors_of(amounts: Sequence[float]) -> list[float]:
    """How far each amount lies above the mean."""
    mean = sum(amounts) / max(1, len(amounts))
    return [amount - mean for amount in amounts]


def squared_errors(amounts: Sequence[float]) -> float:
    return round(sum(error**2 for error in errors_of(amounts)), 6)


def unevenness_of(period: Period, plan: Plan) -> float:
    """The sum of squared errors of people's totals."""
    return squared_errors(totals_of(period, plan))
