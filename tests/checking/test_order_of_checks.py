"""A check returns its outcomes, and sees no other check's."""

import random

import pytest

import stressfield
from stressfield.checking.verdicts import CHECKS, judge, prepare
from stressfield.findings import Effect, Finding, Findings, say
from stressfield.job.rules import build_rule
from stressfield.prediction.jack_loss import share_as_pulled
from stressfield.prediction.model import Model
from stressfield.reduction.pulls import reduce_log
from tests.support.jobs import ROOT

JOBS = [
    ROOT / "sample_logs" / "bridge",
    ROOT / "sample_logs" / "slab",
    *(ROOT / "tests/trials/verdict-faults").glob("*-*"),
]


@pytest.mark.parametrize("path", sorted(JOBS), ids=lambda path: path.name)
def test_the_order_of_the_checks_changes_no_verdict_and_no_finding(path):
    job = stressfield.load_job(path)
    reduction = reduce_log(job)
    model = Model.of(job, ~reduction.findings.blocked)
    case = prepare(job, build_rule("en-13670", {"tolerance": 0.07}), reduction, model, share_as_pulled(job, reduction))

    def outcome(checks):
        result = judge(case, checks)
        return list(result.verdict), {tendon: set(own) for tendon, own in result.case.findings.of_tendon.items()}

    before = dict(case.findings.of_tendon)
    assert outcome(CHECKS[::-1]) == outcome(CHECKS) == outcome(random.Random(1).sample(CHECKS, len(CHECKS)))
    assert case.findings.of_tendon == before


def test_what_only_follows_from_a_blocked_record_is_not_listed():
    first, second, note = say("bad_cell"), say("bad_record.zero_force"), say("let_down")
    refused = [Finding(0, second, Effect.REFUSE), Finding(1, second, Effect.REFUSE), Finding(2, note, Effect.NOTE)]
    found = Findings.none(3).plus([Finding(0, first, Effect.BLOCK)] * 2, refused)
    assert (found.of_tendon, found.notes) == ({0: (first,), 1: (second,)}, {2: (note,)})
    assert found.blocked.tolist() == [True, True, False]
