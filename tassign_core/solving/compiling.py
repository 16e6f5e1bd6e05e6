"""Compiles a function with Numba, and keeps the machine code for the next run. Importing this does not load Numba.

Numba's own cache notices only a change to a function's file, and fails the call if it cannot be read or written. This
one also depends on tassign's version and on what the function takes from other files, and can always be done without.
"""

from __future__ import annotations

import hashlib
import inspect
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])


def kept_on_disk(function: Function, **options: Any) -> Function:
    """Machine code that runs beside other threads, and is kept for the next run if there is anywhere to keep it."""
    import numba

    compiled = numba.njit(nogil=True, **options)(function)
    with suppress(Exception):  # no folder can be written, or this Numba's cache is built differently
        compiled._cache = _cache_for(function, options)
    return cast(Function, compiled)


@cache
def _version() -> str:
    try:
        return metadata.version("tassign")
    except metadata.PackageNotFoundError:
        return "not installed"


def _built_in(module: ModuleType, seen: set[ModuleType]) -> bytes:
    """All that Numba may freeze into a module's functions: its source, its constants, and what it calls elsewhere."""
    seen.add(module)
    parts = [Path(inspect.getfile(module)).read_bytes()]
    for name, value in vars(module).items():
        home = value if isinstance(value, ModuleType) else inspect.getmodule(getattr(value, "py_func", None))
        if home and home not in seen and home.__name__.startswith("tassign"):
            parts.append(_built_in(home, seen))
        elif isinstance(value, int | float | tuple | np.generic | np.dtype | np.ndarray):
            parts.append(f"{name}={value.tolist() if isinstance(value, np.ndarray) else value!r}".encode())
    return b"\n".join(parts)


def _cache_for(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    from numba.core import caching, serialize

    source = _built_in(cast(ModuleType, inspect.getmodule(function)), set())
    stamp = hashlib.sha256(f"{_version()} {options}".encode() + source).digest()

    class CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
        """Damaged machine code would crash the process, so it is stored with a checksum."""

        def save(self, key: Any, data: Any) -> None:
            code = serialize.dumps(data)
            super().save(key, (hashlib.sha256(stamp + code).digest(), code))

        def load(self, key: Any) -> Any:
            try:
                checksum, code = super().load(key) or (b"", b"")
                return pickle.loads(code) if checksum == hashlib.sha256(stamp + code).digest() else None
            except Exception:  # unpickling a damaged file can raise almost anything
                with suppress(OSError):
                    self.flush()
                return None

    class OptionalCache(caching.FunctionCache):  # type: ignore[misc]
        def save_overload(self, signature: Any, data: Any) -> None:
            with suppress(Exception):  # a full disk or a read-only folder only means compiling again next time
                super().save_overload(signature, data)

    kept = OptionalCache(function)
    kept._cache_file = CheckedFiles(kept.cache_path, kept._impl.filename_base, stamp)
    return kept
