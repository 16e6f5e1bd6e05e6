"""The step in which a set of numbers moves."""

import math
from collections.abc import Iterable
from fractions import Fraction


def grain_of(numbers: Iterable[float]) -> float:
    """The largest step of which every number is a multiple, or 0 if it is too fine to be of use."""
    step = Fraction(0)
    for number in set(numbers):
        exact = Fraction(number).limit_denominator(10_000)
        if abs(exact - number) > 1e-11:
            return 0.0
        common = math.lcm(step.denominator, exact.denominator)
        if common > 10_000:
            return 0.0
        step = Fraction(math.gcd(int(step * common), int(exact * common)), common)
    return float(step) or 1.0
