"""The paper's exam, the shared cases, and small periods whose answers can be worked out by hand."""

import pytest

from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.findings import TassignError
from tassign_core.proctors.input.example import example
from tassign_core.sheets.cells import Book
from tests.proctors.tiny import sheets_of
from tests.reruns import book_with, records, rows_of, said
from tests.support import shared

MORNING, LATE_MORNING, NOON = "2027-01-14 09:00-11:00", "2027-01-14 10:00-12:00", "2027-01-14 11:00-13:00"
ROOMS = [("Hall", 60), ("Lab", 30)]
EXAMS = [("Algebra", 60, MORNING), ("Biology", 25, LATE_MORNING)]
PEOPLE = [("TA 1",), ("TA 2",), ("TA 3",), ("TA 4", None, 5)]


def solved(*tables, **settings):
    return runs.solve(Book.of(sheets_of(*tables, **settings)))


def seating(report):
    return [(row["Exam"], row["Room"], row["Students"], row["Proctors"]) for row in records(report, "Seating")]


def test_the_papers_exam_needs_21_proctors():
    report = runs.solve(Book.of(example()))
    assert (report.status, report.objective, report.findings) == ("optimal", 21, [])
    assert sum(row["Students"] for row in records(report, "Seating")) == 612


def test_a_week_of_sixty_exams_is_proved_for_proctors_and_for_rooms():
    report = runs.solve(read_book(shared("cases/proctors-week.xlsx")), time_limit=600)
    assert (report.status, report.objective, dict(report.lines)["Rooms used, over all exams"]) == ("optimal", 443, 150)
    assert "Among equal plans" not in dict(report.lines)


def test_students_are_spread_and_not_crammed():
    # Four proctors are needed either way, and 60 + 40 would leave one room full.
    report = solved([("A", 60), ("B", 60)], [("Algebra", 100)])
    assert seating(report) == [("Algebra", "A", 50, 2), ("Algebra", "B", 50, 2)]


def test_exams_that_only_touch_share_a_room():
    assert solved([("Hall", 60)], [("Algebra", 60, MORNING), ("Biology", 60, NOON)]).objective == 4


def test_exams_that_overlap_in_a_ring_need_a_third_room():
    # Each of five overlaps the next, so no more than two meet at once, yet two rooms cannot alternate round the ring.
    days = ["Mon Tue", "Tue Wed", "Wed Thu", "Thu Fri", "Fri Mon"]
    exams = [(f"Exam {n}", 10, f"{pair} 09:00-10:00") for n, pair in enumerate(days)]
    assert solved([("A", 30), ("B", 30)], exams).status == "infeasible"
    assert solved([("A", 30), ("B", 30), ("C", 30)], exams).objective == 5


def test_an_exam_too_large_to_tabulate_is_still_solved():
    sheets = sheets_of([("A", 700_000), ("B", 700_000)], [("Entrance", 1_000_001)])
    report = runs.solve(Book.of(sheets))
    assert (report.status, report.objective) == ("optimal", 33_334)


def test_duties_go_to_those_who_carry_over_least():
    report = solved(ROOMS, EXAMS, PEOPLE)
    assert [(row["Name"], row["Duties"], row["Total"]) for row in records(report, "Workloads")] == [
        *((f"TA {n}", 1, 1) for n in (1, 2, 3)),
        ("TA 4", 0, 5),
    ]


@pytest.mark.parametrize(
    ("tables", "cell", "words"),
    [
        (
            (ROOMS, [("Algebra", 100)]),
            "Exams!B2",
            "100 students, but the 2 rooms that it can use have 90 seats: 10 too",
        ),
        ((ROOMS, [EXAMS[0], ("Biology", 35, LATE_MORNING)]), "Exams!B2", "at 10:00. Together they have 95 students"),
        ((ROOMS, [(name, 5, MORNING) for name in "ABC"]), "Exams!B2", "need at least 3 rooms"),
        ((ROOMS, EXAMS, PEOPLE[:2]), "Exams!B2", "at least 3 proctors, but the Proctors sheet has 2 people free"),
        (
            (ROOMS, [EXAMS[0], ("Biology", 25, NOON)], [("TA 1", None, 0, 1), ("TA 2", None, 0, 1)]),
            "Proctors!D2",
            "at least 3 duties, but everyone's Max duties add up to 2, which is 1 too few",
        ),
    ],
)
def test_a_shortfall_is_given_in_numbers(tables, cell, words):
    report = solved(*tables)
    [(where, text)] = said(report, "conflict")
    assert (report.status, where) == ("infeasible", cell) and words in text
    assert records(report, "Nearest plan") and said(report, "broken rule")


def test_every_bad_cell_is_named_in_one_run():
    rooms = [("Hall", -5), ("Lab", 30), ("lab", 30)]
    report = solved(rooms, [("Algebra", 10.5), ("Biology", 9, None, "Hal, Lab")], Students_per_proctor=0)
    cells = {cell for cell, _ in said(report, "error")}
    assert (report.status, cells) == ("invalid", {"Rooms!B2", "Rooms!A4", "Exams!B2", "Exams!D3", "Settings!B3"})


def test_a_list_of_rooms_may_hold_commas_and_a_room_that_has_gone():
    report = solved([("Hall", 90), ("Hall, north", 40)], [("Algebra", 35, None, "Hall, north, Gymnasium")])
    assert seating(report) == [("Algebra", "Hall, north", 35, 2)]
    assert [cell for cell, _ in said(report, "warning")] == ["Exams!D2"]


