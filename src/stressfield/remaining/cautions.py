"""What the losses assume, and where a method is used outside its range."""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known
from stressfield.findings import Outcomes, Statement, assumed, say
from stressfield.job.facts import facts
from stressfield.job.job import Job
from stressfield.mechanics.ageing import DAY, DIFFUSIVITIES, YEAR, wave_number
from stressfield.prediction.long_term import BY_ACI, Ageing

_THICK = 4  # k·d, from which Bergfelt's wave holds


def state_assumptions(job: Job, method: str) -> Outcomes:
    tendons, members = job.tendons, job.members
    has_section, unbonded = members.given("section_area"), members.has("bond", "unbonded")
    eccentric = known(tendons.eccentricity + members["inertia"])
    by_aci = method in BY_ACI and members.given("humidity")
    mix = np.all([members.given(name) for name in ("slump", "fine_aggregate", "air_content", "cement_content")], axis=0)
    for key, holds in {
        "losses.at_the_middle": ~unbonded & ~members.given("section_at"),
        "losses.unbonded": unbonded,
        "losses.at_the_centroid": has_section & ~eccentric,
        "losses.straight_tendon": unbonded & eccentric & np.isnan(tendons.end_eccentricity),
        "losses.no_self_weight": eccentric & ~members.given("self_weight_moment"),
        "losses.standard_mix": by_aci & ~mix,
        "losses.moist_cured": by_aci & ~members.given("curing"),
        "losses.slab": (method == "bergfelt") & members.listed & ~members.given("form"),
        "losses.no_relaxation_before_transfer": members.pretensioned
        & (method not in ("csa-s6-lump", "ce-414", "cpci")),
    }.items():
        yield assumed(key, np.broadcast_to(holds, unbonded.shape))


def out_of_range(ageing: Ageing, method: str, age: float, final: FloatArray) -> dict[Statement, BoolArray]:
    tendons, members = ageing.job.tendons, ageing.job.members
    by_aci, pre = method in BY_ACI, members.pretensioned
    concrete, level = ageing.concrete_stress(ageing.stress), ageing.stress / tendons.tensile_strength
    size, days = members["volume_to_surface"], members["age_at_stressing"] / DAY
    strength = np.fmin(tendons.required_strength, members["specified_strength"])
    is_aashto, is_normal = method.startswith("aashto"), tendons.relaxation == "normal"
    warnings = {
        "losses.final_values": bool(facts("loss_methods")[method].get("final")) and age < 10 * YEAR,
        "losses.high_concrete_stress": concrete > 0.5 * strength,
        "losses.concrete_in_tension": concrete < 0,
        "losses.dry_air": by_aci & (members["humidity"] < 0.4),
        "losses.size_outside_aci": by_aci & ((size < 0.038) | (size > 0.25)),
        "losses.high_steel_stress": level > 0.801,
        "losses.for_low_relaxation": method.startswith("csa") & is_normal,
        "losses.for_usual_stress": (method in ("cpci", "csa-s6-lump")) & (np.abs(level - 0.72) > 0.08),
        "losses.for_pretensioned": (method == "cpci") & ~pre,
        "losses.size_outside_cpci": (method == "cpci") & ((size < 0.025) | (size > 0.1)),
        "losses.for_usual_spans": is_aashto & ~pre & ((tendons.length > 50) | (days < 10) | (days > 30)),
        "losses.for_grade_1860": (is_aashto or method == "csa-s6-lump")
        & (np.abs(tendons.tensile_strength / 1.86e9 - 1) > 0.03),
        "losses.thin_member": members.given("temperature_swing")
        & (members["thickness"] * wave_number(DIFFUSIVITIES[0]) < _THICK),
        "losses.daily_wave_needs": members.given("temperature_swing")
        & np.isnan(tendons.depth + members["thickness"] + members["thermal_expansion"]),
        "losses.over_half_lost": final < 0.5 * ageing.stress,
    }
    return {say(key): np.broadcast_to(holds, pre.shape) for key, holds in warnings.items()}
