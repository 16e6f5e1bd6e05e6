"""Each recipe of docs/rules.md, typed in as the page shows it, has its effect, and a plan without it has not."""

import re
from collections import defaultdict
from copy import deepcopy

import pytest

from tassign_core import runs
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.results import shown
from tests.staffing.workbooks import rows_of
from tests.support import ROOT

# With no rules, TA 1 takes everything, and TA 2 joins them in L1.
DEPARTMENT = {
    "Settings": "Setting|Value\nTemplate|tutorials\nFairness|off",
    "TAs": "Name\nTA 1\nTA 2\nTA 3",
    "Tutorials": """
        ID|Course  |Kind    |Hours|When           |Campus|People needed
        T1|MATH 101|Tutorial|1    |Mon 08:00-09:00|North
        T2|MATH 101|Tutorial|2    |Mon 09:00-11:00|North
        T3|STAT 200|Tutorial|2    |Mon 11:00-13:00|South
        L1|COMP 110|Lab     |2    |Tue 10:00-12:00|North |2
        L2|COMP 110|Lab     |2    |Thu 10:00-12:00|North
    """,
    "Suitability": """
        Name|MATH 101|STAT 200|COMP 110|L1
        TA 1|best    |best    |best
        TA 2|can     |can     |can     |best
        TA 3|can     |can     |can
    """,
}
MONDAY, LABS = {"T1", "T2", "T3"}, {"L1", "L2"}
STAT_SUITS_TA_3 = {"Suitability": "Name|STAT 200\nTA 1|can\nTA 3|best"}
ONE_PLACE_SHORT = {
    "TAs": "Name|Max tutorials\nTA 1|3\nTA 2|1\nTA 3|1",
    "Suitability": "Name|STAT 200|L2\nTA 1|can\nTA 3||best",
}


class Result:
    def __init__(self, sheets):
        report = runs.solve(Book([Sheet(name, table(rows)) for name, rows in sheets.items()]), time_limit=300)
        self.status, self.findings = report.status.value, report.findings
        self.has, self.on, self.hours = defaultdict(set), defaultdict(set), defaultdict(float)
        for row in report.results[0].rows if report.status.has_plan else ():
            work, _, _, person, hours = map(shown, row[:5])
            self.has[person].add(work)
            self.on[work].add(person)
            self.hours[person, work] = hours

    def most(self, work):
        """The most of this work that any one person has."""
        return max(len(held & work) for held in self.has.values())

    def most_hours(self, work):
        return max(sum(self.hours[person, piece] for piece in work) for person in list(self.has))


