"""Input, check and the result sheets, on a department small enough to work out by hand."""

import pytest

from tassign_core import runs
from tassign_core.findings import Severity, TassignError
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.input.example import example
from tests.timetable.departments import CLASSES, PEOPLE, SCHEDULE, book, pair, table

DEMAND = ["Class", "Group", "Sections"]
HELP = ["When", "Lab min", "Lab max"]
ALGEBRA = ["TA 1", "Teaching", "Algebra", "Early", "Mon 09:00-10:00", "North", None]
BIOLOGY = ["TA 2", "Teaching", "Biology", "Late", "Tue 14:00-15:00", "South", None]
MONDAY = ["TA 1", "Office", None, None, "Mon 10:00-11:00", "North", None]
TUESDAY = ["TA 2", "Office", None, None, "Tue 15:00-16:00", "South", None]
BY_HAND = [SCHEDULE, ALGEBRA, MONDAY, BIOLOGY, TUESDAY]


@pytest.mark.parametrize(
    ("changes", "cell", "words"),
    [
        ({"Demand": [DEMAND, ["Algebra", "Noon", 1]]}, "Demand!B2", "has no slots"),
        ({"Demand": [DEMAND, ["Algebar", "Early", 1]]}, "Demand!A2", 'change this to "Algebra"'),
        ({"Demand": [DEMAND, ["Algebra", "Early", 1], ["algebra", "early", 1]]}, "Demand!A3", "on one row"),
        ({"Demand": [DEMAND, ["Algebra", "Early", 0]]}, "Demand!A1", "no sections"),
        ({"Assistants": [PEOPLE, ["TA 1", 6]]}, "Assistants!B2", "at least 6 weekly hours but at most 4"),
        ({"Classes": [CLASSES, ["Algebra", None, "North", 0.75], ["Biology"]]}, "Classes!D2", "No help slots add up"),
        (
            {"Slots": [["Group", "When"], ["Early", "2027-01-14 09:00-10:00"], ["Late", "Tue 14:00-15:00"]]},
            "Slots!B2",
            "date",
        ),
        ({"Help_slots": [HELP, ["Mon 10:00-11:00", 1]]}, "Help slots!C2", "closed"),
        ({"Help_slots": [HELP, ["Mon 10:00-11:00"], ["Mon Tue 10:00-11:00"]]}, "Help slots!A3", "twice"),
        ({"Days": [["Day"], ["Mon"], ["Monday"]]}, "Days!A3", "twice"),
        ({"Settings": {"Min lab hours": 3, "Max lab hours": 2}}, "Settings!B6", "is above"),
        ({"Settings": {"Lab campus": "Nort"}, "Help_slots": [HELP, ["Mon 10:00-11:00", 0, 1]]}, "Settings!B4", "North"),
    ],
)
def test_bad_input_is_named_by_its_cell(changes, cell, words):
    report = runs.solve(book(pair(**changes)))
    assert report.status is Status.INVALID
    (error,) = (found for found in report.findings if found.severity is Severity.ERROR)
    assert str(error.cell) == cell
    assert words in f"{error.problem} {error.fix}"


def test_a_near_miss_of_a_campus_or_group_warns():
    sheets = pair()
    sheets["Classes"].append(["Chemistry", None, "North."])
    sheets["Slots"].append(["Eraly", "Wed 09:00-10:00"])
    assert [str(found.cell) for found in runs.check(book(sheets)).findings] == ["Classes!C4", "Slots!A4"]


@pytest.mark.parametrize(
    ("where", "campuses"), [("class campus", ["South"] * 3), ("lab campus", ["North", "South", "South"])]
)
def test_the_extra_help_for_a_repeated_section_goes_where_the_setting_says(where, campuses):
    sheets = pair(Assistants=[PEOPLE, ["TA 1", None, 8]], Settings={"Repeat help hours at": where})
    sheets["Classes"][2][4] = 2
    sheets["Slots"].append(["Late", "Tue 13:00-14:00"])
    sheets["Demand"] = [DEMAND, ["Biology", "Late", 2]]
    sheets["Help slots"].append(["Wed 09:00-10:00"])
    assert sorted(row[5] for row in table(runs.solve(book(sheets)), "Schedule") if row[1] == "Office") == campuses


