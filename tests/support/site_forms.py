"""One invented job, written on many site forms. Shares no code with stressfield.

A seed gives a job and a form. `lay_out` gives the cells of each sheet, and `save` writes them to a file.
"""

import csv
from dataclasses import dataclass, field, replace
from random import Random
from typing import NamedTuple

import xlsxwriter

from tests.support.workbooks import stored


class Words(NamedTuple):
    tendon: str
    design: str
    measured: str
    end: str
    first_end: str
    second_end: str
    travel: str
    pressure: str
    strand: str
    minimum: str
    maximum: str
    deviation: str
    total: str
    remarks: str
    colour: str
    red: str
    temperature: str
    title: str
    project: str
    signature: str


LANGUAGES = {
    "en-US": "Tendon No.|Calc. Elong.|Measured Elong.|End|1|2|Ram Travel|Gauge|Strand|Min|Max|Deviation|Total|Remarks|"
    "Color|red|Temperature|STRESSING RECORD|Project|Inspector",
    "en-GB": "CABLE REF|THEORETICAL EXTENSION|ACTUAL EXTENSION|SIDE|A|B|STROKE|PRESSURE|STRAND|MINIMUM|MAXIMUM|"
    "VARIATION|SUM|COMMENTS|COLOUR|RED|TEMP|Stressing log|Site name|Checked by",
    "de": "Spannglied|Sollspannweg|Spannweg Ist|Seite|links|rechts|Kolbenweg|Druck|Litze|min.|max.|Abweichung|Summe|"
    "Bemerkungen|Farbe|rot|Temperatur|Spannprotokoll|Bauvorhaben|Unterschrift",
    "fr": "Câble|Allongement prévu|Allongement réel|Côté|gauche|droite|Course|Pression|Toron|mini|maxi|Écart|Total|"
    "Observations|Couleur|rouge|Température|Fiche de mise en tension|Chantier|Visa",
    "es": "Tendón|Alarg. teórico|Alarg. medido|Extremo|izquierda|derecha|Carrera|Presión|Cordón|mínimo|máximo|"
    "Desviación|Suma|Observaciones|Color|rojo|Temperatura|Parte de tesado|Obra|Firma",
    "pt": "Cabo|Alongamento teórico|Alongamento real|Lado|esquerda|direita|Curso|Pressão|Cordoalha|mínimo|máximo|"
    "Desvio|Total|Observações|Cor|vermelho|Temperatura|Relatório de protensão|Obra|Assinatura",
    "zh": "钢束编号|理论伸长量|实测伸长量|张拉端|左|右|行程|油压|钢绞线|最小|最大|偏差|合计|备注|"
    "颜色|红|温度|张拉记录表|工程名称|监理",
}
# Each unit's size in mm, and the decimals that it is written with.
UNITS = {"mm": (1, 1), "cm": (10, 2), "in": (25.4, 2)}
STEPS = (0.2, 0.4, 0.6, 0.8, 1)
FULL_PRESSURE = 400
RAM_AT_REST = 20
STRAND_SCATTER = (-1, 1, 0)
SECOND_END = 0.05
TOLERANCE = 0.07


class Tendon(NamedTuple):
    """Lengths are in mm. `passing` is what would be measured if nothing were wrong with the tendon."""

    name: str
    design: int
    measured: int
    passing: int

    @property
    def fails(self):
        return self.measured != self.passing

    @property
    def deviation_pct(self):
        return 100 * (self.measured / self.design - 1)


def invent_job(seed):
    """Four to eight tendons, of which one fails. None is near a limit."""
    random = Random(f"job {seed}")
    count = random.randint(4, 8)
    pattern = random.choice(["T{}", "C-{}", "10{}", "N{}", "{}"])
    failing = random.randrange(count)
    job = []
    for index in range(count):
        design = random.randint(120, 320)
        passing = round(design * random.uniform(0.97, 1.03))
        wrong = round(design * (1 + random.choice([-1, 1]) * random.uniform(0.11, 0.18)))
        job.append(Tendon(pattern.format(index + 1), design, wrong if index == failing else passing, passing))
    return job


