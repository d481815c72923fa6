"""Acceptance rules: the built-in sets, and a contract's own limits laid over them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import isnan, nan
from typing import Any

import numpy as np

from stressfield.arrays import BoolArray, FloatArray
from stressfield.errors import JobError, did_you_mean
from stressfield.findings import Statement, say
from stressfield.job.facts import fact_name, facts
from stressfield.units.display import Display
from stressfield.units.parsing import parse_quantity

DEFAULT_SPEC = "aci-318"
# A value on a limit is inside it, and converting units must not push it out.
ROUNDING = 1e-9
CONTRACT_BAND = ("tolerance", "tolerance_short", "tolerance_long", "tolerance_at_least")
_CONTRACT_VALUES = ("group_tolerance", "group_basis", "force_tolerance", "end_difference", "end_difference_length")


@dataclass(frozen=True)
class Band:
    """How far an elongation may lie under and over its figure."""

    short: float
    long: float
    at_least: float = 0.0  # m
    plus: float = 0.0  # m

    def limits(self, figure: FloatArray) -> FloatArray:
        under, over = (np.maximum(share * figure, self.at_least) + self.plus for share in (self.short, self.long))
        return np.column_stack([figure - under, figure + over])

    def describe(self, show: Display) -> str:
        short, long = f"{100 * self.short:g} %", f"{100 * self.long:g} %"
        text = f"+/-{short}" if short == long else f"-{short} to +{long}"
        if self.at_least:
            text = f"the larger of {text} and {show('elongation', self.at_least)}"
        return f"{text} plus {show('elongation', self.plus)}" if self.plus else text


@dataclass(frozen=True)
class StressLimit:
    """The least of a share of the tensile strength and a share of the yield strength."""

    source: str = ""
    of_tensile: float = nan
    of_yield: float = nan

    def stress(self, tensile: FloatArray, yield_strength: FloatArray) -> FloatArray:
        return np.fmin(self.of_tensile * tensile, self.of_yield * yield_strength)


@dataclass(frozen=True)
class Rule:
    name: str
    source: str
    status: str
    band: Band
    short_tendon_band: Band | None = None
    short_tendon_length: float = nan  # m, the longest that has that band
    monostrand_band: Band | None = None  # for an unbonded single strand, of any length
    is_unchecked: bool = False  # against the standard's text
    measured_from: float = nan  # share of the force at which the judged step starts
    group_tolerance: float = nan
    short_group_tolerance: float = nan  # for a member whose tendons are all short
    group_basis: str = "sum"
    end_difference: float = nan  # between two ends pulled together, as a fraction of their total
    end_difference_length: float = nan  # or in m
    force_tolerance: float = 0.05
    jacking_limit: StressLimit = field(default_factory=StressLimit)
    seated_limit: StressLimit = field(default_factory=StressLimit)
    seated_limit_at: str = "anchorages"
    overrides: tuple[str, ...] = ()

    def is_short(self, length: FloatArray) -> BoolArray:
        """A tendon of unknown length gets no allowance."""
        return length <= self.short_tendon_length * (1 + ROUNDING)

    def bands(self, length: FloatArray, is_monostrand: BoolArray) -> list[tuple[Band, BoolArray]]:
        """Each band, with the tendons that it is for. A later one outranks an earlier."""
        everyone = np.ones(len(length), dtype=bool)
        bands = (
            (self.band, everyone),
            (self.short_tendon_band, self.is_short(length)),
            (self.monostrand_band, is_monostrand),
        )
        return [(band, tendons) for band, tendons in bands if band]

    def limits(self, figure: FloatArray, length: FloatArray, is_monostrand: BoolArray) -> FloatArray:
        """Lowest and highest acceptable elongation [m], shape (tendons, 2)."""
        limits = np.empty((len(figure), 2))
        for band, tendons in self.bands(length, is_monostrand):
            limits[tendons] = band.limits(figure[tendons])
        return limits

    def describe(self, show: Display) -> str:
        text = f"elongation within {self.band.describe(show)}"
        if self.short_tendon_band:
            text += f" ({self.short_tendon_band.describe(show)} up to {show('length', self.short_tendon_length)})"
        if self.monostrand_band:
            text += f" ({self.monostrand_band.describe(show)} for unbonded single strands)"
        if not isnan(self.measured_from):
            text += f" on the step from {100 * self.measured_from:g} % to 100 %"
        if not isnan(self.group_tolerance):
            text += f"; each member within +/-{100 * self.group_tolerance:g} % on the {self.group_basis}"
        if not isnan(self.short_group_tolerance):
            text += f" (+/-{100 * self.short_group_tolerance:g} % if its tendons are all short)"
        if not isnan(self.end_difference):
            text += f"; two jacks' elongations at most {100 * self.end_difference:g} % of their total apart"
        if not isnan(self.end_difference_length):
            text += f"; two jacks' elongations at most {show('elongation', self.end_difference_length)} apart"
        return f"{text}; force within +/-{100 * self.force_tolerance:g} %"


def build_rule(spec: str, contract: Mapping[str, Any]) -> Rule:
    """The named rule with the contract's limits, which are in SI and keyed as in job.toml."""
    name = fact_name("rules", spec)
    if name is None:
        raise JobError(
            f'There is no rule called "{spec}".{did_you_mean(spec, facts("rules"))} '
            f"The rules are {', '.join(facts('rules'))}."
        )
    return _with_contract(_built_in(name), contract)


