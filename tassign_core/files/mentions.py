"""Which result sheets the user's own formulas, charts, names and pivot tables draw on."""

from collections.abc import Collection
from html import escape

from tassign_core.files.batches import blocks
from tassign_core.files.workbook import Workbook

_OVERLAP = 256  # longer than any mention, so that none is lost between two blocks
_WITH_REFERENCES = ("worksheet", "chart", "chartEx", "pivotCacheDefinition", "ctrlProp", "table")


def mentioned(workbook: Workbook, sheets: Collection[str]) -> set[str]:
    """By a plain search of the XML, which at worst finds one too many."""
    if not sheets:
        return set()
    signs = {sheet: _signs(escape(sheet, quote=False)) for sheet in sheets}

    def within(xml: bytes) -> set[str]:
        return {sheet for sheet in signs if any(sign in xml for sign in signs[sheet])}

    found = within(" ".join(workbook.formulas).encode())
    ours = [tab.part for tab in workbook.tabs() if tab.ours]
    for link in workbook.package.walk(avoiding=ours):
        if link.kind in _WITH_REFERENCES and link.part in workbook.package:
            end = b""
            for block in blocks(workbook.package, link.part):
                if b"!" in end + block or link.kind == "pivotCacheDefinition":
                    found |= within(end + block)
                end = block[-_OVERLAP:]
    return found


def _signs(name: str) -> list[bytes]:
    return [sign.encode() for sign in (f"{name}!", f"{name}'!", f"{name}&apos;!", f'sheet="{name}"')]
