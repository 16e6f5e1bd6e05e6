"""People, work, settings and the sheets of rules, in each of the three vocabularies."""

import pytest

from tassign_core.findings import Cell, TassignError
from tassign_core.sheets import limits
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input import preferences
from tassign_core.staffing.problem import CourseLimit
from tests.staffing.workbooks import ALL_CAN, SHEET_NAMES, Workbook, settings

TEMPLATES = list(SHEET_NAMES)


@pytest.mark.parametrize("template", TEMPLATES)
@pytest.mark.parametrize(("hours", "pieces"), [("hours", "tutorials"), ("credits", "sections"), ("hours", "units")])
def test_every_column_of_people_works_in_every_vocabulary(template, hours, pieces):
    book = Workbook(
        template,
        people=f"Name|Min {hours}|Max {hours}|Min {pieces}|Max {pieces}|Max days|Max courses|Experienced|"
        "Repeat bonus|Personal hours|Carried over|Email\nAnn|1|9|2|3|4|5|yes|-0.5|6|-7|ann@example.org\nBob",
        work="ID|Course|Hours|When\nT1|MATH 101|1|Mon 9-10\nT2|STAT 200|2",
        grid=ALL_CAN,
        Settings=settings(Repeat_bonus=2),
    )
    ann, bob = book.department.people
    columns = c.MIN_HOURS, c.MAX_HOURS, c.MIN_COUNT, c.MAX_COUNT, c.MAX_DAYS, c.MAX_COURSES
    sheet = SHEET_NAMES[template]["people"]
    assert [ann[column][:2] for column in columns] == [
        (v, Cell(sheet, 1, at)) for at, v in enumerate((1, 9, 2, 3, 4, 5), 1)
    ]
    assert [ann.get(column) for column in (c.REPEAT_BONUS, c.PERSONAL_HOURS, c.CARRIED_OVER)] == [-0.5, 6, -7]
    assert (ann.tags, ann.email) == (("experienced",), "ann@example.org")
    assert (bob[c.MAX_HOURS], bob.tags, bob.get(c.REPEAT_BONUS)) == (None, (), 2)
    assert not book.errors and not book.warnings


@pytest.mark.parametrize("template", TEMPLATES)
@pytest.mark.parametrize("hours", ["Hours", "Credits"])
def test_every_column_of_work_works_in_every_vocabulary(template, hours):
    book = Workbook(
        template,
        work=f"""
        ID|Course  |Title   |Kind|{hours}|Days   |Start|End  |Weeks|People needed|Experienced needed|Campus
        T1|MATH 101|Calculus|Lab |1.5    |Mon Wed|09:00|10:30|1-3  |2            |1                 |North
        T2|STAT 200|        |    |2      |       |     |     |     |0
        """,
    )
    one, other = book.department.work
    assert (one.title, one.kind, one.hours, one.campus) == ("Calculus", "Lab", 1.5, "North")
    assert (str(one.when), one.when.weeks) == ("Mon Wed 09:00-10:30", {1, 2, 3})
    assert (one.most, book.department.team_rows[0].least.value, other.most) == (2, 1, 0)
    assert not other.when and not book.errors


def ids(work):
    book = Workbook("load", work=work)
    assert not book.errors
    return [piece.id for piece in book.department.work]


def test_a_blank_id_is_the_course_and_a_running_number():
    assert ids("Course|Hours\nA 1|1\nB 2|1\nA 1|1") == ["A 1-01", "B 2-01", "A 1-02"]


def test_typing_one_id_neither_shifts_nor_collides_with_the_others():
    assert ids("ID|Course|Hours\nmine|A 1|1\n|A 1|1") == ["mine", "A 1-02"]
    assert ids("ID|Course|Hours\n|A 1|1\nA 1-01|A 1|1") == ["A 1-02", "A 1-01"]


def test_a_section_column_stands_in_for_the_id():
    assert ids("Course|Section|Hours\nA 1|01|1\nB 2|01|1") == ["A 1-01", "B 2-01"]
    assert ids("Course|Section|Hours\nA 1|Morning|1\nB 2|Evening|1") == ["Morning", "Evening"]


