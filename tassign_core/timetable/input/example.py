"""The classes, slots and rules of Al-Yakoob and Sherali's department. Its staff and demand are invented."""

from collections.abc import Mapping, Sequence

from tassign_core.cell_values import Plain
from tassign_core.times.when import clock

_LONG_DAYS, _SHORT_DAYS = ("Sun", "Tue", "Thu"), ("Mon", "Wed")
_CLASSES: list[list[Plain]] = [
    ["Math91-1", "Math91", "Science", 3, 2, 0, 3, 5, 8, "no"],
    ["Math91-2", "Math91", "College of Girls", 3, 2, 0, 3, 5, 8, "no"],
    ["Math91-3", "Math91", "Business", 3, 2, 0, 3, 5, 8, "no"],
    ["Math101", None, "Science", 1.5, 1.5, 2.5, 2.5, 4, 8, "yes"],
    ["Math102", None, "Science", 1.5, 1.5, 2.5, 2.5, 4, 8, "yes"],
    ["Math103", None, "Science", 1.5, 1, 0, 1.5, 2.5, 4, "yes"],
    ["Math108", None, "College of Girls", 1.5, 1.5, 2.5, 2.5, 4, 8, "yes"],
    ["Math111", None, "Science", 1.5, 1.5, 2.5, 2.5, 4, 8, "yes"],
    ["Math115", None, "Science", 1.5, 1, 0, 1.5, 2.5, 4, "yes"],
    ["Math211", None, "Science", 1.5, 1.5, 2.5, 2.5, 4, 8, "yes"],
    ["Math240", None, "Science", 1.5, 1.5, 2.5, 2.5, 4, 8, "yes"],
    ["Math352", None, "Science", 1.5, 2.5, 3.5, 2.5, 5, 10, "yes"],
]
_SECTIONS = {"Math91-1": 12, "Math91-2": 2, "Math91-3": 1}
_TUTORIALS = {  # sections on (Sun Tue Thu, Mon Wed)
    "Math101": (4, 3),
    "Math102": (3, 3),
    "Math103": (1, 0),
    "Math108": (0, 2),
    "Math111": (2, 2),
    "Math115": (1, 0),
    "Math211": (2, 1),
    "Math240": (1, 2),
    "Math352": (1, 0),
}
_SETTINGS: dict[str, Plain] = {
    "Term start": "2027-01-17",
    "Term end": "2027-04-29",
    "Time zone": "Asia/Kuwait",
    "Min weekly hours": 40,
    "Max weekly hours": 48,
    "Min office hours": 8,
    "Min lab hours": 3,
    "Max lab hours": 8,
    "Lab campus": "Science",
    "Min subjects": 2,
    "Max subjects": 3,
    "Max per subject": 3,
    "Max campus changes": 1,
    "Travel minutes": 20,
}


def _times(days: str, minutes: int, first_hour: int = 8) -> dict[int, str]:
    """Slots up to 20:00, by their start."""
    return {start: f"{days} {clock(start)}-{clock(start + minutes)}" for start in range(first_hour * 60, 1200, minutes)}


def example() -> Mapping[str, Sequence[Sequence[Plain]]]:
    slots = [("Sections", _times("Sun Tue Thu", 60)), ("Sections", _times("Mon Wed", 90))]
    slots += [("Tutorials STT", _times(day, 90, 14)) for day in _LONG_DAYS]
    slots += [("Tutorials MW", _times(day, 90)) for day in _SHORT_DAYS]
    week = ("Sun", "Mon", "Tue", "Wed", "Thu")
    help_slots = [slot for day in week for slot in _times(day, 60 if day in _LONG_DAYS else 90).items()]
    demand: list[list[Plain]] = [[name, "Sections", count, 2] for name, count in _SECTIONS.items()]
    for name, counts in _TUTORIALS.items():
        demand += [[name, group, n, 2] for group, n in zip(("Tutorials STT", "Tutorials MW"), counts, strict=True) if n]
    lab: list[list[Plain]] = [[when, 1, 2] if 570 <= start < 900 else [when, 0, 0] for start, when in help_slots]
    days: list[list[Plain]] = [[day, 3, 9, 4.5] for day in week]
    busy = {2: "Mon 08:00-11:00", 5: "Sun Tue 16:00-20:00"}
    hours = [f"{kind} hours" for kind in ("Teaching", "Preparation", "Grading", "Help", "Repeat help", "Total")]
    return {
        "Settings": list(_SETTINGS.items()),
        "Assistants": [["Name", "Unavailable"], *([f"TA {number}", busy.get(number)] for number in range(1, 9))],
        "Classes": [["Class", "Subject", "Campus", *hours, "Tutorial"], *_CLASSES],
        "Slots": [["Group", "When"], *([group, when] for group, times in slots for when in times.values())],
        "Demand": [["Class", "Group", "Sections", "Max per slot"], *demand],
        "Help slots": [["When", "Lab min", "Lab max"], *lab],
        "Days": [["Day", "Min hours", "Max hours", "Max teaching hours"], *days],
        "Office limits": [["Days", "Min hours"], ["Sun Tue Thu", 1.5], ["Mon Wed", 1.5]],
    }
