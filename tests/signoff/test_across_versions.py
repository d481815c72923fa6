"""Sign-offs stand while their inputs do, whatever a later version reads or works out.

In the stored job, good, edge and drawn pass. The engineer accepted wire, a review, and short, a fail.
Edge and wire are about 6 % short, and short is about 9 % short.
"""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

import stressfield
from stressfield.intake import load
from stressfield.intake.building import profiles
from stressfield.job.facts import facts
from stressfield.mechanics.force import ForceLine
from stressfield.signoff import keys, signed_files, snapshot
from stressfield.signoff.verify import verify
from stressfield.web.app import create_app
from stressfield.web.workspace import Workspace
from tests.support.jobs import ROOT, STRAIGHT, by_name, document, refusal, run
from tests.support.reports import pages, sheet_rows

SIGNED = ("good", "edge", "drawn", "wire", "short")
ACCEPT = ("--decision", "accept", "--reason", "The lift-off was right")
TOMORROW = "later,J1,2026-12-16,40,96,\n"


@pytest.fixture
def first_release(tmp_path):
    return shutil.copytree(ROOT / "tests" / "promises" / "signed-by-0.1.0", tmp_path / "job")


@pytest.fixture(params=["by 0.1.0", "by this version"])
def signed(request, first_release):
    if request.param == "by this version":
        (first_release / "signoffs.json").unlink()
        run("sign", first_release, "--by", "Site QA")
        run("sign", first_release, "--by", "Designer", "--tendon", "wire", "--tendon", "short", *ACCEPT)
    return first_release


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def append(path, text):
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def leave(folder):
    """The files stay as they were signed."""


def add_a_row(folder):
    append(folder / "logs" / "monday.csv", TOMORROW)


def add_a_file(folder):
    (folder / "logs" / "wednesday.csv").write_text("tendon,elongation [mm]\nlater,96\n")


def insert_a_row(folder):
    """As in a workbook, the signed bytes are then lost."""
    edit(folder / "logs" / "monday.csv", "good,", f"{TOMORROW}good,")


def states(folder):
    return {name: (each["signed"], each["verdict_now"]) for name, each in by_name("verify", folder).items()}


def changed(folder):
    return {name for name, (state, _) in states(folder).items() if state != "current"}


def printed(*arguments):
    return " ".join(run(*arguments).stdout.split())


def scale_predictions(monkeypatch, factor):
    area = ForceLine.area
    monkeypatch.setattr(ForceLine, "area", lambda *arguments: factor * area(*arguments))


def read_differently(monkeypatch, alter):
    """Stands in for a later version's reader."""
    load_job = load.load_job

    def altered(*arguments):
        return alter(load_job(*arguments))

    monkeypatch.setattr(stressfield, "load_job", altered)
    monkeypatch.setattr(signed_files, "load_job", altered)
    monkeypatch.setitem(verify.__globals__, "load_job", altered)


def with_remarks(job):
    return replace(job, log=replace(job.log, remarks=np.full(len(job.log), "Dry day", dtype=object)))


def with_other_ends_and_members(job):
    tendons = replace(job.tendons, member="Girder " + job.tendons.member)
    return with_remarks(replace(job, tendons=tendons, log=replace(job.log, end=np.ones_like(job.log.end))))


@pytest.mark.parametrize("since", [leave, add_a_row, add_a_file, insert_a_row])
def test_moving_what_we_work_out_changes_nothing(signed, since, monkeypatch):
    before = by_name("check", signed)["good"]["predicted_mm"]
    since(signed)
    scale_predictions(monkeypatch, 1.00001)
    segments, shortening = profiles.segments, snapshot.shortening_share
    monkeypatch.setattr(profiles, "segments", lambda *views: [1.00001 * each for each in segments(*views)])
    monkeypatch.setattr(snapshot, "shortening_share", lambda job: 1.01 * shortening(job))
    monkeypatch.setitem(facts("rules")["aci-318"], "tolerance", 7.5)
    monkeypatch.delitem(facts("rules")["aci-318"], "stress_code")
    assert by_name("check", signed)["good"]["predicted_mm"] != before
    assert states(signed) == dict.fromkeys(SIGNED, ("current", None))
    assert run("verify", signed).exit_code == 0


