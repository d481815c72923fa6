"""Random changes to text, tables, settings and JSON."""

import csv
import io
import json
import re

from stressfield.intake.schema.tables import TABLES

NUMBERS = [
    "0",
    "-0",
    "-1",
    "1",
    "2",
    "3",
    "0.5",
    "1e-9",
    "1e-320",
    "1e308",
    "1e999",
    "nan",
    "inf",
    "-inf",
    "NaN",
    "99999999999999999999999",
    "1,234",
    "1.234",
    "1,2,3",
    "1..2",
    ".5",
    "5.",
    "1/0",
    "0/2",
    "7/8",
    "1/3",
    "¼",
    "7¼",
    "²",
    "٣",
    "１２",
    "৪",
    "①",
    "1_0",
    "0x10",
    "1e",
    "1x10^400",
    "1'2\"",
    "5'-11½\"",
    "−5",
    "+5",
    "5%",
    "0%",
    "100%",
    "200%",
    "4S15",
    "1-3",
    "1-999999999",
    "9-1",
    "2026-13-45",
    "0001-01-01",
    "9999-12-31",
    "31.02.2026",
    "01/02/03",
    "12:61",
    "46000",
    "1.5e3",
]
WORDS = (
    *[
        "A",
        "B",
        "both",
        "total",
        "Sum",
        "released",
        "regrip",
        "seated",
        "let_back",
        "liftoff",
        "load",
        "free",
        "ignore",
        "yes",
        "none",
        "ok",
        "true",
        "to-level",
    ],
    *[
        "level-to-level",
        "straight",
        "plan",
        "pre",
        "unbonded",
        "transformed",
        "cell",
        "#REF!",
        "=1+1",
        "<b>",
        "{0}",
        "%s",
        "\\",
        "'",
        '"',
        "[",
        "]",
        "(",
        ")",
        ",",
        ";",
        "-",
        "/",
    ],
    *("", " ", "\t", "\n", "\0", "\ufeff", "\u202e", "\u00a0", "İ", "ß", "钢束", "😀", "A then B", "after seating"),
    *("9" * 5000, "a " * 3000, "(" * 3000, "1," * 3000, " " * 5000 + "x", "1-" * 2000),
)
UNITS = ["mm", "m", "in", "ft", "kN", "t", "ton", "MPa", "bar", "psi", "%", "deg", "rad", "/m", "mm2", "d", "years"]
COLUMNS = sorted({name for table in TABLES.values() for name in table.fields})
QUALIFIERS = ["end A", "end B", "total", "each end", "20 %", "100 %", "0 %", "initial", "final", "stroke 2", "seated"]
VALUES = [None, True, 0, -1, 2, 0.5, 1e308, float("nan"), float("inf"), 10**400, "", "x", "\0", "\ud800", [], {}, [[]]]


def token(random):
    number = random.choice(NUMBERS)
    return random.choice([number, number, f"{number} {random.choice(UNITS)}", random.choice(WORDS)])


def heading(random):
    parts = [random.choice(COLUMNS), *random.sample(QUALIFIERS, random.choice([0, 0, 1, 2]))]
    return " ".join(parts) + random.choice(["", *(f" [{unit}]" for unit in random.sample(UNITS, 3))])


def cell(random, rows):
    row = random.choice(rows)
    at, new = random.randrange(len(row)), token(random)
    row[at] = random.choice([new, new, new, row[at] + new, new + row[at]])


def header(random, rows):
    row = rows[random.choice([0, 0, 0, random.randrange(len(rows))])]
    at = random.randrange(len(row))
    row[at] = random.choice([heading(random), random.choice(row), f"{row[at]} {random.choice(QUALIFIERS + UNITS)}", ""])


def new_column(random, rows):
    name = random.choice(COLUMNS)
    field = next(table.fields[name] for table in TABLES.values() if name in table.fields)
    usual = [field.example, *field.choices.values(), ""]
    rows[0].append(name)
    for row in rows[1:]:
        row.append(random.choice(usual) if random.random() < 0.8 else token(random))


def layout(random, rows):
    at, column = random.randrange(len(rows)), random.randrange(len(rows[0]))
    random.choice(
        [
            lambda: rows.insert(random.randrange(len(rows)), list(rows[at])),
            lambda: rows.insert(random.randrange(len(rows)), rows.pop(at)),
            lambda: rows.insert(at, [token(random)]),
            lambda: rows.insert(at, [f"{heading(random)}:", token(random)]),
            lambda: rows.__delitem__(slice(max(at, 1), at + random.choice([1, 2, 999]))),
            lambda: rows[at].insert(0, ""),
            lambda: [row.pop(column) for row in rows if len(row) > max(column, 1)],
            lambda: [row.append(row[column]) for row in rows if len(row) > column],
            lambda: rows.__setitem__(slice(None), [list(each) for each in zip(*rows, strict=False)]),
            rows.reverse,
        ]
    )()


def table(random, data, change):
    """Bytes that are not UTF-8 are kept as they are."""
    text = data.decode(errors="surrogateescape")
    mark = ";" if ";" in text else ","
    rows = [row or [""] for row in csv.reader(io.StringIO(text, newline=""), delimiter=mark)]
    for _ in range(random.choice([1, 1, 2, 3])):
        change(random, rows)
    csv.writer(out := io.StringIO(), delimiter=mark, escapechar="\0").writerows(rows)
    return out.getvalue().encode(errors="surrogateescape")


def raw(random, data):
    at, size = random.randrange(len(data)), random.choice([1, 1, 4, 40])
    new = random.choice([b"", random.randbytes(size), token(random).encode(), data[at : at + size] * 3])
    return data[:at] + new + random.choice([data[at + size :]] * 5 + [b""])


def settings(random, data):
    lines = data.decode().splitlines()
    at, text = random.randrange(len(lines)), token(random)
    value = random.choice([text, json.dumps(text), json.dumps(heading(random)), json.dumps([text]), "{a=1}", "[[]]"])
    key = random.choice([*COLUMNS, *re.findall(r"^(\w+) =", data.decode(), re.M), "tolerance", "group_tolerance"])
    lines[at : at + 1] = random.choice(
        [[f"{lines[at].partition('=')[0]}= {value}"]] * 3 + [[lines[at], f"{key} = {value}"], [f"[{key}]"], []]
    )
    return "\n".join(lines).encode()


def nested(random, document):
    """One value, at any depth, is replaced or removed."""

    def places(value):
        for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
            yield value, key
            yield from places(value[key])

    holder, key = random.choice(list(places(document)))
    if random.random() < 0.2:
        del holder[key]
    else:
        holder[key] = json.loads(json.dumps(random.choice([*VALUES, token(random)])))
    return document
