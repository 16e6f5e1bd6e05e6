"""The settings of every workbook, and the columns that say when something meets."""

import datetime as dt
from typing import Any

from tassign_core.sheets.cells import Plain
from tassign_core.sheets.kinds import DATE, TEXT, WEEKS, WHEN, choice
from tassign_core.sheets.numbers import seconds_from
from tassign_core.sheets.schema import Column, Kind, Setting, TableSpec
from tassign_core.times.cells import as_typed, time_of_day
from tassign_core.times.when import When

AFTER_SCORE, BEFORE_SCORE, OFF = "after score", "before score", "off"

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
    "Term start", DATE, None, "The first day of teaching, for exported calendars.", aliases=("Semester start",)
)
TERM_END: Setting[dt.date | None] = Setting(
    "Term end", DATE, None, "The last day of teaching, for exported calendars.", aliases=("Semester end",)
)
TIME_ZONE: Setting[str | None] = Setting(
    "Time zone", TEXT, None, "For exported calendars, such as Europe/London. Blank: each reader's own clock."
)
COMMON_SETTINGS: tuple[Setting[Any], ...] = (TEMPLATE, TIME_LIMIT, SOLVER, FAIRNESS, TERM_START, TERM_END, TIME_ZONE)

SETTING_NAME = Column("Setting", TEXT, "What is being set.", ("Name", "Parameter", "Option", "Key"), required=True)
SETTING_VALUE: Column[Plain] = Column("Value", Kind("value", lambda value: value), "Blank means the usual value.")
SETTING_NOTES = Column("Notes", TEXT, "What the setting does.")
SETTINGS = TableSpec(
    "Settings",
    "Choices that apply to the whole workbook.",
    (SETTING_NAME, SETTING_VALUE, SETTING_NOTES),
    aliases=("Options", "Parameters", "Config"),
)

_DAYS, _CLOCK = Kind("days", as_typed), Kind("time of day", time_of_day)
DAYS = Column(
    "Days", _DAYS, "The days, if not in When.", ("Day", "Weekday", "Meeting days", "Day of week"), shown=False
)
ON_DATE = Column("Date", Kind("date", as_typed), "The date, if not in When.", ("Exam date",), shown=False)
START = Column("Start", _CLOCK, "The start time, if not in When.", ("Start time", "Begin", "Begin time"), shown=False)
END = Column("End", _CLOCK, "The end time, if not in When.", ("End time", "Finish", "Finish time"), shown=False)
IN_WEEKS = Column("Weeks", WEEKS, "The weeks in which it meets, such as 1-6, 8.", ("Teaching weeks",), shown=False)
FROM = Column("From", DATE, "The first date on which it may meet.", ("Start date", "First date"), shown=False)
UNTIL = Column("Until", DATE, "The last date on which it may meet.", ("End date", "Last date", "To"), shown=False)
TERM = Column("Term", TEXT, "Work in different terms never clashes.", ("Semester",), shown=False)
WHEN_KEY = "When"


def time_columns(help: str, required: bool = False) -> tuple[Column[Any], ...]:
    """The When column, then the columns that may stand in for it or narrow it. `Row.when` combines them all."""
    aliases = ("Time", "Meeting time", "Day and time", "Days and times", "Date and time", "Schedule", "Time slot")
    when: Column[When] = Column(WHEN_KEY, WHEN, help, aliases, required=required, width=26)
    return when, DAYS, ON_DATE, START, END, IN_WEEKS, FROM, UNTIL, TERM
