"""Judge a plan against every rule by plain arithmetic, with none of the model's code."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

from tassign_core.arithmetic import exceeds
from tassign_core.assigning import audit as shared
from tassign_core.assigning.audit import Usage
from tassign_core.assigning.usage import weekdays
from tassign_core.assigning.workforce import Typed
from tassign_core.findings import Finding, broken_rule
from tassign_core.job import Audit
from tassign_core.sheets.names import fold
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.report.headlines import headlines
from tassign_core.staffing.totals import Totals
from tassign_core.times.when import DAYS
from tassign_core.words import counted, figure, listed


def audit(department: Department, plan: Plan) -> Audit:
    """The plan's score and shortfall, the rules that it breaks, and its lines for Summary."""
    totals = Totals(department, plan)
    return Audit(totals.objective, broken_rules(totals), headlines(totals), totals.shortfall)


def broken_rules(totals: Totals) -> list[Finding]:
    checks = _doubles, _places, _suitability, _pins, _loads, _clashes, _together, _courses, _keep_apart, _minimum_score
    return [found for check in checks for found in check(totals.department, totals)]


def usages(totals: Totals) -> Iterator[list[Usage]]:
    """For each person: what they have of everything on which they have a limit."""
    for position, (held, cap) in enumerate(zip(totals.held, course_caps(totals.department), strict=True)):
        yield usages_of(totals.department, position, held, cap)


def usages_of(d: Department, position: int, held: shared.Held, most_courses: Typed | None) -> list[Usage]:
    """One person's standing under each of their limits, if they have this work."""
    person, days = d.people[position], weekdays(d, held)
    courses = dict.fromkeys(d.course_names[d.work[work].course] for work in held)
    campuses = {fold(name): name for work in held if (name := d.work[work].campus)}
    personal = person.get(c.PERSONAL_HOURS)
    hours, note = sum(held.values()) + personal, f"{figure(personal)} of them personal" if personal else ""
    own = [
        Usage(hours, d.words.hour, person[c.MIN_HOURS], least=True, detail=note),
        Usage(hours, d.words.hour, person[c.MAX_HOURS], detail=note),
        Usage(len(held), d.words.work, person[c.MIN_COUNT], least=True),
        Usage(len(held), d.words.work, person[c.MAX_COUNT]),
        Usage(len(days), "day", person[c.MAX_DAYS], detail=listed(DAYS[day] for day in days)),
        Usage(len(courses), "course", most_courses, detail=listed(courses)),
        Usage(len(campuses), "campus", person[c.MAX_CAMPUSES], units="campuses", detail=listed(campuses.values())),
    ]
    return [usage for usage in own if usage.limit] + list(shared.usages(d, position, held))


def _doubles(department: Department, totals: Totals) -> Iterator[Finding]:
    for (person, work), times in Counter(totals.plan.pairs).items():
        if times > 1:
            yield broken_rule(
                totals.plan.cells.get((person, work)),
                f"{department.people[person].name} is listed {times} times on {department.work[work].id}.",
                "Leave one of these rows, and give the others to somebody else or delete them.",
            )


def _places(department: Department, totals: Totals) -> Iterator[Finding]:
    for work, staff in zip(department.work, totals.staff, strict=True):
        if not work.fewest <= len(staff) <= work.most:
            short = len(staff) < work.fewest
            limit = work.fewest if short else work.most
            demand = "needs" if short or work.fewest == work.most else "may have at most"
            has = f"{len(staff)} ({listed(department.people[person].name for person in staff)})" if staff else "nobody"
            more = "more " if staff and short else ""
            change = counted(abs(limit - len(staff)), f"{more}person", f"{more}people")
            heading = "People needed" if short or work.wanted == work.needed.value else "People wanted"
            yield broken_rule(
                work.needed.cell or work.cell,
                f"{work.id} {demand} {counted(limit, 'person', 'people')} and has {has}.",
                f"{'Give it to' if short else 'Take it from'} {change}, or set its {heading} to {len(staff)}.",
            )
    yield from shared.broken_teams(department, totals.staff)


