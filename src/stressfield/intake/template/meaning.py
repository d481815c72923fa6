"""What one column or field of a form is, and how a template spells that."""

from typing import NamedTuple

from stressfield.intake.schema.tables import FORM_FIELDS, TABLES, TEST_FORM_FIELDS
from stressfield.intake.words.headings import HeadingWords, heading_words
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred
from stressfield.units.catalog import plain

IGNORE = "ignore"
TOTAL, EACH_END = "total", "each end"
SEATED, UNSEATED, INITIAL, FINAL = "after seating", "before seating", "initial", "final"
WITH_JACK, PERHAPS_WITH_JACK, INCREMENTS = "with jack", "perhaps with jack", "increments"
LOAD_CELL = "load cell"  # of a force in a friction test

COLUMN_NAMES = frozenset(
    {*FORM_FIELDS, *TEST_FORM_FIELDS, *(name for table in TABLES.values() for name in table.fields)}
)

_STRAND = deferred(r"\bstrand (\d+)\b")
_LEVEL = deferred(r"\bat ([\d.]+ [^\s\[%]+)")
_DETAIL = deferred(f"{PERHAPS_WITH_JACK}|{WITH_JACK}|{INCREMENTS}|{LOAD_CELL}")
_UNIT = deferred(r"\[([^\[\]]*)\]\s*$")
_STAGES = (("seated", SEATED), ("unseated", UNSEATED), ("initial", INITIAL), ("final", FINAL))


class Meaning(NamedTuple):
    """One of our columns, and what qualifies it. An empty `column` means that it is not known."""

    column: str = ""
    unit: str = ""
    end: str = ""  # A, B, TOTAL or EACH_END
    stage: str = ""  # SEATED, UNSEATED, INITIAL or FINAL
    shares: tuple[float, ...] = ()  # of the jacking force: one for a reading, and two for a span
    stroke: int = 0
    strand: int = 0
    level: str = ""  # the pressure or force at which a reading is taken, such as "100 bar"
    detail: str = ""  # WITH_JACK, PERHAPS_WITH_JACK, INCREMENTS or LOAD_CELL

    @property
    def is_used(self) -> bool:
        """Whether its cells are read."""
        return self.column not in ("", IGNORE)

    @property
    def is_at_a_step(self) -> bool:
        """Whether it names one step of a pull."""
        return bool(len(self.shares) == 1 or self.level or (self.stage and not self.shares))

    @property
    def end_text(self) -> str:
        """Its end or its strand, as a template spells them."""
        end = f"end {self.end}" if self.end in ("A", "B") else self.end
        return f"{end} strand {self.strand}".strip() if self.strand else end

    @property
    def stage_text(self) -> str:
        """Its other qualifiers, as a template spells them."""
        parts = [" to ".join(f"{100 * share:.10g} %" for share in self.shares), self.stage]
        parts += [f"stroke {self.stroke}"] if self.stroke else []
        parts += [f"at {self.level}"] if self.level else []
        return " ".join(filter(None, (*parts, self.detail)))

    def spelled(self) -> str:
        """As it is written in a template: `reading end A 20 % [mm]`."""
        if not self.is_used:
            return IGNORE
        unit = f"[{self.unit}]" if self.unit else ""
        return " ".join(filter(None, (self.column, self.end_text, self.stage_text, unit)))


def qualified(column: str, words: HeadingWords) -> Meaning:
    """The column, with the unit, the end and the stage that the words give it."""
    stage = next((name for concept, name in _STAGES if words.has(concept)), "")
    stroke = 2 if words.has("second_stroke") else 1 if words.has("first_stroke") else 0
    return Meaning(column, words.unit, _end(words), stage, words.shares, stroke, level=words.level)


def _end(words: HeadingWords) -> str:
    ends = {end for concept, end in (("end_a", "A"), ("end_b", "B")) if words.has(concept)}
    # "Elongation 1" may be a first reading or a first end; a letter, or the word for an end, settles it.
    if words.mark in ("A", "B"):
        ends = {words.mark}
    elif words.mark in ("1", "2") and words.has("end", "jack"):
        ends = {"A" if words.mark == "1" else "B"}
    if words.has("each_end") and not ends:
        return EACH_END
    if len(ends) == 1:
        return ends.pop()
    return TOTAL if ends or words.has("total") else ""


def parse_meaning(text: str) -> Meaning | None:
    """The reverse of `Meaning.spelled`. None if the text is no meaning."""
    name, _, rest = plain(text).replace("[", " [").strip().partition(" ")
    if name == IGNORE:
        return Meaning(IGNORE)
    if name not in COLUMN_NAMES:
        return None
    found = [pattern.search(rest) for pattern in (_STRAND, _LEVEL, _DETAIL)]
    for pattern in (_STRAND, _LEVEL, _DETAIL):
        rest = pattern.sub(" ", rest)
    strand, level, detail = found
    if not _UNIT.sub("", rest).strip():
        meaning = Meaning(name, unit[1].strip() if (unit := _UNIT.search(rest)) else "")
    else:
        words = heading_words(rest, Vocabulary())
        meaning = qualified(name, words)
        if len(words.unknown) > bool(words.mark and meaning.end):
            return None
    return meaning._replace(
        strand=int(strand[1]) if strand else 0, level=level[1] if level else "", detail=detail[0] if detail else ""
    )
