"""Files that were once misread or refused, each with its right values."""

import datetime as dt
import shutil

import openpyxl
import pytest

import tassign
from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.importing.rows.intervals import whole_days, without
from tassign_core.sheets.cells import Book
from tassign_core.sheets.results import shown
from tassign_core.staffing.input.read import read_department
from tassign_core.times.parse import parse_when
from tassign_core.times.when import When
from tests.importing.books import asked, imported, new, planned, saved, table
from tests.support import shared

FIVE = ["TA One", "TA Two", "TA Three", "TA Four", "TA Five"]


def fault(name):
    return next(shared("faults").glob(f"*/{name if '.' in name else name + '.csv'}"))


def taken(name, role, book=None, asks=(), **flags):
    """Holds that just `asks` are asked without the flags."""
    book = book or new("tutorials")
    if asks:
        assert asked(book, fault(name), role) == set(asks)
    return imported(book, fault(name), role, **flags)[0]


def labs():
    return taken("labs", "work")


def column(book, sheet, heading):
    return [value for (value,) in table(book, sheet, heading)]


def free(book):
    busy = table(book, "TAs", "Name", "Unavailable")
    return {name: str(When(without(whole_days(()), parse_when(text, busy=True).meetings))) for name, text in busy}


def result(run, name, *headings):
    sheet = next(sheet for sheet in run.sheets if sheet.name == name)
    return [tuple(shown(row[list(sheet.header).index(heading)]) for heading in headings) for row in sheet.rows]


def plan(book, objective):
    run = runs.solve(book)
    assert (run.status, run.objective) == ("optimal", objective), run.findings
    return dict(result(run, "Assignments", "ID", "Person"))


@pytest.mark.parametrize(
    ("name", "asks", "flags"),
    [("room-in-heading", (), {}), ("demand-row", ["Qty_staff"], {"row": "Qty_staff=People needed"})],
)
def test_a_grid_with_its_demand(name, asks, flags):
    book = taken(name, "preferences", asks=asks, **flags)
    assert table(book, "Tutorials", "When", "Hours", "People needed") == [
        ("Mon 09:00-11:00", 2, 2),
        ("Mon 09:00-11:00", 2, 0),
        ("Tue 13:00-15:00", 2, 1),
        ("Thu 10:00-12:00", 2, 2),
        ("Fri 15:00-17:00", 2, 1),
    ]
    assert len(table(book, "TAs")) == 4
    plan(book, 5)


def test_a_final_exam_is_left_out():
    blank = new("instructors")
    book = saved(blank, planned(blank, fault("final-exam"), "work"))
    assert table(book, "Sections", "ID", "When") == [
        ("GEO 110-A", "Mon Wed 09:00-10:15"),
        ("GEO 110-B", "Tue Thu 09:00-10:15"),
        ("GEO 110L-A", "Wed 13:00-15:50"),
        ("GEO 220-A", "Mon 16:00-16:50; Thu 13:00-16:00"),
        ("GEO 305-A", None),
    ]
    assert sum(column(book, "Sections", "Credits")) == 10
    assert ("single dates", "ignore") in table(book, "Mapping", "In the file", "Read as")
    assert asked(blank, fault("final-exam"), "work", means="single dates=keep") == {"Year"}
    kept = taken("final-exam", "work", blank, means="single dates=keep", default="Year=2026")
    assert column(kept, "Sections", "When")[0] == "Mon Wed 09:00-10:15; 2026-12-16 13:00-15:00"


def test_what_was_taught_before_is_not_offered():
    book = taken(
        "taught-before",
        "preferences",
        labs(),
        ["Earlier", "Supervisor's"],
        map=["Earlier=ignore", "Supervisor's=ignore"],
    )
    assert table(book, "Suitability", "BIO 101", "BIO 102", "BIO 201", "BIO 202", "BIO 301") == [
        ("best", "can", "can", None, None),
        (None, None, None, "best", "can"),
        (None, "best", None, "can", None),
        ("can", None, "best", None, "best"),
        ("can", None, None, None, None),
    ]


def test_times_down_with_no_days():
    book = taken("times-down", "available", asks=["people", "2-4", "5-7"], people="across", row=["2-4=Mon", "5-7=Tue"])
    assert list(free(book)) == ["TA One", "TA Two", "Mo", "TA Four"]
    assert free(book)["Mo"] == "Mon Tue 09:00-10:50; Tue 14:00-15:50"
    assert free(book)["TA One"] == "Mon 09:00-10:50; Mon 14:00-15:50; Tue 11:00-12:50"


