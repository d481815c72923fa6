"""A sheet's columns, while their meanings are being settled."""

from dataclasses import dataclass, replace

from stressfield.intake.layout import Layout
from stressfield.intake.problems import Problems
from stressfield.intake.schema.tables import MEASUREMENTS
from stressfield.intake.sources import Source

HOW_TO_MAP = "Say which in a mapping: `stressfield read FILE` prints one to start from."
LEVELS = ("pressure", "force", "share")


@dataclass
class Settling:
    layout: Layout
    sources: list[Source]
    problems: Problems

    def of(self, *columns: str) -> list[int]:
        """The sheet's own columns with those meanings; title fields take no part."""
        return [at for at, each in enumerate(self.sources) if each.column in columns and each.place is not None]

    def read_as(self, at: int, column: str, **changes: object) -> None:
        self.sources[at] = self.sources[at].read_as(column, **changes)

    def ask(self, question: str, *rivals: int) -> None:
        self.problems.fatal.append(question)
        for at in rivals:
            self.sources[at] = replace(self.sources[at], in_doubt=True)

    def drop(self, at: int, why: str) -> None:
        self.sources[at] = self.sources[at].unused(why)


def slot(source: Source) -> tuple[object, ...]:
    meaning = source.meaning
    if source.column == "seated_elongation":
        return (source.column, meaning.end)
    if source.column not in (*MEASUREMENTS, *LEVELS, "design_elongation", "jack", "dead_end", "target_pressure"):
        return (source.column,)
    if source.column == "design_elongation":
        return (source.column, meaning.end if meaning.end in ("A", "B") else "")
    return (source.column, meaning.end, meaning.stage, meaning.shares, meaning.stroke)
