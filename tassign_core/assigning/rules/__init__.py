"""The rules that every template with named people shares, each stated as limits."""

from collections.abc import Iterator

from tassign_core.assigning.problem import Limit
from tassign_core.assigning.rules.days import breaks, hours_a_day, hours_in_a_row, travel
from tassign_core.assigning.rules.personal import limit_rows, pins
from tassign_core.assigning.workforce import Workforce


def shared_limits(workforce: Workforce) -> Iterator[Limit]:
    """Pins, the Limits sheet and the shape of a day."""
    for rule in pins, limit_rows, hours_a_day, hours_in_a_row, breaks, travel:
        yield from rule(workforce)
