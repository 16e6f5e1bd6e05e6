"""The two models of the Göksu paper. The numbers are those of its equations."""

import math
from itertools import combinations

from pulp import lpSum

from benchmarks.baselines.program import Program
from benchmarks.baselines.workbook import Workbook, collide, periods


def proctors(book: Workbook) -> Program:
    """(3.1) for each exam. The paper seats one exam, so the rule that exams share no room at one time is added."""
    program = Program(maximise=False)
    capacity, ratio = book.column("Rooms", "Room", "Capacity"), book.settings.get("Students per proctor", 30)
    times = {row["Exam"]: periods(row.get("When")) for row in book["Exams"]}
    clashes = [(a, b) for a, b in combinations(times, 2) if collide(times[a], times[b])]
    booked = {(exam, room): program.binary() for exam in times for room in capacity} if clashes else {}
    staff = []
    for exam, students in book.column("Exams", "Exam", "Students").items():
        seated = {room: program.integer(exam, room, most=seats) for room, seats in capacity.items()}
        program.require(lpSum(seated.values()) == students)
        for room, x in seated.items():
            staff.append(y := program.integer())
            program.require(x <= ratio * y)
            if booked:
                program.require(x <= capacity[room] * booked[exam, room])
    program.require(*(booked[a, room] + booked[b, room] <= 1 for a, b in clashes for room in capacity))
    program.optimise(staff)
    return program


def balance(book: Workbook) -> Program:
    """(3.4). Neither solver takes squares of integers, so each is the chords between the loads that can occur."""
    program = Program(maximise=False)
    tasks = book["Tasks"]
    carried = {row["Name"]: row.get("Carried over", 0) for row in book["People"]}
    mean = (sum(carried.values()) + sum(task["Hours"] * task["Count"] for task in tasks)) / len(carried)
    target = book.settings.get("Target", mean)
    most = {task["Task"]: task.get("Max per person", task["Count"]) for task in tasks}
    step, heaviest = math.gcd(*(task["Hours"] for task in tasks)), sum(t["Hours"] * most[t["Task"]] for t in tasks)

    x = {(name, task): program.integer(name, task, most=most[task]) for name in carried for task in most}
    for task in tasks:
        program.require(lpSum(x[name, task["Task"]] for name in carried) == task["Count"])
    squares = []
    for name, before in carried.items():
        squares.append(square := program.continuous())
        hours = lpSum(task["Hours"] * x[name, task["Task"]] for task in tasks)
        for load in range(0, heaviest, step):
            error = before + load - target
            program.require(square >= error**2 + (2 * error + step) * (hours - load))
    program.optimise(squares)
    return program
