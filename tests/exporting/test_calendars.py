import datetime as dt
import re
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pytest

from tassign_core import runs
from tassign_core.exporting.events import Event, updated
from tassign_core.exporting.run import export
from tassign_core.sheets.cells import Book
from tests.exporting.plans import TERM, calendar, events, planned, starts


class Seen(NamedTuple):
    sequence: int
    status: str
    first: str


def exported(book, folder, file="TA-1.ics"):
    """One person's events, by identifier."""
    export(book, folder)
    found = events(folder / file)
    by_uid = {e.uid.value: Seen(int(e.sequence.value), e.status.value, f"{e.dtstart.value:%a %H:%M}") for e in found}
    assert len(by_uid) == len(found)
    return by_uid


def solved(sheets):
    results = {
        result.name: [result.header, *([getattr(cell, "value", cell) for cell in row] for row in result.rows)]
        for result in runs.solve(Book.of(sheets)).sheets
    }
    return Book.of(sheets | results)


def test_a_weekly_class_keeps_its_hour_across_a_clock_change(tmp_path):
    export(planned(["Mon Fri 09:00-10:30"]), tmp_path)
    monday, friday = events(tmp_path / "TA-1.ics")
    assert starts(monday) == ["15 Mar 09:00", "22 Mar 09:00", "29 Mar 08:00", "05 Apr 08:00"]
    assert starts(friday)[-1] == "09 Apr 08:00"
    assert monday.dtend.value - monday.dtstart.value == dt.timedelta(minutes=90)


def test_weeks_and_dates_narrow_the_term(tmp_path):
    work = ["Tue 9-10", "1, 3-4", None], ["Wed 9-10", None, "2027-03-24"], ["2027-05-03 14:00-24:00", None, None]
    export(planned(*work, more=("Weeks", "Until")), tmp_path)
    assert list(map(starts, events(tmp_path / "TA-1.ics"))) == [
        ["16 Mar 09:00", "30 Mar 08:00", "06 Apr 08:00"],
        ["17 Mar 09:00", "24 Mar 09:00"],
        ["03 May 13:00"],
    ]


@pytest.mark.parametrize(
    ("more", "row"),
    [
        ([], ["Mon 9-10 (until 2027-03-22) [room: Hall A]; Thu 9-10 (weeks 4) [room: Lab 7]"]),
        (["Room"], ["Mon 9-10 (weeks 1-2)\nThu 9-10 (from 2027-04-05)", "Hall A\nLab 7"]),
        (["Room", "Weeks", "When 2", "Room 2", "Weeks 2"], ["Mon 9-10", "Hall A", "1-2", "Thu 9-10", "Lab 7", "4"]),
    ],
)
def test_each_meeting_has_its_own_dates_and_room(tmp_path, more, row):
    export(planned(row, more=more), tmp_path)
    assert [(event.location.value, starts(event)) for event in events(tmp_path / "TA-1.ics")] == [
        ("Hall A", ["15 Mar 09:00", "22 Mar 09:00"]),
        ("Lab 7", ["08 Apr 08:00"]),
    ]


def test_london_has_one_yearly_rule_for_each_change(tmp_path):
    export(planned(["Mon 9-10"]), tmp_path)
    zone = (tmp_path / "TA-1.ics").read_text("utf-8").split("VTIMEZONE")[1]
    assert re.findall(r"BEGIN:(\w+)\nDTSTART:\d+T(\d+)\nRRULE:(.*)", zone) == [
        ("STANDARD", "020000", "FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10"),
        ("DAYLIGHT", "010000", "FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3"),
    ]
    assert zone.count("BEGIN:") == 2 and "RDATE" not in zone


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        *((name, 2) for name in ("America/New_York", "Europe/Dublin", "Australia/Sydney", "Australia/Lord_Howe")),
        *((name, 2) for name in ("America/Santiago", "Asia/Jerusalem")),
        *((name, 0) for name in ("Asia/Kolkata", "UTC")),
        ("Africa/Casablanca", None),  # its clocks have followed the moon
    ],
)
def test_the_zone_in_the_file_is_right_on_every_day(tmp_path, name, rules):
    export(planned(["Mon 9-10"], settings=TERM | {"Term end": "2028-03-01", "Time zone": name}), tmp_path)
    text = (tmp_path / "TA-1.ics").read_text("utf-8")
    zone = calendar(text).vtimezone.gettzinfo()
    for noon in (dt.datetime(2027, 1, 1, 12) + dt.timedelta(days) for days in range(730)):
        assert zone.utcoffset(noon) == ZoneInfo(name).utcoffset(noon), noon
    assert rules in (None, text.count("FREQ=YEARLY"))


