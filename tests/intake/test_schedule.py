from math import atan, hypot

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stressfield
from stressfield.job.facts import facts
from tests.support.jobs import STEEL, STRAIGHT, by_name, document, outcome, write_job
from tests.support.statements import Like, stated, within

LOG = "tendon,elongation [mm]\nT,100\nU,100"


def test_a_property_comes_from_the_row_then_the_system_then_the_defaults(job):
    toml = '[systems.S]\nlength = "30 m"'
    folder = job(toml, STRAIGHT, tendons="tendon,system,length [m]\nrow,S,40\nsystem,S,\ndefault,,")
    tendons = stressfield.load_job(folder).tendons
    assert tendons.length.tolist() == [40, 30, 20]
    assert [tendons.where(at, "length") for at in range(3)] == [
        "tendons.csv, cell C2",
        "job.toml, [systems.S], length",
        "job.toml, [defaults], length",
    ]


def test_strands_and_ducts_by_name_give_way_to_values_given_beside_them(job):
    schedule = "tendon,strand,duct,mu,wobble_angle [rad/m]\nT,y1860s7 15.7,CSA plastic,,\nU,0.5 in,csa-plastic,0.2,0.01"
    tendons = stressfield.load_job(job(defaults="mu = 0.3", tendons=schedule)).tendons
    assert tendons.strand_area == pytest.approx([150e-6, 98.7e-6])
    assert tendons.tensile_strength[0] == pytest.approx(1860e6)
    assert (*tendons.mu, *tendons.wobble) == pytest.approx((0.14, 0.2, 0.001, 0.002))
    assert "CSA S6-06" in tendons.where(0, "mu")


@pytest.mark.parametrize("table", ["strands", "ducts", "stress_limits"])
def test_every_fact_has_its_source(table):
    assert all(entry["source"] for entry in facts(table).values())


def test_a_ducts_range_is_not_taken_for_a_value(job):
    defaults = STEEL + 'length = "20 m"\nangle = "0.1 rad"\nduct = "aci-pregreased"'
    no_figure = Like("no_figure.to_judge", needs=("mu", "wobble"), hints=(Like("hint.duct_has_a_range"),))
    assert no_figure in stated("check", job(defaults=defaults, log=LOG))["T"].findings


def test_a_free_cable_has_no_friction_whatever_its_system(job):
    folder = job(defaults=STEEL + 'mu = 0.2\nwobble = "0.002 /m"', tendons="tendon,duct,length [m]\nT,free,20")
    assert by_name("predict", folder)["T"]["elongation_mm"] == pytest.approx(100)


def bad(reason, cell="tendons.csv, cell B2", /, *other_cell, **values):
    return Like(f"bad_cell.{reason}", cell, *other_cell, **values)


def meant_in(number, unit, /, **values):
    return bad("out_of_range_in_unit", advice=Like("advice.other_unit", number=number, unit=unit), **values)


def near(name):
    return Like("advice.near_name", name=name)


