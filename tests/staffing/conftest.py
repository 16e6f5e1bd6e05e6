import pytest

from tassign_core.assigning.search import proving
from tassign_core.assigning.search.compiled_code import PRICES


@pytest.fixture
def hard(monkeypatch):
    """Treat every department as a large one: the annealer and prices first, and the whole model last."""
    PRICES.prepare()
    monkeypatch.setattr(proving, "_SMALL", 0)
