"""The mapping of a staff list, or of a form about limits."""

from __future__ import annotations

from tassign_core.importing.guessing import fields
from tassign_core.importing.guessing.identity import ask_about_repeats
from tassign_core.importing.guessing.known import Known
from tassign_core.importing.guessing.proposal import Proposal
from tassign_core.importing.guessing.respondents import find_people
from tassign_core.importing.mapping import readings as r
from tassign_core.importing.mapping.subjects import field_subjects
from tassign_core.importing.source.wording import choice_number, is_least


def guess_people(proposal: Proposal, known: Known) -> None:
    view = find_people(proposal, known)
    columns = {column.key: column for column in known.people_columns}
    for place, key in fields.by_heading(proposal, view, known.people_headings).items():
        fields.claim(proposal, view, place, columns[key])
    subjects = field_subjects(view, proposal.open_fields(view))
    timed = [place for place, subject in subjects.items() if subject.hours or (subject.days and not subject.name)]
    fields.await_role(proposal, view, timed, "available, unavailable or preferences")
    labels = {place: view.label(place) for place in proposal.open_fields(view)}
    wishes = [p for p, label in labels.items() if known.names_work(label.item) or choice_number(label.text)]
    fields.await_role(proposal, view, wishes, "preferences")
    fields.ask_near_misses(proposal, view, known.people_headings, columns.values())
    limits = [key for key in columns if key.startswith(("Max", "Min"))]
    limited = any(key in limits for key in (*view.fields.values(), *proposal.mapping.defaults))
    numbers = [p for p in fields.unclaimed_numbers(proposal, view) if not limited or fields.is_bounding(view, p)]
    least = [place for place in numbers if is_least(view.label(place).text)]
    for end, places in (("Min", least), ("Max", [place for place in numbers if place not in least])):
        likely = [key for key in limits if key.startswith(end) and not view.having(key)]
        fields.ask_numbers(proposal, view, places, "What are these numbers? A limit?", *likely[:2])
    fields.check_values(proposal, view, columns.values())
    amounts = (key for key, column in columns.items() if column.kind.numeric or key == r.UNAVAILABLE)
    ask_about_repeats(proposal, view, view.having(*amounts))
