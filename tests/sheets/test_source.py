import pytest

from tassign_core import catalog
from tassign_core.findings import TassignError
from tassign_core.runs import open_source
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.common import TIME_LIMIT
from tassign_core.sheets.source import Source
from tests.sheets.reading import assert_says, said

BALANCE = catalog.template("balance")
PEOPLE = next(spec for spec in BALANCE.sheets if spec.name == "People")
ROWS = [["Name"], ["TA One"]]


def time_limit(rows):
    source = Source(Book.of({"Settings": rows}), BALANCE)
    return source.setting(TIME_LIMIT), said(source.findings)


@pytest.mark.parametrize(
    "rows",
    [
        [["Setting", "Value"], ["Time limit", 120]],
        [["Our choices"], [None, "time  limit (seconds):", "120"]],
        [["Notes", "Value", "Setting"], ["long", "2 minutes", "Time limit"]],
    ],
)
def test_a_setting_is_found_beside_its_name(rows):
    assert time_limit(rows) == (120, [])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Time limt", 5]], 'warning A2: Did you mean "Time limit"?'),
        ([["Time limit (minutes)", 5]], 'warning A2: Did you mean "Time limit"?'),
        ([["Time limit", "soon"]], "error B2: not a number"),
        ([["Time limit", 30], ["Time limit", 5]], "error B3: set twice"),
    ],
)
def test_a_setting_that_has_no_effect_says_so(rows, message):
    seconds, messages = time_limit([["Setting", "Value"], *rows])
    assert seconds == 30
    assert_says(messages, message)


@pytest.mark.parametrize(
    ("sheet", "count", "messages"),
    [
        (Sheet(" PEOPLE ", ROWS), 1, []),
        (Sheet("Poeple", ROWS), 0, ['error A1: Did you mean "People"?']),
        (Sheet("Sheet1", ROWS), 0, ["error A1: has no People sheet"]),
        (Sheet("People", ROWS, ours=True), 0, ["error A1: has no People sheet"]),
    ],
)
def test_a_sheet_is_found_by_its_name(sheet, count, messages):
    source = Source(Book([sheet]), BALANCE)
    assert len(source.table(PEOPLE)) == count
    assert_says(said(source.findings), *messages)


@pytest.mark.parametrize("name", catalog.TEMPLATE_NAMES)
def test_the_template_is_inferred_from_the_sheet_names(name):
    sheets = {sheet: rows for sheet, rows in catalog.template(name).example().items() if sheet != "Settings"}
    assert open_source(Book.of(sheets)).template.name == name


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [({"Sheet1": ROWS}, "which kind of workbook"), ({"Settings": [["Template", "tutorails"]]}, 'mean "tutorials"')],
)
def test_an_unknown_kind_of_workbook_is_refused(sheets, cause):
    with pytest.raises(TassignError, match=cause):
        open_source(Book.of(sheets))
