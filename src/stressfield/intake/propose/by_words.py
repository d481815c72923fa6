"""The column that a heading's words name. The words must agree with its unit and with its cells."""

from collections.abc import Callable

from stressfield.intake.extract.notation import BUNDLE_NOTATION, range_in, tolerance_in
from stressfield.intake.extract.typed_values import SEVERAL_LENGTHS
from stressfield.intake.propose.content import Content
from stressfield.intake.schema.tables import BUNDLE, MAX_SEATING, MIN_LIFTOFF
from stressfield.intake.structure.frame import Role, Series
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.values.cells import accepts, end_named, rejects
from stressfield.intake.values.tendon_types import SUPPLIERS_CODE, parse_strand_size, parse_tendon_type
from stressfield.intake.words.headings import HeadingWords, dimension_of
from stressfield.intake.words.stated_limits import period_in
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred

UNKNOWN = ""
# The dimension that a subject implies, where no unit is written. The first that a heading has counts.
_IMPLIED = (
    ("deviation", "share"),
    ("efficiency", "share"),
    ("liftoff", "force"),
    ("concrete_strength", "pressure"),
    ("strength", "pressure"),
    ("modulus", "pressure"),
    ("area", "area"),
    *((concept, "length") for concept in ("elongation", "jack_stretch", "slip", "travel", "grip_length", "diameter")),
    *((concept, "length") for concept in ("deduction", "shortening", "correction", "length")),
    ("pressure", "pressure"),
    ("gauge", "pressure"),
    ("force", "force"),
    ("stress", "pressure"),
    ("reading", "length"),
)
_QUALIFIES_A_LENGTH = ("design", "actual", "amended", "total", "mean", "net", "minimum", "maximum", "end_a", "end_b")
_QUALIFIES_A_LENGTH_TOO = ("initial", "final", "seated", "corrected", "cumulative", "increment", "projected")
_A_LENGTH = deferred(r"(?:^|= ?|, \w+ )\d+(?:[.,]\d+)? ?(?:m|м|ft)\b")  # as in "Span: 30.8 m"
_NAMES = ("tendon", "member", "jack", "gauge", "coil", "strand")


def column_by_words(series: Series, words: HeadingWords, content: Content, vocabulary: Vocabulary) -> str:
    """One of our columns; IGNORE if it bears on no verdict; or UNKNOWN."""
    if _gives_a_certificates_life(series, words, vocabulary):
        return "valid_for"
    if content.is_dates or (
        words.has("date", "expiry") and not (words.dimension or content.unit) and not words.has("concrete_strength")
    ):
        return _date(words, content)
    if _gives_a_size_or_type(series, words):
        return "strand_size"
    if content.is_text:
        named = _text(series, words, vocabulary)
        has_a_quantity = series.role is Role.COLUMN and bool(words.dimension)
        if named or not has_a_quantity:
            return named
    if words.has("broken") and not words.dimension:
        return "broken_wires"
    if _counts_strands(words):
        return "strands"
    dimension = dimension_for(words, content)
    if dimension in _BY_DIMENSION:
        return _BY_DIMENSION[dimension](words, series.role is not Role.COLUMN)
    if dimension or words.unit in ("s", "sec"):
        return "time" if words.has("time") and not words.has("descriptive") else IGNORE
    return _plain_number(series, words, content, vocabulary)


def _gives_a_certificates_life(series: Series, words: HeadingWords, vocabulary: Vocabulary) -> bool:
    is_named = words.has("expiry") or (words.has("calibration") and not words.has_unknown_words)
    if not is_named or words.has("concrete", "grout") or not series.distinct:
        return False
    return all(len(text) < 30 and period_in(text, vocabulary, series.heading) for text in series.distinct[:60])


def _gives_a_size_or_type(series: Series, words: HeadingWords) -> bool:
    """Such as "Strand: 15.2 mm Grade 1860" or "Tendon type: 6-12", which are only compared with the schedule's."""
    sample, subjects = series.distinct[:60], words.concepts - {"filler"}
    if subjects == {"tendon", "type"}:
        return bool(sample) and all(SUPPLIERS_CODE.fullmatch(text) and not parse_tendon_type(text) for text in sample)
    is_a_title = subjects == {"strand"} and series.role is Role.FIELD
    return is_a_title and bool(sample) and all(" " in text and parse_strand_size(text) for text in sample)


def _counts_strands(words: HeadingWords) -> bool:
    """In "No. of strands (15.2 mm)", the unit is that of their size."""
    says_no_more = words.concepts <= {"strands", "strand", "number", "diameter", "filler"}
    return (
        words.has("strands") and says_no_more and words.dimension == "length" and any(map(str.isdigit, words.unknown))
    )


