"""The house style of every sheet that tassign makes, on openpyxl's worksheets."""

from __future__ import annotations

import datetime as dt
import math
import re
import unicodedata
from copy import copy
from functools import cache
from typing import Any, NamedTuple

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.page import PageMargins

from tassign_core.cell_values import ErrorValue, Plain
from tassign_core.files import values
from tassign_core.findings import Cell, column_letters
from tassign_core.sheets import limits
from tassign_core.sheets.results import Styled, Tone

Worksheet = Any  # openpyxl has no type information

NAVY, GREEN, GREY, WHITE, LINK, RULE = "1F3A5F", "2E7D5B", "5F6B7A", "FFFFFF", "0B5CAD", "C9D1DB"
COLOURS = {NAVY, GREEN, GREY, WHITE, LINK, "000000", *(tone.value for tone in Tone)}  # of fills and fonts on results
ALERT_TITLE = "Is this right?"  # of tassign's dropdowns, which are known by it
TEXT = "@"
LINE, _TALLEST_ROW = 15, 409  # points
_UPRIGHT_PAGE, _WIDE_PAGE = 95, 210  # characters that print legibly across one page
_EDGES = {"box": ("left", "right", "top", "bottom"), "over": ("top",), "under": ("bottom",), "divider": ()}
_SIZES = {"quiet": 9, "large": 14}  # points, by emphasis
_EXCEL_WOULD_CONVERT = re.compile(r"[=+\-@'#]|[\d\s.,:/%eE+\-]+$|(true|false)$", re.IGNORECASE)


class CellStyle(NamedTuple):
    """How a cell looks. `across` and `down` are its alignments."""

    fill: str | None = None
    colour: str = "000000"
    bold: bool = False
    size: int = 11
    across: str | None = None
    down: str = "top"
    wrap: bool = False
    indent: int = 0
    turned: bool = False
    lines: str = ""  # any of "box", "over", "under" and "divider", which is a heavy line on the left
    number_format: str = "General"


HEADER = CellStyle(NAVY, WHITE, bold=True, across="left", down="center", wrap=True)


def styled(style: CellStyle, cell: Styled) -> CellStyle:
    """`style`, with whatever the cell asks for itself."""
    return style._replace(
        fill=cell.tone.value if cell.tone else style.fill,
        colour=GREY if cell.emphasis == "quiet" else style.colour,
        bold=cell.bold or style.bold,
        size=_SIZES[cell.emphasis] if cell.emphasis else style.size,
        number_format=cell.number_format or style.number_format,
    )


