"""Columns beside the elongation that show something to be wrong."""

import pytest

from tests.support.jobs import NO_GRIP, STRAIGHT, by_name, outcome
from tests.support.statements import Like, stated

FORM = "Tendon,Design elongation (mm),Measured elongation (mm),"
PASS = ("pass",)


def outcomes(path):
    return [outcome(each) for each in by_name("check", path).values()]


@pytest.mark.parametrize("word", ["Not accepted", "NCR", "Pending", "Refer to engineer", "X"])
def test_among_verdicts_only_an_acceptance_passes(sheet, word):
    assert outcomes(sheet(f"{FORM}Result\n1,100,101,Accepted\n2,100,99,{word}")) == [PASS, ("review", "site_differs")]


def test_a_status_that_is_no_verdict_is_shown(sheet):
    tendon = stated("check", sheet(f"{FORM}Status\n1,100,101,Stressed\n2,100,99,Query"))["2"]
    assert outcome(tendon) == PASS and tendon.notes[0] == Like("site_status", "sheet.csv, cell D3", text="Query")


@pytest.mark.parametrize("heading", ["Cube strength", "Cylinder strength", "Strength at transfer", "试块强度"])
def test_the_concretes_strength_by_its_usual_names(sheet, heading):
    path = sheet(f"{FORM}{heading} (MPa),Required cube strength (MPa)\n1,100,101,25,25\n2,100,99,18,25")
    assert outcomes(path) == [PASS, ("review", "weak_concrete")]


def test_a_strength_at_28_days_is_not_that_at_stressing(sheet):
    path = sheet(f"{FORM}28 day cube strength (MPa),Required strength (MPa)\n1,100,101,40,25")
    assert "concrete_strength" in by_name("check", path)["1"]["not_checked"]


@pytest.mark.parametrize("heading", ["Wedge draw-in (mm)", "Seating (mm)", "Schlupf [mm]", "measured_seating [mm]"])
def test_a_measured_seating_is_held_against_the_design(job, heading):
    log = f"{FORM}{heading}\n1,100,101,9\n2,100,99,9.5\n3,100,100,"
    good, bad, blank = stated("check", job(defaults='seating = "6 mm"', log=log)).values()
    assert (outcome(good), outcome(bad)) == (PASS, ("review", "seating"))
    assert bad.findings == [Like("seating.one_end", seating=0.0095, design=0.006)]
    assert ["seating" in each["not_checked"] for each in (good, blank)] == [False, True]


@pytest.mark.parametrize(
    "log",
    [
        "Tendon,Design elongation total (mm),Elongation A (mm),Elongation B (mm),{}\nT,100,50,50,6,14",
        FORM + "{}\nT,100,100,6,14",
    ],
)
def test_the_seating_of_either_end_counts(job, log):
    folder = job(defaults='seating = "6 mm"', log=log.format("Slip A (mm),Slip B (mm)"))
    assert Like("seating.one_end", seating=0.014, design=0.006) in stated("check", folder)["T"].findings


def test_a_re_stress_takes_the_first_seating_back(job):
    log = "tendon,pull,force [kN],elongation [mm],measured_seating [mm]\nT,1,500,50,14\nT,2,1000,56,{}"
    found = [by_name("check", job(defaults=STRAIGHT + 'seating = "6 mm"', log=log.format(mm)))["T"] for mm in (6, 12)]
    assert ["seating" in outcome(each) for each in found] == [False, True]


def test_the_sheets_own_tolerance_applies_beside_the_specifications(sheet):
    assert outcomes(sheet(f"{FORM}Tolerance (%)\n1,100,94,5\n2,100,96,5")) == [("review", "outside_own_limits"), PASS]


@pytest.mark.parametrize(("first", "last", "expected"), [(6, "", PASS), (8, "", ("review", "deduction")), (8, 8, PASS)])
def test_a_draw_in_on_the_first_row_alone_may_be_the_whole_pulls(job, first, last, expected):
    log = f"tendon,jack,force [kN],reading [mm],dead_end [mm]\nT,J1,200,20,{first}\nT,J1,600,60,\nT,J1,1000,100,{last}"
    assert outcomes(job(defaults=STRAIGHT, log=log, jacks=NO_GRIP)) == [expected]


@pytest.mark.parametrize(
    ("headings", "good", "bad"),
    [
        ("Within tolerance?,Accepted", "Yes,Yes", "Yes,No"),
        ("Check,Result", "JS,OK", "JS,NG"),
        ("Result,Check", "OK,JS", "NG,JS"),
        ("Approved", "Yes", "No"),
        ("Elongation OK?", "Y", "N"),
        ("Accepted by engineer (Y/N)", "Y", "N"),
        ("Ergebnis Prüfung", "ja", "nein"),
        ("Inspector result", "OK", "Not OK - see NCR 12"),
    ],
)
def test_the_worst_of_the_sheets_verdicts_counts(sheet, headings, good, bad):
    assert outcomes(sheet(f"{FORM}{headings}\n1,100,101,{good}\n2,100,99,{bad}")) == [PASS, ("review", "site_differs")]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("NCR status", "No"),
        ("Restress required?", "No"),
        ("Check", "N. Smith"),
        ("Approved by", "Ng"),
        ("Grout cube strength (MPa)", 27),
        ("Lift-off (kN)", "not done"),
        ("Draw-in (mm)", "OK"),
        ("Draw-in (mm)", "<6"),
        ("Max draw-in (mm)", 10),
    ],
)
def test_a_column_that_only_looks_telling(job, heading, cell):
    assert outcomes(
        job(
            defaults=STRAIGHT + 'seating = "6 mm"\nrequired_strength = "30 MPa"',
            log=f"{FORM}{heading}\n1,100,101,{cell}",
        )
    ) == [PASS]


