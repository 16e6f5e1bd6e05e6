"""The sheets, columns and settings of the shared rules. A new workbook shows none of them until they are added."""

import math
from typing import Any

from tassign_core.cell_values import Plain
from tassign_core.findings import BadValue
from tassign_core.sheets import kinds
from tassign_core.sheets.names import fold
from tassign_core.sheets.numbers import hours_from, number_from
from tassign_core.sheets.schema import Column, Kind, Setting, TableSpec
from tassign_core.times.when import When

STOP, LEAVE_OPEN = "stop", "leave places open"


def _minutes(value: Plain) -> int:
    """A bare number is minutes; 0:30 and '1 h' mean what they say."""
    try:
        minutes = number_from(value)
    except BadValue:
        minutes = round(60 * hours_from(value), 3)
    if minutes < 0 or minutes != int(minutes):
        raise BadValue(f"{kinds.text_of(value)} is not a whole number of minutes.", "Type minutes, such as 30.")
    return int(minutes)


def _count_or_all(value: Plain) -> float:
    return math.inf if fold(kinds.text_of(value)) == "all" else kinds.COUNT.parse(value)


MINUTES = Kind("minutes", _minutes, numeric=True, whole=True, least=0)


def setting_for(column: Column[Any]) -> Setting[Any]:
    """The setting that stands in wherever this column of the people sheet is blank."""
    help_ = f"{column.help.partition(' Blank:')[0]} A column of this name on the people sheet overrides it."
    return Setting(column.name, column.kind, None, help_, column.aliases, shown=False, wish=column.wish)


TAGS = Column(
    "Tags",
    kinds.LIST,
    "Words of your own, with commas between, such as senior or early. Limits and Teams can refer to them.",
    shown=False,
    width=20,
    wish="Label people or work, so that one rule can speak of them all",
)
PRIORITY: Column[Plain] = Column(
    "Priority",
    Kind("number, 0 or more", lambda value: value),  # judged only where places may stay open
    "How much its open places matter. Blank: 1. 0: extra people are allowed, not asked for.",
    shown=False,
    wish="When people are short, some work is staffed first",
)
MAX_HOURS_A_DAY = Column(
    "Max hours a day",
    kinds.HOURS,
    "The most time in meetings on any one day. Blank: the setting of this name.",
    ("Max hours per day", "Max daily hours", "Maximum hours per day", "Maximum hours a day", "Daily max hours"),
    shown=False,
    wish="Nobody works more than 4 hours a day",
)
MIN_BREAK = Column(
    "Min break",
    MINUTES,
    "The fewest minutes between one person's meetings. Blank: the setting of this name.",
    ("Minimum break", "Min break minutes"),
    shown=False,
    wish="Everyone has a break between classes",
)
MAX_HOURS_IN_A_ROW = Column(
    "Max hours in a row",
    kinds.HOURS,
    "The most that two or more meetings may last, if they follow back to back. Blank: the setting of this name.",
    ("Max consecutive hours", "Maximum hours in a row"),
    shown=False,
    wish="Nobody works more than 3 hours in a row",
)
DAY_COLUMNS: tuple[Column[Any], ...] = (MAX_HOURS_A_DAY, MIN_BREAK, MAX_HOURS_IN_A_ROW)

SHORT_OF_STAFF = Setting(
    "Short of staff",
    kinds.choice(STOP, LEAVE_OPEN),
    STOP,
    "stop: with too few people there is no plan. leave places open: fill as many as possible, and show the rest.",
    shown=False,
    wish="We are short of staff: fill what can be filled",
)
EVERYONE_UNAVAILABLE: Setting[When | None] = Setting(
    "Everyone unavailable",
    kinds.BUSY,
    None,
    "Times, such as a staff meeting, that are added to each person's own Unavailable.",
    shown=False,
    wish="Keep the staff meeting free for everyone",
)
BACK_TO_BACK_MINUTES = Setting(
    "Back-to-back minutes", MINUTES, 15, "The longest gap that still counts as back to back.", shown=False
)

_WHO = "Names or tags, with commas between."
WHO = Column("Who", kinds.TEXT, f"{_WHO} Blank: everyone.", width=26)
WORK = Column(
    "Work", kinds.TEXT, "IDs, courses, kinds, campuses, terms or tags, with commas between. Blank: all.", width=26
)
COUNT = Column(
    "Count",
    kinds.choice("hours", "credits", "pieces", "courses", "new courses", "days", "campuses"),
    "What to count. Blank: hours. In a day, hours are the length of the meetings.",
    width=14,
)
PER = Column("Per", kinds.choice("term", "week", "day"), "Blank: over the whole workbook.")
MIN = Column("Min", kinds.HOURS, "The least that each such person must have. Blank: no limit.", ("Minimum",))
MAX = Column("Max", kinds.HOURS, "The most that each such person may have. Blank: no limit.", ("Maximum",))
LIMITS = TableSpec(
    "Limits",
    "Optional. Each row says: each such person has between Min and Max of such work.",
    (WHO, WORK, COUNT, PER, MIN, MAX),
    shown=False,
    ranges=((MIN, MAX),),
    known_by=((WHO, WORK, COUNT, PER), (MIN, MAX)),
    wish="Some people have only so much of some work, in all or in a term, week or day",
)

TEAM_WHO = Column("Who", kinds.TEXT, _WHO, required=True, width=26)
TEAM_MIN = Column(
    "Min",
    Kind("whole number or all", _count_or_all),
    "At least this many of its people are from Who, or all. It never asks for more people than the work has.",
    ("Minimum",),
)
TEAM_MAX = Column("Max", kinds.COUNT, "At most this many of its people are from Who. Blank: no limit.", ("Maximum",))
TEAMS = TableSpec(
    "Teams",
    "Optional. Each row says: on each such piece of work, between Min and Max of its people are from Who.",
    (WORK, TEAM_WHO, TEAM_MIN, TEAM_MAX),
    shown=False,
    known_by=((TEAM_WHO,), (TEAM_MIN, TEAM_MAX)),
    wish="A senior in every lab, or only the safety-trained",
)
