"""Put a case's input sheets beside the bare plan that CP-SAT wrote: `python -m benchmarks.cpsat.attach CASE PLAN`.

It is a step of its own so that CP-SAT is not timed for it.
"""

import sys

import openpyxl


def attach(case: str, plan: str) -> None:
    book = openpyxl.load_workbook(case)
    sheet = book.create_sheet("Assignments")
    for row in openpyxl.load_workbook(plan)["Assignments"].values:
        sheet.append(row)
    book.save(plan)


if __name__ == "__main__":
    attach(*sys.argv[1:])
