"""What separates the cells of a text file, found from how regular the file is when it is split that way."""

import io
import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from stressfield.intake.files.limits import MOST_COLUMNS
from stressfield.patterns import deferred

Separator = str | re.Pattern[str]  # a mark, or a pattern that finds the cells between spaces

TOP_LINES = 60  # a header is looked for in these
_SAMPLE_LINES = 200
_MARKS = "\t;,|"
_SEVERAL_SPACES = deferred(r"\S+(?: \S+)*")
_ONE_SPACE = deferred(r"\S+(?: [\[(][^\])]*[\])]| \d+/\d+\S*)?")
_QUOTED_CELL = deferred(r'(?<![^\t;,| ])"(?:[^"]|"")*+"(?![^\t;,| ])')
_DECIMAL_COMMA = deferred(r"[^\d\s,;|]{0,2} ?\d[\d.]*(?: \d{3})*,\d+(?: ?[^\d\s,;|]\w{0,5})?")
# A cell that holds another separator, or two numbers, was probably split at the wrong places.
_SIGN_OF_A_WRONG_SPLIT = deferred(r"[\t;,|]|  |\d \d+$")
_LETTER = deferred(r"[^\W\d_]")


class _Candidate(NamedTuple):
    separator: Separator
    regularity: float


def top_lines(text: str, count: int = TOP_LINES) -> list[str]:
    """The first lines that are not blank, cut to a length that is quick to search."""
    lines = (line[:5000].rstrip("\n") for line in io.StringIO(text[:300_000], newline=None) if line.strip())
    return list(islice(lines, count))


def split_line(line: str, separator: Separator) -> list[str]:
    """Roughly: a separator between quotation marks also splits."""
    cells = line.split(separator) if isinstance(separator, str) else separator.findall(line)
    return [cell.strip('" ') for cell in cells[:MOST_COLUMNS]]


def find_separator(text: str, is_heading: Callable[[str], bool]) -> Separator:
    """The most regular separator. Known headings are consulted only if another is nearly as regular."""
    lines = [_QUOTED_CELL.sub("text", line) for line in top_lines(text, _SAMPLE_LINES)]
    marks = [_Candidate(mark, _regularity(lines, mark)) for mark in _MARKS if any(mark in line for line in lines)]
    # A tab is never taken for a space, which would lose the empty cells between tabs.
    untabbed = [line for line in lines if "\t" not in line]
    # Single spaces also separate the words of one cell, so they are weaker evidence.
    spaces = [
        _Candidate(_SEVERAL_SPACES, _regularity(untabbed, _SEVERAL_SPACES)),
        _Candidate(_ONE_SPACE, _regularity(untabbed, _ONE_SPACE) / 2),
    ]
    best = max(marks + spaces, key=lambda candidate: candidate.regularity)
    if not best.regularity:  # a single column
        return "," if '"' in text or marks else _SEVERAL_SPACES
    rivals = [each for each in marks + spaces if each is not best and each.regularity > 0.6 * best.regularity]
    if not rivals and _splits_a_line_of_words(lines, best.separator):
        return best.separator

    plausible = [each for each in marks + spaces if each.regularity >= best.regularity / 2]
    if by_headings := _best_by_headings(top_lines(text), list(dict.fromkeys(marks + plausible)), is_heading):
        return by_headings.separator
    with_a_header = [each for each in plausible if _splits_a_line_of_words(lines, each.separator)]
    return max(with_a_header, key=lambda candidate: candidate.regularity, default=best).separator


def _best_by_headings(
    lines: list[str], candidates: list[_Candidate], is_heading: Callable[[str], bool]
) -> _Candidate | None:
    headings = {each: _most_headings(lines, each.separator, is_heading) for each in candidates}
    # One known heading proves nothing: a whole line that was not split may hold a known word.
    known = [each for each in candidates if headings[each] >= 2]
    known = [each for each in known if each.separator is not _ONE_SPACE] or known
    return max(known, key=lambda each: (headings[each], each.regularity), default=None)


def _regularity(lines: list[str], separator: Separator) -> float:
    """Up to 1 for each line that splits into clean cells, as many of them as a line beside it."""
    rows = [split_line(line, separator) for line in lines]
    widths = [0, *map(len, rows), 0]
    total = 0.0
    for index, cells in enumerate(rows):
        if len(cells) > 1:
            filled = [cell for cell in cells if cell] or [""]
            clean_fraction = sum(map(_is_clean, filled)) / len(filled)
            is_like_a_neighbour = len(cells) in (widths[index], widths[index + 2])
            total += clean_fraction if is_like_a_neighbour else clean_fraction / 2
    return total


def _is_clean(cell: str) -> bool:
    return not _SIGN_OF_A_WRONG_SPLIT.search(cell) or bool(_DECIMAL_COMMA.fullmatch(cell))


def _splits_a_line_of_words(lines: list[str], separator: Separator) -> bool:
    """Decimal commas are regular too, but they leave the header in one piece."""
    return any(sum(bool(_LETTER.search(cell)) for cell in split_line(line, separator)) > 1 for line in lines)


def _most_headings(lines: list[str], separator: Separator, is_heading: Callable[[str], bool]) -> int:
    rows = (split_line(line, separator) for line in lines)
    return max((sum(map(is_heading, cells)) for cells in rows if len(cells) > 1), default=0)
