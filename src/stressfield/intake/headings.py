"""What a column's heading, or a label in a title block, means."""

import re
from functools import lru_cache
from typing import NamedTuple

from stressfield.intake.schema.specs import squashed
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.vocabulary import tokens, words_of
from stressfield.units.catalog import find_unit, plain

IGNORE = "ignore"  # understood, and of no use to us
TOTAL, EACH_END = "total", "each end"
SEATED, UNSEATED, INITIAL, FINAL = "after seating", "before seating", "initial", "final"

_OWN_NAMES = {squashed(name): name for spec in TABLES.values() for name in spec.fields}
# In plain words these could be either of two things, so only our own spelling settles them.
_ONLY_AS_SPELLED = ("jack_force", "design_elongation", "gauge", "seating", "strand", "order", "depth", "form", "bond")
_BRACKETS = re.compile(r"[\[(]([^\[\]()]*(?:\([^()]*\))?)[\])]")
_OWN_FORM = re.compile(r"([^\[(]*?)\s*(?:[\[(](.*)[\])])?")
_LAST_WORD = re.compile(r"(.*?)[\s_,/]*?(?:^|[\s_,/])((?:[A-Za-z]+/)?[^\s_,/]+)\s*")
_SHARE = re.compile(r"(?<![\d.,+±-])(\d{1,3}(?:[.,]\d)?)\s*%|(?<![\d.])([01][.,]\d{1,2})\s*(?=σ|[PF]j?\b)")
_TON = re.compile(r"(?i)(?:tons?|tn|toneladas?)\.?")
_UNCLEAR_ALONE = ("at", "k", "o", "d", "h", "mo", "n", "day", "month", "week", "year", "percent", "pct")
_END_MARKS = {"a": "A", "1": "A", "i": "A", "b": "B", "2": "B", "ii": "B"}


class Meaning(NamedTuple):
    column: str = ""  # empty if the words are not known
    unit: str = ""
    end: str = ""  # A, B, TOTAL or EACH_END
    stage: str = ""
    shares: tuple[float, ...] = ()  # of the jacking force
    stroke: int = 0
    exact: bool = False  # one of our own names, or mapped by the user
    said: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()

    @property
    def has_unknown_words(self) -> bool:
        """Short ones are symbols, such as ΔL."""
        return any(len(word) > 2 or (not word.isascii() and word > "\u3400") for word in self.unknown)

    def spelled(self) -> str:
        """As it is written in a mapping."""
        parts = [
            self.column or IGNORE,
            f"end {self.end}" if self.end in ("A", "B") else self.end,
            " to ".join(f"{100 * share:g} %" for share in self.shares),
            self.stage,
            f"stroke {self.stroke}" * bool(self.stroke),
            f"[{self.unit}]" * bool(self.unit),
        ]
        return IGNORE if self.column in ("", IGNORE) else " ".join(filter(None, parts))


@lru_cache(maxsize=8192)
def meaning_of(text: str) -> Meaning:
    text = " ".join(plain(text[:200]).split())
    return _own_name(text) or _from_words(text)


def mapped_meaning(text: str) -> Meaning | None:
    """One of our own names, then what qualifies it: `reading end A 20 % [mm]`."""
    name, _, rest = plain(text).replace("[", " [").strip().partition(" ")
    if name == IGNORE:
        return Meaning(IGNORE, exact=True)
    qualified = _from_words(f"elongation {rest}", keep_all=True)
    if name not in _OWN_NAMES.values() or qualified.unknown:
        return None
    return qualified._replace(column=name, exact=True, said=frozenset())


def _own_name(text: str) -> Meaning | None:
    """From `length [m]`, `Length (ft)` or `length_m`."""
    form = _OWN_FORM.fullmatch(text)
    if not form or _SHARE.search(text):
        return None
    name, unit = form[1], (form[2] or "").strip(" -")
    if squashed(name) not in _OWN_NAMES and not unit and (last := re.fullmatch(r"(.+)[ _](\S+)", name)):
        name, unit = (last[1], last[2]) if _is_unit(last[2]) else (name, "")
    column = {"μ": "mu"}.get(squashed(name)) or _OWN_NAMES.get(squashed(name))
    if column is None or (column in _ONLY_AS_SPELLED and name != column):
        return None
    if unit and not find_unit(unit) and (name != column or words_of(unit).concepts or tokens(unit)[0] in _END_MARKS):
        return None
    return Meaning(column, unit, exact=name == column)


