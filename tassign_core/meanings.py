"""Where each item of Summary belongs, and what it means to someone who has never heard of a solver."""

import re
from enum import Enum
from typing import NamedTuple


class Topic(Enum):
    """The parts of Summary, in their order."""

    VERDICT = ""
    UNFILLED = "What is unfilled"
    WISHES = "Who may be unhappy"
    EVENNESS = "How evenly the work is shared"
    FIGURES = "Other figures"


class Meaning(NamedTuple):
    """Where an item of Summary stands, and the note beside it."""

    topic: Topic
    text: str | None = None  # None: the value is a sentence, and speaks for itself
    is_concern: bool = False  # it calls for a look, unless its value is 0


OBJECTIVE_IS = "The objective is"
NOBODY_NAMED = "Nobody is named"  # so there is nothing to export
UNEVENNESS = "Unevenness"

_VERDICT, _UNFILLED, _WISHES, _EVENNESS, _FIGURES = Topic
_ASK_WHY = "The Why? button says what it would cost to please them."
_MEANINGS = {  # by item, as patterns
    "Nearest plan|Trade-offs|Kept|Fairness first|Changes|Workloads|Against the plan replaced": Meaning(_VERDICT),
    "Proctors needed": Meaning(_VERDICT, "Over all exams. Someone with two duties counts twice."),
    NOBODY_NAMED: Meaning(_VERDICT),
    "Places filled": Meaning(_UNFILLED, "A place is one person on one piece of work."),
    "Places open": Meaning(_UNFILLED, "Each is a row of the plan with no Person. Those of Priority 0 count too.", True),
    "Short of people": Meaning(
        _UNFILLED, "The work that has those places. The Advise button says what would fill the most.", True
    ),
    "Shortfall": Meaning(
        _UNFILLED, "Open places, weighed by Priority. A second on the same work counts twice, a third three times."
    ),
    "Rooms with no proctor": Meaning(_UNFILLED, "Rooms in use in which every place is open.", True),
    "Least shortfall|Open places|With them|Supplementary assistant \\d+": Meaning(_UNFILLED),
    "Supplementary assistants": Meaning(_UNFILLED, "More people with whom a plan was found.", True),
    "Preferences": Meaning(_WISHES, is_concern=True),
    "Places taken by someone marked best": Meaning(_WISHES, "The others went to someone marked can."),
    "Teaching, but nothing marked best": Meaning(_WISHES, _ASK_WHY, True),
    "People with their first choice": Meaning(_WISHES, "Each person counts once, under the best choice that they got."),
    "People whose best is their .* choice": Meaning(_WISHES, "They got this choice, and none above it."),
    "People whose best is a later choice or a comment": Meaning(_WISHES, "They got none of their first three."),
    "People with none of their choices": Meaning(_WISHES, "They listed choices, and got none of them.", True),
    "Who got none": Meaning(_WISHES, _ASK_WHY, True),
    "Who listed no choices": Meaning(_WISHES, "Any course suits them equally, as far as tassign knows."),
    "Places at the person's top score": Meaning(_WISHES, "Nothing open to that person has a higher score."),
    "Teaching, but nothing at their top score": Meaning(_WISHES, _ASK_WHY, True),
    "Given no work": Meaning(
        _WISHES, "If they should have some, look for a warning on Errors, or give them a minimum.", True
    ),
    "Weeks with no idle time": Meaning(_WISHES, "Assistants who never wait between two duties."),
    "Duties that are new to their holder": Meaning(_WISHES, "Changes lists them."),
    UNEVENNESS: Meaning(
        _EVENNESS, "0 is perfectly even. Each person's distance from their fair share is squared, and these are added."
    ),
    "Furthest from (a fair share|the target)": Meaning(_EVENNESS, "Workloads shows everyone."),
    "Most courses for one person": Meaning(_EVENNESS, "The most courses that anyone has to prepare."),
    "(Duties|Hours) per person": Meaning(_EVENNESS, "From the person with the least to the one with the most."),
    "Target": Meaning(_EVENNESS, "The fair share: the total hours that each person should end with."),
    "Mean total": Meaning(_EVENNESS, "The average of hours carried over and new hours together."),
    "Totals before": Meaning(_EVENNESS, "The least and the most that anyone carried over."),
    "Totals after": Meaning(_EVENNESS, "The least and the most that anyone ends with."),
    "Lab hours each": Meaning(_EVENNESS, "Everyone must serve the same number."),
    "Weekly hours": Meaning(
        _EVENNESS, "Each person's Total hours of classes. A small deviation means that all are alike."
    ),
    "Weekly span": Meaning(_EVENNESS, "Each person's hours at work, from first duty to last on each day."),
    "Campus trips": Meaning(_EVENNESS, "Each person's moves from one campus to another in a week."),
    "Preference score": Meaning(_FIGURES, "The part of the objective that comes from who suits what."),
    "Repeat bonus": Meaning(_FIGURES, "The part that comes from giving people more of a course that they have."),
    "Back-to-back bonus": Meaning(_FIGURES, "The part that comes from one person's meetings following each other."),
    "Day cost": Meaning(_FIGURES, "The part that is taken off for the days on which people come in."),
    ".* that repeat a person's course": Meaning(_FIGURES, "Each needs no new preparation."),
    "Rooms used, over all exams": Meaning(_FIGURES, "A room counts once for each exam in it."),
    "Students seated": Meaning(_FIGURES, "A student counts once for each exam."),
    "Proctors if each exam had one big room": Meaning(_FIGURES, "No choice of rooms could need fewer."),
    "Hours handed out": Meaning(_FIGURES, "The hours of all the tasks together."),
    "Method": Meaning(_FIGURES, "How the plan was made. Methods compares the unevenness (SSE) of each."),
    "(Teaching|Lab|Office) hours": Meaning(_FIGURES, "In a week, over everyone. Part of the objective."),
    "Idle and travel hours": Meaning(_FIGURES, "The rest of the objective: time between duties."),
}


def meaning_of(item: str) -> Meaning:
    return next((meaning for name, meaning in _MEANINGS.items() if re.fullmatch(name, item)), Meaning(_FIGURES))
