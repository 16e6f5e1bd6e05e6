"""The Workloads sheet: what each person has, against their limits and their fair share."""

from collections.abc import Iterable, Sequence

from tassign_core.arithmetic import rounded
from tassign_core.assigning.report import limit_cells, usage_columns
from tassign_core.sheets.results import Chart, ResultSheet, Shown, Styled
from tassign_core.staffing.audit import usages
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.totals import Totals
from tassign_core.words import listed

Cells = Sequence[Shown | Styled]
_MOST_IDS, _MOST_COURSES = 6, 60  # in one cell
_MOST_WITH_SEVERAL_BARS = 60  # people; beyond that the chart has room for only one bar each
_ERROR = "Error from fair share"


def workloads(totals: Totals) -> ResultSheet:
    """Columns that the workbook makes no use of are left out."""
    people, hours = totals.department.people, f"{totals.department.words.hour}s".capitalize()
    optional = _hours(totals) | _counts(totals)
    further = usage_columns(list(usages(totals)))
    optional |= {name: cells for name, cells in further.items() if name not in optional}
    columns: dict[str, Cells] = {
        "Name": [person.name for person in people],
        "Teaches": [_teaches(totals, person) for person in range(len(people))],
        **{name: cells for name, cells in optional.items() if any(cell is not None for cell in cells)},
        "Score": _rounded(totals.scores),
    }
    if len(people) > _MOST_WITH_SEVERAL_BARS:
        title, series = f"{hours} above or below each fair share", [_ERROR]
    else:
        title = f"{hours} against fair shares"
        series = ["Total", "Fair share"] if "Total" in columns else [hours, "Fair share", f"Max {hours.lower()}"]
    chart = Chart("bar", title, "Name", tuple(name for name in series if name in columns), y_title=hours)
    return ResultSheet("Workloads", tuple(columns), list(zip(*columns.values(), strict=True)), [chart])


def _hours(totals: Totals) -> dict[str, Cells]:
    people, hours = totals.department.people, f"{totals.department.words.hour}s"
    loads = [person.get(c.PERSONAL_HOURS) + own for person, own in zip(people, totals.hours, strict=True)]
    with_carried = [person.get(c.CARRIED_OVER) + load for person, load in zip(people, loads, strict=True)]
    return {
        f"Assigned {hours}": _rounded(totals.hours) if any(person.get(c.PERSONAL_HOURS) for person in people) else (),
        "Personal hours": [person.get(c.PERSONAL_HOURS) or None for person in people],
        hours.capitalize(): _rounded(loads),
        f"Min {hours}": limit_cells([person[c.MIN_HOURS] for person in people], loads),
        f"Max {hours}": limit_cells([person[c.MAX_HOURS] for person in people], loads),
        "Carried over": [person.get(c.CARRIED_OVER) or None for person in people],
        "Total": _rounded(with_carried) if any(person.get(c.CARRIED_OVER) for person in people) else (),
        "Fair share": _to_two_places(total - error for total, error in zip(with_carried, totals.errors, strict=True)),
        _ERROR: _to_two_places(totals.errors),
    }


def _counts(totals: Totals) -> dict[str, Cells]:
    people, pieces = totals.department.people, f"{totals.department.words.work}s"
    counts, courses = [len(held) for held in totals.held], [len(own) for own in totals.courses]
    days = [len(totals.days(person)) for person in range(len(people))]
    return {
        pieces.capitalize(): counts,
        f"Min {pieces}": limit_cells([person[c.MIN_COUNT] for person in people], counts),
        f"Max {pieces}": limit_cells([person[c.MAX_COUNT] for person in people], counts),
        "Courses": courses,
        "Max courses": limit_cells(course_caps(totals.department), courses),
        "Days": days if any(days) else (),
        "Max days": limit_cells([person[c.MAX_DAYS] for person in people], days),
    }


def _rounded(numbers: Iterable[float]) -> Cells:
    return [rounded(number) for number in numbers]


def _to_two_places(numbers: Iterable[float]) -> Cells:
    return [Styled(rounded(number), number_format="0.00") for number in numbers]


def _teaches(totals: Totals, person: int) -> str | None:
    """The IDs or, when they are too many to take in, the courses with a count of each."""
    department, held = totals.department, totals.held[person]
    if len(held) <= _MOST_IDS:
        return ", ".join(department.work[work].id for work in held) or None
    courses = (f"{department.courses[course].name} ({count})" for course, count in totals.courses[person].items())
    return listed(courses, most=_MOST_COURSES)
