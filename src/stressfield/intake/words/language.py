"""One language's word lists, and finding their phrases in a text."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from stressfield.patterns import deferred

Phrase = tuple[str, ...]

ENGLISH = "en"
_FOLDER = Path(__file__).parent / "languages"
_UNSPACED = (("\u3040", "\u30ff"), ("\u3400", "\u9fff"), ("\uac00", "\ud7af"))  # kana, Chinese characters and Hangul
_WORD = r"\d+(?:st|nd)\b|\d+|[^\W\d_]+"
_TOKEN = deferred(_WORD)
_LISTED_TOKEN = deferred(rf"(?:{_WORD})\*?")
_SECTION = deferred(r"(?m)^\[(\w+)\]$")
_ACCENT = deferred("[\u0300-\u036f]")
_PLAIN_LETTERS = str.maketrans({"ł": "l", "đ": "d", "ı": "i", "ø": "o", "œ": "oe", "°": " ", "º": " ", "№": " "})
_CAMEL_CASE = deferred(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[A-Z]{2}(?![a-z]))")
_LONGEST_TEXT = 400


def folded(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return unicodedata.normalize("NFC", _ACCENT.sub("", decomposed))


@lru_cache(maxsize=16384)
def tokens(text: str) -> Phrase:
    """The folded words. Each Chinese, Japanese or Korean character is one, so that phrases find their own bounds."""
    return tuple(_TOKEN.findall(_spaced(folded(_CAMEL_CASE.sub(" ", text[:_LONGEST_TEXT])))))


def is_unspaced(word: str) -> bool:
    """Whether a word is one character of a script that needs no spaces."""
    return len(word) == 1 and word >= _UNSPACED[0][0] and any(low <= word <= high for low, high in _UNSPACED)


def _spaced(text: str) -> str:
    if max(text, default="") < _UNSPACED[0][0]:
        return text
    return "".join(f" {letter} " if is_unspaced(letter) else letter for letter in text)


class Match(NamedTuple):
    """A phrase that was found: how many words it has, and the entries that list it."""

    length: int
    entries: frozenset[str]


class PhraseBook:
    """The entries of one section of a language's file."""

    def __init__(self, entries: Mapping[str, str]) -> None:
        self._by_first_word: dict[str, dict[Phrase, set[str]]] = {}
        for entry, listed in entries.items():
            for written in _spaced(folded(listed)).split(","):
                if phrase := tuple(_LISTED_TOKEN.findall(written)):
                    self._by_first_word.setdefault(phrase[0], {}).setdefault(phrase, set()).add(entry)

    def match(self, words: Phrase) -> Match | None:
        """The longest phrase that the words start with. A whole word outranks a stem, and a long stem a short one."""
        first = words[0]
        spellings = (first, *(f"{first[:length]}*" for length in range(len(first), 1, -1)))
        found = [
            (len(phrase), sum(len(word.rstrip("*")) + (word[-1] != "*") for word in phrase), entries)
            for spelling in spellings
            for phrase, entries in self._by_first_word.get(spelling, {}).items()
            if len(phrase) <= len(words) and all(map(_is_spelled, words, phrase))
        ]
        if not found:
            return None
        length, _, entries = max(found, key=lambda each: each[:2])
        return Match(length, frozenset(entries))

    def find_all(self, words: Phrase) -> Iterator[tuple[range, frozenset[str]]]:
        """Each phrase in the words, from left to right: its positions, and the entries that list it."""
        index = 0
        while index < len(words):
            match = self.match(words[index:])
            if match:
                yield range(index, index + match.length), match.entries
            index += match.length if match else 1

    def has_word(self, word: str) -> bool:
        """Whether the word is listed by itself and in full, and not just by its stem."""
        return (word,) in self._by_first_word.get(word, ())

    @cached_property
    def words(self) -> frozenset[str]:
        """Every word of every phrase."""
        return frozenset(word for phrases in self._by_first_word.values() for phrase in phrases for word in phrase)

    @cached_property
    def harmless_words(self) -> frozenset[str]:
        """Every word of the phrases that do not name trouble."""
        phrases = (
            each for own in self._by_first_word.values() for each, entries in own.items() if "trouble" not in entries
        )
        return frozenset(word for phrase in phrases for word in phrase)

    @cached_property
    def single_words(self) -> Mapping[str, frozenset[str]]:
        """The phrases of one word, without the * of a stem."""
        return {
            phrase[0].rstrip("*"): frozenset(entries)
            for phrases in self._by_first_word.values()
            for phrase, entries in phrases.items()
            if len(phrase) == 1
        }


def _is_spelled(word: str, listed: str) -> bool:
    return word.startswith(listed[:-1]) if listed.endswith("*") else word == listed


@dataclass(frozen=True, eq=False)
class Language:
    """The contents of one file in languages/. Each section is prepared when it is first used."""

    code: str
    text: str

    @cached_property
    def _parts(self) -> dict[str, str]:
        top, *rest = _SECTION.split(self.text)
        return {"": top, **dict(zip(rest[::2], rest[1::2], strict=True))}

    def section(self, name: str) -> Mapping[str, Any]:
        """Its entries. Most sheets need only the headings, so the other sections are not parsed."""
        return tomllib.loads(self._parts[name])

    @cached_property
    def settings(self) -> Mapping[str, Any]:
        """The entries above the first section."""
        return self.section("")

    @cached_property
    def listed_headings(self) -> str:
        """The words of headings as one folded text, which is quick to search."""
        return folded(self._parts["headings"])

    @cached_property
    def headings(self) -> PhraseBook:
        """Words in headings and labels."""
        return PhraseBook(self.section("headings"))

    @cached_property
    def cells(self) -> PhraseBook:
        """What a whole cell says."""
        return PhraseBook(self.section("cells"))

    @cached_property
    def remarks(self) -> PhraseBook:
        """Words in remarks and cell notes."""
        return PhraseBook(self.section("remarks"))

    @cached_property
    def rules(self) -> PhraseBook:
        """The parts of a rule that is printed on a form."""
        return PhraseBook(self.section("rules"))

    @cached_property
    def equipment(self) -> PhraseBook:
        """What a remark may find fault with."""
        return PhraseBook(self.section("equipment"))

    @cached_property
    def _words_of_remarks(self) -> frozenset[str]:
        return frozenset(re.findall(r"\w+", " ".join(self.section("remarks").values())))

    def without_other_tones(self, remark: str) -> str:
        """Accents tell "rõ" (clear) from "rò" (leak). A remark with no accents at all may mean either."""
        if not self.settings.get("tones") or remark.isascii():
            return remark
        listed = self._words_of_remarks
        words = re.split(r"(\w+)", unicodedata.normalize("NFC", remark).lower())
        kept = "".join(word if word in listed or not word.isalpha() else "x" for word in words)
        for phrase in self.settings.get("look_like_trouble", ()):
            kept = kept.replace(phrase, f"{phrase.rpartition(' ')[0]} x")
        return kept


@cache
def language(code: str) -> Language:
    """The language whose file has that name."""
    return Language(code, (_FOLDER / f"{code}.toml").read_text(encoding="utf-8"))


@cache
def language_codes() -> tuple[str, ...]:
    """Every language that has a file, English first."""
    return (ENGLISH, *sorted(path.stem for path in _FOLDER.glob("*.toml") if path.stem != ENGLISH))


def all_languages() -> Iterable[Language]:
    """Each language in turn, English first. A search that stops early does not load the rest."""
    return map(language, language_codes())
