"""One form while its meanings are being worked out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stressfield.arrays import FloatArray, known, number_names
from stressfield.intake.extract.filling import filled, series_by_column
from stressfield.intake.extract.notation import shares_of_steps
from stressfield.intake.extract.records import RecordKeys, first_of_each_cell, records_of
from stressfield.intake.extract.typed_values import shown_conventions
from stressfield.intake.extract.worksheet import Numbers, Worksheet
from stressfield.intake.propose.by_words import UNKNOWN, column_by_words, dimension_for
from stressfield.intake.propose.content import Content, content_of, numbers_in
from stressfield.intake.propose.own_names import own_name
from stressfield.intake.schema.specs import Kind
from stressfield.intake.schema.tables import DESIGN_VALUES, FORM_FIELDS, LEVELS, MARK, MAX_SEATING, WORKING
from stressfield.intake.structure.frame import Frame, Role, Series, joined
from stressfield.intake.template.formula import EACH_ROW, EACH_RUN, EACH_TENDON, FIRST, VALUE, Formula, Operand
from stressfield.intake.template.meaning import IGNORE, Meaning, qualified
from stressfield.intake.template.template import SHEET_NAME, Key, Template
from stressfield.intake.words.headings import HeadingWords, dimension_of, heading_words, path_words
from stressfield.intake.words.remarks import finds_fault_unclearly, reports_trouble
from stressfield.intake.words.vocabulary import Vocabulary, vocabulary_for
from stressfield.job.facts import fact_name
from stressfield.job.notices import Notice, Topic, notice
from stressfield.units.catalog import find_unit

ELONGATION_LIKE = frozenset(
    {
        *DESIGN_VALUES,
        "elongation",
        "reading",
        MARK,
        WORKING,
        "worked_elongation",
        "site_elongation",
        "seated_elongation",
    }
    | {"deduction", "dead_end", "dead_end_seating", "measured_seating", "seating", MAX_SEATING}
)
_FEW, _MOST_UNKNOWN, _MOST_CELLS = 4, 60, 50_000  # of numbers with no meaning: series, series and cells
_QUALIFIERS = frozenset({"end", "end_a", "end_b", "actual", "design", "minimum", "maximum", "filler"})
_MAY_HAVE_SEVERAL_VALUES = ("slip", "concrete_strength", "strength", "liftoff")
_KEEP_THEIR_PLACE = frozenset(
    {*ELONGATION_LIKE, *LEVELS, "jack", "gauge", "target_pressure", "liftoff", "jack_force", "date"}
)


@dataclass(eq=False)
class Guess:
    """One series, what we take it to be, and why."""

    series: Series
    words: HeadingWords
    content: Content
    meaning: Meaning
    evidence: Notice
    is_given: bool = False  # by a template, and never overruled
    is_exact: bool = False  # one of our own names, as we spell it

    @property
    def column(self) -> str:
        """Our column; IGNORE; or empty if it is not known."""
        return self.meaning.column

    @property
    def is_fixed(self) -> bool:
        """Whether the user said what it is."""
        return self.is_given or self.is_exact

    @property
    def is_field(self) -> bool:
        """Whether it stands outside the table."""
        return self.series.role is not Role.COLUMN

    @property
    def dimension(self) -> str:
        """That of its unit, or of what its words name; empty if nothing shows it."""
        return dimension_of(self.meaning.unit) or dimension_for(self.words, self.content)

    @property
    def name(self) -> str:
        """In a template."""
        return self.series.name

    def read_as(self, column: str, why: str = "", *others: "Guess", **changes: object) -> None:
        """`why` is the code of the evidence, which may name `others`."""
        self.meaning = self.meaning._replace(column=column, **changes)  # type: ignore[arg-type]
        if why:
            self.evidence = evidence(why, **{f"other{n}": each.series.heading for n, each in enumerate(others, 1)})


@dataclass(frozen=True)
class OpenQuestion:
    """A question about a form. With `about`, it affects only the records that have a cell in that series."""

    notice: Notice
    answer: Notice | None
    about: Key | None = None
    undecided: tuple[Key, ...] = ()  # what confirming must leave open, if there is no answer
    stray_texts: tuple[str, ...] = ()  # the cells that confirming skips, if there is one


def evidence(code: str, **values: object) -> Notice:
    """Why a series has its meaning."""
    return notice(Topic.EVIDENCE, code, **values)


def first_guess(series: Series, vocabulary: Vocabulary, given: Meaning | None = None) -> Guess:
    """From a template; else from our own names; else from the words, the unit and the cells."""
    own = own_name(series.heading) if series.role is not Role.NOTE else None
    if own and own.is_exact and series.role is Role.COLUMN and given is None:
        content = Content(is_empty=not series.distinct, is_numbers=own.meaning.column in ELONGATION_LIKE)
        return Guess(
            series, HeadingWords(unit=own.meaning.unit), content, own.meaning, evidence("own_name"), is_exact=True
        )
    words, content = _words_of(series, vocabulary), content_of(series)
    if words.has_unknown_words and not words.concepts and (series.role is Role.COLUMN or content.is_numbers):
        # One heading may be in another language than the rest.
        other = _words_of(series, vocabulary_for(series.path))
        words = words if other.has_unknown_words else other
    if given is not None:
        return Guess(series, words, content, given, evidence("template"), is_given=True)
    if series.role is Role.NOTE or series.name == SHEET_NAME:
        return Guess(series, HeadingWords(), Content(), Meaning(IGNORE), evidence("note"))
    column = column_by_words(series, words, content, vocabulary)
    if own and _own_name_holds(own.meaning.column, column, series, content):
        return Guess(series, words, content, own.meaning, evidence("own_name"))
    meaning = qualified(column, words)
    if column and column not in _KEEP_THEIR_PLACE:
        meaning = Meaning(column, meaning.unit)
    takes_no_unit = column == "strands" or (column in FORM_FIELDS and FORM_FIELDS[column].kind is not Kind.NUMBER)
    if takes_no_unit or dimension_of(content.unit) not in ("", words.dimension):
        meaning = meaning._replace(unit="")
    return Guess(
        series, words, content, meaning, evidence({IGNORE: "irrelevant", UNKNOWN: "not_known"}.get(column, "words"))
    )


def troubled_texts(series: Series, vocabulary: Vocabulary) -> list[str]:
    """Its cells that report damage or trouble."""
    return [] if series.name == SHEET_NAME else [text for text in series.worded if reports_trouble(text, vocabulary)]


def doubtful_texts(series: Series, vocabulary: Vocabulary) -> list[str]:
    """Those that report trouble and, after a label such as "Remarks:", those that we do not understand."""
    is_for_remarks = series.role is Role.FIELD and "remarks" in vocabulary.words_of(series.heading).concepts
    unclear = [text for text in series.worded if is_for_remarks and finds_fault_unclearly(text, vocabulary)]
    return [*troubled_texts(series, vocabulary), *unclear]


def _own_name_holds(own: str, by_words: str, series: Series, content: Content) -> bool:
    """Names such as "Length" and "Date" are plain words too, and the words' rules know more about those."""
    if own == "system":
        return series.role is Role.COLUMN or by_words != "strands"
    if own == "duct":  # on a site's form it is a size, or the tendon's name
        return bool(series.distinct) and all(fact_name("ducts", text) for text in series.distinct)
    if own in ("elongation_basis", "design_basis") and series.role is Role.FIELD:  # a sentence is read as a note
        return all(len(text.split()) <= 2 for text in series.distinct)
    spec = FORM_FIELDS.get(own)
    has_wrong_cells = spec is not None and spec.kind is Kind.NUMBER and (content.is_text or content.is_dates)
    is_a_plain_word = own in ("end", "stage", "force", "pressure", "pull", "share", "time", "strands", "strand_number")
    return not has_wrong_cells and (by_words in (UNKNOWN, IGNORE) if is_a_plain_word else by_words != "strands")


