"""What the buttons say and ask. Paths come from the system's dialogs: for a OneDrive folder, Excel's give a URL."""

import subprocess
import sys
from pathlib import Path

import xlwings as xw

_TITLE = "tassign"
_MOST_LINES = 30  # a message box does not scroll


def tell(app: xw.App, *lines: str) -> None:
    app.alert(_text(lines), _TITLE, mode="info")


def warn(app: xw.App, *lines: str) -> None:
    app.alert(_text(lines), _TITLE, mode="critical")


def confirm(app: xw.App, *lines: str, question: str) -> bool:
    return bool(app.alert(f"{_text(lines)}\n\n{question}", _TITLE, buttons="yes_no") == "yes")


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
    return _ask_mac("choose file with prompt (item 1 of wording)", prompt)


def choose_folder(app: xw.App, prompt: str) -> Path | None:
    if sys.platform == "win32":
        from win32com.shell import shell, shellcon

        with_new_folder_button = 0x40  # BIF_NEWDIALOGSTYLE
        flags = shellcon.BIF_RETURNONLYFSDIRS | with_new_folder_button
        chosen, _, _ = shell.SHBrowseForFolder(app.hwnd, None, prompt, flags)
        return None if chosen is None else Path(shell.SHGetPathFromIDListW(chosen))
    return _ask_mac("choose folder with prompt (item 1 of wording)", prompt)


def choose_new_file_on_mac(prompt: str, name: str) -> Path | None:
    return _ask_mac("choose file name with prompt (item 1 of wording) default name (item 2 of wording)", prompt, name)


def _ask_mac(command: str, *wording: str) -> Path | None:
    """Cancel makes the script fail, and so print nothing."""
    script = f"on run wording\nactivate\nPOSIX path of ({command})\nend run"
    done = subprocess.run(["/usr/bin/osascript", "-e", script, *wording], capture_output=True, encoding="utf-8")
    return Path(done.stdout.removesuffix("\n")) if done.stdout else None
