"""Causes with their evidence and next steps, and patterns. The advice is our own: the engineer decides what is done."""

SENTENCES = {
    "cause_name.blockage": "blockage",
    "cause_name.dead_end_slip": "dead end slip",
    "cause_name.design_value": "design value",
    "cause_name.entry_error": "entry error",
    "cause_name.first_end_short": "first end short",
    "cause_name.friction": "friction",
    "cause_name.gauge": "gauge",
    "cause_name.jack_stretch": "jack stretch",
    "cause_name.reading_precision": "reading precision",
    "cause_name.seating": "seating",
    "cause_name.steel": "steel",
    "cause_name.strand_count": "strand count",
    "cause_name.wire_break": "wire break",
    # The evidence.
    "cause.only_the_nearest": "No one cause explains these readings; this comes nearest.",
    "cause.second_cause": "Without that it is still {rest:signed}, so there is a second cause.",
    "cause.friction.coefficients": "It would take {times:.1f} times the friction, mu {mu:.2f} and K {wobble:wobble}. "
    "{opinion}",
    "cause.friction.by_segment": "It would take {times:.1f} times the friction in every segment. {opinion}",
    "cause.friction.no_profile": "The mean force would be {deviation:signed}. With no shape, the mu for that cannot "
    "be worked out.",
    "opinion.believable": "That is believable.",
    "opinion.hard_to_believe": "That is hard to believe.",
    "opinion.unusual": "That is unusual, but has been seen.",
    "cause.blockage.one_end": "The tendon may be stuck about {distance} from end {end}. A partial obstruction would "
    "be nearer the jack.",
    "cause.blockage.two_ends": "The two ends' travel fits an obstruction about {distance} from end A that lets "
    "{passes:whole_percent} of the force past.",
    "cause.blockage.binds": "The line flattens from {force:force} on, and ends {size:elongation} low, as when a "
    "tendon binds.",
    "cause.blockage.stalled": "The line flattens from {force:force} on, and ends {size:elongation} low, as when a "
    "tendon binds, or the ram is at the end of its stroke.",
    "cause.blockage.unmoved": "There is almost no elongation. The tendon may not have been stressed, or it may be "
    "stuck at the anchor.",
    "distance.fraction": "{share:whole_percent} of the length",
    "distance.length": "{length:length}",
    "cause.gauge": "The true force would be {size:signed} against the gauge's.",
    "cause.steel": "It would take steel whose area times modulus is {change:signed}.",
    "cause.strand_count": "{count} strands in place of {strands} would give {change:signed}; it is "
    "{deviation:signed}. The stress in each would be {change:signed}.",
    "cause.first_end_short": "End {end} gave {measured:elongation} of the {expected:elongation} expected, and the "
    "other end made up for it: as if it was pulled to {share:whole_percent} of its force.",
    "cause.reading_precision": "It is {off:elongation} out. The band is only {band:elongation} each way, and a ruler "
    "is read to {division:elongation}.",
    "cause.dead_end_slip": "The strand would have moved {size:elongation} without stretching. {when}",
    "cause.dead_end_slip.since": "The elongation was right and the lift-off is low, as when wedges slip at either end "
    "after the pull.",
    "cause.wire_break.strand": "It stretches {size:elongation} more, as if a whole strand had stopped carrying. The "
    "stress in the rest would be {stress:signed}. {when}",
    "cause.wire_break.wires": "It stretches {size:elongation} more, as if {count} of {wires:g} wires had stopped "
    "carrying. The stress in the rest would be {stress:signed}. {when}",
    "cause.wire_break.logged": "The log has {count:wire/wires} broken, of {wires:g}. The forces here are for a break "
    "during the pull; one after it takes up to {share:percent} off them.",
    "cause.wire_break.logged_of_unknown": "The log has {count:wire/wires} broken. Give strands, to see what fraction "
    "of the steel that is.",
    "when.between": "That was between {before:force.number} and {after:force}.",
    "when.unknown": "The record cannot show at which step.",
    "cause.seating.measured": "The wedges drew in more than the design allows, so the tendon kept less force than it "
    "was pulled to.",
    "cause.seating.unseen": "The elongation was read after seating, so {extra:elongation} more seating than the "
    "design's would give it.",
    "cause.seating.by_liftoff": "The elongation was right and the lift-off is low, as when the wedges draw in too far.",
    "cause.jack_stretch.in_the_readings": "It is {excess:elongation} long. The readings include the stretch of the "
    "strand in the jack, which can be that much.",
    "cause.jack_stretch.not_taken_off": "It is {excess:elongation} long. That is about the stretch of the strand in "
    "the jack, if the crew did not take it off.",
    "cause.design_value.agrees": "The elongation agrees with a design value that seems wrong, so it does not show "
    "that the force is right.",
    "cause.design_value.implied": "The drawing gives {drawing:elongation}, and the record suits a design value of "
    "about {implied:elongation}.",
    "cause.design_value.like_tendons": "Like tendons give about {other:elongation} for this length.",
    "cause.design_value.profile": "The tendon's profile and steel give {other:elongation}.",
    "cause.design_value.same_value": "The {count} other tendons with this design value are about {deviation:signed} "
    "too.",
    "cause.entry_error.in_a_cell": "{cell}: {story} That would leave {left:signed}.",
    "cause.entry_error.all_readings": "All the readings: {story} That would leave {left:signed}.",
    "cause.entry_error.off_the_line": "{cell} lies {size:elongation} off the straight line through the other readings.",
    "cause.entry_error.left_out": "The value may have been left out.",
    "cause.entry_error.nothing_else": "No fault of the tendon or the jack can give this deviation. A value or its "
    "unit is probably wrong.",
    "cause.entry_error.running_totals": "Each pull's elongation seems to include the pulls before it.",
    "cause.entry_error.unusable": "The record cannot be used as it is written.",
    "typing.one_digit": "one digit may be wrong, {typed} for {meant}.",
    "typing.swapped_digits": "two digits may be swapped, {typed} for {meant}.",
    "typing.in_cm": "this may be in cm, or have its decimal point misplaced.",
    "typing.point": "the decimal point may be misplaced.",
    "typing.in_inches": "this may be in inches.",
    "typing.in_mm": "this may be in mm.",
    "typing.missed_stroke": "a {stroke:elongation} stroke of the ram may be left out of the sum.",
    "typing.copied": "this is the same value as {other}'s, and may be copied from the next row.",
    "typing.exchanged": "this value and {other}'s may have changed places.",
    # What the other tendons show.
    "peers.none.jack": "No other tendon shows whether it is the jack's.",
    "peers.none.coil": "No other tendon shows whether it is the coil's.",
    "peers.some.jack": "The {count:other tendon/other tendons} on jack {name} {count:?is/are} {deviation:signed}.",
    "peers.some.coil": "The {count:other tendon/other tendons} on coil {name} {count:?is/are} {deviation:signed}.",
    "peers.group": "The {count} tendons of {group} average {mean:signed}, and the others {others:signed}.",
    "peers.job": "The job's {count} tendons average {mean:signed} against their predictions.",
    "peers.splits": "{count} tendons of the job have a split that cannot be.",
    "shared.short": "{count} of the {total} tendons are short, so they probably have one cause.",
    "shared.long": "{count} of the {total} tendons are long, so they probably have one cause.",
    "shared.split": "{count} of the {total} tendons have such a split, so they probably have one cause.",
    # What to do next.
    "next.friction.high": "Have the designer check the lower force. If only one end was pulled, pulling the other "
    "may recover some.",
    "next.friction.low": "Do not pull again. Have the designer check the higher force along the tendon against the "
    "stress limits.",
    "next.blockage": "Do not pull harder. Let the tendon down and see whether it moves freely; probe the duct from "
    "both ends.",
    "next.blockage.unmoved": "Take it as unstressed until a lift-off shows otherwise.",
    "next.steel": "Check the coil's tag against its mill certificate, and enter its area and modulus.",
    "next.strand_count.too_few": "Count the strands in the anchor head. With too few, each is overstressed.",
    "next.strand_count.too_many": "Count the strands in the anchor head. With too many, the force is right but each "
    "has less stress.",
    "next.wire_break": "Look at the tails and wedges at both ends for a loose or shifted wire, and log any that is "
    "broken.",
    "next.dead_end_slip": "Measure the tails at the dead end against their marks, and log the draw-in.",
    "next.dead_end_slip.since": "Look at the wedges and the tails' marks at both ends, and repeat the lift-off with a "
    "checked gauge.",
    "next.gauge.force_low": "Check the gauge against a master gauge or a load cell before the jack is used again. If "
    "it reads high, its tendons are under force.",
    "next.gauge.force_high": "Check the gauge against a master gauge or a load cell before the jack is used again. If "
    "it reads low, its tendons are overstressed: do not pull them again.",
    "next.first_end_short": "Lift off at the first end, and pull it to the full force if it is low.",
    "next.entry_error": "Compare the values with the crew's own note and with the drawing, and measure the marks on "
    "the tail again.",
    "next.entry_error.running_totals": "Ask the crew how they measured the later pull.",
    "next.reading_precision": "Confirm the force by a lift-off. Re-stressing mostly repeats the result.",
    "next.seating": "Look at the wedges and the jack's nose, and check the force by a lift-off. If it is low, "
    "re-stress or add shims.",
    "next.seating.by_liftoff": "Look at the wedges and the jack's nose. Then re-stress, or add shims.",
    "next.jack_stretch.in_the_readings": "Measure the strand between the anchorage and the jack's grips, and give it "
    "as the jack's grip_length.",
    "next.jack_stretch.not_taken_off": "Ask the crew whether they took off the stretch in the jack. If not, set "
    'elongation_includes_jack to "yes" and give the jack\'s grip_length.',
    "next.design_value": "Ask the designer to check this tendon's elongation on the drawing. Do not pull it again "
    "before that.",
    # How to tell one cause from another.
    "next.cannot_tell": "The readings cannot tell this from {causes:either.cause_name}.",
    "test.friction": "With high friction, a lift-off at the far end would find most of the force.",
    "test.friction.two_ends": "A tendon that moves freely when let down is not blocked.",
    "test.friction.low": "With low friction, a lift-off at the far end would find more force than designed.",
    "test.blockage": "With a blockage, a lift-off at the far end would find little or no force.",
    "test.blockage.two_ends": "With a blockage, a lift-off at the first end would find its full force.",
    "test.steel": "The certificate or a tensile test would tell, and a lift-off would find the full force.",
    "test.strand_count": "Counting the strands would tell.",
    "test.wire_break": "After a break, one tail or wire stands out of line with the rest.",
    "test.dead_end_slip": "After a slip, all of the dead end's tails have moved.",
    "test.gauge": "A lift-off with another jack would tell.",
    "test.first_end_short": "That lift-off would tell.",
    "test.entry_error": "Measuring the marks again would tell.",
    "test.reading_precision": "If only the reading is coarse, the lift-off finds the full force.",
    "test.seating": "After too much seating, a lift-off at the stressed end finds a low force.",
    "test.jack_stretch": "The strand in the jack adds the same length to long and to short tendons.",
    "test.design_value": "The designer's calculation would tell.",
    # Patterns.
    "grouping.jack": "jack {name}",
    "grouping.coil": "coil {name}",
    "grouping.member": "member {name}",
    "grouping.system": "system {name}",
    "grouping.day": "day {name}",
    "pattern.group": "The {count} tendons of {group} average {mean:signed}, and the other {others} average "
    "{others_mean:signed}. Without single faulty tendons, the difference is {bias:signed} ({low:signed} to "
    "{high:signed}). {also}",
    "pattern.also": "They are much the same tendons as those of {group}, so the cause may be there.",
    "pattern.job": "The job's {count} tendons average {mean:signed} against their predictions. Without single faulty "
    "tendons, that is {bias:signed} ({low:signed} to {high:signed}). The gauge, the steel, friction or the design "
    "values could each give it.",
    "observation.equal_to_design": "{equal} of {count} measured elongations equal the calculated ones. Real ones "
    "usually scatter by 1 % or more.",
    "observation.no_scatter": "The {count} deviations scatter by only {spread:fine_percent}. Real ones usually "
    "scatter by 1 % or more.",
}
