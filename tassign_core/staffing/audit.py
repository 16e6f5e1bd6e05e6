"""Judge a plan against every rule by plain arithmetic, with none of the model's code."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

from tassign_core.arithmetic import TOLERANCE
from tassign_core.findings import Finding, broken_rule
from tassign_core.job import Audit
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.problem import Department, Limit, Plan
from tassign_core.staffing.report.headlines import headlines
from tassign_core.staffing.totals import Totals
from tassign_core.times.when import DAYS
from tassign_core.words import counted, enough, figure, listed


def audit(department: Department, plan: Plan) -> Audit:
    tally = Totals(department, plan)
    rules = (
        *(_doubles, _cover, _suitability, _pins, _loads, _days, _preparations),
        *(_clashes, _teams, _keep_apart, _minimum_score),
    )
    return Audit(tally.objective, [found for rule in rules for found in rule(department, tally)], headlines(tally))


def _above(amount: float, limit: Limit) -> bool:
    return amount > limit.value + TOLERANCE


def _below(amount: float, limit: Limit) -> bool:
    return amount < limit.value - TOLERANCE


def _doubles(department: Department, tally: Totals) -> Iterator[Finding]:
    for (person, work), times in Counter(tally.plan.pairs).items():
        if times > 1:
            yield broken_rule(
                tally.plan.cells.get((person, work)),
                f"{department.people[person].name} is listed {times} times on {department.work[work].id}.",
                "Leave one of these rows, and give the others to somebody else or delete them.",
            )


def _cover(department: Department, tally: Totals) -> Iterator[Finding]:
    for work, staff in zip(department.work, tally.staff, strict=True):
        if len(staff) != work.places:
            short = work.places - len(staff)
            names = listed(department.people[person].name for person in staff)
            has = f"{len(staff)} ({names})" if staff else "nobody"
            more = "more " if staff and short > 0 else ""
            change = counted(abs(short), f"{more}person", f"{more}people")
            yield broken_rule(
                work.needed.cell or work.cell,
                f"{work.id} needs {counted(work.places, 'person', 'people')} and has {has}.",
                f"{'Give it to' if short > 0 else 'Take it from'} {change}, or set its People needed to {len(staff)}.",
            )
        experienced = sum(department.people[person].experienced for person in staff)
        if work.experienced_needed and _below(experienced, work.experienced_needed):
            wanted = counted(work.experienced_needed.value, "experienced person", "experienced people")
            yield broken_rule(
                work.experienced_needed.cell,
                f"{work.id} needs {wanted} and has {experienced or 'none'}.",
                f"Give it to somebody who is marked Experienced, or lower its Experienced needed to {experienced}.",
            )


def _suitability(department: Department, tally: Totals) -> Iterator[Finding]:
    for person, work in tally.offers:
        if work not in department.offers[person]:
            for bar in department.suitability.bars(person, work):
                yield broken_rule(
                    bar.cell or tally.plan.cells.get((person, work)),
                    f"The plan gives {department.work[work].id} to {department.people[person].name}. {bar.problem}",
                    f"{bar.fix} Or give it to somebody else.",
                )


def _pins(department: Department, tally: Totals) -> Iterator[Finding]:
    for person, work, cell in department.musts:
        if (person, work) not in tally.offers:
            name, piece = department.people[person].name, department.work[work].id
            yield broken_rule(
                cell, f"{name} must have {piece} but does not.", f"Give {piece} to {name}, or delete this pin."
            )


def _loads(department: Department, tally: Totals) -> Iterator[Finding]:
    words = department.words
    for person, held, hours in zip(department.people, tally.held, tally.hours, strict=True):
        own = f" ({figure(person.personal_hours)} of them personal)" if person.personal_hours else ""
        for amount, unit, note, least, most in (
            (hours + person.personal_hours, words.hour, own, person.min_hours, person.max_hours),
            (len(held), words.work, "", person.min_count, person.max_count),
        ):
            has = f"{person.name} has {counted(amount, unit)}{note}"
            if least and _below(amount, least):
                yield broken_rule(
                    least.cell,
                    f"{has}, but must have at least {figure(least.value)}.",
                    f"Give them more, or lower their Min {unit}s to {enough(amount, below=True)}.",
                )
            if most and _above(amount, most):
                yield broken_rule(
                    most.cell,
                    f"{has}, but may have at most {figure(most.value)}.",
                    f"Give them less, or raise their Max {unit}s to {enough(amount)}.",
                )


def _days(department: Department, tally: Totals) -> Iterator[Finding]:
    for position, person in enumerate(department.people):
        if person.max_days and _above(len(days := tally.days(position)), person.max_days):
            yield broken_rule(
                person.max_days.cell,
                f"{person.name} teaches on {counted(len(days), 'day')} ({listed(DAYS[day] for day in days)}), "
                f"but may teach on at most {figure(person.max_days.value)}.",
                f"Give one day's work to somebody else, or raise their Max days to {len(days)}.",
            )


def _preparations(department: Department, tally: Totals) -> Iterator[Finding]:
    for person, courses, cap in zip(department.people, tally.courses, course_caps(department), strict=True):
        if cap and _above(len(courses), cap):
            names = listed(department.courses[course].name for course in courses)
            limit = f"their Max courses to {len(courses)}" if cap == person.max_courses else "the Course limit"
            yield broken_rule(
                cap.cell,
                f"{person.name} has {counted(len(courses), 'course')} ({names}), "
                f"but may have at most {figure(cap.value)}.",
                f"Give their part of a course to somebody else, or raise {limit}.",
            )


def _clashes(department: Department, tally: Totals) -> Iterator[Finding]:
    for person, held in zip(department.people, tally.held, strict=True):
        for one, other in combinations((department.work[work] for work in held if department.work[work].when), 2):
            if one.when.clashes(other.when):
                yield broken_rule(
                    other.when_cell,
                    f"{person.name} has {one.id} ({one.when}) and {other.id} ({other.when}), which overlap.",
                    "Give one of them to somebody else, or move it to another time.",
                )
    for first, second, cell in department.clashes:
        for both in sorted(set(tally.staff[first]) & set(tally.staff[second])):
            yield broken_rule(
                cell,
                f"{department.people[both].name} has {department.work[first].id} and {department.work[second].id}, "
                "which are listed as a clash.",
                "Give one of them to somebody else, or delete this row.",
            )


def _teams(department: Department, tally: Totals) -> Iterator[Finding]:
    teams: defaultdict[int, list[str]] = defaultdict(list)
    for person, courses in zip(department.people, tally.courses, strict=True):
        for position, pieces in courses.items():
            teams[position].append(person.name)
            course = department.courses[position]
            if course.max_per_person and _above(pieces, course.max_per_person):
                yield broken_rule(
                    course.max_per_person.cell,
                    f"{person.name} has {counted(pieces, department.words.work)} of {course.name}, "
                    f"but one person may have at most {figure(course.max_per_person.value)}.",
                    f"Give some to somebody else, or raise the course's Max per person to {pieces}.",
                )
    for position, team in teams.items():
        course = department.courses[position]
        if course.max_people and _above(len(team), course.max_people):
            yield broken_rule(
                course.max_people.cell,
                f"{course.name} is taught by {counted(len(team), 'person', 'people')} ({listed(team)}), "
                f"but may have at most {figure(course.max_people.value)}.",
                f"Share it among fewer people, or raise its Max people to {len(team)}.",
            )


def _keep_apart(department: Department, tally: Totals) -> Iterator[Finding]:
    for first, second, cell in department.apart:
        for course in sorted(tally.courses[first].keys() & tally.courses[second].keys()):
            yield broken_rule(
                cell,
                f"{department.people[first].name} and {department.people[second].name} are to be kept apart, "
                f"but share {department.courses[course].name}.",
                "Take one of them off the course, or delete this row.",
            )


def _minimum_score(department: Department, tally: Totals) -> Iterator[Finding]:
    floor = department.minimum_score
    if floor and _below(tally.objective, floor):
        yield broken_rule(
            floor.cell,
            f"The plan scores {figure(tally.objective)}, but the Minimum score is {figure(floor.value)}.",
            "Lower or clear the Minimum score, or use Solve to look for a better plan.",
        )