def test_a_slot_much_longer_than_the_teaching_hours_warns():
    classes = [["Class", "Teaching hours"], ["Algebra", 0.5], ["Biology", 1.2]]
    assert [str(found.cell) for found in runs.check(book(pair(Classes=classes))).findings] == ["Classes!A2"]


@pytest.mark.parametrize(("also", "days"), [("Wed", ["Mon", "Tue", "Wed"]), ("Sun", ["Sun", "Mon", "Tue"])])
def test_the_week_starts_after_the_weekend_in_whatever_order_the_slots_come(also, days):
    sheets = pair()
    sheets["Slots"].insert(2, ["Early", f"{also} 09:00-10:00"])
    assert next(s.header for s in runs.solve(book(sheets)).results if s.name == "Week") == ("Name", *days)


def test_the_result_sheets():
    report = runs.solve(book(pair(Assistants=[PEOPLE, ["TA 1", None, None, "Tue"], ["TA 2"]], Schedule=BY_HAND)))
    assert (report.status, report.objective, report.bound) == (Status.OPTIMAL, 4, 4)
    assert table(report, "Schedule") == BY_HAND[1:]
    assert table(report, "Workloads")[0] == ["TA 1", 4, 1, 0, 1, 0, 2, 0, 0, None, 4, "Algebra"]
    assert table(report, "Workloads")[2][:2] == ["Mean", 4]
    assert table(report, "Week")[:3] == [
        ["TA 1", "09:00 to 11:00", "Day off"],
        ["09:00", "Algebra\nNorth", None],
        ["10:00", "Office hours\nNorth", None],
    ]
    assert table(report, "Changes") == []


def test_the_lab_rota_and_equal_lab_hours():
    sheets = pair(
        Help_slots=[HELP, ["Mon 10:00-11:00", 1, 1], ["Tue 15:00-16:00", 0, 1]],
        Assistants=[PEOPLE, ["TA 1", None, None, "Tue"], ["TA 2"]],
    )
    sheets["Classes"][2][2] = "North"
    rota = [["Mon 10:00-11:00", 1, 1, 1, "TA 1"], ["Tue 15:00-16:00", 1, 0, 1, "TA 2"]]
    assert table(runs.solve(book(sheets)), "Lab rota") == rota


def test_summary_says_how_much_better_the_new_plan_is():
    sheets = pair(Schedule=[SCHEDULE, ALGEBRA, [*MONDAY[:4], "Mon 13:00-14:00", "North"], BIOLOGY, TUESDAY])
    sheets["Help slots"].append(["Mon 13:00-14:00"])
    assert (
        dict(runs.solve(book(sheets)).lines)["Against the plan replaced"]
        == "3 hours (42.9%) less at work than its 7 hours."
    )
    assert runs.solve(book(sheets), keep=True).objective == 7
    sheets["Schedule"][2].append("yes")
    kept = runs.solve(book(sheets))
    assert (kept.objective, table(kept, "Schedule")[1]) == (7, sheets["Schedule"][2])


def test_keep_hands_a_leavers_duties_to_their_successor():
    report = runs.solve(book(pair(Assistants=[PEOPLE, ["TA 1"], ["TA 3"]], Schedule=BY_HAND)), keep=True)
    assert [row[:3] for row in table(report, "Changes")] == [
        ["TA 2", "loses", "Teaching"],
        ["TA 2", "loses", "Office"],
        ["TA 3", "gains", "Teaching"],
        ["TA 3", "gains", "Office"],
    ]


