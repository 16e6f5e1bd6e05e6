"""Puts results and imports into the user's workbook, and leaves the rest of it as it was."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from tassign_core.files import disk, plain, results
from tassign_core.files.edits import edit_sheet
from tassign_core.files.graft import empty_workbook, graft, nursery, open_on
from tassign_core.files.mentions import mentioned
from tassign_core.files.package import Package
from tassign_core.files.read import SavedBook, load, naming_damage, read_book, takes_results
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import Workbook
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book, SheetEdit
from tassign_core.sheets.placement import place, place_edits
from tassign_core.sheets.results import ResultSheet


def destination(path: Path, out: Path | None) -> Path:
    """The file that results will go to. Asked before solving, so that nobody waits for a refusal."""
    own = takes_results(path)
    target = out or (path if own else _beside(path))
    suffix = path.suffix.lower() if own else ".xlsx"
    if target.suffix.lower() != suffix:
        problem = f"The results of {path.name} make an {suffix} file, which Excel would not open as {target.name}."
        raise TassignError(problem, f"Call it {target.stem}{suffix}.")
    if not own and _same(path, target):
        problem = f"{path.name} is in Strict Open XML, which tassign reads but does not write."
        raise TassignError(problem, "Choose another name for the results.")
    disk.check_writable(target)
    return target


def write_results(path: Path, target: Path, book: Book, sheets: Sequence[ResultSheet], keep_others: bool) -> None:
    """`book` is `path` as it was read. `keep_others` leaves tassign's other result sheets where they are."""
    placement = place(book, sheets, keep_others)
    named = {placement.names[result.name]: result for result in sheets}
    ours = [sheet.name for sheet in book.sheets if sheet.ours]
    built = nursery()
    with naming_damage(path):
        workbook = _opened(book, path, target) if isinstance(book, SavedBook) else empty_workbook()
        needed = mentioned(workbook, ours)
    for sheet in book.sheets:
        if sheet.name in placement.stale and sheet.name in needed:  # removing it would turn formulas into #REF!
            named[sheet.name] = ResultSheet(sheet.name, [str(title) for row in sheet.rows[:1] for title in row], ())
        elif not isinstance(book, SavedBook) and sheet.name not in (*named, *placement.stale):
            plain.lay_out(built.create_sheet(sheet.name), sheet)
    for name, result in named.items():
        results.lay_out(built.create_sheet(name), result)
    with naming_damage(path), disk.explaining(target):
        for tab in workbook.tabs():
            if tab.name in placement.stale and tab.name not in needed:
                workbook.remove(tab)
        styles = Styles(workbook)
        graft(built, workbook, styles, marked={*named, *ours})
        styles.save()
        open_on(workbook, next(iter(named)))
        if needed:
            workbook.recalculate_on_opening()
        content = workbook.packed()
    _put(content, target)


def write_edits(path: Path, book: Book, edits: Sequence[SheetEdit], sheets: Sequence[ResultSheet] = ()) -> None:
    """`book` is `path` as it was read. `sheets` go into the same save. With nothing to change, none is made."""
    if not isinstance(book, SavedBook):
        problem = f"tassign can read {path.name}, but can only import into an ordinary .xlsx or .xlsm workbook."
        raise TassignError(problem, "Save it from Excel as an Excel Workbook (.xlsx), and import into that.")
    changes = place_edits(book, edits)
    if not changes and not sheets:
        return
    with naming_damage(path), disk.explaining(path):
        workbook = _opened(book, path, path)
        styles = Styles(workbook)
        for tab, sheet in zip(workbook.tabs(), book.sheets, strict=True):
            if sheet.name in changes:
                edit_sheet(workbook, styles, tab, sheet, changes.pop(sheet.name))
        if changes:
            built = nursery()
            for name, values in changes.items():
                plain.lay_out(built.create_sheet(name), plain.sheet_of(name, values))
            graft(built, workbook, styles, after=[sheet.name for sheet in book.sheets if not sheet.ours][-1])
        if sheets:
            built, names = nursery(), place(book, sheets, keep_others=True).names
            for result in sheets:
                results.lay_out(built.create_sheet(names[result.name]), result)
            graft(built, workbook, styles, marked=names.values())
        styles.save()
        if any(sheet.formulas for sheet in book.sheets):
            workbook.recalculate_on_opening()
        content = workbook.packed()
    _put(content, path)


def _put(content: bytes, target: Path) -> None:
    disk.check_writable(target)  # again: someone may have opened it in the meantime
    disk.replace(target, content)


def _opened(book: SavedBook, path: Path, target: Path) -> Workbook:
    """The file as it is now, provided that its cells are still those that were read."""
    if _same(path, target) and load(path) != book.content:
        now = read_book(path)
        if not isinstance(now, SavedBook) or now.sheets != book.sheets:
            problem = f"{path.name} was changed while tassign was working, so it was left as it is."
            raise TassignError(problem, "Run the command again.")
        book = now
    return Workbook(Package(book.content))


def _same(path: Path, other: Path) -> bool:
    return path.samefile(other) if path.exists() and other.exists() else path.resolve() == other.resolve()


def _beside(path: Path) -> Path:
    """A name that no file has: an earlier copy may have been edited since."""
    path = path.resolve() if path.is_dir() else path
    stem = path.name if path.is_dir() else path.stem
    names = (f"{stem}-results{f'-{number}' if number > 1 else ''}.xlsx" for number in count(1))
    return next(path.with_name(name) for name in names if not path.with_name(name).exists())