def dimension_for(words: HeadingWords, content: Content) -> str:
    """That of its cells' unit, of its heading's, or of what its words name."""
    if written := dimension_of(content.unit) or words.dimension:
        return written
    is_a_name = words.has("number") and words.has(*_NAMES) and not words.has("elongation")
    is_a_name |= words.has("serial") and not words.has("elongation", "actual", "design")  # "order of pulling"
    if is_a_name or (words.has("verdict", "remarks") and content.is_empty):
        return ""
    if words.has("length") and words.has("tendon", "strand") and not words.has("elongation", "travel"):
        return "length"
    return next((dimension for concept, dimension in _IMPLIED if words.has(concept)), "")


def _date(words: HeadingWords, content: Content) -> str:
    if words.has("expiry"):
        return "valid_until"
    if words.has("calibration"):
        return "calibrated"
    if words.has("casting", "concrete", "concrete_strength", "grout", "liftoff", "descriptive", "verdict", "coil"):
        return IGNORE
    if content.is_dates and words.has("elongation", "slip", "travel"):
        return _length(words, False)  # Excel has turned fractions into dates, and the cells will say so
    if words.has("jack", "gauge") and not words.has("filler"):
        return UNKNOWN
    return (
        "date"
        if words.has("date", "time") or (words.concepts and not words.has_unknown_words) or words.shares
        else UNKNOWN
    )


def _text(series: Series, words: HeadingWords, vocabulary: Vocabulary) -> str:
    sample = series.distinct[:60]
    if all(map(BUNDLE_NOTATION.fullmatch, sample)):
        return BUNDLE
    is_a_title = words.has("tendon") and series.role is Role.FIELD and all(" " in text for text in sample)
    if (is_a_title or words.has("type", "strand", "strands", "unit", "descriptive")) and all(
        map(parse_tendon_type, sample)
    ):
        return IGNORE if words.has("jack") else "strands"
    is_a_limit = words.has("tolerance", "minimum") and not words.has("force", "pressure", "gauge", "slip", "strength")
    if is_a_limit and (all(map(tolerance_in, sample)) or all(map(range_in, sample))):
        return "site_tolerance"
    if words.has("design", "elongation") and words.dimension == "length" and all(map(range_in, sample)):
        return "site_tolerance"
    says_all_is_well = any(accepts(text, vocabulary) or rejects(text, vocabulary) for text in sample)
    if words.has("broken") or (words.has("slip") and not words.dimension and not words.has("remarks")):
        return "broken_wires" if words.has("broken") and not words.has("remarks") else "remarks"
    if words.has("remarks"):
        return "remarks"
    if words.has("slip") and words.dimension == "length" and all(map(SEVERAL_LENGTHS.fullmatch, sample)):
        return "seating" if words.has("design") else "measured_seating"
    if words.has("liftoff", "slip") and words.dimension:
        return UNKNOWN
    if words.has("verdict") or (says_all_is_well and words.has("elongation", "tolerance", "deviation")):
        return _verdict(series, words, vocabulary)
    if words.dimension and series.role is Role.COLUMN and not words.has("stage", "type", "diameter", "descriptive"):
        return UNKNOWN
    if words.has("mode", "type", "end") and counts_ends(series, vocabulary):
        return "ends"
    return _name(series, words, vocabulary)


def counts_ends(series: Series, vocabulary: Vocabulary) -> bool:
    """Whether every cell says "one end" or "both ends"."""
    sample = series.distinct[:8]
    return bool(sample) and all(
        vocabulary.means(text, "one_end") or vocabulary.means(text, "two_ends") for text in sample
    )


def _verdict(series: Series, words: HeadingWords, vocabulary: Vocabulary) -> str:
    if words.has("status") and (words.has_unknown_words or words.has("grout")):
        return "remarks"  # "NCR status: no" rejects nothing
    if series.role is Role.COLUMN:
        return IGNORE if words.has("descriptive") and not words.has("verdict") else "site_verdict"
    offers_both = any("/" in text or "□" in text or "☐" in text for text in series.distinct)
    is_judged = any(accepts(text, vocabulary) or rejects(text, vocabulary) for text in series.distinct)
    return IGNORE if offers_both else "site_verdict" if is_judged else "remarks"


