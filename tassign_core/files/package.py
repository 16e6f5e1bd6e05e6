"""A workbook's zip archive as named parts. A part that nobody puts is copied byte for byte."""

from __future__ import annotations

import io
import posixpath
import re
import shutil
import zipfile
from collections.abc import Iterable, Iterator
from itertools import count
from typing import IO, Any, NamedTuple
from urllib.parse import unquote

from lxml import etree

from tassign_core.findings import TassignError
from tassign_core.sheets import limits

Element = Any  # lxml has no type information

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
_TYPES = "[Content_Types].xml"


def parse(xml: bytes) -> Element:
    """With no entity expanded, and no comment kept."""
    refuse_entities(xml)
    root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True))
    if root.getroottree().docinfo.doctype:  # in an encoding that hid it from the search
        refuse_entities(b"<!DOCTYPE")
    return root


def refuse_entities(xml: bytes) -> None:
    if b"<!DOCTYPE" in xml:
        raise TassignError(
            "The file declares XML entities, which no spreadsheet program writes, so tassign does not read it.",
            "Ask its sender for a copy saved by Excel.",
        )


def serialised(root: Element) -> bytes:
    xml: bytes = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
    return xml


class Link(NamedTuple):
    """A relationship from one part to another."""

    id: str
    type: str
    part: str

    @property
    def kind(self) -> str:
        return posixpath.basename(self.type)


class Package:
    """An archive, and the changes made to it so far."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        # zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
        if sum(member.file_size for member in self._zip.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise limits.too_large("Unpacked, the file", limits.MAX_UNPACKED_BYTES // limits.MEGABYTE, "MB")
        # Part names ignore case, and some programs write them with backslashes.
        self._members = {_key(member.filename): member for member in self._zip.infolist()}
        self._changed: dict[str, bytes] = {}
        self.comment = self._zip.comment

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._members

    @property
    def is_encrypted(self) -> bool:
        return any(member.flag_bits & 1 for member in self._zip.infolist())

    def size(self, part: str) -> int:
        return self._members[_key(part)].file_size

    def open(self, part: str) -> IO[bytes]:
        key = _key(part)
        return io.BytesIO(self._changed[key]) if key in self._changed else self._zip.open(self._members[key])

    def read(self, part: str) -> bytes:
        with self.open(part) as stream:
            return stream.read()

    def xml(self, part: str) -> Element:
        if self.size(part) > limits.MAX_PIECE_BYTES:
            raise limits.too_large(f"The file's part {part}", limits.MAX_PIECE_BYTES // limits.MEGABYTE, "MB")
        return parse(self.read(part))

    def put(self, part: str, content: bytes, content_type: str | None = None) -> None:
        member = zipfile.ZipInfo(part)
        member.file_size = len(content)
        self._members[_key(part)], self._changed[_key(part)] = member, content
        if content_type and self.content_type(part) != content_type:
            self._forget_type(part)
            types = self.xml(_TYPES)
            tag = etree.QName(etree.QName(types).namespace, "Override")
            etree.SubElement(types, tag, PartName=f"/{part}", ContentType=content_type)
            self.put(_TYPES, serialised(types))

    def remove(self, part: str) -> None:
        self._forget_type(part)
        for key in (_key(part), _key(_links_of(part))):
            self._members.pop(key, None)
            self._changed.pop(key, None)

    def content_type(self, part: str) -> str:
        types = {_key(t.get("PartName") or t.get("Extension", "")): t.get("ContentType") for t in self.xml(_TYPES)}
        return str(types.get(_key(f"/{part}")) or types.get(_key(part.rpartition(".")[2]), ""))

    def _forget_type(self, part: str) -> None:
        types = self.xml(_TYPES)
        for entry in [entry for entry in types if _key(entry.get("PartName", "")) == _key(f"/{part}")]:
            types.remove(entry)
            self.put(_TYPES, serialised(types))

    def free_name(self, like: str) -> str:
        """xl/charts/chart1.xml -> the first such name that no part has."""
        stem, suffix = posixpath.splitext(like)
        return next(name for n in count(1) if (name := f"{re.sub(r'[0-9]+$', '', stem)}{n}{suffix}") not in self)

    def links(self, part: str, kind: str | None = None) -> list[Link]:
        """The parts that `part` refers to; "" is the package itself."""
        found = [
            Link(link.get("Id"), link.get("Type"), self._resolve(part, link.get("Target")))
            for link in self._link_list(part)
            if link.get("TargetMode") != "External"
        ]
        return [link for link in found if kind in (None, link.kind)]

    def addresses(self, part: str) -> dict[str, str]:
        """The web pages and other files that `part` refers to, by the link's id."""
        return {link.get("Id"): link.get("Target") for link in self._link_list(part) if link.get("TargetMode")}

    def walk(self, avoiding: Iterable[str] = ()) -> Iterator[Link]:
        """One link to each part that the package leads to, without passing through those to avoid."""
        seen, waiting = set(map(_key, avoiding)), [""]
        while waiting:
            for link in self.links(waiting.pop()):
                if _key(link.part) not in seen:
                    seen.add(_key(link.part))
                    waiting.append(link.part)
                    yield link

    def link(self, part: str, target: str, link_type: str, link_id: str | None = None) -> str:
        """Make `part` refer to `target`. Returns the link's id."""
        links = self._link_list(part)
        used = {link.get("Id") for link in links}
        link_id = link_id or next(free for n in count(1) if (free := f"rId{n}") not in used)
        relative = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        etree.SubElement(links, f"{{{_LINKS}}}Relationship", Id=link_id, Type=link_type, Target=relative)
        self.put(_links_of(part), serialised(links))
        return link_id

    def unlink(self, part: str, link_id: str) -> None:
        """Drop a link, and with it every part that nothing else leads to."""
        before = self._reachable()
        links = self._link_list(part)
        links[:] = [link for link in links if link.get("Id") != link_id]
        self.put(_links_of(part), serialised(links))
        for orphan in before - self._reachable():
            self.remove(orphan)

    def copy_part(self, source: Package, part: str, content: bytes | None = None) -> str:
        """Copy a part of another package, and all that it refers to, under free names."""
        name = self.free_name(part)
        self.put(name, content or source.read(part), source.content_type(part))
        for link in source.links(part):
            self.link(name, self.copy_part(source, link.part), link.type, link.id)
        if outside := [link for link in source._link_list(part) if link.get("TargetMode") == "External"]:
            (links := self._link_list(name)).extend(outside)
            self.put(_links_of(name), serialised(links))
        return name

    def packed(self) -> bytes:
        stream = io.BytesIO()
        # Opened by name, a member bears no date: the same content always makes the same file.
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            archive.comment = self.comment
            for key, member in self._members.items():
                if not member.is_dir():
                    with self.open(key) as source, archive.open(member.filename, "w") as copy:
                        shutil.copyfileobj(source, copy)
        return stream.getvalue()

    def _link_list(self, part: str) -> Element:
        if _links_of(part) in self:
            return self.xml(_links_of(part))
        return etree.Element(f"{{{_LINKS}}}Relationships", nsmap={None: _LINKS})

    def _resolve(self, source: str, target: str) -> str:
        part = posixpath.normpath(posixpath.join("/", posixpath.dirname(source), target.replace("\\", "/")))[1:]
        return part if part in self else unquote(part)

    def _reachable(self) -> set[str]:
        return {_key(link.part) for link in self.walk()}


def _key(part: str) -> str:
    return part.replace("\\", "/").lower()


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
