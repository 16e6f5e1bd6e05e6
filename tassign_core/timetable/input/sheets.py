"""The sheets and settings of the timetable template."""

from functools import partial
from typing import Any

from tassign_core.sheets.common import time_columns
from tassign_core.sheets.kinds import AMOUNT, BUSY, COUNT, HOURS, LIST, TEXT, WEEKDAYS, YES_NO, choice
from tassign_core.sheets.schema import Column, Kind, Setting, TableSpec, Template
from tassign_core.timetable.input.example import example

_weekly_time = partial(time_columns, required=True, weekly=True)

NAME = Column("Name", TEXT, "Each assistant once.", ("Assistant", "TA", "Person"), required=True, width=22)
OWN_MIN = Column("Min weekly hours", HOURS, "Only if it differs from Settings.", ("Min hours",))
OWN_MAX = Column("Max weekly hours", HOURS, "Only if it differs from Settings.", ("Max hours",))
UNAVAILABLE = Column("Unavailable", BUSY, "When they cannot work, such as Mon 08:00-11:00; Thu.", ("Busy",), width=32)
TAUGHT = Column("Taught last term", LIST, "Classes, with commas between, for Min tutorial classes a year.", width=28)
EMAIL = Column("Email", TEXT, "Shown on this person's page when you export.", ("E-mail",), width=24)
ASSISTANTS = TableSpec(
    "Assistants",
    "Everyone who is to get a week.",
    (NAME, OWN_MIN, OWN_MAX, UNAVAILABLE, TAUGHT, EMAIL),
    required=True,
    ranges=((OWN_MIN, OWN_MAX),),
)

CLASS = Column(
    "Class", TEXT, "Each class once. A class taught on two campuses is two classes.", required=True, width=16
)
SUBJECT = Column("Subject", TEXT, "Classes with the same subject count as one. Blank is the class itself.")
CAMPUS = Column("Campus", TEXT, "Where it is taught and its help hours are given. Blank is the lab's campus.", width=18)
TEACHING = Column("Teaching hours", HOURS, "A week, for one section. Counts towards Total hours.")
PREPARATION = Column("Preparation hours", HOURS, "A week, for one section. Counts towards Total hours.")
GRADING = Column("Grading hours", HOURS, "A week, for one section. Counts towards Total hours.", ("Marking hours",))
HELP = Column("Help hours", HOURS, "Lab and office hours owed for a person's first section of this class.")
REPEAT = Column("Repeat help hours", HOURS, "Owed for each further section of theirs. Blank is the same as Help hours.")
TOTAL = Column(
    "Total hours", HOURS, "What a section adds to weekly hours. Blank is teaching + preparation + grading + help."
)
TUTORIAL = Column("Tutorial", YES_NO, "Yes if it counts towards Min tutorial classes a year.")
CLASSES = TableSpec(
    "Classes",
    "What one section of each class asks of an assistant.",
    (CLASS, SUBJECT, CAMPUS, TEACHING, PREPARATION, GRADING, HELP, REPEAT, TOTAL, TUTORIAL),
    required=True,
)

GROUP = Column("Group", TEXT, "A name for a set of slots, such as Tutorials MW.", required=True, width=18)
SLOTS = TableSpec(
    "Slots",
    "The times at which teaching may be held, one slot a row.",
    (GROUP, *_weekly_time("One slot, which may meet on several days: Mon Wed 09:30-11:00.")),
    required=True,
)

WANTED = Column("Class", TEXT, "A class on Classes.", required=True, width=16, lists=("Classes", "Class"))
IN_GROUP = Column("Group", TEXT, "The group of slots to use.", required=True, width=18, lists=("Slots", "Group"))
SECTIONS = Column("Sections", COUNT, "How many sections to hold in that group's slots.", required=True)
PER_SLOT = Column("Max per slot", COUNT, "The most of these sections that may run in the same slot.")
DEMAND = TableSpec("Demand", "The sections to be taught.", (WANTED, IN_GROUP, SECTIONS, PER_SLOT), required=True)

LAB_MIN = Column("Lab min", COUNT, "The fewest assistants in the lab.")
LAB_MAX = Column("Lab max", COUNT, "The most assistants in the lab. Blank or 0: the lab is closed.")
HELP_SLOTS = TableSpec(
    "Help slots",
    "The shifts for lab duty and office hours, not opening times. Office hours may use any of them.",
    (*_weekly_time("One whole shift, such as Mon 09:00-10:00. Several days make one shift on each."), LAB_MIN, LAB_MAX),
    ranges=((LAB_MIN, LAB_MAX),),
)

