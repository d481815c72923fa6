"""What a heading's words say by themselves, before the sheet's numbers are looked at."""

import numpy as np
import pytest

from stressfield.arrays import texts
from stressfield.intake.propose.draft import first_guess
from stressfield.intake.structure.frame import Role, Series
from stressfield.intake.template.meaning import parse_meaning
from stressfield.intake.words.vocabulary import vocabulary_for
from stressfield.job.notices import CellRef
from stressfield.units.catalog import find_unit

HEADINGS = {
    "tendon": (
        "Tendon No.|TENDON #|Cable Ref|Tendon Mark|Tdn ID|Spannglied-Nr.|Spanngliednummer|N° câble|"
        "Câble n°|Tendón|Nº de tendón|Cabo nº|钢束编号|束号"
    ),
    "design_elongation [mm]": (
        "Calc. Elong. (mm)|Theoretical Extension mm|Req'd elongation [mm]|Sollspannweg [mm]|Dehnweg Soll in mm|"
        "rechn. Dehnung (mm)|Allongement théorique (mm)|ALLONG. CALCULÉ (mm)|Alargamiento teórico (mm)|"
        "Alongamento previsto (mm)|理论伸长值（mm）|ΔL soll (mm)|Design (mm)|expected_elongation_mm|"
        "DesignElongation(mm)"
    ),
    "elongation [mm]": (
        "Meas. Elong. (mm)|Actual extension, mm|Field Elongation (mm)|Spannweg Ist [mm]|Istdehnweg [mm]|"
        "Spannweg/mm|Allongement mesuré (mm)|Allongement réel en mm|Alargamiento real (mm)|Elongación medida (mm)|"
        "Alongamento obtido (mm)|实测伸长量(mm)|Elongation (measured) (mm)|Measured (mm)"
    ),
    "elongation end B [in]": ("End 2 (in)|Elong. End B, in|Right end elongation (in.)|Elongation B (inches)"),
    "elongation end A [mm]": (
        "Spannweg links [mm]|Allongement côté 1 (mm)|Alargamiento izquierda (mm)|左端伸长量(mm)|A端伸长量(mm)"
    ),
    "pressure [bar]": (
        "Gauge (bar)|Gauge Reading (bar)|Jack pressure bar|Manometerdruck [bar]|Pression manomètre (bar)|"
        "Presión (bar)|Pressão (bar)|油表读数(bar)"
    ),
    "pressure 20 % [psi]": ("Gauge @ 20% (psi)|20% Gage Pressure (psi)|Pressure at 0.2Pj (psi)"),
    "reading 100 % [in]": ("Tail Length @ 100% (in)|Ram travel 100 % (in)"),
    "reading after seating [in]": ("Seated Tail Length (in)|Tail after lock-off (in)"),
    "reading [mm]": (
        "Ram Travel (mm)|Stroke (mm)|Piston extension (mm)|Kolbenweg [mm]|Course vérin (mm)|Carrera (mm)|"
        "Curso do macaco (mm)|位移(mm)"
    ),
    "force [kN]": (
        "Force (kN)|Jacking Force (kN)|Spannkraft [kN]|Effort (kN)|Fuerza de tesado (kN)|Força (kN)|Load cell (kN)"
    ),
    "jack_force [kips]": ("Req'd Jacking Force (kips)|Design load (kips)"),
    "dead_end [mm]": ("Dead End Slip (mm)|Draw-in at fixed end (mm)|Schlupf Festanker [mm]"),
    "jack": ("Jack No.|Jack Serial No.|Ram ID|Pressen-Nr.|Vérin|Gato|Macaco nº|千斤顶编号"),
    "gauge": ("Gauge No.|Manometer Nr.|压力表编号"),
    "ram_area [cm2]": ("Ram Area (cm2)|Kolbenfläche [cm²]|Section du piston (cm²)"),
    "date": ("Date of Stressing|Spanndatum|Fecha|Data|张拉日期"),
    "end": ("End|Stressing end|Seite|Extrémité|Lado|张拉端"),
    "site_deviation [%]": ("% Diff|Deviation (%)|Abweichung [%]|Écart (%)|Desviación %|偏差(%)|Elong. variation (%)"),
    "site_verdict": ("OK?|Pass/Fail|Ergebnis|Conforme|结论"),
    "target_pressure [psi]": "Required gauge pressure (psi)|Druck Soll (psi)",
    "min_elongation [in]": "Min. Elong. (in)|Elong. -7% (in)",
    "max_elongation [in]": "Max Elongation (in)|+7% (in)",
    "deduction [mm]": "Concrete shortening (mm)|Elongation in jack (mm)",
    "max_seating [mm]": "Permissible slip (mm)|Max. draw-in (mm)",
    "strands": "No. of strands|No. of strands (15.2 mm)",
    "reading at 100 bar [mm]": "Reading (mm) at pressure (bar) > 100",
    "reading end A [mm]": "Jack 1 (end A) > Reading (mm)",
    "elongation 20 % [mm]": "Elongation at % of force (mm, from zero) > 20%",
    "ignore": "S. No.|Weather|Ordine di tiro",
}
CELLS = {"tendon": "T1", "jack": "J1", "gauge": "G1", "date": "2026-12-14", "end": "A", "site_verdict": "OK"}


@pytest.mark.parametrize(
    ("heading", "meaning"), [(each, key) for key, listed in HEADINGS.items() for each in listed.split("|")]
)
def test_what_a_heading_means(heading, meaning):
    expected, path = parse_meaning(meaning), tuple(heading.split(" > "))
    cells, place = texts([CELLS.get(expected.column, "12")]), np.zeros(1, dtype=int)
    series = Series(" ".join(path), path, Role.COLUMN, CellRef("sheet", 0, 0), cells, place, place)
    found = first_guess(series, vocabulary_for(path)).meaning
    assert found._replace(unit="").spelled() == expected._replace(unit="").spelled()
    assert meaning == "ignore" or find_unit(found.unit) == find_unit(expected.unit)
