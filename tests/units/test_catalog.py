import pytest

from stressfield.units.catalog import find_unit


@pytest.mark.parametrize(
    ("spellings", "dimension", "size"),
    [
        ("мм ㎜ mms milímetros 公厘", "length", 0.001),
        ("см ㎝ 公分", "length", 0.01),
        ("м mètres 公尺", "length", 1.0),
        ("polegadas pulgadas", "length", 0.0254),
        ("мм² кв.мм ㎟ mmq", "area", 1e-6),
        ("кН ｋＮ", "force", 1000.0),
        ("тс Mp tấn Tấn 톤 トン ﾄﾝ tonf 噸", "force", 9806.65),
        ("МПа ㎫ N/sq.mm Н/мм²", "pressure", 1e6),
        ("кгс/см2 kgf/cm² Kg/Sq.cm ㎏/㎠ атм", "pressure", 98066.5),
        ("бар", "pressure", 1e5),
        ("p.s.i. lb/pulg²", "pressure", 6894.757),
        ("кН/МПа", "force/pressure", 0.001),
    ],
)
def test_units_as_other_countries_spell_them(spellings, dimension, size):
    for spelling in spellings.split():
        found = find_unit(spelling)
        assert found, spelling
        assert (found.dimension, found.size) == (dimension, pytest.approx(size)), spelling


@pytest.mark.parametrize("spelling", ["ton", "tons", "Ton.", "atm"])
def test_a_unit_with_several_sizes_stays_unknown(spelling):
    assert find_unit(spelling) is None
