import importlib

import pytest

from tests.support import ROOT


@pytest.fixture(scope="module")
def build_script():
    """Imports a script of addin/windows, which is a folder of scripts and not a package."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "addin/windows")
        yield importlib.import_module