def _name(series: Series, words: HeadingWords, vocabulary: Vocabulary) -> str:
    """What names a thing, whether in letters or in digits."""
    if words.has("stage") and series.role is Role.COLUMN:
        return "stage"
    if words.has("mode") and all(end_named(text, vocabulary) for text in series.distinct[:8]):
        return "ends"
    names_ends = {end_named(text, vocabulary) for text in series.distinct[:8]} == {"A", "B"}
    if words.has("end") and names_ends and series.role is Role.COLUMN and not words.has("dead_end", "number"):
        return "end"
    if words.has("operator"):
        return "operator"
    if (
        words.has("end")
        and not words.has("dead_end", "tendon", "jack", "gauge")
        and not (words.mark or words.has("end_a", "end_b"))
    ):
        return "end"
    irrelevant = ("descriptive", "type", "calibration", "mode", "diameter", "concrete", "grout", "friction", "dead_end")
    if words.has(*irrelevant, "stress", "unit", "casting", "elongation", "strength", "concrete_strength", "total"):
        return IGNORE
    if (
        words.has("serial")
        and not words.has("jack", "gauge", "coil")
        and not (words.has("tendon") and words.has("number"))
    ):
        return IGNORE
    for concept in ("coil", "jack", "gauge"):
        if words.has(concept):
            return IGNORE if words.has_unknown_words else concept
    if words.has("tendon") or (words.has("mark") and not words.has("member")):
        return "tendon"
    if words.has("member"):
        is_its_size = all(map(_A_LENGTH.search, series.distinct)) and bool(series.distinct)
        return IGNORE if words.has_unknown_words or is_its_size else "member"
    if words.has("strand") and series.role is Role.COLUMN and not words.mark:
        return "strand_number" if all(len(text) < 12 and "." not in text for text in series.distinct[:60]) else IGNORE
    if words.has("time"):
        return "time"
    return IGNORE if words.has("strand", "strands", "pressure", "force", "length", "number") else UNKNOWN


def _plain_number(series: Series, words: HeadingWords, content: Content, vocabulary: Vocabulary) -> str:
    """A number with no unit and no word for a quantity; or a column that is still empty."""
    is_field = series.role is not Role.COLUMN
    if content.is_empty and words.has("remarks", "verdict"):
        return "remarks" if words.has("remarks") else IGNORE if is_field else "site_verdict"
    if words.has("strands"):
        return "strands"
    if words.has("friction"):
        return IGNORE
    if words.has("mode") or (
        words.has("end") and words.has("number") and set(series.distinct) <= {"1", "2"} and not words.mark
    ):
        return "ends" if words.has("mode") else "end"
    if words.has("tolerance") and not words.has("minimum", "maximum"):
        return UNKNOWN
    is_marked = bool(words.mark) and words.has("end", "strand", "jack") and not is_field
    is_qualified = words.has(*_QUALIFIES_A_LENGTH, *_QUALIFIES_A_LENGTH_TOO) or words.shares or words.offset
    if (is_marked or is_qualified) and not words.has("number", "descriptive", "member", "tendon", "time"):
        return UNKNOWN if words.has_unknown_words or is_field else _length(words, is_field)
    return _name(series, words, vocabulary)


def _length(words: HeadingWords, is_field: bool) -> str:
    is_design = words.has("design", "amended")
    is_elongation = words.has("elongation")
    if (
        words.has("diameter", "type")
        and not words.has("descriptive", "jack", "elongation", "length")
        and words.has("strand")
    ):
        return "strand_size"
    if words.has("grout", "diameter") or (
        words.has("type", "descriptive", "member")
        and not (
            words.shares
            or words.has(
                "elongation", "travel", "slip", "length", "reading", "mark", "end", "design", "actual", "total"
            )
        )
    ):
        return IGNORE
    if words.has("grip_length") and not is_elongation:
        return "grip_length"
    is_a_result = is_elongation and words.has("net", "total", "actual") and not words.has("grip_length", "jack")
    if words.has("dead_end") and not is_a_result:
        if is_elongation or (words.has("length", "travel") and not words.has("slip")):
            return UNKNOWN
        return "dead_end_seating" if is_design or is_field else "dead_end"
    if not is_a_result and (
        words.has("jack_stretch", "shortening", "grip_length") or (words.has("deduction") and not words.has("slip"))
    ):
        return "deduction"
    if words.has("slip") and not is_elongation:
        return _draw_in(words)
    if words.has("deviation"):
        return UNKNOWN if words.has("tolerance") else "site_deviation"
    if words.has("correction", "increment") and not is_a_result:
        return UNKNOWN
    if limit := _limit(words):
        return limit
    if is_elongation:
        return "design_elongation" if is_design and not words.has("actual") else "elongation"
    if words.has("travel", "reading", "mark") or (words.has("length") and words.has("initial", "final")):
        return UNKNOWN if is_design else "reading"
    if words.has("length"):
        return IGNORE if words.has("descriptive", "member") else UNKNOWN if words.shares or words.mark else "length"
    if is_design:
        return "design_elongation"
    is_placed = bool(words.shares or words.level or words.mark) or words.has("end", "jack", *_QUALIFIES_A_LENGTH_TOO)
    if words.has("strand") and not words.mark:
        return "strand_size" if is_field else UNKNOWN
    return (
        "elongation" if (is_placed and words.concepts | {*words.shares}) or words.has(*_QUALIFIES_A_LENGTH) else UNKNOWN
    )


