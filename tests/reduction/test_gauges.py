"""A ram of 250 cm² gives 1,000 kN at 40 MPa."""

import pytest

import stressfield
from stressfield.reduction.gauges import force_today
from tests.support.jobs import STEEL, STRAIGHT, by_name, outcome
from tests.support.statements import Like, stated_job

RAM = "jack,ram_area [cm2]\nJ1,250"


@pytest.mark.parametrize(("force", "verdict"), [(981, "pass"), (979, "review"), (1019, "pass"), (1021, "review")])
def test_a_logged_force_may_be_2_per_cent_from_its_certificates(reduce, force, verdict):
    log = f"tendon,pressure [MPa],force [kN],elongation [mm]\nT,40,{force},100"
    assert reduce(log, jacks="jack,slope [kN/MPa]\nJ1,25")["verdict"] == verdict


@pytest.mark.parametrize(("pressure", "verdict"), [(39.3, "pass"), (39, "review"), (43.9, "pass"), (44.2, "review")])
def test_a_logged_force_outranks_a_nominal_ram_area_by_as_much_as_a_ram_can_lose(reduce, pressure, verdict):
    tendon = reduce(f"tendon,pressure [MPa],force [kN],elongation [mm]\nT,{pressure},1000,100", jacks=RAM)
    assert (tendon["verdict"], tendon["ends"]["A"]["jack_force_kN"]) == (verdict, 1000)


def test_steps_with_only_a_pressure_are_put_on_the_scale_of_the_logged_force(reduce):
    log = "tendon,pressure [MPa],force [kN],reading [mm]\nT,8.4,,20\nT,21,,50\nT,42,1000,100"
    tendon = reduce(log, jacks="jack,ram_area [cm2],grip_length [mm]\nJ1,250,0")
    assert (outcome(tendon), tendon["measured_mm"]) == (("pass",), pytest.approx(100))


@pytest.mark.parametrize(("top", "said"), [(910, False), (900, True)])
def test_a_certificate_carried_on_by_more_than_a_tenth_is_said_to_be(job, top, said):
    jacks = f"jack,pressure [MPa],force [kN]\nJ1,8,200\n,20,500\n,{top / 25},{top}"
    found = stated_job(
        "check", job(defaults=STRAIGHT, log="tendon,pressure [MPa],elongation [mm]\nT,40,100", jacks=jacks)
    )
    assert (Like("beyond_certificate") in found.assumptions) == said


def test_with_two_jacks_a_pressure_must_name_its_own_and_a_force_need_not(reduce):
    unnamed = reduce("tendon,pressure [MPa],elongation [mm]\nT,40,100", jacks=RAM + "\nJ2,200")
    assert outcome(unnamed) == ("review", "unknown_jack") and unnamed.findings == [Like("unknown_jack.not_named")]
    assert outcome(reduce("tendon,force [kN],elongation [mm]\nT,1000,100", jacks=RAM + "\nJ2,200")) == ("pass",)


@pytest.mark.parametrize("cells", ["40,,100", ",1000,100", ",,100"])
def test_a_jack_whose_row_cannot_be_read_holds_the_tendons_that_it_pulled(reduce, cells):
    log, jacks = f"tendon,jack,pressure [MPa],force [kN],elongation [mm]\nT,{{}},{cells}", RAM + "\nJ2,2o0"
    assert [outcome(reduce(log.format(jack), jacks=jacks)) for jack in ("J1", "J2")] == [
        ("pass",),
        ("review", "bad_cell"),
    ]


def test_todays_force_is_on_the_latest_certificate(job):
    jacks = "jack,calibrated,slope [kN/MPa],intercept [kN]\nJ1,2020-12-01,26,-40\nJ1,2020-08-01,24,0"
    loaded = stressfield.load_job(job(defaults=STRAIGHT, tendons="tendon\nT", jacks=jacks))
    assert [force_today(loaded.jacks, "J1", pressure) for pressure in (40e6, 1e6)] == pytest.approx([1e6, 0])


@pytest.mark.parametrize(("pressure", "predicted"), [(41, 100), (42, 105), (39, 97.5)])
def test_a_full_step_gives_the_force_called_for_only_within_a_rams_usual_friction(job, pressure, predicted):
    """250 cm2 at 40 MPa is the 1,000 kN called for."""
    log = f"tendon,jack,share [%],pressure [MPa],elongation [mm]\nT,J1,100,{pressure},100"
    defaults = STEEL + 'design_elongation = "100 mm"'
    folder = job(defaults=defaults, jacks="jack,ram_area [cm2]\nJ1,250", log=log)
    assert by_name("check", folder)["T"]["predicted_mm"] == pytest.approx(predicted)
