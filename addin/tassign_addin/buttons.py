"""What each button of the ribbon does. The work itself is done by the functions that the command line calls."""

from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from tassign_addin import dialogs, native, repair
from tassign_addin.excel import xw
from tassign_addin.lock import RunLock
from tassign_addin.reading import may_be_input, read_book
from tassign_addin.selection import WHAT_TO_SELECT, not_a_pair, pair_at
from tassign_addin.window import StatusBar
from tassign_addin.writing import go_to, require_room_for_results, write, write_report
from tassign_core import catalog, commands, runs
from tassign_core.files.read import read_book as read_file
from tassign_core.files.template import write_template
from tassign_core.findings import Cell, Finding, Severity, TassignError
from tassign_core.sheets.cells import Book
from tassign_core.sheets.common import SETTINGS
from tassign_core.sheets.rewriting import Rewrite
from tassign_core.sheets.source import find_sheet
from tassign_core.summary import Report
from tassign_core.words import counted

_NO_EXCEL = (
    "tassign could not reach the workbook. Finish any edit in a cell and try again. "
    "On a Mac, allow Excel under Privacy & Security, Automation, in System Settings."
)
_BUSY = "tassign is still at work on an earlier press, so this one was not started."
_STOP_IT = "Stop the earlier one? A search that is stopped keeps the best plan found so far."
_HELP = f"""\
1. New makes a workbook. Try an example first: it is ready to solve.
2. Fill in the sheets as "Start here" says, or Import a survey or a registrar's list.
3. Solve writes the plan into new sheets. If something is wrong, Errors links to each cell.
4. You may change the plan by hand. Check then tests it against every rule.
5. When people or work change, "Re-solve keeping the plan" moves as little as it can.
6. Why? explains one choice. {WHAT_TO_SELECT}
7. Export writes a calendar and a page for each person.

Undo cannot take back Solve or Import, and neither saves the workbook.
On Windows, type =TASSIGN_ in a cell to see the worksheet functions.
If a button does not work, run "tassign doctor" in a terminal."""


def press(words: str) -> None:
    """Where the add-in's VBA enters Python. Whatever goes wrong, the user is told in a sentence."""
    try:
        live = xw.Book.caller()
    except Exception as error:  # with no Excel to speak through, the VBA shows what Python says as it ends
        raise SystemExit(f"{_NO_EXCEL} ({error})") from None
    button, *choices = words.split()
    try:
        _one_at_a_time(live, button, choices)
    except TassignError as error:
        dialogs.warn(live.app, _sentence(error.finding))
    except Exception as error:
        advice = f"Finish any edit in a cell and try again. If it happens again, {repair.run_doctor()}."
        dialogs.warn(live.app, f"tassign could not finish. {advice}", "", f"({type(error).__name__}: {error})")


def _one_at_a_time(live: xw.Book, button: str, choices: list[str]) -> None:
    """A second press leaves Excel's settings and status bar to the first, and can only ask it to stop."""
    lock = RunLock(live.app.pid)
    with lock.taken() as held:
        if held:
            status = StatusBar(live.app)
            try:
                BUTTONS[button](live, status, *choices)
            finally:
                status.clear()
        elif button == "stop" or dialogs.confirm(live.app, _BUSY, question=_STOP_IT):
            lock.ask_to_stop()


def stop(live: xw.Book, status: StatusBar) -> None:
    """Reached only when no other button is at work."""
    dialogs.tell(live.app, "Nothing is running, so there is nothing to stop.")


def new(live: xw.Book, status: StatusBar, name: str, content: str) -> None:
    template, example = catalog.template(name), content == "example"
    if not native.MAC:
        with native.scratch_folder() as folder:
            write_template(template, path := Path(folder, f"{name}.xlsx"), example)
            live.app.api.Workbooks.Add(str(path))  # an unsaved copy, like any new workbook
    elif chosen := dialogs.choose_new_file_on_mac("Save the new workbook as:", f"{name}.xlsx"):
        path = chosen if chosen.suffix.lower() == ".xlsx" else chosen.with_name(f"{chosen.name}.xlsx")
        write_template(template, path, example)
        live.app.books.open(path)


