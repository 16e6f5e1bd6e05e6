"""Teaching assignment from Python: DataFrames in, DataFrames out. `__all__` is the whole public surface."""

from tassign.api import (
    ImportResult,
    Result,
    add,
    advise,
    check,
    cover,
    example,
    export,
    import_file,
    read,
    restore,
    solve,
    why,
)
from tassign_core.findings import TassignError

__all__ = [
    "ImportResult",
    "Result",
    "TassignError",
    "add",
    "advise",
    "check",
    "cover",
    "example",
    "export",
    "import_file",
    "read",
    "restore",
    "solve",
    "why",
]
