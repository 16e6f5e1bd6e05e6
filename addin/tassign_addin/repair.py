"""Advice on mending an installation, which depends on how tassign was installed. It is on no package index."""

import json
import shlex
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

WITHOUT_THE_ADDIN = (
    'To solve from outside Excel, save and close the workbook, then right-click it and choose Send to > "Solve with '
    'tassign", or run "tassign solve FILE".'
)


def _came_from_setup() -> bool:
    """Whether tassign-setup.exe put this Python here. It has no pip, and is not on the PATH."""
    return (Path(sys.prefix).parent / "uninstall.exe").exists()


def run_doctor() -> str:
    """To end a sentence with."""
    return 'choose "tassign doctor" in the Start menu' if _came_from_setup() else 'run "tassign doctor" in a terminal'


def reinstall_addin() -> str:
    return reinstall() if _came_from_setup() else 'Close Excel and run "tassign addin install".'


def reinstall() -> str:
    """Advice that installs tassign and its libraries again, from where they came the first time."""
    if _came_from_setup():
        return "Close Excel and run tassign-setup.exe again."
    if command := reinstall_command():
        return f"Run: {subprocess.list2cmdline(command) if sys.platform == 'win32' else shlex.join(command)}"
    return "Download tassign again and install it as its docs/install.md says."


def reinstall_command() -> list[str] | None:
    """None if the installer left no record of the source, or the source has since been deleted."""
    installed = distribution("tassign")
    origin = json.loads(installed.read_text("direct_url.json") or "{}")  # the packaging standard's record
    if not (source := origin.get("url")):
        return None
    if "vcs_info" in origin:
        source = f"{origin['vcs_info']['vcs']}+{source}@{origin['vcs_info']['commit_id']}"
    elif source.startswith("file:"):
        source = url2pathname(urlparse(source).path)
        if not Path(source).exists():
            return None
    sources = ["-e", source] if origin.get("dir_info", {}).get("editable") else [source]
    if (installed.read_text("INSTALLER") or "").strip() == "uv":  # its environments have no pip
        return ["uv", "pip", "install", "--python", sys.executable, "--reinstall", *sources]
    return [sys.executable, "-m", "pip", "install", "--force-reinstall", *sources]
