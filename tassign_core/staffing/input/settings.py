"""The settings of the staffing templates, beyond those that every workbook has."""

from typing import Any

from tassign_core.assigning.input import sheets as shared
from tassign_core.sheets import kinds
from tassign_core.sheets.schema import Setting
from tassign_core.staffing.input import columns as c

REPEAT_BONUS = Setting(
    "Repeat bonus",
    kinds.NUMBER,
    0.0,
    "Added to the score for each piece of work after a person's first in the same course. It saves preparation.",
    ("Repetition bonus",),
)
MINIMUM_SCORE: Setting[float | None] = Setting(
    "Minimum score", kinds.NUMBER, None, "No plan may score less than this. Blank: no floor.", ("Min score",)
)

COURSE_LIMIT: Setting[int | None] = Setting(
    "Course limit",
    kinds.COUNT,
    None,
    "The most different courses for the person with the most hours; the others get a limit in proportion.",
)
COURSE_LIMIT_RULE = Setting(
    "Course limit rule",
    kinds.choice("proportional", "equal"),
    "proportional",
    "proportional: fewer hours, fewer courses. equal: the Course limit is the same for everyone.",
)
COURSE_LIMIT_ROUNDING = Setting(
    "Course limit rounding",
    kinds.AMOUNT,
    0.5,
    "Added to a proportional limit before its fraction is dropped: 0 rounds down, 0.5 to the nearest.",
)
TRADE_OFFS: Setting[bool | None] = Setting(
    "Trade-offs",
    kinds.YES_NO,
    None,
    "With Course limit blank, show the best score for every limit. Blank: yes in a load workbook, no in the others.",
    ("Tradeoffs", "Trade-off"),
)

FIRST_CHOICE = Setting("First choice score", kinds.NUMBER, 100.0, "For a person's first row.", ("First choice",))
SECOND_CHOICE = Setting("Second choice score", kinds.NUMBER, 90.0, "For their second row.", ("Second choice",))
THIRD_CHOICE = Setting(
    "Third choice score", kinds.NUMBER, 80.0, "For their third row, and every later one.", ("Third choice",)
)
COMMENT_SCORE = Setting(
    "Comment score", kinds.NUMBER, 80.0, "For a course whose number stands under Comments.", ("Comments score",)
)
CAMPUS_LOSS = Setting(
    "Campus loss",
    kinds.AMOUNT,
    20.0,
    "Taken off a choice that is taught on another campus than the one asked for.",
    ("Campus penalty",),
)
PUBLICATION_BONUS = Setting(
    "Publication bonus",
    kinds.NUMBER,
    10.0,
    "Added where the person has published in the course's field.",
    ("Publication score",),
)

TRAVEL_MINUTES: Setting[int | None] = Setting(
    "Travel minutes",
    shared.MINUTES,
    None,
    "The least gap between one person's meetings on two different campuses.",
    wish="Leave time to get from one campus to another",
)

_OVERRIDDEN = tuple(map(shared.setting_for, (*shared.DAY_COLUMNS, c.BACK_TO_BACK_BONUS, c.DAY_COST)))
_SHARED = (shared.SHORT_OF_STAFF, shared.EVERYONE_UNAVAILABLE, shared.BACK_TO_BACK_MINUTES)
RANKING = (FIRST_CHOICE, SECOND_CHOICE, THIRD_CHOICE, COMMENT_SCORE, CAMPUS_LOSS, PUBLICATION_BONUS)
LIMITING = (COURSE_LIMIT, COURSE_LIMIT_RULE, COURSE_LIMIT_ROUNDING, TRADE_OFFS, MINIMUM_SCORE)
ALL: tuple[Setting[Any], ...] = (REPEAT_BONUS, *RANKING, *LIMITING, *_OVERRIDDEN, TRAVEL_MINUTES, *_SHARED)
