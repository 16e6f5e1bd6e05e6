"""Runs a tassign command for the installer's window and log, which need UTF-16. Usage: run_logged.py LOG ARGUMENT..."""

import sys
from pathlib import Path
from subprocess import PIPE, STDOUT, Popen


def main(log: str, *arguments: str) -> int:
    command = [sys.executable, "-X", "utf8", "-m", "tassign", *arguments]
    with Popen(command, stdin=PIPE, stdout=PIPE, stderr=STDOUT, encoding="utf-8", errors="replace") as tassign:
        for line in tassign.stdout or ():
            encoded = f"    {line.rstrip()}\r\n".encode("utf-16-le")
            with Path(log).open("ab") as file:
                file.write(encoded)
            sys.stdout.buffer.write(encoded)
            sys.stdout.buffer.flush()
    return tassign.returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