def test_one_course_may_be_spelled_several_ways():
    book = Workbook("load", work="Course|Hours\nMATH 101|1\nmath-101|1\nMATH 1010|1")
    assert [course.name for course in book.department.courses] == ["MATH 101", "MATH 1010"]


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_sheets_of_rules_work_in_every_vocabulary(template):
    book = Workbook(
        template,
        Courses="Course|Max people|Max per person\nmath101|1|2\nGONE 300",
        Pins="Person|ID|Rule\nann|t3|must\nAnn|T3|must\nBob|MATH 101|never",
        Clashes="First|Second\nT1|T3\nT3|T1",
        Keep_apart="First|Second\nBob|Ann",
        grid=ALL_CAN,
        Hours="Name|T1|STAT 200\nAnn|4|5",
    )
    d = book.department
    assert (d.courses[0].max_people.value, d.courses[0].max_per_person.value) == (1, 2)
    assert d.musts == ((0, 2, Cell("Pins", 1, 2)),)
    assert [link[:2] for link in (*d.clashes, *d.apart)] == [(0, 2), (1, 0)]
    assert [{work: offer.hours for work, offer in own.items()} for own in d.offers] == [{0: 4, 1: 2, 2: 5}, {2: 3}]
    assert not book.errors and not book.warnings


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_course_limit_works_in_every_vocabulary(template):
    given = settings(Course_limit=3, Course_limit_rule="equal", Course_limit_rounding=0, Minimum_score=-4)
    d = Workbook(template, Settings=given).department
    assert d.course_limit == CourseLimit((3, Cell("Settings", 1, 1), "Course limit"), equal=True, rounding=0)
    assert d.minimum_score == (-4, Cell("Settings", 4, 1), "Minimum score")
    assert not d.trade_offs


def test_only_load_finds_trade_offs_unasked():
    assert [Workbook(template).department.trade_offs for template in TEMPLATES] == [False, False, True]
    assert not Workbook("load", Settings=settings(**{"Trade-offs": "no"})).department.trade_offs
    assert Workbook("tutorials", Settings=settings(**{"Trade-offs": "yes"})).department.trade_offs


def test_every_error_is_located_in_one_pass():
    book = Workbook(
        people="Name|Min hours|Max hours\nAnn|5|4\nBob||lots\nann",
        work="ID|Course|Hours|When|Experienced needed\nT1|MATH 101|1|soon\nT1|MATH 101|1\nT3|STAT 200|||2",
        grid="Name|T1|T3\nAnn|best|splendid\nBob|can|can",
        Pins="Person|ID|Rule\nZoe|T1|must\nAnn|T9|must\nAnn|MATH 101|must\nAnn|T1|perhaps",
        Courses="Course|Max people\nMATH 101|1\nmath 101|2\nSTAT 200|1.5",
        Settings=settings(Course_limit_rounding=2, Campus_loss="some", First_choice_score="top", Fairness="very"),
    )
    assert set(book.errors) == {
        *("TAs!B2", "TAs!C3", "TAs!A4", "Tutorials!D2", "Tutorials!A3", "Tutorials!C4", "Tutorials!E4"),
        *("Suitability!C2", "Pins!A2", "Pins!B3", "Pins!B4", "Pins!C5", "Courses!A3", "Courses!B4"),
        *("Settings!B2", "Settings!B3", "Settings!B4", "Settings!B5"),
    }
    assert "Type the ID instead: T1." in book.errors["Pins!B4"]


def test_what_has_gone_from_the_optional_sheets_only_warns():
    book = Workbook(
        Pins="Person|ID|Rule\nZoe|T1|never\nAnn|MATH 101-09|never",
        Clashes="First|Second\nT1|T9\nT1|t1",
        Keep_apart="First|Second\nAnn|Zoe",
        Courses="Course|Max people\nGONE 300|1",
    )
    assert set(book.warnings) == {"Pins!A2", "Pins!B3", "Clashes!B2", "Clashes!B3", "Keep apart!B2", "Courses!A2"}
    assert len(book.scores["Ann"]) == 3 and not book.department.clashes and not book.department.apart


@pytest.mark.parametrize(("role", "cell"), [("people", "TAs!A1"), ("work", "Tutorials!A1")])
def test_a_missing_sheet_is_one_error_and_not_one_for_each_mention(role, cell):
    book = Workbook(**{role: None}, Pins="Person|ID|Rule\nAnn|T1|must")
    assert list(book.errors) == [cell] and not book.warnings


@pytest.mark.parametrize("template", TEMPLATES)
def test_with_no_preferences_anyone_who_is_free_may_take_anything(template):
    work = "ID|Course|Hours|When\nT1|ART 1|1|Mon 09:00-10:00\nT2|ART 1|1"
    book = Workbook(template, grid=None, people="Name|Unavailable\nAnn|Mon\nBob", work=work)
    assert book.scores == {"Ann": {"T2": 0}, "Bob": {"T1": 0, "T2": 0}}
    assert ["No preferences are filled in" in text for text in book.warnings.values()] == [True]


def test_too_many_people_times_work_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAIRS", 6)
    assert not Workbook().errors
    monkeypatch.setattr(limits, "MAX_PAIRS", 5)
    with pytest.raises(TassignError, match="2 TAs and 3 tutorials make more than 5 pairs") as refusal:
        Workbook()
    assert str(refusal.value.cell) == "Tutorials!A4"


def test_barred_pairs_do_not_count_towards_the_most_that_can_be_searched(monkeypatch):
    monkeypatch.setattr(preferences, "MAX_OPEN_PAIRS", 5)
    assert list(Workbook("load").errors) == ["Teachers!A3"]
    assert not Workbook("load", grid="Name|T1\nAnn|cannot").errors
