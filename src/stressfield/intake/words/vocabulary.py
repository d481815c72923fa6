"""The words that one sheet is read with: those of its own language first, and then English."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from stressfield.intake.words.language import (
    ENGLISH,
    Language,
    Phrase,
    all_languages,
    is_unspaced,
    language,
    language_codes,
    tokens,
)

_SHORTEST_CUT, _SHORTEST_PART, _LONGEST_PART = 4, 3, 30  # letters
_LINKS = ("", "s", "n", "en", "e")  # between the parts of a compound
_MOSTLY_KNOWN = 0.8
_LANGUAGES_TRIED = 3


class Words(NamedTuple):
    """The entries of the word lists that a text has, and its words that are in none."""

    concepts: frozenset[str]
    unknown: Phrase


@dataclass(frozen=True)
class Vocabulary:
    """One language, with English behind it."""

    code: str = ENGLISH

    @property
    def languages(self) -> list[Language]:
        """Its own language, and then English."""
        return [language(code) for code in dict.fromkeys((self.code, ENGLISH))]

    def words_of(self, text: str) -> Words:
        """The longest phrase wins: "tail length" is a travel, and not a length."""
        return _words_of(self, tokens(text))

    def means(self, text: str, entry: str) -> bool:
        """Whether the whole cell is one of the entry's phrases. A cell in two languages may say it twice."""
        return entry in _cell_entries(self, tokens(text))

    def starts_with(self, text: str, entry: str) -> bool:
        """Whether the cell starts with one of the entry's phrases."""
        words = tokens(text)
        return any(entry in _cell_entries(self, words[:length]) for length in range(1, min(len(words), 8) + 1))


def is_word(word: str) -> bool:
    """Whether a token is a word at all, and not a number or a symbol such as ΔL."""
    return is_unspaced(word) or (len(word) > 2 and word.isalpha())


def vocabulary_for(texts: Iterable[str]) -> Vocabulary:
    """The language that knows the most words of these headings. Others are loaded only if English knows too few."""
    phrases = [tokens(text) for text in dict.fromkeys(texts)]
    words = [word for phrase in phrases for word in phrase if is_word(word)]

    def unknown_in(code: str) -> int:
        return sum(is_word(word) for each in phrases for word in _words_of(Vocabulary(code), each).unknown)

    if not words or (unknown_in(ENGLISH) <= (1 - _MOSTLY_KNOWN) * len(words) and "".join(words).isascii()):
        return Vocabulary()
    # Searching a file's text is much quicker than loading it.
    not_english = [word for each in phrases for word in _words_of(Vocabulary(), each).unknown if is_word(word)]
    starts = {word[:6] for word in not_english or words}
    likely = Counter(
        {code: sum(start in language(code).listed_headings for start in starts) for code in language_codes()[1:]}
    )
    most = max(likely.values(), default=0)
    codes = [code for code, count in likely.most_common(_LANGUAGES_TRIED) if count >= 0.75 * most]
    codes += [code for code, count in likely.items() if count == most > 0 and code not in codes]
    return Vocabulary(min([ENGLISH, *codes], key=unknown_in))


def is_heading_in_any_language(text: str) -> bool:
    """Whether some language knows most of the words. This tells a file's code page and its separator."""
    words = tokens(text)
    count = sum(map(is_word, words))
    for each in all_languages() if count else ():
        found = _words_of(Vocabulary(each.code), words)
        if found.concepts - {"filler"} and 3 * sum(map(is_word, found.unknown)) <= count:
            return True
    return False


@lru_cache(maxsize=16384)
def _cell_entries(vocabulary: Vocabulary, words: Phrase) -> frozenset[str]:
    for each in vocabulary.languages if words else ():
        match = each.cells.match(words)
        if match and match.length == len(words):
            return match.entries
        if match and vocabulary.code != ENGLISH and len(words) < 12:
            others = [other.cells.match(words[match.length :]) for other in vocabulary.languages if other is not each]
            if others[0] and match.length + others[0].length == len(words):
                return match.entries & others[0].entries
    return frozenset()


@lru_cache(maxsize=16384)
def _words_of(vocabulary: Vocabulary, words: Phrase) -> Words:
    concepts: set[str] = set()
    unknown = []
    languages = vocabulary.languages
    while words:
        matches = [match for each in languages if (match := each.headings.match(words))]
        longest = max(matches, key=lambda match: match.length, default=None)
        found = longest.entries if longest else frozenset()
        for each in languages:
            # A stem matches only the start of a compound, whose other parts say as much.
            is_a_stem = longest is None or (longest.length == 1 and not each.headings.has_word(words[0]))
            if is_a_stem and each.settings.get("compounds") and not languages[-1].headings.has_word(words[0]):
                found = _compound(each, words[0]) or found
            found = found or _cut_short(each, words[0])
        concepts |= found
        if not found:
            unknown.append(words[0])
        words = words[longest.length if longest else 1 :]
    return Words(frozenset(concepts), tuple(unknown))


@lru_cache(maxsize=16384)
def _cut_short(language: Language, word: str) -> frozenset[str]:
    if len(word) < _SHORTEST_CUT or not word.isalpha():
        return frozenset()
    found = {entries for listed, entries in language.headings.single_words.items() if listed.startswith(word)}
    return found.pop() if len(found) == 1 else frozenset()


@lru_cache(maxsize=16384)
def _compound(language: Language, word: str) -> frozenset[str]:
    """The entries of a word such as Sollspannweg, if all of its parts are known."""
    listed = language.headings.single_words
    for length in range(min(len(word), _LONGEST_PART), _SHORTEST_PART - 1, -1):
        first, rest = listed.get(word[:length]), word[length:]
        if first and rest in (*_LINKS, "er", "es", "t", "a"):
            return first
        if first and rest in ("nr", "no", "id"):
            return first | {"number"}
        for link in _LINKS if first else ():
            if rest.startswith(link) and (others := _compound(language, rest.removeprefix(link))):
                return listed[word[:length]] | others
    return frozenset()