def _words_of(series: Series, vocabulary: Vocabulary) -> HeadingWords:
    """A value below a table takes its end and its unit from the column that it stands in, if it needs them."""
    if subject := _subject_before(series, vocabulary):
        return path_words((subject, *series.path), vocabulary)
    if not series.under:
        return path_words(series.path, vocabulary)
    label, _, _ = series.path[0].partition(" / " + " ".join(series.under))
    own, above = path_words((label, *series.path[1:]), vocabulary), path_words(series.under, vocabulary)
    is_one_of_several = label != series.path[0]
    if is_one_of_several or own.concepts <= {"total", "mean", "filler", "net", "design", "actual", "seated"}:
        return (
            path_words((*series.under, label, *series.path[1:]), vocabulary)
            if own.concepts or is_one_of_several
            else own
        )
    is_same_quantity = above.dimension == dimension_for(own, Content()) and not own.unit
    return own._replace(unit=above.unit) if is_same_quantity else own


def _subject_before(series: Series, vocabulary: Vocabulary) -> str:
    """In the row "Wedge slip | End A | 6 | End B | 5", the first label says what all of the values are."""

    def only_qualifies(words: HeadingWords) -> bool:
        return (
            bool(words.concepts - {"filler"} or words.mark)
            and words.concepts <= _QUALIFIERS
            and not words.has_unknown_words
        )

    if not series.after or not only_qualifies(own := path_words(series.path, vocabulary)):
        return ""
    subject = next((each for each in series.after if not only_qualifies(heading_words(each, vocabulary))), "")
    words = heading_words(subject, vocabulary)
    dimension = own.dimension or dimension_of(content_of(series).unit)
    is_alike = dimension in ("", dimension_for(words, Content()))
    return subject if is_alike and words.has(*_MAY_HAVE_SEVERAL_VALUES) else ""


