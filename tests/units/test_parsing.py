from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stressfield.units.parsing import AmbiguousNumberError, NotAQuantityError, parse_quantity


@pytest.mark.parametrize(
    ("text", "si"),
    [
        ("6 mm", 0.006),
        ('7 1/4"', 0.18415),
        ('7-1/4"', 0.18415),
        ("7¼ in", 0.18415),
        ("2 3/4”", 0.06985),
        ("5 7/8″", 0.149225),
        ("-1/8 in", -0.003175),
        (".5 in", 0.0127),
        ("120'-6\"", 36.7284),
        ("10' 6 1/2\"", 3.2131),
        ("34 ft", 10.3632),
        ("1.95X105 MPa", 1.95e11),
        ("1.95×10⁵ N/mm²", 1.95e11),
        ("2.07e6 kg/cm2", 2.07e6 * 98066.5),
        ("350 at", 34323275),
        ("28,500 ksi", 1.96500583e11),
        ("1,95,000 MPa", 1.95e11),
        ("278 bar", 2.78e7),
        ("2,042.4 KN", 2042400),
        ("2.430,5 kN", 2430500),
        ("2 430,5 kN", 2430500),
        ("161,98 cm2", 0.016198),
        ("77 t", 755112.05),
        ("33 kips", 146791.313),
        ("0.0002 /ft", 0.000656168),
        ("0.0016 per m", 0.0016),
        ("0.0016 1/m", 0.0016),
        ("0.0016 m⁻¹", 0.0016),
        ("0.01 rad/m", 0.01),
        ("4°", 0.0698131701),
        ("2 %", 0.02),
        ("0.035 MPa/kN", 35),
        ("0.16 t/(kg/cm2)", 0.016),
    ],
)
def test_quantities_as_sites_type_them(text, si):
    assert parse_quantity(text).si == pytest.approx(si, rel=1e-6)


@pytest.mark.parametrize(
    "text",
    ["", "7 1/", "71/4", "7 1/3", "1/0", "nan", "inf", "1_000", "1.2.3", "12,34,5", "7 7", "100-105", "~100",
     "1O0", "10' 13\"", "5 tons", "6 mm m"],
)  # fmt: skip
def test_what_is_not_plainly_a_quantity_is_refused(text):
    with pytest.raises(NotAQuantityError):
        parse_quantity(text)


@pytest.mark.parametrize(("text", "with_point", "with_comma"), [("2,430", 2430, 2.43), ("2.430", 2.43, 2430)])
def test_a_number_that_reads_both_ways_needs_the_decimal_mark(text, with_point, with_comma):
    assert (parse_quantity(text, ".").number, parse_quantity(text, ",").number) == (with_point, with_comma)
    with pytest.raises(AmbiguousNumberError):
        parse_quantity(text, None)


@given(st.text("0123456789.,/-+ '\"ex¼٣²^mt", max_size=14))
def test_any_text_gives_a_finite_number_or_a_refusal(text):
    with suppress(NotAQuantityError):
        assert abs(parse_quantity(text).si) < float("inf")


@pytest.mark.parametrize(("text", "degrees"), [("8°30'", 8.5), ("41° 15′ 36″", 41.26), ("100 gon", 90)])
def test_an_angle_in_degrees_and_minutes_or_in_gon(text, degrees):
    assert parse_quantity(text).si == pytest.approx(degrees * 3.141592653589793 / 180)
