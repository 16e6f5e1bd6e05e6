"""A headless LibreOffice, started for the tests and spoken to over a private pipe."""

import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path

import pytest

from tests.support import need, program

SYSTEM_PACKAGES = "/usr/lib/python3/dist-packages"  # where Debian's python3-uno lives


def load_uno():
    """UNO is compiled for the system's Python and may crash another, so it is tried in a child first."""
    trial = f"import sys; sys.path.append({SYSTEM_PACKAGES!r}); import uno"
    if subprocess.run([sys.executable, "-c", trial], capture_output=True).returncode:
        if Path(SYSTEM_PACKAGES, "uno.py").exists() and sys.version_info[:2] != (3, 11):
            pytest.skip("needs Python 3.11, which python3-uno is built for")
        need(False, "LibreOffice's Python bridge (apt install libreoffice-calc python3-uno)")
    sys.path.append(SYSTEM_PACKAGES)
    try:
        return import_module("uno")
    finally:
        sys.path.remove(SYSTEM_PACKAGES)


@contextmanager
def desktop(profile: Path):
    uno = load_uno()
    connection = f"pipe,name=tassign-{uuid.uuid4().hex};urp;"
    options = ["--headless", "--norestore", f"--accept={connection}", f"-env:UserInstallation={profile.as_uri()}"]
    with subprocess.Popen(
        [program("soffice"), *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as office:
        try:
            context = _connect(uno, connection, office)
            found = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
            try:
                yield found
            finally:
                with suppress(Exception):  # the pipe may close before the answer comes
                    found.terminate()
                office.wait(30)
        finally:
            office.kill()


def _connect(uno, connection, office):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        with suppress(uno.getClass("com.sun.star.connection.NoConnectException")):
            return resolver.resolve(f"uno:{connection}StarOffice.ComponentContext")
        assert office.poll() is None, "LibreOffice ended as it started"
        time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def struct(name, **fields):
    made = sys.modules["uno"].createUnoStruct(f"com.sun.star.{name}")
    for field, value in fields.items():
        setattr(made, field, value)
    return made


def properties(**values):
    return tuple(struct("beans.PropertyValue", Name=name, Value=value) for name, value in values.items())
