"""A text file to a grid. Its encoding and separator are those that bring out the most column names."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from stressfield.errors import JobError
from stressfield.intake.files.grid import Grid
from stressfield.intake.files.limits import MOST_COLUMNS, require_shape

_TOP_LINES = 60
_SEPARATORS = ",;\t|"
# Cells set apart by several spaces, or by one.
_SPACED = (re.compile(r"\S+(?: \S+)*"), re.compile(r"\S+(?: [\[(][^\])]*[\])]| \d+/\d+\S*)?"))
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
_INSIDE_A_WORD = re.compile(rb"[a-z][\x80-\xff]{2}[a-z]")


def decodings(data: bytes) -> list[str]:
    """The ways that the bytes can be read, the likeliest first."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return [data.decode(encoding, errors="replace")]
    if b"\0" in data[:200]:
        return [data.decode("utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le", "replace")]
    with suppress(UnicodeDecodeError):
        return [data.decode("utf-8")]
    nearly = data.decode("utf-8", errors="replace")
    stray = nearly.count("\ufffd")
    if len(nearly) - len(nearly.encode("ascii", "ignore")) > 4 * stray:
        return [nearly]
    ways = [data.decode("cp1252", errors="replace")]
    with suppress(UnicodeDecodeError):
        # Common Chinese characters are pairs of high bytes; accents come singly, or inside a word.
        paired = all(len(run) % 2 == 0 and min(run) > 0xA0 for run in _HIGH_BYTES.findall(data))
        ways.insert(0 if paired and not _INSIDE_A_WORD.search(data) else 1, data.decode("gb18030"))
    return ways


def decode(data: bytes) -> str:
    return decodings(data)[0]


def text_grid(data: bytes, label: str, is_heading: Callable[[str], bool]) -> Grid:
    def headings(way: tuple[str, str | re.Pattern[str]]) -> int:
        text, separator = way
        lines = (line[:5000] for line in islice(io.StringIO(text[:300_000], newline=None), _TOP_LINES))
        rows = (line.split(separator) if isinstance(separator, str) else separator.findall(line) for line in lines)
        return max((sum(is_heading(cell.strip('" \n')) for cell in row[:MOST_COLUMNS]) for row in rows), default=0)

    texts = [text.rstrip("\x1a") for text in decodings(data)]
    if "\0" in texts[0][:4096]:
        raise JobError(f"{label}: this is not a table that can be read. Save it as CSV or XLSX.")
    require_shape(label, max(texts[0].count("\n"), texts[0].count("\r")) - 1, 1)
    ways: list[tuple[str, str | re.Pattern[str]]] = [
        (text, mark) for text in texts for mark in _SEPARATORS if mark in text
    ]
    # Spaces also part the words of one heading, so they count only where no mark parts the header.
    for spacing in _SPACED:
        if max(map(headings, ways), default=0) < 2 and (spacing is _SPACED[0] or _is_even(texts[0], spacing)):
            ways += [(text, spacing) for text in texts]
    text, separator = max(
        ways, key=lambda way: (headings(way), isinstance(way[1], str) and way[0].count(way[1], 0, 9999))
    )
    rows = _separated(text, separator, label) if isinstance(separator, str) else _spaced(text, separator, is_heading)
    require_shape(label, len(rows), max(map(len, rows), default=0))
    return Grid(label, "", rows, separator if isinstance(separator, str) else " ")


def _is_even(text: str, spacing: re.Pattern[str]) -> bool:
    lines = [line for line in text[:5000].splitlines()[:4] if line.strip()]
    return len(lines) > 1 and len({len(spacing.findall(line)) for line in lines[:2]}) == 1


def _separated(text: str, separator: str, label: str) -> list[list[str]]:
    """A quotation mark alone in a cell is a ditto mark, unless the rows come out more even if it opens a text."""
    mark = re.escape(separator)
    if '"' not in text or not re.search(rf'(?<![^{mark}\r\n]) *" *(?![^{mark}\r\n])', text):
        return _parsed(text, separator, label)
    cell = rf'(?<![^{mark}\r\n]) *"(?:( *)(?![^{mark}\r\n])|(?:[^"]|"")*+")'
    with_dittos = re.sub(cell, lambda found: found[0] if found[1] is None else '""""', text)
    ways = []
    for each in (with_dittos, text):
        with suppress(JobError):
            ways.append(_parsed(each, separator, label))
    if not ways:
        return _parsed(with_dittos, separator, label)
    usual = Counter(len(row) for rows in ways for row in rows).most_common(1)[0][0]
    return min(ways, key=lambda rows: sum(len(row) not in (0, usual) for row in rows))


def _parsed(text: str, separator: str, label: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        # Strict, because a stray quote would otherwise swallow the rows below it.
        rows.extend(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        if "field limit" in str(error):
            raise JobError(
                f"{label}, row {len(rows) + 1}: a cell is far too long. Is a quotation mark left open?"
            ) from None
        raise JobError(
            f'{label}, row {len(rows) + 1}: a quotation mark (") opens a cell and does not close it properly. '
            "Remove it, or save the file again from a spreadsheet."
        ) from None
    return rows


def _spaced(text: str, spacing: re.Pattern[str], is_heading: Callable[[str], bool]) -> list[list[str]]:
    """An empty cell leaves no trace here, so a short row's cells go under the headings that they stand nearest."""
    lines = [list(spacing.finditer(line)) for line in text.splitlines()]
    at = max(
        range(min(len(lines), _TOP_LINES)),
        key=lambda n: sum(is_heading(cell[0]) for cell in lines[n][:MOST_COLUMNS]),
        default=0,
    )
    rows = [[cell[0] for cell in line] for line in lines]
    for number, line in enumerate(lines[at + 1 :], at + 1):
        header = lines[at]
        if len(line) < len(header) <= MOST_COLUMNS:
            places = [
                min(
                    range(len(header)),
                    key=lambda n: max(header[n].start() - cell.end(), cell.start() - header[n].end()),
                )
                for cell in line
            ]
            rows[number] = [
                " ".join(c[0] for c, p in zip(line, places, strict=True) if p == n) for n in range(len(header))
            ]
    return rows
