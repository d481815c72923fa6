import openpyxl
import pytest

import stressfield
from stressfield.prediction.curves import force_along, pull_curves
from tests.support.jobs import NO_GRIP, ROOT, STEPPED, STRAIGHT, by_name, document, outcome, run, steps
from tests.support.reports import pages, sheet_rows

JACK = "jack,ram_area [cm2],grip_length [mm]\nJ1,250,1000"  # 40 MPa and 5 mm at 1,000 kN


def fill_in(path, rows):
    book = openpyxl.load_workbook(path)
    header = [cell.value for cell in book.active[1]]
    for number, values in rows.items():
        for heading, value in values.items():
            book.active.cell(number, header.index(heading) + 1, value)
    book.save(path)


def test_cards_give_pressures_and_ranges_and_are_read_back_once_filled_in(job):
    folder = job(defaults=STRAIGHT + 'seating = "6 mm"', tendons="tendon\n1.10\n007", jacks=JACK)
    run("predict", folder, "--out", folder / "logs")
    path = folder / "logs" / "cards.xlsx"
    top = sheet_rows(path, "Cards")[4]
    # From 20 % to 100 %: 80 mm within 7 %, and 4 mm in the jack.
    assert (top["card_gauge"], top["card_low [mm]"], top["card_high [mm]"]) == (
        "J1: 40.0 MPa",
        pytest.approx(78.4),
        pytest.approx(89.6),
    )
    assert "A load 1000.0 40.0 78.4 to 89.6" in pages(folder / "logs" / "cards.pdf")[0]

    readings = {1 + step: {"pressure [MPa]": 8 * step, "reading [mm]": 10 + 21 * step} for step in range(1, 6)}
    fill_in(path, {**readings, 7: {"reading [mm]": 104}})
    tendons = by_name("check", folder)
    assert (outcome(tendons["1.10"]), outcome(tendons["007"])) == (("pass",), ("not stressed",))
    assert (tendons["1.10"]["measured_mm"], tendons["1.10"]["ends"]["A"]["seating_mm"]) == pytest.approx((100, 6))
    assert document("check", folder)["not_read"] == []

    filled = path.read_bytes()
    assert document("predict", folder, "--out", folder / "logs")["written"][1].endswith("cards-2.xlsx")
    assert path.read_bytes() == filled and by_name("check", folder) == tendons


def test_a_card_for_a_tendon_with_only_a_drawings_figure(job, tmp_path):
    folder = job(tendons="tendon,design_elongation [in]\nT,4")
    run("predict", folder, "--out", tmp_path)
    assert "4.00 in (3.72 to 4.28)" in pages(tmp_path / "cards.pdf")[0]
    fill_in(tmp_path / "cards.xlsx", {2: {"elongation [in]": "3 1/2"}})
    assert outcome(by_name("check", folder, tmp_path / "cards.xlsx")["T"]) == ("fail", "short")


def test_the_friction_report(tmp_path):
    run("calibrate", ROOT / "calibration" / "bergfelt-1956", "--fix", "c=0.93", "--out", tmp_path)
    whole = " ".join(pages(tmp_path / "friction-tests.pdf"))
    assert all(part in whole for part in ("0.420", "repeat readings", "SHA-256", "Passive against active end"))


def test_the_drawn_curves_are_those_of_the_record(job):
    log = STEPPED + steps("T", (38, 56, 74, 92, 110))
    result = stressfield.check(
        stressfield.load_job(job(defaults=STRAIGHT + 'seating = "5 mm"', log=log, jacks=NO_GRIP))
    )
    (curve,) = pull_curves(result.case, 0)
    assert curve.read == pytest.approx([0.018, 0.036, 0.054, 0.072, 0.09])
    assert (curve.predicted, curve.low) == (pytest.approx(1e-7 * curve.force), pytest.approx(0.93e-7 * curve.force))
    assert force_along(result.case, result.case.design, 0).as_logged == pytest.approx(950e3)


def test_two_ends_get_a_range_for_their_sum_and_a_figure_after_seating_says_so(job, tmp_path):
    tendons = "tendon,ends,jack_force [kN],elongation_basis\nT,both,1000,\nU,A,,after seating"
    run("predict", job(defaults='design_elongation = "100 mm"\nseating = "6 mm"', tendons=tendons), "--out", tmp_path)
    text = pages(tmp_path / "cards.pdf")[0]
    # 80 mm within 7 %, and up to 3.2 mm in each jack.
    assert "A + B added 1000.0 74.4 to 92.0" in text and "A after seating - 93.0 to 107.0" in text


def test_a_flat_ducts_card_has_one_strands_force_and_its_record_lists_the_strands(job, tmp_path):
    # 1,000 kN on ten strands is 100 kN and 4 MPa on each.
    folder = job(defaults=STRAIGHT + 'strand_by_strand = "yes"', tendons="tendon\nT", jacks=JACK)
    run("predict", folder, "--out", folder / "logs")
    card = " ".join(pages(folder / "logs" / "cards.pdf"))
    assert "A load 100.0 4.0 78.4 to 89.6" in card and "strand 10" in card

    path = folder / "logs" / "cards.xlsx"
    readings = {
        number: {"pressure [MPa]": row["card_force [kN]"] / 25, "reading [mm]": per_kn * row["card_force [kN]"]}
        for number, row in enumerate(sheet_rows(path, "Cards"), 2)
        for per_kn in [0.95 if row["strand_number"] == 7 else 1.05]
        if row["stage"] == "load"
    }
    fill_in(path, readings)
    tendon = by_name("check", folder)["T"]
    assert (outcome(tendon), tendon["measured_mm"]) == (("review", "strand_outside"), pytest.approx(99))

    assert "no. 7: 90.0 mm (-10.0 %)" in " ".join(run("check", folder).stdout.split())
    written = document("report", folder, "--out", tmp_path / "record")["written"]
    pdf, workbook = (next(name for name in written if name.endswith(suffix)) for suffix in (".pdf", ".xlsx"))
    assert "7 100.0 100.0 90.0 -10.0 % outside its band" in " ".join(pages(pdf))
    assert [row["measured [mm]"] for row in sheet_rows(workbook, "Strands")] == pytest.approx(
        [100] * 6 + [90] + [100] * 3
    )


def test_a_card_keeps_to_the_schedules_own_limits_on_the_basis_that_the_crew_writes(job, tmp_path):
    defaults = 'design_basis = "after seating"\nseating = "6 mm"'
    folder = job(defaults=defaults, tendons="tendon,min_elongation [mm],max_elongation [mm]\nT,90,98")
    run("predict", folder, "--out", tmp_path)
    assert "before seating 100.0 mm (96.0 to 104.0)" in pages(tmp_path / "cards.pdf")[0]
