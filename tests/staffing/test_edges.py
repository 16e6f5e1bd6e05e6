"""Never a wrong answer or a worse plan: at the edge of each limit, with large scores, and however it is typed."""

import random
import re
from collections import Counter

import pytest

from tassign_core import runs
from tassign_core.findings import Severity
from tassign_core.sheets.cells import Book
from tassign_core.sheets.results import shown
from tassign_core.solving.budget import Budget
from tassign_core.staffing.solve.fairness import unevenness
from tests.staffing import tiny
from tests.staffing.workbooks import SHEET_NAMES, settings

IDS = ["U1", "U2", "U3"]


@pytest.fixture(params=["whole model", "annealer and prices"])
def either_search(request):
    if request.param == "annealer and prices":
        request.getfixturevalue("hard")


def table(records):
    header = list(dict.fromkeys(name for record in records for name in record))
    return [header, *([record.get(name) for name in header] for record in records)]


def workbook(template, people, work, grid=None, chosen=(), **others):
    names = SHEET_NAMES[template]
    sheets = {names["people"]: people, names["work"]: work, names["grid"]: grid, **others}
    tables = {name: table(records) for name, records in sheets.items() if records}
    return tables | {"Settings": settings(Template=template, **dict(chosen))}


def with_plan(sheets, pairs):
    return sheets | {"Assignments": [["Person", "ID"], *map(list, pairs)]}


def solve(sheets, **options):
    return runs.solve(Book.of(sheets), **options)


def check(sheets):
    return runs.check(Book.of(sheets))


def plan_in(report, name="Assignments"):
    [sheet] = [sheet for sheet in report.sheets if sheet.name == name]
    return [tuple(shown(row[sheet.header.index(column)]) for column in ("Person", "ID")) for row in sheet.rows]


# Thirds


@pytest.mark.parametrize("template", SHEET_NAMES)
@pytest.mark.parametrize(("heading", "limit", "typed"), [("Max hours", 2, 0.6666667), ("Min hours", 1, 0.333333)])
@pytest.mark.parametrize("way", ["work", "Hours sheet", "Personal hours", "Limits"])
def test_three_thirds_make_a_whole(template, heading, limit, typed, way):
    ann = {"Name": "Ann"} if way == "Limits" else {"Name": "Ann", heading: limit}
    ids = IDS[:2] if way == "Personal hours" else IDS
    usual = 5 * (heading == "Max hours") if way == "Hours sheet" else typed  # which alone would break the limit
    sheets = workbook(
        template,
        [ann | {"Personal hours": typed if way == "Personal hours" else None}],
        [{"ID": key, "Course": "C1", "Hours": usual} for key in ids],
        [{"Name": "Ann", "C1": "can" if template == "tutorials" else 0}],
        Hours=way == "Hours sheet" and [{"Name": "Ann"} | dict.fromkeys(ids, typed)],
        Limits=way == "Limits" and [{"Who": "Ann", heading[:3]: limit}],
    )
    assert check(with_plan(sheets, [("Ann", key) for key in ids])).status == "feasible"
    report = solve(sheets)
    assert (report.status, report.objective) == ("optimal", 0)


# The edge of each limit


def clock(minutes):
    return f"{9 + minutes // 60:02d}:{minutes % 60:02d}"


def at_the_edge(kind, seed, beyond):
    """Ann may have all three units only if a limit that they just meet is not moved `beyond` that by much.

    Under a Max she is the one who scores, and under a Min Bob is, so the best plan always presses on the limit.
    """
    draw = random.Random(f"{kind} {seed}")
    length, rest = draw.choice([20, 40, 50, 100]), draw.choice([0, 10])
    digits, base = draw.choice([6, 7, 15]), draw.choice([0, 1_000_000, 9_000_000])
    hours, is_min = round(length / 60, digits), "Min" in kind and kind != "Min break"
    total = round(3 * length / 60, digits)
    edge = total + beyond if is_min else total - beyond
    ann, chosen, others = {"Name": "Ann"}, {"Fairness": draw.choice(["off", "after score"]), "Trade-offs": "no"}, {}
    starts = [n * (length + rest) for n in range(3)]
    work = [
        {
            "ID": key,
            "Course": "C1",
            "Hours": hours,
            "When": f"Mon {clock(start)}-{clock(start + length)}",
            "Term": "Fall",
        }
        for key, start in zip(IDS, starts, strict=True)
    ]
    bonuses = [0.001 * draw.randint(1, 9) for _ in IDS]
    keen, other = ("Bob", "Ann") if is_min else ("Ann", "Bob")
    grid = [{"Name": keen} | {key: base + bonus for key, bonus in zip(IDS, bonuses, strict=True)}]
    grid.append({"Name": other} | dict.fromkeys(IDS, base))
    match kind.split(": "):
        case ["Limits", end, *per]:
            others["Limits"] = [{"Who": "Ann", "Count": "hours", "Per": "".join(per) or None, end: edge}]
        case ["Split hours", heading]:
            ann[heading] = edge
            work = [
                unit | {"Hours": round(length / 20, digits), "People needed": 3, "Split hours": "yes"} for unit in work
            ]
            grid += [{"Name": name} | dict.fromkeys(IDS, base + 1) for name in ("Cat", "Dan")]
        case ["Personal hours", heading]:
            ann |= {"Personal hours": 0.333333, heading: edge + 1 / 3}
        case ["Minimum score"]:
            chosen[kind] = 3 * base + sum(bonuses) + beyond
        case [heading]:
            ann[heading] = edge
    people = [ann, *({"Name": row["Name"]} for row in grid if row["Name"] != "Ann")]
    if kind == "Minimum score":
        grid[0]["Name"], grid[1]["Name"] = "Ann", "Bob"
    plan = [(name, key) for name in ("Ann", *(person["Name"] for person in people[2:])) for key in IDS]
    return workbook("load", people, work, grid, chosen, **others), plan


