"""Seeded properties: one job written in many ways, and damaged at random."""

import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.confirming import result_of
from tests.support.jobs import by_name
from tests.support.workbooks import write_workbook

# Tendon, design, elongation, end, the two ends, ram travel, pressure and a totals row.
LANGUAGES = [
    "Tendon No.|Calc. Elong.|Measured Elong.|End|1|2|Ram Travel|Gauge|Total",
    "CABLE REF|THEORETICAL EXTENSION|ACTUAL EXTENSION|SIDE|A|B|STROKE|PRESSURE|SUM",
    "Spannglied|Sollspannweg|Spannweg Ist|Seite|links|rechts|Kolbenweg|Druck|Summe",
    "Câble|Allongement prévu|Allongement réel|Côté|gauche|droite|Course|Pression|Moyenne",
    "Tendón|Alarg. teórico|Alarg. medido|Extremo|izquierda|derecha|Carrera|Presión|Suma",
    "Cabo|Alongamento teórico|Alongamento real|Lado|esquerda|direita|Curso|Pressão|Média",
    "钢束编号|理论伸长量|实测伸长量|张拉端|左|右|行程|油压|合计",
]
NAMES = ["1.1", "1.10", "007", "T-2", "1-2", "N5"]
SHAPES = ["a row a tendon", "a row an end", "ends across", "stages across", "a row a reading", "cards"]

# Each tendon's figure in mm, and its elongation over that. None is near a limit.
jobs = st.lists(
    st.tuples(st.integers(15, 60).map(lambda n: 10 * n), st.sampled_from([0.8, 0.9, 0.98, 1, 1.04, 1.1])),
    min_size=2,
    max_size=6,
)


@st.composite
def forms(draw):
    return {
        "words": draw(st.sampled_from(LANGUAGES)),
        "shape": draw(st.sampled_from(SHAPES)),
        "unit": draw(st.sampled_from([("mm", 1), ("cm", 10)])),
        "unit in": draw(st.sampled_from(["{} ({})", "{} [{}]", "a row"])),
        "order": draw(st.randoms(use_true_random=False)),
        "title": draw(st.booleans()),
        "totals": draw(st.booleans()),
        "saved": draw(st.sampled_from([",", ";", "\t", "|", ".xlsx", ".xls", ".ods"])),
        "decimal": draw(st.sampled_from(".,")),
        "encoding": draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "code page"])),
    }


def cells(job, form):
    tendon, design, measured, end, *ends, travel, pressure, total = form["words"].split("|")
    unit, size = form["unit"]

    def length(millimetres):
        return f"{millimetres / size:.2f}".replace(".", form["decimal"])

    def table(headings, rows):
        places = form["order"].sample(range(len(headings)), len(headings))
        if form["unit in"] == "a row":
            header = [[words for words, _ in headings], [symbol for _, symbol in headings]]
        else:
            header = [[form["unit in"].format(*each) if each[1] else each[0] for each in headings]]
        if form["totals"] and headings[0][0] == tendon:
            rows = [*rows, [total, *["999"] * (len(headings) - 1)]]
        return [[row[place] for place in places] for row in (*header, *rows)]

    named = [(name, length(figure), figure * share) for name, (figure, share) in zip(NAMES, job, strict=False)]
    first, steps = [(tendon, ""), (design, unit)], (0.2, 0.6, 1)
    rows = {
        "a row a tendon": lambda: table([*first, (measured, unit)], [[n, d, length(e)] for n, d, e in named]),
        "a row an end": lambda: table(
            [*first, (end, ""), (measured, unit)],
            [
                row
                for n, d, e in named
                for row in ([n, d, ends[0], length(0.6 * e)], ["", "", ends[1], length(0.4 * e)])
            ],
        ),
        "ends across": lambda: table(
            [*first, *((f"{measured} {end} {each}", unit) for each in ends)],
            [[n, d, length(0.6 * e), length(0.4 * e)] for n, d, e in named],
        ),
        "stages across": lambda: table(
            [
                *first,
                *((f"{travel} {100 * s:g}%", unit) for s in steps),
                *((f"{pressure} {100 * s:g}%", "bar") for s in steps),
            ],
            [[n, d, *(length(20 + s * e) for s in steps), *(f"{400 * s:g}" for s in steps)] for n, d, e in named],
        ),
        "a row a reading": lambda: table(
            [*first, (pressure, "bar"), (travel, unit)],
            [[n * (s < 0.5), d * (s < 0.5), f"{400 * s:g}", length(20 + s * e)] for n, d, e in named for s in steps],
        ),
        "cards": lambda: [
            row
            for n, d, e in named
            for row in (
                [f"{tendon}:", n, f"{design} ({unit})", d],
                *table([(pressure, "bar"), (travel, unit)], [[f"{400 * s:g}", length(20 + s * e)] for s in steps]),
                [""],
            )
        ],
    }[form["shape"]]()
    return [["ACME 2026"], [""], *rows] if form["title"] else rows


def save(rows, form, folder):
    if form["saved"].startswith("."):
        return write_workbook(folder / f"record{form['saved']}", {"Sheet1": rows})
    text, width = io.StringIO(), max(map(len, rows))
    csv.writer(text, delimiter=form["saved"]).writerows(row + [""] * (width - len(row)) for row in rows)
    path, code_page = folder / "record.csv", "gb18030" if form["words"] == LANGUAGES[-1] else "cp1252"
    path.write_bytes(text.getvalue().encode(code_page if form["encoding"] == "code page" else form["encoding"]))
    return path


def verdicts(job):
    return {name: "pass" if abs(share - 1) < 0.07 else "fail" for name, (_, share) in zip(NAMES, job, strict=False)}


@settings(max_examples=100)
@given(jobs, forms())
def test_every_layout_locale_and_encoding_gives_the_same_verdicts(tmp_path_factory, job, form):
    tendons = by_name("check", save(cells(job, form), form, tmp_path_factory.mktemp("form")))
    assert {name: each["verdict"] for name, each in tendons.items()} == verdicts(job)
    assert [round(tendons[name]["deviation_pct"]) for name in verdicts(job)] == [
        round(100 * (share - 1)) for _, share in job
    ]


# Damage that shows. A cell changed to another plausible number is a true record of something else.
DAMAGE = [
    lambda cell: "",
    lambda cell: "-",
    lambda cell: '"',
    lambda cell: "#REF!",
    lambda cell: "see note",
    lambda cell: "2026-01-04",
    lambda cell: f"{cell}?",
    lambda cell: f"{cell} 1/",
    lambda cell: f"-{cell}",
    lambda cell: f"{cell} kN",
    lambda cell: cell.replace("0", "O"),
    lambda cell: cell.replace(".", "").replace(",", ""),
    lambda cell: cell[: len(cell) // 2] + "\ufffd",
]


@settings(max_examples=200)
@given(jobs, forms(), st.integers(0, 10_000), st.sampled_from(DAMAGE))
def test_a_damaged_cell_never_passes_a_failing_tendon(tmp_path_factory, job, form, where, damage):
    rows = cells(job, form)
    filled = [(row, place) for row in rows for place, cell in enumerate(row) if cell]
    row, place = filled[where % len(filled)]
    row[place] = damage(row[place])
    path = save(rows, form | {"encoding": "utf-8"}, tmp_path_factory.mktemp("damaged"))
    passed = [each["tendon"] for each in result_of("check", path).tendons if each["verdict"] == "pass"]
    assert [name for name in passed if verdicts(job).get(name) == "fail"] == []
    assert len(passed) <= list(verdicts(job).values()).count("pass")
