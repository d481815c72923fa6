"""What the keys of a snapshot mean for a comparison: when each began, and which we work out ourselves."""

import re
from fnmatch import fnmatchcase
from functools import cache

# The keys that each release added to a part of the snapshot; * stands for any text. All others are as old as 0.1.0.
# A key that is left out by mistake shows older sign-offs as changed, and so never hides a change.
ADDED_IN: dict[str, dict[str, tuple[str, ...]]] = {
    "0.2.0": {
        "schedule": (
            "in_schedule",
            "for lift-off, *",
            "min_elongation_mm",
            "max_elongation_mm",
            "site_tolerance_pct",
            "design_basis",
            "design_from_pct",
            "design_includes_jack",
            "strand_by_strand",
            "strands_stated",
            "strands_left_blank",
            "jack_force_b_kN",
            "jack_loss_includes_ram",
            "running_totals",
            "segment_friction",
            "stages",
        ),
        "rule": ("strand_tolerance_pct", "end_difference_*", "assumptions_approved_by"),
        "equipment": (
            "tested transmission_pct",
            "fitted jack_loss_pct",
            "fitted c_holds_ram",
            "fitted ram_efficiency_pct",
            "jack * valid_until",
            "jack * included grip_length_mm",
        ),
        "readings": (
            "strand_number",
            "let_down",
            "worked_elongation*",
            "elongation_basis",
            "elongation_from*",
            "elongation_includes_jack",
            "valid_until",
            "struck_out",
            "scheduled target_pressure*",
        ),
        "holds": ("*",),
    },
}

# Starts a key that marks a schedule's value or a certificate as unreadable, impossible or contradicted.
UNUSABLE = "unusable "

# Values that come from our own computation or tables, grouped by what the user gave for them: their basis.
RULE, PROFILE, SECTION = "rule", "profile", "section"
_WORKED_OUT = {
    RULE: ("rule", re.compile(r"(?!(?:coefficients|assumptions)_approved_by|strand_tolerance).*")),
    PROFILE: ("schedule", re.compile(r"length_m|angle_rad|angle_to_.*")),
    SECTION: ("schedule", re.compile(r"concrete_shortening_pct")),
}


def began_after(version: str, part: str, key: str) -> bool:
    """Whether a sign-off made by that version could not have held the key."""
    signed_with = _numbers(version)
    if not signed_with:
        return False
    return any(
        fnmatchcase(key, pattern)
        for release, parts in ADDED_IN.items()
        if _numbers(release) > signed_with
        for pattern in parts.get(part, ())
    )


def basis_of(part: str, key: str) -> str | None:
    """What a value was worked out from. None for one that the user gave."""
    for basis, (own_part, keys) in _WORKED_OUT.items():
        if part == own_part and keys.fullmatch(key):
            return basis
    return None


@cache
def _numbers(version: str) -> tuple[int, ...]:
    """(0, 2, 0) for 0.2.0 and for 0.2.0rc1. Empty for text that is no version."""
    match = re.match(r"(\d{1,9})\.(\d{1,9})\.(\d{1,9})", version)
    return tuple(map(int, match.groups())) if match else ()
