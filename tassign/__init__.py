"""Teaching assignment from Python: DataFrames in, DataFrames out. `__all__` is the whole public surface."""

from tassign.api import Result, add, advise, check, cover, example, export, read, restore, solve, why
from tassign_core.findings import TassignError

__all__ = [
    "Result",
    "TassignError",
    "add",
    "advise",
    "check",
    "cover",
    "example",
    "export",
    "read",
    "restore",
    "solve",
    "why",
]
