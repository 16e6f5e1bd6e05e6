import pytest

from tests.importing.books import imported, new, own, refusal, table, with_sections

FORMS = {
    "days across": "Name|Busy? [Monday]|Busy? [Tuesday]|Busy? [Friday]\nTA 1|9am-10am, 10am-11am|2pm-3pm|None",
    "days in the questions": "Name|When are you busy on Monday?|When are you busy on Tuesday?\nTA 1|9-11|14:00-15:00",
    "crosses": "Name|Mon 9-10|Mon 10-11|Tue 14-15|Tue 15-16\nTA 1|x|X|x|",
    "yes and no": "Name|Mon 9-11|Tue 14-15|Tue 15-16\nTA 1|Yes|Yes|No",
    "words": "Name|Mon 9-11|Tue 14-15|Tue 15-16\nTA 1|Conflict|Not available|Available",
    "starts only": "Name|9:00|10:00|11:00|2:00 PM\nTA 1|Mon|Mon||Tue",
    "times down the side": "Time|TA 1\nMon 09:00:00 AM|1\nMon 10:00:00 AM|1\nMon 11:00:00 AM|0\nTue 02:00:00 PM|1",
    "days above hours": "|Monday||Tuesday\n|9-10|10-11|14-15\nTA 1|x|x|x",
    "named periods": "Name|Morning (9-11)|Afternoon (2-3pm)\nTA 1|Mon|Tue",
    "typed": "Name|Year|When are you free?|When are you not available?\nTA 1|2|Fri|M 9-11, T 2-3pm",
    "a row for each time": "Name|Day|From|To\nTA 1|Mon|9:00|11:00\nTA 1|Tue|14:00|15:00",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_times(form):
    book, _ = imported(new("tutorials"), FORMS[form], "unavailable")
    assert table(book, "TAs") == [{"Name": "TA 1", "Unavailable": "Mon 09:00-11:00; Tue 14:00-15:00"}]


def test_what_the_user_typed_stays_and_is_added_to():
    book = own("tutorials", TAs="Name|Busy\nTA Één|fridays, Mon 8-9")
    after, said = imported(book, "survey-busy.csv", "unavailable")
    assert table(after, "TAs", "Busy")[0] == ("fridays, Mon 8-9; Mon 09:00-10:00; Wed 08:00-09:00",)
    assert "TA Één stays unavailable Fri" in said
    after, _ = imported(book, "survey-busy.csv", "unavailable", replace=True)
    assert table(after, "TAs", "Busy")[0] == ("Mon 08:00-10:00; Wed 08:00-09:00",)


def test_a_polls_date_stands_for_its_weekday_where_work_is_weekly():
    (busy,) = table(imported(with_sections(), "poll.csv", "available")[0], "TAs", "Unavailable")[0]
    assert busy == "Mon Wed Fri Sat Sun 00:00-24:00; Tue 00:00-08:00; Tue 09:50-24:00; Thu 00:00-12:40; Thu 14:30-24:00"


def test_a_proctor_is_unavailable_on_exam_dates_that_they_did_not_offer():
    book = own("proctors", Exams="Exam|Students|When\nA|9|2027-01-19 8:00-9:00\nB|9|2027-01-26 8:00-9:00")
    after, _ = imported(book, "Name|Available\nTA 1|2027-01-19 morning", "available")
    assert table(after, "Proctors", "Unavailable") == [("2027-01-19 12:00-24:00; 2027-01-26 00:00-24:00",)]


@pytest.mark.parametrize(
    ("template", "text", "message"),
    [
        ("tutorials", "poll.csv", "Import the file as available"),
        ("tutorials", "Name|Mon 9-10\nTA 1|perhaps", 'file!B2: "perhaps" does not say whether'),
        ("tutorials", "Name|9-10\nTA 1|Someday", "file!B2"),
        ("tutorials", "survey-ranked.csv", "No column of the file says when"),
        ("balance", "survey-busy.csv", "has no times"),
    ],
)
def test_what_is_unclear_is_never_guessed(template, text, message):
    assert message in refusal(new(template), text, "unavailable")