# By heading: what holds of the plan, and then anything else that the department needs for the wish to arise.
EFFECTS = {
    "Nobody teaches more than 4 hours a day": [lambda r: r.most_hours(MONDAY) <= 4],
    "One person can manage only 2 hours a day": [lambda r: len(r.has["TA 1"] & MONDAY) == 1],
    "Everyone has half an hour between classes": [lambda r: r.most({"T1", "T2"}) == r.most({"T2", "T3"}) == 1],
    "Nobody teaches more than 3 hours in a row": [lambda r: r.most({"T2", "T3"}) == 1],
    "It takes 45 minutes to get to the other campus": [lambda r: r.on["T2"] != r.on["T3"]],
    "Someone would rather not teach back to back": [lambda r: r.has["TA 1"] & MONDAY == {"T1", "T3"}],
    "Nobody should come in for just one class": [lambda r: r.has["TA 1"] >= MONDAY, STAT_SUITS_TA_3],
    "Keep the staff meeting free": [lambda r: r.status == "infeasible" and "L2" in r.findings[0].problem],
    "Nobody has more than one lab": [lambda r: r.most(LABS) == 1],
    "Every senior takes some MATH 101": [lambda r: r.has["TA 3"] & {"T1", "T2"}],
    "Nobody has more than one early class": [lambda r: r.most({"T1", "T2"}) == 1],
    "Nobody has more than 4 hours in either term": [
        lambda r: r.most_hours(MONDAY) <= 4 and r.has["TA 1"] >= LABS,
        {"Tutorials": "ID|Term\nT1|Fall\nT2|Fall\nT3|Fall\nL1|Spring\nL2|Spring"},
    ],
    "A visa allows 5 hours in any week": [
        lambda r: len(r.has["TA 1"]) == 4 and not r.has["TA 1"] >= {"T2", "T3", "L1"},
        {"Tutorials": "ID|Weeks\nT1|1-6\nT2|1-6\nT3|1-6\nL1|1-6\nL2|7-12"},
    ],
    "Nobody prepares more than one new course": [lambda r: r.has["TA 1"] == {"T1", "T2", "L1", "L2"}],
    "Nobody is on two campuses in one day": [lambda r: r.on["T3"].isdisjoint(r.on["T1"] | r.on["T2"])],
    "Every lab has a senior": [lambda r: r.has["TA 3"] >= LABS],
    "Only the safety-trained take labs": [lambda r: r.has["TA 1"] == MONDAY],
    "These two never share a session": [lambda r: "TA 3" in r.on["L1"]],
    "Whoever has the tutorial has its lab too": [lambda r: r.on["T3"] == r.on["L2"], STAT_SUITS_TA_3],
    "Two people share the hours of one job": [lambda r: r.hours["TA 1", "L1"] == r.hours["TA 2", "L1"] == 3],
    "Fill what can be filled, and show me the rest": [lambda r: r.has[None] == {"T3"}, ONE_PLACE_SHORT],
    "If something must go unstaffed, not this": [
        lambda r: len(r.has[None]) == 1 and r.has[None] != {"T3"},
        ONE_PLACE_SHORT | {"Settings": "Setting|Value\nShort of staff|leave places open"},
    ],
    "One person will do, but two would be better": [lambda r: len(r.on["T1"] - {None}) == 2],
    "The course leader has a say": [lambda r: r.on["T3"] == {"TA 3"} and "TA 1" not in r.on["L2"]],
    "Someone who lost out last term comes first": [
        lambda r: r.on["T3"] == {"TA 3"},
        {"Suitability": "Name|STAT 200\nTA 3|best", "Course wishes": "Name|STAT 200\nTA 1|1"},
    ],
}


def recipes():
    """By heading, the tables that the page says to type, by sheet."""
    _, *parts = re.split(r"^### (.*)\n", (ROOT / "docs" / "rules.md").read_text("utf-8"), flags=re.MULTILINE)
    return {
        heading: {
            sheet: "\n".join(line[1:-1] for line in lines.splitlines() if "---" not in line)
            for sheet, lines in re.findall(r"^On `(.*)`:\n\n((?:\|.*\n)+)", text, re.MULTILINE)
        }
        for heading, text in zip(parts[::2], parts[1::2], strict=True)
    }


def typed_into(sheets, tables):
    """A row goes into the row that has its first cell, if there is one."""
    sheets = deepcopy(sheets)
    for name, text in tables.items():
        header, *rows = rows_of(text)
        for row in rows:
            cells = dict(zip(header, row, strict=False))
            sheets.setdefault(name, {}).setdefault(row[0], {}).update(cells)
    return sheets


def table(rows):
    header = list(dict.fromkeys(title for cells in rows.values() for title in cells))
    return [header, *([cells.get(title) for title in header] for cells in rows.values())]


def test_every_recipe_on_the_page_is_tried():
    assert list(recipes()) == list(EFFECTS)


@pytest.mark.parametrize("wish", EFFECTS)
def test_a_recipe_has_its_effect(wish):
    holds, *more = EFFECTS[wish]
    before = typed_into(typed_into({}, DEPARTMENT), more[0] if more else {})
    after = Result(typed_into(before, recipes()[wish]))
    assert not holds(Result(before))
    assert holds(after)
    assert after.status == "infeasible" or (after.status, after.findings) == ("optimal", [])
