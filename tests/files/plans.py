"""A plan sheet and the one that replaces it, for tests of what outlives a result."""

from openpyxl.styles import PatternFill

from tassign_core.sheets.results import Chart, ResultSheet

HEADER = ("ID", "Person", "Hours", "Keep")
FIRST = [("T1", "TA 1", 1), ("T2", "TA 2", 2), ("T3", "TA 3", 3)]
SECOND = [("T0", "TA 1", 5), ("T3", "TA 3", 3), ("T4", "TA 2", 4), ("T1", "TA 1", 1)]  # T2 has gone
YELLOW = PatternFill("solid", fgColor="FFFFFF00")


def plan(rows, header=HEADER):
    chart = Chart("bar", "Hours each", "ID", ("Hours",))
    return ResultSheet("Assignments", header, [(*row, None) for row in rows], [chart], {"Keep": ("yes", "no")})
