"""The `export` command."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from tassign_core import runs
from tassign_core.exporting.calendars import PRODUCT, Calendars
from tassign_core.exporting.file_names import INDEX, file_names
from tassign_core.exporting.pages import GENERATOR, index_page, linked_files, person_page
from tassign_core.exporting.term import read_term
from tassign_core.findings import TassignError
from tassign_core.job import Agenda
from tassign_core.sheets.cells import Book
from tassign_core.sheets.source import Source
from tassign_core.staffing.input.sheets import LAYOUTS

_MARKS = (PRODUCT.encode(), GENERATOR.encode())


def export(book: Book, folder: Path) -> list[Path]:
    """Write each person's page and calendar into `folder`. Returns the files, the index first."""
    source, agendas = runs.agendas(book)
    return _publish(source, agendas, Path(folder))


def _publish(source: Source, agendas: Sequence[Agenda], folder: Path) -> list[Path]:
    if not agendas:
        raise TassignError(
            "The plan names no people, so there is nobody to make a page for.", "List the people, then Solve again."
        )
    duties = [duty for agenda in agendas for duty in agenda.duties]
    term = read_term(source, duties)
    calendars = Calendars(term, duties) if term else None
    names = file_names([agenda.person for agenda in agendas])
    unit = LAYOUTS[source.template.name].words.hour if source.template.name in LAYOUTS else "hour"
    contents = {folder / f"{INDEX}.html": index_page(agendas, names, term, unit)}
    for agenda, name in zip(agendas, names, strict=True):
        contents[folder / f"{name}.html"] = person_page(agenda, name, term, unit)
        if calendars:
            contents[folder / f"{name}.ics"] = calendars.of(agenda)
    try:
        _write(folder, contents)
    except OSError as error:
        problem = f"The files cannot be written to {folder}: {error.strerror}."
        raise TassignError(problem, "Choose a folder that you can save in.") from error
    return list(contents)


def _write(folder: Path, contents: Mapping[Path, bytes]) -> None:
    """An earlier export is replaced; any other file stops the export before it starts."""
    for path in contents:
        if (path.is_symlink() or path.exists()) and not _is_ours(path):
            raise TassignError(
                f"{path} is already there, and tassign did not write it.", "Move it away, or choose another folder."
            )
    folder.mkdir(parents=True, exist_ok=True)
    for path in _earlier_export(folder):  # or someone who has left would still have a page
        path.unlink()
    for path, content in contents.items():
        path.write_bytes(content)


def _is_ours(path: Path) -> bool:
    return path.is_file() and not path.is_symlink() and any(mark in path.read_bytes() for mark in _MARKS)


def _earlier_export(folder: Path) -> list[Path]:
    """The files that the last index lists. A copy that the user made is not among them."""
    index = folder / f"{INDEX}.html"
    listed = linked_files(index.read_bytes()) if index.exists() else set()
    return [path for path in folder.iterdir() if path.name in listed and _is_ours(path)]
