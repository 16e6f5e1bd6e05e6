"""The fourteen assistants and three tasks of Göksu and others, section 4.2."""

from tassign_core.cell_values import Plain

_CARRIED_OVER = (28, 33, 38, 40, 33, 46, 35, 32, 55, 38, 34, 42, 32, 25)


def example() -> dict[str, list[tuple[Plain, ...]]]:
    return {
        "Settings": [("Setting", "Value"), ("Target", 39.4)],
        "People": [("Name", "Carried over"), *((f"TA {n}", hours) for n, hours in enumerate(_CARRIED_OVER, 1))],
        "Tasks": [
            ("Task", "Hours", "Count", "Max per person"),
            ("Task 1", 2, 4, 2),
            ("Task 2", 2, 8, 2),
            ("Task 3", 2, 8, 2),
        ],
    }
