"""The browser's words for advice that names a file or a command."""

import re

from stressfield.reporting.outline import Line, Outline, Table
from stressfield.reporting.outlines.questions import point_to_controls

_ADVICE = {
    r"Name the columns, or map their headings: .*": 'In the Confirm step, set "Header rows" and choose the meanings.',
    r"Name it so, or map its heading: .*": "In the Confirm step, choose that meaning for one of the columns.",
    r"Rename the one that is not to be used, or ignore it in a mapping\.": (
        'In the Confirm step, set one of them to "not used".'
    ),
    r"Put it in the heading, or in a mapping under .*": "Choose its unit in the Confirm step.",
    r'Set date_order = "day first" or "month first" in job\.toml\.': 'Set "Dates" in the Confirm step.',
    r"Set decimal = .*": 'Choose the "Decimal mark" in the Confirm step.',
    r'set encoding = "\.\.\." in job\.toml\.': "save the sheet as XLSX and add it again.",
    r"`stressfield read FILE` shows how a file is understood, and .*": "The Confirm step shows how each file was read.",
}


def for_the_browser(message: str) -> str:
    """The message, with advice that points to a control."""
    for advice, words in _ADVICE.items():
        message = re.sub(advice, words, message)
    return message


def outline_for_the_browser(outline: Outline) -> Outline:
    """The same outline, with its advice changed in place."""
    point_to_controls(outline)
    for index, block in enumerate(outline.blocks):
        if isinstance(block, Line):
            outline.blocks[index] = block._replace(text=for_the_browser(block.text))
        elif isinstance(block, Table):
            rows = [row._replace(below=list(map(for_the_browser, row.below))) for row in block.rows]
            outline.blocks[index] = block._replace(rows=rows)
    return outline
