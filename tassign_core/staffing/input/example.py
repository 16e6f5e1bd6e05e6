"""Three small invented departments, one for each template."""

from tassign_core.cell_values import Plain

Sheets = dict[str, list[tuple[Plain, ...]]]

_TERM: list[tuple[Plain, ...]] = [
    ("Term start", "2027-01-18"),
    ("Term end", "2027-04-30"),
    ("Time zone", "Europe/London"),
]


def tutorials() -> Sheets:
    """Eight assistants and sixteen tutorials in a mathematics department."""
    return {
        "TAs": [
            ("Name", "Min hours", "Max hours", "Max tutorials", "Max days", "Experienced", "Unavailable", "Email"),
            ("TA 1", 2, 4, 3, 2, "yes", None, "ta1@example.org"),
            ("TA 2", 2, 4, 3, 2, "no", "Mon 09:00-12:00", "ta2@example.org"),
            ("TA 3", 2, 6, 4, 3, "yes", None, "ta3@example.org"),
            ("TA 4", 1, 3, 2, 2, "no", "Fri", "ta4@example.org"),
            ("TA 5", 2, 4, 3, 2, "no", None, "ta5@example.org"),
            ("TA 6", 2, 6, 4, 3, "yes", "Wed 13:00-17:00", "ta6@example.org"),
            ("TA 7", 1, 2, 2, 1, "no", None, "ta7@example.org"),
            ("TA 8", 2, 4, 3, 2, "no", None, "ta8@example.org"),
        ],
        "Tutorials": [
            ("ID", "Course", "Hours", "When", "People needed", "Experienced needed", "Title"),
            ("CALC-1", "MATH 101", 1, "Mon 09:00-10:00", 1, None, "Calculus"),
            ("CALC-2", "MATH 101", 1, "Mon 11:00-12:00", 1, None, "Calculus"),
            ("CALC-3", "MATH 101", 1, "Tue 09:00-10:00", 1, None, "Calculus"),
            ("CALC-4", "MATH 101", 1, "Thu 14:00-15:00", 1, None, "Calculus"),
            ("CALC-5", "MATH 101", 1, "Thu 15:00-16:00", 1, None, "Calculus"),
            ("ALG-1", "MATH 120", 1, "Mon 09:00-10:00", 1, None, "Linear algebra"),
            ("ALG-2", "MATH 120", 1, "Wed 10:00-11:00", 1, None, "Linear algebra"),
            ("ALG-3", "MATH 120", 1, "Wed 11:00-12:00", 1, None, "Linear algebra"),
            ("STAT-1", "STAT 150", 2, "Tue 14:00-16:00", 1, None, "Statistics"),
            ("STAT-2", "STAT 150", 2, "Wed 14:00-16:00", 1, None, "Statistics"),
            ("STAT-3", "STAT 150", 2, "Fri 10:00-12:00", 1, None, "Statistics"),
            ("LAB-1", "COMP 110", 2, "Tue 14:00-16:00", 2, 1, "Programming lab"),
            ("LAB-2", "COMP 110", 2, "Thu 10:00-12:00", 2, 1, "Programming lab"),
            ("ODE-1", "MATH 230", 1, "Tue 11:00-12:00", 1, None, "Differential equations"),
            ("ODE-2", "MATH 230", 1, "Fri 14:00-15:00", 1, None, "Differential equations"),
            ("GROUP-1", "MATH 310", 2, "Mon Wed 15:00-16:00", 1, None, "Group theory"),
        ],
        "Suitability": [
            ("Name", "MATH 101", "MATH 120", "STAT 150", "COMP 110", "MATH 230", "MATH 310"),
            ("TA 1", "best", "can", "cannot", "can", "best", "cannot"),
            ("TA 2", "best", "best", "cannot", "cannot", "can", "can"),
            ("TA 3", "can", "cannot", "best", "best", "cannot", "cannot"),
            ("TA 4", "can", "can", "best", "cannot", "cannot", "cannot"),
            ("TA 5", "can", "best", "cannot", "cannot", "cannot", "best"),
            ("TA 6", "cannot", "can", "can", "best", "best", "cannot"),
            ("TA 7", "best", "cannot", "cannot", "can", "cannot", "cannot"),
            ("TA 8", "can", "cannot", "can", "can", "can", "cannot"),
        ],
        "Courses": [("Course", "Max people"), ("MATH 101", 3), ("MATH 120", 2)],
        "Pins": [("Person", "ID", "Rule"), ("TA 5", "GROUP-1", "must"), ("TA 8", "ODE-2", "never")],
        "Clashes": [("First", "Second"), ("CALC-3", "ODE-1")],
        "Settings": [("Repeat bonus", 0.25), *_TERM],
    }


