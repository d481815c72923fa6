"""How a sheet works out one of its values from others: a sum of terms."""

from typing import NamedTuple

from stressfield.patterns import deferred

# For which rows one value is worked out.
EACH_ROW, EACH_RUN, EACH_TENDON = SCOPES = ("each row", "each end", "each tendon")

# What can be taken from a column or a field.
VALUE, FIRST, SUM, STEP, RISE = "", "first", "sum", "step", "rise"
# What can be worked out from all of the readings.
ELONGATIONS = "elongations"  # the sum of the ends, and the mean of the strands
DIFFERENCE, LAST_READING, SEATED_DIFFERENCE = "difference", "last reading", "difference after seating"
PROJECTION, FIRST_STEP_AGAIN, MEAN_STEP_AGAIN, FITTED_LINE = "projection", "first step again", "mean step again", "line"
WITH_A_ZERO = (PROJECTION, FIRST_STEP_AGAIN, MEAN_STEP_AGAIN, FITTED_LINE)
REDUCTIONS = (ELONGATIONS, DIFFERENCE, LAST_READING, SEATED_DIFFERENCE, *WITH_A_ZERO)

_IN_WORDS = {
    VALUE: "{}",
    FIRST: "the first {}",
    SUM: "the sum of {}",
    STEP: "the step in {}",
    RISE: "the rise in {}",
    ELONGATIONS: "the sum of the ends or the mean of the strands",
    DIFFERENCE: "the last reading less the first",
    LAST_READING: "the last reading",
    SEATED_DIFFERENCE: "the reading after seating less the first",
    PROJECTION: "the travel, scaled back to zero force",
    FIRST_STEP_AGAIN: "the travel, with its first step added for the zero",
    MEAN_STEP_AGAIN: "the travel, with its mean step added for the zero",
    FITTED_LINE: "the travel from the zero of a straight line",
}
_REDUCTION = "|".join(sorted(REDUCTIONS, key=len, reverse=True))
_TERM = deferred(
    rf"\s*(?P<sign>[-+]?)\s*(?:(?P<factor>\d+(?:\.\d+)?)\s*\*\s*)?"
    rf"(?:(?:(?P<part>{FIRST}|{SUM}|{STEP}|{RISE}) of )?\{{(?P<name>[^{{}}]*)\}}"
    rf"|(?P<reduction>{_REDUCTION})(?: by (?P<level>share|pressure|force))?(?: at end (?P<end>[AB]))?)\s*"
)


class Operand(NamedTuple):
    """Part of a column or field, if it has a `name`; else a reduction of the readings."""

    operation: str
    name: str = ""
    level: str = ""  # the column that gives the readings' loads
    end: str = ""

    def spelled(self) -> str:
        """As it is written in a formula."""
        if self.name:
            braced = "{" + self.name.replace("{", "(").replace("}", ")") + "}"
            return f"{self.operation} of {braced}" if self.operation else braced
        by_level = f" by {self.level}" if self.level else ""
        return self.operation + by_level + (f" at end {self.end}" if self.end else "")


class Term(NamedTuple):
    """An operand, and what it is multiplied by."""

    factor: float
    operand: Operand


class Formula(NamedTuple):
    """The first term is the base; a blank in any other counts as zero."""

    scope: str
    terms: tuple[Term, ...]

    def spelled(self) -> str:
        """As it is written in a template: `each tendon: projection by pressure - {Draw-in}`."""
        parts = []
        for factor, operand in self.terms:
            times = "" if abs(factor) == 1 else f"{abs(factor):.6f}".rstrip("0").rstrip(".") + " * "
            parts.append(f"{'-' if factor < 0 else '+'} {times}{operand.spelled()}")
        return f"{self.scope}: {' '.join(parts).removeprefix('+ ')}"

    def in_words(self) -> str:
        """For a message: `the readings carried back to zero force − "Draw-in"`."""
        parts = []
        for factor, operand in self.terms:
            times = "" if abs(factor) == 1 else f"{abs(factor):.4g} × "
            at_end = f" at end {operand.end}" if operand.end else ""
            named = _IN_WORDS[operand.operation].format(f'"{operand.name}"') + at_end
            parts.append(f"{'−' if factor < 0 else '+'} {times}{named}")
        return " ".join(parts).removeprefix("+ ")


def parse_formula(text: str) -> Formula | None:
    """The reverse of `Formula.spelled`. None if the text is no formula."""
    scope, _, rest = text.partition(":")
    terms: list[Term] = []
    while found := _TERM.match(rest):
        if terms and not found["sign"]:
            return None
        factor = float(found["factor"] or 1) * (-1 if found["sign"] == "-" else 1)
        if found["reduction"]:
            operand = Operand(found["reduction"], level=found["level"] or "", end=found["end"] or "")
        else:
            operand = Operand(found["part"] or VALUE, found["name"])
        terms.append(Term(factor, operand))
        rest = rest[found.end() :]
    return Formula(scope.strip(), tuple(terms)) if terms and not rest and scope.strip() in SCOPES else None
