"""The `export` command."""

import datetime as dt
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

from tassign_core import runs
from tassign_core.exporting.calendars import Calendars, events_in
from tassign_core.exporting.changes import Letter, Record
from tassign_core.exporting.drafts import address_in, draft
from tassign_core.exporting.events import events_of, updated
from tassign_core.exporting.file_names import file_names
from tassign_core.exporting.folder import INDEX_FILE, our_file, write_export
from tassign_core.exporting.pages import Pages, linked_files, record_in
from tassign_core.exporting.term import Term, read_term
from tassign_core.findings import TassignError
from tassign_core.job import Agenda
from tassign_core.sheets.cells import Book
from tassign_core.sheets.common import MAIL_MESSAGE, MAIL_SUBJECT
from tassign_core.sheets.names import fold
from tassign_core.sheets.source import Source
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.words import counted, listed, quoted

_MOST_NAMED = 40  # people in one sentence


class Exported(list[Path]):
    """The files that were written, the index first. `lines` says in sentences what was done, and what was not."""

    def __init__(self, files: Iterable[Path], lines: Sequence[str]) -> None:
        super().__init__(files)
        self.lines = lines


def export(book: Book, folder: Path, *, mail: bool = False, changed: bool = False) -> Exported:
    """Write each person's page and calendar into `folder`, and with `mail` a draft of a mail to them.

    `changed` writes drafts only for those whose duties differ from the last export into that folder.
    """
    source, agendas = runs.agendas(book)
    if not agendas:
        raise TassignError(
            "The plan names no people, so there is nobody to make a page for.", "List the people, then Solve again."
        )
    folder = Path(folder)
    try:
        job = _Export(source, agendas, folder)
        contents = job.contents(mail or changed, changed)
        write_export(folder, contents)
    except OSError as error:
        problem = (
            f"The files cannot be written to {folder}: {error.strerror or error}. Any earlier export is as it was."
        )
        raise TassignError(problem, "Check that you can save there, and that none of its files is open.") from error
    summary = f"Wrote {len(contents)} files to {folder}. Start with {INDEX_FILE}."
    return Exported((folder / name for name in contents), [summary, *job.notes])


class _Export:
    """Makes the content of every file, in the light of the earlier export in the folder."""

    def __init__(self, source: Source, agendas: Sequence[Agenda], folder: Path) -> None:
        self._source, self._agendas, self._folder = source, agendas, folder
        self._term = read_term(source, [duty for agenda in agendas for duty in agenda.duties])
        unit = LAYOUTS[source.template.name].words.hour if source.template.name in LAYOUTS else "hour"
        self._pages = Pages(self._term, unit)
        self._record = Record.of(agendas, file_names([agenda.person for agenda in agendas]), self._term, unit)
        self._last_index = our_file(folder / INDEX_FILE).decode(errors="replace")
        self._last = record_in(self._last_index)
        self._earlier = self._last if self._last and self._record.follows(self._last) else None  # of this term
        self.notes: list[str] = []

    def contents(self, mail: bool, only_changed: bool) -> dict[str, bytes]:
        """By file name, the index first."""
        calendars = self._calendars(self._term) if self._term else {}
        drafts = self._drafts(calendars, only_changed) if mail else {}
        if not self._term:
            self.notes.append("No duty has a fixed time, so there are no calendars.")
        self._note_leavers()
        self._note_old_drafts(drafts)
        contents = {INDEX_FILE: self._pages.index(self._agendas, self._record, drafts, self.notes)}
        for agenda in self._agendas:
            file = self._letter(agenda).file
            contents[f"{file}.html"] = self._pages.person(agenda, file)
            contents |= {
                f"{file}.{kind}": made[file] for kind, made in (("ics", calendars), ("eml", drafts)) if file in made
            }
        return contents

    def _letter(self, agenda: Agenda) -> Letter:
        return self._record.letters[fold(agenda.person)]

    def _calendars(self, term: Term) -> dict[str, bytes]:
        events, dates, now = {}, self._record.dates, dt.datetime.now(dt.UTC)
        for agenda in self._agendas:
            letter = self._letter(agenda)
            was = self._last.letters.get(fold(agenda.person)) if self._last else letter
            earlier = events_in(our_file(self._folder / Path(f"{was.file}.ics").name)) if was else []
            # With no record of the last export, its events' own dates tell whether it was of this term.
            overlaps = any(
                dates and e.start.date() <= dates[-1] and dates[0] <= (e.last or e.end).date() for e in earlier
            )
            same_term = self._earlier is not None if self._last else overlaps
            events[letter] = updated(list(events_of(agenda, term)), earlier, same_term, now)
        calendars = Calendars(term.zone, (event for own in events.values() for event in own), now)
        return {letter.file: calendars.of(letter.person, own) for letter, own in events.items()}

    def _drafts(self, calendars: Mapping[str, bytes], only_changed: bool) -> dict[str, bytes]:
        subject, message = self._source.setting(MAIL_SUBJECT), self._source.setting(MAIL_MESSAGE) or ""
        drafts, lacking, faulty = {}, [], []
        for agenda in self._agendas:
            person, file, email, _ = self._letter(agenda)
            changes = self._record.changes(self._earlier, person) if self._earlier else []
            if only_changed and not changes and self._knows_already(agenda):
                continue
            if not email:
                lacking.append(person)
            elif not (address := address_in(email)):
                faulty.append(f"{person} has no draft: their Email, {quoted(email)}, is not one plain address.")
            else:
                calendar = (f"{file}.ics", calendars[file]) if b"BEGIN:VEVENT" in calendars.get(file, b"") else None
                body = self._pages.letter(agenda, changes, message.replace("{name}", person), calendar is not None)
                drafts[file] = draft(address, subject.replace("{name}", person), body, calendar)
        if only_changed and not self._earlier:
            self.notes.append(
                "This folder has no earlier export of this term to compare with, so all counts as changed."
            )
        if only_changed and not (drafts or lacking or faulty):
            self.notes.append("Nobody's duties have changed since the last export, so there are no drafts.")
        if drafts:
            self.notes.append(
                f"Wrote {counted(len(drafts), 'draft')} (.eml) for you to open and send. Nothing was sent."
            )
        if lacking:
            have = "has" if len(lacking) == 1 else "have"
            self.notes.append(f"{listed(lacking, most=_MOST_NAMED)} {have} no Email, and so no draft.")
        self.notes += faulty
        return drafts

    def _knows_already(self, agenda: Agenda) -> bool:
        """Whether someone whose duties are as they were could have been told of them at their present address."""
        was = self._earlier and self._earlier.letters.get(fold(agenda.person))
        return self._earlier is not None and (not was or not agenda.email or fold(was.email) == fold(agenda.email))

    def _note_leavers(self) -> None:
        earlier = self._earlier.letters if self._earlier else {}
        if left := [was.person for key, was in earlier.items() if was.duties and key not in self._record.letters]:
            self.notes.append(
                f"{listed(left, most=_MOST_NAMED)} had duties but {'is' if len(left) == 1 else 'are'} no longer in the "
                "workbook, so their files were removed. Tell them yourself."
            )

    def _note_old_drafts(self, drafts: Collection[str]) -> None:
        names = linked_files(self._last_index) - {f"{file}.eml" for file in drafts}
        if old := [name for name in names if name.endswith(".eml") and our_file(self._folder / Path(name).name)]:
            self.notes.append(
                f"Removed {counted(len(old), 'draft')} of the last export. If some were not yet sent, "
                "write drafts for everyone."
            )