def solve_agrees_with_every_plan_tried(sheets):
    best, report = max(tiny.legal_plans(tiny.read(sheets)).values(), default=None), solve(sheets)
    assert report.status == ("infeasible" if best is None else "optimal")
    assert best is None or abs(report.objective - best) <= 1e-6


MEASURED = [
    *("Max hours", "Min hours", "Max hours per week", "Min hours per week", "Max hours a day", "Max hours in a row"),
    *("Limits: Max", "Limits: Max: term", "Limits: Max: week", "Limits: Max: day"),
    *("Limits: Min", "Limits: Min: term", "Limits: Min: week", "Minimum score"),
    *("Split hours: Max hours", "Split hours: Min hours", "Personal hours: Max hours", "Personal hours: Min hours"),
]


@pytest.mark.parametrize("kind", MEASURED)
def test_check_and_solve_agree_at_the_edge_of_a_limit_on_hours_or_score(kind, either_search):
    # Between the edge and plainly beyond it, either verdict will do, so long as it is the same one.
    steps = [(0, "feasible"), (0, "feasible"), (0.0005, "infeasible"), (9e-7, None), (1.1e-6, None), (3e-6, None)]
    for seed, (beyond, verdict) in enumerate(steps):
        sheets, plan = at_the_edge(kind, seed, beyond)
        assert verdict in (None, check(with_plan(sheets, plan)).status)
        solve_agrees_with_every_plan_tried(sheets)


# Where a limit is typed, the value that Ann with all three units just meets, and the nearest that she does not.
COUNTED = {
    "Max units": (lambda n: {"ann": {"Max units": n}}, 3, 2),
    "Min units": (lambda n: {"ann": {"Min units": n}}, 3, 4),
    "Max days": (lambda n: {"ann": {"Max days": n}}, 2, 1),
    "Max courses": (lambda n: {"ann": {"Max courses": n}}, 2, 1),
    "Max campuses": (lambda n: {"ann": {"Max campuses": n}}, 2, 1),
    "Min break": (lambda n: {"ann": {"Min break": n}}, 10, 11),
    "Unavailable": (lambda n: {"ann": {"Unavailable": f"Tue 09:{n}-12:00"}}, 50, 49),
    "Travel minutes": (lambda n: {"chosen": {"Travel minutes": n}}, 10, 11),
    "Course limit": (lambda n: {"chosen": {"Course limit": n}}, 2, 1),
    "Back-to-back minutes": (
        lambda n: {"ann": {"Max hours in a row": 1}, "chosen": {"Back-to-back minutes": n}},
        9,
        10,
    ),
    "Max per person": (lambda n: {"Courses": [{"Course": "C1", "Max per person": n}]}, 2, 1),
    "Max people": (lambda n: {"Courses": [{"Course": "C1", "Max people": n}]}, 1, 0),
    "Teams": (lambda n: {"Teams": [{"Work": "U1", "Who": "Ann", "Max": n}]}, 1, 0),
    "new courses": (lambda n: {"Limits": [{"Who": "Ann", "Count": "new courses", "Max": n}]}, 2, 1),
    "pieces a day": (lambda n: {"Limits": [{"Who": "Ann", "Count": "pieces", "Per": "day", "Max": n}]}, 2, 1),
}


