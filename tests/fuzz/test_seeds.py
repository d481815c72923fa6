"""A few fixed seeds of each case, so that the fuzzer keeps working."""

import pytest

from tests.fuzz.cases import CASES, run_case


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", CASES)
def test_damage_gives_no_traceback_and_no_false_pass(tmp_path, name, seed):
    run_case(name, seed, tmp_path)


@pytest.mark.parametrize(
    ("name", "seed"), [("layouts", 32056), ("bytes", 33021), ("quantities", 33103), ("quantities", 34022)]
)
def test_a_case_that_once_gave_a_traceback(tmp_path, name, seed):
    run_case(name, seed, tmp_path)
