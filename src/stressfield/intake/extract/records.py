"""Which rows of a frame are records, and which tendon, end and strand each belongs to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from stressfield.arrays import BoolArray, IntArray, number_names, texts
from stressfield.intake.extract.filling import has_a_name, nearest_above
from stressfield.intake.schema.tables import END_NAME, ROW_LABELS
from stressfield.intake.structure.frame import Frame, Role, Series, name_key
from stressfield.intake.structure.turning import with_rows_joined
from stressfield.intake.template.template import SHEET_NAME, Template
from stressfield.job.notices import CellRef
from stressfield.patterns import deferred

_NOTHING = deferred(r"[-+]?0?[.,]?0* ?%?|-100(?:[.,]0*)? ?%|#[A-Z/0]+[!?]|#N/A")
_DEFAULT_SHEET_NAME = deferred(r"(?i)(?:sheet|tabelle|feuil|hoja|plan|foglio|blad|arkusz|sayfa|лист)\w*\s*\d*")


def with_sheet_name(frame: Frame) -> Frame:
    """The sheet's name as one more field, since it may name the tendon or the member. A file's serves for a sheet's."""
    grid = frame.grid
    name = grid.sheet if grid.sheet and not _DEFAULT_SHEET_NAME.fullmatch(grid.sheet) else grid.stem
    nowhere = np.full(len(frame), -1)
    series = Series(
        SHEET_NAME, (SHEET_NAME,), Role.FIELD, CellRef(grid.label), texts([name] * len(frame)), nowhere, nowhere
    )
    return replace(frame, series=[*frame.series, series])


def skipped_rows(frame: Frame, template: Template) -> BoolArray:
    """The rows that a template names by their first text, or by the text in place of a tendon's name."""
    skipped, listed = np.zeros(len(frame), dtype=bool), set(map(name_key, template.skip_rows))
    names = [each.texts for each in frame.columns if template.meaning_of(each).column == "tendon"]
    for cells in (frame.first_texts(), *names) if listed else ():
        skipped |= np.array([name_key(text) in listed for text in cells], dtype=bool)
    return skipped


def records_of(frame: Frame, template: Template) -> Frame:
    """Without the rows that the template skips or that were never filled in, and with alternate rows joined."""
    left_out = skipped_rows(frame, template)
    frame = frame.take(np.flatnonzero(~left_out)) if left_out.any() else frame
    for series in frame.columns:
        if template.meaning_of(series).column == ROW_LABELS and len(frame):
            frame = with_rows_joined(frame, series)
            break
    names = [each for each in frame.columns if template.meaning_of(each).column == "tendon"]
    if not names or template.is_ours or (spare := _spare_rows(frame, names[0])).sum() == 0:
        return frame
    return frame.take(np.flatnonzero(~spare))


def _spare_rows(frame: Frame, names: Series) -> BoolArray:
    """The rest of a printed form: no name, and only zeros, errors, a row's number or what every row has."""
    spare = np.cumsum(has_a_name(names)[::-1])[::-1] == 0
    for series in frame.columns if spare.any() else ():
        is_printed = (len(series.distinct) == 1 and series.given.all()) or _counts_rows(series)
        for record in np.flatnonzero(spare & series.given) if not is_printed else ():
            spare[record] = bool(_NOTHING.fullmatch(series.texts[record]))
    return spare


def _counts_rows(series: Series) -> bool:
    return all(text == str(number) for number, text in enumerate(series.texts, start=1))


@dataclass(frozen=True)
class RecordKeys:
    """For each record, numbers from 0. A run is one pull of one end of one tendon, or of one of its strands."""

    tendon: IntArray
    strand: IntArray  # of the tendon; the same as `tendon` where the strands are not told apart
    run: IntArray

    @classmethod
    def of(cls, by_column: Mapping[str, list[Series]], count: int, only_tendons: bool = False) -> "RecordKeys":
        """From the filled series of the key columns. With `only_tendons`, a tendon's strands and runs are one."""

        def numbered(*columns: str) -> IntArray:
            keys = [series for column in columns for series in by_column.get(column, ())]
            if len(keys) < 2:
                return keys[0].numbered if keys else np.zeros(count, dtype=np.intp)
            return number_names(map("\n".join, zip(*(each.texts.tolist() for each in keys), strict=True)))[1]

        tendon = ("tendon", "member")
        if only_tendons:
            return cls(*[numbered(*tendon)] * 3)
        strand = (*tendon, "strand_number")
        return cls(numbered(*tendon), numbered(*strand), numbered(*strand, "end", END_NAME, "pull"))


def first_of_each_cell(series: Series, groups: IntArray) -> BoolArray:
    """The records on which a cell stands first in its group. A merged or title cell stands on several."""
    above = np.roll(nearest_above(series.given, groups), 1)
    is_repeat = (series.rows == series.rows[above]) & (series.columns == series.columns[above])
    is_repeat &= (above >= 0) & (groups == groups[above]) & (np.arange(len(groups)) > 0)
    return series.given & ~is_repeat
