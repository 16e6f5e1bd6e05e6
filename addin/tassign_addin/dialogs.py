"""What the buttons say and ask. Paths come from the system's dialogs: for a OneDrive folder, Excel's give a URL."""

import subprocess
import sys
from pathlib import Path
from typing import Literal

from tassign_addin.excel import xw
from tassign_core.findings import Finding

_TITLE = "tassign"
_MOST_LINES = 30  # a message box does not scroll
_MAC_ALERTS = {"info": "as informational", "critical": "as critical", "question": 'buttons {"No", "Yes"}'}
_MAC_PATIENCE = 7 * 24 * 3600  # seconds; AppleScript has no word for "never time out"


def tell(app: xw.App, *lines: str) -> None:
    _alert(app, _text(lines), "info")


def warn(app: xw.App, *lines: str) -> None:
    _alert(app, _text(lines), "critical")


def confirm(app: xw.App, *lines: str, question: str) -> bool:
    return _alert(app, f"{_text(lines)}\n\n{question}", "question") == "yes"


def sentence(found: Finding) -> str:
    """A finding as a dialog says it."""
    return f"{f'{found.cell}: ' if found.cell else ''}{found.problem} {found.fix}".strip()


def _alert(app: xw.App, text: str, kind: Literal["info", "critical", "question"]) -> str:
    """The button that was pressed, in lower case."""
    if sys.platform == "darwin":  # xlwings' alert is an Apple event sent to Excel, and gives up after a minute
        alert = f"display alert (item 1 of wording) message (item 2 of wording) {_MAC_ALERTS[kind]}"
        return _ask_mac(f"button returned of ({alert})", _TITLE, text).lower()
    options = {"buttons": "yes_no"} if kind == "question" else {"mode": kind}
    return str(app.alert(text, _TITLE, **options))


def _text(lines: tuple[str, ...]) -> str:
    if len(lines) > _MOST_LINES:
        lines = (*lines[: _MOST_LINES - 1], f"... and {len(lines) - _MOST_LINES + 1} more.")
    return "\n".join(lines)


def choose_file(app: xw.App, prompt: str) -> Path | None:
    if sys.platform == "win32":
        import win32con
        import win32gui

        kinds = "Spreadsheets and CSV files\0*.csv;*.tsv;*.txt;*.xlsx;*.xlsm;*.xls;*.ods\0"
        flags = win32con.OFN_EXPLORER | win32con.OFN_FILEMUSTEXIST
        try:
            return Path(win32gui.GetOpenFileNameW(hwndOwner=app.hwnd, Filter=kinds, Title=prompt, Flags=flags)[0])
        except win32gui.error as error:
            if error.winerror:
                raise
            return None  # Cancel is an error with no number
    return _path_on_mac("choose file with prompt (item 1 of wording)", prompt)


def choose_folder(app: xw.App, prompt: str) -> Path | None:
    if sys.platform == "win32":
        from win32com.shell import shell, shellcon

        with_new_folder_button = 0x40  # BIF_NEWDIALOGSTYLE
        flags = shellcon.BIF_RETURNONLYFSDIRS | with_new_folder_button
        chosen, _, _ = shell.SHBrowseForFolder(app.hwnd, None, prompt, flags)
        return None if chosen is None else Path(shell.SHGetPathFromIDListW(chosen))
    return _path_on_mac("choose folder with prompt (item 1 of wording)", prompt)


def choose_new_file_on_mac(prompt: str, name: str) -> Path | None:
    return _path_on_mac(
        "choose file name with prompt (item 1 of wording) default name (item 2 of wording)", prompt, name
    )


def _path_on_mac(command: str, *wording: str) -> Path | None:
    chosen = _ask_mac(f"POSIX path of ({command})", *wording)
    return Path(chosen) if chosen else None


def _ask_mac(command: str, *wording: str) -> str:
    """The words go as arguments, never into the script. Cancel makes the script fail, and so print nothing."""
    script = f"on run wording\nactivate\nwith timeout of {_MAC_PATIENCE} seconds\n{command}\nend timeout\nend run"
    done = subprocess.run(["/usr/bin/osascript", "-e", script, *wording], capture_output=True, encoding="utf-8")
    return done.stdout.removesuffix("\n")
