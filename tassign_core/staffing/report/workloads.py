"""The Workloads sheet: what each person has, against their limits and their fair share."""

from collections.abc import Iterable, Sequence

from tassign_core.arithmetic import TOLERANCE
from tassign_core.sheets.results import Chart, ResultSheet, Shown, Styled, Tone
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.problem import Limit
from tassign_core.staffing.totals import Totals
from tassign_core.words import listed

Cells = Sequence[Shown | Styled]
_MOST_IDS = 6  # in one cell
_MOST_GROUPS = 60  # people; beyond that the chart has room for only one bar each
_ERROR = "Error from fair share"


def workloads(tally: Totals) -> ResultSheet:
    """Columns that the workbook makes no use of are left out."""
    people, hours = tally.department.people, f"{tally.department.words.hour}s".capitalize()
    optional = _hours(tally) | _counts(tally)
    columns: dict[str, Cells] = {
        "Name": [person.name for person in people],
        "Teaches": [_teaches(tally, person) for person in range(len(people))],
        **{name: cells for name, cells in optional.items() if any(cell is not None for cell in cells)},
        "Score": _rounded(score + bonus for score, bonus in zip(tally.scores, tally.bonuses, strict=True)),
    }
    if len(people) > _MOST_GROUPS:
        title, series = f"{hours} above or below each fair share", [_ERROR]
    else:
        title = f"{hours} against fair shares"
        series = ["Total", "Fair share"] if "Total" in columns else [hours, "Fair share", f"Max {hours.lower()}"]
    chart = Chart("bar", title, "Name", tuple(name for name in series if name in columns), y_title=hours)
    return ResultSheet("Workloads", tuple(columns), list(zip(*columns.values(), strict=True)), [chart])


def _hours(tally: Totals) -> dict[str, Cells]:
    people, hours = tally.department.people, f"{tally.department.words.hour}s"
    loads = [person.personal_hours + own for person, own in zip(people, tally.hours, strict=True)]
    totals = [person.carried_over + load for person, load in zip(people, loads, strict=True)]
    return {
        f"Assigned {hours}": _rounded(tally.hours) if any(person.personal_hours for person in people) else (),
        "Personal hours": [person.personal_hours or None for person in people],
        hours.capitalize(): _rounded(loads),
        f"Min {hours}": _limits([person.min_hours for person in people], loads),
        f"Max {hours}": _limits([person.max_hours for person in people], loads),
        "Carried over": [person.carried_over or None for person in people],
        "Total": _rounded(totals) if any(person.carried_over for person in people) else (),
        "Fair share": _to_two_places(total - error for total, error in zip(totals, tally.errors, strict=True)),
        _ERROR: _to_two_places(tally.errors),
    }


def _counts(tally: Totals) -> dict[str, Cells]:
    people, pieces = tally.department.people, f"{tally.department.words.work}s"
    counts, courses = [len(held) for held in tally.held], [len(own) for own in tally.courses]
    days = [len(tally.days(person)) for person in range(len(people))]
    return {
        pieces.capitalize(): counts,
        f"Min {pieces}": _limits([person.min_count for person in people], counts),
        f"Max {pieces}": _limits([person.max_count for person in people], counts),
        "Courses": courses,
        "Max courses": _limits(course_caps(tally.department), courses),
        "Days": days if any(days) else (),
        "Max days": _limits([person.max_days for person in people], days),
    }


def _rounded(numbers: Iterable[float]) -> Cells:
    return [round(number, 6) + 0.0 for number in numbers]


def _to_two_places(numbers: Iterable[float]) -> Cells:
    return [Styled(round(number, 6) + 0.0, number_format="0.00") for number in numbers]


def _limits(limits: Sequence[Limit | None], amounts: Sequence[float]) -> Cells:
    """A limit that has been reached may be what holds the plan back, so it stands out."""
    return [
        Styled(limit.value, Tone.FAIR if abs(limit.value - amount) <= TOLERANCE else None) if limit else None
        for limit, amount in zip(limits, amounts, strict=True)
    ]


def _teaches(tally: Totals, person: int) -> str | None:
    """The IDs or, when they are too many to take in, the courses with a count of each."""
    department, held = tally.department, tally.held[person]
    if len(held) <= _MOST_IDS:
        return ", ".join(department.work[work].id for work in held) or None
    return listed((f"{department.courses[c].name} ({n})" for c, n in tally.courses[person].items()), most=60)