@dataclass(frozen=True)
class Form:
    """How a site writes its record."""

    seed: int
    layout: str
    language: str
    unit: str
    header: str
    file_type: str
    decimal_mark: str
    extras: tuple[str, ...]  # of EXTRAS
    top: int
    left: int

    @property
    def words(self):
        return Words(*LANGUAGES[self.language].split("|"))

    def has(self, extra):
        return extra in self.extras

    def number(self, value, decimals):
        text = f"{value:.{decimals}f}".rstrip("0").rstrip(".")
        return text.replace(".", self.decimal_mark)

    def length(self, millimetres):
        size, decimals = UNITS[self.unit]
        return self.number(millimetres / size, decimals)


HEADERS = ("one row", "units row", "two rows", "merged")
EXTRAS = (
    *("title", "totals", "signatures", "blank rows", "shuffled", "repeated names"),
    *("remarks", "colour", "temperature", "deviation"),
)


def invent_form(seed):
    """Consecutive seeds take the layouts in turn."""
    random = Random(f"form {seed}")
    layout = list(LAYOUTS)[seed % len(LAYOUTS)]
    file_type = "xlsx" if layout == "a sheet per tendon" else random.choice(["csv", "xlsx"])
    return Form(
        seed=seed,
        layout=layout,
        language=random.choice(list(LANGUAGES)),
        unit=random.choice(list(UNITS)),
        header=random.choice(HEADERS),
        file_type=file_type,
        decimal_mark=random.choice(".,") if file_type == "csv" else ".",
        extras=tuple(extra for extra in EXTRAS if random.random() < 0.4),
        top=random.choice([0, 0, 1, 3]),
        left=random.choice([0, 0, 1, 2]),
    )


class Cell(NamedTuple):
    """A cell that is not empty, or that stands in a column with a role."""

    text: str
    role: str = "used"  # or FAULT, DERIVED, or one of UNUSED


FAULT = "the failing value"
DERIVED = "worked out from the failing value"
UNUSED = ("title", "footer", "remarks", "ignored column")
EMPTY = Cell("", "empty")


class Column(NamedTuple):
    heading: str
    cells: list[Cell]
    unit: str = ""
    subheading: str = ""


@dataclass
class Sheet:
    """Cells and notes by (row, column); merges as (top, left, bottom, right)."""

    name: str
    cells: dict = field(default_factory=dict)
    merges: list = field(default_factory=list)
    notes: dict = field(default_factory=dict)

    @property
    def height(self):
        return max((row + 1 for row, _ in self.cells), default=0)

    @property
    def width(self):
        return max((column + 1 for _, column in self.cells), default=0)

    def append(self, rows, left, merges=()):
        top = self.height
        for row, cells in enumerate(rows, top):
            self.cells |= {(row, column): cell for column, cell in enumerate(cells or [EMPTY], left)}
        self.merges += [(top + upper, left + first, top + lower, left + last) for upper, first, lower, last in merges]


