"""The ten classrooms and 612 students of Göksu and others, section 4.1."""

from tassign_core.cell_values import Plain

_CAPACITIES = (76, 32, 89, 95, 78, 83, 82, 57, 76, 42)


def example() -> dict[str, list[tuple[Plain, ...]]]:
    return {
        "Rooms": [("Room", "Capacity"), *((f"Class {n}", seats) for n, seats in enumerate(_CAPACITIES, 1))],
        "Exams": [("Exam", "Students"), ("Midterm", 612)],
    }
