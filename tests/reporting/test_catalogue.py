"""The source and the catalogue have the same keys, and every entry can be filled in."""

import ast
import re
from collections import Counter
from datetime import date
from functools import cache
from string import Formatter as Parser

import pytest

from stressfield.checking.result import CHECKS
from stressfield.findings import Statement, say
from stressfield.job.notices import CellRef, Topic, notice
from stressfield.reporting import catalogue
from stressfield.reporting.catalogue import SENTENCES, browser, sentence, worded_for
from stressfield.reporting.catalogue.formatting import Formatter
from stressfield.reporting.catalogue.reading import NOTICES
from stressfield.units.display import Display
from tests.support.jobs import ROOT, STRAIGHT, by_name, messages

SI, US = Display.of("SI"), Display.of("US")
CELL = "log.csv, cell F4"
DOTTED = re.compile(r"[a-z_]+(\.[a-z_0-9]+)+")
# Dotted names of other kinds: files, modules, the browser's pages and matplotlib's settings.
NO_KEY = re.compile(
    r".*\.(css|db|html|ini|js|json|pdf|toml|typ|xlsx|xml)"
    r"|(calibration|checking|intake|job|prediction|remaining|reporting|signoff|matplotlib|waitress)\..*"
    r"|.*\.show"
    r"|(axes|figure|font|grid|legend|svg|text)\..*"
)
# Keys with these prefixes are put together, by an f-string or by the format `names`.
BUILT = {
    "cause_name",
    "check",
    "grouping",
    "live",
    "loss",
    "needs",
    "next",
    "peers",
    "step_outside",
    "stray_step",
    "test",
}


