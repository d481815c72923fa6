"""The tables of a job: their columns, and the values that each can hold."""

from collections.abc import Mapping
from dataclasses import replace

from stressfield.intake.schema.specs import (
    NAMED_ROW,
    WHOLE_SHEET,
    ColumnSpec,
    Combine,
    Fill,
    Kind,
    Reach,
    TableSpec,
    choice,
    count,
    either,
    number,
)
from stressfield.job.log import ANCHORAGE_IN, ANCHORAGE_REMOVED, STAGES
from stressfield.job.tendons import SEQUENCES
from stressfield.mechanics.geometry import SHAPES

TEXT = ColumnSpec(Kind.TEXT)
_FROM_ABOVE = Fill((WHOLE_SHEET,), (WHOLE_SHEET,))
_WITHIN_TENDON = Fill((("tendon",),), (("tendon",),))
_WITHIN_CYCLE = Fill((("tendon", "cycle"),), (("tendon", "cycle"),))
_WITHIN_JACK = Fill((("jack",),), (("jack",),))
_UNDER_ITS_NAME = Fill(((NAMED_ROW,),), (("tendon",),))
_FOR_THE_SHIFT = Fill((("tendon",),), (WHOLE_SHEET,))
# Each end tends to keep its jack.
_FOR_THE_END = Fill((("tendon", "end"),), (("end",), WHOLE_SHEET))
_WITHIN_RUN = Fill(*[(("tendon", "strand_number", "end"),)] * 2)
_MEASURED = {"spans_merges": False, "reach": Reach.LAST_ROW}
_COMPARED = {"spans_merges": False, "reach": Reach.LAST_ROW, "can_lack_unit": True}

NAME = ColumnSpec(Kind.TEXT, "a name", fill=_FROM_ABOVE, spans_merges=False, reach=Reach.SHEET)
_KEY = TEXT.having(fill=_FROM_ABOVE)
_MEMBER = TEXT.having(fill=_FOR_THE_SHIFT, combine=Combine.JOINED, reach=Reach.SHEET)
_FOR_THE_RECORD = TEXT.having(affects_verdict=False, spans_merges=False, reach=Reach.SHEET)
DATE = ColumnSpec(Kind.DATE)
FLAG = choice(
    "yes", "no", also={"true": "yes", "false": "no", "y": "yes", "n": "no", "x": "yes", "1": "yes", "0": "no"}
)

_INCHES = "7 1/4 or 7.25"
_STRAND_AREA = number("one strand's area", "140 mm2", "area", 5e-6, 2e-2, 5e-5, 3e-4)
_MODULUS = number("a modulus of steel", "195 GPa", "pressure", 1.2e11, 2.6e11)
_STEEL_STRENGTH = number("a strength of steel", "1860 MPa", "pressure", 5e8, 2.6e9)
_CONCRETE_STRENGTH = number("a strength of concrete", "30 MPa", "pressure", 1e6, 2.5e8, 1e7, 8e7)
_JACK_FORCE = number("a jacking force", "2340 kN", "force", 2e3, 5e7, 5e4, 1e7)
# A logger's zero drifts a little either way.
_FORCE = number("a force", "2340 kN", "force", -5e4, 5e7, 5e4, 1e7)
_PRESSURE = number("a gauge pressure", "42.5 MPa", "pressure", -1e6, 2e8, 5e6, 8e7)
_ANGLE = number("an angle", "12 deg", "angle", -7, 7, 0.01, 2)
_SEATING = number("a wedge draw-in", "6 mm", "length", 2e-4, 0.05, 2e-3, 0.016, zero_too=True)
_POSITION = number("a length", _INCHES, "length", -10, 10, 0.01, 1)
_STATION = number("a distance", "12.5 m", "length", -1e6, 1e6)
_OFFSET = number("an offset", "450 mm", "length", -1e4, 1e4)
_ECCENTRICITY = number("an eccentricity", "350 mm", "length", -15, 15, 0.01, 2)
_MOMENT = number("a moment", "1200 kNm", "moment", -1e10, 1e10, 1e4, 1e8)
_ELONGATION = number("an elongation", _INCHES, "length", 2e-3, 8, 0.02, 1)
_CERTIFICATE_LIFE = number("a period", "6 months", "duration", 86400, 3.2e8, 7e6, 6.4e7)
_BASIS = choice("before seating", "after seating", also={"before": "before seating", "after": "after seating"})
_FROM = number("a share of the jacking force", "20 %", "share", 0.02, 0.5, zero_too=True)
_SENSOR = choice("gauge", "cell", also={"load cell": "cell", "gage": "gauge"}).having(fill=_WITHIN_CYCLE)
_END = {"1": "A", "2": "B", "end A": "A", "end B": "B"}
_BOTH = {"A+B": "both", "A and B": "both", "both ends": "both"}

