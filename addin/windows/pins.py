"""Checks that the pinned libraries are all that tassign needs on Windows.

pip judges markers such as `sys_platform == "win32"` by the machine that it runs on, so the build installs the pins
with no resolving, and this judges them as Windows would. Usage: pins.py PYPROJECT REQUIREMENTS [SITE_PACKAGES]
"""

import platform
import sys
import tomllib
from collections.abc import Iterator, Mapping
from importlib.metadata import distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

# The markers for Python's version are left as they are: the build runs this on the version that it ships.
WINDOWS = {"os_name": "nt", "sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64"}


def read_pins(requirements: Path) -> dict[str, str]:
    lines = (line.partition("#")[0].strip() for line in requirements.read_text("utf-8").splitlines())
    return {canonicalize_name(name): version for name, _, version in (line.partition("==") for line in lines if line)}


def unmet(project: list[str], pins: Mapping[str, str], libraries: Mapping[str, list[str]]) -> Iterator[str]:
    """A sentence for each requirement that the pins do not meet. `libraries` holds each library's own requirements."""
    waiting = [("pyproject.toml", "", project)]
    followed: set[tuple[str, str]] = set()
    while waiting:
        asker, extra, requirements = waiting.pop()
        for needed in map(Requirement, requirements):
            if needed.marker and not needed.marker.evaluate({**WINDOWS, "extra": extra}):
                continue
            name, wish = canonicalize_name(needed.name), f"{asker} needs {needed.name}{needed.specifier}"
            if name not in pins:
                yield f"{wish}, which is not pinned."
            elif not needed.specifier.contains(pins[name], prereleases=True):
                yield f"{wish}, but {pins[name]} is pinned."
            for wanted in {(name, each) for each in ("", *needed.extras)} - followed:
                followed.add(wanted)
                waiting.append((*wanted, libraries.get(name, [])))


def main(pyproject: str, requirements: str, *site_packages: str) -> None:
    project = tomllib.loads(Path(pyproject).read_text("utf-8"))["project"]["dependencies"]
    installed = distributions(path=list(site_packages))
    libraries: dict[str, list[str]] = {canonicalize_name(each.name): each.requires or [] for each in installed}
    if faults := sorted(set(unmet(project, read_pins(Path(requirements)), libraries))):
        heading = f"The pins do not cover what tassign needs on Windows with Python {platform.python_version()}."
        sys.exit("\n  ".join([heading, *faults]) + f"\nRemake {requirements} with the command at its top.")


if __name__ == "__main__":
    main(*sys.argv[1:])
