"""How the inner loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Machine code that runs beside other threads and is kept on disk for the next run.

    These functions allocate nothing, so they can do without Numba's reference counts, which would cost more than the
    work itself. Numba notices a change only in a function's own file: compiled functions never call across files.
    Each is saved as soon as it is done, so a run that ends in mid-compile leaves less for the next.
    """
    options = {"nogil": True, "forceinline": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder to keep it in
        return cast(Function, numba.njit(**options)(function))


def inner(function: Function) -> Function:
    """A part of a compiled function. Python cannot call it, which halves the time that compiling takes.

    It is compiled anew for each type of argument, and each constant: hence the casts in some calls.
    """
    options = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(forceinline=True, **options)(function))
