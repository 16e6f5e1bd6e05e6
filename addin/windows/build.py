"""Builds the Windows installer, on Linux: python addin/windows/build.py -o tassign-setup.exe"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

import artwork
import payload

MOST_BYTES = 150_000_000
_TOOLS = {
    "makensis": 'makensis, which packs the installer. On Debian or Ubuntu, run "apt-get install nsis".',
    "micromamba": "micromamba, which fetches Python for Windows from conda-forge. See mamba.readthedocs.io.",
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the Windows installer, on Linux.")
    parser.add_argument("-o", "--out", type=Path, required=True, help="the .exe file to write")
    parser.add_argument("--cache", type=Path, default=payload.PROJECT / "build/windows", help="keeps the downloads")
    arguments = parser.parse_args()
    out, cache = arguments.out.resolve(), arguments.cache.resolve()
    if not out.parent.is_dir() or out.suffix.lower() != ".exe":
        parser.error("-o needs a name that ends in .exe, in a folder that exists")
    if sys.platform != "linux":
        sys.exit("The installer is built on Linux. On Windows, use WSL.")
    if lacking := [advice for tool, advice in _TOOLS.items() if not shutil.which(tool)]:
        sys.exit("\n  ".join(["The build needs these, and they are not on the PATH:", *lacking]))

    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache) as work:  # on the cache's drive, so that its files can be linked
        payload.assemble(folder := Path(work, "payload"), cache)
        print("Packing", flush=True)
        pack(folder, project_version(), draft := Path(work, "tassign-setup.exe"))
        size = draft.stat().st_size
        if size > MOST_BYTES:
            sys.exit(f"The installer would be {size / 1e6:.0f} MB, and the limit is {MOST_BYTES / 1e6:.0f} MB.")
        shutil.move(draft, out)
    print(f"Wrote {out} ({size / 1e6:.1f} MB).")


def project_version() -> str:
    return str(tomllib.loads((payload.PROJECT / "pyproject.toml").read_text("utf-8"))["project"]["version"])


def pack(folder: Path, version: str, out: Path, *, compress: bool = True) -> None:
    """Make an installer of `folder`. setup.nsi says what it does, and includes the files that are written here."""
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    numbers = [part for part in version.split(".") if part.isdigit()]
    values = {
        "VERSION": version,
        "FILE_VERSION": ".".join([*numbers, "0", "0", "0"][:4]),  # Windows wants exactly four numbers
        "KILOBYTES": size // 1024,
        "COMPRESS": "auto" if compress else "off",
        "PAYLOAD": folder,
        "OUT": out,
    }
    with tempfile.TemporaryDirectory() as name:
        generated = Path(name)
        (generated / "tassign.ico").write_bytes(artwork.icon())
        (generated / "side.bmp").write_bytes(artwork.side_picture())
        (generated / "removals.nsh").write_text("\n".join(removals(folder)), "utf-8")
        defines = [f"-D{key}={value}" for key, value in {**values, "GENERATED": generated}.items()]
        command = ["makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, str(payload.HERE / "setup.nsi")]
        if subprocess.run(command, check=False).returncode:
            sys.exit("makensis could not pack the installer.")


def removals(folder: Path) -> Iterator[str]:
    """NSIS commands that delete each installed file by name, so that a workbook saved among them is left alone."""
    for path in sorted(folder.rglob("*"), reverse=True):  # what is inside a folder before the folder
        relative = PureWindowsPath(path.relative_to(folder))
        target = '"$INSTDIR\\' + str(relative).replace("$", "$$") + '"'
        if path.name == "__pycache__":
            yield f"RMDir /r {target}"  # the compiled searches are added to these
        elif "__pycache__" not in relative.parts:
            yield f"{'RMDir' if path.is_dir() else 'Delete'} {target}"


if __name__ == "__main__":
    main()
