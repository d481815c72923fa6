"""What a reader finds on one sheet of a workbook, before it is laid out as a grid."""

from dataclasses import dataclass, field

from stressfield.intake.files.formulas import Formulas, WrittenFormula
from stressfield.intake.files.grid import Grid, Merge, Position
from stressfield.intake.files.limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, require_shape
from stressfield.job.source import sheet_label


class PasswordProtectedError(Exception):
    """The workbook is encrypted."""


@dataclass
class SheetContent:
    """Only the filled rows are held, so that a sheet that spans too much is refused before it fills the memory."""

    file: str
    name: str
    hidden: bool = False
    is_1904: bool = False
    height: int = 0
    width: int = 0
    rows: dict[int, list[str]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    formulas: dict[Position, WrittenFormula] = field(default_factory=dict)
    struck: set[Position] = field(default_factory=set)
    notes: dict[Position, str] = field(default_factory=dict)
    text_boxes: list[str] = field(default_factory=list)

    @property
    def cell_count(self) -> int:
        """How many cells the grid will have."""
        return self.height * self.width

    def extend_to(self, height: int, width: int) -> None:
        """Makes the sheet at least this large. Raises JobError beyond the limits."""
        if height > self.height:
            self.height = height
        if width > self.width:
            self.width = width
        if self.height > MOST_ROWS or self.width > MOST_COLUMNS or self.height * self.width > MOST_CELLS:
            require_shape(sheet_label(self.file, self.name), self.height, self.width)

    def put(self, row: int, column: int, text: str) -> None:
        """Fills one cell."""
        self.extend_to(row + 1, column + 1)
        cells = self.rows.setdefault(row, [])
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = text

    def add_note(self, position: Position, text: str) -> None:
        """Adds a note to a cell, below any that it already has."""
        if text := text.strip():
            self.extend_to(position[0] + 1, position[1] + 1)
            self.notes[position] = f"{self.notes[position]}\n{text}" if position in self.notes else text

    def grid(self) -> Grid:
        """The sheet as a rectangle that starts at A1."""
        height, width = max(self.height, 1), max(self.width, 1)
        rows = [self.rows.get(row) or [] for row in range(height)]
        for cells in rows:
            if len(cells) < width:
                cells.extend([""] * (width - len(cells)))
        formulas = {cell: formula for cell, formula in self.formulas.items() if cell[0] < height and cell[1] < width}
        return Grid(
            self.file,
            self.name,
            rows,
            merges=self.merges,
            hidden=self.hidden,
            hidden_rows=frozenset(self.hidden_rows),
            formulas=Formulas(formulas),
            struck=frozenset((row, column) for row, column in self.struck if rows[row][column].strip()),
            notes=self.notes,
            text_boxes=tuple(self.text_boxes),
            is_1904=self.is_1904,
        )
