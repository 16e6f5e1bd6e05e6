"""Who is compared, and how each is started."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent
NAMES = {"tassign": "tassign", "beside": "other checkout", "cpsat": "CP-SAT", "highs": "HiGHS", "cbc": "CBC"}
PAPERS = ("highs", "cbc")  # those that run each paper's model as printed


@dataclass(frozen=True)
class Solver:
    key: str  # one of NAMES
    folder: Path = ROOT  # the checkout whose code is run
    python: str = sys.executable

    @property
    def is_tassign(self) -> bool:
        return self.key in ("tassign", "beside")

    @property
    def environment(self) -> dict[str, str]:
        """Its own checkout comes before any tassign that is installed."""
        return os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (self.folder, self.folder / "addin")))}

    @property
    def solve_arguments(self) -> list[str]:
        if self.is_tassign:
            return ["-m", "tassign", "solve", "--json"]
        return (
            ["-m", "benchmarks.baselines", "--solver", self.key] if self.key in PAPERS else ["-m", "benchmarks.cpsat"]
        )

    def run(self, arguments: Sequence[object], check: bool = True) -> str:
        """What its Python prints. Even chores get a process, since a child's peak memory starts from its parent's."""
        command = [self.python, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, env=self.environment, capture_output=True, text=True)
        if check and done.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
        return done.stdout

    def prepare(self) -> str:
        """Compile what is compiled only once. Returns the versions that it adds to the report."""
        if self.is_tassign:
            self.run(["-c", "from tassign_core import catalog; catalog.prepare()"])
        if self.key == "cpsat":
            return self.run(["-c", "import ortools; print('OR-Tools', ortools.__version__, end='')"])
        return ""


def copy_checkout(checkout: Path, folder: Path) -> Solver:
    """Another checkout runs from a copy, so that nothing is compiled into it."""
    for package in ("tassign", "tassign_core", "addin"):
        shutil.copytree(checkout / package, folder / package)
    return Solver("beside", folder)


TASSIGN = Solver("tassign")
