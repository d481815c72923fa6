"""Unless a test says otherwise: P1 to P3 pass, F fails, R is for review and N is not stressed."""

import csv
import json
import shutil

import pytest

import stressfield
from tests.support.jobs import ROOT, STRAIGHT, by_name, document, refusal, run
from tests.support.workbooks import write_workbook

SCHEDULE = "tendon,member\nP1,G1\nP2,G1\nP3,G2\nF,G3\nR,G3\nN,G2"
JACKS = "jack,calibrated,ram_area [cm2]\nJ1,2026-10-01,250\nJ2,2026-10-01,250"
LOG = """tendon,jack,date,pressure [MPa],elongation [mm],broken_wires
P1,J1,2026-12-14,40,100,
P2,J2,2026-12-14,40,101,
P3,J1,2026-12-15,40,99,
F,J1,2026-12-15,40,90,
R,J1,2026-12-15,40,100,1"""
ACCEPT = ("--decision", "accept", "--reason", "lift-off was right")


@pytest.fixture
def shift(job):
    return job('spec = "aci-318"', STRAIGHT, tendons=SCHEDULE, jacks=JACKS, log=LOG)


@pytest.fixture
def signed(shift):
    run("sign", shift, "--by", "Ana")
    return shift


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def not_current(folder):
    return {name: each for name, each in by_name("verify", folder).items() if each["signed"] != "current"}


def entries(folder):
    return json.loads((folder / "signoffs.json").read_text(encoding="utf-8"))["entries"]


def test_only_passes_are_signed_without_a_decision(shift):
    before = {path: path.read_bytes() for path in shift.iterdir()}
    assert run("sign", shift, "--by", "Ana").exit_code == 1
    done = document("sign", shift, "--by", "Ana")
    assert (done["signed"], done["already_signed"]) == ([], ["P1", "P2", "P3"])
    assert (done["need_decision"], done["not_stressed"]) == (["F", "R"], ["N"])
    assert [each["signed"] for each in by_name("check", shift).values()] == ["current"] * 3 + ["unsigned"] * 3
    assert all(path.read_bytes() == data for path, data in before.items())
    (entry,) = entries(shift)
    assert (entry["by"], entry["stressfield"], entry["rule"]["spec"]) == ("Ana", stressfield.__version__, "aci-318")
    assert entry["tendons"][1]["readings"][0]["elongation_mm"] == entry["tendons"][1]["result"]["measured_mm"] == 101


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--tendon", "F"), "F (fail): this needs the engineer's decision"),
        (("--tendon", "P1", "--tendon", "R"), "R (review)"),
        (("--member", "G3"), "needs the engineer's decision"),
        (("--tendon", "N", *ACCEPT), "not stressed"),
        (("--tendon", "F", "--decision", "accept"), "needs its reason"),
        (("--tendon", "F", "--decision", "acept", "--reason", "x"), 'Did you mean "accept"'),
        (ACCEPT, "by name"),
        (("--tendon", "P9"), 'no tendon "P9"'),
        (("--member", "G9"), 'no member "G9"'),
        (("--by", " "), "signer's name"),
    ],
)
def test_what_cannot_be_signed_writes_nothing(shift, options, message):
    assert message in refusal("sign", shift, "--by", "Ana", *options)
    assert not (shift / "signoffs.json").exists()


def test_a_decision_leaves_the_verdict_and_is_not_undone_by_a_later_signer(shift):
    assert run("sign", shift, "--by", "Eng", "--tendon", "F", *ACCEPT).exit_code == 0
    run("sign", shift, "--by", "Eng", "--tendon", "P1", "--decision", "replace", "--reason", "wrong strand")
    assert document("sign", shift, "--by", "QA")["signed"] == ["P1", "P2", "P3", "F"]
    assert [record["decided_by"] for record in entries(shift)[-1]["tendons"]] == ["Eng", None, None, "Eng"]
    tendons = by_name("check", shift)
    assert [(tendons[name]["verdict"], tendons[name]["decision"]) for name in ("F", "P1")] == [
        ("fail", "accept"),
        ("pass", "replace"),
    ]


def test_saving_again_sorting_and_tomorrows_rows_change_nothing(signed):
    header, *rows = csv.reader((signed / "log.csv").read_text().splitlines())
    header[4], rows = "elongation [cm]", [[*row[:4], str(int(row[4]) / 10), row[5]] for row in rows[::-1]]
    (signed / "log.csv").unlink()
    write_workbook(signed / "log.xlsx", {"log": [header, *rows, ["N", "J1", "2026-12-21", "40", "10", ""]]})
    edit(signed / "jacks.csv", "J2,", "J1,2026-12-20,251\nJ2,")
    moved = shutil.move(signed, signed.with_name("elsewhere"))
    assert run("verify", moved).exit_code == 0
    assert document("verify", moved)["summary"] == {"current": 3, "changed": 0, "gone": 0}


