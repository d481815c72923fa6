"""What differs between two snapshots of a tendon."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import zip_longest
from math import isclose
from typing import Any, NamedTuple

from stressfield.signoff.keys import UNUSABLE, began_after

Value = str | float | None
Snapshot = Mapping[str, Any]
_Row = Mapping[str, Any]

_PLACES_A_ROW = ("end", "pull", "stage", "jack", "date")


class Change(NamedTuple):
    """One value that differs."""

    where: str  # such as "schedule", or "end A, row 3"
    key: str  # with its unit
    old: Value
    new: Value
    is_in_a_row: bool = False  # of the log


def input_changes(signed: Snapshot, now: Snapshot, version: str) -> list[Change]:
    """The inputs that differ, among those that the `version` which made `signed` could record."""
    # A sheet may be sorted freely, unless the order of a pull's rows decides its elongation.
    order_matters = not same(signed["result"]["measured_mm"], now["result"]["measured_mm"])
    found = list(_in_readings(signed["readings"], now["readings"], version, order_matters))
    for part in ("schedule", "equipment", "rule", "holds"):
        found += _between(part, signed.get(part, {}), _as_known_to(version, part, now.get(part, {})))
    if _hides_unusable_values(signed):
        return [change for change in found if not change.key.startswith(UNUSABLE)]
    return found


def result_changes(signed: Snapshot, now: Snapshot) -> list[Change]:
    """The results that differ. What could not be checked depends on other tendons, and is left out."""
    return [change for change in _between("result", signed["result"], now["result"]) if change.key != "not_checked"]


def same(old: Value, new: Value) -> bool:
    """Equal, but for the rounding that converting a unit brings."""
    if isinstance(old, int | float) and isinstance(new, int | float):
        return isclose(old, new, rel_tol=1e-7, abs_tol=1e-6)
    return old == new


def finding_codes(snapshot: Snapshot) -> set[str]:
    """The codes of what was found."""
    return set(str(snapshot["result"].get("findings") or "").split(", ")) - {""}


def _hides_unusable_values(signed: Snapshot) -> bool:
    """The first release recorded that a tendon had an unusable value, but not which."""
    return "basis" not in signed and "bad_cell" in finding_codes(signed)


def _as_known_to(version: str, part: str, values: _Row) -> _Row:
    return {key: value for key, value in values.items() if not began_after(version, part, key.removeprefix("unread "))}


def _between(where: str, old: _Row, new: _Row) -> Iterator[Change]:
    if old == new:
        return
    for key in {**old, **new}:
        before, after = old.get(key), new.get(key)
        # Later rows may show which way round the day and the month are written.
        is_settled = key.endswith(("date", "calibrated", "valid_until")) and after in str(before).split(" or ")
        if not (same(before, after) or is_settled):
            yield Change(where, key, before, after)


def _in_readings(old: Sequence[_Row], new: Sequence[_Row], version: str, order_matters: bool) -> Iterator[Change]:
    if old == new:
        return
    new = [_as_known_to(version, "readings", row) for row in new]
    # The other strands' rows are compared with each other, so that a new number does not look like a new reading.
    strands = _strand_numbers(old) & _strand_numbers(new)
    for pull in dict.fromkeys(_pull(row, strands) for row in (*old, *new)):
        before, after = ([row for row in rows if _pull(row, strands) == pull] for rows in (old, new))
        yield from _in_pull(pull, before, after, order_matters)


def _in_pull(pull: str, old: Sequence[_Row], new: Sequence[_Row], order_matters: bool) -> Iterator[Change]:
    """Rows that are in both are set aside, wherever they stand. The rest are paired in their order."""
    before, after = dict(enumerate(old, 1)), dict(enumerate(new, 1))
    twins = []
    for number, row in list(before.items()):
        twin = next((place for place, other in after.items() if not any(_between("", row, other))), None)
        if twin is not None:
            twins.append(twin)
            del before[number], after[twin]
    if order_matters and twins != sorted(twins):
        yield Change(pull, "order of rows", "as signed", "changed")
    for was, now in zip_longest(before, after):
        where = f"{pull}, row {was or now}"
        if was and now:
            yield from (each._replace(is_in_a_row=True) for each in _between(where, before[was], after[now]))
        elif was:
            yield from (Change(where, key, before[was].get(key), None, True) for key in _telling_keys(before[was]))
        else:
            yield from (Change(where, key, None, after[now].get(key), True) for key in _telling_keys(after[now]))


def _telling_keys(row: _Row) -> list[str]:
    """What to list of a row that was added or removed."""
    return [key for key in row if key not in _PLACES_A_ROW] or ["stage"]


def _strand_numbers(rows: Sequence[_Row]) -> set[int]:
    return {row["strand_number"] for row in rows if "strand_number" in row}


def _pull(row: _Row, strands: Collection[int]) -> str:
    """Such as "end A, pull 2". It names the row's strand if that is one of `strands`."""
    end = "both ends" if row.get("end") == "both" else f"end {row.get('end')}"
    if row.get("strand_number") in strands:
        end = f"strand {row['strand_number']}, {end}"
    return end if row.get("pull") == 1 else f"{end}, pull {row.get('pull')}"