def instructors() -> Sheets:
    """Eight members of faculty, with their choices as they typed them, and fourteen sections on two campuses."""
    return {
        "Instructors": [
            ("Name", "Lecturer", "Min credits", "Max credits", "Repeat bonus", "Unavailable"),
            ("Professor A", "no", 3, 7, None, None),
            ("Professor B", "no", 3, 7, None, "Tue Thu 08:00-10:00"),
            ("Professor C", "no", 3, 7, None, None),
            ("Professor D", "no", 3, 4, None, None),
            ("Professor E", "no", 3, 7, None, None),
            ("Lecturer F", "yes", 6, 8, 10, None),
            ("Lecturer G", "yes", 6, 8, 10, None),
            ("Lecturer H", "yes", 3, 7, None, None),
        ],
        "Sections": [
            ("ID", "Course", "Title", "Credits", "Campus", "Higher level", "When"),
            ("MATH111-01", "MATH 111", "Calculus I", 4, "Main", "no", "Mon Wed 09:00-10:50"),
            ("MATH111-02", "MATH 111", "Calculus I", 4, "Main", "no", "Tue Thu 09:00-10:50"),
            ("MATH111-03", "MATH 111", "Calculus I", 4, "North", "no", "Mon Wed 13:00-14:50"),
            ("MATH112-01", "MATH 112", "Calculus II", 4, "Main", "no", "Mon Wed 11:00-12:50"),
            ("MATH112-02", "MATH 112", "Calculus II", 4, "Main", "no", "Tue Thu 13:00-14:50"),
            ("MATH204-01", "MATH 204", "Linear algebra", 3, "Main", "no", "Tue Thu 11:00-12:15"),
            ("MATH204-02", "MATH 204", "Linear algebra", 3, "North", "no", "Mon Wed 15:00-16:15"),
            ("MATH206-01", "MATH 206", "Differential equations", 3, "Main", "no", "Mon Wed 09:00-10:15"),
            ("MATH206-02", "MATH 206", "Differential equations", 3, "Main", "no", "Tue Thu 15:00-16:15"),
            ("STAT243-01", "STAT 243", "Probability", 3, "Main", "no", "Tue Thu 09:00-10:15"),
            ("STAT243-02", "STAT 243", "Probability", 3, "North", "no", "Mon Wed 11:00-12:15"),
            ("STAT318-01", "STAT 318", "Multivariate statistics", 3, "Main", "yes", "Tue Thu 13:00-14:15"),
            ("MATH412-01", "MATH 412", "Optimisation", 3, "Main", "yes", "Mon Wed 13:00-14:15"),
            ("MATH419-01", "MATH 419", "Numerical analysis", 3, "Main", "yes", "Tue Thu 11:00-12:15"),
        ],
        "Preferences": [
            ("Faculty", "Course code", "Course title", "Campus", "Comments"),
            ("Professor A", "MATH 412", "Optimisation", "Main", None),
            ("Professor A", "Mat204", "Linear algebra", "Main", None),
            ("Professor A", "MATH 419", "Numerical analysis", "Main", None),
            ("Professor B", "math-419", "Numerical analysis", "Main", None),
            ("Professor B", "MATH 206", "Differential equations", "Main", "MATH 112 would suit as well"),
            ("Professor C", "STAT 318", "Multivariate statistics", "Main", None),
            ("Professor C", "Stat243", "Probability", "Main", None),
            ("Professor D", "MATH 412", "Optimisation", "Main", None),
            ("Professor D", "MATH 206", "Differential equations", "Main", None),
            ("Professor E", "STAT 318", "Multivariate statistics", "Main", None),
            ("Professor E", "STAT 243", "Probability", "North", None),
            ("Professor E", "MATH 204", "Linear algebra", "North", None),
            ("Lecturer F", "Math 111", "Calculus I", "Main", "Two sections of one course, please"),
            ("Lecturer F", "Math 112", "Calculus II", "Main", None),
            ("Lecturer G", "MATH112", "Calculus II", "Main", None),
            ("Lecturer G", "MATH111", "Calculus I", "Main", None),
            ("Lecturer H", "MATH 204", "Linear algebra", "North", "Otherwise MATH 111 or 206"),
        ],
        "Publications": [
            ("Faculty", "Course code"),
            ("Professor A", "MATH 412"),
            ("Professor B", "MATH 419"),
            ("Professor C", "STAT 318"),
        ],
        "Pins": [("Person", "ID", "Rule"), ("Professor D", "MATH 111", "never")],
        "Settings": _TERM,
    }


