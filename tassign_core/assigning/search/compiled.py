"""How the inner loops are compiled."""

from typing import cast

import numba

from tassign_core.solving.compiling import Function, kept_on_disk


def compiled(function: Function) -> Function:
    """A function that Python calls.

    These functions allocate nothing, so they can do without Numba's reference counts, which would cost more than the
    work itself. Numba notices a change only in a function's own file: compiled functions never call across files.
    Each is saved as soon as it is done, so a run that ends in mid-compile leaves less for the next.
    """
    return kept_on_disk(function, error_model="numpy", _nrt=False, no_cfunc_wrapper=True)


def inner(function: Function) -> Function:
    """A part of a compiled function. Python cannot call it, which halves the time that compiling takes.

    It is compiled anew for each type of argument, and each constant: hence the casts in some calls.
    """
    options = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(forceinline=True, **options)(function))
