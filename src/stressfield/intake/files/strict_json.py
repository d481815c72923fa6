"""JSON for the files that we write ourselves: what we never write is refused."""

import json
from math import isfinite
from typing import Any


def parse_json(text: str) -> Any:
    """Raises ValueError, with the reason."""
    try:
        return json.loads(
            text, object_pairs_hook=_each_key_once, parse_float=_finite, parse_constant=_finite, parse_int=_whole
        )
    except RecursionError:
        raise ValueError("it is nested too deeply") from None


def _each_key_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A key written twice would show a reader one value and give us the other."""
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key stands twice")
    return found


def _finite(text: str) -> float:
    if not isfinite(number := float(text)):
        raise ValueError(f"{text[:20]} is no number that can be used")
    return number


def _whole(text: str) -> int:
    _finite(text)
    return int(text)