class Draft:
    """The sheets of one form, taken together."""

    def __init__(self, frames: Sequence[Frame], given: Template, kind: str, vocabulary: Vocabulary) -> None:
        self.frames, self.given, self.kind, self.vocabulary = frames, given, kind, vocabulary
        self.formulas: dict[str, Formula] = dict(given.formulas)
        self.questions: list[OpenQuestion] = []
        self.notices: list[Notice] = []
        self.skip_rows, self.skip_cells = list(given.skip_rows), list(given.skip_cells)
        self.length_unit = "mm"  # for lengths that have none, until their units are settled
        self.is_ours = False
        self.watched: set[Key] = set()  # limits that are left out, but are compared on every sheet
        self.date_order = given.date_order
        self.guesses: list[Guess] = []
        self.frame = joined(frames)
        self._numbers: dict[tuple[Key, str], FloatArray] = {}
        self.guess_anew()

    def guess_anew(self) -> None:
        """For the series that have no guess yet."""
        given, old = self.given.meanings_for(self.frame.series), {each.series.key: each for each in self.guesses}
        for each in self.frame.series if self.given.is_confirmed else ():
            is_left_out = each.key not in old and given.get(each.key) == Meaning(IGNORE) and each.role is not Role.NOTE
            if is_left_out and set(doubtful_texts(each, self.vocabulary)) - set(self.given.skip_cells):
                del given[each.key]  # it was left out when it reported nothing
        self.guesses = [
            old.get(each.key) or first_guess(each, self.vocabulary, given.get(each.key)) for each in self.frame.series
        ]

    def template(self) -> Template:
        """As the guesses now stand."""
        rows = self.frame.header_rows
        return replace(
            self.given,
            entries={(each.series.role, each.name): each.meaning for each in self.guesses},
            formulas=self.formulas,
            kind=self.kind,
            date_order=self.date_order,
            language="" if self.is_ours and not self.given.language else self.vocabulary.code,
            header_rows=(rows[0] + 1, rows[-1] + 1) if rows else (),
            direction=self.frame.direction if rows else "",
            skip_rows=tuple(self.skip_rows),
            skip_cells=tuple(self.skip_cells),
            is_ours=self.is_ours,
            is_paired=self.frame.is_paired,
        )

    def refresh(self) -> None:
        """Take the records, their blanks and their keys as the guesses now have them."""
        template = self.template()
        labels = {key: meaning for key, meaning in template.entries.items() if meaning.column == "row_labels"}
        records = [records_of(frame, template) for frame in self.frames]
        self.sheet = np.repeat(np.arange(len(records)), [len(frame) for frame in records])
        self.frame = joined([replace(frame, series=filled(frame, template)) for frame in records])
        kept = [each for each in self.guesses if (each.series.role, each.name) in labels]
        self.guess_anew()
        for each, series in zip(self.guesses, self.frame.series, strict=True):
            each.series = series
        self.keys = RecordKeys.of(series_by_column(self.frame.series, self.template()), len(self.frame))
        self.guesses += [each for each in kept if each not in self.guesses]
        numbers = ((each.series, each.meaning) for each in self.guesses if each.content.is_numbers)
        self.decimal = self.given.decimal or shown_conventions((), numbers, self.frame.grid.separator == ";").decimal
        self._numbers.clear()

    def of(self, *columns: str) -> list[Guess]:
        """The guesses with those meanings."""
        return [each for each in self.guesses if each.column in columns]

    def is_new(self, guess: Guess) -> bool:
        """Whether it has come to a confirmed form since, so that nobody chose another series before it."""
        return self.given.is_confirmed and not guess.is_given

    def is_left_out_by_the_user(self, guess: Guess) -> bool:
        """In a mapping. Confirming leaves a series out only for the values that it had that day."""
        return guess.is_given and guess.column == IGNORE and not self.given.is_confirmed

    def in_table(self, *columns: str) -> list[Guess]:
        """The same, without the fields."""
        return [each for each in self.of(*columns) if not each.is_field]

    def unexplained(self) -> list[Guess]:
        """The numbers that have no meaning yet and could be an elongation or a part of one."""
        return [each for each in self.unknown_numbers() if each.dimension in ("length", "")]

    def unknown_numbers(self) -> list[Guess]:
        """Those to search for arithmetic. Among very many, something always fits by chance, so none is given."""
        found = [each for each in self.of(UNKNOWN) if each.content.is_numbers]
        is_too_many = len(found) > _MOST_UNKNOWN or (len(found) > _FEW and len(found) * len(self.frame) > _MOST_CELLS)
        return [] if is_too_many else found

    def ask(self, code: str, guesses: Iterable[Guess], answer: str | None, **values: object) -> None:
        """`answer` is the code of the proposed answer."""
        guesses = list(guesses)
        values = {
            "heading": guesses[0].series.heading or guesses[0].name,
            "other": guesses[-1].series.heading,
            "samples": tuple(guesses[0].series.distinct[:3]),
            "meaning": guesses[0].meaning.spelled(),
            "dimension": guesses[0].dimension if guesses[0].content.is_numbers else None,
            **values,
        }
        cells = [each.series.heading_cell for each in guesses]
        proposed = notice(Topic.EVIDENCE, answer, **values) if answer else None
        about = guesses[0].series.key if len(guesses) == 1 and guesses[0].series.name != SHEET_NAME else None
        undecided = () if answer else tuple(each.series.key for each in guesses if not each.is_given)
        self.questions.append(OpenQuestion(notice(Topic.QUESTION, code, *cells, **values), proposed, about, undecided))

    def values(self, guess: Guess) -> FloatArray:
        """Its numbers in SI. One with no unit is taken to be in that of the elongations."""
        key = (guess.series.key, guess.meaning.unit + self.length_unit)
        if key not in self._numbers:
            self._numbers[key] = numbers_in(guess.series, self._unit_size(guess), self.decimal, self.vocabulary)
        return self._numbers[key]

    def _unit_size(self, guess: Guess) -> float:
        unit = find_unit(guess.meaning.unit) or find_unit(guess.content.unit)
        if unit is None and guess.column == IGNORE:
            unit = find_unit(guess.words.unit)  # a template gives no unit for what it leaves out
        if unit is None and guess.dimension in ("length", "") and guess.column not in ("strands", "share"):
            unit = find_unit(self.length_unit)
        return unit.size if unit else 1.0

    def numbers(self, guess: Guess) -> Numbers:
        """For a worksheet."""
        return Numbers(guess.series, guess.meaning, self.values(guess), self._unit_size(guess))

    def worksheet(self) -> Worksheet:
        """With the meanings as they now stand."""
        stages = [each.series.texts for each in self.in_table("stage")]
        seated = {text for texts in stages for text in set(texts) if heading_words(text, self.vocabulary).has("seated")}
        is_seated = np.isin(stages[0], list(seated)) if seated else None
        wanted = [
            each for each in self.guesses if each.content.is_numbers and each.column not in (IGNORE, "row_labels")
        ]
        numbers = [self.numbers(each) for each in wanted if len(each.series.texts) == len(self.frame)]
        numbers += [self._shares_in(each) for each in self.in_table("stage")]
        return Worksheet(numbers, self.keys, is_seated)

    def _shares_in(self, stage: Guess) -> Numbers:
        texts, which = number_names(stage.series.texts.tolist())
        named = shares_of_steps(list(texts), self.vocabulary)
        shares = np.array([named.get(text, np.nan) for text in texts], dtype=float)
        return Numbers(replace(stage.series, name=f"{stage.name} %"), Meaning("share", "%"), shares[which], 0.01)

    def scope_of(self, guess: Guess) -> str:
        """Whether it has one cell for each tendon, one for each end or strand, or more."""
        for scope, groups in ((EACH_TENDON, self.keys.tendon), (EACH_RUN, self.keys.run)):
            own = first_of_each_cell(guess.series, groups) & known(self.values(guess))
            if np.bincount(groups[own], minlength=1).max() <= 1:
                return scope
        return EACH_ROW

    def by_tendon(self, guess: Guess, first: bool = False) -> FloatArray:
        """Each tendon's value: the sum of its ends, or with `first` the first that is written."""
        sheet = Worksheet([self.numbers(guess)], self.keys)
        return sheet.value(Operand(FIRST if first else VALUE, guess.name), EACH_TENDON)

    def design_by_tendon(self) -> FloatArray:
        """Roughly each tendon's design value, to compare sizes with; NaN where the form has none."""
        for columns in (("design_elongation",), ("min_elongation", "max_elongation")):
            if found := [each for each in self.of(*columns) if each.content.is_numbers]:
                by_end = [each for each in found if each.meaning.end in ("A", "B") and each.column == found[0].column]
                whole = [each for each in found if each not in by_end]
                if whole:
                    return self.by_tendon(
                        whole[0], first=self.scope_of(whole[0]) != EACH_ROW or whole[0].meaning.stage == ""
                    )
                return np.nansum([self.by_tendon(each) for each in by_end[:2]], axis=0)
        return np.full(int(self.keys.tendon.max(initial=-1)) + 1, np.nan)

    def size(self, guess: Guess, first: bool = False) -> float:
        """Its usual value as a fraction of the design value; NaN if that cannot be told."""
        design = self.design_by_tendon()
        return middle(self.by_tendon(guess, first) / np.where(design > 0, design, np.nan))

    @property
    def is_card(self) -> bool:
        """Whether each block is one tendon's."""
        return not self.in_table("tendon")


def middle(values: FloatArray) -> float:
    """The median of the values that are known, or NaN."""
    values = np.sort(values[np.isfinite(values)])
    count = len(values)
    return float(values[(count - 1) // 2] + values[count // 2]) / 2 if count else float("nan")