def test_courses_across():
    rows = ["fewest_tas=People needed", "most_tas=People wanted"]
    book = taken("courses-across", "work", asks=["fewest_tas", "most_tas", "Hours"], row=rows, default="Hours=2")
    assert table(book, "Tutorials", "Course", "Hours", "People needed", "People wanted") == [
        ("BIO101", 2, 2, 3),
        ("BIO102", 2, 1, 1),
        ("BIO201", 2, 0, 2),
        ("BIO202", 2, 1, 1),
        ("BIO301", 2, 3, 3),
    ]


def test_one_limit():
    book = taken("one-limit", "people", asks=["Contracted for"], map="Contracted for=Max hours")
    assert table(book, "TAs", "Name", "Max hours") == list(zip(FIVE, [10, 10, 6, 10, 4], strict=True))


def test_coded_limits():
    limits = {"hr_floor": "Min hours", "hr_ceiling": "Max hours", "day_cap": "Max hours a day"}
    book = taken("coded-limits", "people", asks=limits, map=limits)
    assert table(book, "TAs", *limits.values()) == [(2, 8, 4), (1, 10, 6), (0, 6, 3), (2, 8, 4), (1, 4, 2)]
    assert set(table(book, "TAs")[0]) == {"Name", *limits.values()}


def test_no_hours():
    book = taken("no-hours", "work", asks=["Hours", "Openings"], default="Hours=2", map="Openings=People needed")
    assert table(book, "Tutorials", "Course", "Title", "Hours", "People needed") == [
        ("BIO 101", "Cells", 2, 3),
        ("BIO 102", "Plants", 2, 1),
        ("BIO 201", "Genes", 2, 2),
        ("BIO 202", "Animals", 2, 1),
        ("BIO 301", "Ecology", 2, 1),
    ]


def test_a_shared_email():
    assert free(taken("shared-email", "available", asks=["office@example.org"], means="office@example.org=ignore")) == {
        "Ash One": "Mon Tue 09:00-10:00",
        "Birch Two": "Mon 10:00-11:00; Tue 14:00-15:00",
        "Cedar Three": "Thu 09:00-10:00",
        "Dogwood Four": "Mon 09:00-11:00",
        "Elm Five": "Tue Thu 09:00-10:00; Tue 14:00-15:00",
    }


def test_cross_listed_courses():
    book = taken("cross-listed-work", "work", new("instructors"))
    assert planned(book, fault("cross-listed"), "preferences").findings == []
    assert plan(taken("cross-listed", "preferences", book), 24) == {
        "130-1": "Teacher One",
        "130-2": "Teacher One",
        "140/640-1": "Teacher Two",
        "250-1": "Teacher Three",
        "360/660-1": "Teacher Four",
    }


def test_two_sheets():
    book = taken(
        "two-sheets.xlsx", "people", asks=["sheet", "Experience"], sheet="Contracts", map="Experience=Experienced"
    )
    assert table(book, "TAs", "Max hours", "Experienced") == [(6, "yes"), (4, "no"), (4, "yes"), (2, "no"), (8, "yes")]
    assert free(taken("two-sheets.xlsx", "available"))["TA One"] == "Mon 09:00-10:00"


def test_free_times_alone_make_a_plan():
    given = plan(taken("free-only", "available", labs()), 0)
    assert given == {"L1": "TA One", "L2": "TA Two", "L3": "TA One", "L4": "TA Three", "L5": "TA Four"}


def test_usernames_are_names():
    book = taken("username", "preferences", labs())
    assert table(book, "TAs") == [{"Name": f"tutor{n}"} for n in range(1, 6)]
    assert plan(book, 5) == {f"L{n}": f"tutor{n}" for n in range(1, 6)}


@pytest.mark.parametrize("name", ["poll-french", "poll-norwegian"])
def test_a_poll_in_another_language(name):
    book = taken(name, "preferences", labs())
    assert table(book, "Suitability", "Name", "L1", "L2", "L3", "L4", "L5") == [
        ("TA One", "best", "cannot", "can", "cannot", "cannot"),
        ("TA Two", "cannot", "best", "cannot", "best", "can"),
        ("TA Three", "can", "cannot", "best", "cannot", "best"),
    ]
    plan(book, 5)


