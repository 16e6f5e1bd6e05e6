"""Where Excel looks for add-ins as it starts, in the user's own folders."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from tassign_core.findings import TassignError

APPLESCRIPT = "tassign.applescript"
ADDIN_NAME = "tassign.xlam"


@dataclass(frozen=True)
class Places:
    """The files that make up an installed add-in."""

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
