"""The files and folders last chosen for each workbook, so that a button need not ask again.

They are kept in the user's own settings folder and not in the workbook: one that is passed on then gives no path
away, and one that is received cannot name a file to read.
"""

import json
from contextlib import suppress
from pathlib import Path

import click

_MOST = 200  # paths; the oldest is forgotten first


def store() -> Path:
    """The file that holds them."""
    return Path(click.get_app_dir("tassign"), "chosen.json")


def recall(workbook: str, purpose: str) -> Path | None:
    """None if it has since been moved or deleted."""
    path = _load().get(f"{workbook}/{purpose}")
    return Path(path) if path and Path(path).exists() else None


def remember(workbook: str, purpose: str, path: Path | None) -> None:
    """None forgets it."""
    paths, key = _load(), f"{workbook}/{purpose}"
    if paths.pop(key, None) is None and path is None:
        return
    if path:
        paths[key] = str(path)
    with suppress(OSError):  # the button will ask again
        store().parent.mkdir(parents=True, exist_ok=True)
        store().write_text(json.dumps(dict(list(paths.items())[-_MOST:])), encoding="utf-8")


def forget_all() -> None:
    with suppress(OSError):
        store().unlink()
        store().parent.rmdir()


def _load() -> dict[str, str]:
    try:
        return {key: str(path) for key, path in json.loads(store().read_text(encoding="utf-8")).items()}
    except (OSError, ValueError, AttributeError):  # missing or damaged
        return {}
