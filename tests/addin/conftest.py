"""Workbooks open in LibreOffice, behind xlwings' own Book."""

import runpy
import sys
from importlib import import_module
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
import xlwings as xw

from tassign_addin import dialogs, remembered, udf
from tests.addin import office
from tests.addin.books import SMALL
from tests.addin.engine import Engine
from tests.addin.engine_ranges import Range
from tests.addin.live import open_new


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    with office.desktop(tmp_path_factory.mktemp("libreoffice")) as running:
        yield running


@pytest.fixture
def app(desktop, monkeypatch, tmp_path):
    monkeypatch.setattr(remembered, "store", lambda: tmp_path / "settings" / "chosen.json")
    monkeypatch.setattr(xw.engines, "active", xw.Engine(impl=Engine(desktop)))
    app = xw.apps.active
    yield app
    for book in list(app.books):
        book.close()
    if hasattr(xw.Book, "_mock_caller"):
        del xw.Book._mock_caller


@pytest.fixture
def tutorials(app, tmp_path):
    return open_new(app, tmp_path / "tutorials.xlsx", SMALL["tutorials"])


@pytest.fixture
def call_udf(app, monkeypatch):
    """xlwings' own dispatcher for worksheet functions. It is Windows-only, so pywin32 is stubbed to load it."""
    for name in ("pythoncom", "pywintypes", "win32com", "win32com.client", "xlwings.com_server"):
        monkeypatch.setitem(sys.modules, name, MagicMock())
    udfs = import_module("xlwings.udfs")
    windows = SimpleNamespace(Range=lambda xl: xl, is_range_instance=lambda value: isinstance(value, Range))
    for name, value in {"func": udfs.xlfunc, "arg": udfs.xlarg, "_xlwindows": windows}.items():
        monkeypatch.setattr(xw, name, value, raising=False)
    monkeypatch.setitem(xw.engines.engines_by_name, "excel", xw.engines.active)
    monkeypatch.setattr(udf, "FUNCTIONS", [])
    published = SimpleNamespace(**runpy.run_module("tassign_addin.functions"))
    monkeypatch.setattr(udfs, "get_udf_module", lambda name, book: published)
    return lambda name, *given: udfs.call_udf("", name, given, None, app.books.active.sheets[0]["Z1"].impl)


@pytest.fixture
def home(tmp_path, monkeypatch):
    home = tmp_path / "Zoë Müller & Co"
    for variable, folder in {"HOME": home, "USERPROFILE": home, "APPDATA": home / "AppData" / "Roaming"}.items():
        monkeypatch.setenv(variable, str(folder))
    return home


@pytest.fixture
def survey(tmp_path, monkeypatch):
    """The file that the user chooses."""
    monkeypatch.setattr(dialogs, "choose_file", lambda app, prompt: tmp_path / "staff.csv")
    return tmp_path / "staff.csv"
