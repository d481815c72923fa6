"""The texts of an XLSX workbook: shared strings, cell notes, threaded comments and text boxes."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from stressfield.intake.files.formulas import position_of
from stressfield.intake.files.grid import Position
from stressfield.intake.files.package import Link, Package, children, is_true, local_name
from stressfield.patterns import deferred

# Excel's escape, inside a parsed text, for a character that XML cannot hold. Half a surrogate pair is left alone.
_ESCAPED_CHARACTER = deferred(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")


class StruckText(str):
    """Rich text of which some part is struck through."""

    __slots__ = ()


def is_struck(font: Element | None) -> bool:
    """Whether a font, or the properties of a run of text, strike it through."""
    return any(local_name(each.tag) == "strike" and is_true(each.get("val", "1")) for each in children(font))


def unescaped(text: str) -> str:
    """With `_x000D_` and its like as the characters that they stand for."""
    if "_x" not in text:
        return text
    return _ESCAPED_CHARACTER.sub(lambda found: chr(int(found[1], 16)), text)


def rich_text(item: Element) -> str:
    """A string's text without its phonetic guides; a `StruckText` if any of it is struck through."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return unescaped(item[0].text or "")
    pieces, has_struck_piece = [], False
    for child in children(item):
        if local_name(child.tag) == "t":
            pieces.append(child.text or "")
        elif local_name(child.tag) == "r":
            piece = child.findtext("{*}t", "")
            pieces.append(piece)
            if piece.strip() and any(map(is_struck, child.iterfind(".//{*}rPr"))):
                has_struck_piece = True
    text = unescaped("".join(pieces))
    return StruckText(text) if has_struck_piece else text


def shared_strings(package: Package, part: str) -> list[str]:
    """The texts that cells refer to by number."""
    strings: list[str] = []
    for root, is_complete in package.growing_tree(part):
        finished = slice(None) if is_complete else slice(-1)
        strings.extend(rich_text(item) for item in root[finished] if local_name(item.tag) == "si")
        del root[finished]
    return strings


def cell_notes(package: Package, links: Iterable[Link]) -> list[tuple[Position, str]]:
    """A sheet's notes, and its threaded comments with their replies."""
    notes, comments = [], []
    for link in links:
        if link.kind == "comments":
            for note in package.tree(link.part).iterfind("{*}commentList/{*}comment"):
                notes.append((_anchor(note), "".join(map(rich_text, note.iterfind("{*}text")))))
        elif link.kind == "threadedcomment":
            for comment in package.tree(link.part).iterfind("{*}threadedComment"):
                comments.append((_anchor(comment), unescaped(comment.findtext("{*}text", ""))))
    # For older versions, Excel repeats each thread as a note, below a long notice.
    threads = dict(comments)
    return comments + [(cell, text) for cell, text in notes if cell not in threads or threads[cell] not in text]


def text_boxes(package: Package, links: Iterable[Link]) -> list[str]:
    """The text of each shape on a sheet, with a line for each paragraph."""
    drawings = [package.tree(link.part) for link in links if link.kind == "drawing" and link.part in package]
    texts = (_shape_text(body) for drawing in drawings for body in _text_bodies(drawing))
    return [text for text in texts if text]


def _anchor(note: Element) -> Position:
    return position_of(note.attrib["ref"].partition(":")[0])


def _text_bodies(parent: Element) -> Iterator[Element]:
    for child in children(parent):
        if local_name(child.tag) == "txBody":
            yield child
        else:
            yield from _text_bodies(child)


def _shape_text(body: Element) -> str:
    pieces = []
    for element in body.iter():
        if local_name(element.tag) in ("p", "br"):
            pieces.append("\n")
        elif local_name(element.tag) == "t":
            pieces.append(element.text or "")
    return "".join(pieces).strip()
