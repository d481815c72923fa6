"""What a tendon's verdict rests on, by meaning: no file, cell, order of rows or unit as typed is part of it."""

import hashlib
import json
import re
from collections.abc import Mapping
from functools import cached_property
from itertools import groupby
from math import isnan
from typing import Any

import numpy as np

from stressfield.arrays import FloatArray, indices, known
from stressfield.checking.result import CheckResult
from stressfield.job.basis import AFTER_SEATING, BEFORE_SEATING, Basis
from stressfield.job.coefficients import SystemCoefficients
from stressfield.job.log import NO_STRAND, STAGES, days_text
from stressfield.job.strands import numbered_strands
from stressfield.job.tendons import ENDS
from stressfield.prediction.limits import force_limit
from stressfield.reduction.rows import row_basis
from stressfield.reduction.shortening import shortening_share
from stressfield.reduction.transmission import Transmission, measure_transmissions
from stressfield.signoff.changes import Snapshot
from stressfield.signoff.holds import holds_by_tendon
from stressfield.signoff.keys import PROFILE, RULE, SECTION, UNUSABLE
from stressfield.signoff.signed_files import table_file

Values = dict[str, str | float]

# The unit in a key, its count in one of SI, and the kind of value that it is shown as.
UNITS = {
    "mm2": (1e6, "area"),
    "mm": (1e3, "elongation"),
    "per_m": (1.0, "wobble"),
    "m": (1.0, "length"),
    "rad": (1.0, "angle"),
    "kN": (1e-3, "force"),
    "MPa": (1e-6, "pressure"),
    "GPa": (1e-9, "modulus"),
    "pct": (100.0, ""),
}
_SCHEDULE = (
    "member system coil ends length_m angle_rad strands strand_area_mm2 modulus_GPa actual_strand_area_mm2 "
    "actual_modulus_GPa tensile_strength_MPa yield_strength_MPa jack_force_kN overstress_force_kN mu wobble_per_m "
    "jack_loss_pct seating_mm dead_end_seating_mm design_elongation_mm elongation_from_pct required_strength_MPa "
    "min_elongation_mm max_elongation_mm site_tolerance_pct design_from_pct design_includes_jack "
    "jack_force_b_kN running_totals jack_loss_includes_ram"
)
_FOR_LOSSES = ("order", "relaxation", "depth", "eccentricity", "end_eccentricity")
_READING = (
    "pull pressure_MPa force_kN reading_mm elongation_mm dead_end_mm share_pct target_pressure_MPa deduction_mm "
    "broken_wires concrete_strength_MPa site_elongation_mm site_difference_mm site_deviation_pct site_verdict remarks "
    "measured_seating_mm seated_elongation_mm worked_elongation_mm"
)


def split_key(key: str) -> tuple[str, str]:
    """The name and the unit."""
    unit = next((unit for unit in UNITS if key.endswith(f"_{unit}")), "")
    return key.removesuffix(f"_{unit}") if unit else key, unit


def _columns(record: object, keys: str) -> dict[str, list[Any]]:
    columns = {}
    for key in keys.split():
        name, unit = split_key(key)
        values = getattr(record, name)
        if values.dtype == object or not np.isnan(values).all():
            columns[key] = (values * UNITS[unit][0] if unit else values).tolist()
    return columns


def _given(values: Mapping[str, Any]) -> Values:
    """Nine figures are far more than any instrument gives, and fewer than converting a unit disturbs."""
    return {
        key: value if isinstance(value, str | int) else float(f"{value:.9g}") + 0.0
        for key, value in values.items()
        if value != "" and value == value
    }


def _as_time(text: str) -> str:
    """A spreadsheet saves 9:00 as 09:00:00."""
    clock = re.fullmatch(r"(\d?\d):(\d\d)(?::00)?(?::00)?(?: ?([AP])M)?", text, re.I)
    if not clock:
        return ""
    hour = int(clock[1]) % 12 + 12 * (clock[3].upper() == "P") if clock[3] else int(clock[1])
    return f"{hour:02}:{clock[2]}"


def _seating_basis(is_after: bool) -> str:
    return AFTER_SEATING if is_after else BEFORE_SEATING


def _yes_or_no(flag: bool) -> str:
    return "yes" if flag else "no"


