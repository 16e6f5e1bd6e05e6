"""What the searches that Numba compiles have in common. Importing this does not load Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from tassign_core.findings import Finding, Severity

Function = TypeVar("Function", bound=Callable[..., Any])

STILL_PREPARING = Finding(
    Severity.WARNING,
    None,
    "The time went on preparing the search, which is slow only the first time after installing.",
    "Solve again.",
)


def kept_on_disk(function: Function, **options: Any) -> Function:
    """Machine code that runs beside other threads, and is kept for the next run if there is anywhere to keep it."""
    import numba

    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True, **options)(function))