class SheetWriter:
    """Writes on one worksheet. Rows and columns count from 0, and text is never taken for a formula."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self._styles: dict[tuple[CellStyle, bool], Any] = {}

    def write(self, row: int, column: int, value: Plain | ErrorValue, style: CellStyle) -> Any:
        cell, quoted = self.sheet.cell(row + 1, column + 1), False
        if isinstance(value, float) and not math.isfinite(value):
            value = str(value)
        if isinstance(value, str):
            cell.value = values.escaped(limits.cut(value))[: limits.MAX_TEXT] or None
            cell.data_type = "s" if value else "n"
            # Like a typed apostrophe: the cell stays text even after someone edits it.
            quoted = style.number_format != TEXT and bool(_EXCEL_WOULD_CONVERT.match(value))
        elif isinstance(value, ErrorValue):
            cell.value = value.code
        else:
            cell.value = value
            if isinstance(value, dt.date | dt.time | dt.timedelta):
                style = style._replace(number_format=values.format_for(value))
        # openpyxl hashes a font, fill and border each time that one is set, which is most of the cost of a cell.
        if (known := self._styles.get((style, quoted))) is not None:
            cell._style = copy(known)
        else:
            apply_style(cell, style)
            cell.quotePrefix = quoted
            self._styles[style, quoted] = copy(cell._style)
        return cell

    def link(self, row: int, column: int, value: Plain, style: CellStyle, target: Cell) -> None:
        cell = self.write(row, column, value, style._replace(colour=LINK))
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quoted_sheet(target.sheet)}!{target.address}")

    def column(self, column: int, width: float, style: CellStyle | None = None) -> None:
        """`style` is what the cells that the user has yet to fill will have."""
        dimension = self.sheet.column_dimensions[column_letters(column)]
        dimension.width = round(width, 1)
        if style:
            apply_style(dimension, style)

    def hide_columns(self, first: int, last: int) -> None:
        span = self.sheet.column_dimensions[column_letters(first)]
        span.min, span.max, span.hidden = first + 1, last + 1, True

    def height(self, row: int, points: float) -> None:
        self.sheet.row_dimensions[row + 1].height = points

    def freeze(self, columns: int = 0) -> None:
        self.sheet.freeze_panes = f"{column_letters(columns)}2"

    def dropdown(self, cells: str, source: str, advice: str) -> None:
        """Only a warning stands in the way of another value: tassign reads more spellings than it offers."""
        self.validate(cells, advice, type="list", formula1=source)

    def validate(self, cells: str, advice: str, **rule: str) -> None:
        alert = {"errorStyle": "warning", "errorTitle": ALERT_TITLE, "error": advice[:225]}
        self.sheet.add_data_validation(
            DataValidation(sqref=cells, allow_blank=True, showErrorMessage=True, **alert, **rule)
        )

    def set_up_printing(self, width: float, *, titles: bool = True, landscape: bool = False) -> None:
        """As wide as one page, unless that would make it too small to read."""
        sheet = self.sheet
        sheet.page_setup.orientation = "landscape" if landscape or width > _UPRIGHT_PAGE else "portrait"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = math.ceil(width / _WIDE_PAGE), 0
        sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.75, footer=0.35)
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F: &A", "Page &P of &N"
        if titles:
            sheet.print_title_rows = "1:1"
        if width > _WIDE_PAGE:
            sheet.print_title_cols = "A:A"


def apply_style(target: Any, style: CellStyle) -> None:
    """`target` is a cell, or a whole column."""
    underline = "single" if style.colour == LINK else None
    target.font = Font("Calibri", style.size, style.bold, color=f"FF{style.colour}", underline=underline, family=2)
    target.fill = PatternFill("solid", fgColor=f"FF{style.fill}") if style.fill else PatternFill()
    target.alignment = Alignment(style.across, style.down, 90 * style.turned, style.wrap or None, indent=style.indent)
    side = Side("thin", f"FF{RULE}")
    sides = [edge for word in style.lines.split() for edge in _EDGES[word]]
    divider = {"left": Side("medium", f"FF{GREY}")} if "divider" in style.lines else {}
    target.border = Border(**dict.fromkeys(sides, side) | divider)
    target.number_format = style.number_format


def quoted_sheet(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


def below_header(column: int) -> str:
    return f"{column_letters(column)}2:{column_letters(column)}{limits.MAX_ROW_NUMBER}"


def listing(choices: tuple[str, ...] | list[str]) -> str | None:
    """A dropdown's source, or None if Excel cannot hold these choices in one."""
    text = ",".join(choices)
    fits = len(text) <= 255 and text.isprintable() and not any("," in word or '"' in word for word in choices)
    return f'"{text}"' if fits and choices else None


def width_of(value: object) -> float:
    """Roughly how many digits wide a value's longest line is."""
    if value is None:
        return 0
    if not isinstance(value, str):
        return len(f"{value:.10g}" if isinstance(value, float) else str(value))
    # fsum, because sum rounds differently from one Python to the next, and the same workbook should come of each.
    return max(math.fsum(map(_letter_width, line[:200])) for line in value.split("\n"))


def heading_width(title: str, most: float) -> float:
    """A header wider than `most` wraps between its words."""
    return max([min(width_of(title), most), *map(width_of, title.split())])


def height_of(text: str, width: float, size: int = 11) -> float:
    """The points that a row needs for this text, wrapped. Not every program works that out on opening a file."""
    lines, scale = 0, size / CellStyle().size
    width /= scale
    for paragraph in text.split("\n"):
        used = math.inf
        for word in map(width_of, paragraph.split(" ")):
            if (used := used + _letter_width(" ") + word) > width:
                whole, used = divmod(word, width)
                lines += int(whole) + 1
    return min(LINE * scale * lines + 3, _TALLEST_ROW)


@cache
def _letter_width(letter: str) -> float:
    if letter in " .,:;'-()ijlftrI":
        return 0.65
    if not letter.isascii() and unicodedata.east_asian_width(letter) in "WF":
        return 2.2
    return 1.7 if letter in "mwMW@%" else 1.25 if letter.isupper() else 1.05
