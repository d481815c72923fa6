"""A note under a card is a rule that is printed on the form, or a report of trouble.

notes.json is model-written and model-labelled, without sight of the code.
"""

import json
from pathlib import Path

import pytest

from stressfield.intake.words.printed_rules import Note, judge_notes
from stressfield.intake.words.remarks import Remark, finds_fault_unclearly, judge_remark, reports_trouble
from stressfield.intake.words.vocabulary import Vocabulary
from tests.intake.test_cards_and_traces import TABLE, card
from tests.support.confirming import confirmed
from tests.support.jobs import document, question_codes

NOTES = json.loads(Path(__file__).with_name("notes.json").read_text(encoding="utf-8"))
HEADER = "Tendon;Design elongation (mm);Measured elongation (mm)"


def test_no_report_in_any_language_is_taken_for_a_rule_or_passed_over():
    def is_missed(text, vocabulary):
        if reports_trouble(text, vocabulary):
            return judge_notes([text], vocabulary) is Note.RULE
        return not finds_fault_unclearly(text, vocabulary)

    reports = [each for each in NOTES if each["kind"] == "report"]
    assert len({each["language"] for each in reports}) == 16
    assert [each["text"] for each in reports if is_missed(each["text"], Vocabulary(each["language"]))] == []


@pytest.mark.parametrize(
    "foot",
    [
        "Remarks:;2 strands broke, to be replaced",
        "Remarks:;Wire broke when the jack reached 300 bar",
        "Wedges slipped - shall be re-stressed",
        "Wire broken at 380 bar. Engineer to be informed",
        "If a wire breaks, stop work. One wire broke",
    ],
)
def test_a_report_holds_its_tendon(sheet, foot):
    assert confirmed(sheet(card(foot=[foot]))) == {"T1": ("review", "remark")}


@pytest.mark.parametrize(
    "foot",
    [
        "Elongation within 7% tolerance, one wire broke",
        "Wire broke when the jack reached 300 bar",
        "Tendon must be destressed, anchor cracked",
        "Broken strand to be replaced",
        "Broken wires shall be reported",
        "Check if the broken strand can be replaced",
        "Record any cracks: one, beside the plate",
        "Draw-in was high and the wedges are chewed up",
    ],
)
def test_confirming_does_not_settle_a_note_that_could_be_a_report(sheet, foot):
    assert confirmed(sheet(card(foot=[foot]))) == {"T1": ("review", "unconfirmed")}


def test_the_user_can_say_that_a_doubtful_note_is_a_rule(sheet):
    path = sheet(card(foot=["Broken wires shall be reported"]))
    assert question_codes(path) == ["rule_or_report"]
    sheet('[[forms]]\n[forms.notes]\n"Broken wires shall be reported" = "ignore"', "forms.toml")
    assert confirmed(path) == {"T1": ("pass",)}


@pytest.mark.parametrize(
    "rule",
    [
        "If a wire breaks, stop work",
        "Deviation > 7%, stop work",
        "Any broken wire shall be replaced",
        "Notify the engineer if any wire breaks or slips",
        "Report cracks, spalling or honeycomb to the engineer",
        "Do not cut tails until the engineer approves",
        "Broken wires shall not exceed 1 % of the steel",
    ],
)
def test_a_printed_rule_holds_nothing_once_it_is_confirmed(sheet, rule):
    assert confirmed(sheet(card(foot=[rule]))) == {"T1": ("pass",)}


def test_a_note_on_every_card_is_one_question_and_not_a_finding_for_each(sheet):
    cards = [card(name, foot=["Cracked wedges will be rejected"]) for name in ("T1", "T2", "T3")]
    assert question_codes(sheet("\n\n".join(cards))) == ["rule_or_report"]


def test_unknown_words_about_a_named_tendon_stay_open(sheet):
    path = sheet(f"{HEADER}\n{TABLE}\n\nThe wedges of T2 are chewed up")
    assert confirmed(path)["T2"] == ("review", "unconfirmed")


def test_a_question_quotes_all_of_its_note(sheet):
    note = "Measure each elongation to the nearest millimetre and write it in ink. If a wire breaks, stop work"
    (question,) = document("check", sheet(f"{HEADER}\n{TABLE}\n\n{note}"))["questions"]
    assert note in question["message"]


def test_a_heading_word_is_not_searched_for_trouble():
    assert judge_remark("Abweichung zulässig", Vocabulary("de")) is not Remark.TROUBLE
