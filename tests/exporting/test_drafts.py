"""Drafts are read back by mail-parser, and their calendars by vobject."""

import base64
import contextlib

import mailparser
import pytest
from click.testing import CliRunner

import tassign
from tassign_core import cli
from tassign_core.exporting.run import export
from tests.exporting.plans import TERM, calendar, planned, starts

PEOPLE = ("TA 1", "TA 2", "TA 3")
WORK = (["Mon 9-10", "A"], ["Tue 9-10", "A"], ["Wed 9-10", "A"])
HEADERS = {"X-Unsent", "X-Mailer", "To", "Subject", "MIME-Version", "Content-Type"}


def department(work=WORK, **changes):
    return planned(*work, people=PEOPLE, more=["Room"], **changes)


def drafts(folder):
    return {path.stem: mailparser.parse_from_bytes(path.read_bytes()) for path in sorted(folder.glob("*.eml"))}


def attached(draft):
    (attachment,) = draft.attachments
    assert attachment["mail_content_type"] == "text/calendar"
    return base64.b64decode(attachment["payload"])


def test_a_draft_holds_the_page_the_calendar_and_the_words_of_the_settings(tmp_path):
    words = {"Mail subject": "Spring für {name}", "Mail message": "Dear {name},\nHere it is. {0} {{ 1 + 1 }}"}
    export(department(settings=TERM | words), tmp_path, mail=True)
    assert list(drafts(tmp_path)) == ["TA-1", "TA-2", "TA-3"]
    draft = drafts(tmp_path)["TA-2"]
    assert (draft.to, draft.subject) == ([("", "ta2@example.org")], "Spring für TA 2")
    assert str(draft.headers["X-Unsent"]) == "1" and not draft.has_defects
    (text,), (page,) = draft.text_plain, draft.text_html
    assert text.splitlines()[:2] == ["Dear TA 2,", "Here it is. {0} {{ 1 + 1 }}"]
    for body in (text, page):
        assert "CS 50 (T1)" in body and "Tue 09:00-10:00" in body
        assert not any(other in body for other in ("TA 1", "TA 3", "T0", "ta1@", "7310", "7311", "What has changed"))
    assert attached(draft) == (tmp_path / "TA-2.ics").read_bytes()
    assert starts(calendar(attached(draft).decode()).vevent)[0] == "16 Mar 09:00"


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({}, {}),
        ({"work": (["M 9am-10am", "A"], *WORK[1:])}, {}),
        (
            {"plan": ["TA 2", "TA 2", "TA 3"]},
            {"TA-1": "No longer yours: CS 50 (T0): Mon 09:00-10:00", "TA-2": "New: CS 50 (T0): Mon 09:00-10:00"},
        ),
        (
            {"work": (*WORK[:2], ["Wed 11-12", "A"])},
            {"TA-3": "Changed: CS 50 (T2) is now Wed 11:00-12:00, A; 1 hour. It was Wed 09:00-10:00"},
        ),
        ({"work": (*WORK[:2], ["Wed 9-10", "B"])}, {"TA-3": "Changed: CS 50 (T2) is now Wed 09:00-10:00, B"}),
        ({"Holidays": [["From"], ["2027-03-29"]]}, {"TA-1": "Changed: CS 50 (T0) no longer meets on 29 Mar 2027."}),
        ({"settings": TERM | {"Term end": "2027-04-12"}}, {"TA-1": "Changed: CS 50 (T0) also meets on 12 Apr 2027."}),
    ],
)
def test_only_the_people_affected_get_a_draft_and_it_begins_with_the_change(tmp_path, change, told):
    export(department(), tmp_path, mail=True)
    lines = export(department(**change), tmp_path, changed=True).lines
    found = drafts(tmp_path)
    assert found.keys() == told.keys()
    for file, sentence in told.items():
        assert " ".join(found[file].text_plain[0].split()).startswith(f"What has changed - {sentence}")
        assert found[file].text_html[0].split("<body>")[1].lstrip().startswith("<h2>What has changed")
    assert any("Nobody's duties have changed" in line for line in lines) == (not told)
    assert any(line.startswith(f"Removed {3 - len(told)} draft") for line in lines)