_MU = number("a friction coefficient", "0.19", "", 0, 1)
_WOBBLE = number("a wobble coefficient", "0.0016 /m", "1/length", 0, 0.05, 3e-4, 0.015)
_WOBBLE_ANGLE = number("an unintended angle", "0.007 rad/m", "angle/length", 0, 0.1, 2e-3, 0.03)

TENDON_FIELDS = {
    "member": _MEMBER,
    "system": TEXT,
    "coil": TEXT,
    "jack": TEXT,
    "profile": TEXT,
    "length": number("a tendon's length", "32.5 m", "length", 0.5, 1000, 3, 300).having(can_lack_unit=True),
    "angle": number("a tendon's angle", "12 deg", "angle", 0, 10, 0.01, 2),
    "strand": TEXT,
    "strands": replace(count("a number of strands", 1, 500), takes_type=True),
    "strand_area": _STRAND_AREA,
    "modulus": _MODULUS,
    "tensile_strength": _STEEL_STRENGTH,
    "yield_strength": _STEEL_STRENGTH,
    "actual_strand_area": _STRAND_AREA,
    "actual_modulus": _MODULUS,
    "jack_force": _JACK_FORCE,
    "jack_force_b": _JACK_FORCE,
    "overstress_force": _JACK_FORCE,
    "stages": TEXT,
    "running_totals": FLAG,
    "ends": choice(*SEQUENCES, also={**_BOTH, "one end": "A", "1": "A", "2": "both"}),
    "strand_by_strand": FLAG,
    "duct": TEXT,
    "mu": _MU,
    "wobble": _WOBBLE,
    "wobble_angle": _WOBBLE_ANGLE,
    "jack_loss": number("a jack loss", "2 %", "share", 0.002, 0.25, zero_too=True),
    "jack_loss_includes_ram": FLAG,
    "seating": _SEATING,
    "dead_end_seating": _SEATING,
    "design_elongation": _ELONGATION.having(reach=Reach.CARD),
    "min_elongation": _ELONGATION.having(reach=Reach.CARD, combine=Combine.HIGHEST),
    "max_elongation": _ELONGATION.having(reach=Reach.CARD, combine=Combine.LOWEST),
    "site_tolerance": number("a tolerance", "7 %", "share", 0.005, 0.5).having(combine=Combine.LOWEST),
    "design_basis": _BASIS,
    "design_from": _FROM,
    "design_includes_jack": replace(FLAG, choices={**FLAG.choices, "unknown": "unknown"}),
    "elongation_basis": _BASIS,
    "elongation_from": _FROM,
    "elongation_includes_jack": FLAG,
    "required_strength": _CONCRETE_STRENGTH.having(combine=Combine.HIGHEST, can_lack_unit=True),
    "eccentricity": _ECCENTRICITY,
    "end_eccentricity": _ECCENTRICITY,
    "order": count("a place in the order of stressing", 0, 1_000_000),
    "relaxation": choice("low", "normal", also={"low-relaxation": "low", "stress-relieved": "normal"}),
    "depth": number("a depth below the surface", "150 mm", "length", 0, 10, 0.02, 2),
}