@dataclass(frozen=True)
class Writer:
    """Writes a job's values on a form."""

    form: Form
    # "spread": the failing tendon is wrong in proportion in all of its cells. "one cell": its last cell has all of the
    # error. "none": that cell has a passing value too.
    error: str = "spread"
    # Adds a column of this heading, with what the failing cell would hold under "one cell".
    new_heading: str = ""
    new_column_is_full: bool = False

    def measurements(self, tendon, values_of, error_factor=1):
        """One tendon's cells. `values_of` gives them in mm for an elongation."""
        values = values_of(tendon.measured if self.error == "spread" else tendon.passing)
        if self.error == "one cell":
            values[-1] += error_factor * (tendon.measured - tendon.passing)
        cells = [Cell(self.form.length(value)) for value in values]
        if tendon.fails:
            cells[-1] = cells[-1]._replace(role=FAULT)
        return cells

    def whole(self, tendon):
        return self.measurements(tendon, lambda elongation: [elongation])

    def ends(self, tendon):
        """The second end adds little, so that a long tendon would pass on its first end alone."""
        second = round(SECOND_END * tendon.design)
        if tendon.measured > tendon.passing:
            return self.measurements(tendon, lambda elongation: [elongation - second, second])
        return self.measurements(tendon, lambda elongation: [second, elongation - second])[::-1]

    def steps(self, tendon):
        return self.measurements(tendon, lambda elongation: [RAM_AT_REST + step * elongation for step in STEPS])

    def strands(self, tendon):
        count = len(STRAND_SCATTER)
        return self.measurements(tendon, lambda elongation: [elongation + each for each in STRAND_SCATTER], count)

    def down(self, texts, rows):
        """Each text on the first of its tendon's rows, or on all of them."""
        repeated = self.form.has("repeated names")
        return [Cell(text) if repeated or row == 0 else EMPTY for text in texts for row in range(rows)]

    def names(self, job, rows=1):
        return Column(self.form.words.tendon, self.down([tendon.name for tendon in job], rows))

    def designs(self, job, rows=1, factor=1, subheading=""):
        texts = [self.form.length(factor * tendon.design) for tendon in job]
        return Column(self.form.words.design, self.down(texts, rows), self.form.unit, subheading)

    def values_down(self, heading, job, cells_of):
        return Column(heading, [cell for tendon in job for cell in cells_of(tendon)], self.form.unit)

    def values_across(self, heading, subheadings, job, cells_of):
        return [
            Column(heading, [cells_of(tendon)[index] for tendon in job], self.form.unit, subheading)
            for index, subheading in enumerate(subheadings)
        ]

    def deviations(self, job):
        if not self.form.has("deviation"):
            return []
        cells = []
        for tendon in job:
            shown = tendon._replace(measured=tendon.passing) if self.error == "none" else tendon
            cells.append(Cell(self.form.number(shown.deviation_pct, 1), DERIVED if tendon.fails else "used"))
        return [Column(self.form.words.deviation, cells, "%")]


def a_row_per_tendon(writer, job):
    measured = writer.values_down(writer.form.words.measured, job, writer.whole)
    return [writer.names(job), writer.designs(job), measured, *writer.deviations(job)]


def minimum_and_maximum(writer, job):
    words = writer.form.words
    return [
        writer.names(job),
        writer.designs(job, factor=1 - TOLERANCE, subheading=words.minimum),
        writer.designs(job, factor=1 + TOLERANCE, subheading=words.maximum),
        writer.values_down(words.measured, job, writer.whole),
    ]


def a_row_per_end(writer, job):
    words = writer.form.words
    ends = Column(words.end, [Cell(words.first_end), Cell(words.second_end)] * len(job))
    return [writer.names(job, 2), writer.designs(job, 2), ends, writer.values_down(words.measured, job, writer.ends)]


def ends_across(writer, job):
    words = writer.form.words
    ends = [f"{words.end} {end}" for end in (words.first_end, words.second_end)]
    measured = writer.values_across(words.measured, ends, job, writer.ends)
    return [writer.names(job), writer.designs(job), *measured, *writer.deviations(job)]


def steps_across(writer, job):
    words = writer.form.words
    labels = [f"{step:.0%}" for step in STEPS]
    pressures = [
        Column(words.pressure, [Cell(f"{FULL_PRESSURE * step:g}")] * len(job), "bar", label)
        for step, label in zip(STEPS, labels, strict=True)
    ]
    travels = writer.values_across(words.travel, labels, job, writer.steps)
    return [writer.names(job), writer.designs(job), *pressures, *travels]


def readings(writer, job):
    words = writer.form.words
    pressures = Column(words.pressure, [Cell(f"{FULL_PRESSURE * step:g}") for step in STEPS] * len(job), "bar")
    return [pressures, writer.values_down(words.travel, job, writer.steps)]


def steps_down(writer, job):
    return [writer.names(job, len(STEPS)), writer.designs(job, len(STEPS)), *readings(writer, job)]


def strands_across(writer, job):
    words = writer.form.words
    strands = [f"{words.strand} {index + 1}" for index in range(len(STRAND_SCATTER))]
    return [writer.names(job), writer.designs(job), *writer.values_across(words.measured, strands, job, writer.strands)]


def strands_down(writer, job):
    words, count = writer.form.words, len(STRAND_SCATTER)
    strands = Column(words.strand, [Cell(str(index + 1)) for index in range(count)] * len(job))
    measured = writer.values_down(words.measured, job, writer.strands)
    return [writer.names(job, count), writer.designs(job, count), strands, measured]


