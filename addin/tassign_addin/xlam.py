"""Builds tassign.xlam from the add-in template inside the installed xlwings, for one Python interpreter."""

import re
import shlex
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from io import BytesIO
from pathlib import Path
from xml.sax.saxutils import escape

from defusedxml import ElementTree
from pyopenvba import ExcelFile

from tassign_addin import vba
from tassign_addin.excel import xw
from tassign_addin.ribbon import ribbon_xml

XLWINGS_FOLDER, XLWINGS_VERSION = Path(xw.__file__).parent, xw.__version__
_SETTINGS_PART = "xl/worksheets/sheet1.xml"


def settings_for(python: str) -> dict[str, str]:
    """What the add-in's own settings sheet holds."""
    return {
        "INTERPRETER_WIN": python,
        "INTERPRETER_MAC": f"{shlex.quote(python)} -P",  # -P keeps the working folder off sys.path
        "ADD_WORKBOOK_TO_PYTHONPATH": "false",
        "TASSIGN_VERSION": version("tassign"),
        "XLWINGS_VERSION": XLWINGS_VERSION,
    }


def build(python: str = sys.executable) -> bytes:
    """The add-in's file. The same versions and interpreter give the same bytes."""
    with zipfile.ZipFile(BytesIO(_with_our_vba())) as stock:
        parts = {name: stock.read(name) for name in stock.namelist()}

    def edit(part: str, pattern: str, replacement: str) -> None:
        parts[part] = re.sub(pattern, lambda _: replacement, parts[part].decode(), flags=re.DOTALL).encode()

    parts["customUI/customUI.xml"] = ribbon_xml().encode()
    edit("xl/workbook.xml", r"_myaddin\.conf", "tassign.conf")
    # The template holds its author's name and folder, and an image setting that the file format does not allow.
    edit("xl/workbook.xml", r"<mc:AlternateContent.*?</mc:AlternateContent>|<extLst>.*?</extLst>", "")
    edit("docProps/core.xml", r"(?<=<dc:creator>)[^<]*|(?<=<cp:lastModifiedBy>)[^<]*", "tassign")
    edit(_SETTINGS_PART, r"<dimension [^>]*>", "")
    edit(_SETTINGS_PART, r"(?<=<sheetData>).*(?=</sheetData>)", _rows(settings_for(python)))

    package = BytesIO()
    with zipfile.ZipFile(package, "w") as archive:
        for name in sorted(parts):
            archive.writestr(zipfile.ZipInfo(name), parts[name], zipfile.ZIP_DEFLATED)
    return package.getvalue()


def settings_in(addin: Path) -> dict[str, str]:
    with zipfile.ZipFile(addin) as archive:
        sheet = ElementTree.fromstring(archive.read(_SETTINGS_PART))
    texts = [text.text or "" for text in sheet.iterfind(".//{*}t")]
    return dict(zip(texts[::2], texts[1::2], strict=True))


@cache
def _with_our_vba() -> bytes:
    with ExcelFile(XLWINGS_FOLDER / "quickstart_addin_ribbon.xlam") as addin, tempfile.TemporaryDirectory() as folder:
        project = addin.vba_project()
        project.delete_module("RibbonMyAddin")
        project.delete_module("Dictionary")
        addin.set_module("xlwings", _crlf(vba.confined(addin.get_module("xlwings"))))
        addin.set_module("ThisWorkbook", addin.get_module("ThisWorkbook") + _crlf(vba.office_text("ThisWorkbook.cls")))
        for module in ("Launcher", "Buttons", "Failures"):
            project.add_module(module, _crlf(vba.office_text(f"{module}.bas")))
        project.add_module("Functions", _crlf(vba.function_module()))
        path = Path(folder, "tassign.xlam")
        addin.save(path)
        return path.read_bytes()


def _crlf(source: str) -> str:
    return source.replace("\n", "\r\n")


def _rows(settings: Mapping[str, str]) -> str:
    def cell(address: str, text: str) -> str:
        return f'<c r="{address}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'

    return "".join(
        f'<row r="{row}">{cell(f"A{row}", name)}{cell(f"B{row}", value)}</row>'
        for row, (name, value) in enumerate(settings.items(), start=1)
    )
