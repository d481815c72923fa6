"""A schedule's row for several tendons, such as 101-110."""

import re
from collections.abc import Collection

import numpy as np

from stressfield.arrays import texts
from stressfield.findings import say
from stressfield.intake.extract.notation import BUNDLE_NOTATION
from stressfield.intake.extract.page import Page
from stressfield.intake.schema.tables import BUNDLE
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.source import Fault
from stressfield.patterns import deferred
from stressfield.units.catalog import plain

_RANGE = deferred(
    r"(?P<prefix>.*?)(?P<first>\d{1,9})\s*(?P<joint>-|~|\.{2,3}|[^\W\d]+?)\s*(?P<again>(?P=prefix))?(?P<last>\d{1,9})"
)
_MOST = 5000


def expand_ranges(page: Page, logged: Collection[str], vocabulary: Vocabulary) -> Page:
    """`logged` holds the names in the logs, which show whether 1-2 is one tendon or two."""
    if "tendon" not in page.columns:
        return page
    names = page.columns["tendon"].values
    scheduled = set(names)
    members = [(name not in logged and _listed(name, logged, scheduled, vocabulary)) or [name] for name in names]
    page = page.with_values("tendon", names, _wrong_counts(page, members))
    if all(len(each) == 1 for each in members):
        return page
    rows = np.repeat(np.arange(len(names)), [len(each) for each in members])
    return page.take(rows).with_values("tendon", texts([name for each in members for name in each]))


def _wrong_counts(page: Page, members: list[list[str]]) -> list[Fault]:
    """A shop drawing counts the tendons of each bundle."""
    faults = []
    for row, text in enumerate(page.columns[BUNDLE].values) if BUNDLE in page.columns else ():
        if (found := BUNDLE_NOTATION.fullmatch(plain(text))) and int(found[1]) != len(members[row]):
            cell = page.sheet.cell(row, BUNDLE)
            problem = say("bad_cell.bundle_count", cell, text=text, counted=int(found[1]), named=len(members[row]))
            faults.append(Fault(row, "length", problem))
    return faults


def _listed(name: str, logged: Collection[str], scheduled: Collection[str], vocabulary: Vocabulary) -> list[str]:
    """Such as 372 AND 373, or 11, 12 & 20 thru 22."""
    parts = re.split(r"\s*(?:,\s|&|\s([^\W\d]{1,3})\s)\s*", name) if " " in name or "&" in name else [name]
    names, joints = parts[::2], parts[1::2]
    is_a_list = len(names) > 1 and all(joint is None or vocabulary.means(joint, "and") for joint in joints)
    if not is_a_list or not all(each[-1:].isdigit() for each in names):
        return _members(name, logged, scheduled, vocabulary)
    return [one for each in names for one in _members(each, logged, scheduled, vocabulary) or [each]]


def _members(name: str, logged: Collection[str], scheduled: Collection[str], vocabulary: Vocabulary) -> list[str]:
    match = _RANGE.fullmatch(plain(name[:80]))
    if not match or not 0 < int(match["last"]) - int(match["first"]) <= _MOST:
        return []
    prefix, first, joint, last = match["prefix"], match["first"], match["joint"], match["last"]
    width = len(first) if first.startswith("0") else 0
    members = [f"{prefix}{number:0{width}}" for number in range(int(first), int(last) + 1)]
    if joint != "-":
        return members if not joint.isalpha() or vocabulary.means(joint, "range") else []
    if any(member in scheduled for member in members):
        return []
    looks_like_one = bool(prefix and match["again"]) or (not prefix and len(first) == len(last) >= 3)
    return members if looks_like_one or any(member in logged for member in members) else []