@pytest.mark.parametrize(
    ("column", "cell", "problem"),
    [
        ("modulus [MPa]", "195", meant_in(195, "GPa", text="195", noun="a modulus of steel", unit="MPa")),
        ("mu", "20", bad("out_of_range", advice=Like("advice.other_number", number=0.2))),
        ("length [mm]", "30", meant_in(30, "m")),
        ("length [m]", "30000", meant_in(30000, "mm")),
        ("length [m]", "-30", bad("out_of_range_in_unit", advice=Like("advice.not_negative"))),
        ("angle [rad]", "25", meant_in(25, "deg")),
        (
            "jack_loss [%]",
            "0.02",
            bad("out_of_range_in_unit", advice=Like("advice.formatted_as_percent", fraction=0.02)),
        ),
        ("jack_force [N]", "1000", meant_in(1000, "kN")),
        ("seating [in]", "6", meant_in(6, "mm")),
        ("strands", "2.5", bad("not_the_quantity", noun="a number of strands")),
        ("strands", "1", bad("implausible_force", "job.toml, [defaults], jack_force", stress_mpa=10000.0)),
        ("actual_strand_area [mm2]", "1000", bad("far_from_design", limit=0.15, quantity="strand_area")),
        ("overstress_force [kN]", "900", bad("overstress_too_low")),
        ("design_elongation [in]", "100", bad("elongation_too_long", limit=0.02)),
        ("ends", "A than B", bad("not_a_choice", advice=near("A then B"))),
        ("profile", "P1", bad("unknown_profile", name="P1")),
        ("system", "12S51", bad("unknown_system", name="12S51", advice=near("12S15"))),
        ("duct", "csa-plastik", bad("unknown_name", kind="duct", advice=near("csa-plastic"))),
        ("strand", "0.7 in", bad("unknown_name", kind="strand", name="0.7 in")),
        ("coil", "C9", bad("unknown_coil", name="C9")),
        ("coil", "C2", bad("out_of_range_in_unit", "coils.csv, cell B3", text="19", unit="GPa")),
    ],
)
def test_a_value_that_cannot_be_meant_sends_its_tendon_alone_to_review(job, column, cell, problem):
    coils = "coil,modulus [GPa]\nC1,200\nC2,19"
    folder = job("[systems.12S15]\nmu = 0.2", STRAIGHT, tendons=f"tendon,{column}\nT,{cell}\nU,", log=LOG, coils=coils)
    tendons = stated("check", folder)
    assert (outcome(tendons["T"]), outcome(tendons["U"])) == (("review", "bad_cell"), ("pass",))
    assert problem in within(tendons["T"].findings)


def test_two_rows_of_one_tendon_must_agree(job):
    folder = job(defaults=STRAIGHT, tendons="tendon,length [m]\nT,20\nT,21\nU,20\nU,20", log=LOG)
    assert [tendon["verdict"] for tendon in by_name("check", folder).values()] == ["review", "pass"]


@pytest.mark.parametrize(
    ("profiles", "length", "angle"),
    [
        ("length [m],angle [rad],plan_angle [rad]\nP,10,-0.3,0.4\nP,0,0.1,\n,5,0,", 15, 0.6),
        ("x [m],y [mm],shape\nP,0,0,\nP,10,-1000,straight\nP,20,0,straight", 2 * hypot(10, 1), 2 * atan(0.1)),
        ("x [m],y [m],z [m]\nP,0,0,0\nP,12,3,4", 13, 0),
        ("x [m],y [m],z [m],view\nP,0,0,,\nP,12,3,,\nP,0,,0,plan\nP,12,,4,plan", 13, 0),
        ("x [m],y [m],view\nP,0,0,\nP,12,3,\nP,0,0,plan\nP,12,4,plan", 13, 0),
    ],
)
def test_profiles_give_true_length_and_angle(job, profiles, length, angle):
    tendon = by_name("predict", job(defaults=STRAIGHT, tendons="tendon,profile\nT,P", profiles=f"profile,{profiles}"))[
        "T"
    ]
    assert (tendon["length_m"], tendon["angle_rad"]) == pytest.approx((length, angle), abs=1e-6)


@pytest.mark.parametrize(
    ("profiles", "problem"),
    [
        ("length [m],angle [rad]\nP,10,0.1\nP,10,", bad("segment_without_angle", "profiles.csv, cell C3")),
        (
            "length [mm],angle [rad]\nP,15,0.1\nP,15,0.1",
            bad("implausible_profile", "profiles.csv, rows 2-3", total=0.03, unit="m"),
        ),
        ("x [m],y [m]\nP,0,0\nP,10,1\nP,5,0", bad("point_out_of_order", "profiles.csv, cell B4", text="5")),
        ("x [m],y [m]\nP,0,0\nP,10,\nP,20,0", bad("point_incomplete", "profiles.csv, cell C3", column="y")),
        ("x [m],y [m]\nP,0,600\nP,10,100\nP,20,600", bad("too_steep", "profiles.csv, cell C3", offset="y")),
        ("x [m],y [m],length [m]\nP,0,0,\nP,,,20", bad("segment_among_points", "profiles.csv, cell D3")),
        ("x [m],y [m],view\nP,0,0,\nP,20,0,\nP,0,0,plan\nP,12,1,plan", bad("plan_too_short", "profiles.csv, rows 4-5")),
    ],
)
def test_a_profile_that_makes_no_tendon_is_named(job, profiles, problem):
    folder = job(defaults=STRAIGHT, tendons="tendon,profile\nT,P\nU,", profiles=f"profile,{profiles}", log=LOG)
    tendons = stated("check", folder)
    assert [tendon["verdict"] for tendon in tendons.values()] == ["review", "pass"]
    assert problem in within(tendons["T"].findings)


