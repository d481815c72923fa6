"""How large a file may be. A job of 100,000 tendons is well inside these."""

from stressfield.errors import JobError

MOST_BYTES = 100_000_000
MOST_UNPACKED_BYTES = 400_000_000
MOST_ROWS = 1_000_000
MOST_COLUMNS = 500
MOST_CELLS = 20_000_000


def require_size(label: str, size: int, most: int, what: str) -> None:
    if size > most:
        raise JobError(
            f"{label}: {what} {size / 1e6:,.0f} MB, and the limit is {most / 1e6:,.0f} MB. Split it into several files."
        )


def require_shape(label: str, rows: int, columns: int) -> int:
    """Gives the number of cells."""
    for count, most, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if count > most:
            raise JobError(
                f"{label}: it spans {count:,} {what}, and the limit is {most:,}. "
                "Delete any stray cells far from the table, or split it into several files."
            )
    return rows * columns


def require_cells(label: str, cells: int) -> None:
    if cells > MOST_CELLS:
        raise JobError(
            f"{label}: its sheets span {cells:,} cells, and the limit is {MOST_CELLS:,}. "
            "Delete any stray cells far from the tables, or split it into several files."
        )
