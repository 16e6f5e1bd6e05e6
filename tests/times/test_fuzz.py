"""Whatever is typed ends in a sound time or a message, and whatever is spelt from a known time reads back as it."""

import random

from tassign_core.findings import BadValue
from tassign_core.times.cells import combine, end_text, join_times, parse_date, parse_weeks
from tassign_core.times.days import NAMES
from tassign_core.times.parse import find_when, parse_days, parse_when
from tassign_core.times.when import Meeting

PIECES = [
    "Mon",
    "tue",
    "MWF",
    "TR",
    "S",
    "Sat",
    "Sundays",
    "weekdays",
    "daily",
    "9",
    "0",
    "12",
    "24",
    "930",
    "1145",
    "9:00",
    "13:30",
    "9.30",
    "14h",
    "25:61",
    "am",
    "pm",
    "a",
    "noon",
    "midnight",
    "9-10",
    "2-3pm",
    "Mon 9-10",
    "-",
    "-",
    "–",
    "to",
    "until",
    "from",
    "between",
    "and",
    "onwards",
    ",",
    ";",
    "/",
    "\n",
    "(",
    ")",
    ".",
    ":",
    "TBA",
    "online",
    "before",
    "after",
    "morning",
    "all day",
    "weeks",
    "weeks 1-6",
    "odd",
    "2027-01-14",
    "03/04/2027",
    "14/1",
    "31.12.9999",
    "0000-00-00",
    "14 Jan",
    "Feb",
    "2027",
    "46401",
    "٩",
    "²",
    "ß",
    "İ",
    "é",
    "\x00",
]


def scramble(rng):
    return "".join(rng.choice(PIECES) + rng.choice(("", " ", " ")) for _ in range(rng.randint(1, 7)))


def attempt(read, *args, **options):
    try:
        return read(*args, **options)
    except BadValue as bad:
        assert bad.problem.endswith(".") and bad.fix, args
        return None


def test_any_text_ends_in_a_sound_time_or_a_message():
    rng, understood = random.Random(1), 0
    for _ in range(1500):
        text, other = scramble(rng), scramble(rng)
        for read in (parse_days, parse_date, parse_weeks, end_text, find_when):
            attempt(read, text)
        attempt(join_times, text, other)
        for when in (attempt(parse_when, text), attempt(parse_when, text, busy=True), attempt(combine, text, other)):
            if when:
                understood += 1
                assert all(0 <= part.start < part.end <= 24 * 60 for part, _ in when.by_day), text
                assert set(parse_when(str(when), busy=True).meetings) == set(when.meetings), text
    assert understood > 75


def spell_days(rng, days):
    joint, spell = rng.choice(
        [
            ("", lambda day: "MTWRF"[day]),
            ("", lambda day: NAMES[day][:2]),
            ("/", lambda day: NAMES[day][:3]),
            (", ", lambda day: NAMES[day]),
            (" & ", lambda day: NAMES[day] + "s"),
        ]
    )
    return joint.join(map(spell, days))


def spell_span(rng, start, end):
    style = rng.choice(["{H:02}:{m:02}", "{H:02}{m:02}", "{H}.{m:02}", "{H}h{m:02}", "{h}:{m:02} {p}", "{h}:{m:02}"])
    return rng.choice(["-", " - ", " to ", "–"]).join(
        style.format(H=at // 60, h=(at // 60 - 1) % 12 + 1, m=at % 60, p="PM" if at >= 720 else "a.m.")
        for at in (start, end)
    )


def test_a_known_time_reads_back_however_it_is_spelt():
    rng = random.Random(2)
    for _ in range(1000):
        lines, meetings = [], set()
        for _ in range(rng.randint(1, 3)):
            days, start = sorted(rng.sample(range(5), rng.randint(1, 3))), rng.randrange(7 * 60, 19 * 60, 5)
            end = start + rng.randrange(30, 240, 5)
            lines.append(f"{spell_days(rng, days)} {spell_span(rng, start, end)}")
            meetings |= {Meeting(day, start, end) for day in days}
        text = rng.choice(["; ", "\n", ", "]).join(lines)
        assert set(parse_when(text).meetings) == meetings, text
