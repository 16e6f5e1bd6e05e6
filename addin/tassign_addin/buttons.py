"""What each button of the ribbon does. The work itself is done by the functions that the command line calls."""

from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

from tassign_addin import dialogs, native, remembered, repair
from tassign_addin.adding import write_addition
from tassign_addin.excel import xw
from tassign_addin.lock import RunLock
from tassign_addin.reading import read_input
from tassign_addin.selection import WHAT_TO_SELECT, WHOM_TO_SELECT, not_a_pair, pair_at, person_at
from tassign_addin.window import StatusBar
from tassign_addin.writing import require_room_for_results, write_report
from tassign_core import catalog, commands, runs
from tassign_core.files.template import write_template
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.cells import Book
from tassign_core.sheets.common import SETTINGS
from tassign_core.sheets.options import plan_addition
from tassign_core.sheets.source import find_sheet
from tassign_core.summary import Report

R = TypeVar("R", bound=Report)

_NO_EXCEL = (
    "tassign could not reach the workbook. Finish any edit in a cell and try again. "
    "On a Mac, allow Excel under Privacy & Security, Automation, in System Settings."
)
_BUSY = "tassign is still at work on an earlier press, so this one was not started."
_STOP_IT = "Stop the earlier one? A search that is stopped keeps the best plan found so far."
_SAME_FOLDER = "Use that folder again? Only there can tassign tell what has changed since."
_HELP = f"""\
1. New makes a workbook. Try an example first: it is ready to solve.
2. Fill in the sheets as "Start here" says, or Import a survey or a registrar's list.
3. Add a rule brings in a sheet, column or setting that a new workbook leaves out.
4. Solve writes the plan into new sheets. If something is wrong, Errors links to each cell.
5. You may change the plan by hand. Check then tests it against every rule.
6. When people or work change, "Re-solve keeping the plan" moves as little as it can.
7. Why? explains one choice. {WHAT_TO_SELECT}
8. Export writes a calendar and a page for each person. Mail drafts adds a letter to each.
9. Cover finds stand-ins for the selected person. Advise finds the changes that would help most.

Undo cannot take back a button, and none saves. Restore plan brings back the plan before the last Solve.
On Windows, type =TASSIGN_ in a cell to see the worksheet functions.
If a button does not work, {repair.run_doctor()}."""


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
        dialogs.warn(live.app, dialogs.sentence(error.finding))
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


def cover(live: xw.Book, status: StatusBar) -> None:
    cell = _selected(live, WHOM_TO_SELECT)
    answer = _run(live, status, lambda book: runs.cover(book, person_at(book, cell), None, status.budget), cell.sheet)
    dialogs.tell(live.app, answer.message, *answer.details)


def advise(live: xw.Book, status: StatusBar) -> None:
    answer = _run(live, status, lambda book: runs.advise(book, status.budget))
    dialogs.tell(live.app, answer.message, *answer.details)


def _run(live: xw.Book, status: StatusBar, run: Callable[[Book], R], also: str = "") -> R:
    """Read the input and the sheet named `also`, run, and write the report."""
    book = read_input(live, status, also)
    if find_sheet(book, SETTINGS) is None:
        runs.open_source(book)  # raises, so that a stray press adds no sheets to a workbook about something else
    require_room_for_results(live, book)
    report = status.during(lambda: run(book))
    status.show("Writing the results")
    if warnings := write_report(live, book, report):
        dialogs.warn(live.app, *warnings)
    return report


def _selected(live: xw.Book, advice: str) -> Cell:
    try:
        selected = live.selection
        return Cell(selected.sheet.name, selected.row - 1, selected.column - 1)
    except AttributeError:  # a chart or a shape
        raise TassignError("No cell is selected.", advice) from None


def why(live: xw.Book, status: StatusBar) -> None:
    cell = _selected(live, WHAT_TO_SELECT)
    book = read_input(live, status, cell.sheet)
    person, work = pair_at(book, cell)
    try:
        answer = status.during(lambda: runs.why(book, person, work, status.budget))
    except TassignError as error:
        if error.cell is None and error.problem.endswith((f'"{person}".', f'"{work}".')):
            raise not_a_pair(cell) from error  # what looked like a name is a course, a time or a total
        raise
    dialogs.tell(live.app, *answer)


def import_(live: xw.Book, status: StatusBar, role: str) -> None:
    from tassign_addin.importing import import_as

    import_as(live, status, role)


def add(live: xw.Book, status: StatusBar, *name: str) -> None:
    book = read_input(live, status)
    addition = plan_addition(book, runs.open_source(book).template, " ".join(name))
    if addition.cells:
        write_addition(live, book, addition)
    dialogs.tell(live.app, addition.message)


def export(live: xw.Book, status: StatusBar) -> None:
    _export(live, status)


def mail(live: xw.Book, status: StatusBar, whom: str) -> None:
    _export(live, status, mail=True, changed=whom == "changed")


def _export(live: xw.Book, status: StatusBar, mail: bool = False, changed: bool = False) -> None:
    from tassign_core.exporting.run import export as export_book

    runs.agendas(read_input(live, status))  # if there is no sound plan, say so before asking for a folder
    folder = remembered.recall(live.name, "export")
    if not (folder and dialogs.confirm(live.app, f"The last export went to {folder}.", question=_SAME_FOLDER)):
        folder = dialogs.choose_folder(live.app, "Choose a folder for the calendars and pages")
    if folder:
        book = read_input(live, status)  # again: the plan may have changed meanwhile
        status.show("Exporting")
        written = export_book(book, folder, mail=mail, changed=changed)
        remembered.remember(live.name, "export", folder)
        dialogs.tell(live.app, *written.lines)


def help_(live: xw.Book, status: StatusBar) -> None:
    dialogs.tell(live.app, _HELP, "", f"tassign {version('tassign')}")


BUTTONS: dict[str, Callable[..., None]] = {
    button.__name__.rstrip("_"): button
    for button in (new, import_, add, check, solve, resolve, restore, stop, why, cover, advise, export, mail, help_)
}
