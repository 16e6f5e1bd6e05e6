"""Puts the add-in where Excel loads it at start-up. Only the user's own folders are touched."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from pathlib import Path

import xlwings as xw

from tassign_addin.vba import APPLESCRIPT
from tassign_addin.xlam import XLWINGS_FOLDER, build
from tassign_core.findings import TassignError

ADDIN_NAME = "tassign.xlam"


@dataclass(frozen=True)
class Places:
    addin: Path
    script: Path | None = None  # Excel for Mac can start a program only through an AppleScript in one folder

    @classmethod
    def on_windows(cls, appdata: Path) -> Places:
        return cls(appdata / "Microsoft" / "Excel" / "XLSTART" / ADDIN_NAME)

    @classmethod
    def on_mac(cls, home: Path) -> Places:
        office = home / "Library/Group Containers/UBF8T346G9.Office"
        scripts = home / "Library/Application Scripts/com.microsoft.Excel"
        return cls(office / "User Content.localized/Startup.localized/Excel" / ADDIN_NAME, scripts / APPLESCRIPT)

    @classmethod
    def here(cls, platform: str = sys.platform) -> Places:
        if platform == "win32":
            return cls.on_windows(Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"))
        if platform == "darwin":
            return cls.on_mac(Path.home())
        raise TassignError(
            "The add-in needs Excel for Windows or for Mac, and this system is neither.",
            'Use "tassign solve FILE", which needs no Excel.',
        )


def install(places: Places, python: str = sys.executable) -> list[Path]:
    """Write the add-in's files and read them back. Returns their paths."""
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
            "Install Python from python.org, install tassign in it, and run this command again.",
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
    return (XLWINGS_FOLDER / f"xlwings-{xw.__version__}.applescript").read_bytes()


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
