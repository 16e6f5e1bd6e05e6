import datetime as dt

import pytest

from tests.sheets.reading import WORK, assert_says, table

JAN_14 = dt.datetime(2027, 1, 14)


def times(header, *rows):
    found, messages = table(WORK, [["ID", *header.split("|")], *([f"L{n}", *row] for n, row in enumerate(rows))])
    return [row.when for row in found], messages


@pytest.mark.parametrize(
    ("header", "row", "means"),
    [
        ("Days|Start|End", ["MW", "1:30 PM", "2:20 PM"], "Mon Wed 13:30-14:20"),
        ("Days|Start|End", ["Mon", dt.time(9), dt.time(10, 30)], "Mon 09:00-10:30"),
        ("Days|Start|End", ["Mon", dt.time(11), dt.time(1)], "Mon 11:00-13:00"),
        ("Days|Start|End", ["Mon", 0.375, 0.4375], "Mon 09:00-10:30"),
        ("Days|Start|End", ["Mon", 900, 1030.0], "Mon 09:00-10:30"),
        ("Days|Start|End", ["Mon", 9, 10.3], "Mon 09:00-10:30"),
        ("Days|Start|End", ["MW\nF", "9:00\n14:00", "10:00\n15:00"], "Mon Wed 09:00-10:00; Fri 14:00-15:00"),
        ("Days|Start|End", ["TBA", "TBA", "TBA"], ""),
        ("Day|From|To", ["Mon", dt.time(9), "10:30"], "Mon 09:00-10:30"),
        ("Day|Time", ["Tuesday", "2-3pm"], "Tue 14:00-15:00"),
        ("Days", ["Tue 2-3pm"], "Tue 14:00-15:00"),
        ("When|Start|End", ["Tue", "14:00", "15:00"], "Tue 14:00-15:00"),
        ("When|Start|End", ["Tue 2-3", "14:00", "15:00"], "Tue 14:00-15:00"),
        ("Day|Date|Start|End", ["Thu", JAN_14, dt.time(9), dt.time(11)], "2027-01-14 09:00-11:00"),
        ("Date|Time", [46401, "9-11"], "2027-01-14 09:00-11:00"),
        ("Date|When", [JAN_14, "Thu 9-11"], "2027-01-14 09:00-11:00"),
        ("Start|End", [JAN_14.replace(hour=9), JAN_14.replace(hour=11)], "2027-01-14 09:00-11:00"),
    ],
)
def test_a_time_may_be_spread_over_columns(header, row, means):
    (when,), messages = times(header, row)
    assert (str(when), messages) == (means, [])


@pytest.mark.parametrize(
    ("header", "row", "means"),
    [
        ("Time|Days", ["9-10\nTBA", "MW\nF"], "Mon Wed 09:00-10:00"),
        ("Days|Start|End", ["MW\nTBA", "9\n11", "10\n12"], "Mon Wed 09:00-10:00"),
        ("Days|Start|End", ["MW\nF", "9\nTBA", "10\nTBA"], "Mon Wed 09:00-10:00"),
        ("Days|Start|End", ["Mon", dt.time(6, 30), dt.time(8)], "Mon 06:30-08:00"),
    ],
)
def test_an_open_or_unusual_meeting_warns(header, row, means):
    (when,), messages = times(header, row)
    assert str(when) == means
    assert_says(messages, "warning B2: ")


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("Days|Start|End", ["ST", "9:00", "10:00"], "error B2: Saturday or Sunday"),
        ("Days|Start|End", [None, "9:00", "10:00"], "error B2: no day"),
        ("Days|Start|End", ["Mon", "25:00", "10:00"], "error C2: no such time"),
        ("Days|Start|End", ["Mon", 9.5, 11], "error C2: 9:30 or 9:50"),
        ("Days|Start|End", ["Mon", None, None], "error C2: but no time"),
        ("Days|Start|End", ["Mon", "9:00", None], "error D2: no end time"),
        ("Days|Start|End", ["Mon", "14:00", "13:00"], "error D2: ends before it starts"),
        ("When|Start|End", ["Mon 9-10", "9:00", "11:00"], "error B2: gives its time twice"),
        ("When|Days", ["Mon 9-10", "Tue"], "error B2: gives its days twice"),
        ("When|From|Until", ["Mon 9-10", "2027-03-01", "2027-02-01"], "error D2: before it starts"),
        ("Meets at", ["Mon 9-10"], "warning B1: seems to hold times"),
        ("Monday", ["9-10"], "warning B1: seems to hold times"),
    ],
)
def test_a_fault_is_reported_at_the_column_that_holds_it(header, row, message):
    assert_says(times(header, row)[1], message)


@pytest.mark.parametrize(
    ("header", "first", "second", "both"),
    [
        ("Weeks", ["1-6"], ["7-12"], ["6, 7"]),
        ("Weeks", ["odd"], ["even"], [None]),
        ("From|Until", ["11/01/2027", "26/02/2027"], ["01/03/2027", "30/04/2027"], [JAN_14, None]),
        ("Start|End", ["2027-01-11", "2027-02-26"], ["2027-03-01", "2027-04-30"], [None, None]),
        ("Term", ["Term 1"], ["Term 2"], ["All year"]),
        ("Term", ["Fall"], ["Spring"], ["Fall/Spring"]),
        ("Term", ["2026/27 Fall"], ["2026/27 Spring"], [None]),
    ],
)
def test_work_in_different_parts_of_the_year_does_not_clash(header, first, second, both):
    (one, other, long), messages = times(f"When|{header}", *(["Mon 9-10", *row] for row in (first, second, both)))
    assert (one.clashes(other), long.clashes(one), long.clashes(other)) == (False, True, True)
    assert not [message for message in messages if message.startswith("error")]


@pytest.mark.parametrize("terms", [("Term 1", "term1"), ("Fall", "Fall 2026")])
def test_one_term_spelt_two_ways_still_clashes(terms):
    (one, other), _ = times("When|Term", *(["Mon 9-10", term] for term in terms))
    assert one.clashes(other)


def test_weeks_that_may_be_counts_warn():
    rows = ["Mon 9-10", 12], ["Mon 9-10", 6]
    assert_says(times("When|Weeks", *rows)[1], "warning C1: week 6 only")
    assert times("When|Week", *rows)[1] == []