def test_an_exam_without_a_time_warns_only_among_timed_ones():
    assert [cell for cell, _ in said(solved(ROOMS, [EXAMS[0], ("Biology", 9)]), "warning")] == ["Exams!C3"]
    assert not solved(ROOMS, [("Algebra", 9), ("Biology", 9)]).findings


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "cell", "words"),
    [
        ("Seating", 1, 3, 59, "Exams!B2", "has 60 students, but the plan seats 59"),
        ("Seating", 2, 3, 31, "Seating!B3", "but seats only 30"),
        ("Seating", 1, 4, 1, "Seating!B2", "60 students for Algebra and 1 proctor"),
        ("Seating", 2, 1, "Hall", "Seating!B3", "Hall holds both"),
        ("Duties", 3, 3, None, "Seating!B3", "but Duties names 0"),
        ("Duties", 3, 3, "TA 1", "Duties!D4", "TA 1 is on duty for Algebra"),
        ("Exams", 1, 3, "Lab", "Seating!B2", "not among the Rooms that it may use"),
        ("Rooms", 1, 2, "2027-01-14", "Seating!B2", "which is unavailable then"),
        ("Proctors", 1, 1, "Thu", "Duties!D2", "but is unavailable then"),
        ("Proctors", 1, 3, 0, "Proctors!D2", "their Max duties is 0"),
    ],
)
def test_check_names_each_broken_rule(sheet, row, column, value, cell, words):
    sheets = sheets_of(ROOMS, EXAMS, PEOPLE)
    first = runs.solve(Book.of(sheets))
    plan = {name: rows_of(first, name) for name in ("Seating", "Duties")}
    plan["Duties"][1:] = [[*duty[:3], f"TA {n}", None] for n, duty in enumerate(plan["Duties"][1:], 1)]
    cells = (sheets | plan)[sheet][row]
    cells += [None] * 4
    cells[column] = value
    report = runs.check(book_with(sheets, first, **plan))
    assert report.status == "infeasible"
    assert any(where == cell and words in text for where, text in said(report, "broken rule"))


def test_check_scores_a_hand_made_seating_and_leaves_it_alone():
    seated = [["Exam", "Room", "Students", "Proctors"], ["Algebra", "Hall", 40, 3], ["Algebra", "Lab", 0, 0]]
    report = runs.check(Book.of(sheets_of(ROOMS, [("Algebra", 40)]) | {"Seating": seated}))
    assert (report.status, report.objective, report.results) == ("feasible", 3, [])


@pytest.mark.parametrize(("students", "proctors"), [(20, 0), (31, 2), (0, 1)])
def test_a_kept_row_that_cannot_hold_is_the_conflict(students, proctors):
    seated = [["Exam", "Room", "Students", "Proctors", "Keep"], ["Algebra", "Lab", students, proctors, "yes"]]
    report = runs.solve(Book.of(sheets_of(ROOMS, [("Algebra", 40)]) | {"Seating": seated}))
    assert (report.status, [cell for cell, _ in said(report, "conflict")]) == ("infeasible", ["Seating!B2"])


def test_when_someone_drops_out_only_their_duty_moves():
    first = solved(ROOMS, EXAMS, PEOPLE)
    second = runs.solve(book_with(sheets_of(ROOMS, EXAMS, PEOPLE[1:]), first), keep=True)
    changes = [(row["Person"], row["Change"]) for row in records(second, "Changes")]
    assert (second.status, changes) == ("optimal", [("TA 1", "loses"), ("TA 4", "gains")])


def test_when_a_room_goes_its_proctors_follow_their_exam():
    first = solved(ROOMS, EXAMS, PEOPLE)
    people = [*PEOPLE, ("Newcomer", None, -3)]
    second = runs.solve(book_with(sheets_of([ROOMS[0], ("Annex", 30)], EXAMS, people), first), keep=True)
    assert [row["Change"] for row in records(second, "Changes")] == ["changes room", "room given up", "room added"]


def test_why_names_the_rule_that_forbids_a_duty():
    sheets = sheets_of(ROOMS, EXAMS, [*PEOPLE, ("TA 5", "Thu"), ("TA 6", None, 0, 0)])
    book = book_with(sheets, runs.solve(Book.of(sheets)))
    assert runs.why(book, "ta 5", "algebra")[1] == "They cannot be: they are unavailable then (Proctors!B6)."
    assert runs.why(book, "TA 6", "Algebra")[2:] == ["TA 6 may have at most 0 duties. (Proctors!D7)"]
    with pytest.raises(TassignError, match='Did you mean "Algebra"'):
        runs.why(book, "TA 1", "Algebar")


def test_each_person_is_told_their_exams_and_rooms():
    sheets = sheets_of(ROOMS, EXAMS, PEOPLE)
    first = runs.solve(Book.of(sheets))
    _, agendas = runs.agendas(book_with(sheets, first))
    told = {(agenda.person, duty.id, duty.place, str(duty.when)) for agenda in agendas for duty in agenda.duties}
    assert told == {(row["Person"], row["Exam"], row["Room"], row["When"]) for row in records(first, "Duties")}
    assert len(agendas) == 4 and len(told) == 3


def test_without_names_there_is_nothing_to_export():
    with pytest.raises(TassignError, match="List the people on the Proctors sheet"):
        runs.agendas(book_with(example(), runs.solve(Book.of(example()))))