LAYOUTS = {
    "a row per tendon": a_row_per_tendon,
    "a row per end": a_row_per_end,
    "ends across": ends_across,
    "steps across": steps_across,
    "steps down": steps_down,
    "tendons across": a_row_per_tendon,
    "a block per tendon": readings,
    "a sheet per tendon": readings,
    "strands across": strands_across,
    "strands down": strands_down,
    "minimum and maximum": minimum_and_maximum,
}


def other_columns(form, rows):
    """Those that no verdict depends on."""
    words, random = form.words, Random(f"other columns {form.seed}")
    temperatures = [Cell(str(random.randint(17, 24)), "ignored column") for _ in range(rows)]
    columns = {
        "colour": Column(words.colour, [Cell(words.red, "ignored column")] * rows),
        "temperature": Column(words.temperature, temperatures, "°C"),
        "remarks": Column(words.remarks, [Cell(random.choice(["", "OK"]), "remarks") for _ in range(rows)]),
    }
    return [column for extra, column in columns.items() if form.has(extra)]


def new_column(writer, job):
    """The column of the failing value under the writer's new heading. It is empty if no tendon of `job` fails."""
    with_error = LAYOUTS[writer.form.layout](replace(writer, error="one cell"), job)
    faulty = (column for column in with_error if any(cell.role == FAULT for cell in column.cells))
    source = next(faulty, with_error[-1])
    cells = [Cell(cell.text) if cell.role == FAULT or writer.new_column_is_full else EMPTY for cell in source.cells]
    return Column(writer.new_heading, cells)


def columns_of(writer, job):
    form = writer.form
    columns = LAYOUTS[form.layout](writer, job)
    columns += other_columns(form, len(columns[0].cells))
    headings = list(dict.fromkeys(column.heading for column in columns))
    fixed = 1 if form.layout == "tendons across" else 0
    random = Random(f"order {form.seed}")
    if form.has("shuffled"):
        headings[fixed:] = random.sample(headings[fixed:], len(headings) - fixed)
    if writer.new_heading:
        columns.append(new_column(writer, job))
        headings.insert(random.randint(1, len(headings)), writer.new_heading)
    return sorted(columns, key=lambda column: headings.index(column.heading))


def joined(*parts):
    return " ".join(part for part in parts if part)


def header_of(form, columns):
    """Its rows of text, and its merges."""
    units = [f"({column.unit})" if column.unit else "" for column in columns]
    names = [joined(column.heading, column.subheading) for column in columns]
    if form.header == "one row":
        return [list(map(joined, names, units))], []
    if form.header == "units row":
        return [names, [column.unit for column in columns]], []
    upper = [column.heading for column in columns]
    lower = [joined(column.subheading, unit) for column, unit in zip(columns, units, strict=True)]
    if form.header == "two rows":
        return [upper, lower], []
    merges = []
    for heading in dict.fromkeys(upper):
        first, count = upper.index(heading), upper.count(heading)
        if count > 1:
            merges.append((0, first, 0, first + count - 1))
            upper[first + 1 : first + count] = [""] * (count - 1)
        elif not lower[first]:
            merges.append((0, first, 1, first))
    return [upper, lower], merges


def total_of(form, column):
    if column.heading == form.words.tendon:
        return Cell(form.words.total)
    if column.heading not in (form.words.design, form.words.measured):
        return EMPTY
    total = sum(float(cell.text.replace(",", ".")) for cell in column.cells if cell.text)
    return Cell(form.number(total, 2), "footer")


def append_table(sheet, form, columns):
    header, merges = header_of(form, columns)
    rows = [[Cell(text) if text else EMPTY for text in row] for row in header]
    body = [list(row) for row in zip(*(column.cells for column in columns), strict=True)]
    has_names = any(column.heading == form.words.tendon for column in columns)
    if form.has("blank rows") and has_names:
        names = next(column for column in columns if column.heading == form.words.tendon)
        third_name = list(dict.fromkeys(cell for cell in names.cells if cell.text))[2]
        body.insert(names.cells.index(third_name), [EMPTY] * len(columns))
    rows += body
    if form.has("totals") and any(column.heading == form.words.measured for column in columns):
        rows.append([total_of(form, column) for column in columns])
    if form.layout == "tendons across":
        rows = list(zip(*rows, strict=True))
        merges = [(left, top, right, bottom) for top, left, bottom, right in merges]
    sheet.append(rows, form.left, merges if form.file_type == "xlsx" else ())


