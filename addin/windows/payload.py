"""Assembles, on Linux, the folder that the installer unpacks: Windows' Python, the libraries, tassign and licences."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
REQUIREMENTS, RUNTIME = HERE / "requirements.txt", HERE / "runtime.txt"
SITE_PACKAGES = Path("python/Lib/site-packages")

# Patterns under python/. tassign never loads these.
_UNUSED = (
    *("Lib/test", "Lib/idlelib", "Lib/tkinter", "Lib/turtle*", "Lib/ensurepip", "Lib/lib2to3", "Lib/pydoc_data"),
    *("DLLs/_test*", "DLLs/_ctypes_test.pyd", "DLLs/_tkinter.pyd", "api-ms-*.dll", "**/__pycache__"),
    *(f"Lib/site-packages/{name}/**/tests" for name in ("pandas", "numpy", "numba", "llvmlite", "icalendar", "pulp")),
    *(f"Lib/site-packages/{name}" for name in ("bin", "pythonwin", "isapi", "adodbapi", "*.chm", "win32*/**/[Dd]emos")),
    *("Lib/site-packages/win32*/**/test", "Lib/site-packages/**/*.pyi", "Lib/site-packages/**/*.lib"),
    *(f"Lib/site-packages/pulp/solverdir/cbc/{system}" for system in ("linux", "osx", "win/i32")),
    # The parts of xlwings that are not under its BSD licence, and so not ours to pass on.
    *("Lib/site-packages/xlwings/pro", "Lib/site-packages/xlwings/xlwingslib*"),
)

# A ._pth file is the whole of sys.path. With it, no PYTHONPATH, PYTHONHOME, registry key or user's site-packages that
# belongs to another Python has any effect on this one.
_IMPORT_PATH = ("DLLs", "Lib", r"Lib\site-packages", r"Lib\site-packages\win32", r"Lib\site-packages\win32\lib")


def assemble(folder: Path, cache: Path) -> None:
    """Make `folder`. All but tassign itself is kept in `cache` for as long as the pins and this file stay the same."""
    recipe = b"".join(path.read_bytes() for path in (REQUIREMENTS, RUNTIME, Path(__file__)))
    kept = cache / f"runtime-{hashlib.sha256(recipe).hexdigest()[:12]}"
    python = _build_python(cache)
    _check_pins(python)
    if not kept.exists():
        _remove(cache, "runtime-*")
        _make_runtime(draft := cache / "runtime-unfinished", python)
        draft.rename(kept)
    _check_pins(python, kept / SITE_PACKAGES)
    shutil.copytree(kept, folder, copy_function=os.link)
    _add_tassign(folder, python)


def pip_install(python: Path | str, target: Path, *arguments: Path | str) -> None:
    """Install wheels made for Windows, whatever system `python` is for."""
    windows = "--platform", "win_amd64", "--python-version", _python_version(), "--only-binary=:all:"
    quiet = "-qq", "--disable-pip-version-check"
    _run(python, "-I", "-m", "pip", "install", *quiet, *windows, "--no-compile", "--target", target, *arguments)


def _runtime_pins() -> dict[str, str]:
    lines = RUNTIME.read_text("utf-8").splitlines()
    return dict(line.split("=") for line in lines if line and not line.startswith("#"))


def _python_version() -> str:
    return _runtime_pins()["python"]


def _build_python(cache: Path) -> Path:
    """A Linux Python of the version that is shipped, since only that one writes the right bytecode."""
    prefix = cache / f"python-{_python_version()}"
    if not (prefix / "bin/pip").exists():
        _conda_create(prefix, f"python={_python_version()}", "pip", "packaging")
    return prefix / "bin/python"


def _check_pins(python: Path, *site_packages: Path) -> None:
    _run(python, "-I", HERE / "pins.py", PROJECT / "pyproject.toml", REQUIREMENTS, *site_packages)


def _make_runtime(folder: Path, python: Path) -> None:
    print("Fetching Python for Windows", flush=True)
    conda = folder / "conda"
    _conda_create(conda, "--platform", "win-64", *(f"{name}={version}" for name, version in _runtime_pins().items()))
    notices = [_copy_conda_package(conda, name, folder) for name in _runtime_pins()]
    shutil.rmtree(conda)

    print("Fetching the libraries", flush=True)
    home, libraries = folder / "python", folder / SITE_PACKAGES
    pip_install(python, libraries, "--no-deps", "--requirement", REQUIREMENTS)
    # The add-in and pywin32 look for these beside python.exe.
    for dll in (*libraries.glob("xlwings*.dll"), *libraries.glob("pywin32_system32/*.dll")):
        dll.rename(home / dll.name)
    _remove(home, *_UNUSED)
    notices += _copy_library_licences(folder)
    _write(home / f"python{''.join(_python_version().split('.')[:2])}._pth", *_IMPORT_PATH)
    heading = "tassign comes with the following. Their licences are in the folders here."
    _write(folder / "licences/README.txt", heading, "", *sorted(notices, key=str.casefold))

    print("Compiling bytecode", flush=True)
    _compile(python, home / "Lib")


def _copy_conda_package(conda: Path, name: str, folder: Path) -> str:
    """Copy what runs, and the licence. Returns the package's line in the list of licences."""
    record = json.loads(next(conda.glob(f"conda-meta/{name}-{_runtime_pins()[name]}-*.json")).read_text("utf-8"))
    package = Path(record["extracted_package_dir"])
    home = folder / "python"
    home.mkdir(exist_ok=True)
    # Without conda's changes to PATH, Windows finds a DLL only beside the program.
    for pattern in ("python*.exe", "*.dll", "Library/bin/*.dll"):
        for file in package.glob(pattern):
            shutil.copy2(file, home)
    if name == "python":
        for part in ("DLLs", "Lib"):
            shutil.copytree(package / part, home / part)
    if record["license"] != "blessing":  # SQLite is in the public domain, and has no text to pass on
        shutil.copytree(package / "info/licenses", folder / "licences" / name)
    return f"{name} {record['version']}: {record['license']}"