MEMBER_FIELDS = {
    "section_area": number("a section's area", "0.85 m2", "area", 2e-3, 500, 0.05, 20),
    "inertia": number("a second moment of area", "0.12 m4", "inertia", 1e-7, 1e5, 1e-4, 100),
    "concrete_modulus": number("a modulus of concrete", "32 GPa", "pressure", 8e9, 7e10),
    "section_basis": choice("gross", "transformed"),
    "section_at": number("a share of the tendon's length", "50 %", "share", 0, 1),
    "tensioning": choice("post", "pre", also={"post-tensioned": "post", "pretensioned": "pre"}),
    "bond": choice("bonded", "unbonded"),
    "self_weight_moment": _MOMENT,
    "dead_load_moment": _MOMENT,
    "humidity": number("a relative humidity", "70 %", "share", 0.02, 1),
    "volume_to_surface": number("a volume over its surface", "90 mm", "length", 0.005, 2, 0.025, 0.4),
    "age_at_stressing": number("an age of concrete", "10 d", "duration", 2e4, 3.2e9, 8e4, 1e7),
    "curing": choice("moist", "steam"),
    "slump": number("a slump", "70 mm", "length", 0, 0.3, 0.02, 0.25),
    "fine_aggregate": number("a share of the aggregate", "45 %", "share", 0.1, 0.9),
    "air_content": number("an air content", "6 %", "share", 0.002, 0.2, zero_too=True),
    "cement_content": number("a cement content", "410 kg/m3", "content", 100, 900),
    "creep_coefficient": number("a creep coefficient", "2.35", "", 0, 8),
    "shrinkage_strain": number("a shrinkage strain", "0.00078", "", 0, 0.003),
    "relaxation_reduction": number("a reduction of relaxation", "0.8", "", 0, 1),
    "rebar_area": number("an area of reinforcement", "2400 mm2", "area", 0, 2, 1e-4, 0.1),
    "specified_strength": _CONCRETE_STRENGTH,
    "density": choice("normal", "light"),
    "section_type": choice(
        "rectangular", "box", "I", "T", also={"slab": "rectangular", "voided": "T", "hollow core": "T"}
    ),
    "prestress_ratio": number("a partial prestressing ratio", "1.0", "", 0, 1),
    "thickness": number("a member's thickness", "600 mm", "length", 0.03, 20, 0.1, 3),
    "form": choice("slab", "prism"),
    "temperature_difference": number("a difference of temperature", "10 degC", "temperature difference", -100, 100),
    "temperature_swing": number("an amplitude of temperature", "10 degC", "temperature difference", 0, 50),
    "thermal_expansion": number("a thermal expansion", "0.000012 /degC", "expansion", 5e-6, 2e-5),
}

# What our stressing cards print for the crew. It is passed over without a word.
ON_CARDS = ("card_force", "card_gauge", "card_low", "card_high", "card_note")

# What a test sheet may give of its tendons, so that it needs no schedule.
ON_A_TEST_SHEET = ("length", "angle", "mu", "wobble", "wobble_angle")