def test_a_poll_is_the_work():
    book = taken("poll-is-work", "preferences", taken("poll-is-work", "work"))
    times = ["Mon 09:15-10:15", "Mon 11:00-12:30", "Mon 14:00-15:00", "Wed 10:00-11:00", "Wed 15:30-17:00"]
    assert column(book, "Tutorials", "When") == times
    assert (sum(column(book, "Tutorials", "Hours")), len(set(column(book, "Tutorials", "Course")))) == (6, 1)
    assert table(book, "Suitability", "Name", *times)[3] == ("TA Four", "cannot", "cannot", "cannot", "can", "can")
    plan(book, 0)


def test_quarter_hours():
    assert free(taken("quarter-hours", "available")) == {
        "TA One": "Mon 09:00-10:00",
        "TA Two": "Mon 09:45-11:00",
        "TA Three": "Mon 09:00-09:30; Mon 10:15-11:00",
    }


def test_day_start_and_length_in_rows():
    assert free(taken("day-start-length", "available", asks=["3"], row="3=Length")) == {
        "TA One": "Mon Tue 09:00-10:00",
        "TA Two": "Mon 10:00-11:00; Tue 14:00-15:00; Thu 09:00-10:00",
        "TA Three": "Mon 09:00-11:00; Thu 09:00-10:00",
    }


def test_a_scale_from_0_to_3():
    book = taken("scale-0-3", "work", asks=["Length"], default="Length=1")
    starts = ["Mon 18:00-19:00", "Mon 20:00-21:00", "Wed 18:00-19:00", "Sat 13:00-14:00", "Sat 14:00-15:00"]
    assert column(book, "Tutorials", "When") == starts
    scale = {"3": "best", "2": "can", "1": "can", "0": "cannot"}
    book = taken("scale-0-3", "preferences", book, [*scale, "shift_kind"], means=scale, map="shift_kind=ignore")
    assert column(book, "TAs", "Name") == FIVE
    plan(book, 5)


def test_a_start_and_a_length():
    counts = {"fewest_staff": "People needed", "most_staff": "People wanted"}
    assert table(
        taken("start-length", "work", asks=counts, map=counts), "Tutorials", "ID", "When", "Hours", *counts.values()
    ) == [
        ("W1", "Mon 08:00-09:00", 1, 1, 1),
        ("W2", "Mon 12:00-13:00", 1, 1, 2),
        ("L1", "Tue 10:00-12:00", 2, 2, 2),
        ("L2", "Thu 13:00-15:00", 2, 2, 3),
        ("L3", "Fri 15:00-18:00", 3, 0, 0),
    ]


def test_bare_hours():
    columns = {"Lab Group": "ID", "Staff": "People needed"}
    assert table(
        taken("bare-hours", "work", asks=columns, map=columns), "Tutorials", "ID", "When", "Hours", "People needed"
    ) == [
        ("LAB 601", "Mon 09:00-12:00", 3, 3),
        ("LAB E01", "Mon 12:00-15:00", 3, 2),
        ("LAB E02", "Mon 12:00-15:00", 3, 0),
        ("LAB E03", "Wed 15:00-18:00", 3, 2),
        ("LAB E04", "Fri 18:00-21:00", 3, 1),
    ]


def test_no_header():
    book = taken("no-header", "people", asks=["header", "A", "C"], header=0, map=["A=Name", "B=Email", "C=Max hours"])
    assert table(book, "TAs", "Name", "Max hours") == list(zip(FIVE, [10, 10, 6, 8, 4], strict=True))
    assert column(book, "TAs", "Email")[0] == "one@example.org"


def test_exam_duties_make_a_rota():
    run = runs.solve(taken("exam-duties", "work", taken("three-proctors", "people", new("proctors"))))
    assert run.status == "optimal"
    assert sorted(result(run, "Duties", "Exam", "Room")) == [
        *[("BIO 101", "Hall A")] * 2,
        ("BIO 101", "Room 12"),
        *[("BIO 102", "Hall A")] * 2,
        ("BIO 201", "Room 12"),
        ("BIO 202", "Room 14"),
    ]
    people = result(run, "Duties", "Person")
    assert sorted(map(people.count, set(people))) == [2, 2, 3]


def test_nul_padding():
    assert table(taken("nul-padding", "work"), "Tutorials", "ID", "Title", "When") == [
        ("L1", "Cells", "Mon 09:00-10:00"),
        ("L2", "Plants", "Mon 10:00-11:00"),
    ]


