"""Each template's example reads the same when laid out or spelt another way, and never crashes when damaged."""

import dataclasses
import datetime as dt
import random
import re
from collections.abc import Mapping
from functools import cache

import pytest

from tassign_core import catalog
from tassign_core.assigning.problem import Suitability
from tassign_core.cell_values import ErrorValue, UnsavedFormula
from tassign_core.findings import Cell, Severity, TassignError
from tassign_core.runs import open_source
from tassign_core.sheets.cells import Book


@cache
def example(name):
    sheets = dict(catalog.template(name).example())
    settings = [row for row in sheets.get("Settings", ()) if row[0] != "Setting"]
    return {**sheets, "Settings": [["Setting", "Value"], ["Template", name], *settings]}


def read(sheets):
    source = open_source(Book.of(sheets))
    return catalog.job(source.template.name).read(source), list(source.findings)


def meaning(thing):
    """A problem without the places and capitals that it was typed in."""
    if isinstance(thing, Cell):
        return None
    if isinstance(thing, Suitability):
        return meaning(thing.offers)
    if dataclasses.is_dataclass(thing):
        return [meaning(getattr(thing, field.name)) for field in dataclasses.fields(thing)]
    if isinstance(thing, Mapping):
        return meaning(list(thing.items()))
    if isinstance(thing, list | tuple):
        return [meaning(item) for item in thing]
    return thing.casefold() if isinstance(thing, str) else thing


def each_cell(change, *types):
    return lambda rows: [[change(value) if type(value) in types else value for value in row] for row in rows]


def each_time(pattern, spell):
    return each_cell(lambda text: re.sub(pattern, spell, text), str)


def twelve_hour(found):
    return f"{(int(found[1]) - 1) % 12 + 1}:{found[2]} {'PM' if 12 <= int(found[1]) < 24 else 'AM'}"


ISO = r"(\d{4})-(\d\d)-(\d\d)"
CHANGES = {
    "title": lambda rows: [["Department of Examples, spring term"], [], *rows],
    "starts at B2": lambda rows: [[], *([None, *row] for row in rows)],
    "empty rows": lambda rows: [spaced for row in rows for spaced in (row, [None, ""])],
    "empty columns": lambda rows: [[spaced for value in row for spaced in (value, None)] for row in rows],
    "columns reversed": lambda rows: [[*row, *[None] * (max(map(len, rows)) - len(row))][::-1] for row in rows],
    "total row": lambda rows: [*rows, ["Total"]],
    "upper case": each_cell(str.upper, str),
    "lower case": each_cell(str.lower, str),
    "stray spaces": each_cell(lambda text: f" {text.replace(' ', chr(0xA0))}  ", str),
    "numbers as text": each_cell(str, int, float),
    "whole numbers as floats": each_cell(float, int),
    "decimal commas": each_cell(lambda number: f"{number:.2f}".replace(".", ","), int, float),
    "twelve-hour clock": each_time(r"\b(\d\d):(\d\d)\b", twelve_hour),
    "named months": each_time(ISO, lambda found: f"{dt.date.fromisoformat(found[0]):%d %B %Y}"),
    "day first": each_time(ISO, r"\3/\2/\1"),
    "month first": each_time(ISO, r"\2/\3/\1"),
}


@pytest.mark.parametrize("name", catalog.TEMPLATE_NAMES)
@pytest.mark.parametrize("change", CHANGES)
def test_a_rearranged_example_reads_the_same(name, change):
    expected, warnings = read(example(name))
    problem, findings = read({sheet.upper(): CHANGES[change](rows) for sheet, rows in example(name).items()})
    errors = [found.problem for found in findings if found.severity is Severity.ERROR]
    if errors and change.endswith(" first"):
        assert all("day and month are ambiguous" in error for error in errors)
    else:
        assert len(findings) == len(warnings), findings
        assert meaning(problem) == meaning(expected)


JUNK = (
    *(None, "", "Total", "Name", "When", "Start", "End", "From", "Weeks", "Term", "TBA", "Mon", "9-10", "1,500", "²"),
    *("=1+1", "x" * 500, "9" * 5000, 0, -1, 0.375, 1e300, 10**400, float("nan"), float("inf"), True),
    *(dt.datetime(2027, 1, 14, 9), dt.date.max, dt.time(9), dt.timedelta(-1), ErrorValue("#REF!"), UnsavedFormula()),
)


def damaged(rng, rows):
    rows = [list(row) for row in rows]
    for _ in range(rng.randint(1, 5)):
        row = rng.choice(rng.choice([rows, rows[:1]]))
        match rng.randrange(6):
            case 0:
                rows.insert(rng.randrange(len(rows)), list(row))
            case 1:
                del row[rng.randint(0, len(row)) :]
            case 2:
                row.insert(0, rng.choice(JUNK))
            case _ if row:
                row[rng.randrange(len(row))] = rng.choice(JUNK)
    return rows


@pytest.mark.parametrize("name", catalog.TEMPLATE_NAMES)
def test_a_damaged_example_ends_in_a_problem_or_located_errors(name):
    rng, refused = random.Random(name), 0
    for _ in range(40):
        sheets = dict(example(name))
        victim = rng.choice(list(sheets))
        sheets[victim] = damaged(rng, sheets[victim])
        try:
            _, findings = read(sheets)
        except TassignError as error:
            findings = [error.finding]
        assert all(found.cell and found.problem and found.fix for found in findings), findings
        refused += any(found.severity is Severity.ERROR for found in findings)
    assert 0 < refused < 40