def _is_unit(word: str) -> bool:
    return bool(_TON.fullmatch(word) or (find_unit(word) and word.lower().strip(".°") not in ("", *_UNCLEAR_ALONE)))


def _take_units(text: str) -> tuple[str, str]:
    units = []

    def from_brackets(match: re.Match[str]) -> str:
        inside = re.sub(r"^(?:in|en|em) +(?=\S)", "", match[1].strip())
        if inside == "s" or find_unit(inside) or _TON.fullmatch(inside):
            units.append(inside)
            return " "
        *words, last = re.split(r"[\s,;]+", inside)
        units.extend([last] * _is_unit(last))
        return f" {' '.join(words) if _is_unit(last) else inside} "

    words = _BRACKETS.sub(from_brackets, text).replace("_", " ").split()
    for at, word in reversed(list(enumerate(words))):
        word, is_last = word.strip(",:;"), at == len(words) - 1
        stem, slash, tail = word.partition("/")
        if _is_unit(word) and (len(word) > 2 or word in ("mm", "cm", "kN", "KN", "ft", "%") or (is_last and not units)):
            if not (at and tokens(words[at - 1])[-1:] in (("draw",), ("pull",))):
                units.append(word)
                del words[at]
        elif slash and len(tail) > 1 and _is_unit(tail):
            units.append(tail)
            words[at] = stem
    distinct = {(found.size if (found := find_unit(unit)) else unit): unit for unit in units}
    return " ".join(words), " or ".join(distinct.values())


def _from_words(text: str, keep_all: bool = False) -> Meaning:
    shares = tuple(
        float((percent or share).replace(",", ".")) / (100 if percent else 1) for percent, share in _SHARE.findall(text)
    )
    is_limit = bool(re.search(r"[-+±]\s*\d+\s*%", text)) and len(shares) < 1
    rest, unit = _take_units(re.sub(r"[-+±]?\s*\d[\d.,]*\s*%", " ", _SHARE.sub(" ", re.sub(r"%\s*-", "% ", text))))
    said, unknown = words_of(rest)
    said |= {"limit"} if is_limit else {"number"} if "#" in rest else set()
    marks = {_END_MARKS[word] for word in unknown if word in _END_MARKS}
    # "Elongation 1" may be a first reading or a first end; a letter, or the word for an end, settles it.
    if "end" in said or {"a", "b"} & set(unknown) or "jack" in said:
        unknown = tuple(word for word in unknown if word not in _END_MARKS)
    else:
        marks = set()
    marks |= {end for concept, end in (("end_a", "A"), ("end_b", "B")) if concept in said}
    end = marks.pop() if len(marks) == 1 else TOTAL if marks else ""
    end = EACH_END if "each_end" in said else TOTAL if "total" in said else end
    stages = (("seated", SEATED), ("unseated", UNSEATED), ("initial", INITIAL), ("final", FINAL))
    stage = next((name for concept, name in stages if concept in said), "")
    stroke = 2 if "second_stroke" in said else 1 if "first_stroke" in said else 0
    found = find_unit(unit.partition(" or ")[0])
    dimension = found.dimension if found else "force" if _TON.fullmatch(unit) else ""
    meaning = Meaning("", unit, end, stage, shares, stroke, False, said, unknown)
    return meaning if keep_all else meaning._replace(column=_column(meaning, dimension))


def bare_modulus(meaning: Meaning) -> str:
    """The column for a heading such as "E" or "Ep, actual"; empty for any other."""
    fits = meaning.unknown in (("e",), ("ep",), ("es",)) and meaning.said <= {"design", "actual", "filler", "steel"}
    return "actual_" * ("actual" in meaning.said) + "modulus" if fits else ""