@pytest.mark.parametrize(
    ("jacks", "problem"),
    [
        (
            "pressure [MPa],force [kN]\nJ,10,250\nJ,26,500\nJ,30,750\nJ,40,1000",
            bad("off_the_certificate", "jacks.csv, cell B3", text="26"),
        ),
        ("pressure [MPa],force [kN]\nJ,40,1000", bad("one_certificate_point", "jacks.csv, row 2")),
        ("pressure [MPa],force [kN]\nJ,20,500\nJ,40,", bad("certificate_point_incomplete", "jacks.csv, row 3")),
        ("slope [kN/MPa],ram_area [cm2]\nJ,25,2500", bad("implausible_efficiency", "jacks.csv, row 2", efficiency=0.1)),
        ("ram_area [cm2]\nJ,250\nJ,260", bad("jack_disagrees", "jacks.csv, cell B3", "jacks.csv, cell B2")),
        (
            "ram_area [cm2],efficiency\nJ,250,98",
            bad("out_of_range", "jacks.csv, cell C2", advice=Like("advice.other_unit", number=98, unit="%")),
        ),
    ],
)
def test_a_bad_certificate_sends_its_jacks_tendons_to_review(job, jacks, problem):
    log = "tendon,jack,pressure [MPa],elongation [mm]\nT,J,40,100"
    tendon = stated("check", job(defaults=STRAIGHT, jacks=f"jack,{jacks}", log=log))["T"]
    assert outcome(tendon) == ("review", "bad_cell") and problem in within(tendon.findings)


# The size of each system's length, elongation, area, force and pressure units in SI, from their definitions.
SYSTEMS = {
    ("m", "mm", "mm2", "kN", "MPa"): (1, 1e-3, 1e-6, 1e3, 1e6),
    ("ft", "in", "in2", "kip", "psi"): (0.3048, 0.0254, 0.00064516, 4448.2216152605, 6894.757293168),
    ("m", "cm", "cm2", "t", "kg/cm2"): (1, 1e-2, 1e-4, 9806.65, 98066.5),
}


@given(
    st.floats(8, 90), st.floats(0, 1), st.floats(1.2e6, 2.3e6), st.floats(0.004, 0.008), st.sampled_from(["A", "both"])
)
def test_si_us_and_gravitational_input_agree(tmp_path_factory, length, angle, force, strain, ends):
    results, verdicts = [], []
    for (long, short, area, load, pressure), (m, mm, mm2, kn, mpa) in SYSTEMS.items():
        folder = write_job(
            tmp_path_factory.mktemp("units"),
            defaults=f'strands = 12\nstrand_area = "{140e-6 / mm2} {area}"\nmodulus = "{195e9 / mpa} {pressure}"\n'
            f'mu = 0.2\nwobble = "{0.002 * m} /{long}"\nseating = "{0.006 / mm} {short}"\nends = "{ends}"',
            tendons=f"tendon,length [{long}],angle [rad],jack_force [{load}]\nT,{length / m},{angle},{force / kn}",
            jacks=f"jack,ram_area [{area}],grip_length [{short}]\nJ,{0.05 / mm2},{0.6 / mm}",
            log=f"tendon,end,pressure [{pressure}],reading [{short}]\n"
            + "".join(
                f"T,{end},{share * force / 0.05 / mpa},{share * strain * length / mm}\n"
                for end in ("AB" if ends == "both" else "A")
                for share in (0.2, 0.6, 1)
            ),
        )
        (checked,), (predicted,) = (document(command, folder)["tendons"] for command in ("check", "predict"))
        seated = [station["seated_kN"] for station in predicted["stations"]]
        verdicts.append(checked["verdict"])
        results.append([checked["predicted_mm"], checked["measured_mm"], *seated, float(checked["verdict"] == "fail")])
    assert results[1] == pytest.approx(results[0], rel=1e-6) and results[2] == pytest.approx(results[0], rel=1e-6)
    # A ruler in inches is coarser, so near a limit only the two metric systems must agree on pass or review.
    assert verdicts[2] == verdicts[0]
