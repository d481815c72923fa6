from itertools import count
from textwrap import dedent

import pytest
from hypothesis import Phase, settings

from tests.support.jobs import write_job

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, phases=[Phase.explicit, Phase.generate], max_examples=60
)
settings.load_profile("seeded")


@pytest.fixture
def job(tmp_path):
    """Writes a job into a new folder each time that it is called."""
    numbers = count()
    return lambda *arguments, **tables: write_job(tmp_path / f"job{next(numbers)}", *arguments, **tables)


@pytest.fixture
def sheet(tmp_path):
    def sheet(text, name="sheet.csv", encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(dedent(text).strip("\n").encode(encoding))
        return path

    return sheet


@pytest.fixture
def files(sheet, tmp_path):
    """Write each text as a CSV file of one job; `logs__day` is logs/day.csv."""

    def files(**texts):
        for name, text in texts.items():
            sheet(text, f"{name.replace('__', '/')}.csv")
        return tmp_path

    return files