def choose_rule(own: str, contract: Mapping[str, Any], spec: str | None) -> tuple[Rule, list[Statement]]:
    """A contract's elongation limits amend the job's own rule, and no other that is asked for."""
    if spec is None or fact_name("rules", spec) == fact_name("rules", own):
        return build_rule(own, contract), []
    dropped = [key for key in contract if key in CONTRACT_BAND or key.startswith("group_")]
    rule = build_rule(spec, {key: value for key, value in contract.items() if key not in dropped})
    return rule, [say("warning.contract_not_used", rule=rule.name, settings=tuple(dropped))] if dropped else []


def with_tolerance(rule: Rule, percent: float) -> Rule:
    """One plain band for every tendon, in place of the rule's own."""
    if not 0.5 <= percent <= 50:
        raise JobError(f"A tolerance of {percent:g} % cannot be meant. Give it in per cent, such as 7.")
    band, overrides = Band(percent / 100, percent / 100), (*rule.overrides, "--tolerance")
    return replace(rule, band=band, short_tendon_band=None, monostrand_band=None, overrides=overrides)


def _built_in(name: str) -> Rule:
    entry = facts("rules")[name]
    rule = Rule(
        name,
        entry["source"],
        entry["status"],
        _band(entry),
        measured_from=entry.get("measured_from", nan) / 100,
        is_unchecked=entry.get("unchecked", False),
        monostrand_band=_band(entry["monostrand"]) if "monostrand" in entry else None,
        force_tolerance=entry.get("force_tolerance", 5) / 100,
    )
    if short := entry.get("short_tendon"):
        longest = parse_quantity(short["up_to"]).si if "up_to" in short else parse_quantity(short["under"]).si - 1e-4
        rule = replace(
            rule,
            short_tendon_band=_band(short),
            short_tendon_length=longest,
            short_group_tolerance=short.get("group_tolerance", nan) / 100,
        )
    if group := entry.get("group"):
        rule = replace(rule, group_tolerance=group["tolerance"] / 100, group_basis=group["basis"])
    if "stress_code" in entry:
        code = facts("stress_limits")[entry["stress_code"]]
        jacking, seated = (
            StressLimit(code["source"], code[when]["tensile"], code[when].get("yield", nan))
            for when in ("jacking", "seated")
        )
        rule = replace(rule, jacking_limit=jacking, seated_limit=seated, seated_limit_at=code["seated_at"])
    return rule


def _band(entry: Mapping[str, Any]) -> Band:
    at_least, plus = (parse_quantity(entry.get(key, "0")).si for key in ("at_least", "plus"))
    return Band(entry["tolerance"] / 100, entry.get("tolerance_long", entry["tolerance"]) / 100, at_least, plus)


def _with_contract(rule: Rule, contract: Mapping[str, Any]) -> Rule:
    changes = {key: contract[key] for key in _CONTRACT_VALUES if key in contract}
    if "group_tolerance" in contract:
        changes["short_group_tolerance"] = nan
    if any(key in contract for key in CONTRACT_BAND):
        # Stated percentages replace the whole band, so that none of the rule's allowances widens them.
        stated = "tolerance" in contract or {"tolerance_short", "tolerance_long"} <= contract.keys()
        base = Band(*[contract.get("tolerance", nan)] * 2) if stated else rule.band
        changes["short_tendon_band"] = changes["monostrand_band"] = None
        changes["band"] = Band(
            contract.get("tolerance_short", base.short),
            contract.get("tolerance_long", base.long),
            contract.get("tolerance_at_least", base.at_least),
        )
    for when in ("jacking", "seated"):
        if f"{when}_stress_limit" in contract:
            changes[f"{when}_limit"] = StressLimit("job.toml", contract[f"{when}_stress_limit"])
    changed = (key for key, value in contract.items() if value != getattr(rule, key, None))
    overrides = (f"{key.removesuffix('_length')} in job.toml" for key in changed)
    return replace(rule, **changes, overrides=tuple(overrides))
