"""What tests need from outside the project, and what happens when it is not there."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
FORMAT_1 = ROOT / "tests" / "released" / "format-1"  # workbooks as version 1.0.0 stored them: never save over these


def need(present, what):
    """Skip without `what` on a user's machine; in CI, where everything is installed, fail."""
    if not present:
        (pytest.fail if os.environ.get("TASSIGN_FULL_TESTS") else pytest.skip)(f"needs {what}")


def shared(relative):
    if not SHARED.exists():  # it is no part of the repository, so not even CI can count on it
        pytest.skip(f"needs ../shared/{relative}")
    need((SHARED / relative).exists(), f"../shared/{relative}")
    return SHARED / relative


def program(name):
    path = shutil.which(name)
    need(path, name)
    return path
