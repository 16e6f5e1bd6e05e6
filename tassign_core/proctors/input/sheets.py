"""The sheets and settings of the proctors template."""

from dataclasses import replace
from typing import Any

from tassign_core.assigning.input import sheets as shared
from tassign_core.proctors.input.example import example
from tassign_core.sheets.common import time_columns
from tassign_core.sheets.kinds import BUSY, COUNT, LIST, NUMBER, TEXT, YES_NO, choice
from tassign_core.sheets.schema import Column, Setting, TableSpec, Template

ROOM = Column("Room", TEXT, "Each room once.", ("Classroom", "Hall", "Venue"), required=True, width=20)
CAPACITY = Column("Capacity", COUNT, "How many students can sit an exam here.", ("Seats", "Size"), required=True)
CLOSED = Column(
    "Unavailable", BUSY, "When the room cannot be used, such as Mon 09:00-12:00; Fri.", ("Booked", "Busy"), width=32
)
EXAM_CAPACITY = Column(
    "Exam capacity",
    COUNT,
    "Used in place of Capacity, where filled.",
    ("Exam seats",),
    shown=False,
    wish="A room seats fewer in an exam than in a lecture",
)
MIN_PROCTORS = Column(
    "Min proctors",
    COUNT,
    "The fewest proctors in this room when it is used, however few sit there. Blank is the setting of this name.",
    ("Min invigilators",),
    shown=False,
    wish="The large hall always has three proctors",
)
ROOMS = TableSpec(
    "Rooms",
    "The rooms that exams may use.",
    (ROOM, CAPACITY, CLOSED, EXAM_CAPACITY, MIN_PROCTORS),
    ("Classrooms",),
    required=True,
)

EXAM = Column("Exam", TEXT, "Each exam once.", ("Examination",), required=True, width=24)
STUDENTS = Column(
    "Students", COUNT, "How many students sit it.", ("Candidates", "Enrolment", "Enrollment", "Enrolled"), required=True
)
ALLOWED = Column(
    "Rooms", LIST, "The rooms that it may use, with commas between. Blank is any room.", ("Allowed rooms",), width=32
)
_WHEN = time_columns("When it is held, such as 2027-01-14 09:00-11:00. An exam with no time overlaps no other.")
NEEDED = Column(
    "Proctors needed",
    COUNT,
    "For an exam that is already seated, in the one room under Rooms. Students may then be blank, and the exam may "
    "have a row for each of its rooms. If every exam has this, Rooms may be empty.",
    ("Invigilators needed",),
    shown=False,
    wish="The rooms are already allotted, and I only need the proctors",
)
_PRIORITY = replace(
    shared.PRIORITY,
    help="How much its open places matter, when Short of staff leaves some. Blank: 1. 0: it is staffed last.",
    wish="When people are short, some exams are staffed first",
)
EXAMS = TableSpec(
    "Exams",
    "One exam, or a whole exam period.",
    (EXAM, STUDENTS, *_WHEN, ALLOWED, NEEDED, shared.TAGS, _PRIORITY),
    required=True,
)


def _with_students_optional(spec: TableSpec) -> TableSpec:
    return replace(spec, columns=tuple(replace(c, required=False) if c is STUDENTS else c for c in spec.columns))


SEATED_EXAMS = _with_students_optional(EXAMS)  # how Exams is read when it has a Proctors needed column

NAME = Column("Name", TEXT, "Each proctor once.", ("Proctor", "Invigilator", "Person", "TA"), required=True, width=24)
AWAY = Column("Unavailable", BUSY, "When they cannot proctor, such as 2027-01-14; Fri.", ("Busy",), width=32)
CARRIED_OVER = Column(
    "Carried over", NUMBER, "Duties already done, such as last term's Total. Blank is 0.", ("Carry over",)
)
MAX_DUTIES = Column("Max duties", COUNT, "The most exams that they may be given. Carried over does not count.")
EMAIL = Column("Email", TEXT, "Shown on this person's page when you export.", ("E-mail",), shown=False)
_DAY_COLUMNS: tuple[Column[Any], ...] = (
    replace(shared.MAX_HOURS_A_DAY, wish="Nobody proctors for more than 4 hours a day"),
    replace(shared.MIN_BREAK, wish="Everyone has a break between exams"),
    replace(shared.MAX_HOURS_IN_A_ROW, wish="Nobody proctors for more than 4 hours in a row"),
)
STAFF = TableSpec(
    "Proctors",
    "Optional. List people here to have Solve say who goes where; leave it empty for the numbers alone.",
    (NAME, AWAY, CARRIED_OVER, MAX_DUTIES, EMAIL, shared.TAGS, *_DAY_COLUMNS),
    ("Invigilators",),
)

