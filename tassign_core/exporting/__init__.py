"""The plan as each person needs it: a calendar and a printable page."""
