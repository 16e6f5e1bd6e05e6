"""The audit of a hand-made plan: each rule at its limit and one step past it, the score, and the headlines."""

import pytest

from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.solving.status import Status
from tassign_core.staffing.audit import audit
from tests.staffing.workbooks import Workbook, settings
from tests.support import shared

# Ann has 6 hours in 3 tutorials, 2 courses and 2 days. Bob shares T2 with her.
PLAN = "ID|Person\nT1|Ann\nT2|Ann\nT2|Bob\nT3|Ann"


def work(t2="2", t3="Mon 10:00-11:00"):
    return f"""
        ID|Course  |Hours|When           |People needed|Experienced needed
        T1|MATH 101|1    |Mon 09:00-10:00
        T2|MATH 101|2    |Tue 09:00-10:00|{t2}
        T3|STAT 200|3    |{t3}
    """


def judged(template="tutorials", **tables):
    book = Workbook(template, **({"work": work(), "Assignments": PLAN} | tables))
    assert not book.errors
    return audit(book.department, book.plan)


def person(columns, *values):
    return [{"people": f"Name|{columns}\nAnn|{value}\nBob"} for value in values]


def sheet(name, header, *rows):
    return [{name: f"{header}\n{row}"} for row in rows]


@pytest.mark.parametrize(
    ("kept", "broken", "cell", "says"),
    [
        (*person("Max hours", 6, 5.99), "TAs!B2", "raise Max hours to allow 6"),
        (*person("Min hours", 6, 6.01), "TAs!B2", "lower Min hours to allow 6"),
        (*person("Max hours|Personal hours|Carried over", "8|2|9", "8|3"), "TAs!B2", "9 hours (3 of them personal)"),
        (*person("Max tutorials", 3, 2), "TAs!B2", "Ann has 3 tutorials"),
        (*person("Min tutorials", 3, 4), "TAs!B2", "at least 4"),
        (*person("Max days", 2, 1), "TAs!B2", "(Mon and Tue)"),
        (*person("Max courses", 2, 1), "TAs!B2", "(MATH 101 and STAT 200)"),
        (*person("Unavailable", "Tue 10:00-12:00", "Tue 09:30-12:00"), "TAs!B2", "Ann is unavailable when T2"),
        ({}, {"work": work(t2="3")}, "Tutorials!E3", "needs 3 people and has 2 (Ann and Bob)"),
        ({}, {"work": work(t2="1")}, "Tutorials!E3", "Take it from 1 person"),
        ({"work": work(t2="2|1"), **person("Experienced", "yes")[0]}, {"work": work(t2="2|1")}, "Tutorials!F3", "no"),
        ({}, {"work": work(t3="Mon 09:59-11:00")}, "Tutorials!D4", "which overlap"),
        (*sheet("grid", "Name|MATH 101|T3\nAnn|can|can", "Bob|can", "Bob|cannot"), "Suitability!B3", "marked cannot"),
        (*sheet("Courses", "Course|Max people", "MATH 101|2", "MATH 101|1"), "Courses!B2", "(Ann and Bob)"),
        (*sheet("Courses", "Course|Max per person", "MATH 101|2", "MATH 101|1"), "Courses!B2", "Ann has 2 tutorials"),
        (*sheet("Pins", "Person|ID|Rule", "Bob|T2|must", "Bob|T1|must"), "Pins!C2", "Bob must have T1"),
        (*sheet("Pins", "Person|ID|Rule", "Bob|T1|never", "Bob|MATH 101|never"), "Pins!C2", "never to have T2"),
        ({}, {"Clashes": "First|Second\nT2|T3"}, "Clashes!A2", "Ann has T2 and T3"),
        ({}, {"Keep_apart": "First|Second\nAnn|Bob"}, "Keep apart!A2", "share MATH 101"),
        (*sheet("Settings", "Setting|Value", "Course limit|2", "Course limit|1"), "Settings!B2", "raise Course limit"),
        (*sheet("Settings", "Setting|Value", "Minimum score|0", "Minimum score|0.1"), "Settings!B2", "scores 0"),
        ({}, {"Assignments": PLAN + "\nT1|Ann"}, "Assignments!B6", "listed 2 times on T1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_rule_is_broken_at_its_own_cell(kept, broken, cell, says):
    assert judged(**kept).broken == []
    (found,) = judged(**broken).broken
    assert (str(found.cell), found.severity) == (cell, "broken rule")
    assert says in f"{found.problem} {found.fix}"


def test_the_course_limit_follows_capacity():
    # Ann's capacity is 10 - 4 = 6 of Bob's 12, so Y = 3 allows her floor(1.5 + rounding) courses.
    people = "Name|Max hours|Personal hours\nAnn|10|4\nBob|12"
    assert not judged(people=people, Settings=settings(Course_limit=3)).broken
    assert judged(people=people, Settings=settings(Course_limit=3, Course_limit_rounding=0.4)).broken
    assert judged(people=people, Settings=settings(Course_limit=2)).broken
    assert not judged(people=people, Settings=settings(Course_limit=2, Course_limit_rule="equal")).broken


def test_work_in_different_weeks_does_not_clash():
    halves = "ID|Course|Hours|When|Weeks\nT1|A 1|1|Mon 9-10|1-6\nT2|A 1|1|Mon 9-10|{}"
    plan = "ID|Person\nT1|Ann\nT2|Ann"
    assert not judged("load", work=halves.format("7-12"), Assignments=plan).broken
    assert judged("load", work=halves.format("6-12"), Assignments=plan).broken


def test_messages_use_the_templates_own_words():
    (found,) = judged("instructors", people="Name|Max credits\nAnn|7\nBob", Hours="Name|T1\nAnn|3").broken
    assert found.problem == "Ann has 8 credits, but may have at most 7."


def test_someone_who_got_nothing_that_they_marked_best_is_named():
    lines = dict(judged(grid="Name|MATH 101|T3|T1\nAnn|best|can\nBob|can||best").lines)
    assert lines["Teaching, but nothing marked best"] == "Bob"


def test_the_objective_is_the_scores_and_a_bonus_for_each_repeat():
    result = judged(grid="Name|MATH 101|T3\nAnn|best|can\nBob|can", Settings=settings(Repeat_bonus=0.25))
    lines = dict(result.lines)
    assert (result.objective, lines["Preference score"], lines["Repeat bonus"]) == (2.25, 2, 0.25)
    assert lines["Places taken by someone marked best"] == "2 of 4"
    assert "Teaching, but nothing marked best" not in lines  # Bob asked for nothing
    # 6 and 2 hours against equal shares of 4.
    assert lines["Unevenness"] == 8
    assert lines["Furthest from a fair share"] == "Ann, 2 hours above"


def test_summary_says_when_no_preferences_were_found():
    assert "Preferences" in dict(judged("load").lines)
    assert "Preferences" not in dict(judged("load", grid="Name|T1\nAnn|1").lines)


def test_each_person_counts_once_under_the_best_choice_that_they_got():
    lines = judged(
        "instructors",
        people="Name\nOne\nTwo\nThree\nLate\nUnlucky\nSilent",
        work="ID|Course|Credits|People needed\nA|MATH 101|3|5\nB|MATH 102|3|1\nC|MATH 103|3|1",
        Preferences="Faculty|Course code|Comments\nOne|101\nOne|102\nTwo|103\nTwo|101\n"
        "Three|102\nThree|103\nThree|101\nLate|102|101\nUnlucky|102",
        Assignments="ID|Person\nA|One, Two, Three, Late, Unlucky\nB|One\nC|Silent",
    ).lines
    assert [line for line in lines if line[0].startswith(("People", "Who"))] == [
        ("People with their first choice", 1),
        ("People whose best is their second choice", 1),
        ("People whose best is their third choice", 1),
        ("People whose best is a later choice or a comment", 1),
        ("People with none of their choices", 1),
        ("Who got none", "Unlucky"),
        ("Who listed no choices", "Silent"),
    ]


@pytest.mark.parametrize(("case", "score"), [("load-omsk", 1897), ("load-s1", 478), ("load-s1-pairs", 554)])
def test_plans_made_elsewhere_pass_with_their_known_scores(case, score):
    report = runs.check(read_book(shared(f"cases/known-plans/{case}.xlsx")))
    assert (report.status, report.objective, report.findings) == (Status.FEASIBLE, score, [])
