"""Who could stand in, against the audit of each changed plan."""

import re

import pytest

from tassign_core import runs
from tassign_core.solving.budget import Budget
from tassign_core.timetable.audit import audit, week_faults
from tassign_core.timetable.job import JOB
from tassign_core.timetable.problem import Activity, Plan
from tassign_core.timetable.report.results import duties
from tassign_core.timetable.rules import swapped
from tassign_core.timetable.solve.goal import Goal
from tassign_core.timetable.solve.search.parallel import best_plan
from tests.reruns import records
from tests.timetable.departments import CLASSES, PEOPLE, SCHEDULE, book, department_of, pair, tiny

NINE, TEN, NOON, TUESDAY = "Mon 09:00-10:00", "Mon 10:00-11:00", "Mon 12:00-13:00", "Tue 09:00-10:00"


def teaching(holders, people, **changes):
    """Sections of 2 weekly hours that owe no help. `holders` are (person, slot)."""
    return pair(
        Assistants=[PEOPLE, *people],
        Classes=[CLASSES, ["Algebra", None, "North", 0, 0, 2]],
        Slots=[["Group", "When"], *(["All", when] for when in (NINE, TEN, NOON, TUESDAY))],
        Demand=[["Class", "Group", "Sections"], ["Algebra", "All", len(holders)]],
        Schedule=[SCHEDULE, *([name, "Teaching", "Algebra", "All", when] for name, when in holders)],
        **changes,
    )


def rows(sheets, on=None):
    found = records(runs.cover(book(sheets), "Ill", on), "Cover")
    return [(row["Person"], row["Score"], row["Would break"]) for row in found]


def test_those_who_add_least_time_at_work_come_first_and_then_those_over_a_limit():
    holders = [("Ill", NINE), ("Busy", NINE), ("Later", NOON), ("Next", TEN), ("Full", TEN)]
    people = [["Ill"], ["Busy"], ["Away", None, None, "Mon"], ["Full", None, 2], ["Later"], ["Next"], ["Idle"]]
    assert rows(teaching(holders, people)) == [
        ("Idle", -1, None),
        ("Next", -1, None),
        ("Later", -3, None),
        ("Full", -1, "4 weekly hours; Max weekly hours is 2"),
    ]


def test_a_chain_passes_a_section_on_to_someone_who_has_room():
    sheets = teaching([("Ill", NINE), ("Full", TUESDAY)], [["Ill"], ["Full", None, 2], ["Away", None, None, "Mon"]])
    assert rows(sheets)[-1][2].endswith(f"Full takes Algebra on {NINE}; Away takes Algebra on {TUESDAY} from Full.")
    sheets["Schedule"][2] += ["North", "yes"]
    assert "no chain of swaps" in rows(sheets)[-1][2]


def test_a_lab_shift_is_exchanged_for_one_on_another_day():
    sheets = teaching([("Ill", TUESDAY), ("Other", TUESDAY)], [["Ill"], ["Other"]])
    sheets["Classes"][1][3:5] = 1, 1
    sheets["Help slots"] = [["When", "Lab min", "Lab max"], [NINE, 1, 1], ["Wed 09:00-10:00", 1, 1]]
    sheets["Schedule"] += [["Ill", "Lab", None, None, NINE], ["Other", "Lab", None, None, "Wed 09:00-10:00"]]
    over, chain = rows(sheets, "Mon")
    assert over == (
        "Other",
        -1,
        "2 lab and office hours at North; their classes owe 1\n2 lab hours; the others serve 1",
    )
    assert chain[2].endswith(f"Other takes lab hours on {NINE}; Ill takes lab hours on Wed 09:00-10:00 from Other.")
    assert "no chain of swaps" in rows(sheets)[-1][2]  # someone who has left can take nothing in exchange


@pytest.mark.parametrize("owed", [True, False])
def test_cover_lists_exactly_those_whom_the_audit_accepts_and_every_chain_passes_it(owed):
    listed = chains = 0
    for seed in range(12):
        sheets = tiny(seed)
        for row in sheets["Classes"][1:] if not owed else ():
            row[3:5] = 0, 0
        department = department_of(sheets)
        if (plan := best_plan(department, Goal(), Budget(120).until_a_plan()).plan) is None:
            continue
        names = [assistant.name for assistant in department.assistants]
        for duty, post in duties(department, plan, 0):
            (cover,) = JOB.cover(department, plan, names[0], [duty], Budget())
            verdicts = {}
            for person in range(1, len(names)):
                changed = Plan(swapped(plan.weeks, person, (*plan.weeks[person], post)))
                faults = " ".join(fault.problem for fault in week_faults(department, changed, person))
                if not re.search("overlap|unavailable", faults):
                    verdicts[names[person]] = bool(faults) or post.activity is Activity.LAB
            assert {one.person: bool(one.would_break) for one in cover.stand_ins} == verdicts
            listed += len(verdicts)
            if cover.swaps:
                chains += 1
                after = after_swaps(department, plan, cover.swaps)
                assert not any(week_faults(department, after, person) for person in range(1, len(names)))
                assert cover.swaps[-1].person != names[0] or not audit(department, after).broken
    assert listed >= 5 and chains >= owed


def after_swaps(department, plan, swaps):
    weeks, giver = [list(week) for week in plan.weeks], 0
    for swap in swaps:
        post = next(post for post in weeks[giver] if department.describe(post) == swap.takes)
        weeks[giver].remove(post)
        giver = [assistant.name for assistant in department.assistants].index(swap.person)
        weeks[giver].append(post)
    return Plan(tuple(map(tuple, weeks)))