_UNITS = {
    "Algebra": (68, 68, 16),
    "Analysis": (68, 68, 20),
    "Geometry": (34, 34, 10),
    "Logic": (34, 34, 8),
    "Probability": (51, 51, 14),
    "Statistics": (34, 68, 12),
    "Optimisation": (51, 34, 10),
    "Programming": (34, 102, 18),
}
_UNIT_KINDS = ("Lectures", "Seminars", "Exam")
_LIKINGS = {  # for each course above, its lectures, seminars and exam
    "Teacher 1": "10 3 6  9 2 7  8 3 5  9 4 8  7 2 4  4 1 3  8 3 6  2 1 2",
    "Teacher 2": "6 5 4  10 6 5  4 4 9  3 5 2  9 6 8  9 4 5  6 5 3  3 2 4",
    "Teacher 3": "4 9 5  3 9 4  5 9 3  4 8 4  3 8 5  4 7 9  2 6 4  5 6 3",
    "Teacher 4": "2 6 3  2 5 9  3 5 4  6 6 3  4 5 3  6 8 4  7 9 5  10 9 6",
    "Teacher 5": "5 7 9  4 6 5  9 6 6  5 9 5  5 9 6  3 5 4  4 4 9  6 7 9",
}


def load() -> Sheets:
    """Five teachers and eight courses of three units each, with a real choice between fewer courses and more score."""
    units = [
        (f"{course} {kind.lower()}", course, kind, hours)
        for course, sizes in _UNITS.items()
        for kind, hours in zip(_UNIT_KINDS, sizes, strict=True)
    ]
    scores: list[tuple[Plain, ...]] = [(name, *map(int, row.split())) for name, row in _LIKINGS.items()]
    return {
        "Teachers": [
            ("Name", "Min hours", "Max hours", "Personal hours"),
            ("Teacher 1", 230, 310, 80),
            ("Teacher 2", 180, 260, 30),
            ("Teacher 3", 160, 240, None),
            ("Teacher 4", 160, 240, 10),
            ("Teacher 5", 80, 160, None),
        ],
        "Units": [("ID", "Course", "Kind", "Hours"), *units],
        "Preferences": [("Name", *(unit[0] for unit in units)), *scores],
        "Courses": [("Course", "Max per person"), ("Analysis", 2), ("Programming", 2)],
        "Keep apart": [("First", "Second"), ("Teacher 2", "Teacher 4")],
        "Pins": [("Person", "ID", "Rule"), ("Teacher 1", "Algebra lectures", "must")],
    }
