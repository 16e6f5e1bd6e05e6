"""Exams that are already seated, and the columns that say more about a room."""

import pytest

from tassign_core import runs
from tassign_core.sheets.cells import Book
from tests.reruns import book_with, records, said

HEADER = ["Exam", "When", "Room", "Proctors needed", "Students"]
MORNING, AFTERNOON = "2027-05-10 09:00-11:00", "2027-05-10 14:00-16:00"
EXAMS = [
    ["BIO 101", MORNING, "Hall A", 2],
    ["BIO 101", MORNING, "Room 12", 1],
    ["BIO 102", AFTERNOON, "Hall A", 2],
    ["BIO 201", "2027-05-11 09:00-12:00", "Room 12", 1],
    ["BIO 202", "2027-05-11 09:00-11:00", "Room 14", 1],
]


def seated(exams=EXAMS, people=3, **more):
    return {"Exams": [HEADER, *exams], "Proctors": [["Name"], *([f"TA {n + 1}"] for n in range(people))], **more}


def places(report):
    return [(row["Exam"], row["Room"], row["Students"], row["Proctors"]) for row in records(report, "Seating")]


def test_seated_exams_need_no_rooms_sheet_and_no_students():
    report = runs.solve(Book.of(seated()))
    assert (report.status, report.objective, report.findings) == ("optimal", 7, [])
    assert places(report) == [(exam, room, None, proctors) for exam, _, room, proctors in EXAMS]
    assert sorted(row["Duties"] for row in records(report, "Workloads")) == [2, 2, 3]
    assert runs.check(book_with(seated(), report)).status == "feasible"
    assert not records(runs.solve(book_with(seated(), report), keep=True), "Changes")


def test_a_seated_exam_takes_its_room_from_the_others():
    rooms = [["Room", "Capacity"], ["Hall A", 60], ["B", 20], ["C", 20]]
    report = runs.solve(Book.of(seated([EXAMS[0], ["Algebra", MORNING, None, None, 30]], 0, Rooms=rooms)))
    assert places(report) == [("BIO 101", "Hall A", None, 2), ("Algebra", "B", 15, 1), ("Algebra", "C", 15, 1)]
    assert (report.status, report.objective) == ("optimal", 4)


def test_the_rooms_of_an_exam_with_no_time_have_different_people():
    exams = [["BIO 101", None, "A", 1], ["BIO 101", None, "B", 1]]
    assert [runs.solve(Book.of(seated(exams, people))).status for people in (1, 2)] == ["infeasible", "optimal"]


@pytest.mark.parametrize(
    ("row", "severity", "cell", "words"),
    [
        (["BIO 101", AFTERNOON, "Hall A", 1], "error", "Exams!A3", "listed twice for one room"),
        (["BIO 101", MORNING, None, None, 5], "error", "Exams!A3", "listed twice"),
        (["BIO 101", None, "Lab", 1], "error", "Exams!B3", "a time on some of its rows"),
        (["X", AFTERNOON, "Hall A, Lab", 2], "error", "Exams!C3", "names 2 rooms"),
        (["X", AFTERNOON, "Hal A", 2], "error", "Exams!C3", 'Did you mean "Hall A"'),
        (["X", AFTERNOON, "Lab"], "error", "Exams!E3", "neither Students nor Proctors needed"),
        (["X", AFTERNOON, None, 2, 10], "warning", "Exams!D3", "Solve works out its rooms and proctors"),
        (["X", AFTERNOON, "Hall A", 1, 50], "warning", "Exams!D3", "Students per proctor would ask for 2"),
        (["X", MORNING, "Hall A", 1], "conflict", "Exams!C3", "which holds BIO 101"),
        (["X", AFTERNOON, "Lab", 1, 21], "conflict", "Exams!E3", "which seats 20"),
        (["X", "2027-05-11 09:00-10:00", "Lab", 1], "conflict", "Exams!C3", "unavailable then"),
        (["X", AFTERNOON, "Lab", 4], "conflict", "Exams!D3", "1 too few"),
    ],
)
def test_a_slip_in_a_seated_row_names_its_cell(row, severity, cell, words):
    rooms = [["Room", "Capacity", "Unavailable"], ["Hall A", 60], ["Lab", 20, "2027-05-11"]]
    [(where, text)] = said(runs.solve(Book.of(seated([EXAMS[0], row], Rooms=rooms))), severity)
    assert where == cell and words in text


def test_exam_capacity_stands_in_for_capacity():
    rooms = [["Room", "Capacity", "Exam capacity"], ["A", 75, 37], ["B", 40, None]]
    report = runs.solve(Book.of({"Rooms": rooms, "Exams": [["Exam", "Students"], ["X", 77]]}))
    assert (places(report), report.findings) == ([("X", "A", 37, 2), ("X", "B", 40, 2)], [])


def test_a_rooms_own_min_proctors_overrides_the_setting():
    sheets = {
        "Settings": [["Setting", "Value"], ["Min proctors", 2]],
        "Rooms": [["Room", "Capacity", "Min proctors"], ["A", 20, 3], ["B", 20, None], ["C", 20, 1]],
        "Exams": [["Exam", "Students"], ["X", 40]],
    }
    assert places(runs.solve(Book.of(sheets))) == [("X", "B", 20, 2), ("X", "C", 20, 1)]
