"""The manual's commands and code run, and its links lead somewhere."""

import contextlib
import re
import runpy
import shlex
import shutil

import pytest
from click.testing import CliRunner

import tassign
from tassign_core import cli
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def pages(having):
    return pytest.mark.parametrize("page", [p for p in PAGES if having(p.read_text("utf-8"))], ids=lambda p: p.name)


def run_commands(block):
    """What a page shows below a command must be part of what the command prints."""
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(command, comments=True)
        if program == "cp":
            shutil.copyfile(*arguments)
            continue
        assert program == "tassign"
        done = CliRunner().invoke(cli.whole_app(), arguments, catch_exceptions=False)
        assert done.exit_code == 0, done.output
        assert set(shown.splitlines()) - {""} <= set(done.output.splitlines())


@pages(having=BLOCK.search)
def test_the_commands_and_code_run(page, tmp_path):
    names = {}
    with contextlib.chdir(tmp_path):
        for language, block in BLOCK.findall(page.read_text("utf-8")):
            if language == "console":
                run_commands(block)
            else:
                exec(block, names)


@pages(having=lambda text: "](" in text)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_path_of_the_first_plan_leads_to_its_pages(tmp_path):
    follow = runpy.run_path(str(ROOT / "docs" / "pictures" / "remake.py"))["follow_the_manual"]
    assert all(sheet in tassign.read(workbook) for _, workbook, sheet in follow(tmp_path))
    assert len(list((tmp_path / "pages").glob("TA*.ics"))) == 4


def test_the_index_lists_every_page():
    index = (ROOT / "docs" / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES if page.name != "README.md" and f"]({page.name})" not in index] == []


def test_the_whole_public_surface_is_listed():
    text = (ROOT / "docs" / "commands.md").read_text("utf-8")
    assert [name for name in tassign.__all__ if f"`tassign.{name}" not in text] == []