def _suitability(department: Department, totals: Totals) -> Iterator[Finding]:
    for person, work in totals.offers:
        if work not in department.offers[person]:
            for bar in department.suitability.bars(person, work):
                yield broken_rule(
                    bar.cell or totals.plan.cells.get((person, work)),
                    f"The plan gives {department.work[work].id} to {department.people[person].name}. {bar.problem}",
                    f"{bar.fix} Or give it to somebody else.",
                )


def _pins(department: Department, totals: Totals) -> Iterator[Finding]:
    for person, work, cell in department.musts:
        if (person, work) not in totals.offers:
            name, piece = department.people[person].name, department.work[work].id
            yield broken_rule(
                cell, f"{name} must have {piece} but does not.", f"Give {piece} to {name}, or delete this pin."
            )


def _loads(department: Department, totals: Totals) -> Iterator[Finding]:
    for position, own in enumerate(usages(totals)):
        yield from (usage.finding(department.people[position].name) for usage in own if usage.is_broken)
        yield from shared.short_breaks(department, position, totals.held[position])


def _together(department: Department, totals: Totals) -> Iterator[Finding]:
    for first, second, cell in department.together:
        for has, lacks in (first, second), (second, first):
            for person in sorted(set(totals.staff[has]) - set(totals.staff[lacks])):
                name, one, other = department.people[person].name, department.work[has].id, department.work[lacks].id
                problem = f"{name} has {one} but not {other}, though they go together."
                yield broken_rule(cell, problem, "Give both to the same people, or delete this row.")


def _clashes(department: Department, totals: Totals) -> Iterator[Finding]:
    for person, held in zip(department.people, totals.held, strict=True):
        for first, second in combinations((work for work in held if department.work[work].when), 2):
            one, other = department.work[first], department.work[second]
            if one.when.clashes(other.when) and department.lead[first] != department.lead[second]:
                yield broken_rule(
                    other.when_cell,
                    f"{person.name} has {one.id} ({one.when}) and {other.id} ({other.when}), which overlap.",
                    "Give one of them to somebody else, or move it to another time.",
                )
    for first, second, cell in department.clashes:
        for both in sorted(set(totals.staff[first]) & set(totals.staff[second])):
            yield broken_rule(
                cell,
                f"{department.people[both].name} has {department.work[first].id} and {department.work[second].id}, "
                "which are listed as a clash.",
                "Give one of them to somebody else, or delete this row.",
            )


def _courses(department: Department, totals: Totals) -> Iterator[Finding]:
    teams: defaultdict[int, list[str]] = defaultdict(list)
    for person, courses in zip(department.people, totals.courses, strict=True):
        for position, pieces in courses.items():
            teams[position].append(person.name)
            course = department.courses[position]
            if course.max_per_person and pieces > course.max_per_person.value:
                yield broken_rule(
                    course.max_per_person.cell,
                    f"{person.name} has {counted(pieces, department.words.work)} of {course.name}, "
                    f"but one person may have at most {figure(course.max_per_person.value)}.",
                    f"Give some to somebody else, or raise the course's Max per person to {pieces}.",
                )
    for position, team in teams.items():
        course = department.courses[position]
        if course.max_people and len(team) > course.max_people.value:
            yield broken_rule(
                course.max_people.cell,
                f"{course.name} is taught by {counted(len(team), 'person', 'people')} ({listed(team)}), "
                f"but may have at most {figure(course.max_people.value)}.",
                f"Share it among fewer people, or raise its Max people to {len(team)}.",
            )


def _keep_apart(department: Department, totals: Totals) -> Iterator[Finding]:
    for first, second, cell in department.apart:
        for course in sorted(totals.courses[first].keys() & totals.courses[second].keys()):
            yield broken_rule(
                cell,
                f"{department.people[first].name} and {department.people[second].name} are to be kept apart, "
                f"but share {department.courses[course].name}.",
                "Take one of them off the course, or delete this row.",
            )


def _minimum_score(department: Department, totals: Totals) -> Iterator[Finding]:
    floor = department.minimum_score
    if floor and exceeds(floor.value, totals.objective):
        yield broken_rule(
            floor.cell,
            f"The plan scores {figure(totals.objective)}, but the Minimum score is {figure(floor.value)}.",
            "Lower or clear the Minimum score, or use Solve to look for a better plan.",
        )
