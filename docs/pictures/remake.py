"""Remakes the manual's pictures, by following first-plan.md with the real product.

Run `python docs/pictures/remake.py`. It needs LibreOffice, pdftoppm, Chromium and Pillow.
"""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl

import tassign

HERE = Path(__file__).parent
SAMPLES = HERE.parent / "samples"
TEMPLATES = HERE.parent.parent / "workbook_templates"
TERM = {"Term start": "2027-01-18", "Term end": "2027-04-30", "Time zone": "Europe/London"}
DOTS_AN_INCH = 130
MARGIN = 16  # pixels


def follow_the_manual(folder: Path) -> Iterator[tuple[str, Path, str]]:
    """Yields each picture's name, workbook and sheet, at the moment when the manual shows it."""
    example, mine = folder / "example.xlsx", folder / "mine.xlsx"
    shutil.copyfile(TEMPLATES / "tutorials-example.xlsx", example)
    tassign.solve(example, out=example)
    yield from ((sheet.lower(), example, sheet) for sheet in ("Summary", "Assignments", "Week"))

    shutil.copyfile(TEMPLATES / "tutorials.xlsx", mine)
    _expect(tassign.import_file(mine, SAMPLES / "classes.csv", "work"), "imported")
    yield "tutorials", mine, "Tutorials"
    _expect(tassign.import_file(mine, SAMPLES / "staff.csv", "people"), "questions")
    yield "mapping", mine, "Mapping"
    _type(mine, "Mapping", "Read as", {"Hired for": "Max hours"})
    _expect(tassign.import_file(mine, SAMPLES / "staff.csv", "people"), "imported")
    _expect(tassign.import_file(mine, SAMPLES / "survey.csv", "preferences"), "imported")
    yield "suitability", mine, "Suitability"

    _expect(tassign.solve(mine, out=mine), "infeasible")
    yield "errors", mine, "Errors"
    yield "nearest-plan", mine, "Nearest plan"
    _type(mine, "TAs", "Max hours", {"TA 4": 4})
    _type(mine, "Settings", "Value", TERM)
    _expect(tassign.solve(mine, out=mine), "optimal")
    tassign.export(mine, folder / "pages")


def _expect(result: Any, status: str) -> None:
    if result.status != status:
        raise RuntimeError(f"The manual expects {status} here, and not {result.status}.")


def _type(path: Path, sheet: str, column: str, values: dict[str, Any]) -> None:
    """Types each value under that heading, in the row that holds its key."""
    workbook = openpyxl.load_workbook(path)
    header, *rows = workbook[sheet].rows
    at = [cell.value for cell in header].index(column)
    for key, value in values.items():
        next(row for row in rows if key in [cell.value for cell in row])[at].value = value
    workbook.save(path)


def _set_aside(path: Path, name: str, copy: Path) -> None:
    """That sheet alone, to be printed on one page with its row numbers and column letters."""
    workbook = openpyxl.load_workbook(path)
    for other in [sheet for sheet in workbook if sheet.title != name]:
        workbook.remove(other)
    workbook.active = sheet = workbook[name]
    sheet.oddFooter.left.text = sheet.oddFooter.right.text = None
    sheet.print_options.headings, sheet.print_options.gridLines = name not in ("Summary", "Assignments", "Week"), False
    sheet.page_setup.paperSize, sheet.page_setup.orientation = sheet.PAPERSIZE_A3, "landscape"
    sheet.page_setup.fitToWidth = sheet.page_setup.fitToHeight = 1
    workbook.save(copy)


def _run(*command: object) -> None:
    subprocess.run([str(part) for part in command], check=True, capture_output=True)


def _trimmed(path: Path) -> Any:
    from PIL import Image, ImageChops

    picture = Image.open(path).convert("RGB")
    return picture.crop(ImageChops.difference(picture, Image.new("RGB", picture.size, "white")).getbbox())


def _save(name: str, *pictures: Any) -> None:
    """Side by side, on white."""
    from PIL import Image

    width, height = sum(picture.width + MARGIN for picture in pictures), max(picture.height for picture in pictures)
    whole, left = Image.new("RGB", (width + MARGIN, height + 2 * MARGIN), "white"), MARGIN
    for picture in pictures:
        whole.paste(picture, (left, MARGIN))
        left += picture.width + MARGIN
    whole.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(HERE / f"{name}.png", optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder, copies = Path(temporary), []
        for name, path, sheet in follow_the_manual(folder):
            copies.append(folder / f"{name}.xlsx")
            _set_aside(path, sheet, copies[-1])
        profile = f"-env:UserInstallation={(folder / 'office').as_uri()}"
        _run("soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *copies)
        for copy in copies:
            _run("pdftoppm", "-png", "-singlefile", "-r", DOTS_AN_INCH, copy.with_suffix(".pdf"), copy.with_suffix(""))
        browser = ("chromium", "--headless", "--no-sandbox", f"--user-data-dir={folder / 'browser'}")
        page = next((folder / "pages").glob("TA*2.html")).as_uri()
        _run(*browser, "--hide-scrollbars", "--window-size=900,1300", f"--screenshot={folder / 'page.png'}", page)
        pictures = {name: _trimmed(folder / f"{name}.png") for name in (*(copy.stem for copy in copies), "page")}
    _save("solved", pictures.pop("assignments"), pictures.pop("week"))
    for name, picture in pictures.items():
        _save(name, picture)


if __name__ == "__main__":
    main()
