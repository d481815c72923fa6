"""What a figure might have been before it was written down wrongly."""

import re
from typing import NamedTuple

from stressfield.findings import Statement, say
from stressfield.units.parsing import NotAQuantityError, parse_quantity

# How often each kind of slip is, among slips. These are our own judgement.
_ONE_DIGIT, _SWAPPED, _UNIT = 0.4, 0.2, 0.1
NEIGHBOUR, MISSED_STROKE = 0.15, 0.15
# What a value must be multiplied by, and the key of the statement.
UNITS = {10: "typing.in_cm", 0.1: "typing.point", 25.4: "typing.in_inches", 1 / 25.4: "typing.in_mm"}


class Slip(NamedTuple):
    excess: float  # what it added to the figure, m
    chance: float
    story: Statement

    def statement(self, cell: str, left: float) -> Statement:
        """With the cell, and the deviation that would be left."""
        return say("cause.entry_error.in_a_cell", cell, story=self.story, left=left)


def slips_in(text: str, value: float) -> list[Slip]:
    """For a cell typed as `text` and read as `value`."""
    whole = re.search(r"\d+", text)
    if not (whole and value) or text[whole.end() : whole.end() + 1] == "/":
        return []
    try:
        per_unit = value / parse_quantity(text).number
    except (NotAQuantityError, ZeroDivisionError):
        return []
    digits = whole[0]

    def slip(meant: str, chance: float, key: str) -> Slip:
        story = say(key, typed=text, meant=f"{text[: whole.start()]}{int(meant)}{text[whole.end() :]}")
        return Slip((int(digits) - int(meant)) * per_unit, chance, story)

    changed = [
        digits[:at] + new + digits[at + 1 :] for at in range(len(digits)) for new in "0123456789" if new != digits[at]
    ]
    swapped = [digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :] for at in range(len(digits) - 1)]
    return [
        *(slip(meant, _ONE_DIGIT / len(changed), "typing.one_digit") for meant in changed),
        *(slip(meant, _SWAPPED / len(swapped), "typing.swapped_digits") for meant in swapped if meant != digits),
        *(Slip(value * (1 - factor), _UNIT / len(UNITS), say(key)) for factor, key in UNITS.items()),
    ]
