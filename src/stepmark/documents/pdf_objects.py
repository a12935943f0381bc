"""Copy pages between PDFs as raw objects, writing each distinct object once.

A general PDF library parses every object that it copies and holds the whole result in memory.
This reads only what the engines and pypdf write: one cross-reference table, no object streams.
"""

import hashlib
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import BinaryIO

_STRING_OR_REFERENCE = re.compile(
    rb"\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\)|(?<![^\s\[])(\d+)\s+0\s+R\b", re.DOTALL
)
_STREAM = re.compile(rb">>\s*stream\r?\n")
_ENTRY = re.compile(rb"(\d{10}) \d{5} ([nf])")
_REFERENCE = re.compile(rb"(\d+)\s+0\s+R\b")
_NOT_COPIED = re.compile(rb"/(?:Parent\s+\d+\s+0\s+R|Annots\s*(?:\[[^\]]*\]|\d+\s+0\s+R))")


def pdf_text(text: str) -> bytes:
    """A PDF string."""
    encoded = text.encode() if text.isascii() else ("\ufeff" + text).encode("utf-16-be", "replace")
    return b"<%s>" % encoded.hex().encode()


def references(dictionary: bytes, key: bytes) -> list[int]:
    """The objects to which `key` refers, alone or in an array."""
    value = re.search(key + rb"(?:\s*\[([^\]]*)\]|\s+(\d+\s+0\s+R))", dictionary)
    return [int(n) for n in _REFERENCE.findall(value[1] or value[2] or b"")] if value else []


def reference_array(numbers: Sequence[int]) -> bytes:
    return b"[%s]" % b" ".join(b"%d 0 R" % number for number in numbers)


class SourcePdf:
    def __init__(self, data: bytes) -> None:
        self._data = data
        start = int(data[data.rindex(b"startxref") :].split()[1])
        table, _, trailer = data[start:].partition(b"trailer")
        if not table.startswith(b"xref") or b"/Prev" in trailer:
            raise ValueError("The PDF has been updated or has a cross-reference stream.")
        entries = enumerate(_ENTRY.findall(table))
        offsets = sorted((int(offset), n) for n, (offset, use) in entries if use == b"n")
        self._spans = {n: (a, b) for (a, n), (b, _) in pairwise([*offsets, (start, 0)])}
        catalog = self.read(references(trailer, b"/Root")[0])[0]
        self.pages = list(self._leaves(references(catalog, b"/Pages")[0]))

    def read(self, number: int) -> tuple[bytes, bytes]:
        """An object as written: its value, and its stream with the keywords around it."""
        if number not in self._spans:
            return b"null", b""
        start, end = self._spans[number]
        data = self._data
        start, end = data.index(b"obj", start) + 3, data.rindex(b"endobj", start, end)
        split = stream.start() + 2 if (stream := _STREAM.search(data, start, end)) else end
        return data[start:split].strip(), data[split:end]

    def _leaves(self, number: int) -> Iterator[int]:
        node = self.read(number)[0]
        if re.search(rb"/Type\s*/Pages\b", node):
            for kid in references(node, b"/Kids"):
                yield from self._leaves(kid)
        else:
            yield number


class TargetPdf:
    """A PDF written to `file` as it grows. Only a digest of each object stays in memory."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._position = file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
        self._offsets: list[int] = []
        self._by_digest: dict[bytes, int] = {}
        self._source: SourcePdf | None = None
        self._copied: dict[int, int | None] = {}
        self._tree = self.reserve()
        self.pages: list[int] = []

    def reserve(self) -> int:
        self._offsets.append(0)
        return len(self._offsets)

    def write(self, value: bytes, number: int | None = None) -> int:
        number = number or self.reserve()
        self._offsets[number - 1] = self._position
        self._position += self._file.write(b"%d 0 obj\n%s\nendobj\n" % (number, value))
        return number

    def add_page(
        self, source: SourcePdf, page: int, entries: bytes = b"", number: int | None = None
    ) -> None:
        """Copy a page without its annotations, adding `entries` to its dictionary."""
        if source is not self._source:
            self._source, self._copied = source, {}
        value = self._renumbered(source, _NOT_COPIED.sub(b"", source.read(page)[0]))
        value = b"%s/Parent %d 0 R%s>>" % (value[:-2], self._tree, entries)
        self.pages.append(self.write(value, number))

    def add_blank_page(self, media_box: bytes) -> None:
        value = b"<</Type/Page/Parent %d 0 R/Resources<<>>%s>>" % (self._tree, media_box)
        self.pages.append(self.write(value))

    def finish(self, catalog: bytes = b"", info: bytes = b"") -> None:
        kids = reference_array(self.pages)
        self.write(b"<</Type/Pages/Count %d/Kids%s>>" % (len(self.pages), kids), self._tree)
        root = self.write(b"<</Type/Catalog/Pages %d 0 R%s>>" % (self._tree, catalog))
        about = self.write(b"<</Producer(stepmark)%s>>" % info)
        size = len(self._offsets) + 1
        self._file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._file.writelines(b"%010d 00000 n \n" % offset for offset in self._offsets)
        self._file.write(b"trailer\n<</Size %d/Root %d 0 R/Info %d 0 R>>\n" % (size, root, about))
        self._file.write(b"startxref\n%d\n%%%%EOF\n" % self._position)

    def _renumbered(self, source: SourcePdf, value: bytes) -> bytes:
        def replace(match: re.Match[bytes]) -> bytes:
            return b"%d 0 R" % self._copy(source, int(match[1])) if match[1] else match[0]

        return _STRING_OR_REFERENCE.sub(replace, value) if b" R" in value else value

    def _copy(self, source: SourcePdf, number: int) -> int:
        if number in self._copied:
            # None: the object leads back to itself, so it needs its number before it is written.
            copy = self._copied[number] = self._copied[number] or self.reserve()
            return copy
        self._copied[number] = None
        value, stream = source.read(number)
        value = self._renumbered(source, value) + stream
        if reserved := self._copied[number]:
            return self.write(value, reserved)
        digest = hashlib.sha256(value).digest()
        if digest not in self._by_digest:
            self._by_digest[digest] = self.write(value)
        self._copied[number] = self._by_digest[digest]
        return self._by_digest[digest]
