"""Headings that run a day and an hour together, such as M08, M09, M10, T08. One alone could be a room or a section."""

from __future__ import annotations

import re
from collections import defaultdict

from tassign_core.importing.guessing.known import Known
from tassign_core.importing.guessing.proposal import Proposal
from tassign_core.importing.mapping.view import View
from tassign_core.importing.source.contents import is_days

_CODE = re.compile(r"(?P<day>[^\W\d_]{1,3})(?P<hour>0?[6-9]|1\d|2[0-3])")
_FEWEST = 3  # days, and hours in each


def translate_hour_codes(proposal: Proposal, view: View, known: Known) -> None:
    """Only where several days each have an unbroken run of hours, and no work goes by any of the headings."""
    codes = [code for place in proposal.open_fields(view) if (code := _CODE.fullmatch(view.label(place).item))]
    codes = [code for code in codes if is_days(code["day"])]
    hours = defaultdict[str, list[int]](list)
    for code in codes:
        hours[code["day"]].append(int(code["hour"]))
    unbroken = all(len(run) >= _FEWEST and run == list(range(run[0], run[-1] + 1)) for run in hours.values())
    if len(hours) >= _FEWEST and unbroken and not any(known.offered.exactly(code[0]) for code in codes):
        for code in codes:
            hour = int(code["hour"])
            proposal.word(code[0], f"{code['day']} {hour:02}:00-{hour + 1:02}:00", note="a day and an hour")
