"""A text file to a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from stressfield.errors import JobError
from stressfield.intake.files.code_pages import Decoded, decode, decode_as, decodings, find_encoding
from stressfield.intake.files.grid import Grid
from stressfield.intake.files.limits import MOST_COLUMNS, require_shape
from stressfield.intake.files.separators import TOP_LINES, Separator, find_separator, split_line, top_lines
from stressfield.patterns import deferred

__all__ = ["decode", "find_encoding", "text_grid"]

# Excel obeys this first line and does not show it, so its rows are numbered from the next line.
_SEPARATOR_LINE = deferred(r'"?sep=([^\w"\r\n])"?[ \t,;]*(?:\r\n|\r|\n)', re.IGNORECASE)


def text_grid(data: bytes, label: str, is_heading: Callable[[str], bool], encoding: str | None = None) -> Grid:
    """`is_heading` settles a close choice of code page or separator. `encoding` is for a file that is not Unicode."""
    is_heading = cache(is_heading)
    ways = [decode_as(data, encoding, label)] if encoding else decodings(data)
    likeliest = ways[0].text
    if "\0" in likeliest[:4096]:
        raise JobError(f"{label}: this is not a table that can be read. Save it as CSV or XLSX.")
    require_shape(label, max(likeliest.count("\n"), likeliest.count("\r")) - 1, 1)

    stated = _SEPARATOR_LINE.match(likeliest)
    separator = stated[1] if stated else find_separator(likeliest, is_heading)
    chosen = ways[0] if len(ways) == 1 else max(ways, key=lambda way: _known_headings(way, separator, is_heading))
    text = chosen.text[stated.end() if stated else 0 :].rstrip("\x1a")
    rows = _separated(text, separator, label) if isinstance(separator, str) else _spaced(text, separator, is_heading)
    require_shape(label, len(rows), max(map(len, rows), default=0))
    return Grid(label, "", rows, separator if isinstance(separator, str) else " ", encoding=chosen.encoding)


def _known_headings(way: Decoded, separator: Separator, is_heading: Callable[[str], bool]) -> int:
    """Cells in ASCII are the same in every code page, so they are not asked about."""
    cells = {cell for line in top_lines(way.text) for cell in split_line(line, separator)}
    return sum(is_heading(cell) for cell in cells if not cell.isascii())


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
    rows = [[cell[0] for cell in line] for line in lines]
    widths = [len(row) for row in rows if row]
    if widths == sorted(widths):  # no row is shorter than one above it
        return rows
    # With no known heading, the header is the first of the widest lines.
    header_number = max(
        range(min(len(rows), TOP_LINES)),
        key=lambda number: (sum(map(is_heading, rows[number][:MOST_COLUMNS])), len(rows[number])),
    )
    header = lines[header_number]
    for number in range(header_number + 1, len(lines)):
        if len(lines[number]) < len(header) <= MOST_COLUMNS:
            rows[number] = _under_headings(lines[number], header)
    return rows


def _under_headings(cells: list[re.Match[str]], header: list[re.Match[str]]) -> list[str]:
    columns: list[list[str]] = [[] for _ in header]
    for cell in cells:
        gaps = [max(heading.start() - cell.end(), cell.start() - heading.end()) for heading in header]
        columns[gaps.index(min(gaps))].append(cell[0])
    return [" ".join(texts) for texts in columns]