def test_the_verdict_on_a_pull_that_was_made_again_is_history(job):
    log = (
        "tendon,pull,stage,force [kN],elongation [mm],site_verdict\nT,1,,1000,80,NG\nT,1,released,,,\nT,2,,1000,100,{}"
    )
    found = [outcomes(job(defaults=STRAIGHT, log=log.format(last))) for last in ("OK", "NG")]
    assert found == [[PASS], [("review", "site_differs")]]


@pytest.mark.parametrize(
    "log",
    [
        FORM + "Cube strength 1 (MPa),Cube strength 2 (MPa)\n1,100,100,{},50",
        FORM + "28d concrete strength (MPa),Concrete strength on day of stressing (MPa)\n1,100,100,50,{}",
        FORM + "Avg cube strength at transfer (MPa)\n1,100,100,{}",
        "Strength at transfer: {} MPa,Concrete strength: 50 MPa\n" + FORM + "\n1,100,100",
    ],
)
def test_the_lowest_strength_counts(job, log):
    found = [outcomes(job(defaults='required_strength = "30 MPa"', log=log.format(each))) for each in (30, 29)]
    assert found == [[PASS], [("review", "weak_concrete")]]


@pytest.mark.parametrize("at_the_head", [True, False])
@pytest.mark.parametrize(
    ("label", "good", "bad", "code"),
    [("Result", "OK", "Rejected", "site_differs"), ("Wedge draw-in", "6 mm", "18 mm", "seating")],
)
def test_what_a_card_says_of_its_own_tendon(job, at_the_head, label, good, bad, code):
    table = "Force (kN),Reading (mm)\n200,20\n600,60\n1000,100\n"
    cards = (
        f"Tendon: {name}\n" + (f"{label}: {value}\n{table}" if at_the_head else f"{table}{label}: {value}\n")
        for name, value in (("T1", good), ("T2", bad), ("T3", good))
    )
    tendons = by_name("check", job(defaults=STRAIGHT + 'seating = "6 mm"', log="\n".join(cards))).values()
    assert [outcome(each) for each in tendons] == [PASS, ("review", code), PASS]
    assert "seating" in next(iter(tendons))["not_checked"]  # 6 mm in a title may be the design's figure


def test_elongations_before_and_after_seating(job):
    log = "Tendon,Elongation before seating (mm),Elongation after seating (mm)\n1,100,94\n2,100,88\n3,100,86"
    tendons = by_name("check", job(defaults=STRAIGHT + 'seating = "6 mm"', log=log)).values()
    assert [outcome(each) for each in tendons] == [PASS, PASS, ("review", "seating")]
    assert ["seating" in each["not_checked"] for each in tendons] == [False, True, False]


def test_the_jack_that_a_title_says_was_used(job):
    jacks, log = "jack,ram_area [cm2]\nJ1,250\nJ2,200", "Jack used: J2\nTendon,Pressure (MPa),Elongation (mm)\nT,40,100"
    tendon = by_name("check", job(defaults=STRAIGHT, tendons="tendon,jack\nT,J1", jacks=jacks, log=log))["T"]
    assert tendon["ends"]["A"]["jack_force_kN"] == pytest.approx(800)


@pytest.mark.parametrize(
    ("cell", "expected"), [("5-6", PASS), ("8-12", ("review", "seating")), ("not OK", ("review", "bad_cell"))]
)
def test_of_a_range_of_draw_in_the_most_counts(job, cell, expected):
    assert outcomes(job(defaults='seating = "6 mm"', log=f"{FORM}Draw-in (mm)\n1,100,101,{cell}")) == [expected]


def test_a_pull_at_the_other_end_does_not_take_a_rejection_back(job):
    log = "tendon,end,pull,elongation [mm],site_verdict\nT,A,1,100,NG\nT,B,2,0,OK"
    assert "site_differs" in outcomes(job(defaults=STRAIGHT, log=log))[0]


@pytest.mark.parametrize("other", ["Length (m)", "Cube no", "Density (kg/m3)"])
def test_a_register_of_cubes_beside_the_log(job, other):
    cubes = f"Tendon,{other},Concrete strength (MPa)\nT,20,24\nU,20,35"
    tables = {"tendons": "tendon\nT\nU", "log": "tendon,elongation [mm]\nT,100\nU,100", "cubes": cubes}
    assert outcomes(job(defaults=STRAIGHT + 'required_strength = "30 MPa"', **tables)) == [
        ("review", "weak_concrete"),
        PASS,
    ]


def test_only_the_verdict_on_an_ends_last_pull_is_compared(job):
    log = "tendon,pull,force [kN],elongation [mm],site_verdict\nT,1,500,50,NG\nT,2,1000,50,{}"
    found = [outcomes(job(defaults=STRAIGHT, log=log.format(last))) for last in ("OK", "NG")]
    assert found == [[PASS], [("review", "site_differs")]]


@pytest.mark.parametrize(
    ("heading", "cell", "verdict"),
    [
        ("OK to grout?", "No", "review"),
        ("Approved for grouting", "No", "review"),
        ("Grout status", "No", "pass"),
        ("Lift-off (kN)", "not reached", "review"),
        ("Draw-in (mm)", "not seated", "review"),
        ("Draw-in (mm)", "not measured", "pass"),
    ],
)
def test_a_refusal_to_grout_or_a_failed_inspection_is_not_passed_over(sheet, heading, cell, verdict):
    assert by_name("check", sheet(f"{FORM}{heading}\n1,100,101,{cell}"))["1"]["verdict"] == verdict
