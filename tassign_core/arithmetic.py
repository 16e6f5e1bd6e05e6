"""The one exact form of hours and scores, and the one tolerance by which they are compared.

The reader, the model, the search, the bound and the audit all use these, so that they agree at the edge of a limit.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

TOLERANCE = 1e-6  # absolute, however large the numbers: a millionth of an hour, or of a point

_TYPED_DECIMALS = 5  # a number with no more decimals than this means just what it says
_LARGEST_DENOMINATOR = 60  # minutes of an hour, and hours shared by up to 60 people
_FINEST_GRAIN = 1e-4
_GRAIN_DENOMINATOR = 6000  # the largest that is tried: hundredths of a minute, in hours


def exact(number: float) -> float:
    """The number that a cell stands for: 0.6666667 is two thirds, while 0.67 is 0.67."""
    if not math.isfinite(number) or round(number, _TYPED_DECIMALS) == number:
        return number
    fraction = float(Fraction(number).limit_denominator(_LARGEST_DENOMINATOR))
    return fraction if abs(fraction - number) < TOLERANCE else number


def rounded(number: float) -> float:
    """A figure to show: rounded to the tolerance, and never -0.0."""
    return round(number, 6) + 0.0


def exceeds(amount: float, limit: float) -> bool:
    """Whether `amount` is above `limit` by more than rounding."""
    return amount > limit + TOLERANCE


def grain_of(numbers: Iterable[float]) -> float:
    """The largest step of which all the numbers are whole multiples; 0 if there is none worth using."""
    step, size = Fraction(0), 0.0
    for number in set(numbers):
        if size and abs(math.remainder(number, size)) < 1e-10:
            continue
        ratio = Fraction(number).limit_denominator(_GRAIN_DENOMINATOR)
        if abs(ratio - number) > 1e-9:
            return 0.0
        step = Fraction(
            math.gcd(step.numerator * ratio.denominator, ratio.numerator * step.denominator),
            step.denominator * ratio.denominator,
        )
        size = float(step)
    return size if size >= _FINEST_GRAIN else 0.0