def check(live: xw.Book, status: StatusBar) -> None:
    _run(live, status, lambda book: runs.check(book, status.budget))


def solve(live: xw.Book, status: StatusBar) -> None:
    _run(live, status, lambda book: runs.solve(book, budget=status.budget))


def resolve(live: xw.Book, status: StatusBar) -> None:
    _run(live, status, lambda book: runs.solve(book, budget=status.budget, keep=True))


def restore(live: xw.Book, status: StatusBar) -> None:
    _run(live, status, commands.restored)


def _run(live: xw.Book, status: StatusBar, run: Callable[[Book], Report]) -> None:
    book = _read(live, status)
    if find_sheet(book, SETTINGS) is None:
        runs.open_source(book)  # raises, so that a stray press adds no sheets to a workbook about something else
    require_room_for_results(live, book)
    report = status.during(lambda: run(book))
    status.show("Writing the results")
    if warnings := write_report(live, book, report):
        dialogs.warn(live.app, *warnings)


def why(live: xw.Book, status: StatusBar) -> None:
    try:
        selected = live.selection
        cell = Cell(selected.sheet.name, selected.row - 1, selected.column - 1)
    except AttributeError:  # a chart or a shape
        raise TassignError("No cell is selected.", WHAT_TO_SELECT) from None
    book = _read(live, status, cell.sheet)
    person, work = pair_at(book, cell)
    try:
        answer = status.during(lambda: runs.why(book, person, work, status.budget))
    except TassignError as error:
        if error.cell is None and error.problem.endswith((f'"{person}".', f'"{work}".')):
            raise not_a_pair(cell) from error  # what looked like a name is a course, a time or a total
        raise
    dialogs.tell(live.app, *answer)


def import_(live: xw.Book, status: StatusBar, role: str) -> None:
    from tassign_core.importing.draft import REPLACE_FIX
    from tassign_core.importing.run import plan_import

    source = dialogs.choose_file(live.app, f"Choose the file to import as {role}")
    if source is None:
        return
    book, incoming = _read(live, status), read_file(source)
    imported = plan_import(book, incoming, role)
    if errors := [found for found in imported.findings if found.severity is Severity.ERROR]:
        dialogs.warn(live.app, f"Nothing was imported from {source.name}.", *map(_sentence, errors))
        return
    disputed = [f"{found.cell}: {found.problem}" for found in imported.findings if found.fix == REPLACE_FIX]
    if disputed and dialogs.confirm(live.app, *disputed, question="Take the file's values? No keeps the workbook's."):
        imported = plan_import(book, incoming, role, replace=True)
    said = [*imported.lines, *(_sentence(found) for found in imported.findings if found.fix != REPLACE_FIX)]
    if not imported.edits:
        dialogs.tell(live.app, *said)
    elif dialogs.confirm(live.app, *said, question="Make these changes? Undo cannot take them back."):
        write(live, book, Rewrite([], [], [], []), imported.edits)
        go_to(live, Cell(imported.edits[0].sheet))


def export(live: xw.Book, status: StatusBar) -> None:
    from tassign_core.exporting.run import export as export_book

    runs.agendas(_read(live, status))  # if there is no sound plan, say so before asking for a folder
    if folder := dialogs.choose_folder(live.app, "Choose a folder for the calendars and pages"):
        written = export_book(_read(live, status), folder)  # again: the plan may have changed meanwhile
        dialogs.tell(live.app, f"Wrote {counted(len(written), 'file')} to {folder}. Start with {written[0].name}.")


def help_(live: xw.Book, status: StatusBar) -> None:
    dialogs.tell(live.app, _HELP, "", f"tassign {version('tassign')}")


def _read(live: xw.Book, status: StatusBar, also: str = "") -> Book:
    status.show("Reading the workbook")
    return read_book(live, lambda name: name == also or may_be_input(name))


def _sentence(found: Finding) -> str:
    return f"{f'{found.cell}: ' if found.cell else ''}{found.problem} {found.fix}".strip()


BUTTONS: dict[str, Callable[..., None]] = {
    button.__name__.rstrip("_"): button
    for button in (new, import_, check, solve, resolve, restore, stop, why, export, help_)
}