def _order_of_rows(reading: Values) -> tuple[str | float, ...]:
    return reading["pull"], reading["end"], reading.get("strand_number", NO_STRAND)


def _fingerprint(values: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(_given(values), sort_keys=True).encode()).hexdigest()[:16]


class Snapshots:
    """The inputs and results of a check's tendons. A key that is added here also goes into `keys.ADDED_IN`."""

    def __init__(self, result: CheckResult) -> None:
        self.result, self.case, self.job = result, result.case, result.case.job
        self._schedule, self._log = _columns(self.job.tendons, _SCHEDULE), _columns(self.job.log, _READING)
        self._shortening = shortening_share(self.job)
        self._limits = self.case.limits(result.predicted)
        self._force_limit = force_limit(self.job.tendons, self.case.rule.jacking_limit)
        self._profiles = table_file(self.job, "profiles")
        self._holds = holds_by_tendon(self.job)
        self._bands = self.case.rule.bands(self.job.tendons.length, self.job.is_monostrand)

    def of(self, tendon: int, signed: Snapshot | None = None) -> dict[str, Any]:
        """One tendon. To be compared with a `signed` snapshot, it has the limits of the checks that were made then."""
        rows = self.job.log.rows_of(tendon)
        readings = [self._reading(row) for row in rows]
        holds = self._holds[tendon].others if tendon in self._holds else {}
        return {
            "result": self._result(tendon),
            "schedule": self._scheduled(tendon),
            "rule": self._rule(tendon, signed),
            "basis": self._basis(tendon),
            "equipment": self._equipment(tendon, rows),
            "readings": sorted(readings, key=_order_of_rows),
            **({"holds": holds} if holds else {}),
        }

    def _result(self, tendon: int) -> dict[str, Any]:
        result = self.result
        figures = {
            "predicted_mm": 1e3 * result.predicted[tendon],
            "measured_mm": 1e3 * self.case.figures.measured[tendon],
            "deviation_pct": 100 * result.deviation[tendon],
            "low_mm": 1e3 * self._limits[tendon, 0],
            "high_mm": 1e3 * self._limits[tendon, 1],
        }
        return {
            "verdict": result.verdict[tendon],
            **dict.fromkeys(figures),
            **_given(figures),
            **_given(
                {
                    f"liftoff {at} expected_kN": each.expected / 1e3
                    for at, each in enumerate(result.liftoffs.get(tendon, ()), 1)
                }
            ),
            "findings": ", ".join(sorted({each.code for each in self.case.findings.of_tendon.get(tendon, ())})),
            "not_checked": ", ".join(check for check, on in result.not_checked.items() if on[tendon]),
        }

    def _scheduled(self, tendon: int) -> Values:
        tendons = self.job.tendons
        return _given(
            {
                **{key: values[tendon] for key, values in self._schedule.items()},
                **{f"angle_to_{share}_pct_of_length_rad": angles[tendon] for share, angles in self._shape.items()},
                "concrete_shortening_pct": 100 * self._shortening[tendon] or "",
                "elongation_basis": _seating_basis(tendons.after_seating[tendon]),
                "elongation_includes_jack": "yes" if tendons.elongation_includes_jack[tendon] else "",
                "in_schedule": "" if tendons.scheduled[tendon] else "no",
                "stages": ", ".join(f"{100 * each:g} %" for each in tendons.planned_stages[tendon] if known(each)),
                "segment_friction": self._segment_friction(tendon),
                **self._design_basis(tendon),
                **self._strands(tendon),
                **self._unusable.get(tendon, {}),
                **(self._for_liftoff(tendon) if tendon in self.result.liftoffs else {}),
            }
        )

    def _segment_friction(self, tendon: int) -> str:
        """The profile's own coefficients, from end A: each pair once for as long as it holds."""
        shapes = self.job.tendons.shapes
        if not shapes.has_own_friction[tendon]:
            return ""
        pairs = (f"{mu:.6g} and {wobble:.6g} /m" for mu, wobble in shapes.take(np.array([tendon])).own_coefficients)
        return "; ".join(pair.replace("nan", "-") for pair, _ in groupby(pairs))

    def _design_basis(self, tendon: int) -> Values:
        """Only where there is a design value, and `elongation_basis` does not describe it too."""
        tendons = self.job.tendons
        if tendons.design_after_seating[tendon] == tendons.after_seating[tendon]:
            return {}
        values = (tendons.design_elongation, tendons.min_elongation, tendons.max_elongation)
        if all(isnan(each[tendon]) for each in values):
            return {}
        return {"design_basis": _seating_basis(tendons.design_after_seating[tendon])}

    def _strands(self, tendon: int) -> Values:
        """What the count of strands does not show."""
        tendons = self.job.tendons
        if tendons.by_strand[tendon]:
            return {
                "strand_by_strand": "yes",
                "strands_stated": _yes_or_no(tendons.strands_stated[tendon]),
                "strands_left_blank": ", ".join(map(str, self._blank_strands.get(tendon, ()))),
            }
        # One strand is also the default. With no force given, a stated count decides whose pressures are compared.
        if tendons.strands_stated[tendon] and tendons.strands[tendon] == 1 and isnan(tendons.jack_force[tendon]):
            return {"strands_stated": "yes"}
        return {}

    @cached_property
    def _blank_strands(self) -> dict[int, list[int]]:
        """The strands that have a row and no value. They count as missing."""
        log, blank = self.job.log, dict[int, list[int]]()
        for tendon, number in zip(*(each.tolist() for each in numbered_strands(log)), strict=True):
            if number not in log.strand_number[log.rows_of(tendon)]:
                blank.setdefault(tendon, []).append(number)
        return blank

    def _for_liftoff(self, tendon: int) -> dict[str, Any]:
        """What the losses up to a lift-off are worked out from, in SI."""
        tendons, members = self.job.tendons, self.job.members
        columns: dict[str, Any] = {**members.numbers, **members.words}
        columns |= {name: getattr(tendons, name) for name in _FOR_LOSSES}
        given = {name: values[tendon] for name, values in columns.items()}
        given["loss_method"] = self.job.settings.loss_method
        return {f"for lift-off, {name}": value for name, value in given.items()}

    @cached_property
    def _unusable(self) -> dict[int, Values]:
        """The only trace of a design value on a log that contradicts the schedule's."""
        marks: dict[int, Values] = {}
        for fault in self.job.tendons.faults:
            marks.setdefault(fault.index, {})[f"{UNUSABLE}{fault.column}"] = "yes"
        return marks

    def _basis(self, tendon: int) -> Values:
        """Fingerprints of what the user gave for the values that we work out, or take from our own tables."""
        tendons, members = self.job.tendons, self.job.members
        basis: Values = {RULE: self._rule_basis}
        if tendons.profile[tendon] and self._profiles:
            basis[PROFILE] = _fingerprint({"profile": tendons.profile[tendon], "file": self._profiles.sha256})
        if members.listed[tendon]:
            section = {name: members[name][tendon] for name in ("section_area", "inertia", "concrete_modulus")}
            section["eccentricity"] = tendons.eccentricity[tendon]
            section["end_eccentricity"] = tendons.end_eccentricity[tendon]
            words = {"tensioning": members.words["tensioning"][tendon], "duct": tendons.duct[tendon]}
            basis[SECTION] = _fingerprint({**section, **words})
        return basis

    @cached_property
    def _rule_basis(self) -> str:
        settings = self.job.settings
        periods_and_limits = {"valid": settings.calibration_valid.si, "liftoff": settings.liftoff_tolerance}
        return _fingerprint({"spec": settings.spec, **settings.contract, **periods_and_limits})

    @cached_property
    def _shape(self) -> dict[int, FloatArray]:
        """Where along a profile its angle is turned."""
        shapes, tendons = self.job.tendons.shapes, self.job.tendons
        owner, length = shapes.owner, np.nan_to_num(shapes.length)
        start = np.cumsum(length) - length
        start -= start[np.cumsum(shapes.counts) - shapes.counts][owner]
        angles = {}
        for share in (25, 50, 75):
            part = np.clip((share / 100 * tendons.length[owner] - start - 1e-7) / np.maximum(length, 1e-12), 0, 1)
            angles[share] = np.where(shapes.counts > 1, np.round(shapes.total(part * shapes.angle), 6), np.nan)
        return angles

    def _rule(self, tendon: int, signed: Snapshot | None) -> Values:
        """Only the parts that bear on this tendon."""
        rule, settings = self.case.rule, self.job.settings
        band = [band for band, is_for in self._bands if is_for[tendon]][-1]
        has_two_jacks = self.case.together[tendon]

        def was_made(check: str) -> bool:
            skipped = self.result.not_checked.get(check)
            return skipped is None or not skipped[tendon]

        limits = {
            "force_tolerance_pct": (100 * rule.force_tolerance, was_made("force")),
            "force_limit_kN": (self._force_limit[tendon] / 1e3, was_made("stress_limit")),
            "liftoff_tolerance_pct": (100 * settings.liftoff_tolerance, tendon in self.result.liftoffs),
            "calibration_valid_days": (settings.calibration_valid.si / 86400, was_made("calibration_age")),
        }
        used = {key for key, (_, is_used) in limits.items() if is_used}
        if signed is not None:
            # Which checks can be made is a result. Only a stress limit can also be missing because the rule had none.
            used = {*signed["rule"], *(used & {"force_limit_kN"})}

        fitted = self._coefficients(tendon)
        strand_tolerance = settings.strand_tolerance if self.job.tendons.by_strand[tendon] else None
        return _given(
            {
                "spec": rule.name,
                "tolerance_short_pct": 100 * band.short,
                "tolerance_long_pct": 100 * band.long,
                "tolerance_at_least_mm": 1e3 * band.at_least or "",
                "tolerance_plus_mm": 1e3 * band.plus or "",
                "group_tolerance_pct": 100 * rule.group_tolerance,
                "group_basis": "" if isnan(rule.group_tolerance) else rule.group_basis,
                "end_difference_pct": 100 * rule.end_difference if has_two_jacks else "",
                "end_difference_mm": 1e3 * rule.end_difference_length if has_two_jacks else "",
                "strand_tolerance_pct": "" if strand_tolerance is None else 100 * strand_tolerance,
                **{key: value for key, (value, _) in limits.items() if key in used},
                "coefficients_approved_by": settings.coefficients_approved_by if self.case.model.fitted[tendon] else "",
                "assumptions_approved_by": settings.assumptions_approved_by if fitted and fitted.assumed else "",
            }
        )

    def _equipment(self, tendon: int, rows: list[int]) -> Values:
        """The jacks that pulled it, and any fitted coefficients that judged it."""
        jacks, log, certificates = self.job.jacks, self.job.log, self.case.reduction.gauges.certificate
        design_may_include_jack = self.job.tendons.design_includes_jack[tendon] in ("yes", "unknown")
        values: dict[str, Any] = {}
        for jack in sorted({certificates[row] for row in rows} - {-1}):
            own = [row for row in rows if certificates[row] == jack]
            has_a_fall = known(log.seated_elongation[own]).any()
            name = f"jack {jacks.name[jack]} "
            name += "later " * (f"{name}calibrated" in values)
            values[f"{name}calibrated"] = days_text(jacks.calibrated[jack])
            values[f"{name}valid_until"] = days_text(jacks.valid_until[jack])
            values[f"{name}efficiency_pct"] = 100 * jacks.efficiency[jack]
            values[f"{UNUSABLE}{name}certificate"] = "yes" if jacks.fault[jack] else ""
            if not np.isnan(log.pressure[own]).all():
                values[f"{name}kN for each MPa"] = 1e3 * jacks.slope[jack]
                values[f"{name}intercept_kN"] = round(jacks.intercept[jack] / 1e3, 6)
            if not np.isnan(log.reading[own]).all() or self.job.tendons.elongation_includes_jack[tendon]:
                values[f"{name}grip_length_mm"] = 1e3 * jacks.grip_length[jack]
            elif self._row_basis.with_jack[own].any() or design_may_include_jack or has_a_fall:
                # A key of its own, because 0.1.0 recorded the grip length in the case above and not in this one.
                values[f"{name}included grip_length_mm"] = 1e3 * jacks.grip_length[jack]
        if tendon in self._transmissions:
            values["tested transmission_pct"] = round(100 * self._transmissions[tendon].lowest, 1)
        if fitted := self._coefficients(tendon):
            values |= {"fitted mu": fitted.mu, "fitted wobble_per_m": fitted.wobble, "fitted c": fitted.c}
            values |= {"fitted seating_mm": 1e3 * fitted.seating, "fitted modulus_GPa": fitted.modulus / 1e9}
            values["fitted c_holds_ram"] = "yes" if fitted.c_holds_ram else "no"
            values["fitted ram_efficiency_pct"] = 100 * fitted.ram_efficiency
            values["fitted jack_loss_pct"] = 100 * fitted.jack_loss
        return _given(values)

    def _coefficients(self, tendon: int) -> SystemCoefficients | None:
        """The fitted ones that judged it."""
        calibration = self.result.calibration
        is_fitted = calibration and self.case.model.fitted[tendon]
        return calibration.by_system[self.job.tendons.system[tendon]] if calibration and is_fitted else None

    @cached_property
    def _transmissions(self) -> dict[int, Transmission]:
        return measure_transmissions(self.job)

    def _reading(self, row: int) -> Values:
        log = self.job.log
        holds = self._holds.get(log.tendon[row])
        return _given(
            {
                "end": (*ENDS, "both")[log.end[row]],
                "stage": STAGES[log.stage[row]],
                "jack": self.case.reduction.gauges.jack[row] if log.jack[row] or log.pressure[row] >= 0 else "",
                "date": days_text(log.date[row].tolist()),
                **{key: values[row] for key, values in self._log.items()},
                **self._from_the_schedule(row),
                **{name: str(log.cells.text(row, name)) for name in ("gauge", "operator")},
                "time": _as_time(log.cells.text(row, "time")),
                **self._strand_of(row),
                **self._own_basis(row),
                "valid_until": self._valid_until(row),
                "struck_out": "yes" if holds and row in holds.struck_rows else "",
                **self._unread.get(row, {}),
            }
        )

    def _from_the_schedule(self, row: int) -> Values:
        """Under a key of its own, because 0.1.0 took a target pressure from the log alone."""
        is_on_the_log = any(map(str.isdigit, self.job.log.cells.text(row, "target_pressure")))
        if "target_pressure_MPa" not in self._log or is_on_the_log:
            return {}
        return {"target_pressure_MPa": "", "scheduled target_pressure_MPa": self._log["target_pressure_MPa"][row]}

    def _strand_of(self, row: int) -> Values:
        """Rows are sorted by strand, which hides whether one stood above the row that let the tendon down."""
        log = self.job.log
        if log.strand_number[row] == NO_STRAND:
            return {}
        return {"strand_number": int(log.strand_number[row]), "let_down": "" if log.since_let_down[row] else "yes"}

    def _own_basis(self, row: int) -> Values:
        """The basis of the row's elongation, where it is not its tendon's."""
        own, usual, tendon = self._row_basis, self.job.tendons.measured_basis, self.job.log.tendon[row]
        values: Values = {}
        if own.after_seating[row] != usual.after_seating[tendon]:
            values["elongation_basis"] = _seating_basis(own.after_seating[row])
        if own.start[row] != usual.start[tendon]:
            values["elongation_from_pct"] = 100 * own.start[row]
        if own.with_jack[row] != usual.with_jack[tendon]:
            values["elongation_includes_jack"] = _yes_or_no(own.with_jack[row])
        return values

    @cached_property
    def _row_basis(self) -> Basis:
        return row_basis(self.job, np.arange(len(self.job.log)))

    def _valid_until(self, row: int) -> str:
        """The row's own; else those on the rows of its pull that are not signed, because they have no value."""
        if self._dates_on_blank_rows and isnan(self.job.log.valid_until[row, 0]):
            return ", ".join(sorted(self._dates_on_blank_rows.get(self._pull_of(row), ())))
        return days_text(self.job.log.valid_until[row].tolist())

    @cached_property
    def _dates_on_blank_rows(self) -> dict[tuple[int, int, int], set[str]]:
        log, dates = self.job.log, dict[tuple[int, int, int], set[str]]()
        for row in indices(known(log.valid_until[:, 0])):
            if row not in log.rows_of(log.tendon[row]):
                dates.setdefault(self._pull_of(row), set()).add(days_text(log.valid_until[row]))
        return dates

    def _pull_of(self, row: int) -> tuple[int, int, int]:
        log = self.job.log
        return log.tendon[row], log.end[row], log.pull[row]

    @cached_property
    def _unread(self) -> dict[int, Values]:
        log, cells = self.job.log, dict[int, Values]()
        for fault in log.faults:
            cells.setdefault(fault.index, {})[f"unread {fault.column}"] = str(log.cells.text(fault.index, fault.column))
        return cells
