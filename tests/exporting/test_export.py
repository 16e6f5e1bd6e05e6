import re
from html.parser import HTMLParser

import pytest

from tassign_core import catalog, runs
from tassign_core.exporting.run import export
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tests.exporting.plans import TERM, events, planned, starts


@pytest.mark.parametrize(
    ("when", "settings", "message"),
    [
        ("Mon 9-10", {}, "need Term start, Term end and Time zone"),
        ("Mon 9-10", TERM | {"Term end": None}, "need Term end,"),
        ("2027-03-15 9-10", {}, "need Time zone,"),
        ("Mon 9-10", TERM | {"Time zone": "EST"}, "Write a region and a city"),
        ("Mon 9-10", TERM | {"Term end": "2027-01-01"}, "is before Term start"),
        ("Mon 9-10", TERM | {"Term start": "soon"}, "cannot be read as a date"),
        ("Sat 9-10", TERM | {"Term end": "2027-03-16"}, "would be in nobody's calendar"),
    ],
)
def test_settings_are_asked_for_by_name(tmp_path, when, settings, message):
    with pytest.raises(TassignError, match=message):
        export(planned([when], settings=settings), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_work_with_no_times_needs_no_settings(tmp_path):
    assert [path.name for path in export(planned([None], settings={}), tmp_path)] == ["index.html", "TA-1.html"]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_a_name_stays_in_the_folder_and_stays_text(tmp_path):
    people = ("../../up", "C:\\x", "<script>x</script>", "CON", "index", "a/b", "a:b", "...", "=1+1")
    people += ("x;y,END:VEVENT", "É" * 300)
    folder = tmp_path / "a" / "b" / "out"
    index, *files = export(planned(*[["Mon 9-10"]] * len(people), people=people), folder)
    assert sorted(path for path in tmp_path.rglob("*") if path.is_file()) == sorted([index, *files])
    assert len({path.name.casefold() for path in files}) == 2 * len(people)
    assert all(path.parent == folder and re.fullmatch(r"[\w-]+", path.stem) and path.stem != "CON" for path in files)
    for name, page, calendar in zip(people, files[::2], files[1::2], strict=True):
        assert name in Page(page).texts and name in Page(index).texts
        assert "script" not in Page(page).tags | Page(index).tags
        assert len(events(calendar)) == 1


def test_a_page_shows_nothing_of_anyone_else_and_no_scores(tmp_path):
    export(planned(["Mon 9-10"], ["Tue 9-10"], people=("TA 1", "TA 2")), tmp_path)
    page, calendar = " ".join(Page(tmp_path / "TA-1.html").texts), events(tmp_path / "TA-1.ics")[0].summary.value
    assert "T0" in page and "T0" in calendar
    assert not re.search("TA 2|T1|731[01]", page + calendar)


def test_a_week_may_run_from_sunday(tmp_path):
    export(planned(["Sun Tue 9-10"]), tmp_path)
    assert re.findall("<h3>(...)</h3>", (tmp_path / "TA-1.html").read_text("utf-8")) == [
        "Sun",
        "Mon",
        "Tue",
        "Wed",
        "Thu",
    ]


def test_a_second_export_replaces_only_the_first(tmp_path):
    export(planned(["Mon 9-10"], people=("TA 1", "TA É")), tmp_path)
    (tmp_path / "copy.html").write_bytes((tmp_path / "TA-É.html").read_bytes())
    export(planned(["Mon 9-10"]), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"index.html", "TA-1.html", "TA-1.ics", "copy.html"}
    (tmp_path / "TA-1.html").write_text("mine")
    with pytest.raises(TassignError, match="tassign did not write it"):
        export(planned(["Mon 9-10"]), tmp_path)
    assert (tmp_path / "TA-1.html").read_text() == "mine"


def test_a_plan_with_open_places_is_published(tmp_path):
    settings = TERM | {"Short of staff": "leave places open"}
    export(planned(["Mon 9-10"], ["Mon 9-10"], plan=["TA 1", None], settings=settings), tmp_path, mail=True)
    assert [event.summary.value for event in events(tmp_path / "TA-1.ics")] == ["CS 50 (T0)"]


def test_a_night_is_not_shown_as_starting_on_both_days(tmp_path):
    export(planned(["Fri 22:00-02:00"]), tmp_path)
    texts = Page(tmp_path / "TA-1.html").texts
    assert (texts.count("22:00–02:00"), texts.count("until 02:00")) == (1, 1)


def test_a_workbook_with_no_plan_is_told_to_solve(tmp_path):
    with pytest.raises(TassignError, match="has no plan yet"):
        export(planned(["Mon 9-10"], plan=[]), tmp_path, mail=True)


def test_a_page_names_only_the_holidays_that_cost_a_meeting(tmp_path):
    holidays = [["From", "Until", "Name"], ["2027-03-26", "2027-03-29", "Easter"], ["2027-04-01", None, "Open day"]]
    export(planned(["Mon 9-10"], Holidays=holidays), tmp_path)
    page = " ".join(Page(tmp_path / "TA-1.html").texts)
    assert "26 Mar 2027 to 29 Mar 2027 (Easter)" in page and "Open day" not in page


@pytest.mark.parametrize("weeks", ["odd", "even"])
def test_alternate_weeks_are_not_spelt_out(tmp_path, weeks):
    export(planned(["Mon 9-10", weeks], more=["Weeks"]), tmp_path)
    assert f"{weeks} weeks" in Page(tmp_path / "TA-1.html").texts


def test_a_plan_that_breaks_a_rule_is_not_published(tmp_path):
    with pytest.raises(TassignError, match="breaks 1 rule"):
        export(planned(["Mon 9-10"], ["Mon 9-10"]), tmp_path)


SMALL = {
    "tutorials": {
        "TAs": [["Name"], ["TA 1"]],
        "Tutorials": [["Course", "Hours", "When"], ["CS 50", 1, "Mon 9-10"]],
        "Suitability": [["Name", "CS 50"], ["TA 1", "best"]],
    },
    "instructors": {
        "Instructors": [["Name"], ["TA 1"]],
        "Sections": [["Course", "Credits", "When"], ["CS 50", 1, "Mon 9-10"]],
    },
    "load": {"Teachers": [["Name"], ["TA 1"]], "Units": [["Course", "Hours", "When"], ["CS 50", 1, "Mon 9-10"]]},
    "proctors": {
        "Rooms": [["Room", "Capacity"], ["Hall", 20]],
        "Exams": [["Exam", "Students", "When"], ["CS 50", 10, "2027-03-15 9-10"]],
        "Proctors": [["Name"], ["TA 1"]],
    },
    "balance": {"People": [["Name"], ["TA 1"]], "Tasks": [["Task", "Hours", "Count"], ["CS 50", 1, 2]]},
    "timetable": {
        "Assistants": [["Name"], ["TA 1"]],
        "Classes": [["Class", "Teaching hours"], ["CS 50", 1]],
        "Slots": [["Group", "When"], ["G", "Mon 9-10"]],
        "Demand": [["Class", "Group", "Sections"], ["CS 50", "G", 1]],
    },
}  # fmt: skip


@pytest.mark.parametrize("template", catalog.TEMPLATE_NAMES)
def test_every_template_exports_what_it_solved(tmp_path, template):
    sheets = {"Settings": [["Template", template], *TERM.items()], **SMALL[template]}
    for result in runs.solve(Book.of(sheets)).sheets:
        sheets[result.name] = [result.header, *([getattr(cell, "value", cell) for cell in row] for row in result.rows)]
    export(Book.of(sheets), tmp_path)
    assert any("CS 50" in text for text in Page(tmp_path / "TA-1.html").texts)
    assert ("Credits" in Page(tmp_path / "TA-1.html").texts) == (template == "instructors")
    if template != "balance":
        (event,) = events(tmp_path / "TA-1.ics")
        assert "CS 50" in event.summary.value and starts(event)[0] == "15 Mar 09:00"
