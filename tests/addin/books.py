"""A small workbook of every template."""

SMALL = {
    "tutorials": {
        "TAs": [["Name", "Max hours"], ["TA 1", 2], ["TA 2", 2]],
        "Tutorials": [
            ["ID", "Course", "Hours", "When"],
            ["T1", "Algebra", 1, "Mon 09:00-10:00"],
            ["T2", "Algebra", 1, "Tue 09:00-10:00"],
            ["T3", "Logic", 1, "Tue 09:30-10:30"],
        ],
        "Suitability": [["Name", "T1", "T2", "T3"], ["TA 1", "can", "best", "can"], ["TA 2", "best", "can", "best"]],
        "Pins": [["Person", "ID", "Rule"], ["TA 1", "T1", "must"]],
    },
    "instructors": {
        "Instructors": [["Name", "Max credits"], ["Professor A", 6], ["Professor B", 6]],
        "Sections": [["ID", "Course", "Credits"], ["007", "MATH 111", 3], ["1-2", "MATH 204", 3]],
        "Preferences": [["Faculty", "Course code"], ["Professor A", "MATH 111"], ["Professor A", "Mat204"]],
    },
    "load": {
        "Teachers": [["Name", "Max hours"], ["Teacher 1", 40], ["Teacher 2", 30]],
        "Units": [["ID", "Course", "Hours"], ["A1", "A", 10], ["A2", "A", 20], ["B1", "B", 10], ["B2", "B", 10]],
        "Preferences": [["Name", "A1", "A2", "B1", "B2"], ["Teacher 1", 9, 1, 8, 2], ["Teacher 2", 3, 7, 1, 6]],
    },
    "proctors": {
        "Rooms": [["Room", "Capacity"], ["Hall", 60], ["Lab", 25], ["Room 3", 30]],
        "Exams": [["Exam", "Students"], ["Midterm", 90]],
    },
    "balance": {
        "People": [["Name", "Carried over"], ["TA 1", 4], ["TA 2", 0]],
        "Tasks": [["Task", "Hours", "Count"], ["Marking", 2, 3], ["Lab", 5, 2]],
    },
    "timetable": {
        "Assistants": [["Name", "Max weekly hours"], ["TA 1", 4], ["TA 2", 4]],
        "Classes": [["Class", "Teaching hours", "Help hours"], ["Algebra", 1, 1]],
        "Slots": [["Group", "When"], ["Mornings", "Mon 09:00-10:00"]],
        "Demand": [["Class", "Group", "Sections"], ["Algebra", "Mornings", 2]],
        "Help slots": [["When"], ["Mon 10:00-11:00"], ["Mon 13:00-14:00"]],
    },
}

# For each: a cell that holds a number, and another number that changes the results.
EDITS = {
    "tutorials": ("TAs", "B2", 3),
    "instructors": ("Instructors", "B2", 3),
    "load": ("Teachers", "B2", 45),
    "proctors": ("Exams", "B2", 55),
    "balance": ("People", "B2", 10),
    "timetable": ("Demand", "C2", 1),
}


def staff(count):
    """Each of `count` people can teach one tutorial only."""
    names, ids = [f"TA {n}" for n in range(count)], [f"T{n}" for n in range(count)]
    return {
        "TAs": [["Name", "Max hours"], *([name, 2] for name in names)],
        "Tutorials": [["ID", "Course", "Hours"], *([id_, id_, 1] for id_ in ids)],
        "Suitability": [["Name", *ids], *([name, *[None] * n, ("best", "can")[n % 2]] for n, name in enumerate(names))],
    }