DAY = Column("Day", WEEKDAYS, "A day of the week, such as Mon.", required=True)
DAY_MIN = Column("Min hours", HOURS, "The fewest hours of duties that everyone has on this day.")
DAY_MAX = Column("Max hours", HOURS, "The most hours of duties that anyone has on this day.")
TEACHING_MIN = Column("Min teaching hours", HOURS, "The fewest hours that everyone teaches on this day.")
TEACHING_MAX = Column("Max teaching hours", HOURS, "The most hours that anyone teaches on this day.")
DAY_LIMITS = TableSpec(
    "Days",
    "The working week, in order, with each day's limits.",
    (DAY, DAY_MIN, DAY_MAX, TEACHING_MIN, TEACHING_MAX),
    ranges=((DAY_MIN, DAY_MAX), (TEACHING_MIN, TEACHING_MAX)),
)

OFFICE_DAYS = Column("Days", WEEKDAYS, "Such as Mon Wed.", required=True, width=18)
OFFICE_MIN = Column("Min hours", HOURS, "The fewest office hours that everyone holds over these days together.")
OFFICE_MAX = Column("Max hours", HOURS, "The most office hours that anyone holds over these days together.")
OFFICE_LIMITS = TableSpec(
    "Office limits",
    "Optional. Spreads office hours over the week.",
    (OFFICE_DAYS, OFFICE_MIN, OFFICE_MAX),
    ranges=((OFFICE_MIN, OFFICE_MAX),),
)


def _limit(name: str, kind: Kind[Any], help: str) -> Setting[float | None]:
    return Setting(name, kind, None, help)


MIN_WEEKLY = _limit("Min weekly hours", HOURS, "The least that the Total hours of a person's sections add up to.")
MAX_WEEKLY = _limit("Max weekly hours", HOURS, "The most that the Total hours of a person's sections add up to.")
MIN_OFFICE = _limit("Min office hours", HOURS, "The fewest office hours a week for each assistant.")
MIN_LAB = _limit("Min lab hours", HOURS, "Everyone serves the same lab hours a week: at least this many.")
MAX_LAB = _limit("Max lab hours", HOURS, "And at most this many. Solve chooses the number.")
LAB_CAMPUS = Setting("Lab campus", TEXT, "", "The campus that the lab is on. Needed only if there are several.")
MIN_SUBJECTS = _limit("Min subjects", COUNT, "The fewest different subjects for each assistant.")
MAX_SUBJECTS = _limit("Max subjects", COUNT, "The most different subjects for each assistant.")
PER_SUBJECT = _limit("Max per subject", COUNT, "The most sections of one subject for each assistant.")
MAX_CHANGES = _limit("Max campus changes", COUNT, "The most times that anyone changes campus in a day.")
TRAVEL = _limit("Travel minutes", AMOUNT, "The least gap between duties on different campuses.")
MIN_TUTORIALS = _limit(
    "Min tutorial classes a year",
    COUNT,
    "The fewest different tutorial classes for each assistant, with Taught last term.",
)
REPEATS_AT = Setting(
    "Repeat help hours at",
    choice("class campus", "lab campus"),
    "class campus",
    "Where the extra help hours for a repeated section (Repeat help hours minus Help hours) are given.",
)

# The plan sheet, as far as it is read back.
PERSON = Column("Person", TEXT, "Whose duty it is.", ("Name", "Assistant", "TA"), required=True)
ACTIVITY = Column("Activity", choice("Teaching", "Lab", "Office"), "What kind of duty it is.", required=True)
TAUGHT_CLASS = Column("Class", TEXT, "The class, for teaching.")
TAUGHT_GROUP = Column("Group", TEXT, "The group of slots, for teaching.")
KEEP = Column("Keep", YES_NO, "Yes holds this row as it is at the next Solve.")
SCHEDULE = TableSpec(
    "Schedule",
    "One row for each slot taken.",
    (PERSON, ACTIVITY, TAUGHT_CLASS, TAUGHT_GROUP, *_weekly_time("The slot."), CAMPUS, KEEP),
)

TIMETABLE = Template(
    name="timetable",
    title="Weekly timetables for teaching assistants",
    purpose="Gives each assistant a whole week of teaching, lab duty and office hours, with the least time at work.",
    steps=(
        "On Assistants, list everyone, with the times at which they cannot work.",
        "On Classes, say what one section of each class takes. On Slots, list the times at which teaching may be held.",
        "On Demand, say how many sections of each class to hold in which group of slots.",
        "On Help slots, list the times for office hours, and how many people the lab needs in each.",
        "Set the limits that you want on Days, Office limits and Settings. A blank is no limit.",
    ),
    sheets=(ASSISTANTS, CLASSES, SLOTS, DEMAND, HELP_SLOTS, DAY_LIMITS, OFFICE_LIMITS),
    settings=(
        *(MIN_WEEKLY, MAX_WEEKLY, MIN_OFFICE, MIN_LAB, MAX_LAB, LAB_CAMPUS, MIN_SUBJECTS, MAX_SUBJECTS, PER_SUBJECT),
        *(MAX_CHANGES, TRAVEL, MIN_TUTORIALS, REPEATS_AT),
    ),
    example=example,
)
