"""Advice on a name that may be misspelt."""

from collections.abc import Iterable

from stressfield.errors import nearest_name
from stressfield.findings import Statement, say


def suggest_name(typed: str, known: Iterable[str]) -> Statement | None:
    """Asks whether the nearest known name was meant; None if no name is near."""
    name = nearest_name(typed, known)
    return say("advice.near_name", name=name) if name else None
