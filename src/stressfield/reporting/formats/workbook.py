"""Tables as a workbook, with real numbers. Text is always written as text, so =1+1 is no formula."""

import io
import zipfile
from collections.abc import Sequence
from datetime import date
from math import isfinite
from typing import Any, NamedTuple

import xlsxwriter
from rich.cells import cell_len

from stressfield.errors import JobError
from stressfield.storage import REPORT_MARK, UNSEALED
from stressfield.units.display import Display

SIGN_AGAIN = "sign again"
_FILLS = {"fail": "#FBE9E7", "review": "#FFF4DC", "changed": "#FFF4DC", "hold": "#FBE9E7", SIGN_AGAIN: "#FBE9E7"}
_WIDEST, _LONGEST_TEXT, _MOST_ROWS = 70, 32767, 1_048_575


class Column(NamedTuple):
    heading: str
    values: Sequence[Any]
    decimals: int | None = None
    to_fill_in: bool = False
    is_verdict: bool = False


def quantity(show: Display, name: str, kind: str, values: Any, to_fill_in: bool = False) -> Column:
    """From SI to the job's unit."""
    size = show.units[kind].size
    return Column(f"{name} [{show.symbol(kind)}]", [value / size for value in values], show.decimals(kind), to_fill_in)


def to_workbook(sheets: dict[str, Sequence[Column]]) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        head = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "valign": "top", "bg_color": "#EEF1F4"})
        fills = {name: book.add_format({"bold": True, "bg_color": fill}) for name, fill in _FILLS.items()}
        for name, columns in sheets.items():
            if len(columns[0].values) > _MOST_ROWS:  # xlsxwriter would drop the rest without a word
                raise JobError(f'The sheet "{name}" would have more rows than Excel holds. Take a part of the job.')
            sheet = book.add_worksheet(name)
            for place, column in enumerate(columns):
                style = book.add_format(_style(column))
                texts = (cell_len(value) for value in column.values[:500] if isinstance(value, str))
                longest = max(max(map(cell_len, column.heading.split()), default=0) + 3, 11, *texts)
                sheet.set_column(place, place, min(longest + 2, _WIDEST))
                sheet.write_string(0, place, column.heading, head)
                for row, value in enumerate(column.values, 1):
                    _write(sheet, row, place, value, fills.get(value, style) if column.is_verdict else style)
            sheet.set_row(0, 32)
            sheet.freeze_panes(1, 1)
            sheet.autofilter(0, 0, len(columns[0].values), len(columns) - 1)
            sheet.repeat_rows(0)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
    if REPORT_MARK in sheets:
        with zipfile.ZipFile(stream, "a") as archive:
            archive.comment = UNSEALED.encode()
    return stream.getvalue()


def _style(column: Column) -> dict[str, Any]:
    style: dict[str, Any] = {"bg_color": "#FFFBE6", "border": 1, "border_color": "#BBBBBB"} if column.to_fill_in else {}
    if column.heading == "date" or any(isinstance(value, date) for value in column.values):
        return {**style, "num_format": "yyyy-mm-dd", "align": "left"}
    if column.decimals is None or column.to_fill_in:
        return style
    return {**style, "num_format": f"{0:.{column.decimals}f}"}


def _write(sheet: Any, row: int, place: int, value: Any, style: Any) -> None:
    if isinstance(value, str) and value:
        # xlsxwriter would pass this one form through as raw XML.
        text = f"{value} " if value.startswith("<r>") and value.endswith("</r>") else value
        sheet.write_string(row, place, text[:_LONGEST_TEXT], style)
    elif isinstance(value, date):
        sheet.write_datetime(row, place, value, style)
    elif value is not None and value != "" and isfinite(value):
        sheet.write_number(row, place, float(f"{value:.10g}"), style)
    else:
        sheet.write_blank(row, place, None, style)