@pytest.mark.parametrize("kind", COUNTED)
def test_check_and_solve_agree_at_the_edge_of_a_limit_on_counts_or_minutes(kind, either_search):
    typed, met, missed = COUNTED[kind]
    units = [("C1", "Mon 09:00-09:50", "North"), ("C1", "Mon 10:00-10:50", "South"), ("C2", "Tue 09:00-09:50", "North")]
    work = [
        {"ID": key, "Course": course, "Hours": 0.8333333, "When": when, "Campus": campus}
        for key, (course, when, campus) in zip(IDS, units, strict=True)
    ]
    grid = [{"Name": "Ann", "C1": 3_000_000.002, "C2": 3_000_000.001}, {"Name": "Bob", "C1": 3e6, "C2": 3e6}]
    for value, verdict in ((met, "feasible"), (missed, "infeasible")):
        parts = typed(value)
        sheets = workbook("load", [{"Name": "Ann"} | parts.pop("ann", {}), {"Name": "Bob"}], work, grid, **parts)
        assert check(with_plan(sheets, [("Ann", key) for key in IDS])).status == verdict
        solve_agrees_with_every_plan_tried(sheets)


# Large scores


@pytest.mark.parametrize("template", ["instructors", "load"])
@pytest.mark.parametrize("way", ["grid", "Course wishes", "Preference weight", "negative"])
def test_fairness_after_score_gives_up_none_of_a_large_score(template, way, either_search):
    small = {"Ann": (0.003, 0.001), "Bob": (0.002, 0.001), "Cat": (0.007, 0.006)}
    base, weight = -1e6 if way == "negative" else 1e6, 1000 if way == "Preference weight" else 1
    scores = [{"Name": name, "U1": (base + a) / weight, "U2": (base + b) / weight} for name, (a, b) in small.items()]
    sheets = workbook(
        template,
        [{"Name": name, "Max hours": 1 if name == "Ann" else 2, "Preference weight": weight} for name in small],
        [{"ID": "U1", "Course": "C1", "Hours": 1}, {"ID": "U2", "Course": "C2", "Hours": 1}],
        **{"Course wishes" if way == "Course wishes" else "grid": scores},
    )
    report = solve(sheets)
    assert (report.status, plan_in(report)) == ("optimal", [("Cat", "U1"), ("Cat", "U2")])
    assert report.objective == report.bound == round(2 * base + 0.013, 6)


def test_thousandths_count_among_millions_under_any_rules(either_search):
    rules = tiny.without("Minimum score", *tiny.OPEN_PLACES)
    books = (tiny.sheets(seed, rules, chance=0.08, work=4, Fairness="after score") for seed in range(100))
    for sheets in tiny.first(8, (sheets for sheets in books if len(tiny.legal_plans(tiny.read(sheets))) > 2)):
        for row in sheets["Preferences"][1:]:
            row[1:] = [cell if cell == "cannot" else 5_000_000 + cell / 1000 for cell in row[1:]]
        solve_agrees_with_every_plan_tried(sheets)


# The nearest plan


@pytest.mark.parametrize("template", SHEET_NAMES)
@pytest.mark.parametrize(
    ("own", "others"),
    [
        ({"Max hours": 8}, {}),
        ({"Max units": 1}, {}),
        ({"Max hours per week": 8}, {}),
        ({"Max hours a day": 1}, {}),
        ({}, {"Limits": [{"Count": "pieces", "Max": 1}]}),
    ],
    ids=str,
)
def test_the_nearest_plan_spreads_overtime_among_equals(template, own, others):
    names = ["Ann", "Bob", "Cat"]
    work = [{"ID": f"U{n}", "Course": "C1", "Hours": 8, "When": f"Mon {n + 9}:00-{n + 10}:00"} for n in range(6)]
    grid = [{"Name": name, "C1": "can" if template == "tutorials" else 0} for name in names]
    report = solve(workbook(template, [{"Name": name} | own for name in names], work, grid, **others))
    assert report.status == "infeasible"
    assert Counter(name for name, _ in plan_in(report, "Nearest plan")) == dict.fromkeys(names, 2)


# The plan in the sheets


