"""Writes and removes the add-in's files. Removing needs no xlwings, so it works on a broken installation too."""

import sys
from pathlib import Path

from tassign_addin.places import Places
from tassign_core.findings import TassignError


def install(places: Places, python: str = sys.executable) -> list[Path]:
    """Write the add-in's files and read them back. Returns their paths."""
    from tassign_addin.xlam import build

    # The add-in goes last, so that Excel never shows buttons that cannot work.
    contents = {places.script: applescript()} if places.script else {}
    contents[places.addin] = build(python)
    for path, content in contents.items():
        write_verified(path, content)
    # A Python from the Microsoft Store is given a private copy of AppData, which Excel never sees.
    if "LocalCache" in places.addin.resolve().parts:
        remove(places)
        raise TassignError(
            "This Python comes from the Microsoft Store, which hides the files that it writes from Excel.",
            "Use tassign-setup.exe, which brings its own Python, or install tassign in a Python from python.org.",
        )
    return list(contents)


def remove(places: Places) -> list[Path]:
    """Delete what `install` wrote. Returns the paths that were there."""
    present = [path for path in (places.addin, places.script) if path and path.exists()]
    for path in present:
        try:
            path.unlink()
        except OSError as error:
            raise _refused("remove", path, error) from error
    return present


def applescript() -> bytes:
    """xlwings' script by which Excel for Mac starts Python."""
    from tassign_addin.xlam import XLWINGS_FOLDER, XLWINGS_VERSION

    return (XLWINGS_FOLDER / f"xlwings-{XLWINGS_VERSION}.applescript").read_bytes()


def write_verified(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one working."""
    draft = path.with_name(f"~${path.name}.new")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)  # Excel would open any stray file in its start-up folder
        if path.read_bytes() != content:
            raise OSError(0, "it does not read back as it was written")
    except OSError as error:
        raise _refused("write", path, error) from error


def _refused(verb: str, path: Path, error: OSError) -> TassignError:
    return TassignError(
        f"tassign could not {verb} {path}: {error.strerror or error}.",
        "Close Excel, make sure that you may change that folder, and run this command again.",
    )
