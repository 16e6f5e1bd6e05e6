"""The Mac's one line, with stand-ins for the download of uv and for uv itself."""

import os
import shutil
import subprocess

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")

UV = """#!/bin/sh
echo "uv $*" >> "$HOME/calls"
[ "$2" != dir ] || echo "$HOME/tools"
"""
CURL = """#!/bin/sh
echo 'mkdir -p "$UV_INSTALL_DIR" && cp "$HOME/uv" "$UV_INSTALL_DIR" && echo "fetched uv" >> "$HOME/calls"'
"""


def script(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


@pytest.fixture
def home(tmp_path):
    home = tmp_path / "Zoë Müller"
    script(home / "uv", UV)
    script(home / "bin/curl", CURL)
    script(home / "tools/tassign", '#!/bin/sh\necho "tassign $*" >> "$HOME/calls"\n')
    for name in ("sh", "dirname", "mkdir", "cp"):
        (home / "bin" / name).symlink_to(shutil.which(name))
    return home


def paste(home):
    """The line as docs/install.md gives it. Returns how it ended, and what it called."""
    [line] = [line for line in (ROOT / "docs/install.md").read_text("utf-8").splitlines() if line.startswith("sh ")]
    (home / "calls").write_text("")
    environment = {"HOME": str(home), "PATH": str(home / "bin")}
    done = subprocess.run(line, shell=True, cwd=ROOT, env=environment, capture_output=True, text=True, check=False)
    return done, (home / "calls").read_text().splitlines()


def test_it_fetches_uv_once_and_installs_this_folder(home):
    done, (fetch, install, *rest) = paste(home)
    assert (done.returncode, fetch, rest[-1]) == (0, "fetched uv", "tassign addin install")
    assert install.startswith("uv tool install ")
    assert install.endswith(f" {ROOT}")
    assert paste(home)[1] == [install, *rest]


def test_no_connection_is_a_sentence(home):
    script(home / "bin/curl", "#!/bin/sh\nexit 6\n")
    done, calls = paste(home)
    assert (done.returncode, calls) == (1, [])
    assert "Check the internet connection" in done.stderr


def test_a_failed_install_leaves_the_add_in_alone(home):
    script(home / "bin/uv", "#!/bin/sh\nexit 1\n")
    done, calls = paste(home)
    assert (done.returncode, calls) == (1, [])
    assert "could not be installed" in done.stderr
