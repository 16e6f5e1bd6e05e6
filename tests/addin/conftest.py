"""Workbooks open in LibreOffice, behind xlwings' own Book."""

import pytest
import xlwings as xw

from tests.addin import office
from tests.addin.books import SMALL
from tests.addin.engine import Engine
from tests.addin.live import open_new


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    with office.desktop(tmp_path_factory.mktemp("libreoffice")) as running:
        yield running


@pytest.fixture
def app(desktop, monkeypatch):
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