TABLES = {
    "tendons": TableSpec("tendon", {"tendon": NAME, **TENDON_FIELDS, "strand_size": TEXT}),
    "members": TableSpec("member", {"member": TEXT, **MEMBER_FIELDS}),
    "coils": TableSpec("coil", {"coil": TEXT, "strand_area": _STRAND_AREA, "modulus": _MODULUS}),
    "profiles": TableSpec(
        "profile",
        {
            "profile": _KEY,
            "length": number("a segment's length", "12.5 m", "length", 0, 1000, 0.2, 100),
            "angle": _ANGLE,
            "plan_angle": _ANGLE,
            "x": _STATION,
            "y": _OFFSET,
            "z": _OFFSET,
            "view": choice("elevation", "plan"),
            "shape": choice(*SHAPES),
            "radius": number("a tendon's radius", "8 m", "length", 0.3, 1e4, 2, 200, zero_too=True),
            "inflection": number("a distance", "2.4 m", "length", 0, 1000, 0.2, 30),
            "duct": TEXT,
            "mu": _MU,
            "wobble": _WOBBLE,
            "wobble_angle": _WOBBLE_ANGLE,
        },
    ),
    "jacks": TableSpec(
        "jack",
        {
            "jack": _KEY,
            "grip_length": number("a length of strand in a jack", "600 mm", "length", 0.02, 4, 0.1, 1.5, zero_too=True),
            "calibrated": DATE.having(fill=_WITHIN_JACK),
            "valid_until": DATE,
            "valid_for": _CERTIFICATE_LIFE,
            "ram_area": number("a ram's area", "560 cm2", "area", 5e-4, 1, 2e-3, 0.3),
            "efficiency": either(
                "a ram's efficiency", "98 %", number("", "", "share", 0.8, 1.0), number("", "", "", 0.8, 1.0)
            ),
            "slope": either(
                "a certificate's slope",
                "56.2 kN/MPa",
                number("", "", "force/pressure", 5e-4, 1),
                number("", "", "pressure/force", 1, 2e3),
            ),
            "intercept": either(
                "a certificate's intercept",
                "0.3 MPa",
                number("", "", "pressure", -1e7, 1e7),
                number("", "", "force", -1e6, 1e6),
            ),
            "pressure": _PRESSURE,
            "force": _FORCE,
        },
    ),
    "log": TableSpec(
        "tendon",
        {
            "tendon": NAME,
            "end": choice("A", "B", "both", also={**_END, **_BOTH, "total": "both"}).having(fill=_UNDER_ITS_NAME),
            "jack": TEXT.having(fill=_FOR_THE_END, reach=Reach.SHEET),
            "pressure": _PRESSURE.having(spans_merges=False, can_lack_unit=True),
            "force": _FORCE.having(spans_merges=False),
            "reading": _POSITION.having(**_MEASURED),
            "elongation": number("an elongation", _INCHES, "length", -0.03, 8, 0.02, 1).having(**_MEASURED),
            "worked_elongation": _POSITION.having(**_MEASURED),
            "elongation_basis": _BASIS,
            "elongation_from": _FROM,
            "elongation_includes_jack": FLAG,
            "strand_number": count("the number of a strand", 1, 500).having(fill=Fill((), (("tendon",),))),
            "valid_until": DATE.having(combine=Combine.LOWEST, reach=Reach.JACK),
            "stage": choice(*STAGES).having(spans_merges=False),
            "dead_end": number("a draw-in", "3 mm", "length", 0, 0.1, 1e-3, 0.016, zero_too=True).having(**_MEASURED),
            "measured_seating": number("a draw-in", "6 mm", "length", -0.1, 0.1, 1e-3, 0.016, zero_too=True).having(
                combine=Combine.HIGHEST, reach=Reach.CARD, can_lack_unit=True
            ),
            "seated_elongation": _POSITION.having(**_COMPARED),
            "liftoff": either("a pressure or a force", "2100 kN", _FORCE, _PRESSURE).having(
                combine=Combine.LOWEST, **_MEASURED
            ),
            "pull": count("the number of a pull", 1, 50).having(fill=_WITHIN_RUN),
            "date": DATE.having(fill=_FOR_THE_SHIFT, reach=Reach.SHEET),
            "time": _FOR_THE_RECORD,
            "gauge": _FOR_THE_RECORD,
            "operator": _FOR_THE_RECORD,
            "broken_wires": count("a number of wires", 0, 500).having(combine=Combine.HIGHEST, reach=Reach.CARD),
            "concrete_strength": _CONCRETE_STRENGTH.having(
                combine=Combine.LOWEST, reach=Reach.SHEET, can_lack_unit=True
            ),
            "remarks": TEXT.having(combine=Combine.JOINED, reach=Reach.CARD),
            "member": _MEMBER,
            "share": number("a share of the jacking force", "20 %", "share", 0.02, 1.25, zero_too=True),
            **dict.fromkeys(ON_CARDS, TEXT),
            "target_pressure": _PRESSURE.having(can_lack_unit=True),
            "deduction": number("a deduction", "4 mm", "length", -0.1, 0.1, 1e-3, 0.016).having(
                combine=Combine.SUM, spans_merges=False
            ),
            "site_elongation": _POSITION.having(**_COMPARED),
            "site_deviation": either("a deviation", "2.5 %", _POSITION, number("", "", "share", -10, 10)).having(
                **_COMPARED
            ),
            "site_verdict": choice("accepted", "rejected").having(
                combine=Combine.WORST_VERDICT, spans_merges=False, reach=Reach.CARD
            ),
        },
    ),
    "tests": TableSpec(
        "tendon",
        {
            "tendon": NAME,
            "cycle": TEXT.having(fill=_WITHIN_TENDON),
            "active": choice("A", "B", also=_END).having(fill=_WITHIN_CYCLE),
            "p1": either("a pressure or a force", "35 MPa", _PRESSURE, _FORCE),
            "p2": either("a pressure or a force", "35 MPa", _PRESSURE, _FORCE),
            "elongation": _POSITION.having(**_MEASURED),
            "jack_1": TEXT.having(fill=_WITHIN_CYCLE),
            "jack_2": TEXT.having(fill=_WITHIN_CYCLE),
            "sensor_1": _SENSOR,
            "sensor_2": _SENSOR,
            "anchorage": choice(ANCHORAGE_IN, ANCHORAGE_REMOVED).having(fill=_WITHIN_CYCLE),
            "equipment": TEXT.having(combine=Combine.JOINED),
            **{name: TENDON_FIELDS[name] for name in ON_A_TEST_SHEET},
            "exclude": FLAG,
            "date": DATE.having(fill=_WITHIN_TENDON),
            "remarks": TEXT,
        },
    ),
}

