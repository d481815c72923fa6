import zipfile

import xlsxwriter

from stressfield.intake.files.limits import MOST_BYTES, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, MOST_UNPACKED_BYTES
from tests.benchmarks.checking import write_shift
from tests.benchmarks.timing import run_python
from tests.support.jobs import STEEL, STRAIGHT, write_job

MEMORY, SECONDS = 4 * 2**30, 300
CAPPED = (
    f"import resource, signal; resource.setrlimit(resource.RLIMIT_DATA, ({MEMORY}, {MEMORY})); "
    f"signal.alarm({SECONDS}); from stressfield.cli import main; main()"
)


def stepped(rows, remark=""):
    lines = (f"T{n // 10},{100 * (n % 10 + 1)},{10 * (n % 10 + 1)},{remark}\n" for n in range(rows))
    return "tendon,force [kN],reading [mm],remarks\n" + "".join(lines)


def wide(rows):
    extra = MOST_COLUMNS - 2
    header = "tendon,elongation [mm]" + "".join(f",x{n}" for n in range(extra))
    return header + "".join(f"\nT{n},100" + f",{n % 1000}" * extra for n in range(rows - 1))


def workbook(folder):
    """Rows of numbers, until it unpacks to nearly the limit."""
    path, columns = write_job(folder, defaults=STRAIGHT) / "log.xlsx", 100
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["tendon", "elongation [mm]", *(f"x{n}" for n in range(columns - 2))])
        for row in range(1, MOST_UNPACKED_BYTES // columns // 42):
            sheet.write_row(row, 0, [f"T{row}", 100, *[0.12345678901234] * (columns - 2)])
    with zipfile.ZipFile(path) as archive:
        share = sum(part.file_size for part in archive.infolist()) / MOST_UNPACKED_BYTES
    assert 0.95 < share <= 1, share
    return folder


def surveyed(folder):
    points = "".join(f"P,{n / 10},{n * (2000 - n) * 5e-7:.6f}\n" for n in range(2000))
    defaults = STEEL + 'mu = 0.2\nwobble = "0.001 /m"\nseating = "6 mm"'
    return write_job(folder, "", defaults, tendons="tendon,profile\nT,P", profiles=f"profile,x [m],y [m]\n{points}")


def log(text):
    return lambda folder: write_job(folder, defaults=STRAIGHT, log=text())


CASES = {
    "1,000,000 rows": (log(lambda: stepped(MOST_ROWS - 10)), "check"),
    "a file of 100 MB": (log(lambda: stepped(MOST_BYTES // 2170 * 10, "x" * 200)), "check"),
    "500 columns, 20,000,000 cells": (log(lambda: wide(MOST_CELLS // MOST_COLUMNS)), "check"),
    "a workbook of 400 MB unpacked": (workbook, "check", "--exit-zero"),
    "a profile of 2,000 points": (surveyed, "predict"),
    "10,001 stations, 199 tendons": (lambda folder: write_shift(folder, 199), "predict", "--stations=10001", "--json"),
    "a record of 5,000 tendons": (lambda folder: write_shift(folder, 5000), "report", "--out={}", "--exit-zero"),
    "cards for 5,000 tendons": (lambda folder: write_shift(folder, 5000), "predict", "--out={}"),
}


def at_each_limit(folder):
    """each stated limit, capped at 4 GB and 300 s; not on Windows"""
    for number, (what, (write, command, *options)) in enumerate(CASES.items()):
        job, options = write(folder / str(number)), [each.format(folder / f"out{number}") for each in options]
        try:
            seconds, memory = run_python("-c", CAPPED, command, job, *options)
            print(f"{what:30} {seconds:5.1f} s  {memory:5.0f} MB", flush=True)
        except RuntimeError as error:
            print(f"{what:30} FAILED: {str(error)[-20:]}", flush=True)