@cache
def nodes():
    """All of the source but the entries themselves."""
    paths = sorted((ROOT / "src").rglob("*.py"))
    paths = [path for path in paths if path.parent.name != "catalogue" or path.name == "__init__.py"]
    return [node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


@cache
def literals():
    return {node.value for node in nodes() if is_text(node)}


def calls(*names):
    found = (node for node in nodes() if isinstance(node, ast.Call) and node.args)
    return [call for call in found if ast.unparse(call.func).rpartition(".")[2] in names]


def choices(node):
    """The literal, or the literals of `a if x else b`."""
    if isinstance(node, ast.IfExp):
        return choices(node.body) | choices(node.orelse)
    return {node.value} if is_text(node) else set()


def fields(entry):
    """Each value's name, format and conversion."""
    return [part[1:] for part in Parser().parse(entry) if part[1] is not None]


def names(entry):
    return {name for name, _, _ in fields(entry)}


def test_every_key_that_is_said_or_assumed_has_an_entry():
    keys = {key for call in calls("say", "assumed", "Statement") for key in choices(call.args[0])}
    assert {"no_seating", "unknown_jack.misspelt", "strand.several"} <= keys
    assert keys - set(SENTENCES) == set()


def test_every_dotted_key_that_is_passed_around_has_an_entry():
    keys = {text for text in literals() if DOTTED.fullmatch(text) and not NO_KEY.fullmatch(text)}
    assert "bad_record.reading_falls" in keys
    assert keys - set(SENTENCES) == set()


def test_every_entry_can_be_reached_from_the_source():
    """A key that is put together needs each part after its prefix in the source."""
    parts = {part for text in literals() if re.fullmatch(r"[a-z_.]+", text) for part in text.split(".")}

    def is_built(key):
        prefix, *rest = key.split(".")
        return prefix in BUILT and bool(rest) and parts.issuperset(rest)

    assert [key for key in SENTENCES if key not in literals() and not is_built(key)] == []


def test_every_check_and_every_cause_has_the_entries_that_are_built_from_its_name():
    causes = {name for call in calls("Candidate", "_plain", "_scaled") for name in choices(call.args[0])}
    assert {"friction", "entry_error"} <= causes
    keys = {f"{prefix}.{check}" for check in CHECKS for prefix in ("check", "needs")}
    keys |= {f"{prefix}.{cause}" for cause in causes for prefix in ("cause_name", "test")}
    assert keys - set(SENTENCES) == set()


def test_every_notice_has_an_entry_and_every_entry_a_notice():
    made = {
        (Topic[call.args[0].attr], code)
        for call in calls("notice", "Notice")
        if ast.unparse(call.args[0]).startswith("Topic.")
        for code in choices(call.args[1])
    }
    entries = {(topic, code) for topic, own in NOTICES.items() for code in own}
    assert made and made - entries == set()
    assert {code.removesuffix("_in_our_table") for _, code in entries} - literals() == set()


def test_no_key_is_in_two_parts_of_the_catalogue():
    parts = [part for part in vars(catalogue).values() if hasattr(part, "SENTENCES") and part is not browser]
    counts = Counter(key for part in parts for key in part.SENTENCES)
    assert counts == Counter(SENTENCES.keys())


def is_known(way):
    """Whether the formatter can show a value of the right type in that way."""
    kind, _, detail = way.partition(".")
    if kind in SI.units and detail not in ("", "number"):
        return False
    if "/" in way and way.count("/") != 1:
        return False
    codes = tuple(key.removeprefix(f"{detail}.") for key in SENTENCES if key.startswith(f"{detail}."))
    value = {"quoted": "text", "list": ("a",), "and": ("a",), "some": ("a",), "names": codes, "either": codes}
    try:
        return bool(Formatter(SI, sentence, SENTENCES).format_field(value.get(kind, 2.0), way))
    except ValueError:
        return False


@pytest.mark.parametrize("way", ["elongaton", "force.numbr", "names.nothing", "a/b/c"])
def test_a_misspelt_format_is_not_known(way):
    assert not is_known(way)


@pytest.mark.parametrize("entries", [SENTENCES, browser.SENTENCES], ids=["usual", "browser"])
def test_every_entry_parses_and_uses_only_known_formats(entries):
    wrong = [
        (key, name, way)
        for key, entry in entries.items()
        for name, way, conversion in fields(entry)
        if not name.isidentifier() or conversion or not is_known(way)
    ]
    assert wrong == []


@pytest.mark.parametrize("topics", [NOTICES, browser.NOTICES], ids=["usual", "browser"])
def test_every_notice_parses_and_uses_no_format_as_its_values_are_text_by_then(topics):
    wrong = [
        (code, name)
        for entries in topics.values()
        for code, entry in entries.items()
        for name, way, conversion in fields(entry)
        if not name.isidentifier() or way or conversion
    ]
    assert wrong == []


def test_a_browser_entry_replaces_an_entry_and_needs_no_other_value():
    pairs = [(browser.SENTENCES, SENTENCES), *((own, NOTICES[topic]) for topic, own in browser.NOTICES.items())]
    for own, usual in pairs:
        assert set(own) - set(usual) == set()
        assert {key: extra for key in own if (extra := names(own[key]) - names(usual[key]))} == {}


@pytest.mark.parametrize("text", ["{cell}", "{0}", "{}", "{", "}", "{{x}}", "{text:force}"])
def test_braces_in_a_users_text_stay_text(job, text):
    status = say("site_status", f"{text}.csv", text=text)
    assert sentence(status) == f'{text}.csv: the sheet says "{text}".'
    assert sentence(Statement(status.key, status.cells, status.values, (2,))).endswith(sentence(status))
    no_unit = notice(Topic.ERROR, "no_unit_in_our_table", CellRef(text, 0, 0), heading=text, meaning=text)
    assert sentence(say("remark.on_the_sheet", notice=no_unit)).count(text) == 3
    tendon = by_name("check", job(defaults=STRAIGHT, log=f"tendon,elongation [mm]\nT,{text}\nU,100"))["T"]
    assert f'"{text}"' in messages(tendon)


def day(*parts):
    return (date(*parts) - date(1970, 1, 1)).days


SHORT = say("short", measured=0.2286, predicted=0.254, size=0.1, band=say("span.between", low=0.23622, high=0.27178))
LOW_FORCE = {"end": "A", "reached": 131.6e3, "called": 140e3, "off": -0.06}
MODULUS = {"text": "195", "unit": "MPa", "noun": "a modulus of steel"}
IN_GPA = say("advice.other_unit", number=195.0, unit="GPa")
LOSSES = say("liftoff.not_included", losses=("seating", "elastic_shortening", "with_time"))


@pytest.mark.parametrize(
    ("statement", "show", "words"),
    [
        (SHORT, SI, "228.6 mm is 10.0 % short of 254.0 mm; the band is 236.2 to 271.8 mm."),
        (SHORT, US, "9.00 in is 10.0 % short of 10.00 in; the band is 9.30 to 10.70 in."),
        (
            Statement("force_low.force", values=LOW_FORCE, strands=(3,)),
            SI,
            "Strand 3: End A reached 131.6 kN, -6.0 % against the 140.0 kN called for.",
        ),
        (
            Statement("force_low.force", values=LOW_FORCE, strands=(1, 2, 4, 5)),
            SI,
            "Strand 1: End A reached 131.6 kN, -6.0 % against the 140.0 kN called for. "
            "Check strands 2, 4 and 5 for the same reason.",
        ),
        (
            say("bad_cell", problem=say("bad_cell.out_of_range_in_unit", CELL, advice=IN_GPA, **MODULUS)),
            SI,
            'log.csv, cell F4: "195" in MPa cannot be a modulus of steel. Did you mean 195 GPa?',
        ),
        (
            say(
                "liftoff.high",
                end="B",
                force=1050e3,
                off=0.05,
                expected=1e6,
                details=(say("liftoff.age", days=1), LOSSES),
            ),
            SI,
            "Lift-off at end B is high: 1050.0 kN, +5.0 % against 1000.0 kN. It was taken 1 day after stressing. "
            "Not included: seating, elastic shortening, losses with time, for want of dates.",
        ),
        (
            say(
                "calibration_age.too_old",
                jack="J1",
                stressed=day(2021, 4, 1),
                calibrated=day(2020, 3, 31),
                last=day(2021, 3, 31),
            ),
            SI,
            "Stressed on 2021-04-01; jack J1 was calibrated on 2020-03-31, and was valid until 2021-03-31.",
        ),
        (
            say("cause.dead_end_slip", size=0.010, when=say("when.between", before=400e3, after=600e3)),
            SI,
            "The strand would have moved 10.0 mm without stretching. That was between 400.0 and 600.0 kN.",
        ),
        (
            say("warning.over_after_seating", count=2, names=("T", "U"), stress=940e6, most=840e6, source="ACI 318"),
            SI,
            "The stress after seating on 2 tendons (T, U) is up to 940 MPa where ACI 318 allows 840 MPa.",
        ),
        (say("compared_from", start=0.2), SI, "Elongations are compared from 20 % of the force."),
    ],
    ids=["SI", "US", "strand", "strands", "bad cell", "note", "dates", "cause", "warning", "assumption"],
)
def test_whole_sentences(statement, show, words):
    assert sentence(statement, show) == words


def test_the_browser_gives_its_own_advice_and_only_while_it_is_asked_to():
    unclear = say("bad_cell.unclear_decimal_mark", CELL, text="2,430", as_whole="2430", as_decimal="2.430")
    start = 'log.csv, cell F4: "2,430" may be 2430 or 2.430. '
    with worded_for(the_browser=True):
        assert sentence(unclear) == start + 'Choose the "Decimal mark" in the Confirm step.'
    assert sentence(unclear) == start + 'Set decimal = "." or decimal = "," in job.toml or a mapping.'
