"""The file of sign-offs under editing, a kill, a full disk and several signers."""

import errno
import json
import os
import subprocess
import sys

import pytest

from stressfield.signoff.book import fingerprint
from tests.support.jobs import STRAIGHT, by_name, document, refusal, run


@pytest.fixture
def signed(job):
    folder = job(defaults=STRAIGHT, log="tendon,elongation [mm]\n" + "".join(f"T{n},100\n" for n in range(8)))
    for number in range(3):
        run("sign", folder, "--by", f"Signer {number}", "--tendon", f"T{number}")
    return folder


def without_entry(number):
    def change(text):
        book = json.loads(text)
        del book["entries"][number]
        return json.dumps(book)

    return change


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace("Signer 1", "Another"), "entry 2 was edited"),
        (lambda text: text.replace('"elongation_mm": 100.0', '"elongation_mm": 99.0', 1), "entry 1 was edited"),
        (lambda text: text.replace('"by": "Signer 1"', '"by": "Another", "by": "Signer 1"'), "a key stands twice"),
        (without_entry(0), "an entry before entry 2 was removed"),
        (without_entry(1), "an entry before entry 3 was removed"),
        (without_entry(2), "its last entry was removed"),
        (lambda text: text[: len(text) // 2], "is broken"),
        (lambda _: "", "is broken"),
        (lambda _: "[]", "is broken"),
    ],
)
def test_damage_is_reported_and_nothing_is_added_to_it(signed, change, message):
    path = signed / "signoffs.json"
    path.write_text(damaged := change(path.read_text()))
    result = run("verify", signed)
    assert result.exit_code == 1 and message in result.stdout
    assert "current" not in [each["signed"] for each in by_name("check", signed).values()]
    assert message in refusal("sign", signed, "--by", "Ana")
    assert path.read_text() == damaged


def test_an_editors_own_layout_is_no_damage_and_a_newer_format_is_refused(signed):
    path = signed / "signoffs.json"
    book = json.loads(path.read_text())
    path.write_bytes(json.dumps(book, indent=8).replace("\n", "\r\n").encode("utf-8-sig"))
    assert run("verify", signed).exit_code == 0
    path.write_text(json.dumps({**book, "format": 2}))
    assert "is in format 2" in refusal("verify", signed)


def test_a_full_disk_leaves_the_file_as_it_was(signed, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = {path.name: path.read_bytes() for path in signed.iterdir()}
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left on device" in refusal("sign", signed, "--by", "Ana")
    assert {path.name: path.read_bytes() for path in signed.iterdir()} == before


def signer(folder, tendon, before=""):
    program = f"import os, pathlib\n{before}\nfrom stressfield.cli import main\nmain()"
    command = [sys.executable, "-c", program, "sign", folder, "--by", "Ana", "--tendon", tendon]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


@pytest.mark.parametrize(
    "death",
    [
        "os.fsync = lambda file: (os.ftruncate(file, 900), os._exit(9))",
        "pathlib.Path.replace = lambda *_: os._exit(9)",
    ],
)
def test_a_signer_that_dies_while_writing_leaves_no_half_entry_and_no_lock(signed, death):
    before = (signed / "signoffs.json").read_bytes()
    assert signer(signed, "T5", death).wait() == 9
    assert (signed / "signoffs.json").read_bytes() == before
    assert document("sign", signed, "--by", "Ana", "--tendon", "T5")["entry"]["number"] == 4
    assert run("verify", signed).exit_code == 0


def test_several_signers_at_once_lose_nothing(signed):
    slow_disk = "import time; sync = os.fsync; os.fsync = lambda file: (time.sleep(0.4), sync(file))"
    signers = [signer(signed, f"T{number}", slow_disk) for number in range(3, 8)]
    assert [each.wait() for each in signers] == [0] * 5
    result = document("verify", signed)
    assert (result["summary"]["current"], len(result["entries"]), result["damage"]) == (8, 8, [])


@pytest.mark.parametrize("value", ["NaN", "Infinity", "1e999", "9" * 5000, "[]", '{"a": 1}'], ids=lambda text: text[:9])
@pytest.mark.parametrize("key", ["measured_mm", "predicted_mm"])
def test_a_value_that_we_never_write_is_damage_even_under_new_fingerprints(signed, key, value):
    book = json.loads((path := signed / "signoffs.json").read_text())
    last = book["entries"][-1]
    last["tendons"][0]["result"][key] = json.loads(value) if value[0] in "[{" else "here"
    book["last"] = last["fingerprint"] = fingerprint(last)
    path.write_text(json.dumps(book).replace('"here"', value))
    assert document("verify", signed)["damage"]
    assert by_name("check", signed)["T2"]["signed"] != "current"


@pytest.mark.parametrize("reading", [{}, {"end": "B"}, {"end": "A", "pull": 2}])
def test_a_signed_reading_that_lacks_its_keys_shows_as_a_change(signed, reading):
    book = json.loads((path := signed / "signoffs.json").read_text())
    last = book["entries"][-1]
    last["tendons"][0]["readings"].append(reading)
    book["last"] = last["fingerprint"] = fingerprint(last)
    path.write_text(json.dumps(book))
    log = signed / "log.csv"
    log.write_text(f"\n{log.read_text()}")  # with the signed bytes, the snapshot would not be consulted
    assert by_name("verify", signed)["T2"]["signed"] == "changed"
