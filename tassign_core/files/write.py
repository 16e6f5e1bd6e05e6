"""Puts results and imports into the user's workbook, and leaves the rest of it as it was."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from tassign_core.files import disk, earlier_copy
from tassign_core.files.read import SavedBook, book_in, load, naming_damage, takes_results
from tassign_core.files.revision import Revision
from tassign_core.findings import Finding, Severity, TassignError
from tassign_core.sheets.carrying import Carried
from tassign_core.sheets.cells import Book, SheetEdit
from tassign_core.sheets.results import ResultSheet
from tassign_core.sheets.rewriting import Rewrite, plan_rewrite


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


class Output:
    """The writing of one run's results. It is made before the run, so that a save made meanwhile is noticed.

    `book` is `path` as it was read. After the run come `open` and then `save`.
    """

    def __init__(self, path: Path, target: Path, book: Book) -> None:
        self._path, self._target, self._book = path, target, book
        self._in_place = isinstance(book, SavedBook) and _same(path, target)
        self._expected = None if self._in_place else disk.content_of(target)
        self._set_aside: Path | None = None
        self.findings: list[Finding] = []

    def open(self, has_plan: bool) -> tuple[Book, set[str]]:
        """The sheets that the results will go among, and those of tassign's that must not be removed."""
        with naming_damage(self._path), disk.explaining(self._target):
            if self._in_place:
                self._book = current = _current(self._book, self._path)
                self._expected = current.content
            self._revision = revision = Revision(self._book)
            is_copy = not self._in_place and self._expected is not None
            if is_copy and earlier_copy.take_over(revision, self._target, self._expected or b"", has_plan):
                self._set_aside = _free_name(self._target, f"{self._target.stem}-earlier", self._target.suffix)
                problem = (
                    f"{self._target.name} held things that {self._path.name} does not, "
                    f"so the old file was kept as {self._set_aside.name}."
                )
                self.findings.append(Finding(Severity.WARNING, None, problem, "Delete it if you do not need it."))
            return revision.book, revision.needed()

    def save(self, rewrite: Rewrite) -> None:
        with naming_damage(self._path), disk.explaining(self._target):
            self._revision.rewrite(rewrite)
            self._revision.workbook.package.comment = b"" if self._in_place else earlier_copy.UNTOUCHED
            content = self._revision.packed()
        disk.replace(self._target, content, self._expected, self._set_aside)


def write_results(path: Path, target: Path, book: Book, sheets: Sequence[ResultSheet], keep_others: bool) -> None:
    """`book` is `path` as it was read. `keep_others` leaves tassign's other result sheets where they are."""
    output = Output(path, target, book)
    among, needed = output.open(has_plan=not keep_others)
    output.save(plan_rewrite(among, sheets, keep_others, needed))


def scratch_bytes(sheets: Sequence[Carried]) -> bytes:
    """A workbook of these sheets alone, with their marks and records, for Excel to copy them from."""
    revision = Revision(Book([]))
    revision.write([Carried(sheet.result, sheet.record) for sheet in sheets])
    return revision.packed()


def write_edits(
    path: Path, book: Book, edits: Sequence[SheetEdit], sheets: Sequence[ResultSheet] = ()
) -> list[Finding]:
    """`book` is `path` as it was read. `sheets` go into the same save. With nothing to change, none is made.

    Returns warnings about the user's remarks on `sheets`.
    """
    if isinstance(book, SavedBook) and not sheets and not any(edit.values for edit in edits):
        return []
    with revising(path, book) as revision:
        revision.edit(edits)
        if not sheets:
            return []
        rewrite = plan_rewrite(revision.book, sheets, keep_others=True)
        revision.rewrite(rewrite, show=False)
        return rewrite.findings


@contextmanager
def revising(path: Path, book: Book) -> Iterator[Revision]:
    """The workbook, to be changed and then saved in place. `book` is `path` as it was read."""
    if not isinstance(book, SavedBook):
        problem = f"tassign can read {path.name}, but can only import into an ordinary .xlsx or .xlsm, or add to one."
        raise TassignError(problem, "Save it from Excel as an Excel Workbook (.xlsx), and use that.")
    with naming_damage(path), disk.explaining(path):
        book = _current(book, path)
        yield (revision := Revision(book))
        revision.workbook.package.comment = b""
        content = revision.packed()
    disk.replace(path, content, book.content)


def _current(book: Book, path: Path) -> SavedBook:
    """The file as it is now, provided that its cells are still those that were read."""
    content = load(path)
    now = book if isinstance(book, SavedBook) and content == book.content else book_in(path, content)
    if not isinstance(now, SavedBook) or (now is not book and now.sheets != book.sheets):
        raise disk.changed_meanwhile(path)
    return now


def _same(path: Path, other: Path) -> bool:
    return path.samefile(other) if path.exists() and other.exists() else path.resolve() == other.resolve()


def _beside(path: Path) -> Path:
    """A name that no file has: an earlier copy may have been edited since."""
    path = path.resolve() if path.is_dir() else path
    return _free_name(path, f"{path.name if path.is_dir() else path.stem}-results", ".xlsx")


def _free_name(beside: Path, stem: str, suffix: str) -> Path:
    names = (f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in count(1))
    return next(beside.with_name(name) for name in names if not beside.with_name(name).exists())
