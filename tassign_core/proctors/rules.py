"""The rules that a user can change, each known by its kind and what it is about."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple


class Kind(IntEnum):
    STUDENTS = 0  # of an exam
    ALLOWED = 1  # of an exam
    CLOSED = 2  # of a room
    AWAY = 3  # of a person
    MAX_DUTIES = 4  # of a person
    KEPT_SITTING = 5  # of a row of the current plan
    KEPT_POST = 6
    MIN_PROCTORS = 8  # of the first room to which its cell applies
    STAFFED = 7  # of a time; no cell can switch it off, but the nearest plan may leave a duty empty


class Rule(NamedTuple):
    kind: Kind
    of: int
