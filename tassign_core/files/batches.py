"""A long XML list, such as a sheet's rows, in batches: memory stays small, and blank stretches are never parsed."""

import codecs
import re
from collections.abc import Iterator
from xml.etree import ElementTree

from tassign_core.files.package import Package, refuse_entities
from tassign_core.sheets import limits

_BLOCK = 1 << 18
_ATTRIBUTES = rb"""(?:\s+[^\s=<>]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*"""


def blocks(package: Package, part: str) -> Iterator[bytes]:
    """A part's bytes, a block at a time. UTF-16, which the format allows, arrives as UTF-8."""
    with package.open(part) as stream:
        block = stream.read(_BLOCK)
        wide = block.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        decode = codecs.getincrementaldecoder("utf-16")().decode
        while block:
            yield re.sub(r"^<\?xml.*?\?>", "", decode(block)).encode() if wide else block
            block = stream.read(_BLOCK)


class Batches:
    """The part is `head`, then each batch of whole items, then `tail`, which is known once they have all been read."""

    def __init__(self, package: Package, part: str, container: str, item: str) -> None:
        self._blocks = blocks(package, part)
        self._held = b""
        opening = re.compile(rb"<([\w.-]+:|)" + container.encode() + _ATTRIBUTES + rb"(/?)>")
        while not (found := opening.search(self._held)):
            self._read_on(max(_BLOCK, len(self._held)))
        self.prefix = found[1]
        self.head, self._held, self.tail = self._held[: found.end()], self._held[found.end() :], b""
        refuse_entities(self.head)
        self._item, self._closing = b"<" + self.prefix + item.encode(), b"</" + self.prefix + container.encode()
        if found[2]:  # <sheetData/>
            self.head, self._held = self.head[:-2] + b">", self._closing + b">" + self._held
        root = re.search(rb"<([\w.:-]+)" + _ATTRIBUTES + rb">", self.head)
        if root is None:
            raise ValueError("no root element")
        self._around = self.head[: root.end()], b"</" + root[1] + b">"

    def __iter__(self) -> Iterator[bytes]:
        while (end := self._held.find(self._closing)) < 0:
            if (cut := self._held.rfind(self._item)) > 0:
                batch, self._held = self._held[:cut], self._held[cut:]
                yield batch
            self._read_on(max(_BLOCK, len(self._held)))
        batch, self._held = self._held[:end], self._held[end:]
        for block in self._blocks:
            self._hold(block)
        self.tail = self._held
        yield batch

    def parse(self, batch: bytes) -> ElementTree.Element:
        """The items, under the part's root. No entity can be declared there: `head` has been checked."""
        return ElementTree.fromstring(self.wrapped(batch))

    def wrapped(self, batch: bytes) -> bytes:
        return batch.join(self._around)

    def closing(self, tag: str) -> bytes:
        return b"</" + self.prefix + tag.encode() + b">"

    def _read_on(self, amount: int) -> None:
        wanted, before = len(self._held) + amount, len(self._held)
        while len(self._held) < wanted and (block := next(self._blocks, b"")):
            self._hold(block)
        if len(self._held) == before:
            raise ValueError("the part ends early")

    def _hold(self, block: bytes) -> None:
        self._held += block
        if len(self._held) > limits.MAX_PIECE_BYTES:
            raise limits.too_large("One row or text in the file", limits.MAX_PIECE_BYTES // limits.MEGABYTE, "MB")