def test_someone_left_with_nothing_is_sent_the_cancellation(tmp_path):
    export(department(), tmp_path)
    export(department(plan=["TA 2", "TA 2", "TA 3"]), tmp_path, mail=True)
    found = drafts(tmp_path)
    assert calendar(attached(found["TA-1"]).decode()).vevent.status.value == "CANCELLED"
    assert "To cancel" in found["TA-1"].text_plain[0] and "To cancel" in found["TA-1"].text_html[0]
    assert "What has changed" not in found["TA-3"].body


def test_a_corrected_address_gets_a_draft(tmp_path):
    export(department(), tmp_path, mail=True)
    export(department(emails=["new@example.org", "ta2@example.org", "TA3@example.org"]), tmp_path, changed=True)
    assert list(drafts(tmp_path)) == ["TA-1"]


def test_with_nothing_to_compare_with_everyone_gets_a_draft(tmp_path):
    lines = export(department(), tmp_path, changed=True).lines
    assert len(drafts(tmp_path)) == 3 and "no earlier export" in lines[1]


def test_those_who_get_no_draft_are_named(tmp_path):
    lines = export(department(emails=[None, "TA 2 <ta2@example.org>", "ask me"]), tmp_path, mail=True).lines
    assert [draft.to for draft in drafts(tmp_path).values()] == [[("", "ta2@example.org")]]
    assert lines[2:] == [
        "TA 1 has no Email, and so no draft.",
        'TA 3 has no draft: their Email, "ask me", is not one plain address.',
    ]
    lines = export(planned(*WORK[:2], people=PEOPLE[:2], more=["Room"]), tmp_path, changed=True).lines
    assert any(line.startswith("TA 3 had duties but is no longer in the workbook") for line in lines)


@pytest.mark.parametrize(
    "email",
    [
        "a@example.org\r\nBcc: b@example.org",
        "a@example.org, b@example.org",
        "a@example.org; b@example.org",
        "a@example.org <b@example.org>",
        "all: a@example.org;",
        "=?utf-8?q?b=40example.org=2Ca?=@example.org",
    ],
)
def test_an_address_cannot_add_a_recipient(tmp_path, email):
    lines = export(planned(["Mon 9-10"], emails=[email]), tmp_path, mail=True).lines
    assert not drafts(tmp_path) and "is not one plain address" in lines[-1]


@pytest.mark.parametrize(
    "text",
    ["x\r\nBcc: b@example.org", "x\u2028Cc: b@example.org", "=?utf-8?q?x=0ABcc:_b@example.org?=", "<script>é</script>"],
)
def test_names_and_subjects_stay_text(tmp_path, text):
    words = {"Mail subject": f"{text} {{name}}", "Mail message": text}
    book = planned(["Mon 9-10", text], people=[text], more=["Room"], course=f"C {text}", settings=TERM | words)
    export(book, tmp_path, mail=True)
    (draft,) = drafts(tmp_path).values()
    assert set(draft.message.keys()) == HEADERS and draft.to == [("", "ta1@example.org")]
    assert draft.subject.count("b@example.org") == 2 * text.count("b@example.org")
    assert "<script>" not in draft.text_html[0]
    event = calendar(attached(draft).decode()).vevent
    assert event.location.value == " ".join(text.split()) and not {"bcc", "cc"} & event.contents.keys()


def test_work_with_no_time_has_a_draft_with_no_calendar(tmp_path):
    export(planned([None], settings={}), tmp_path, mail=True)
    (draft,) = drafts(tmp_path).values()
    assert "CS 50 (T0)" in draft.text_plain[0] and not draft.attachments


def test_the_command_and_the_function_write_drafts(tmp_path):
    def run(*arguments):
        done = CliRunner().invoke(cli.whole_app(), arguments, catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return " ".join(done.output.split())

    with contextlib.chdir(tmp_path):
        run("new", "balance", "plan.xlsx", "--example")
        run("solve", "plan.xlsx")
        assert "no Email" in run("export", "plan.xlsx", "--to", "out", "--mail")
        assert "Nobody's duties have changed" in run("export", "plan.xlsx", "--to", "out", "--changed")
        sheets = tassign.read("plan.xlsx")
        sheets["People"]["Email"] = [f"p{n}@example.org" for n in range(len(sheets["People"]))]
        written = tassign.export(sheets, "out", mail=True)
        assert sum(path.suffix == ".eml" for path in written) == len(sheets["People"])
        assert not [path for path in tassign.export(sheets, "out", changed=True) if path.suffix == ".eml"]
