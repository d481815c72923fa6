"""What the words on a friction test's sheet say. Such sheets are often in two languages, so all are searched."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from stressfield.intake.words.headings import HeadingWords, path_words
from stressfield.intake.words.language import PhraseBook, all_languages, tokens
from stressfield.intake.words.vocabulary import Vocabulary, vocabulary_for
from stressfield.job.log import ANCHORAGE_IN, ANCHORAGE_REMOVED
from stressfield.patterns import deferred

ACTIVE, PASSIVE = "active", "passive"

_SYMBOL_OF_AN_END = deferred(r"(?<![\w/-])[PFpf]_?([12])(?![\w/.-])")
_SYMBOL_OF_A_LENGTH = deferred(r"Σ?[LlXx]\s*(?:$|[(\[,=])")
_QUOTIENT = deferred(r"[PFpf]\w{1,2}\s*[-−/:]\s*[PFpf]\w{1,2}\b")
_CODE = deferred(r"[A-Za-zА-Яа-я]{0,5}[-./]?\d[A-Za-z0-9./'-]*")
_LONGEST_LABEL = 12  # words


@cache
def _book() -> PhraseBook:
    entries: dict[str, str] = {}
    for language in all_languages():
        for entry, listed in language.section("friction").items():
            entries[entry] = f"{entries.get(entry, '')},{listed}"
    return PhraseBook(entries)


@lru_cache(maxsize=8192)
def friction_words(text: str) -> frozenset[str]:
    """The entries of [friction] that the text has."""
    return frozenset(entry for _, entries in _book().find_all(tokens(text)) for entry in entries)


def words_of_path(path: Sequence[str], vocabulary: Vocabulary) -> HeadingWords:
    """A heading's words, with those of [friction] among them."""
    words = path_words(path, vocabulary)
    if words.has_unknown_words and not words.concepts:
        words = path_words(path, vocabulary_for(path))
    own = {entry for part in path for entry in friction_words(part)}
    own |= {"derived"} if any(map(_QUOTIENT.search, path)) else set()
    own |= {"length_symbol"} if any(map(_SYMBOL_OF_A_LENGTH.match, path)) else set()
    return words._replace(concepts=words.concepts | own)


def end_named(path: Sequence[str], by_symbol: bool = False) -> str:
    """ACTIVE or PASSIVE, by the lowest part that names just one of them; else empty. P1 and P2 count `by_symbol`."""
    for part in reversed(path):
        ends = friction_words(part) & {ACTIVE, PASSIVE} if len(tokens(part)) <= 2 * _LONGEST_LABEL else set[str]()
        if len(ends) == 1:
            return next(iter(ends))
    numbers = {number for part in path[-2:] for number in _SYMBOL_OF_AN_END.findall(part)} if by_symbol else set()
    return {"1": ACTIVE, "2": PASSIVE}[numbers.pop()] if len(numbers) == 1 else ""


def anchorage_named(text: str, is_its_subject: bool = False) -> str:
    """ANCHORAGE_IN or ANCHORAGE_REMOVED; else empty. If the heading says what it is about, "yes" is enough."""
    words = friction_words(text)
    if not (is_its_subject or "anchorage" in words) or len(tokens(text)) > _LONGEST_LABEL:
        return ""
    return ANCHORAGE_REMOVED if "without" in words else ANCHORAGE_IN if "with" in words else ""


def is_unloading(text: str) -> bool:
    """A sentence, or a title such as "Loading and unloading", does not count."""
    return friction_words(text) & {"loading", "unloading"} == {"unloading"} and len(tokens(text)) <= _LONGEST_LABEL


def is_a_repeat(text: str) -> bool:
    """Whether a cell under the tendons' names says only that the run is repeated."""
    return "run" in friction_words(text) and not any(map(str.isdigit, text))


def is_of_means(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it labels a row of means or totals, which repeats the runs."""
    return bool(text) and (vocabulary.starts_with(text, "totals_row") or path_words((text,), vocabulary).has("mean"))


def code_in(text: str) -> str:
    """A tendon's name in a title such as "Tendon C4 (web, left)": the first word with a digit; else the whole text."""
    found = _CODE.search(text)
    return re.sub(r"[./-]+$", "", found[0]) if found else text
