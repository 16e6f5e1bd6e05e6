import re

from tassign_core.times.parse import parse_when
from tests.support import ROOT


def test_the_manual_gives_the_true_meaning_of_each_time():
    page = (ROOT / "docs" / "input.md").read_text(encoding="utf-8")
    tables = re.findall(r"\| You type \| It means \|\n.*\n((?:\|.*\n)+)", page)
    for table, busy in zip(tables, (False, True), strict=True):
        for spellings, means in re.findall(r"\| (.*) \| (.*) \|", table):
            read = {str(parse_when(typed, busy=busy)) or "no fixed time" for typed in re.findall("`(.*?)`", spellings)}
            assert read == {means}
