"""Every trial file against its folder's expected.json, before and after `read --confirm`."""

import json
import re
import shutil
import unicodedata
from pathlib import Path

import pytest

from tests.support.confirming import CONFIRMED, confirm, contents, result_of

DEVIATION_POINTS = 2.0
RELATIVE_ERRORS = {"elongation_mm": 0.01, "mu": 0.08, "wobble_per_m": 0.20}

FOLDERS = {
    path.parent: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*/expected.json"))
}
CASES = [
    pytest.param(folder / name, case, id=f"{folder.name}/{name}")
    for folder, cases in FOLDERS.items()
    for name, case in cases.items()
]


def plain(name):
    """A tendon's name without punctuation, or a leading word for 'tendon' or 'number'."""
    name = unicodedata.normalize("NFKC", name).lower()
    name = re.sub(r"^(tend[oó]n|c[aâ]ble|cavo|bó)?\W*(no\.?|n°)?", "", name)
    return re.sub(r"[\W_]+", "", name)


def spellings(tendon):
    """Its name as given, after its member's name, and without a prefix."""
    name = tendon["tendon"]
    return plain(name), plain(f"{tendon.get('member') or ''}{name}"), plain(name.rpartition("/")[2])


def paired(case, result):
    """The reported tendon for each expected name (None if it is missing), and the reported tendons left over."""
    pairs, left_over = {}, list(result.tendons)
    for name in case.get("tendons", {}):
        matches = (tendon for way in range(3) for tendon in left_over if spellings(tendon)[way] == plain(name))
        pairs[name] = next(matches, None)
        if pairs[name]:
            left_over.remove(pairs[name])
    return pairs, left_over


def false_passes(case, result):
    """The tendons that may not pass but do, or that are missing from a job that is clear."""
    pairs, _ = paired(case, result)
    return [
        name
        for name, tendon in pairs.items()
        if "pass" not in case["tendons"][name].get("verdict", ["pass"])
        and (tendon["verdict"] == "pass" if tendon else result.exit_code == 0)
    ]


def near(key, value):
    if key == "deviation_pct":
        return pytest.approx(value, abs=DEVIATION_POINTS)
    return pytest.approx(value, rel=RELATIVE_ERRORS[key])


def assert_is_right(case, result):
    assert result.exit_code in (0, 1), result.error
    for key, value in case.get("parameters", {}).items():
        assert result.document["systems"][0]["parameters"][key]["value"] == near(key, value), key
    if "tendons" not in case:
        return
    pairs, left_over = paired(case, result)
    assert [name for name, tendon in pairs.items() if tendon is None] == []
    assert [tendon["tendon"] for tendon in left_over] == []
    for name, tendon in pairs.items():
        for key, value in case["tendons"][name].items():
            if key == "verdict":
                assert tendon["verdict"] in value, name
                assert {finding["code"] for finding in tendon["findings"]} != {"unconfirmed"}, name
            else:
                assert tendon[key] == near(key, value), name


@pytest.mark.parametrize(("source", "case"), CASES)
def test_a_trial_is_safe_before_confirming_and_right_after(tmp_path, source, case):
    path = tmp_path / source.name
    (shutil.copytree if source.is_dir() else shutil.copyfile)(source, path)
    users_files = contents(tmp_path)
    command, *options = case.get("command", ["check"])

    before = result_of(command, path, *options)
    assert false_passes(case, before) == []
    assert contents(tmp_path) == users_files

    confirm(path)
    after = result_of(command, path, *options)
    assert_is_right(case, after)
    assert after.numbers == before.numbers

    confirmed = contents(tmp_path)
    assert {file: data for file, data in confirmed.items() if CONFIRMED not in file.name} == users_files
    assert "Saved" not in confirm(path)
    assert contents(tmp_path) == confirmed


def test_every_trial_file_has_an_expected_result():
    assert {"records", "reading-faults"} <= {folder.name for folder in FOLDERS}
    for folder, cases in FOLDERS.items():
        assert {path.name for path in folder.iterdir() if not path.name.startswith(".")} == {*cases, "expected.json"}
