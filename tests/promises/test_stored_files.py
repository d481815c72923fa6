"""What users stored in format 1 opens whole. The files in format-1/ are never edited."""

import re
import shutil
from math import exp

import pytest

from stressfield.web.workspace import OpenJob
from tests.support.jobs import STORED, by_name, document, outcome, refusal, run


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED, tmp_path / "job")


def test_the_job_with_its_mappings_and_typed_readings(stored):
    result = document("check", stored)
    tendons = {each["tendon"]: each for each in result["tendons"]}
    assert result["not_read"] == []
    assert {name: each["verdict"] for name, each in tendons.items()} == {
        **dict.fromkeys(("stepped", "typed", "mapped", "confirmed"), "pass"),
        "short": "fail",
        "waiting": "not stressed",
    }
    # Four fifths of the force gave the readings' range, and 600 mm of strand in the jack stretched 3 mm.
    assert tendons["typed"]["measured_mm"] == pytest.approx((201 - 48) / 0.8 - 3, abs=0.2)
    assert tendons["stepped"]["measured_mm"] == pytest.approx((106.7 - 29.5) / 0.8 - 3, abs=0.2)
    assert (tendons["mapped"]["measured_mm"], tendons["confirmed"]["measured_mm"]) == (88.5, 94)
    assert "reading was 132 mm" in tendons["typed"]["remarks"][0]
    assert OpenJob("job", stored).choices.units == "US"


def test_the_saved_calibration(stored):
    friction = 0.22 * 0.2 + 0.0025 * 20
    tendon = by_name("check", stored, "--calibration", stored / "calibration.json")["confirmed"]
    assert tendon["predicted_mm"] == pytest.approx(0.98 * 100 * (1 - exp(-friction)) / friction, abs=0.01)


def test_the_sign_offs_stand_and_can_be_added_to(stored):
    def signed():
        result = document("verify", stored)
        assert result["damage"] == []
        return {each["tendon"]: (each["signed"], each["entry"], each["decision"]) for each in result["tendons"]}

    before = signed()
    assert {name: state for name, (state, _, _) in before.items()} == dict.fromkeys(
        ("stepped", "short", "typed", "mapped", "confirmed"), "current"
    )
    assert before["short"] == ("current", 3, "re-stress")
    (stored / "logs" / "later.csv").write_text("tendon,elongation [mm]\nwaiting,142")
    run("sign", stored, "--by", "QA", "--tendon", "waiting")
    assert signed() == {**before, "waiting": ("current", 4, None)}


@pytest.mark.parametrize(
    "name", ["job.toml", "confirmed-forms.toml", "calibration.json", "signoffs.json", "logs/at-the-jack.jsonl"]
)
def test_a_newer_format_is_refused(stored, name):
    text = (stored / name).read_text(encoding="utf-8")
    (stored / name).write_text(re.sub(r'(format"?:? =? ?)1(?=[,\n])', r"\g<1>2", text), encoding="utf-8")
    problem = refusal("sign", stored, "--by", "QA", "--calibration", stored / "calibration.json")
    assert name in problem and "is in format 2" in problem


def test_a_form_that_the_first_release_signed_is_confirmed_for_the_signed_tendons(tmp_path):
    """Release 0.1.0 passed over the sheet's "Offset (mm)" column, and signed T1 to T3."""
    sheet = shutil.copytree(STORED.with_name("site-sheet-signed-by-0.1.0"), tmp_path / "job") / "pour-3.csv"
    signed = ("T1", "T2", "T3")
    states = {name: (each["signed"], each["verdict_now"]) for name, each in by_name("verify", sheet).items()}
    assert states == dict.fromkeys(signed, ("current", None))
    assert run("verify", sheet).exit_code == 0
    outcomes = {name: outcome(each) for name, each in by_name("check", sheet).items()}
    assert outcomes == {**dict.fromkeys(signed, ("pass",)), "T4": ("review", "unconfirmed")}

    sheet.with_name("pour-3.csv.signoffs.json").unlink()
    assert {outcome(each) for each in by_name("check", sheet).values()} == {("review", "unconfirmed")}


def test_a_calibration_with_assumptions_and_its_sign_off(tmp_path):
    folder = shutil.copytree(STORED.with_name("assumed-calibration"), tmp_path / "job")
    assert by_name("verify", folder)["curved"]["signed"] == "current"
    settings = folder / "job.toml"
    settings.write_text(settings.read_text().replace('assumptions_approved_by = "the designer"', ""))
    tendon = by_name("check", folder, "--calibration", folder / "calibration.json")["curved"]
    assert outcome(tendon) == ("review", "assumed_only")
    assert tendon["predicted_mm"] == pytest.approx(100 * (1 - exp(-0.4)) / 0.4, abs=0.01)
