"""A command's JSON together with the statements behind it, so that a test can assert keys, cells and numbers.

tendon = stated("check", folder)["T"]
assert tendon["verdict"] == "fail"
assert Like("long", measured=0.110) in tendon.findings
"""

from importlib import import_module
from unittest.mock import patch

import pytest

from stressfield.findings import Statement
from stressfield.reporting.catalogue import sentences
from tests.support.jobs import document


class Entry(dict):
    """A part of the JSON. Its attributes hold the statements that its items of the same names put into words."""


class Like:
    """Equals a statement with this key, and with whichever cells, strands and values are given. Values are in SI."""

    def __init__(self, key, /, *cells, of_strands=None, **values):
        self.key, self.cells, self.strands = key, cells, of_strands
        self.values = {name: pytest.approx(each) if isinstance(each, float) else each for name, each in values.items()}

    def __eq__(self, other):
        return (
            isinstance(other, Statement)
            and other.key == self.key
            and other.cells[: len(self.cells)] == self.cells
            and self.strands in (None, other.strands)
            and all(name in other.values and each == other.values[name] for name, each in self.values.items())
        )

    def __repr__(self):
        return f"Like({self.key!r}, cells={self.cells}, values={self.values}, strands={self.strands})"


def within(statements):
    """These, and the statements among their values: a bad cell's problem, its advice, and so on."""
    found = []
    for each in statements:
        if isinstance(each, Statement):
            found += [each, *within(each.values.values())]
        elif isinstance(each, tuple):
            found += within(each)
    return found


def stated(command, *arguments):
    """Each tendon's entry, by its name."""
    return {tendon["tendon"]: tendon for tendon in stated_job(command, *arguments)["tendons"]}


def stated_job(command, *arguments):
    """Runs check, predict or losses from the command line, and keeps the result that its JSON is made from."""
    module, name = import_module(f"stressfield.reporting.documents.{command}"), f"{command}_document"
    with patch.object(module, name, wraps=getattr(module, name)) as writer:
        job = Entry(document(command, *arguments))
    job["tendons"] = [Entry(each) for each in job["tendons"]]
    {"check": _of_check, "predict": _of_predict, "losses": _of_losses}[command](job, writer.call_args.args[0])
    return job


def _of_check(job, status):
    result = status.result
    findings, show, tendons = result.case.findings, result.case.job.display, _by_index(job, result.case.job)
    _attach(job, show, assumptions=result.assumptions, warnings=result.warnings)
    _attach(job, show, observations=result.diagnoser.observations)
    diagnoses = result.diagnoser.diagnose(list(tendons))
    for at, tendon in tendons.items():
        _attach(tendon, show, findings=findings.of_tendon.get(at, ()), notes=findings.notes.get(at, ()))
        tendon["causes"] = [Entry(each) for each in tendon["causes"]]
        for entry, cause in zip(tendon["causes"], diagnoses[at].causes if at in diagnoses else (), strict=True):
            _attach(entry, show, evidence=cause.evidence, next_step=cause.next_step)


def _of_predict(job, result):
    findings, show = result.findings, result.job.display
    assumed = [each for each, on in findings.assumptions.items() if on[result.job.tendons.scheduled].any()]
    _attach(job, show, assumptions=assumed, warnings=result.warnings)
    for at, tendon in _by_index(job, result.job).items():
        _attach(tendon, show, findings=findings.of_tendon.get(at, ()))


def _of_losses(job, result):
    _attach(job, None, assumptions=result.assumptions)
    for at, tendon in _by_index(job, result.job).items():
        _attach(tendon, None, warnings=[each for each, on in result.warnings.items() if on[at]])


def _by_index(job, loaded):
    names = loaded.tendons.name.tolist()
    return {names.index(tendon["tendon"]): tendon for tendon in job["tendons"]}


def _attach(entry, show, **parts):
    """The JSON must say just these statements, so that what holds for them holds for what the user is told."""
    for name, statements in parts.items():
        told, words = entry[name], sentences(statements, show)
        if name == "findings":
            told = [each["message"] for each in told]
        assert told == (" ".join(words) if isinstance(told, str) else words), f"{name}: {told} is not {words}"
        setattr(entry, name, list(statements))
