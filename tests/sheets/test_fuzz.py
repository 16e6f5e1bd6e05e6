"""Sheets of random cells and random merges end in records or in messages that point inside the sheet."""

import datetime as dt
import random
import re

from tassign_core.cell_values import ErrorValue, UnsavedFormula
from tests.sheets.reading import PEOPLE, WORK, grid, table

HEADINGS = ("Name", "ID", "Min hours", "Max", "Hours", "When", "Days", "Start", "End", "From", "To", "Weeks", "Term")
VALUES = (
    *(None, None, None, " ", "TA One", "TA Two", "L1", "L2", "Total", "Sum", "Note: x", "best", "Mon", "TBA", "9-10"),
    *("Mon 9-10", "9\n10", "2027-01-14", 0, 2, 9.5, 0.375, True, float("nan"), dt.time(9), dt.datetime(2027, 1, 14)),
    *(ErrorValue("#REF!"), UnsavedFormula()),
)
SIZE = 7


def test_any_sheet_ends_in_records_or_located_messages():
    rng, read = random.Random(3), 0
    for _ in range(1000):
        rows = [
            rng.choices(rng.choice([HEADINGS, VALUES, VALUES, HEADINGS + VALUES]), k=rng.randrange(SIZE))
            for _ in range(rng.randrange(SIZE))
        ]
        corners = [(rng.randrange(SIZE), rng.randrange(SIZE)) for _ in range(rng.randrange(3))]
        merged = [(top, left, top + rng.randrange(2), left + rng.randrange(3)) for top, left in corners]
        for found, messages in (table(PEOPLE, rows, merged), table(WORK, rows, merged), grid(rows, merged=merged)):
            read += len(found)
            for message in messages:
                assert re.match(rf"(error|warning) [A-I][1-{SIZE}]: \S.*\. \S", message), (rows, message)
    assert read > 200  # or the sheets are too wild to reach the row reader
