import pytest

import tassign
from benchmarks.baselines.workbook import periods
from benchmarks.generate import gap, shifts
from benchmarks.generate.__main__ import KINDS, main


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_the_seed_decides_the_workbook(kind):
    assert kind.sheets(40, 1) == kind.sheets(40, 1) != kind.sheets(40, 2)


@pytest.mark.parametrize("arguments", ["university 12", "school 3", "school 40", "gap 30 --type=c --people=3"])
def test_a_generated_workbook_has_a_plan(arguments, tmp_path):
    main([*arguments.split()[:2], str(tmp_path / "case.xlsx"), *arguments.split()[2:]])
    result = tassign.solve(tmp_path / "case.xlsx")
    assert (result.status, len(result["Assignments"])) == ("optimal", int(arguments.split()[1]))


def test_shifts_need_as_many_people_as_the_most_tasks_at_once(tmp_path):
    tasks = [periods(row[1])[0] for row in shifts.sheets(28, 1)["Tutorials"][1:]]
    busiest = max(sum(other.start <= task.start < other.end for other in tasks) for task in tasks)
    main(["shifts", "28", str(tmp_path / "case.xlsx")])
    assert tassign.solve(tmp_path / "case.xlsx").objective == shifts.optimum(28) == 28 - busiest


def test_type_d_costs_fall_as_hours_rise():
    book = gap.sheets(200, 1, "d", 5)
    hours, scores = book["Hours"][1][1:], book["Preferences"][1][1:]
    assert {hour - score for hour, score in zip(hours, scores, strict=True)} == set(range(101, 122))
    assert book["Teachers"][1][1] == int(0.8 * sum(hours) / 5)
