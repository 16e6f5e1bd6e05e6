"""The rules that a user can change, each known by its kind and what it is about."""

from __future__ import annotations

from enum import IntEnum, auto
from typing import NamedTuple

from tassign_core.assigning.problem import Limit
from tassign_core.solving.rules import Rules


class Kind(IntEnum):
    """In the order in which they best explain a conflict. Each comment says what `Rule.of` is the position of."""

    DEMAND = auto()  # an exam, which needs seats for its Students or has its Proctors needed
    ALLOWED = auto()  # an exam
    CLOSED = auto()  # a room
    MIN_PROCTORS = auto()  # the first room to which the cell applies
    EVERYONE_AWAY = auto()  # nothing
    AWAY = auto()  # a person
    MAX_DUTIES = auto()  # a person
    SHARED = auto()  # stands for the limits of assigning/, each of which is known by itself
    PIN = auto()  # a pin
    TEAM_MIN = auto()  # a team
    TEAM_MAX = auto()  # a team
    KEPT_SITTING = auto()  # a held row of Seating
    KEPT_POST = auto()  # a held row of Duties
    STAFFED = auto()  # an exam; it is never blamed in a conflict, but the nearest plan may leave a duty open


class Rule(NamedTuple):
    """The name under which a model holds one cell's rows, so that they can be dropped or bent."""

    kind: Kind
    of: int = 0


ExamRules = Rules[Rule | Limit]
