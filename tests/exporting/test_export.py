import datetime as dt
import re
from html.parser import HTMLParser

import pytest
from dateutil.rrule import rrulestr
from icalendar import Calendar

from tassign_core import catalog, runs
from tassign_core.exporting.run import export
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book

TERM = {"Term start": "2027-03-15", "Term end": "2027-04-09", "Time zone": "Europe/London"}  # clocks change on 28 March


def planned(*work, people=("TA 1",), settings=TERM, more=()):
    """A workbook with a plan made by hand: each piece of work goes to the next person."""
    ids = [f"T{n}" for n in range(len(work))]
    units = ([i, "CS 50", 1, *rest] for i, rest in zip(ids, work, strict=True))
    return Book.of(
        {
            "Settings": [["Template", "load"], *settings.items()],
            "Teachers": [["Name"], *([name] for name in people)],
            "Units": [["ID", "Course", "Hours", "When", *more], *units],
            "Preferences": [["Name", "CS 50"], *([name, 7310 + n] for n, name in enumerate(people))],
            "Assignments": [["ID", "Person"], *([i, people[n % len(people)]] for n, i in enumerate(ids))],
        }
    )  # fmt: skip


def events(path):
    return Calendar.from_ical(path.read_bytes()).walk("VEVENT")


def starts(event):
    """Every occurrence, in UTC."""
    first = event["DTSTART"].dt
    every = rrulestr(event["RRULE"].to_ical().decode(), dtstart=first) if "RRULE" in event else [first]
    skipped = [date.dt for date in event["EXDATE"].dts] if "EXDATE" in event else []
    return [f"{moment.astimezone(dt.UTC):%d %b %H:%M}" for moment in every if moment not in skipped]


def test_a_weekly_class_keeps_its_hour_across_a_clock_change(tmp_path):
    export(planned(["Mon Fri 09:00-10:30"]), tmp_path)
    monday, friday = events(tmp_path / "TA-1.ics")
    assert starts(monday) == ["15 Mar 09:00", "22 Mar 09:00", "29 Mar 08:00", "05 Apr 08:00"]
    assert starts(friday)[-1] == "09 Apr 08:00"
    assert monday["DTEND"].dt - monday["DTSTART"].dt == dt.timedelta(minutes=90)


def test_the_calendar_carries_its_own_time_zone_rules(tmp_path):
    export(planned(["Mon 9-10"], settings=TERM | {"Time zone": "new york"}), tmp_path)
    (rules,) = Calendar.from_ical((tmp_path / "TA-1.ics").read_bytes()).walk("VTIMEZONE")
    zone = rules.to_tz(lookup_tzid=False)
    offsets = [dt.datetime(2027, 3, day, 9, tzinfo=zone).utcoffset() / dt.timedelta(hours=1) for day in (13, 15)]
    assert offsets == [-5, -4]


def test_weeks_and_dates_narrow_the_term(tmp_path):
    work = ["Tue 9-10", "1, 3-4", None], ["Wed 9-10", None, "2027-03-24"], ["2027-05-03 14:00-24:00", None, None]
    export(planned(*work, more=("Weeks", "Until")), tmp_path)
    assert list(map(starts, events(tmp_path / "TA-1.ics"))) == [
        ["16 Mar 09:00", "30 Mar 08:00", "06 Apr 08:00"],
        ["17 Mar 09:00", "24 Mar 09:00"],
        ["03 May 13:00"],
    ]


def test_identifiers_outlast_a_change_of_time_but_not_of_term(tmp_path):
    def identifiers(when, **settings):
        export(planned([when], [when], people=("TA 1", "TA 2"), settings=TERM | settings), tmp_path)
        return [str(event["UID"]) for name in ("TA-1.ics", "TA-2.ics") for event in events(tmp_path / name)]

    before = identifiers("Mon Wed 9-10")
    assert len(set(before)) == 4
    assert identifiers("Tue Thu 14-15") == before
    assert not {*before} & {*identifiers("Mon Wed 9-10", **{"Term start": "2027-01-04"})}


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
    page, calendar = " ".join(Page(tmp_path / "TA-1.html").texts), str(events(tmp_path / "TA-1.ics")[0]["SUMMARY"])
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
        assert "CS 50" in event["SUMMARY"] and starts(event)[0] == "15 Mar 09:00"
