"""A fresh Windows user's account, as Wine imitates it."""

import os
import select
import shutil
import subprocess
import time
from pathlib import Path, PureWindowsPath

USER = "Zoë Müller"

# Debian keeps the 64-bit programs here. Those on the PATH are wrappers that ask for 32-bit Wine too.
_SEARCHED = os.pathsep.join(["/usr/lib/wine", os.environ.get("PATH", "")])
WINE, WINESERVER = (shutil.which(name, path=_SEARCHED) for name in ("wine64", "wineserver"))

_DLLS = (
    "mscoree,mshtml,winedbg.exe,winemenubuilder.exe=",  # these would offer downloads, or open windows
    "_wmi.pyd=",  # Wine 8's WMI stops Python 3.12
    "ucrtbase=n,b",  # and its C runtime stops NumPy 2
    "msvcp140,vcruntime140,vcruntime140_1,vcomp140=n",  # a clean Windows has no C++ runtime, so Wine must lend none
)


class Windows:
    """Everything that it writes is under `folder`."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.drive = self.folder / "prefix/drive_c"
        self.home = self.drive / "users" / USER
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(self.folder),
            "USER": USER,
            "LANG": "C.UTF-8",
            "WINEPREFIX": str(self.folder / "prefix"),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": ";".join(_DLLS),
        }

    def boot(self):
        """Make the account. Its windows need no screen."""
        (self.folder / "prefix").mkdir(parents=True)
        self.run("wineboot", "--init")
        self.run("winecfg", "-v", "win10")
        self.run("reg", "add", r"HKCU\Software\Wine\Drivers", "/v", "Graphics", "/d", "null")
        self.shut_down()
        for link in [path for path in self.home.iterdir() if path.is_symlink()]:  # Documents and the like
            link.unlink()
            link.mkdir()

    def wait_for_every_program(self):
        subprocess.run([WINESERVER, "--wait"], env=self.environment, check=True)

    def shut_down(self):
        """Ends the programs of this account, and of no other."""
        subprocess.run([WINESERVER, "--kill"], env=self.environment, check=False)
        self.wait_for_every_program()

    def name_of(self, path):
        """What Windows calls a file."""
        path = Path(path)
        inside = path.is_relative_to(self.drive)
        return str(PureWindowsPath("C:/", path.relative_to(self.drive)) if inside else PureWindowsPath("Z:", path))

    def start(self, *command, cwd=None, **variables):
        """All three streams are pipes, since Python starts under Wine with nothing else."""
        return subprocess.Popen(
            [WINE, *(self.name_of(word) if isinstance(word, Path) else word for word in command)],
            cwd=cwd or self.folder,
            env={**self.environment, **variables},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )

    def run(self, *command, code=0, **options):
        """What a program prints. It must end with `code`."""
        with self.start(*command, **options) as program:
            program.stdin.close()
            printed = _output_of(program)
        assert program.returncode == code, f"{command} ended with {program.returncode}:\n{printed}"
        return printed


def _output_of(program):
    """Read until the program ends, not until its pipe does: Wine's services inherit the pipe, and may outlive it."""
    printed = b""
    while True:
        ended = program.poll() is not None
        while select.select([program.stdout], [], [], 0.05)[0] and (more := os.read(program.stdout.fileno(), 65536)):
            printed += more
        if ended:
            return printed.decode("utf-8", "replace").replace("\r\n", "\n")
        time.sleep(0.05)
