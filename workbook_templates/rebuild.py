"""Rebuilds this folder's workbooks and docs/reference.md: `python -m workbook_templates.rebuild`."""

from pathlib import Path

from tassign_core import catalog
from tassign_core.files.template import template_bytes
from workbook_templates.reference import reference_page

FOLDER = Path(__file__).parent
REFERENCE = FOLDER.parent / "docs" / "reference.md"


def workbook_path(name: str, example: bool) -> Path:
    return FOLDER / (f"{name}-example.xlsx" if example else f"{name}.xlsx")


def main() -> None:
    for name in catalog.TEMPLATE_NAMES:
        for example in (False, True):
            workbook_path(name, example).write_bytes(template_bytes(catalog.template(name), example))
    REFERENCE.write_text(reference_page(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
