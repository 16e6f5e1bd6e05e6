"""The rows of the model that hold Teams in each room of one exam.

People who are in the same teams are interchangeable here, so each room only counts how many it has of each such class.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tassign_core.assigning.workforce import TeamRow
from tassign_core.proctors.problem import Post
from tassign_core.proctors.rules import ExamRules, Kind, Rule
from tassign_core.solving.model import Values, ones

Membership = frozenset[int]  # the teams that a person is in


class Places(NamedTuple):
    """The variables for an exam's places in one room or, where `room` is None, in several counted together."""

    room: int | None
    proctors: int
    rooms: int
    least: int  # proctors, if it is used at all
    most: int


class RoomTeams:
    """`on_duty` has each person's variable for this exam, and `teams` the teams that apply to it, by position."""

    def __init__(
        self, rules: ExamRules, teams: Mapping[int, TeamRow], on_duty: Sequence[int], places: Sequence[Places]
    ) -> None:
        self._rules, self._model, self._on_duty, self._places = rules, rules.model, on_duty, places
        self.class_of = [frozenset(t for t in teams if p in teams[t].people) for p in range(len(on_duty))]
        classes: dict[Membership, list[int]] = defaultdict(list)
        for membership, variable in zip(self.class_of, on_duty, strict=True):
            classes[membership].append(variable)
        self.counts = [{membership: self._model.integer() for membership in classes} for _ in places]
        self._stayers: dict[tuple[int, Membership], int] = {}  # rows, by (room, class)
        for membership, members in classes.items():
            self._model.require([*ones(members), *((room[membership], -1.0) for room in self.counts)], 0, 0)
        for place, counts in zip(places, self.counts, strict=True):
            self._model.require([*ones(counts.values()), (place.proctors, -1)], high=0)
            for t, team in teams.items():
                inside = [count for membership, count in counts.items() if t in membership]
                outside = [count for membership, count in counts.items() if t not in membership]
                if team.least and team.least.value:
                    self._require_least(t, team.least.value, place, inside, outside)
                # Rooms that are counted together may each have the most, unless that is none.
                if team.most and (place.room is not None or not team.most.value):
                    rules.require(Rule(Kind.TEAM_MAX, t), ones(inside), high=team.most.value)

    def _require_least(self, t: int, least: float, place: Places, inside: list[int], outside: list[int]) -> None:
        """Min never asks for more people than the room has, so it binds only once someone from outside is there."""
        model = self._model
        if least == math.inf:
            self._rules.require(Rule(Kind.TEAM_MIN, t), ones(outside), high=0)
            return
        lacking, is_mixed = model.real(), model.binary()
        self._rules.require(Rule(Kind.TEAM_MIN, t), ones([lacking]), high=0)
        model.require([*ones(outside), (is_mixed, -place.most)], high=0)
        model.require([*ones([*inside, lacking]), (is_mixed, -least)], low=0)
        # Implied, but much tighter in fractions: a room in use has that many places which outsiders may not take.
        reserved = min(least, place.least)
        model.require([*ones(outside), (place.proctors, -1), (place.rooms, reserved), (lacking, -1)], high=0)

    def stays(self, post: Post) -> int | None:
        """A variable that can be 1 only if the person can be in that very room. None if the room is not told apart."""
        position = next((n for n, place in enumerate(self._places) if place.room == post.room), None)
        if position is None:
            return None
        key = post.room, self.class_of[post.person]
        if key not in self._stayers:
            self._stayers[key] = self._model.require([(self.counts[position][key[1]], -1)], high=0)
        stays = self._model.binary(rows=[(self._stayers[key], 1)])
        self._model.require([(stays, 1), (self._on_duty[post.person], -1)], high=0)
        return stays

    def start(self, posts: Sequence[Post]) -> dict[int, float]:
        present = Counter((post.room, self.class_of[post.person]) for post in posts)
        rooms = [(place.room, counts) for place, counts in zip(self._places, self.counts, strict=True)]
        return {
            count: present[room, membership]
            for room, counts in rooms
            if room is not None
            for membership, count in counts.items()
        }

    def read(self, values: Values) -> Counter[tuple[int, Membership]]:
        """How many of each class each room has."""
        return Counter(
            {
                (place.room, membership): round(values[count])
                for place, counts in zip(self._places, self.counts, strict=True)
                if place.room is not None
                for membership, count in counts.items()
            }
        )
