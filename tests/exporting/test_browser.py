"""Pages in a real browser: on a phone's width, and on paper."""

import re
import subprocess

import pytest

from tassign_core.exporting.run import export
from tests.exporting.plans import planned
from tests.support import program

PHONE = 360  # pixels
LONG = "Averyveryverylongnamewithnowhereatalltobreakit"
# The pages allow no scripts, and a window cannot be as narrow as a phone, so another page frames and measures them.
FRAMES = """<meta charset="utf-8"><body onload="document.title = [...document.querySelectorAll('iframe')].map(
    frame => frame.contentDocument.documentElement.scrollWidth)">{}"""
HIDDEN_LINES = """<body onload="document.title = [...frames[0].document.querySelectorAll('.block span')].map(
    line => line.offsetLeft < line.offsetWidth ? 'shown' : 'hidden')"><iframe src="{}" width="900"></iframe>"""


@pytest.fixture
def pages(tmp_path):
    work = [[f"{day} {hour}:00-{hour}:50", LONG] for day in ("Mon", "Wed", "Fri") for hour in (9, 11, 14, 16)]
    written = export(planned(*work, people=[LONG], more=["Room"]), tmp_path / "pages", mail=True)
    return [path for path in written if path.suffix == ".html"]


def chromium(page, *flags):
    quiet = ("--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking")
    command = [program("chromium"), *quiet, f"--user-data-dir={page.parent / 'profile'}", *flags, page.as_uri()]
    return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()


def test_nothing_is_wider_than_a_phone(pages, tmp_path):
    frames = "".join(f'<iframe src="{page.as_uri()}" width="{PHONE}"></iframe>' for page in pages)
    (tmp_path / "phone.html").write_text(FRAMES.format(frames), "utf-8")
    shown = chromium(tmp_path / "phone.html", "--allow-file-access-from-files", "--hide-scrollbars", "--dump-dom")
    assert f"<title>{PHONE},{PHONE}</title>" in shown


@pytest.mark.parametrize("when", ["Mon 9-10", "Mon 9:00-10:30", "Mon 9-11", "Mon 6-8; Tue 20-22"])
def test_a_long_title_leaves_room_for_the_time_and_the_place(tmp_path, when):
    book = planned([when, "B12", "A title of many words " * 9], more=["Room", "Title"])
    page = next(path for path in export(book, tmp_path / "pages")[1:] if path.suffix == ".html")
    (tmp_path / "desk.html").write_text(HIDDEN_LINES.format(page.as_uri()), "utf-8")
    shown = chromium(tmp_path / "desk.html", "--allow-file-access-from-files", "--dump-dom")
    assert re.search("<title>(shown,)+shown</title>", shown)


def test_a_full_week_prints_on_one_sheet(pages, tmp_path):
    chromium(pages[1], f"--print-to-pdf={tmp_path / 'page.pdf'}")
    assert len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "page.pdf").read_bytes())) == 1
