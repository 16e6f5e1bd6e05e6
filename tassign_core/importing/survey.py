"""A sheet with one row for each person's answers, as forms, polls and departments' own grids lay it out."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice, takewhile, zip_longest

from tassign_core.cell_values import Value
from tassign_core.findings import Cell, Findings, TassignError
from tassign_core.importing.questions import FILLER, Question, headings_of, split
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.kinds import TEXT, text_of
from tassign_core.sheets.layout import HEADER_DEPTH, Rows, at, filled_rows
from tassign_core.sheets.records import is_total
from tassign_core.sheets.values import ValueReader, is_blank

_WHO = r"(?:person|ta|tutor|instructor|teacher|lecturer|faculty|assistant|teachingassistant|staff|proctor|invigilator"
_WHO += r"|participant|respondent|employee|student|recipient)(?:member)?s?"
_ASKING = rf"(?:q?\d+)?(?:whatis|whats|please|enter|type|select|your|{_WHO})*"
_PERSONAL = {
    "name": rf"{_ASKING}(?:full|display|firstandlast)?names?(?:andsurname|firstlast|lastfirst)?\d?",
    "role": rf"{_WHO}|preferredname",  # names people only where no other column does: Lecturer may be yes or no
    "first": rf"{_ASKING}(?:first|given|fore)names?",
    "last": rf"{_ASKING}(?:last|family|sur)name",
    "email": rf"{_ASKING}(?:university|school|work|campus|institutional)?(?:e?mail(?:address)?\d?|username)",
    "time": r"timestamp|completiontime|recordeddate|submitted(?:at|on)?|datesubmitted|submission(?:date|time)",
}
_DEMAND = re.compile(r"(?:[^\W\d_]+ ){0,3}(?:needed|required|demand)\W*|(?:number|no\.?|#) of [^\W\d_]+", re.IGNORECASE)
_NOTE = re.compile(r"\W+|\*.+|.+: .+|(?:\S+ ){6,}\S+")
_TALLY = re.compile(r"[\d:.,/ ]*")


@dataclass(frozen=True)
class Response:
    name: str  # empty if the form took only an email address
    email: str
    stamp: Value
    cell: Cell
    values: Sequence[Value]
    turned: bool = False  # the people run across the top
    pivoted: bool = False  # the values were gathered from several cells, so only the person's own can be pointed at

    def __getitem__(self, question: Question) -> Value:
        return at(self.values, question.column)

    def cell_at(self, question: Question) -> Cell:
        if self.pivoted:
            return self.cell
        return self.cell._replace(row=question.column) if self.turned else self.cell._replace(column=question.column)


@dataclass(frozen=True)
class Survey:
    header: Cell  # over the names
    is_headed: bool  # whether that cell says that they are names
    questions: Sequence[Question]  # all but those that say who answered, and when
    responses: Sequence[Response]
    demand: Response | None  # a row of the people needed, inside the grid

    def answers(self, question: Question) -> list[Value]:
        """Each distinct one."""
        return [value for value in dict.fromkeys(r[question] for r in self.responses) if not is_blank(value)]


def personal(heading: str) -> str | None:
    """What a heading asks about the person themselves: name, first, last, role, email or time."""
    bare = re.sub(r"\(.*?\)|[\W_]", "", heading.casefold())
    return next((key for key, pattern in _PERSONAL.items() if len(bare) < 60 and re.fullmatch(pattern, bare)), None)


def read_survey(sheet: Sheet, findings: Findings, is_item: Callable[[str], bool] = lambda _: False) -> Survey:
    """`is_item` knows what is asked about, and so shows a grid that has its people across the top."""
    rows = filled_rows(sheet)
    if turned := _is_turned(rows, is_item):
        rows = filled_rows(replace(sheet, rows=list(zip_longest(*sheet.rows))))

    def cell(line: int, place: int) -> Cell:
        return Cell(sheet.name, place, line) if turned else Cell(sheet.name, line, place)

    head, side = _header(rows)
    if not head:
        raise TassignError(
            "The file has no row of headings with people's names below it.",
            'Head one column "Name", and the others with what was asked.',
            Cell(sheet.name),
        )
    headings = headings_of([rows[line] for line in head], side)
    about = {column: key for column, parts in headings.items() if (key := personal(parts[-1]))}
    is_headed = side in about
    about = {column: key for column, key in about.items() if key != "role" or column == side}
    if about.get(side, "role") == "role":
        about[side] = "name"
    body = {line: row for line, row in rows.items() if line > head[-1] and not _is_machine_row(row)}
    asked = split({column: parts for column, parts in headings.items() if column not in about})
    questions = [Question(column, cell(head[-1], column), *halves) for column, halves in asked.items()]

    reader = ValueReader(TEXT, (), findings)

    def said(line: int, key: str) -> str:
        """The last of several such columns: a form's own question follows the ones that its maker adds."""
        texts = (reader.read(at(body[line], c), cell(line, c)) for c in reversed(about) if about[c] == key)
        return next((text for text in texts if text and (key != "email" or "@" in text)), "")

    responses, demand = [], None
    for line, row in body.items():
        first, last = said(line, "first"), said(line, "last")
        name = f"{first} {last}" if first and last else " ".join(filter(None, (said(line, "name") or first, last)))
        stamp = next((at(row, column) for column, key in about.items() if key == "time"), None)
        response = Response(name, said(line, "email"), stamp, cell(line, side), row, turned)
        if _is_tally(response, questions):
            if name.casefold() == "count":  # a poll's comments follow its count
                break
        elif _DEMAND.fullmatch(name):
            demand = response
        elif list(row) == list(rows[head[-1]]):
            continue
        elif _NOTE.fullmatch(name) and len(_filled(row)) == 1:
            findings.warn(response.cell, "This looks like a note, so it is skipped.", "If it is a name, type it in.")
        elif name or response.email:
            responses.append(response)
        elif not is_total(text_of(next(value for value in row if not is_blank(value)))):
            findings.warn(response.cell, "There is no name beside these answers, so they are skipped.", "Fill it in.")
    if not responses:
        raise TassignError("The file names nobody below its headings.", "Export it again.", cell(head[-1], side))
    return Survey(cell(head[-1], side), is_headed, questions, responses, demand)


