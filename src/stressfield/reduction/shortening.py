"""The concrete's own shortening, which a ram that bears on it travels too."""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known, otherwise
from stressfield.job.job import Job
from stressfield.mechanics.sections import Sections


def sections_of(job: Job, averaged: BoolArray) -> Sections:
    """With no eccentricity, or no inertia, a tendon acts at the centroid; with none at its ends, it is straight."""
    tendons, members = job.tendons, job.members
    counts = known(tendons.eccentricity + members["inertia"])
    middle = np.where(counts, tendons.eccentricity, 0.0)
    ends = np.where(counts, otherwise(tendons.end_eccentricity, middle), 0.0)
    return Sections(members.group, members["section_area"], members["inertia"], middle, ends, averaged)


def shortening_share(job: Job) -> FloatArray:
    """Of the steel's elongation; 0 where the member's section is not given."""
    if not job.members.listed.any():
        return np.zeros(len(job.tendons))
    per_force = sections_of(job, np.ones(len(job.tendons), dtype=bool)).from_own() / job.members["concrete_modulus"]
    return np.where(job.members.pretensioned | job.tendons.free, 0.0, otherwise(per_force * job.tendons.stiffness, 0.0))
