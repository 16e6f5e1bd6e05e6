"""Claims fields for the workbook's columns by their headings, once their contents bear that out."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from functools import partial
from typing import Any

from tassign_core.findings import BadValue
from tassign_core.importing.guessing.proposal import Proposal
from tassign_core.importing.mapping import readings as r
from tassign_core.importing.mapping.model import Item
from tassign_core.importing.mapping.view import View
from tassign_core.importing.source.contents import are_row_numbers, are_small_numbers, is_number, share
from tassign_core.importing.source.wording import is_bound, is_irrelevant, spaced
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import YES_NO
from tassign_core.sheets.schema import Column
from tassign_core.words import quoted

LARGEST_AMOUNT = 2_000  # hours or people; a larger number is an identifier
_FEW = 4  # different values, each of which can be asked about
_MOST_ODD_VALUES = 10  # in one field; with more, it is the field that is in question


def headings_of(view: View, places: Iterable[int]) -> dict[int, str]:
    """A heading in two rows, Hours above Min and Max, is read as one where that is known."""
    return {place: spaced(view.label(place).item) for place in places if view.label(place).item}


def by_heading(proposal: Proposal, view: View, headings: Headings) -> dict[int, str]:
    """The open fields that best answer to a known heading which no other field has taken."""
    texts = headings_of(view, proposal.open_fields(view))
    for place, label in ((place, view.label(place)) for place in texts):
        if label.stems and headings.key_of(whole := spaced(f"{label.item} {label.stems[-1]}")):
            texts[place] = whole
    places, _ = headings.place(texts)
    return {place: key for key, place in places.items() if not view.having(key)}


def claim(proposal: Proposal, view: View, place: int, column: Column[Any]) -> None:
    """Unless most of what it holds could not stand in that column."""
    texts = view.texts(place)
    checked = column.kind.numeric or column.kind is YES_NO
    if (
        checked
        and len(texts) > _FEW
        and share(texts, lambda text: not _fault(column, text) or proposal.knows(text)) < 0.5
    ):
        problem = f"Headed like {column.name}, but most of it is not {column.kind.name}."
        proposal.doubt(view.field_item, [place], problem, column.key)
    else:
        proposal.guess(view.field_item, [place], column.key)


def check_values(proposal: Proposal, view: View, columns: Iterable[Column[Any]]) -> None:
    """Asks about each number, yes or no that cannot be read, and about 3,1 among decimal points."""
    for column in (column for column in columns if column.kind.numeric or column.kind is YES_NO):
        for place in view.having(column.key):
            texts = [text for text in view.texts(place) if not proposal.knows(text)]
            points = any(re.fullmatch(r"\d+\.\d+", text) for text in texts)
            faults = {text: fault for text in texts if (fault := _fault(column, text, points))}
            for text, fault in list(faults.items())[:_MOST_ODD_VALUES]:
                cell = view.table.cell(*view.first_holding(text, [place]))
                problem = f"{fault} What does it mean as {column.name}? With ignore, it is left blank."
                choices = (r.YES, r.NO, r.IGNORE) if column.kind is YES_NO else ()
                proposal.ask(Item.WORD, text, problem, choices, cell, "" if choices else r.IGNORE)


def ask_near_misses(proposal: Proposal, view: View, headings: Headings, columns: Collection[Column[Any]]) -> None:
    """'Max hours this term' may be that column, or may be something else."""
    wanted = {column.key: column for column in columns if column.kind.numeric or column.kind is YES_NO}
    wanted = {key: column for key, column in wanted.items() if not view.having(key)}
    texts = headings_of(view, (place for place in proposal.open_fields(view) if view.texts(place)))
    for place, key in headings.near_misses(texts, list(wanted)).items():
        if share(view.texts(place), partial(_fault, wanted[key])) < 0.5:
            proposal.doubt(view.field_item, [place], f"Headed much like {wanted[key].name}. Is it that?", key)


def unclaimed_numbers(proposal: Proposal, view: View, places: Sequence[int] | None = None) -> list[int]:
    """The open fields of small numbers that may matter."""
    return [
        place
        for place in (proposal.open_fields(view) if places is None else places)
        if are_small_numbers(view.texts(place), LARGEST_AMOUNT)
        and not is_irrelevant(view.label(place).text)
        and not _counts_rows(view, place)
        and not _is_aside(view, place)
    ]


def is_bounding(view: View, place: int) -> bool:
    return is_bound(view.label(place).text)


def await_role(proposal: Proposal, view: View, places: Iterable[int], role: str) -> None:
    proposal.guess(view.field_item, places, r.IGNORE, f"awaits an import as {role}", alike=True)


def _counts_rows(view: View, place: int) -> bool:
    """A limit may happen to run 1, 2, 3, but then it is seldom the first field."""
    return place == view.table.places[0] and are_row_numbers(view.texts(place))


def _is_aside(view: View, place: int) -> bool:
    """A legend or workings beside a table that has headings: no heading, or a second of the same, after a gap."""
    if not view.labels or all(other in view.table.transposed.lines for other in range(view.table.places[0], place)):
        return False
    return place not in view.labels or any(own == view.labels[place] for p, own in view.labels.items() if p < place)


def ask_numbers(proposal: Proposal, view: View, places: Sequence[int], problem: str, *likely: str) -> None:
    """A question for each or, where they are many, one for them all."""
    if len(places) > _MOST_ODD_VALUES:
        problem = "Many fields of numbers that nothing claims. Map any that matter, and ignore the rest."
        proposal.doubt(view.field_item, places, problem, r.IGNORE)
    for place in places if len(places) <= _MOST_ODD_VALUES else ():
        proposal.doubt(view.field_item, [place], problem, *likely)


def _fault(column: Column[Any], text: str, among_points: bool = False) -> str:
    if among_points and re.fullmatch(r"\d+,\d+", text):
        return f"{quoted(text)} has a comma where the rest of its column has decimal points, so it may be two numbers."
    try:
        column.kind.parse(text)
    except BadValue as bad:
        return "" if is_number(text) and "ambiguous" in bad.problem else bad.problem
    return ""
