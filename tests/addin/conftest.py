"""Workbooks open in LibreOffice, behind xlwings' own Book."""

import pytest
import xlwings as xw

from tassign_core import catalog
from tassign_core.files.template import write_template
from tests.addin import office
from tests.addin.engine import Engine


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
    """The example, open."""
    write_template(catalog.template("tutorials"), path := tmp_path / "tutorials.xlsx", True)
    return app.books.open(path)
