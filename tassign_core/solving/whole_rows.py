"""Limits on sums of integer variables, stated so that a solver's own tolerance decides nothing."""

from __future__ import annotations

import math

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.solving.model import INF, Model, Sum, Values

_BASE = 10_000  # larger needs fewer rows; times the solver's tolerance, it must stay far below a half
_SAFE_DECIMALS = 4  # with no more, a sum meets a limit or misses it by far more than either tolerance
_CLEARANCE = 1e-3  # between a limit and the first sum that breaks it: far above the solver's tolerance


def has_round_numbers(terms: Sum, low: float, high: float) -> bool:
    """Whether no sum can come so near to a limit, without meeting it, that a tolerance would matter."""
    return all(round(number, _SAFE_DECIMALS) == number for number in {low, high, *(each for _, each in terms)})


def as_audited(
    model: Model, terms: Sum, low: float = -INF, high: float = INF, grain: float | None = None
) -> tuple[float, float]:
    """Limits for a row under which the solver accepts just the sums that an audit does: those within TOLERANCE.

    `grain` is a step in which the sum is known to move, if its variables do not show that.
    """
    if not (step := grain or model.grain_of(terms)):
        if has_round_numbers(terms, low, high):
            return low, high
        model.program.strict = True
        return low - TOLERANCE, high + TOLERANCE

    def upper(limit: float) -> float:
        if limit == INF:
            return limit
        last = math.floor((limit + TOLERANCE) / step) * step
        return max(last, min(limit, last + step - _CLEARANCE))

    return -upper(-low), upper(high)


def require_at_most(model: Model, terms: Sum, most: float, solution: Values | None = None) -> Values:
    """Add the limit. Returns `solution`, which must meet it, extended to any variables that were added.

    A solver takes 0.999999 for 1, which with a coefficient of a million is a whole point to give away. So such a sum
    is stated as in long addition: one row for each digit, with whole carries between them.
    """
    values = np.zeros(model.size) if solution is None else solution
    grain = model.grain_of(terms)
    if not grain or all(abs(coefficient) <= _BASE * grain for _, coefficient in terms):
        model.require(terms, high=most)
        return values
    grains = [(variable, round(coefficient / grain)) for variable, coefficient in terms]
    limit = math.floor((most + TOLERANCE) / grain)
    while any(abs(count) > _BASE for _, count in grains):
        # low + BASE * high <= limit exactly when some whole carry has low - BASE * carry <= limit % BASE,
        # and high + carry <= limit // BASE.
        digits = [(variable, *divmod(count, _BASE)) for variable, count in grains]
        limit, last_digit = divmod(limit, _BASE)
        carry = model.integer(-INF)
        model.require([*((variable, low) for variable, _, low in digits if low), (carry, -_BASE)], high=last_digit)
        excess = sum(low * values[variable] for variable, _, low in digits) - last_digit
        values = np.append(values, math.ceil(excess / _BASE))
        grains = [*((variable, high) for variable, high, _ in digits if high), (carry, 1)]
    model.require(grains, high=limit)
    return values