@pytest.mark.parametrize("name", ["ticked-times", "ticked-times-short"])
def test_ticked_times_with_commas_between(name):
    book = taken(name, "preferences", read_book(fault("ticked-times.xlsx")))
    assert table(book, "Suitability", "T1", "T2", "T3") == [("can", "can", None), (None, "can", "can")]


def meetings(book):
    when = read_department(runs.open_source(book)).work[0].when
    return [when.in_full(meeting) for meeting in when.meetings]


def test_each_meeting_keeps_its_own_dates():
    book = taken("own-dates", "work", read_book(fault("one-ta.xlsx")))
    assert [(meeting.first, meeting.last) for meeting in meetings(book)] == [
        (dt.date(2027, 9, 13), dt.date(2027, 10, 18)),
        (dt.date(2027, 10, 28), dt.date(2027, 12, 9)),
    ]
    assert runs.solve(book).status == "optimal"


def test_each_meeting_keeps_its_own_room():
    book = taken("own-rooms", "work", read_book(fault("one-ta.xlsx")))
    assert [meeting.room for meeting in meetings(book)] == ["Hall A", "Lab 7"]


def test_namesakes():
    book = taken("namesakes", "people", asks=["TA 1"], means="TA 1=different people")
    assert table(book, "TAs", "Name", "Max hours") == [
        ("TA 1 (first@example.org)", 4),
        ("TA 2", 5),
        ("TA 1 (other@example.org)", 10),
    ]


def test_long_time_stamps():
    assert column(taken("long-stamps", "people"), "TAs", "Max hours") == [2]


def test_personal_hours_are_not_carried_over():
    last = read_book(fault("personal-hours.xlsx"))
    results = {
        sheet.name: [sheet.header, *([shown(c) for c in row] for row in sheet.rows)]
        for sheet in runs.solve(last).sheets
    }
    solved = Book([*last.sheets, *Book.of(results).sheets])
    assert column(imported(last, solved, "people")[0], "TAs", "Carried over") == [2, 2]


def test_hours_are_not_rounded():
    book = taken("fifty-minutes", "work", read_book(fault("fifty-minutes.xlsx")))
    assert column(book, "Tutorials", "Hours") == [50 / 60] * 3
    assert runs.solve(book).status == "optimal"


def test_two_chinese_characters_are_too_few_to_tell_the_encoding():
    with pytest.raises(tassign.TassignError, match="encoding"):
        read_book(fault("gbk-names"))


def test_a_comma_among_decimal_points():
    (question,) = planned(new("instructors"), fault("two-loads"), "work").findings
    assert question.cell.address == "C3"
    assert column(taken("two-loads", "work", new("instructors"), ["3,1"], means="3,1=4"), "Sections", "Credits") == [
        1.5,
        4,
    ]


def test_a_second_duty():
    book = taken("two-duties", "people", asks=["repeated names"], means="repeated names=add up")
    assert column(book, "TAs", "Personal hours") == [5, 1]


def on_disk(folder, workbook, *imports):
    shutil.copyfile(fault(workbook), path := folder / workbook)
    for name, role in imports:
        assert tassign.import_file(path, fault(name), role).status == "imported"
    return openpyxl.load_workbook(path)


def test_a_new_column_joins_the_table_and_the_filter(tmp_path):
    sheets = on_disk(tmp_path, "table-input.xlsx", ("new-column", "people"), ("dated-work", "work"))
    assert [table.ref for table in sheets["TAs"].tables.values()] == ["A1:C3"]
    assert sheets["Tutorials"].auto_filter.ref == "A1:F3"


def test_a_new_row_of_a_table_gets_its_formula(tmp_path):
    assert on_disk(tmp_path, "table-formula.xlsx", ("new-person", "people"))["TAs"]["C4"].value.startswith("=")


def test_dates_in_a_1904_workbook(tmp_path):
    on_disk(tmp_path, "dates-1904.xlsx", ("dated-work", "work"))
    first, last = table(read_book(tmp_path / "dates-1904.xlsx"), "Tutorials", "From", "Until")[0]
    assert (f"{first:%F}", f"{last:%F}") == ("2027-01-18", "2027-04-30")


def test_no_cell_is_longer_than_excel_allows(tmp_path):
    with pytest.raises(tassign.TassignError, match="32,767"):
        on_disk(tmp_path, "small.xlsx", ("many-absences", "unavailable"))
    assert (tmp_path / "small.xlsx").read_bytes() == fault("small.xlsx").read_bytes()