def _column(meaning: Meaning, dimension: str) -> str:
    """The first rule that fits; the more particular come first."""
    said = meaning.said

    def has(*concepts: str) -> bool:
        return not said.isdisjoint(concepts)

    design, actual = has("design"), has("actual")
    placed = bool(meaning.end or meaning.shares or meaning.stage)
    measures = has("elongation", "travel", "pressure", "force", "length", "area", "modulus")
    target = "target_pressure" if meaning.shares in ((), (1.0,)) and meaning.stage in ("", FINAL) else IGNORE
    is_strength = has("concrete_strength") or (has("concrete") and has("strength"))
    strength = "required_strength" if design else "concrete_strength"
    of_one_end = dimension == "length" and not has("total", "highest")
    slip = "seating" if design else "measured_seating" if of_one_end else IGNORE
    rules = (
        (has("remarks"), "remarks"),
        (has("grout") and not has("elongation", "verdict"), IGNORE),
        (has("deduction"), "deduction"),
        (dimension == "pressure" and bool(bare_modulus(meaning)), bare_modulus(meaning)),
        (has("verdict") and not measures and not has("deviation") and not dimension, "site_verdict"),
        (has("limit") or (has("highest") and has("elongation", "deviation")), IGNORE),
        (has("deviation") or (dimension == "share" and (has("elongation") or design or actual)), "site_deviation"),
        (has("calibration") and not measures, IGNORE if meaning.unknown or has("number") else "calibrated"),
        (has("liftoff"), "liftoff" if dimension in ("force", "pressure") and not design else IGNORE),
        (is_strength and "28" in meaning.unknown, IGNORE),  # the grade, and not the strength at stressing
        (is_strength and dimension == "pressure", strength),
        (has("date"), "date"),
        (has("time"), "time"),
        (has("broken"), "broken_wires"),
        (is_strength, strength),
        (has("concrete", "strength"), IGNORE),
        (has("efficiency"), "efficiency"),
        (has("grip_length"), "grip_length"),
        (has("area") and has("jack"), "ram_area"),
        (has("area") and (design or actual or has("steel", "tendon")), "actual_" * actual + "strand_area"),
        (has("modulus"), "actual_" * actual + "modulus"),
        (has("dead_end") and (has("slip") or not measures), "dead_end_seating" if design else "dead_end"),
        (has("dead_end"), IGNORE),
        (has("slip") and (not measures or dimension != "length"), slip),
        (has("slip"), ""),
        (has("force") and dimension == "share", "share"),
        (
            has("force") and dimension in ("force", "") and not has("gauge", "pressure", "elongation"),
            "jack_force" if design else "force",
        ),
        (
            dimension == "force" and (has("jack", "gauge", "reading", "filler") or design or actual or placed),
            "jack_force" if design else "force",
        ),
        (
            has("pressure") or (dimension == "pressure" and (has("gauge", "reading", "jack") or placed)),
            target if design else "pressure",
        ),
        (has("gauge") and not measures, "gauge" if has("number") else target if design else "pressure"),
        (
            has("elongation") and (design or (has("amended") and not actual)),
            "design_elongation" if meaning.shares in ((), (1.0,)) else IGNORE,
        ),
        (has("elongation"), "elongation"),
        (has("travel", "reading") or (has("mark") and dimension == "length"), IGNORE if design else "reading"),
        (has("length"), IGNORE if placed or actual else "length"),
        (dimension == "length" and design, "design_elongation"),
        (dimension == "length" and (actual or placed), "elongation"),
        (has("strands"), "strands"),
        (has("type"), "tendon_type" if has("tendon") or said == {"type"} else IGNORE),
        (has("mode"), "ends"),
        (has("serial") and not has("jack", "tendon"), IGNORE),
        (has("coil"), "coil"),
        (has("jack"), "jack"),
        (has("tendon") or (has("mark") and not placed), "tendon"),
        (has("member"), "member"),
        (has("end") and not meaning.end, "end"),
        (has("operator"), "operator"),
        (has("stage"), "share" if dimension == "share" else "stage"),
        (
            design and said <= {"design", "filler", "total"} and not (dimension or meaning.has_unknown_words),
            "design_elongation",
        ),
        ((actual or meaning.end) and not has("number") and not dimension, "elongation"),
    )
    return next((column for applies, column in rules if applies), "")
