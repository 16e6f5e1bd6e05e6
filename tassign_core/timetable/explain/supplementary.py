"""How many more assistants would make a plan possible, and what they would teach."""

from __future__ import annotations

from dataclasses import replace

from tassign_core.job import Lines
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.explain.causes import simple_causes
from tassign_core.timetable.problem import Assistant, Department, sections_in
from tassign_core.timetable.solve.goal import Goal
from tassign_core.timetable.solve.search.parallel import best_plan
from tassign_core.words import counted, listed

_SEARCHES = 3  # numbers of assistants that are tried, among those that counting does not rule out
_SEARCH_SHARE = 0.8  # of the time left, for each: the first is by far the likeliest to succeed


def supplementary(department: Department, budget: Budget) -> Lines:
    """They are always free and follow every rule but Min weekly hours. Nothing is said unless a plan is found."""
    staff, searches, fewest = len(department.assistants), 0, True
    extra = Assistant("Supplementary", department.weekly._replace(low=0))
    for count in range(1, 2 * staff + 4):  # a department that needs more has some other fault
        if budget.over or searches == _SEARCHES:
            break
        larger = replace(department, assistants=(*department.assistants, *[extra] * count))
        if simple_causes(larger):
            continue
        found, searches = best_plan(larger, Goal(), budget.part(_SEARCH_SHARE).until_a_plan()), searches + 1
        if found.plan is None:
            fewest &= found.status is Status.INFEASIBLE
            continue
        lines: list[tuple[str, str | int]] = [("Supplementary assistants", count)]
        how = f"A plan exists with {counted(count, 'more assistant')}, always free and with Min weekly hours of 0."
        lines.append(("With them", how + ("" if count == 1 else " Fewer will not do." if fewest else " Fewer may do.")))
        for number, week in enumerate(found.plan.weeks[staff:], 1):
            sections = sorted(sections_in(week).items())
            classes = listed(f"{counted(n, 'section')} of {department.courses[course].name}" for course, n in sections)
            could = f"Could teach {classes}." if classes else "No sections."
            lines.append((f"Supplementary assistant {number}", could))
        return lines
    return ()
