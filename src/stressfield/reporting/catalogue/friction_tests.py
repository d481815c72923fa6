"""Friction tests: what is wrong with one, what a calibration assumed or left out, and what it recommends."""

SENTENCES = {
    # What stops a calibration.
    "friction_test.anchorage_missing": "{cell}: other runs say whether the anchorage was in or removed, and these do "
    'not. Write "in" or "removed" for each run.',
    "friction_test.anchorage_by_steps": "{cell}: Bergfelt's steps need the same loss at both ends, and these runs have "
    "an anchorage at the active end only. Use --method joint.",
    "friction_test.all_blocked": "{cell}: almost no force reached the passive end. Check the duct, and the unit of "
    "p2. If that end was not read, leave p2 empty.",
    # Notes.
    "friction_test.obstructed": "The readings of {names:some} are left out of the fit. The friction is far above that "
    "of the design and of the other tendons, so the duct may be obstructed.",
    "friction_test.c_without_anchorage": "the anchorage was removed in every run, so the design's jack_loss is kept",
    "friction_test.copies": "{cell}: these readings are also on another sheet. They are counted once.",
    "friction_test.low_steps": "The steps up to {level:whole_percent} of the peak force lose {excess:whole_percent} "
    "more than the highest steps. They are left out: {cell}.",
    "friction_test.unloading": "The unloading steps lose {excess:whole_percent} more than the loading steps. They are "
    "left out, so the result is for loading: {cell}.",
    "friction_test.other_length": "{cell}: the test sheet gives {tendon} a length of {on_sheet:length}. The "
    "schedule's {used:length} is used.",
    "friction_test.other_angle": "{cell}: the test sheet gives {tendon} an angle of {on_sheet:angle}. The schedule's "
    "{used:angle} is used.",
    "friction_test.c_above_anchorage": "The fixed c allows less loss than the runs show in the anchorage alone. The "
    "measured loss is used for mu and K.",
    "friction_test.far_below_design": "{names:some} transmitted much less force than designed. A check puts such a "
    "tendon to review, unless approved coefficients explain it and other tested tendons show the same.",
    # Assumptions, and their effect.
    "assumed_c.load_cells": "c = 1 is assumed, and not fitted: with a load cell at each end, no force is taken to be "
    "lost outside the duct.",
    "assumed_c.design": "c = {c:.3f} is assumed, and not fitted: it is from the design's jack_loss.",
    "assumed_c.certificates": "c = {c:.3f} is assumed, and not fitted: it is from the jacks' certificates, with no "
    "loss in the anchorages.",
    "assumed_c.effect": "For each further 1 % that is lost at each anchorage, mu changes by {mu:+z.3f} and K by "
    "{wobble:wobble}.",
    "assumed_c.effect_on_mu": "For each further 1 % that is lost at each anchorage, mu changes by {mu:+z.3f}.",
    "assumed_c.effect_on_wobble": "For each further 1 % that is lost at each anchorage, K changes by {wobble:wobble}.",
    "at_design_wobble.result": "These tests cannot separate mu from K. With K at its design value of {wobble:wobble}, "
    "mu is {mu:.3f}. Its interval does not include any error in that K.",
    "anchorage.loss": "The anchorage at the active end loses {loss:percent} (95 % interval: {low:percent} to "
    "{high:percent}), from the runs with it in and removed on {count:tendon/tendons}.",
    "interval.seen": "The intervals count the scatter between tendons.",
    "interval.seen_with_size": "The intervals count the scatter between tendons, which is {scatter:whole_percent} of "
    "their friction.",
    "interval.assumed": "The intervals are for the system. Few tendons were tested, so ducts are assumed to differ by "
    '{usual:whole_percent} of their friction. The interval under "repeat readings" is for the tested tendons alone.',
    "interval.pooled": "The intervals are for the system. Few tendons were tested, so the {scatter:whole_percent} "
    'scatter between them is combined with an assumed {usual:whole_percent}. The interval under "repeat readings" is '
    "for the tested tendons alone.",
    "interval.repeat_readings": "The intervals cover repeat readings only. They do not include the scatter between "
    "tendons.",
    "interval.ram_going_up": "Gauges show the mean of a ram's loss going up and going down. The interval of c also "
    "covers a loss going up that is half of the loss going down.",
    "plain_fit.method": "Plain least squares is a laboratory's usual solution of ln(p1/p2) = mu x angle + K x L, with "
    "no jack loss.",
    "formula.loading": "While loading, p2 / p1 = c² × exp(−(μ × θ + K × L)). Here p1 and p2 are the forces at the "
    "active and the passive end, θ is the tendon's total angle in radians, and L is its length. c is the fraction of "
    "the force that passes the jack and the anchorage at one end.",
    "formula.unloading": "While unloading, p2 first holds its value. Then p1 / p2 has that same ratio.",
    "formula.anchorage": 'In a run that is marked "in", only the active end has an anchorage.',
    "sensor.cell": "a load cell",
    "sensor.gauge": "a jack's gauge",
    "sensor.both": "Active end: {active}. Passive end: {passive}.",
    # The recommendation.
    "coefficients.both": "mu = {mu:.3f} and K = {wobble:wobble}",
    "coefficients.at_design_wobble": "mu = {mu:.3f} at the design K of {wobble:wobble}",
    "coefficients.mu": "mu = {mu:.3f}, with K not determined",
    "coefficients.wobble": "K = {wobble:wobble}, with mu not determined",
    "coefficients.with_c": "{values}, and c = {c:.3f}",
    "recommend.find_the_cause": "Find out why {names:some} transmitted much less force than designed, before you use "
    "{values}.",
    "recommend.partly_differs": "Check the design again with {values}, because some of the results differ from it, "
    "although the total friction agrees.",
    "recommend.no_result": "Keep the design values, because these tests determine neither mu nor K.",
    "recommend.no_effect": "The elongations and forces then stay as designed.",
    "recommend.no_design": "Compare the tested values, {values}, with the design's mu and K, which the job does not "
    "give in full.",
    "recommend.keep": "Keep the design values, because the friction in these tests ({values}) agrees with them "
    "within its uncertainty.",
    "recommend.higher": "Check the design again with {values}, because the friction in these tests is "
    "{size:whole_percent} higher than designed.",
    "recommend.lower": "Calculate the elongations again with {values}, because the friction in these tests is "
    "{size:whole_percent} lower than designed.",
    "recommend.effect": "The tested values change the elongation by {elongation}, and the least force after seating "
    "by {force}.",
    "recommend.effect_before_seating": "For a pull from one end, the tested friction changes the elongation by "
    "{elongation}, and the force at the far end by {force}.",
    "recommend.effect_of_friction": "Compared with no friction, the tested friction changes the elongation of a pull "
    "from one end by {elongation}, and the force at the far end by {force}.",
    "recommend.effect_not_known": "To see the effect on elongation and force, give the design mu and wobble.",
    "change.one": "{low:signed}",
    "change.range": "{low:signed} to {high:signed}",
}
