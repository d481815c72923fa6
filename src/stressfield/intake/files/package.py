"""The zip archive of XML parts that an XLSX or ODS workbook is."""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers import expat

from stressfield.intake.files.limits import MOST_UNPACKED_BYTES, require_size

_CHUNK_BYTES = 4096  # small, so that elements are freed before the garbage collector has to look at them


class Link(NamedTuple):
    """A relationship from one part to another."""

    kind: str  # the last word of its type, in lower case, which strict and transitional OOXML share
    part: str


class Package:
    """Finds a part whatever the case of its name and the direction of its slashes."""

    def __init__(self, archive: zipfile.ZipFile, label: str) -> None:
        require_size(label, sum(entry.file_size for entry in archive.infolist()), MOST_UNPACKED_BYTES, "it unpacks to")
        self._archive = archive
        self._entries = {_plain_name(entry.filename): entry for entry in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return _plain_name(part) in self._entries

    def links(self, part: str) -> dict[str, Link]:
        """A part's links to other parts, by their id. The part "" is the package itself."""
        folder, name = posixpath.split(_plain_name(part))
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self:
            return {}
        links = {}
        for link in self.tree(listing):
            if link.get("TargetMode") != "External":
                kind = link.get("Type", "").rpartition("/")[2].lower()
                links[link.get("Id", "")] = Link(kind, self._resolve(folder, link.get("Target", "")))
        return links

    def tree(self, part: str) -> Element:
        """The root of a part, parsed whole."""
        parser = XMLParser()
        for chunk in self._chunks(part):
            parser.feed(chunk)
        return parser.close()

    def growing_tree(self, part: str) -> Iterator[tuple[Element, bool]]:
        """The root of a large part, again after each piece is parsed, and whether it is now complete.

        The caller removes the elements that it has read, so that the whole tree is never in memory. This is
        faster than `iterparse`, which hands over each element separately.
        """
        builder = TreeBuilder()
        holder = builder.start("holder", {})
        parser = XMLParser(target=builder)
        for chunk in self._chunks(part):
            parser.feed(chunk)
            if len(holder):
                yield holder[0], False
        parser.close()
        yield holder[0], True

    def _resolve(self, folder: str, target: str) -> str:
        part = _plain_name(posixpath.join(folder, target.replace("\\", "/")))
        # Some writers give the path from the root and leave out its first slash.
        return target if part not in self and target in self else part

    def _chunks(self, part: str) -> Iterator[bytes]:
        prolog = _PrologCheck()
        with self._archive.open(self._entries[_plain_name(part)]) as stream:
            size = _CHUNK_BYTES
            while chunk := stream.read(size):
                prolog.feed(chunk)
                yield chunk
                # Expat reads an unfinished tag again with each chunk, so an endless tag needs growing chunks.
                size = _CHUNK_BYTES if b"<" in chunk else 2 * size


class _PrologCheck:
    """Refuses XML that defines its own entities. No workbook does, and they can expand without limit."""

    def __init__(self) -> None:
        self._has_reached_root = False
        self._parser = expat.ParserCreate()
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.StartElementHandler = self._root

    def feed(self, chunk: bytes) -> None:
        if not self._has_reached_root:
            self._parser.Parse(chunk)

    def _doctype(self, name: str, system_id: str | None, public_id: str | None, has_definitions: int) -> None:
        if has_definitions:
            raise ValueError("the XML defines its own entities")

    def _root(self, name: str, attributes: dict[str, str]) -> None:
        self._has_reached_root = True
        self._parser.StartElementHandler = None


def local_name(name: str) -> str:
    """A tag or an attribute's name without its namespace."""
    return name.rpartition("}")[2]


def children(parent: Element | None) -> Iterator[Element]:
    """An element's children. Where a writer offers alternatives, only those of the first."""
    for child in () if parent is None else parent:
        if local_name(child.tag) == "AlternateContent":
            yield from children(child.find("*"))
        else:
            yield child


def is_true(value: str | None) -> bool:
    """An XML boolean."""
    return value in ("1", "true")


def _plain_name(name: str) -> str:
    return posixpath.normpath("/" + unquote(name).replace("\\", "/")).lstrip("/").lower()
