"""Time the refusal of a file that passes each stated limit by a little, and of too many pairs in every template."""

import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from math import isqrt
from pathlib import Path

from benchmarks.generate.workbook import save
from benchmarks.measure import measure
from benchmarks.solvers import TASSIGN
from tassign_core.commands import check_file
from tassign_core.findings import column_letters
from tassign_core.sheets import limits
from tassign_core.solving.budget import Budget

Sheets = Mapping[str, Iterable[Sequence[object]]]

_SHEET = "xl/worksheets/sheet1.xml"
_SIDE = isqrt(limits.MAX_PAIRS) + 1  # this many people, and as many pieces of work, pass the limit on pairs
_OPEN_SIDE = 2_300  # and this many pass the one on pairs that nothing bars


def _numbers(rows: int, columns: Sequence[int], path: Path, last: str = "") -> None:
    """A sheet of ones, written as XML, since openpyxl would take minutes. `last` is a text under them."""
    save({"TAs": []}, blank := path.with_name("blank.xlsx"))
    row = "".join(('<row r="#">', *(f'<c r="{column_letters(column)}#"><v>1</v></c>' for column in columns), "</row>"))
    with zipfile.ZipFile(blank) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in set(old.namelist()) - {_SHEET}:
            new.writestr(name, old.read(name))
        with new.open(_SHEET, "w") as sheet:
            sheet.write(b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>')
            for number in range(1, rows + 1):
                sheet.write(row.replace("#", str(number)).encode())
            text = f'<c r="A{rows + 1}" t="inlineStr"><is><t>{last}</t></is></c>'
            sheet.write(f'<row r="{rows + 1}">{text}</row></sheetData></worksheet>'.encode())


def _on_disk(path: Path) -> None:
    with path.open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)


def _unpacked(path: Path) -> None:
    save({"TAs": []}, path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive, archive.open("xl/media/image1.bmp", "w") as image:
        for _ in range(limits.MAX_UNPACKED_BYTES // limits.MEGABYTE):
            image.write(bytes(limits.MEGABYTE))


def _department(template: str, size: int) -> Sheets:
    def table(*columns: tuple[str, object]) -> list[Sequence[object]]:
        rows = ([value.format(n) if isinstance(value, str) else value for _, value in columns] for n in range(size))
        return [[header for header, _ in columns], *rows]

    people, work = table(("Name", "Person {}")), table(("ID", "W{}"), ("Course", "C{}"), ("Hours", 1))
    exams = table(("Exam", "E{}"), ("Students", 10), ("When", "2027-05-03 09:00-10:00"))
    sheets: dict[str, Sheets] = {
        "tutorials": {"TAs": people, "Tutorials": work, "Suitability": table(("Name", "Person {}"), ("W0", "can"))},
        "instructors": {"Instructors": people, "Sections": work},
        "load": {"Teachers": people, "Units": work},
        "proctors": {"Rooms": [["Room", "Capacity"], ["Hall", 60]], "Exams": exams, "Proctors": people},
        "balance": {"People": people, "Tasks": table(("Task", "W{}"), ("Hours", 1), ("Count", 1))},
        "timetable": {
            "Assistants": people,
            "Classes": table(("Class", "C{}"), ("Teaching hours", 1)),
            "Slots": [["Group", "When"], ["Mornings", "Mon 09:00-10:00"]],
            "Demand": table(("Class", "C{}"), ("Group", "Mornings"), ("Sections", 1)),
        },
    }
    return {**sheets[template], "Settings": [["Setting", "Value"], ["Template", template]]}


def cases() -> Iterator[tuple[str, Callable[[Path], None]]]:
    """Each limit, and what writes a file beyond it. The first are met before the template is known."""
    rows = limits.MAX_ROWS - 1
    yield "size on disk", _on_disk
    yield "size unpacked", _unpacked
    yield "sheets", partial(save, {f"Sheet {n}": [[1]] for n in range(limits.MAX_SHEETS + 1)})
    yield "filled rows", partial(_numbers, limits.MAX_ROWS, range(10))
    yield "filled cells", partial(_numbers, rows, range(limits.MAX_CELLS // rows + 1))
    yield "cells with blanks", partial(_numbers, rows, [*range(9), limits.MAX_SPAN // rows])
    yield "characters, in the last cell", partial(_numbers, rows, range(10), last="x" * (limits.MAX_TEXT + 1))
    for template in ("tutorials", "instructors", "load", "proctors", "balance", "timetable"):
        yield f"pairs, in {template}", partial(save, _department(template, _SIDE))
    for template in ("instructors", "load"):  # in tutorials a blank bars, and so it would take 5,000,000 filled cells
        yield f"pairs that nothing bars, in {template}", partial(save, _department(template, _OPEN_SIDE))


def main(folder: Path) -> None:
    print("| Limit | Refused as such | Seconds | MB |\n|---|---|--:|--:|")
    for name, write in cases():
        write(path := folder / "beyond.xlsx")
        run = measure(path, TASSIGN, 5, path.with_stem("out"))
        refused = "yes" if run.status == "invalid" and _names_a_limit(path) else "no"
        print(f"| {name} | {refused} | {run.wall_seconds:.1f} | {run.peak_megabytes or 0:.0f} |", flush=True)


def _names_a_limit(path: Path) -> bool:
    report, _ = check_file(path, None, Budget())
    return any("the most that tassign" in found.problem for found in report.findings)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
