"""The steps that the installer leaves to the Python that it has unpacked. Usage: setup_steps.py STEP LOG"""

import os
import sys
from itertools import count
from pathlib import Path

# The installer is a Unicode program: it reads our output, and writes its log, in this encoding.
_ENCODING = "utf-16-le"


def say(line: str) -> None:
    """Show a line in the installer's window, and add it to the log."""
    encoded = f"{line}\r\n".encode(_ENCODING, "replace")
    with Path(sys.argv[2]).open("ab") as log:
        log.write(encoded)
    sys.stdout.buffer.write(encoded)
    sys.stdout.buffer.flush()


def addin() -> None:
    from tassign_addin import installer

    installer.install(installer.Places.here())


def searches() -> None:
    from tassign_core import catalog

    for number, name in enumerate(catalog.TEMPLATE_NAMES, start=1):
        say(f"    {number} of {len(catalog.TEMPLATE_NAMES)}: {name}")
        catalog.job(name).prepare()


def example() -> None:
    """Write the tutorials example into the working folder, under a name that no file has, and open it."""
    from tassign_core import catalog
    from tassign_core.files.template import write_template

    names = (f"tassign example{f' {number}' if number > 1 else ''}.xlsx" for number in count(1))
    path = next(path for path in map(Path, names) if not path.exists()).resolve()
    write_template(catalog.template("tutorials"), path, True)
    say(f"The example is {path}.")
    if sys.platform == "win32":
        os.startfile(path)


def main() -> None:
    try:
        {"addin": addin, "searches": searches, "example": example}[sys.argv[1]]()
    except Exception as error:
        say(f"    {type(error).__name__}: {error}")
        sys.exit(1)


if __name__ == "__main__":
    main()