def test_a_corrected_specification_is_not_blamed_on_an_edit_to_the_jobs_name(job, monkeypatch):
    folder = job('name = "Deck"', STRAIGHT, log="tendon,elongation [mm]\nT,100")
    run("sign", folder, "--by", "QA")
    edit(folder / "job.toml", "Deck", "Deck 1")
    monkeypatch.setitem(facts("rules")["aci-318"], "tolerance", 6)
    assert states(folder) == {"T": ("current", None)}


@pytest.mark.parametrize("since", [leave, insert_a_row])
def test_a_turned_verdict_is_held_until_the_engineer_decides(signed, since, monkeypatch):
    since(signed)
    scale_predictions(monkeypatch, 1.03)
    assert states(signed) == {
        **dict.fromkeys(SIGNED, ("current", None)),
        **dict.fromkeys(("edge", "wire"), ("current", "fail")),
    }
    assert run("verify", signed).exit_code == 1
    tendons = by_name("check", signed)
    assert [tendons[name]["decision"] for name in ("edge", "wire", "short")] == [None, None, None]
    assert tendons["edge"]["findings"][0]["message"] in printed("verify", signed)
    assert "Judged differently since it was signed" in printed("check", signed)
    assert document("sign", signed, "--by", "Site QA")["need_decision"] == ["edge", "wire", "short"]
    assert "needs the engineer's decision" in refusal("sign", signed, "--by", "Designer", "--tendon", "wire")

    run("sign", signed, "--by", "Designer", "--tendon", "edge", "--tendon", "wire", "--tendon", "short", *ACCEPT)
    assert run("verify", signed).exit_code == 0
    earlier = by_name("verify", signed)["edge"]["superseded"][0]["changes"]
    assert [each["key"] for each in earlier] == ["verdict", "findings"]


def test_both_versions_are_named_and_page_one_holds_the_member(first_release, monkeypatch, tmp_path):
    scale_predictions(monkeypatch, 1.03)
    assert f"signed with stressfield 0.1.0, and this is {stressfield.__version__}" in printed("verify", first_release)
    assert run("report", first_release, "--out", tmp_path / "out").exit_code == 1
    page = pages(tmp_path / "out" / "report.pdf")[0]
    assert "Only G1, G4." in page and "must decide on edge, wire, short" in page and page.count("SIGN AGAIN") == 3


def test_the_workbook_marks_what_must_be_signed_again(first_release, monkeypatch, tmp_path):
    scale_predictions(monkeypatch, 1.03)
    run("report", first_release, "--out", tmp_path / "out")
    tendons, sign_offs = (
        {row["tendon"]: row for row in sheet_rows(tmp_path / "out" / "report.xlsx", name)}
        for name in ("Tendons", "Sign-offs")
    )
    expected = {**dict.fromkeys(SIGNED, "sign again"), "good": "current", "drawn": "current"}
    assert {name: tendons[name]["signed"] for name in SIGNED} == expected
    assert {name: row["now"] for name, row in sign_offs.items()} == expected
    assert "The engineer must decide" in sign_offs["edge"]["changes"] and sign_offs["good"]["changes"] is None


def test_the_browser_asks_for_a_new_decision(first_release, monkeypatch):
    scale_predictions(monkeypatch, 1.03)
    client = create_app(Workspace(first_release.parent, None), "token", 80).test_client()
    client.get("/?token=token")
    page = client.get(f"/job/{first_release.name}/sign").text
    assert page.count("SIGN AGAIN") == 3 and "3 tendons must not be cut" in page
    assert "It was signed with stressfield 0.1.0" in page


def test_an_accepted_fail_that_now_passes_is_cleared_and_signed_again(signed, monkeypatch):
    scale_predictions(monkeypatch, 0.98)
    assert states(signed)["short"] == ("current", "pass") and run("verify", signed).exit_code == 1
    assert run("report", signed, "--member", "G3", "--out", signed.with_name("out")).exit_code == 0
    assert document("sign", signed, "--by", "Designer", "--tendon", "short")["signed"] == ["short"]
    assert run("verify", signed).exit_code == 0