def test_tomorrows_rows_may_settle_a_date_and_share_a_name(sheet):
    header = "Girder,Tendon,Date,Calc (mm),Measured (mm)\nG1,1,11/12/2026,100,100"
    path = sheet(header)
    run("sign", path, "--by", "Ana")
    sheet(f"{header}\nG2,1,14/12/2026,100,99")
    assert {name: each["signed"] for name, each in by_name("check", path).items()} == {
        "G1/1": "current",
        "G2/1": "unsigned",
    }


@pytest.mark.parametrize(
    ("file", "old", "new", "tendons", "change"),
    [
        ("log.csv", "40,101", "40,102", ["P2"], ("elongation_mm", 101, 102)),
        ("log.csv", "40,101", "40,1O1", ["P2"], ("unread elongation", None, "1O1")),
        ("log.csv", "P2,J2,2026-12-14", "P2,J2,2026-12-13", ["P2"], ("date", "2026-12-14", "2026-12-13")),
        ("jacks.csv", "J1,2026-10-01,250", "J1,2026-10-01,251", ["P1", "P3"], ("jack J1 kN for each MPa", 25, 25.1)),
        ("jacks.csv", "J2,2026-10-01", "J2,2026-10-02", ["P2"], ("jack J2 calibrated", "2026-10-01", "2026-10-02")),
        ("tendons.csv", "P3,G2", "P3,G1", ["P3"], ("member", "G2", "G1")),
        ("job.toml", "aci-318", "morth", ["P1", "P2", "P3"], ("tolerance_short_pct", 7, 5)),
        ("job.toml", "mu = 0", "mu = 0.1", ["P1", "P2", "P3"], ("mu", 0, 0.1)),
    ],
)
def test_a_change_shows_on_just_the_tendons_that_depend_on_it(signed, file, old, new, tendons, change):
    edit(signed / file, old, new)
    found = not_current(signed)
    assert list(found) == tendons and run("verify", signed).exit_code == 1
    assert change in [(each["key"], each["old"], each["new"]) for each in found[tendons[0]]["changes"]]
    assert [name for name, each in by_name("check", signed).items() if each["signed"] == "changed"] == tendons


def test_old_and_new_are_shown_even_where_they_round_alike(signed):
    edit(signed / "log.csv", "40,101", "40,101.01")
    assert "end A, row 1: elongation was 101 mm, and is 101.01 mm." in run("verify", signed).stdout


def test_a_record_that_has_gone(signed):
    edit(signed / "log.csv", "P2,J2,2026-12-14,40,101,\n", "")
    assert {name: each["signed"] for name, each in not_current(signed).items()} == {"P2": "gone"}
    for file in ("log.csv", "tendons.csv"):
        (signed / file).unlink()
        assert (run("verify", signed).exit_code, document("verify", signed)["summary"]["gone"]) == (1, 3)
    (signed / "signoffs.json").unlink()
    assert "nothing was signed here, or the file has gone" in refusal("verify", signed)


def test_a_restressed_tendon_keeps_its_first_record(shift):
    run("sign", shift, "--by", "Eng", "--tendon", "F", "--decision", "re-stress", "--reason", "short")
    (shift / "logs").mkdir()
    (shift / "logs" / "later.csv").write_text("tendon,jack,pull,pressure [MPa],elongation [mm]\nF,J1,2,40,10")
    assert by_name("check", shift)["F"]["signed"] == "changed"
    assert "The earlier sign-offs are kept" in run("sign", shift, "--by", "Eng", "--tendon", "F").stdout
    results = [entry["tendons"][0]["result"] for entry in entries(shift)]
    assert [(each["verdict"], each["measured_mm"]) for each in results] == [("fail", 90), ("pass", 100)]
    assert run("verify", shift).exit_code == 0


def test_a_sign_off_is_verified_under_its_own_options(shift, tmp_path):
    extra = tmp_path / "extra.csv"
    extra.write_text("tendon,elongation [mm]\nN,100")
    assert document("sign", shift, extra, "--by", "Ana", "--tolerance", "12")["signed"] == ["P1", "P2", "P3", "F", "N"]
    assert not_current(shift) == {}
    assert by_name("check", shift)["F"]["signed"] == "changed"  # under the job's own rule it is no pass
    extra.unlink()
    assert list(not_current(shift)) == ["N"]


