import re
import tomllib
from pathlib import Path

import pytest

from stressfield.intake.words import language as language_module
from stressfield.intake.words.language import ENGLISH, all_languages, language, language_codes, tokens

SECTIONS = ("headings", "cells", "remarks", "rules", "equipment")
each_language = pytest.mark.parametrize("code", language_codes())


@each_language
def test_a_file_uses_only_the_english_entries(code):
    document, english = tomllib.loads(language(code).text), tomllib.loads(language(ENGLISH).text)
    assert document["name"]
    assert set(document) - {"compounds", "tones", "condition_last", "look_like_trouble"} == set(english)
    for section in (*SECTIONS, "friction", "dates"):
        assert set(document[section]) <= set(english[section])


@each_language
def test_a_file_is_marked_as_model_compiled(code):
    path = Path(language_module.__file__).parent / "languages" / f"{code}.toml"
    first_line = path.read_text(encoding="utf-8").splitlines()[0]
    assert re.match(r"#.*Model-compiled.*native speaker", first_line)


@each_language
def test_a_file_has_twelve_months(code):
    months = language(code).section("dates")["months"]
    assert len(months) == 12
    assert all(spellings.split() for spellings in months)


@each_language
@pytest.mark.parametrize("section", SECTIONS)
def test_every_listed_phrase_is_found_under_its_entry(code, section):
    book = getattr(language(code), section)
    for entry, listed in language(code).section(section).items():
        for phrase in listed.split(","):
            # A stem is tried with an ending, since the bare stem may be another word.
            match = book.match(tokens(phrase.replace("*", "q")))
            assert match, phrase
            assert entry in match.entries, phrase


@each_language
@pytest.mark.parametrize(
    ("section", "one", "other"),
    [
        ("headings", "design", "actual"),
        ("headings", "end_a", "end_b"),
        ("headings", "minimum", "maximum"),
        ("headings", "seated", "unseated"),
        ("cells", "accepted", "rejected"),
        ("cells", "one_end", "two_ends"),
        ("remarks", "trouble", "common"),
    ],
)
def test_no_phrase_has_opposite_meanings(code, section, one, other):
    entries = language(code).section(section)
    phrases = [{tokens(phrase) for phrase in entries[entry].split(",")} for entry in (one, other)]
    assert not phrases[0] & phrases[1]


def test_no_month_is_spelled_like_another():
    # English is asked first, so a clash with an English month would be read silently.
    months = {}
    for each in all_languages():
        for month, spellings in enumerate(each.section("dates")["months"]):
            for name in spellings.split():
                assert months.setdefault(tokens(name), month) == month, name