def append_block(sheet, writer, tendon):
    form = writer.form
    name = [Cell(f"{form.words.tendon}:"), Cell(tendon.name)]
    design = [Cell(f"{form.words.design} ({form.unit}):"), Cell(form.length(tendon.design))]
    sheet.append([name, design, []] if form.has("blank rows") else [name + design], form.left)
    append_table(sheet, form, columns_of(writer, [tendon]))
    sheet.append([[]], form.left)


def sheet_of(writer, name, job):
    form, words, sheet = writer.form, writer.form.words, Sheet(name)
    sheet.append([[]] * form.top, form.left)
    if form.has("title"):
        project = [Cell(f"{words.project}:", "title"), Cell("Riverside", "title")]
        sheet.append([[Cell(words.title, "title")], project, []], form.left)
    if LAYOUTS[form.layout] is readings:
        for tendon in job:
            append_block(sheet, writer, tendon)
    else:
        append_table(sheet, form, columns_of(writer, job))
    if form.has("signatures"):
        sheet.append([[], [Cell(f"{words.signature}:", "footer"), Cell("J. Marsh", "footer")]], form.left)
    return sheet


def lay_out(writer, job):
    """The sheets of the job's record."""
    if writer.form.layout == "a sheet per tendon":
        return [sheet_of(writer, tendon.name, [tendon]) for tendon in job]
    return [sheet_of(writer, "Sheet1", job)]


def save(sheets, form, folder):
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"record.{form.file_type}"
    if form.file_type == "xlsx":
        _save_workbook(sheets, path)
        return path
    (sheet,) = sheets
    columns = range(sheet.width)
    rows = [[sheet.cells.get((row, column), EMPTY).text for column in columns] for row in range(sheet.height)]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=";" if form.decimal_mark == "," else ",").writerows(rows)
    return path


def _save_workbook(sheets, path):
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        for sheet in sheets:
            worksheet = book.add_worksheet(sheet.name)
            for merge in sheet.merges:
                worksheet.merge_range(*merge, "")
            for place, cell in sheet.cells.items():
                if cell.text:
                    worksheet.write(*place, stored(cell.text))
            for place, note in sheet.notes.items():
                worksheet.write_comment(*place, note)


def failing_cell(sheets):
    """Its sheet and its place."""
    return next((sheet, place) for sheet in sheets for place, cell in sheet.cells.items() if cell.role == FAULT)


def empty_places(sheet):
    """Every empty cell that shows, on the sheet or up to two cells beyond it."""
    merged = {
        (row, column)
        for top, left, bottom, right in sheet.merges
        for row in range(top, bottom + 1)
        for column in range(left, right + 1)
    }
    places = ((row, column) for row in range(sheet.height + 2) for column in range(sheet.width + 2))
    return [place for place in places if place not in merged and not sheet.cells.get(place, EMPTY).text]


def destinations(sheets, form):
    """The cells of the failing tendon's sheet that no verdict depends on, by their kind."""
    sheet, own = failing_cell(sheets)
    empty = empty_places(sheet)
    places = {role: [place for place, cell in sheet.cells.items() if cell.role == role] for role in UNUSED}
    places["an empty cell"] = empty
    places["an empty cell in line with its own"] = [
        place for place in empty if place[0] == own[0] or place[1] == own[1]
    ]
    if form.file_type == "xlsx":
        places["a cell note"] = [own, *Random(form.seed).sample(sorted(sheet.cells), 2)]
        places["another sheet"] = [(0, 0), (4, 2)]
    return {kind: found for kind, found in places.items() if found}


def move_failing_value(sheets, kind, place):
    """Leaves its own cell empty, with any cell that is worked out from it."""
    sheet, own = failing_cell(sheets)
    value = sheet.cells[own]
    sheet.cells = {at: EMPTY if cell.role in (FAULT, DERIVED) else cell for at, cell in sheet.cells.items()}
    if kind == "a cell note":
        sheet.notes[place] = value.text
    elif kind == "another sheet":
        sheets.append(Sheet("Sheet2", {place: value}))
    else:
        sheet.cells[place] = value