@pytest.mark.parametrize("saved", [False, True])
def test_fitted_coefficients_are_part_of_what_is_signed(tmp_path, saved):
    folder = shutil.copytree(ROOT / "sample_logs" / "bridge", tmp_path / "bridge")
    tomorrow = (folder / "logs" / "2026-12-15.csv").rename(tmp_path / "tomorrow.csv")
    run("calibrate", folder, "--save", folder / "fit.json")
    count = len(
        document("sign", folder, "--by", "Ana", *(("--calibration", folder / "fit.json") if saved else ("--fit",)))[
            "signed"
        ]
    )
    tomorrow.rename(folder / "logs" / "2026-12-15.csv")
    assert count > 5 and not_current(folder) == {}
    edit(
        *(
            (folder / "fit.json", '"value": 0.20', '"value": 0.21')
            if saved
            else (folder / "tests.csv", "7.3,6.6", "7.3,6.7")
        )
    )
    assert len(not_current(folder)) == count


def test_the_python_api(shift):
    result = stressfield.check(stressfield.load_job(shift))
    assert stressfield.sign(result, by="Ana", member="G1").signed == ("P1", "P2")
    verification = stressfield.verify(shift)
    assert not verification.needs_attention and verification.to_frame()["by"].tolist() == ["Ana", "Ana"]


def test_an_order_to_replace_outlives_other_changes_and_other_rules(shift):
    run("sign", shift, "--by", "Eng", "--tendon", "P1", "--tendon", "F", "--decision", "replace", "--reason", "rust")
    edit(shift / "jacks.csv", "J1,2026-10-01,250", "J1,2026-10-01,251")
    assert document("sign", shift, "--by", "Clerk", "--tolerance", "15")["need_decision"] == ["P1", "F", "R"]
    assert "P1 (replace): this needs" in refusal("sign", shift, "--by", "Clerk", "--tendon", "P1")


def test_an_acceptance_does_not_cover_a_later_finding(shift, tmp_path):
    run("sign", shift, "--by", "Eng", "--tendon", "F", *ACCEPT)
    (tmp_path / "extra.csv").write_text("tendon,elongation [mm],broken_wires\nF,,5")
    tendon = by_name("check", shift, tmp_path / "extra.csv")["F"]
    assert (tendon["signed"], tendon["decision"]) == ("changed", None)


def test_a_second_signature_does_not_hide_a_change(signed):
    edit(signed / "log.csv", "40,101", "40,102")
    run("sign", signed, "--by", "Clerk")
    assert by_name("verify", signed)["P2"]["superseded"][0]["changes"][0]["old"] == 101
    assert "elongation was 101.0 mm, and is 102.0 mm" in run("verify", signed).stdout


def test_a_tendon_with_no_force_on_record_cannot_be_accepted(job):
    folder = job(defaults=STRAIGHT, log="tendon,force [kN],reading [mm]\nT,0,20")
    assert "not stressed" in refusal("sign", folder, "--by", "Eng", "--tendon", "T", *ACCEPT)


def test_a_renamed_tendons_sign_off_can_be_withdrawn(signed):
    withdraw = ("sign", signed, "--by", "Eng", "--tendon", "P1", "--decision", "withdraw", "--reason", "now P01")
    assert "whose record has gone" in refusal(*withdraw)
    for file in ("log.csv", "tendons.csv"):
        edit(signed / file, "P1,", "P01,")
    assert run("verify", signed).exit_code == 1 and run(*withdraw).exit_code == 0
    assert run("verify", signed).exit_code == 0 and document("verify", signed)["withdrawn"] == ["P1"]


def test_check_shows_an_order_on_a_tendon_that_passes(job):
    folder = job(defaults=STRAIGHT, log="tendon,elongation [mm]\nT,100")
    run("sign", folder, "--by", "Engineer", "--tendon", "T", "--decision", "replace", "--reason", "Rust on the strand")
    result = run("check", folder)
    assert result.exit_code == 1 and "T: replace. Rust on the strand" in result.stdout


def test_a_measured_seating_is_part_of_what_is_signed(job):
    folder = job(defaults=STRAIGHT, log="tendon,elongation [mm],measured_seating [mm]\nT,100,6")
    run("sign", folder, "--by", "QA")
    (folder / "log.csv").write_text("tendon,elongation [mm],measured_seating [mm]\nT,100,7")
    assert "measured_seating was 6.0 mm, and is 7.0 mm" in run("verify", folder).stdout
