"""The folder of an export. An earlier export in it stays whole until the new one is."""

import os
import secrets
import shutil
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from tassign_core.exporting import drafts
from tassign_core.exporting.events import PRODUCT
from tassign_core.exporting.file_names import INDEX
from tassign_core.exporting.pages import GENERATOR, linked_files
from tassign_core.findings import TassignError

INDEX_FILE = f"{INDEX}.html"
_MARKS = (PRODUCT.encode(), GENERATOR.encode(), drafts.MARK)


def our_file(path: Path) -> bytes:
    """The content of a file that an export wrote. Empty for any other."""
    content = path.read_bytes() if path.is_file() and not path.is_symlink() else b""
    return content if any(mark in content for mark in _MARKS) else b""


def write_export(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Replaces the earlier export by `contents`, given by file name. Any other file in the way stops it at once."""
    for path in (folder / name for name in contents):
        if os.path.lexists(path) and not our_file(path):
            raise TassignError(
                f"{path} is already there, and tassign did not write it.", "Move it away, or choose another folder."
            )
    folder.mkdir(parents=True, exist_ok=True)
    # The index goes last: it records what people were told, and must never be ahead of their files.
    order = [*_outdated(folder, contents), *sorted(contents, key=INDEX_FILE.__eq__)]
    staging, begun = folder / f".tassign-{secrets.token_hex(4)}", []
    try:
        _stage(folder, staging, order, contents)
        for name in order:
            begun.append(name)
            if name in contents:
                (staging / "new" / name).replace(folder / name)
            else:
                (folder / name).unlink()
    except BaseException as fault:
        if not all([_put_back(folder, staging, name) for name in reversed(begun)]):  # noqa: C419 (each must be tried)
            problem = "The export failed, and not all of the earlier one could be put back."
            raise TassignError(problem, f"Its other files are in {staging / 'old'}. Export again.") from fault
        shutil.rmtree(staging, ignore_errors=True)
        raise
    shutil.rmtree(staging, ignore_errors=True)


def _outdated(folder: Path, names: Collection[str]) -> list[str]:
    """Only what the last index lists, and so no copy that the user made."""
    listed = linked_files(our_file(folder / INDEX_FILE).decode(errors="replace"))
    respelt = {name.casefold(): folder / name for name in names}

    def is_replaced(path: Path) -> bool:
        """On Windows and macOS, a name that differs only in case is the same file."""
        new = respelt.get(path.name.casefold())
        return new is not None and new.exists() and new.samefile(path)

    return [path.name for path in folder.iterdir() if path.name in listed and our_file(path) and not is_replaced(path)]


def _stage(folder: Path, staging: Path, names: Sequence[str], contents: Mapping[str, bytes]) -> None:
    """All that needs room on the disk: the new files, and a second name for each old one."""
    (staging / "new").mkdir(parents=True)
    (staging / "old").mkdir()
    for name in names:
        if name in contents:
            with (staging / "new" / name).open("wb") as stream:
                stream.write(contents[name])
                stream.flush()
                os.fsync(stream.fileno())
        if (folder / name).exists():
            try:
                os.link(folder / name, staging / "old" / name)
            except OSError:  # not every drive has links
                shutil.copy2(folder / name, staging / "old" / name)


def _put_back(folder: Path, staging: Path, name: str) -> bool:
    """Whether this file is as it was before the export began."""
    old, path = staging / "old" / name, folder / name
    with suppress(OSError):
        if not old.exists():
            path.unlink(missing_ok=True)
        elif not path.exists() or path.read_bytes() != old.read_bytes():  # one that is locked was never replaced
            old.replace(path)
        return True
    return False