def _filled(row: Sequence[Value]) -> list[int]:
    return [column for column, value in enumerate(row) if not is_blank(value)]


def _header(rows: Rows) -> tuple[list[int], int]:
    """The rows that make up the header, and the column of names."""
    lines = list(islice(rows, HEADER_DEPTH))
    machine = next((place for place, line in enumerate(lines) if place and _is_machine_row(rows[line])), None)
    lines = lines[machine - 1 :] if machine else lines
    wide = [line for line in lines if len(_filled(rows[line])) > 1]
    for line in wide or lines:
        keys = {personal(text_of(rows[line][column])): column for column in reversed(_filled(rows[line]))}
        if (
            side := next((keys[key] for key in ("name", "first", "last", "role", "email") if key in keys), None)
        ) is not None:
            break
    else:
        if not wide:
            return [], 0
        side = min(_filled(rows[line])[0] for line in wide)
        full = min(3, max(len(_filled(rows[line])) for line in wide))  # "Exported on | Monday" is no header
        line = next(line for line in lines if len(_filled(rows[line])) >= full or _filled(rows[line])[0] > side)

    names = max(column for column in (side, *_filled(rows[line])) if column == side or _identifies(rows[line][column]))

    def continues(other: int) -> bool:
        return all(is_blank(value := at(rows[other], c)) or FILLER.fullmatch(text_of(value)) for c in range(names + 1))

    above = takewhile(continues, reversed([other for other in lines if other < line]))
    below = takewhile(continues, (other for other in lines if other > line))
    return sorted([*above, line, *islice(below, 2)]), side


def _identifies(heading: Value) -> bool:
    return personal(text_of(heading)) in ("name", "first", "last")


def _is_machine_row(row: Sequence[Value]) -> bool:
    """Qualtrics puts its own codes above and below the questions."""
    return any(isinstance(value, str) and value.startswith('{"ImportId"') for value in row[:3])


def _is_tally(response: Response, questions: Iterable[Question]) -> bool:
    if not is_total(response.name, last=True):
        return False
    texts = [text for question in questions if (text := text_of(response[question]))]
    return is_total(response.name, last=2 * sum(bool(_TALLY.fullmatch(text)) for text in texts) > len(texts))


def _is_turned(rows: Rows, is_item: Callable[[str], bool]) -> bool:
    """Whether most of the first column is items, and more of it than of any of the top rows."""
    wide = [row for row in islice(rows.values(), 2 * HEADER_DEPTH) if len(_filled(row)) > 1]
    side = min((_filled(row)[0] for row in wide), default=0)
    down = [text for row in wide[1 : 1 + HEADER_DEPTH] if (text := text_of(at(row, side)))]
    if not wide or any(personal(text_of(value)) for value in wide[0][side + 1 :]):
        return False
    across = sum(is_item(text_of(value)) for value in wide[0][side + 1 : side + 1 + HEADER_DEPTH] if text_of(value))
    return sum(map(is_item, down)) > max(across, len(down) / 2)
