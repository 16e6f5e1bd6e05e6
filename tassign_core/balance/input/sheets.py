"""The sheets and settings of the balance template."""

from collections.abc import Iterable

from tassign_core.balance.input.example import example
from tassign_core.balance.problem import Method
from tassign_core.sheets.kinds import AMOUNT, COUNT, HOURS, NUMBER, TEXT, YES_NO, choice
from tassign_core.sheets.schema import Column, Setting, TableSpec, Template

NAME = Column("Name", TEXT, "Each person once.", ("Person", "TA", "Assistant"), required=True, width=24)
CARRIED_OVER = Column(
    "Carried over",
    NUMBER,
    "Hours already worked, such as last term's Total. Negative for hours still owed. Blank is 0.",
    ("Carry over", "Previous hours"),
)
MAX_HOURS = Column(
    "Max hours", HOURS, "The most new hours that this person may be given. Carried over does not count towards it."
)
EMAIL = Column(
    "Email",
    TEXT,
    "Shown on this person's page when you export.",
    ("E-mail",),
    shown=False,
    wish="Each person's page shows their email address",
)
PEOPLE = TableSpec(
    "People",
    "Everyone who shares the work.",
    (NAME, CARRIED_OVER, MAX_HOURS, EMAIL),
    ("TAs", "Assistants", "Staff"),
    required=True,
)

TASK = Column("Task", TEXT, "Each kind of work once, such as marking or lab cover.", required=True, width=24)
UNIT_HOURS = Column("Hours", HOURS, "The hours that one unit takes.", ("Hours per unit", "Hours each"), required=True)
UNITS = Column("Count", COUNT, "How many units there are. A unit is never split.", ("Units",), required=True)
MAX_PER_PERSON = Column("Max per person", COUNT, "The most units of this task for one person. Blank is no limit.")
TASKS = TableSpec("Tasks", "The work to hand out.", (TASK, UNIT_HOURS, UNITS, MAX_PER_PERSON), required=True)

TARGET: Setting[float | None] = Setting(
    "Target", NUMBER, None, "The total hours that everyone should end near. Blank is the mean of the final totals."
)
METHOD = Setting(
    "Method",
    choice(*(method.value for method in Method)),
    Method.EXACT.value,
    "Which method's plan goes into Workloads. Only exact is sure to be the fairest; Methods compares them all.",
)

KEEP = Column("Keep", YES_NO, "Yes holds this person's units as they are at the next Solve.")
NEW_HOURS, TOTAL, ERROR = (Column(name, NUMBER, "Worked out by Solve.") for name in ("New hours", "Total", "Error"))
# Workloads has a column for each task beside these, so no task may share a name with one.
WORKLOAD_COLUMNS = (NAME, CARRIED_OVER, NEW_HOURS, TOTAL, ERROR, KEEP)


def units_column(task: str) -> Column[float]:
    # Any amount is read, so that `check` can call half a unit a broken rule.
    return Column(task, AMOUNT, "How many units of this task the person has.")


def workloads(tasks: Iterable[str]) -> TableSpec:
    """The plan sheet, whose columns follow the tasks."""
    return TableSpec("Workloads", "Who has how many units.", (NAME, *map(units_column, tasks), KEEP))


BALANCE = Template(
    name="balance",
    title="Fair workloads",
    purpose="Hands out units of work so that everyone's total, with the hours they carry over, is as even as can be.",
    steps=(
        "On People, list everyone, with the hours that they carry over from last term.",
        "On Tasks, list each kind of work, the hours that one unit takes and how many units there are.",
        "If there are limits, fill in Max hours on People and Max per person on Tasks.",
    ),
    sheets=(PEOPLE, TASKS),
    settings=(TARGET, METHOD),
    example=example,
)