JACK_PROPERTIES = ("ram_area", "efficiency", "grip_length", "calibrated")
SITE_FIGURES = ("site_elongation", "site_deviation", "site_verdict")
# What only a site's form has. These are turned into the columns above, or only checked.
WORKING, MARK, END_NAME, BUNDLE, ROW_LABELS = "working", "mark", "end_name", "bundle", "row_labels"
MAX_SEATING, TROUBLE_FLAG, STATED_LIMITS = "max_seating", "trouble_flag", "stated_limits"
MIN_LIFTOFF = "min_liftoff"
# What is measured, and the column of its limit.
LIMIT_OF = {
    "pressure": "target_pressure",
    "force": "jack_force",
    "liftoff": MIN_LIFTOFF,
    "measured_seating": MAX_SEATING,
    "concrete_strength": "required_strength",
}
LOAD_REACHED = {LIMIT_OF[load]: load for load in ("pressure", "force")}  # by the column that calls for it
_ON_FORMS_ONLY = {
    MIN_LIFTOFF: TABLES["log"]
    .fields["liftoff"]
    .having(combine=Combine.HIGHEST, reach=Reach.SHARED, spans_merges=True, can_lack_unit=True),
    MAX_SEATING: _SEATING.having(combine=Combine.LOWEST, can_lack_unit=True),
    WORKING: number("a length", _INCHES, "length", -20, 20, 0.01, 1).having(spans_merges=False),
    MARK: _POSITION.having(**_MEASURED),
    END_NAME: TEXT.having(fill=_UNDER_ITS_NAME),
    BUNDLE: TEXT,
    TROUBLE_FLAG: TEXT.having(combine=Combine.JOINED, reach=Reach.CARD),
    ROW_LABELS: TEXT,
    STATED_LIMITS: TEXT.having(combine=Combine.JOINED),
    "valid_for": _CERTIFICATE_LIFE.having(combine=Combine.LOWEST, reach=Reach.JACK),
}
# A site's form may be schedule, log and jacks table at once.
FORM_FIELDS = {
    **TABLES["tendons"].fields,
    **TABLES["log"].fields,
    **{name: TABLES["jacks"].fields[name].having(reach=Reach.JACK, fill=Fill()) for name in JACK_PROPERTIES},
    **_ON_FORMS_ONLY,
}
# What only a laboratory's sheet has: a text that tells of a run, and the rams of two gauges.
RUN_LABEL, RAM_AREAS = "run_label", ("ram_area_1", "ram_area_2")
TEST_FORM_FIELDS = {
    **TABLES["tests"].fields,
    RUN_LABEL: TEXT.having(combine=Combine.JOINED, fill=_WITHIN_CYCLE),
    **dict.fromkeys(RAM_AREAS, TABLES["jacks"].fields["ram_area"]),
}
RECORD_KINDS = ("log", "tendons")
# A log may hold only these, for tendons whose pulls are in another.
INSPECTIONS = frozenset({"liftoff", "measured_seating", "concrete_strength", "broken_wires"})
# A table with one of these is a log, whatever else it is.
MEASUREMENTS = frozenset({"elongation", "reading", MARK})
DESIGN_VALUES = frozenset({"design_elongation", "min_elongation", "max_elongation"})
LEVELS = ("share", "pressure", "force")


def fields_of(kind: str) -> Mapping[str, ColumnSpec]:
    """The columns that a table of that kind can have."""
    if kind == "tests":
        return TEST_FORM_FIELDS
    return FORM_FIELDS if kind in RECORD_KINDS else TABLES[kind].fields
