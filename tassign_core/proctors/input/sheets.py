"""The sheets and settings of the proctors template."""

from dataclasses import replace

from tassign_core.proctors.input.example import example
from tassign_core.sheets.common import time_columns
from tassign_core.sheets.kinds import BUSY, COUNT, LIST, NUMBER, TEXT, YES_NO
from tassign_core.sheets.schema import Column, Setting, TableSpec, Template

ROOM = Column("Room", TEXT, "Each room once.", ("Classroom", "Hall", "Venue"), required=True, width=20)
CAPACITY = Column("Capacity", COUNT, "How many students can sit an exam here.", ("Seats", "Size"), required=True)
CLOSED = Column(
    "Unavailable", BUSY, "When the room cannot be used, such as Mon 09:00-12:00; Fri.", ("Booked", "Busy"), width=32
)
EXAM_CAPACITY = Column("Exam capacity", COUNT, "Used in place of Capacity, where filled.", ("Exam seats",), shown=False)
MIN_PROCTORS = Column(
    "Min proctors",
    COUNT,
    "The fewest proctors in this room when it is used, however few sit there. Blank is the setting of this name.",
    ("Min invigilators",),
    shown=False,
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
)
EXAMS = TableSpec(
    "Exams", "One exam, or a whole exam period.", (EXAM, STUDENTS, *_WHEN, ALLOWED, NEEDED), required=True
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
STAFF = TableSpec(
    "Proctors",
    "Optional. List people here to have Solve say who goes where; leave it empty for the numbers alone.",
    (NAME, AWAY, CARRIED_OVER, MAX_DUTIES, EMAIL),
    ("Invigilators",),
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
)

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
    sheets=(ROOMS, EXAMS, STAFF),
    settings=(PER_PROCTOR, MIN_PROCTORS_SETTING),
    example=example,
)
