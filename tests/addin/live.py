"""What the tests of open workbooks share."""

import openpyxl

from tassign_addin import buttons


def press(live, words):
    """Press a button as the VBA would, and return what it said in message boxes."""
    live.activate()
    live.set_mock_caller()
    said = live.app.impl.alerts
    said.clear()
    buttons.press(words)
    return "\n".join(said)


def open_new(app, path, sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(path)
    return app.books.open(path)


def trimmed(rows):
    """Without blanks at the ends, and without the one figure that differs from run to run."""
    rows = [list(row) for row in rows if "Seconds" not in row[:1]]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    return [[round(value, 9) if isinstance(value, float) else value for value in row] for row in rows]


def results(book):
    return {sheet.name: trimmed(sheet.rows) for sheet in book.sheets if sheet.ours}


def values(live, sheet):
    return trimmed(live.sheets[sheet].used_range.options(ndim=2).value)


def settings_of(app):
    return app.screen_updating, app.calculation, app.enable_events, app.display_alerts, app.status_bar


def set_term(live):
    """Calendars need its dates."""
    term = [["Setting", "Value"], ["Term start", "'2027-01-18"], ["Term end", "'2027-04-30"], ["Time zone", "UTC"]]
    live.sheets.add("Settings", after=live.sheets[-1])["A1"].value = term