@pytest.mark.parametrize(
    ("changes", "cell", "words"),
    [
        ({"Schedule": [SCHEDULE, ALGEBRA, BIOLOGY, TUESDAY]}, "Schedule!E2", "their classes owe 1"),
        ({"Schedule": [SCHEDULE, ALGEBRA, MONDAY]}, "Demand!C3", "0 sections of Biology"),
        ({"Schedule": [*BY_HAND, MONDAY]}, "Schedule!E6", "overlap"),
        ({"Schedule": [*BY_HAND, [*ALGEBRA[:4], "Fri 09:00-10:00"]]}, "Schedule!E6", "not a slot of Early"),
        ({"Schedule": [*BY_HAND[:2], ["TA 1", "Lab", *MONDAY[2:]], *BY_HAND[3:]]}, "Help slots!C2", "Lab max is 0"),
        ({"Schedule": [*BY_HAND[:2], ["TA 1", "Lab", *MONDAY[2:]], *BY_HAND[3:]]}, "Assistants!A3", "the same number"),
        ({"Assistants": [PEOPLE, ["TA 1", None, None, "Mon 10:30-12:00"], ["TA 2"]]}, "Schedule!E3", "unavailable"),
        ({"Assistants": [PEOPLE, ["TA 1", None, 3], ["TA 2"]]}, "Assistants!C2", "4 weekly hours"),
        ({"Settings": {"Min tutorial classes a year": 1}}, "Settings!B6", "TA 2 has 0 tutorial classes"),
        ({"Days": [["Day", "Max hours"], ["Mon", 1.5]]}, "Days!B2", "works 2 hours on Mon"),
        ({"Office_limits": [["Days", "Min hours"], ["Mon Wed", 1]]}, "Office limits!B2", "TA 2 has 0 office hours"),
    ],
)
def test_check_names_each_broken_rule(changes, cell, words):
    report = runs.check(book(pair(**{"Schedule": BY_HAND, **changes})))
    assert report.status is Status.INFEASIBLE
    assert [str(found.cell) for found in report.findings if words in found.problem] == [cell]


def test_a_legal_plan_is_checked_questioned_and_published():
    solved = book(pair(Schedule=BY_HAND))
    assert (runs.check(solved).status, runs.check(solved).objective) == (Status.FEASIBLE, 4)
    assert runs.why(solved, "ta 1", "biology")[:3] == [
        "TA 1 does not teach Biology.",
        "The best plan in which they do has 4 hours at work in all, the same as now.",
        "TA 1 loses Algebra on Mon 09:00-10:00, gains Biology on Tue 14:00-15:00, loses 1 lab or office slot "
        "and gains 1 lab or office slot.",
    ]
    with pytest.raises(TassignError, match="Biology"):
        runs.why(solved, "TA 1", "Biolgy")
    duties = runs.agendas(solved)[1][1].duties
    assert [(duty.title, str(duty.when), duty.place) for duty in duties] == [
        ("Biology", "Tue 14:00-15:00", "South"),
        ("Office hours", "Tue 15:00-16:00", "South"),
    ]


def test_stopping_the_example_at_its_first_plan_gives_that_plan_which_keep_then_repairs():
    sheets = {**example(), "Settings": {**dict(example()["Settings"]), "Fairness": "off"}}

    def first_plan(workbook, keep=False):
        budget = Budget(listener=lambda progress: progress.best and budget.stop())
        return runs.solve(workbook, budget=budget, time_limit=600, keep=keep)

    report = first_plan(book(sheets))
    assert report.status.has_plan
    assert report.bound <= report.objective
    assert runs.check(book(sheets, report)).objective == report.objective

    office = next(row for row in table(report, "Schedule") if row[:2] == ["TA 1", "Office"])
    sheets["Assistants"][1][1] = office[4]
    changed = table(first_plan(book(sheets, report), keep=True), "Changes")
    assert ["TA 1", "loses", "Office", None, *office[4:6]] in changed
    assert len(changed) <= 6