def test_identifiers_outlast_a_change_of_time_but_not_of_term(tmp_path):
    def identifiers(folder, when, **settings):
        book = planned([when], [when], people=("TA 1", "TA 2"), settings=TERM | settings)
        return [uid for file in ("TA-1.ics", "TA-2.ics") for uid in exported(book, tmp_path / folder, file)]

    before = identifiers("a", "Mon Wed 9-10")
    assert len(set(before)) == 4
    assert identifiers("a", "Tue Thu 14-15") == identifiers("b", "Tue Thu 14-15") == before
    assert not {*before} & {*identifiers("a", "Mon Wed 9-10", **{"Term start": "2027-01-04"})}


def test_the_same_id_in_another_department_is_another_event(tmp_path):
    first, second = (exported(planned(["Mon 9-10"], course=course), tmp_path / course) for course in ("C1", "C2"))
    assert not first.keys() & second.keys()


@pytest.mark.parametrize("later", ["2027-06-01", "2028-01-04"])
def test_an_exam_keeps_its_identifier_in_another_month(tmp_path, later):
    def exam(date):
        sheets = {
            "Settings": [["Template", "proctors"], ["Time zone", "Europe/London"]],
            "Rooms": [["Room", "Capacity"], ["Hall", 20]],
            "Exams": [["Exam", "Students", "When"], ["E1", 10, f"{date} 9-10"]],
            "Proctors": [["Name"], ["TA 1"]],
        }
        return exported(solved(sheets), tmp_path / date)

    assert len(exam("2027-05-31").keys() | exam(later).keys()) == 1


def test_a_timetabled_class_keeps_its_identifier_when_it_moves(tmp_path):
    def at(slot):
        sheets = {
            "Settings": [["Template", "timetable"], *TERM.items()],
            "Assistants": [["Name"], ["TA 1"]],
            "Classes": [["Class", "Teaching hours"], ["CS 50", 1]],
            "Slots": [["Group", "When"], ["G", slot]],
            "Demand": [["Class", "Group", "Sections"], ["CS 50", "G", 1]],
        }
        return exported(solved(sheets), tmp_path)

    ((uid, before),) = at("Mon 9-10").items()
    after = at("Mon 10-11")
    assert list(after) == [uid] and after[uid].sequence > before.sequence and after[uid].first == "Mon 10:00"


@pytest.mark.parametrize(
    "change",
    [
        {"row": ["Mon 11-12", "A"]},
        {"row": ["Mon 9-10", "B"]},
        {"settings": TERM | {"Term end": "2027-04-30"}},
        {"settings": TERM | {"Term start": "2027-02-22"}},
        {"settings": TERM | {"Time zone": "Europe/Lisbon"}},
        {"Holidays": [["From"], ["2027-03-29"]]},
    ],
    ids=str,
)
def test_the_sequence_rises_with_any_change_and_only_then(tmp_path, change):
    def state(row=("Mon 9-10", "A"), **rest):
        ((uid, seen),) = exported(planned(row, more=["Room"], **rest), tmp_path).items()
        return uid, seen.sequence

    first, same, changed, still, back = state(), state(), state(**change), state(**change), state()
    assert first == same and changed == still
    assert first[0] == changed[0] == back[0] and first[1] < changed[1] < back[1]


def test_the_sequence_rises_with_no_earlier_export_at_hand():
    now = dt.datetime(2027, 3, 1, tzinfo=dt.UTC)
    event = Event("CS 50", "", now, now, None, (), "uid")
    (first,), (second,) = (updated([event], [], False, now + dt.timedelta(seconds=n)) for n in (0, 1))
    assert first.sequence < second.sequence < 2**31


def test_a_duty_that_has_gone_is_cancelled_until_it_comes_back(tmp_path):
    def given_to(person):
        (seen,) = exported(planned(["Mon 9-10"], people=("TA 1", "TA 2"), plan=[person]), tmp_path).values()
        return seen

    held, gone, still_gone, back = map(given_to, ("TA 1", "TA 2", "TA 2", "TA 1"))
    assert [held.status, gone.status, back.status] == ["CONFIRMED", "CANCELLED", "CONFIRMED"]
    assert held.sequence < gone.sequence < back.sequence and still_gone == gone


def test_dropping_one_meeting_cancels_that_one(tmp_path):
    before = exported(planned(["Mon Wed Fri 9-10"]), tmp_path)
    after = exported(planned(["Wed Fri 9-10"]), tmp_path)
    assert after.keys() == before.keys()
    assert [seen[1:] for uid, seen in after.items() if seen != before[uid]] == [("CANCELLED", "Mon 09:00")]


def test_a_calendar_with_no_record_and_other_identifiers_is_still_updated(tmp_path):
    export(planned(["Mon 9-10"]), tmp_path)
    (tmp_path / "index.html").unlink()
    path = tmp_path / "TA-1.ics"
    text = re.sub(rb"(SEQUENCE|STATUS):.*\n", b"", path.read_bytes())
    path.write_bytes(re.sub(rb"UID:[^\r]*", b"UID:older", text))
    ((uid, seen),) = exported(planned(["Tue 9-10"]), tmp_path).items()
    assert uid == "older" and seen.sequence > 0