PINNED = Column(
    "Person",
    TEXT,
    "Whom it is about.",
    ("Name", "Proctor", "Invigilator"),
    required=True,
    width=24,
    lists=("Proctors", "Name"),
)
PINNED_EXAM = Column(
    "Exam",
    TEXT,
    "Which exam, in any of its rooms.",
    ("ID", "Examination"),
    required=True,
    width=24,
    lists=("Exams", "Exam"),
)
RULE = Column(
    "Rule",
    choice("must", "never", "off"),
    "must: they are on duty. never: they are not. off: the row is set aside.",
    ("Pin",),
    required=True,
)
PINS = TableSpec(
    "Pins",
    "Optional. Decisions that are already made: who must be on duty for an exam, and who may not be.",
    (PINNED, PINNED_EXAM, RULE),
    shown=False,
    known_by=((PINNED,), (PINNED_EXAM,)),
    wish="This person must, or must never, proctor this exam",
)
_WORK = replace(shared.WORK, help="Exams, terms or tags, with commas between. Blank: all.")
_COUNT = replace(
    shared.COUNT,
    kind=choice("hours", "pieces", "days"),
    help="What to count. Blank: hours, which are the exams' lengths. pieces: duties.",
)
_LIMITS = replace(
    shared.LIMITS,
    columns=(shared.WHO, _WORK, _COUNT, shared.PER, shared.MIN, shared.MAX),
    wish="Some people have only so many exams or hours, in all or in a week or day",
)
_TEAMS = replace(
    shared.TEAMS,
    columns=(_WORK, shared.TEAM_WHO, shared.TEAM_MIN, shared.TEAM_MAX),
    help="Optional. Each row says: in each room of each such exam, between Min and Max of its people are from Who.",
    wish="A senior proctor in every room",
)

PER_PROCTOR = Setting(
    "Students per proctor",
    COUNT,
    30,
    "The most students that one proctor watches. Every room in use needs its own.",
    ("Students per invigilator",),
)
MIN_PROCTORS_SETTING = Setting(
    "Min proctors",
    COUNT,
    1,
    "The fewest proctors in a room that is used, however few sit there.",
    ("Min invigilators",),
    shown=False,
    wish="Nobody is left alone in a room",
)
BY_COUNT, BY_HOURS = "count", "hours"
SHARE_BY = Setting(
    "Share duties by",
    choice(BY_COUNT, BY_HOURS),
    BY_COUNT,
    "count: even numbers of duties, and then even hours. hours: even hours, and Carried over is in hours too.",
    shown=False,
    wish="Long exams count for more than short ones",
)
DAY_SETTINGS = tuple(map(shared.setting_for, _DAY_COLUMNS))

# The plan sheets, as far as they are read back.
KEEP = Column("Keep", YES_NO, "Yes holds this row as it is at the next Solve.")
POSTS = Column("Proctors", COUNT, "How many proctors the room has.", ("Invigilators",), required=True)
PERSON = Column("Person", TEXT, "Who is on duty.", ("Name", "Proctor", "Invigilator"))
SEATING = TableSpec("Seating", "Who sits where.", (EXAM, ROOM, STUDENTS, POSTS, KEEP))
SEATED_SEATING = _with_students_optional(SEATING)
DUTIES = TableSpec("Duties", "Who proctors where.", (EXAM, ROOM, PERSON, KEEP))

PROCTORS = Template(
    name="proctors",
    title="Exam rooms and proctors",
    purpose="Seats every exam so that it needs the fewest proctors, and shares the duties evenly.",
    steps=(
        "On Rooms, list the rooms and how many students each seats in an exam.",
        "On Exams, list each exam and its number of students. Give times, so that exams that overlap get other rooms.",
        "To have people named for each room, list them on Proctors.",
        "On Settings, check Students per proctor.",
    ),
    sheets=(ROOMS, EXAMS, STAFF, PINS, _LIMITS, _TEAMS),
    settings=(
        PER_PROCTOR,
        MIN_PROCTORS_SETTING,
        SHARE_BY,
        shared.SHORT_OF_STAFF,
        shared.EVERYONE_UNAVAILABLE,
        *DAY_SETTINGS,
        shared.BACK_TO_BACK_MINUTES,
    ),
    example=example,
)