def _draw_in(words: HeadingWords) -> str:
    if words.has("minimum") or words.offset:
        return IGNORE
    if words.has("tolerance", "maximum"):
        return IGNORE if words.has("deviation") else MAX_SEATING
    if words.has("design"):
        return "seating"
    return UNKNOWN if words.has("total") else "measured_seating"


def _limit(words: HeadingWords) -> str:
    if words.has("actual", "travel", "length") or (words.has("minimum") and words.has("maximum")):
        return ""
    if words.has("minimum") or words.offset < 0:
        return "min_elongation"
    if words.has("maximum") or words.offset > 0:
        return "max_elongation"
    return "site_tolerance" if words.has("tolerance") or (words.offset != 0 and not words.has("elongation")) else ""


def _force(words: HeadingWords, is_field: bool) -> str:
    is_limit = words.has("tolerance", "minimum") or bool(words.offset)
    if words.has("liftoff") and words.has("minimum"):
        return MIN_LIFTOFF
    if words.has("liftoff"):
        return (
            IGNORE
            if words.has("design", "deviation") or is_limit
            else UNKNOWN
            if words.has_unknown_words and not words.has("actual")
            else "liftoff"
        )
    if is_limit or words.has("deviation", "stress", "each_strand", "descriptive", "type", "increment", "dead_end"):
        return IGNORE
    if not (words.concepts or words.shares):
        return UNKNOWN
    if words.has("jack") and not words.has("force", "actual", "design", "reading") and is_field:
        return IGNORE  # its capacity
    if words.has("design", "amended") or (is_field and not words.has("actual")):
        return IGNORE if words.has("maximum") and is_field else "jack_force"
    return "force"


def _pressure(words: HeadingWords, is_field: bool) -> str:
    if words.has("grout"):
        return IGNORE
    is_bare_e = words.unknown in (("e",), ("ep",), ("es",), ("ea",), ("ed",)) and not words.has("pressure", "gauge")
    if words.has("modulus") or is_bare_e:
        return IGNORE if words.has("concrete") else "actual_modulus" if words.has("actual") else "modulus"
    if words.has("concrete_strength", "concrete") or (words.has("strength") and not words.has("strand", "stress")):
        if "28" in words.unknown or words.has("type", "stress"):
            return IGNORE  # the grade, and not the strength at stressing
        is_required = words.has("design", "minimum") and not words.level  # after "at least 25 MPa", it is the result
        return "required_strength" if is_required else "concrete_strength"
    if words.has("liftoff"):
        return MIN_LIFTOFF if words.has("minimum") else IGNORE if words.has("design", "maximum") else "liftoff"
    is_limit = (
        words.has("tolerance", "minimum")
        or bool(words.offset)
        or (words.has("maximum") and (is_field or words.has("design")))
    )
    if is_limit or words.has(
        "stress", "strength", "strand", "descriptive", "deviation", "increment", "type", "dead_end"
    ):
        return IGNORE
    if not (words.concepts - {"filler"} or words.shares):
        return UNKNOWN if words.has_unknown_words or not words.concepts else IGNORE
    return "target_pressure" if words.has("design", "amended") or (is_field and not words.has("actual")) else "pressure"


def _share(words: HeadingWords, is_field: bool) -> str:
    if words.has("efficiency"):
        return "efficiency"
    is_of_elongation = words.has("elongation") or not words.has(
        "force",
        "pressure",
        "gauge",
        "strength",
        "concrete",
        "concrete_strength",
        "slip",
        "stress",
        "descriptive",
        "friction",
        "jack",
        "broken",
    )
    if words.has("tolerance"):
        return (UNKNOWN if words.has("minimum", "maximum") else "site_tolerance") if is_of_elongation else IGNORE
    if words.has("deviation"):
        return "site_deviation" if is_of_elongation else IGNORE
    if words.has("stage") or (words.has("force", "pressure", "stress", "ultimate") and not words.has("actual")):
        return IGNORE if is_field else "share"
    if not is_of_elongation:
        return IGNORE
    return "site_deviation" if words.has("elongation", "design", "actual") else UNKNOWN


def _area(words: HeadingWords, is_field: bool) -> str:
    if words.has("jack"):
        return IGNORE if words.has("seated") else "ram_area"  # the lock-off ram is not the stressing ram
    if words.has("concrete", "member", "descriptive"):
        return IGNORE
    return "actual_strand_area" if words.has("actual") else "strand_area" if words.concepts else IGNORE


_BY_DIMENSION: dict[str, Callable[[HeadingWords, bool], str]] = {
    "length": _length,
    "force": _force,
    "pressure": _pressure,
    "share": _share,
    "area": _area,
}
