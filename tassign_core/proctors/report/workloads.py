"""The Workloads sheet: what each person has, beside the limits that apply to them."""

from collections.abc import Sequence

from tassign_core.assigning.audit import Held, usages
from tassign_core.assigning.input.sheets import MIN_BREAK
from tassign_core.assigning.report import Cells, limit_cells, usage_columns
from tassign_core.assigning.usage import shortest_break
from tassign_core.assigning.workforce import Workforce
from tassign_core.proctors import totals
from tassign_core.proctors.problem import Period, Plan
from tassign_core.sheets.results import Chart, ResultSheet


def workloads_sheet(period: Period, plan: Plan) -> ResultSheet:
    people, held, loads = period.proctors, totals.held_by(period, plan), totals.totals_of(period, plan)
    duties = [len(own) for own in held]
    columns: dict[str, Cells] = {
        "Name": [person.name for person in people],
        "Duties": duties,
        "Max duties": limit_cells([person.duty_limit for person in people], duties),
        "Carried over": [person.carried_over for person in people],
        "Total": [round(load, 6) for load in loads],
        "Error": [round(error, 2) + 0.0 for error in totals.errors_of(loads)],
        "Hours": [round(sum(own.values()), 2) for own in held],
    }
    limited = usage_columns([list(usages(period.workforce, p, own)) for p, own in enumerate(held)])
    columns |= {name: cells for name, cells in limited.items() if name not in ("Hours", "Exams")}
    columns |= _break_columns(period.workforce, held)
    columns["Exams"] = [", ".join(period.exams[e].name for e in sorted(own)) or None for own in held]
    shared = "Hours" if period.shares_hours else "Duties"
    chart = Chart("bar", f"{shared} before and after", "Name", ("Carried over", "Total"), y_title=shared)
    return ResultSheet("Workloads", tuple(columns), list(zip(*columns.values(), strict=True)), [chart])


def _break_columns(workforce: Workforce, held: Sequence[Held]) -> dict[str, Cells]:
    limits = [person[MIN_BREAK] for person in workforce.people]
    if not any(limits):
        return {}
    gaps = [shortest_break(workforce, own) for own in held]
    return {
        "Shortest break": [gap.minutes if gap else None for gap in gaps],
        "Min break": limit_cells(limits, [gap.minutes if gap else -1 for gap in gaps]),
    }
