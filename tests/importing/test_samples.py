"""The sample files, each with its known result."""

import json
import random

import pytest
from click.testing import CliRunner

from tassign_core import catalog, runs
from tassign_core.cell_values import ErrorValue
from tassign_core.cli import app
from tassign_core.importing.draft import applied
from tassign_core.importing.run import ROLES, plan_import
from tassign_core.sheets.cells import Book
from tassign_core.staffing.input.read import read_department
from tests.importing.books import INPUTS, file, imported, new, table, with_sections

SAMPLES = sorted(path.name for path in INPUTS.glob("*.csv"))


def test_the_registrars_listing():
    book, _ = imported(with_sections(), "Name\nTA 1", "people")
    department = read_department(runs.open_source(book))
    work = {piece.id: piece for piece in department.work}
    assert (len(work), len(department.courses), sum(piece.hours for piece in work.values())) == (6, 5, 8)
    assert department.courses[work["STAT-110-A"].course].name == "STAT 110"
    assert work["STAT-110-A"].title == "Données et décisions"
    assert str(work["STAT-220-A"].when) == "Mon Wed 13:30-14:20; Fri 09:00-09:50"
    assert work["STAT-301-A"].when.meetings == work["STAT-302-A"].when.meetings
    assert not work["STAT-301-A"].when.clashes(work["STAT-302-A"].when)
    assert (bool(work["STAT-390-A"].when), work["STAT-390-A"].hours) == (False, 0)


def test_the_forms_grid():
    book, said = imported(with_sections(), "survey-grid.csv", "preferences")
    assert table(book, "TAs", "Name", "Email") == [
        ("TA Één", "ta1@example.org"),
        ("TA Two", "ta2@example.org"),
        ("TA Three", "ta3@example.org"),
    ]
    assert table(book, "Suitability", "STAT-110-A", "STAT-110-B", "STAT 220", "STAT-301-A", "STAT-302-A") == [
        ("best", "cannot", "can", "cannot", "cannot"),
        ("can", "best", "best", "cannot", "cannot"),
        ("can", "can", "cannot", "best", "best"),
    ]
    assert "TA Two answered twice. The later answer, at C5, is used." in said


def test_from_new_to_a_plan_with_no_editing(tmp_path, monkeypatch):
    def tassign(*arguments):
        result = CliRunner().invoke(app, list(map(str, arguments)))
        assert result.exit_code == 0, result.output
        return result.stdout

    monkeypatch.chdir(tmp_path)
    tassign("new", "tutorials", "term.xlsx")
    tassign("import", "term.xlsx", INPUTS / "registrar.csv", "--as", "work")
    tassign("import", "term.xlsx", INPUTS / "survey-grid.csv", "--as", "preferences")
    once = (tmp_path / "term.xlsx").read_bytes()
    tassign("import", "term.xlsx", INPUTS / "registrar.csv", "--as", "work")
    assert (tmp_path / "term.xlsx").read_bytes() == once
    result = json.loads(tassign("solve", "term.xlsx", "--json").splitlines()[-1])
    assert (result["status"], result["objective"], result["errors"]) == ("optimal", 5, [])


@pytest.mark.parametrize("template", ["tutorials", "instructors", "load"])
def test_the_survey_may_come_before_the_listing(template):
    book, said = imported(new(template), "survey-grid.csv", "preferences")
    assert "copied without being matched" in said
    assert runs.solve(imported(book, "registrar.csv", "work")[0]).objective == 5


@pytest.mark.parametrize(
    ("template", "sheet"), [("load", "Teachers"), ("proctors", "Proctors"), ("timetable", "Assistants")]
)
def test_the_busy_times(template, sheet):
    book, _ = imported(new(template), "survey-busy.csv", "unavailable")
    assert table(book, sheet, "Name", "Unavailable") == [
        ("TA Één", "Mon 08:00-10:00; Wed 08:00-09:00"),
        ("TA Three", "Tue Fri 12:00-13:00"),
    ]


def test_available_means_that_all_else_is_unavailable():
    book, said = imported(new("tutorials"), "survey-busy.csv", "available")
    assert table(book, "TAs", "Unavailable")[1] == (
        "Mon Wed Thu Sat Sun 00:00-24:00; Tue Fri 00:00-12:00; Tue Fri 13:00-24:00",
    )
    assert "This asks when people are not free" in said


def test_the_ranked_choices():
    book, said = imported(with_sections("instructors"), "survey-ranked.csv", "preferences")
    assert table(book, "Preferences", "Faculty", "Course code", "Comments") == [
        ("Lecturer One", "STAT 220", None),
        ("Lecturer One", "STAT 110", None),
        ("Lecturer Two", "STAT 301", "STAT 110 - Données et décisions; STAT 220 - Regression"),
        ("Lecturer Two", "STAT 302", None),
        ("Lecturer Two", "STAT 999", None),
    ]
    assert 'survey-ranked!D3: "STAT 999 Not offered" is not a course that is offered' in said


@pytest.mark.parametrize("template", ["tutorials", "instructors", "load"])
def test_ranked_choices_score_alike_in_every_staffing_template(template):
    # One takes 220 (100) and both of 110 (90 each); Two takes 301 (100) and 302 (90).
    assert runs.solve(imported(with_sections(template), "survey-ranked.csv", "preferences")[0]).objective == 470


def test_the_date_poll():
    book, _ = imported(with_sections(), "poll.csv", "preferences")
    assert table(book, "Suitability", "Name", "STAT-110-A", "STAT-110-B", "STAT-301-A", "STAT-302-A") == [
        ("TA Één", "best", "cannot", "can", "can"),
        ("TA Three", "cannot", "best", "best", "best"),
    ]


def test_the_grid_with_its_demand_inside():
    book, _ = imported(new("tutorials"), "grid-with-demand.csv", "preferences")
    assert table(book, "Tutorials", "ID", "Hours", "People needed") == [("LAB1", 2, 2), ("LAB2", 2, 0), ("LAB3", 2, 1)]
    assert len(table(book, "TAs")) == 3
    assert runs.solve(book).objective == 2


@pytest.mark.parametrize("template", catalog.TEMPLATE_NAMES)
def test_any_file_in_any_role_is_taken_once_or_refused_in_words(template):
    draw = random.Random(template)
    junk = [
        None,
        "",
        "x",
        "TA Two",
        "Mon",
        "9-10",
        "OK",
        1,
        2.5,
        True,
        "Name",
        "STAT 110",
        "Total",
        ErrorValue("#REF!"),
    ]
    for sample in SAMPLES:
        for role in ROLES:
            rows = [list(row) for row in file(sample).sheets[0].rows]
            for row in draw.choices([row for row in rows if row], k=draw.choice([0, 1, 3, 8])):
                row[draw.randrange(len(row))] = draw.choice(junk)
            incoming = Book.of({"file": rows})
            result = plan_import(new(template), incoming, role)
            assert result.edits or any(found.severity != "warning" and found.fix for found in result.findings)
            assert not plan_import(applied(new(template), result.edits), incoming, role).edits