@pytest.mark.parametrize(
    ("measured", "wires", "factor", "decision"),
    [
        (90, 0, 1.02, None),  # from -10.0 % to 90 / 102 - 1 = -11.8 %
        (90, 0, 1.01, "accept"),  # to -10.9 %
        (90, 0, 0.98, "accept"),  # to -8.2 %, which is better
        (110, 0, 0.98, None),  # from +10.0 % to +12.2 %
        (110, 0, 1.02, "accept"),  # to +7.8 %
        (100, 1, 1.04, "accept"),  # to -3.8 %, which is inside the band
    ],
)
def test_an_acceptance_does_not_cover_a_clearly_worse_elongation(job, monkeypatch, measured, wires, factor, decision):
    folder = job(defaults=STRAIGHT, log=f"tendon,elongation [mm],broken_wires\nT,{measured},{wires}")
    run("sign", folder, "--by", "Designer", "--tendon", "T", *ACCEPT)
    scale_predictions(monkeypatch, factor)
    assert states(folder) == {"T": ("current", None)}
    assert by_name("check", folder)["T"]["decision"] == decision
    assert run("verify", folder).exit_code == (0 if decision else 1)


def test_an_acceptance_does_not_cover_a_clearly_worse_strand(job, monkeypatch):
    two_strands = STRAIGHT.replace("strands = 10", "strands = 2").replace("1000 kN", "200 kN")
    folder = job(defaults=two_strands, log="tendon,strand_number,elongation [mm]\nT,1,90\nT,2,106")
    run("sign", folder, "--by", "Designer", "--tendon", "T", *ACCEPT)
    scale_predictions(monkeypatch, 1.03)  # the mean is 98 / 103 - 1 = -4.9 %, and so still inside the band
    assert states(folder) == {"T": ("current", None)} and run("verify", folder).exit_code == 1


def test_a_countersignature_does_not_widen_an_acceptance(job, monkeypatch):
    folder = job(defaults=STRAIGHT, log="tendon,elongation [mm]\nT,90")
    run("sign", folder, "--by", "Designer", "--tendon", "T", *ACCEPT)
    scale_predictions(monkeypatch, 1.01)
    assert document("sign", folder, "--by", "QA")["signed"] == ["T"]
    scale_predictions(monkeypatch, 1.01)  # 90 / 102.01 - 1 = -11.8 %
    assert "accepted a deviation of -10.0 %. It is now -11.8 %." in printed("verify", folder)
    run("sign", folder, "--by", "Designer", "--tendon", "T", *ACCEPT)
    assert run("verify", folder).exit_code == 0


def test_an_acceptance_does_not_cover_what_is_newly_found(signed, monkeypatch):
    read_differently(monkeypatch, lambda job: replace(job, log=replace(job.log, broken_wires=np.ones(len(job.log)))))
    assert states(signed)["short"] == ("current", None)
    tendons = by_name("check", signed)
    assert (tendons["short"]["decision"], tendons["wire"]["decision"]) == (None, "accept")
    assert "acceptance did not cover this" in printed("verify", signed)


def test_another_tendons_record_is_not_blamed_on_the_version(job):
    folder = job('spec = "en-13670"', STRAIGHT, tendons="tendon\nT1\nT2", log="tendon,elongation [mm]\nT1,97")
    run("sign", folder, "--by", "QA")
    append(folder / "log.csv", "T2,88\n")
    assert states(folder) == {"T1": ("current", "review")} and run("verify", folder).exit_code == 1
    text = printed("verify", folder)
    assert "this same version" in text and "other records in the job have" in text and "tendons together are" in text


@pytest.mark.parametrize("since", [leave, add_a_row, add_a_file])
def test_reading_the_signed_bytes_differently_changes_nothing(signed, since, monkeypatch):
    since(signed)
    read_differently(monkeypatch, with_other_ends_and_members)
    assert changed(signed) == set()
    run("sign", signed, "--by", "Second signer")
    assert not any(each["superseded"] for each in by_name("verify", signed).values())


def test_more_may_be_read_from_one_log_after_another_was_edited(signed, monkeypatch):
    edit(signed / "logs" / "tuesday.csv", ",96", ",97")
    read_differently(monkeypatch, with_remarks)
    assert changed(signed) == {"drawn"}


def test_an_added_row_shows_beside_a_new_way_of_reading(signed, monkeypatch):
    append(signed / "logs" / "monday.csv", "good,J1,2026-12-16,40,3,\n")
    read_differently(monkeypatch, with_other_ends_and_members)
    assert changed(signed) == {"good"}


def test_a_tendon_is_found_again_under_a_newly_read_member(sheet, monkeypatch):
    path = sheet("Girder,Tendon,Calc (mm),Measured (mm)\nG1,1,100,100\nG2,1,100,99")
    run("sign", path, "--by", "QA")

    def with_longer_names(job):
        tendons = replace(job.tendons, name="Span " + job.tendons.name, member="Span " + job.tendons.member)
        return replace(job, tendons=tendons)

    read_differently(monkeypatch, with_longer_names)
    assert states(path) == dict.fromkeys(("Span G1/1", "Span G2/1"), ("current", None))


