"""Friction over time: a drift, and the words of its chart."""

SENTENCES = {
    # A drift.
    "drift.gradual": "Drift: the elongations gradually became {direction} from {first:date} to {last:date}. The change "
    "is {size:signed} (95 % interval {low:signed} to {high:signed}). {more}",
    "drift.step": "Drift: the elongations became {direction} in a step, on about {last:date}. The change is "
    "{size:signed} (95 % interval {low:signed} to {high:signed}). {more}",
    "drift.shorter": "shorter",
    "drift.longer": "longer",
    "drift.as_friction": "If friction is the cause, it went from {before:.2f} to {after:.2f} times the value in the "
    "prediction, a change of {change:+.2f} ({low:+.2f} to {high:+.2f}). {mu}",
    "drift.as_mu": "That is from mu {before:.2f} to {after:.2f}, with K in proportion.",
    "drift.below_zero": "Friction alone cannot give this, as some elongations are longer than with no friction.",
    "drift.more_friction": "Rising friction would give this.",
    "drift.less_friction": "Falling friction would give this.",
    "drift.other_causes": "A gauge or the steel can drift in the same way. This changes no verdict.",
    "drift.either_order": "The day and the month of the dates could be the other way round. The drift shows in both "
    "orders.",
    "drift.depends_on_dates": "The day and the month of the dates could be the other way round, and the two orders "
    "disagree about a drift in the elongations. Write the dates as year-month-day to settle it.",
    "drift.none": "No drift is found in {days} stressing days. From the first day to the last, the elongations "
    "changed by {size:signed} (95 % interval {low:signed} to {high:signed}).",
    "drift.cannot_compare": "No drift is found in {days} stressing days, but one could be hidden. The days differ too "
    "much in their jacks, profiles, members or coils to be compared.",
    # The chart.
    "trend.heading": "Friction over time",
    "trend.heading.whole_job": "Friction over time, over the whole job",
    "trend.caption": "{count} tendons by stressing day. The limits are 3 standard deviations about the job's own mean. "
    "They are not a tolerance, and a change of jack, profile or member can also cross them. {more}",
    "trend.sensitivity": "On a typical tendon here, 1 % of elongation equals {friction:whole_percent} of the friction.",
    "trend.too_noisy": "For {count:tendon/tendons}, the elongation says almost nothing about friction: the limits are "
    "wider than the friction itself.",
    "trend.below_zero": "A value below zero comes from other errors, and is not a real friction.",
    "trend.no_friction": "Implied friction is not shown, because too few tendons have a profile with friction.",
    "trend.dates_uncertain": "The day and the month could be the other way round. The order with the shorter span is "
    "drawn.",
    "trend.axis.days": "stressing days, in order",
    "trend.axis.deviation": "deviation [%]",
    "trend.axis.friction": "implied friction\n[times μα + KL]",
    "trend.axis.mu": "μ, with K in proportion",
    "trend.legend.tendon": "tendon",
    "trend.legend.noisy": "says little about friction",
    "trend.legend.outside": "outside its own limits",
    "trend.legend.left_out": "left out of the means",
    "trend.legend.off_scale": "off the scale",
    "trend.legend.limit": "limits for a typical tendon",
    "trend.legend.running_mean": "mean of the last {days} days",
    "trend.legend.running_limit": "limits for the mean",
    "trend.legend.drift": "drift",
}