def _copy_library_licences(folder: Path) -> list[str]:
    notices = []
    for library in distributions(path=[str(folder / SITE_PACKAGES)]):
        files = [file for file in library.files or [] if Path(str(file.locate())).exists()]
        texts = [file for file in files if any(word in str(file).upper() for word in ("LICEN", "COPYING", "NOTICE"))]
        # A wheel with no licence file states its licence in its metadata.
        texts = [file for file in texts if file.suffix != ".py"] or [file for file in files if file.name == "METADATA"]
        for text in texts:
            copy = folder / "licences" / library.name / "-".join(text.parts[-4:])
            copy.parent.mkdir(exist_ok=True)
            shutil.copyfile(str(text.locate()), copy)
        [licence] = library.metadata.get_all("License-Expression", ["see its folder"])
        notices.append(f"{library.name} {library.version}: {licence}")
    return notices


def _add_tassign(folder: Path, python: Path) -> None:
    """From its wheel, so that the installer holds exactly what pip would install."""
    print("Adding tassign", flush=True)
    ours = folder / "wheel"
    pip_install(python, ours, "--no-deps", PROJECT)
    _remove(ours, "bin", "*.dist-info/direct_url.json")  # both name folders of the machine that builds
    _compile(python, ours)
    for part in ours.iterdir():
        part.rename(folder / SITE_PACKAGES / part.name)
    ours.rmdir()
    shutil.copy(HERE / "run_logged.py", folder / "python")
    _write(folder / "LICENSE.txt", *(PROJECT / "LICENSE").read_text("utf-8").splitlines())
    _write(folder / "tassign.cmd", r'@"%~dp0python\python.exe" -m tassign %*')


def _compile(python: Path, folder: Path) -> None:
    """The add-in starts Python with -B, which would compile every module anew at each press of a button."""
    untimed = "--invalidation-mode", "unchecked-hash"  # unpacking may round the files' times
    _run(python, "-I", "-W", "ignore", "-m", "compileall", "-q", "-j", "0", *untimed, "-s", folder, folder)


def _conda_create(prefix: Path, *arguments: str) -> None:
    _run(
        "micromamba", "create", "--yes", "--quiet", "--override-channels", "-c", "conda-forge", "-p", prefix, *arguments
    )


def _remove(folder: Path, *patterns: str) -> None:
    for pattern in patterns:
        for path in sorted(folder.glob(pattern), reverse=True):  # what is inside a folder before the folder
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()


def _write(path: Path, *lines: str) -> None:
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8", newline="\r\n")


def _run(*command: Path | str) -> None:
    if subprocess.run(command, check=False).returncode:
        sys.exit(f"The build stopped at: {' '.join(map(str, command))}")
