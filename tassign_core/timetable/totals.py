"""What one assistant's week adds up to, by plain arithmetic. The audit and the result sheets both start from this."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise

from tassign_core.times.when import Meeting
from tassign_core.timetable.problem import Activity, Department, Plan, Post, sections_in

Step = tuple[Meeting, Post]


class Totals:
    """Times are in hours."""

    def __init__(self, department: Department, posts: Sequence[Post]) -> None:
        self.posts, self.sections = posts, sections_in(posts)
        self.steps = sorted(((m, post) for post in posts for m in post.when.meetings), key=lambda step: step[0][:3])
        self.weekly = sum(count * department.courses[course].total_hours for course, count in self.sections.items())
        self.subjects = Counter(department.courses[course].subject for course in self.sections.elements())
        days = {meeting.day for meeting, _ in self.steps}
        self.span = sum(max(m.end for m, _ in self.on(day)) - self.on(day)[0][0].start for day in days) / 60
        self.trips = sum(self.changes(day) for day in days)
        self.idle = max(0.0, self.span - self.hours())

    def on(self, day: int) -> list[Step]:
        """That day's meetings, in order."""
        return [step for step in self.steps if step[0].day == day]

    def changes(self, day: int) -> int:
        """Of campus, on that day."""
        return sum(before.campus != after.campus for (_, before), (_, after) in pairwise(self.on(day)))

    def hours(self, *activities: Activity, days: Collection[int] = range(7), campus: str | None = None) -> float:
        """Of the activities named, or of all."""
        minutes = sum(
            meeting.end - meeting.start
            for meeting, post in self.steps
            if post.activity in (activities or tuple(Activity))
            and meeting.day in days
            and campus in (None, post.campus)
        )
        return minutes / 60


def totals_of(department: Department, plan: Plan) -> list[Totals]:
    return [Totals(department, week) for week in plan.weeks]