@pytest.mark.parametrize("fairness", ["off", "after score", "before score"])
@pytest.mark.parametrize("trade_offs", ["yes", "no"])
@pytest.mark.parametrize("short", ["stop", "leave places open"])
def test_the_plan_in_the_sheets_is_never_replaced_by_a_worse_one(fairness, trade_offs, short, either_search):
    def merit(department, pairs):
        names, ids = [person.name for person in department.people], [piece.id for piece in department.work]
        plan = [(names.index(name), ids.index(key)) for name, key in pairs if name]
        totals = tiny.totals(department, plan)
        evenness = -round(unevenness(department, frozenset(plan)), 6)
        aims = {"off": [totals.objective], "after score": [totals.objective, evenness]}
        return [-totals.shortfall, *(round(aim, 6) for aim in aims.get(fairness, [evenness, totals.objective]))]

    rules = ["Max hours", "Max courses", "When", "Repeat bonus", "People wanted", "Priority"]
    chosen = {"Fairness": fairness, "Trade-offs": trade_offs, "Short of staff": short}
    books = (tiny.sheets(seed, rules, chance=0.4, people=4, work=7, scores=(0, 2), **chosen) for seed in range(30))
    for sheets, best in tiny.first(2, ((s, report) for s in books if (report := solve(s)).status.has_plan)):
        department, stopped = tiny.read(sheets), Budget()
        stopped.stop()
        planned = with_plan(sheets, plan_in(best))
        for options in (
            {"time_limit": 1e-6},
            {"time_limit": 0.03},
            {"budget": stopped},
            {"time_limit": 1e-6, "keep": True},
        ):
            report = solve(planned, **options)
            assert report.status.has_plan, options
            assert merit(department, plan_in(report)) >= merit(department, plan_in(best)), options


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("slip", ["yess", "kepe", 7])
def test_a_slip_under_keep_names_its_cell(slip, keep):
    sheets = workbook("load", [{"Name": "Ann"}], [{"ID": "U1", "Course": "C1", "Hours": 1}])
    report = solve(sheets | {"Assignments": [["ID", "Person", "Keep"], ["U1", "Ann", slip]]}, keep=keep)
    errors = [str(found.cell) for found in report.findings if found.severity is Severity.ERROR]
    assert (report.status, errors) == ("invalid", ["Assignments!C2"])


# The same workbook, typed another way


def shuffled(sheets, draw):
    def reordered(rows):
        places = [0, *draw.sample(range(1, len(rows[0])), len(rows[0]) - 1)]
        return [[row[place] for place in places] for row in (rows[0], *draw.sample(rows[1:], len(rows) - 1))]

    return {name: reordered(sheets[name]) for name in draw.sample(list(sheets), len(sheets))}


def respelled(sheets, draw):
    def on_twelve_hours(found):
        hour = int(found[1])
        return f"{(hour - 1) % 12 + 1}:{found[2]}{'am' if hour < 12 else 'pm'}"

    terms = {"Autumn": ["Fall", "autumn", "FALL"], "Spring": ["spring", "SPRING", "Spring term"]}
    spellings = [
        lambda text: re.sub(r"(\d\d):(\d\d)", on_twelve_hours, text),
        lambda text: text.replace("Mon", "Monday").replace("Tue Wed", "Tuesday, Wednesday").replace("-", " to "),
        lambda text: text.replace("Mon", "M").replace("Tue Wed", "TW").replace(":", ""),
        lambda text: text.lower().replace("-", " – "),
    ]

    def cell(value):
        if value in terms:
            return draw.choice(terms[value])
        return draw.choice(spellings)(value) if value in tiny.TIMES and value else value

    return {name: [list(map(cell, row)) for row in rows] for name, rows in sheets.items()}


@pytest.mark.parametrize("retyped", [shuffled, respelled])
def test_order_and_spelling_change_no_status_or_objective(retyped):
    statuses = set()
    for seed in range(16):
        sheets = tiny.sheets(seed, chance=0.1, work=4)
        terms = random.Random(seed).choices(["Autumn", "Autumn", "Spring"], k=4)
        for row, term in zip(sheets["Units"][1:], terms, strict=True):
            row[sheets["Units"][0].index("Term")] = term
        before, after = solve(sheets), solve(other := retyped(sheets, random.Random(seed)))
        assert other != sheets
        assert (after.status, after.objective, after.shortfall) == (before.status, before.objective, before.shortfall)
        statuses.add(before.status)
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("template", SHEET_NAMES)
def test_a_limit_within_the_tolerance_of_a_sum_with_no_common_step(template):
    people = [{"Name": "A", "Min hours": 1.166663, "Max hours": 1.166663}, {"Name": "B"}]
    work = [{"ID": i, "Course": "C", "Hours": hours} for i, hours in zip(IDS, (1 / 3, 0.83333, 100.1), strict=True)]
    sheets = workbook(template, people, work, [{"Name": name, "C": 1} for name in "AB"])
    plan = [("A", "U1"), ("A", "U2"), ("B", "U3")]
    assert check(with_plan(sheets, plan)).status.has_plan
    assert plan_in(solve(sheets)) == plan
