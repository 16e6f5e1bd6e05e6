"""The settings and sheets of every workbook, and the columns that say when something meets."""

import datetime as dt
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tassign_core.cell_values import Plain
from tassign_core.sheets.kinds import DATE, TEXT, WEEKS, WHEN, choice
from tassign_core.sheets.numbers import seconds_from
from tassign_core.sheets.schema import Column, Kind, Setting, TableSpec
from tassign_core.times.cells import as_typed, date_text, end_text, start_text
from tassign_core.times.when import When

AFTER_SCORE, BEFORE_SCORE, OFF = "after score", "before score", "off"
EVERY_WEEK, TEACHING_WEEKS = "every week", "teaching weeks"

TEMPLATE: Setting[str | None] = Setting(
    "Template", TEXT, None, "Which kind of workbook this is. Leave it as it is.", aliases=("Model",)
)
TIME_LIMIT: Setting[float] = Setting(
    "Time limit",
    Kind("seconds", seconds_from, numeric=True, least=0),
    30.0,
    "The most seconds that Solve may take. It stops sooner once it has proved its plan the best.",
    aliases=("Time limit seconds", "Max seconds", "Timeout"),
)
SOLVER: Setting[str] = Setting("Solver", TEXT, "HiGHS", "The program that does the search. HiGHS comes with tassign.")
FAIRNESS: Setting[str] = Setting(
    "Fairness",
    choice(AFTER_SCORE, BEFORE_SCORE, OFF),
    AFTER_SCORE,
    "after score: even out the work among equally good plans. before score: even it out first. off: do not.",
)
TERM_START: Setting[dt.date | None] = Setting(
    "Term start", DATE, None, "The first day of teaching. Week 1 holds this date.", aliases=("Semester start",)
)
TERM_END: Setting[dt.date | None] = Setting(
    "Term end", DATE, None, "The last day of teaching. Nothing weekly meets after it.", aliases=("Semester end",)
)
TIME_ZONE: Setting[str | None] = Setting("Time zone", TEXT, None, "For exported calendars, such as Europe/London.")
WEEK_NUMBERS: Setting[str] = Setting(
    "Week numbers",
    choice(EVERY_WEEK, TEACHING_WEEKS),
    EVERY_WEEK,
    "teaching weeks: a week whose weekdays are all on Holidays has no number. every week: it has one.",
    aliases=("Week numbering",),
    shown=False,
    wish="Our week numbers skip the break",
)
MAIL_SUBJECT: Setting[str] = Setting(
    "Mail subject",
    TEXT,
    "Your duties",
    "The subject of each draft that export writes. {name} stands for the person's name.",
    aliases=("Email subject",),
    shown=False,
    wish="The letters to staff have a subject of mine",
)
MAIL_MESSAGE: Setting[str | None] = Setting(
    "Mail message",
    Kind("text", lambda value: as_typed(value).strip()),
    None,
    "Your own words in each draft, above the duties. {name} stands for the person's name.",
    aliases=("Email message",),
    shown=False,
    wish="The letters to staff carry a message from me",
)
COMMON_SETTINGS: tuple[Setting[Any], ...] = (
    *(TEMPLATE, TIME_LIMIT, SOLVER, FAIRNESS),
    *(TERM_START, TERM_END, TIME_ZONE, WEEK_NUMBERS, MAIL_SUBJECT, MAIL_MESSAGE),
)

SETTING_NAME = Column("Setting", TEXT, "What is being set.", ("Name", "Parameter", "Option", "Key"), required=True)
SETTING_VALUE: Column[Plain] = Column("Value", Kind("value", lambda value: value), "Blank means the usual value.")
SETTING_NOTES = Column("Notes", TEXT, "What the setting does.")
SETTINGS = TableSpec(
    "Settings",
    "Choices that apply to the whole workbook.",
    (SETTING_NAME, SETTING_VALUE, SETTING_NOTES),
    aliases=("Options", "Parameters", "Config"),
)

HOLIDAY_FROM = Column("From", DATE, "The first day of the holiday.", required=True, width=14)
HOLIDAY_UNTIL = Column("Until", DATE, "Its last day. Blank: it is one day long.", ("To", "End", "End date"), width=14)
HOLIDAY_NAME = Column("Name", TEXT, "Optional. What it is called.", ("Holiday",), width=28)
HOLIDAYS = TableSpec(
    "Holidays",
    "Optional. Nothing weekly meets on these dates. Work that has a date of its own still does.",
    (HOLIDAY_FROM, HOLIDAY_UNTIL, HOLIDAY_NAME),
    shown=False,
    known_by=((HOLIDAY_FROM,),),
    wish="Nothing meets in the holidays",
)
COMMON_SHEETS = (HOLIDAYS,)  # every template has these as well as its own


def _time_part(name: str, read: Callable[[Plain], str], kind: str, *aliases: str) -> Column[str]:
    return Column(name, Kind(kind, read), f"The {kind}, if not in When.", aliases, shown=False)


DAYS = _time_part("Days", as_typed, "days", "Day", "Weekday", "Meeting days", "Day of week", "Day of the week")
ON_DATE = _time_part("Date", date_text, "date", "Exam date")
START = _time_part("Start", start_text, "start time", "Start time", "Begin", "Begin time", "Time from")
END = _time_part("End", end_text, "end time", "End time", "Finish", "Finish time", "Time to")
IN_WEEKS = Column(
    "Weeks",
    WEEKS,
    "The weeks in which it meets, such as 1-6, 8.",
    ("Teaching weeks",),
    shown=False,
    wish="Some work meets only in certain weeks",
)
FROM = Column(
    "From",
    DATE,
    "The first date on which it may meet.",
    ("Start date", "First date"),
    shown=False,
    wish="Some work starts late in the term",
)
UNTIL = Column(
    "Until",
    DATE,
    "The last date on which it may meet.",
    ("End date", "Last date", "To"),
    shown=False,
    wish="Some work ends before the term does",
)
TERM = Column(
    "Term",
    TEXT,
    "Work in different terms, or in different halves of one (Fall 1, Fall 2), never clashes.",
    ("Semester",),
    shown=False,
    wish="One workbook covers several terms, or half terms",
)
WHEN_KEY = "When"
_WHEN_ALIASES = (
    *("Time", "Meeting time", "Day and time", "Days and times", "Date and time", "Day/time", "Date/time"),
    *("Schedule", "Time slot", "Meeting pattern", "Class time", "Exam time"),
)


def time_columns(help: str, required: bool = False, *, weekly: bool = False) -> tuple[Column[Any], ...]:
    """The When column, then the columns that may stand in for it or narrow it. `Row.when` combines them all.

    `weekly`: the sheet is the same in every week, and so does not offer dates, weeks or terms.
    """
    when: Column[When] = Column(WHEN_KEY, WHEN, help, _WHEN_ALIASES, required=required, width=26)
    dating: tuple[Column[Any], ...] = (ON_DATE, IN_WEEKS, FROM, UNTIL, TERM)
    date, *narrowing = (replace(column, offered=False, wish="") if weekly else column for column in dating)
    return when, DAYS, date, START, END, *narrowing