def test_a_log_named_after_the_job_is_known_by_its_name(job, tmp_path, monkeypatch):
    folder = job(defaults=STRAIGHT, tendons="tendon\nT1\nT2")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "extra.csv").write_text("tendon,elongation [mm]\nT1,100")
    run("sign", folder, "extra.csv", "--by", "QA")
    append(tmp_path / "extra.csv", "\nT2,100")
    read_differently(monkeypatch, with_remarks)
    monkeypatch.setattr("stressfield.signoff.options.load_job", signed_files.load_job)
    assert states(folder) == {"T1": ("current", None)}


@pytest.mark.parametrize(
    ("columns", "tendons"),
    [
        ('"design_elongation [mm]" = "design_elongation [mm]"', set()),
        ('"design_elongation [mm]" = "elongation [mm]"\n"elongation [mm]" = "ignore"', {"drawn"}),
    ],
)
def test_a_mapping_is_a_change_only_if_it_changes_a_value(signed, columns, tendons, monkeypatch):
    (signed / "confirmed-forms.toml").write_text(f"format = 1\n[[forms]]\n[forms.columns]\ndate = 'date'\n{columns}\n")
    read_differently(monkeypatch, with_other_ends_and_members)
    assert changed(signed) == tendons


@pytest.mark.parametrize(
    ("file", "old", "new", "tendons"),
    [
        ("logs/monday.csv", "40,98,", "40,98.01,", {"good"}),
        ("logs/monday.csv", "40,98,", "40,98,1", {"good"}),
        ("logs/monday.csv", "90.5,1", "90.5,", {"wire"}),
        ("logs/monday.csv", "40,88,\n", "40,88,2\n", {"short"}),
        ("logs/tuesday.csv", ",95,", ",99,", {"drawn"}),
        ("tendons.csv", "draped,95", "draped,95.1", {"drawn"}),
        ("tendons.csv", "good,G1,draped,\n", "", {"good"}),
        ("jacks.csv", "250", "251", {"good", "edge", "wire", "short"}),
        ("members.csv", "0.8", "0.81", {"good"}),
        ("profiles.csv", "300", "301", set(SIGNED)),
        ("job.toml", "[defaults]", 'tolerance = "7.1 %"\n[defaults]', set(SIGNED)),
        ("job.toml", "[defaults]", 'force_tolerance = "6 %"\n[defaults]', {"good", "edge", "wire", "short"}),
        ("job.toml", '/m"\n', '/m"\njack_loss = "2 %"\n', set(SIGNED)),
        ("job.toml", "made up", "renamed", set()),
    ],
)
def test_an_edit_still_shows(signed, file, old, new, tendons):
    edit(signed / file, old, new)
    assert changed(signed) == tendons
    assert not any(verdict_now for _, verdict_now in states(signed).values())


def test_the_order_of_rows_counts_where_it_decides_the_elongation(job):
    header, first, second = "tendon,stage,elongation [mm]\n", "T,,50\nT,released,\n", "T,,100\n"
    folder = job(defaults=STRAIGHT, log=header + first + second)
    run("sign", folder, "--by", "Designer", "--tendon", "T", *ACCEPT)
    (folder / "log.csv").write_text(f"{header}{second}T,released,\nT,,50\n")
    assert by_name("verify", folder)["T"]["changes"][0]["key"] == "order of rows"


def test_a_key_counts_only_for_versions_that_could_record_it(first_release, monkeypatch):
    run("sign", first_release, "--by", "Second signer", "--tendon", "good")
    insert_a_row(first_release)
    monkeypatch.setitem(keys.ADDED_IN["0.2.0"], "readings", ("remarks",))
    read_differently(monkeypatch, with_remarks)
    assert changed(first_release) == {"good"}
    versions = [each["stressfield"] for each in json.loads((first_release / "signoffs.json").read_bytes())["entries"]]
    assert versions == ["0.1.0", "0.1.0", stressfield.__version__]


def test_what_a_lift_off_is_judged_by_is_signed(tmp_path):
    folder = shutil.copytree(ROOT / "sample_logs" / "girder", tmp_path / "girder")
    run("sign", folder, "--by", "QA")
    edit(folder / "members.csv", ",70,", ",60,")
    assert changed(folder) == {"C1"}
