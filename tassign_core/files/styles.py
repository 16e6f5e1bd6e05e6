"""A workbook's table of styles. It only ever grows at the end, and never by a style that it already has."""

from __future__ import annotations

from collections.abc import Hashable
from copy import deepcopy

from lxml import etree

from tassign_core.files import values
from tassign_core.files.house_style import COLOURS
from tassign_core.files.package import MAIN, RELATIONS, Element, serialised
from tassign_core.files.workbook import Workbook, child

_ORDER = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles"),
    *("colors", "extLst"),
)
_FONT_ORDER = (
    *("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign", "sz", "color", "name"),
    *("family", "charset", "scheme"),
)
_FIRST_OWN_FORMAT = 164
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"
# What Excel takes for granted at the start of each list.
_LEAST = f"""<styleSheet xmlns="{MAIN}">
<fonts><font><sz val="11"/><name val="Calibri"/><family val="2"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""


class Styles:
    """Styles are known by their numbers, as cells know them."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook, self._part = workbook, workbook.shared_part("styles")
        self._root = workbook.package.xml(self._part) if self._part else etree.fromstring(_LEAST)
        self._known: dict[str, dict[Hashable, int]] = {}
        self._highlights: dict[int, dict[str, str]] = {}
        self._grown = not self._part
        for least in etree.fromstring(_LEAST):
            entries = child(self._root, etree.QName(least).localname, _ORDER)
            if missing := least[len(entries) :]:
                entries.extend(missing)
                entries.set("count", str(len(entries)))

    def copy(self, source: Styles, number: int) -> int:
        """The number here of a style of another workbook."""
        style = deepcopy(source._entries("cellXfs")[number])
        for group, key in (("fonts", "fontId"), ("fills", "fillId"), ("borders", "borderId")):
            entry = deepcopy(source._entries(group)[int(style.get(key, 0))])
            if group == "fonts":  # openpyxl's order is not the standard's
                entry[:] = sorted(entry, key=lambda part: _FONT_ORDER.index(etree.QName(part).localname))
            style.set(key, str(self._number(group, entry)))
        style.set("numFmtId", str(self._format_id(source.number_format(number))))
        style.set("xfId", "0")
        for applied in ("applyNumberFormat", "applyFont", "applyFill", "applyBorder"):
            style.set(applied, "1")
        return self._number("cellXfs", style)

    def copy_conditional(self, source: Styles, number: int) -> int:
        """The same, for a style of conditional formats and tables."""
        return self._number("dxfs", deepcopy(source._entries("dxfs")[number]))

    def is_highlight(self, number: int) -> bool:
        """Whether the style has a fill or a font that tassign never uses."""
        return bool(self._highlight(number))

    def highlighted(self, number: int, like: int) -> int:
        """The style that differs from this one by the highlight of the style `like`."""
        style = deepcopy(self._style(number))
        style.attrib.update({**self._highlight(like), "applyFill": "1", "applyFont": "1"})
        return self._number("cellXfs", style)

    def aligned_like(self, number: int) -> int:
        """The plain style, with the alignment of this one."""
        if (alignment := self._style(number).find("{*}alignment")) is None:
            return 0
        style = deepcopy(self._style(0))
        style[:] = [deepcopy(alignment), *style.findall("{*}protection")]
        style.set("applyAlignment", "1")
        return self._number("cellXfs", style)

    def number_format(self, number: int) -> str:
        format_id = int(self._style(number).get("numFmtId", 0))
        return self._formats().get(format_id) or values.builtin_format(format_id)

    def reformatted(self, number: int, number_format: str) -> int:
        """The style that differs from this one in its number format alone."""
        style = deepcopy(self._style(number))
        style.attrib.update({"numFmtId": str(self._format_id(number_format)), "applyNumberFormat": "1"})
        return self._number("cellXfs", style)

    def save(self) -> None:
        package = self.workbook.package
        if not self._part:
            self._part = "xl/styles.xml" if "xl/styles.xml" not in package else package.free_name("xl/styles.xml")
            package.link(self.workbook.part, self._part, f"{RELATIONS}/styles")
        if self._grown:
            package.put(self._part, serialised(self._root), _CONTENT_TYPE)

    def _style(self, number: int) -> Element:
        entries = self._entries("cellXfs")
        return entries[number if number < len(entries) else 0]

    def _highlight(self, number: int) -> dict[str, str]:
        if number not in self._highlights:
            ids = {key: self._style(number).get(key, "0") for key in ("fillId", "fontId")}
            fill, font = self._entries("fills")[int(ids["fillId"])], self._entries("fonts")[int(ids["fontId"])]
            fill_colour = fill.find("{*}patternFill[@patternType='solid']/{*}fgColor")
            marked = any(mark.get("val") not in ("0", "false") for mark in font.iter("{*}i", "{*}strike"))
            foreign = {"fillId": _is_foreign(fill_colour), "fontId": marked or _is_foreign(font.find("{*}color"), "1")}
            self._highlights[number] = {key: ids[key] for key in ids if foreign[key]}
        return self._highlights[number]

    def _entries(self, group: str) -> Element:
        return child(self._root, group, _ORDER)

    def _formats(self) -> dict[int, str]:
        return {int(f.get("numFmtId")): f.get("formatCode") for f in self._root.iterfind("{*}numFmts/{*}numFmt")}

    def _format_id(self, code: str) -> int:
        own = self._formats()
        # The other built-in formats change with the reader's country.
        builtin = {key: values.builtin_format(key) for key in (0, 1, 2, 3, 4, 9, 10, 49)}
        if (found := next((key for key, known in (builtin | own).items() if known == code), None)) is not None:
            return found
        used = (int(f.get("numFmtId")) for f in self._root.iter("{*}numFmt"))  # conditional formats have theirs too
        found = max([_FIRST_OWN_FORMAT - 1, *used]) + 1
        self._number("numFmts", etree.Element(f"{{{MAIN}}}numFmt", numFmtId=str(found), formatCode=code))
        return found

    def _number(self, group: str, entry: Element) -> int:
        entries = self._entries(group)
        if group not in self._known:
            self._known[group] = {_contents(known): index for index, known in reversed(list(enumerate(entries)))}
        number = self._known[group].setdefault(_contents(entry), len(entries))
        if number == len(entries):
            entries.append(entry)
            entries.set("count", str(len(entries)))
            self._grown = True
        return number


def _is_foreign(colour: Element | None, plain_theme: str | None = None) -> bool:
    """Whether it is none of tassign's colours. `plain_theme` is the theme's colour that counts as none at all."""
    if colour is None or (plain_theme and colour.get("theme") == plain_theme and not colour.get("tint")):
        return False
    return str(colour.get("rgb", ""))[-6:].upper() not in COLOURS


def _contents(element: Element) -> Hashable:
    return element.tag, frozenset(element.items()), tuple(map(_contents, element))
