"""What the checks find in a record that can be judged."""

SENTENCES = {
    # The elongation.
    "short": "{measured:elongation} is {size:percent} short of {predicted:elongation}; the band is {band}.",
    "long": "{measured:elongation} is {size:percent} over {predicted:elongation}; the band is {band}.",
    "strand_outside.short": "{measured:elongation} is {size:percent} short of {predicted:elongation}; the band is "
    "{band}.",
    "strand_outside.long": "{measured:elongation} is {size:percent} over {predicted:elongation}; the band is {band}.",
    "strand.one": "Strand {number}: {finding}",
    "strand.several": "Strand {number}: {finding} Check {count:?strand/strands} {others:and} for the same reason.",
    "span.between": "{low:elongation.number} to {high:elongation}",
    "span.at_least": "at least {low:elongation}",
    "span.at_most": "at most {high:elongation}",
    "outside_at_force_called": "The elongation suits the force reached, but is {deviation:signed} against "
    "{figure:elongation} for the force called for.",
    "outside_own_limits": "{cell}: {measured:elongation} is within the specification, but the limit given here "
    "requires {limits}.",
    "group.job": "The job's tendons together are {deviation:signed}; the limit is +/-{limit:limit}.",
    "group.member": "The tendons of member {member} together are {deviation:signed}; the limit is +/-{limit:limit}.",
    "stage_reached": "Stressed to the planned stage of {stage:limit}. The elongation so far is {measured:elongation}, "
    "and {expected:elongation} is expected.",
    "stage_outside.so_far": "Stressed to the planned stage of {stage:limit}. The elongation so far is "
    "{measured:elongation}, which is far from the {expected:elongation} expected. Find out why before the next stage.",
    "stage_outside.earlier": "At {stage:whole_percent} of the force the elongation was {measured:elongation}, which is "
    "far from the {expected:elongation} expected. Check each pull's record, and confirm the force by a lift-off.",
    # The design value.
    "drawing_differs": "{cell}: the drawing gives {drawing:elongation} and the shape {by_shape:elongation} "
    "({difference:signed}). Ask the designer.",
    "design_value.length": "{cell}: the drawing gives {drawing:elongation}, but a tendon {length:length} long should "
    "give {allowed}. Ask the designer. If the tendon is not ordinary strand, give its strand_area, modulus and "
    "jack_force.",
    "design_value.unlike_others": "{cell}: the drawing gives {drawing:elongation}, but like tendons give about "
    "{usual:elongation} for a length of {length:length}. Ask the designer.",
    # Unknown inputs. Each starts with one of the three doubts.
    "doubt.may_be_inside": "The elongation is outside the band as read ({deviation:signed}), but it may be inside.",
    "doubt.may_be_outside": "The elongation is inside the band as read, but it may be outside.",
    "doubt.member_may_fail": "The member's tendons together are {deviation:signed} as read, but they may be outside "
    "their limit of +/-{limit:limit}.",
    "no_grip_length": "{doubt} The strand in the jack may have stretched by up to {change:elongation}. Give the "
    "jack's grip_length, and the tendon's force and steel.",
    "design_includes_jack": "{doubt} The design elongation may include {change:elongation} for the strand in the "
    'jack. Set design_includes_jack to "yes" or "no".',
    "no_seating.between_bases": "{doubt} Seating may have taken {change:elongation}. Give seating.",
    "no_seating.taken_back": "{doubt} Up to {change:elongation} of the later pull may only take back the earlier "
    "seating. Give seating.",
    "deduction.listed": "{doubt} The sheet lists a deduction of {change:elongation}, which may still have to come "
    'off. Map it as "dead_end" to take it off, or as "ignore" if that is done.',
    "deduction.draw_in_on_first_row": "{doubt} The dead end's draw-in of {change:elongation} is on the first row, and "
    "may have come during the pull. Write the draw-in so far on the last row too.",
    "not_straight.later_steps": "{doubt} Some steps lie off the straight line, by {change:elongation} in all. Check "
    "the readings.",
    "not_straight.lowest_steps": "{doubt} The lowest steps are shorter than the rest, so the travel before the first "
    "reading may be {change:elongation} less than the line gives. Check the readings, or confirm the force by a "
    "lift-off.",
    "not_straight.rounding": "{doubt} The rounding of the readings can add {change:elongation} to the result. "
    "Confirm the force by a lift-off.",
    "not_straight.creep": "{doubt} The last {change:elongation} of travel is taken as creep, which adds no force. "
    "Confirm the force by a lift-off.",
    "running_totals": "{doubt} The later pull's elongation looks like a running total, which would count "
    '{change:elongation} twice. Set running_totals to "yes" or "no".',
    "jack_loss_unclear": "{doubt} The jack's table may already allow for part of the jack loss, which changes the "
    "result by {change:elongation}. Name the jack in the log, and give its ram_area beside its certificate. For a "
    'jack_loss of your own, set jack_loss_includes_ram to "yes" or "no".',
    "design_ruled_out": "{doubt} A coefficient that is not determined may have its design value, or the most that the "
    "tests allow. That changes the result by {change:elongation}. Fix the coefficient with --fix.",
    # Fitted coefficients.
    "fitted_only.approved": "Passes only on the fitted coefficients. {shortfall} The coefficients are approved by "
    "{approver}.",
    "fitted_only.not_approved": "Passes only on the fitted coefficients. {shortfall} Once the designer accepts that, "
    "set coefficients_approved_by in job.toml.",
    "assumed_only.approved": "Passes only on an assumption. {assumptions} This is approved by {approver}.",
    "assumed_only.not_approved": "Passes only on an assumption. {assumptions} If that makes the friction too high, it "
    "hides a short pull. Once the designer accepts the assumption, set assumptions_approved_by in job.toml.",
    "low_transmission.any_duct": "{cell}: in its friction test, {measured:percent} of the force reached the far end. "
    "The roughest duct in the published tables gives {least:percent}. Check the duct, and give the design's mu and "
    "wobble.",
    "low_transmission.saved": "In the tests behind the calibration, a tendon of this name and length transmitted much "
    "less force than designed. If it is this tendon, check its duct.",
    "low_transmission.design": "{cell}: in its friction test, {measured:percent} of the force reached the far end. The"
    " design gives {design:percent}. Check the duct, and whether the test had a jack loss that the job does not give.",
    "mean_force.above": "Its mean force is {force:force}, {size:percent} above the design's {design:force}.",
    "mean_force.below": "Its mean force is {force:force}, {size:percent} below the design's {design:force}.",
    "mean_force.no_design": "Its mean force is {force:force}, and the job has no design figure to compare that with.",
    # The readings.
    "jump.up": "{cell}: the reading jumps here, and the pull finishes {size:elongation} above its straight line.",
    "jump.down": "{cell}: the reading jumps here, and the pull finishes {size:elongation} below its straight line.",
    "jump.steeper": "{cell}: the line bends here, and the pull finishes {size:elongation} above its straight line.",
    "jump.flatter": "{cell}: the line bends here, and the pull finishes {size:elongation} below its straight line.",
    "step_outside.one_jack": "{cell}: the travel up to this step is {travel:elongation}, and the card allows {limits}.",
    "step_outside.two_jacks": "{cell}: the two ends' travels up to this step add up to {travel:elongation}, and the "
    "card allows {limits}.",
    "step_outside.in_turn": "The two ends' travels add up to {travel:elongation}, and the card allows {limits}.",
    "stray_step.one_jack": "{cell}: the travel up to this step is {travel:elongation}, and the card allows {limits}. "
    "The other readings are sound, so this one was probably read wrongly or coarsely.",
    "stray_step.two_jacks": "{cell}: the two ends' travels up to this step add up to {travel:elongation}, and the "
    "card allows {limits}. The other readings are sound, so this one was probably read wrongly or coarsely.",
    "stray_step.in_turn": "The two ends' travels add up to {travel:elongation}, and the card allows {limits}. That is "
    "within the error of the readings.",
    # The two ends.
    "split.in_turn": "The ends gave {at_a:elongation.number} and {at_b:elongation}. End B has {share:whole_percent} "
    "of the total, and believable friction allows {low:whole_percent} to {high:whole_percent}. If they were pulled "
    'together, set ends to "both".',
    "split.together": "The ends gave {at_a:elongation.number} and {at_b:elongation}. End B has {share:whole_percent} "
    "of the total. Believable friction and one jack that leads the other allow only {low:whole_percent} to "
    "{high:whole_percent}.",
    "lopsided": "The ends gave {at_a:elongation.number} and {at_b:elongation}. End B has {share:whole_percent} of the "
    "total, and about {expected:whole_percent} is expected. One jack may have led the other.",
    "end_difference": "The ends gave {at_a:elongation.number} and {at_b:elongation}. The contract allows a difference "
    "of {allowed:elongation} at most.",
    # The force.
    "force_low.force": "End {end} reached {reached:force}, {off:signed} against the {called:force} called for.",
    "force_low.highest_logged": "End {end} reached {reached:force}, {off:signed} against the highest force on this "
    "tendon's record, {called:force}.",
    "force_low.gauge": "End {end}'s gauge reached {reached:pressure}, {off:signed} against the {target:pressure} that "
    "the sheet calls for.",
    "force_high.force": "End {end} reached {reached:force}, {off:signed} against the {called:force} called for.",
    "force_high.gauge": "End {end}'s gauge reached {reached:pressure}, {off:signed} against the {target:pressure} "
    "that the sheet calls for.",
    "overstressed": "{cell}: pulled to {force:force}, above the {limit:force} that {source} allows.",
    "pressure_differs.like_tendons": "{cell}: the gauge reached {pressure:pressure}, {off:signed} against the "
    "{usual:pressure} of like tendons on this jack. Check the pressure, or give the jack's certificate or the "
    "target_pressure.",
    "pressure_differs.other_end": "{cell}: the gauge reached {pressure:pressure}, {off:signed} against the "
    "{usual:pressure} at the other end. Check the pressure, or give the jack's certificate or the target_pressure.",
    "pressure_differs.same_force": "{cell}: the gauge reached {pressure:pressure}, {off:signed} against the "
    "{usual:pressure} for the same force on this jack. Check the pressure, or give the jack's certificate or the "
    "target_pressure.",
    # Seating and lift-off.
    "seating.one_end": "End {end} seated {seating:elongation}, more than {limit:elongation} above the "
    "{design:elongation} given.",
    "seating.written_once": "One seating of {seating:elongation} is written for two ends. That is more than "
    "{limit:elongation} above the {design:elongation} given for one. If it is their sum, give each end a row.",
    "seating.two_ends": "The two ends seated {total:elongation} in all. So at least one is more than "
    "{limit:elongation} above the {design:elongation} given.",
    "seating.beyond_any": "End {end} seated {seating:elongation}. No design seating is given, but wedges seldom draw "
    "in more than {limit:elongation}.",
    "seating.share": "The seating is {excess:elongation} more than the design's. On this short tendon that takes "
    "{share:whole_percent} of the force.",
    "liftoff_low.measured": "Lift-off at end {end} is low: {force:force}, {off:signed} against {expected:force}. "
    "{details}",
    "liftoff.as_expected": "Lift-off at end {end} is as expected: {force:force}, {off:signed} against "
    "{expected:force}. {details}",
    "liftoff.high": "Lift-off at end {end} is high: {force:force}, {off:signed} against {expected:force}. {details}",
    "liftoff.age": "It was taken {days:day/days} after stressing.",
    "liftoff.not_included": "Not included: {losses:names.loss}.",
    "liftoff.may_be_too_high": "Not included: {losses:names.loss}. The expected force may be too high by those; "
    "`stressfield losses` says what they need.",
    "liftoff.no_force": "The lift-off of {typed} at {cell} is not judged: it needs a jack's certificate, and "
    "jack_force.",
    "liftoff.superseded": "The lift-off of {typed} at {cell} is not judged, as that end was pulled again.",
    # These names are also in the JSON, so they stay as they are.
    "loss.seating": "seating",
    "loss.elastic_shortening": "elastic shortening",
    "loss.with_time": "losses with time, for want of dates",
    "loss.relaxation": "relaxation",
    "loss.creep": "creep",
    "loss.shrinkage": "shrinkage",
    "loss.temperature_difference": "the difference of temperature",
    "loss.dead_load_moment": "the gain under dead load",
    # Wires, concrete and certificates.
    "broken_wires": "{cell}: {count:wire/wires} broken.",
    "weak_concrete.logged": "{cell}: the concrete had {strength:strength}, and needs {required:strength}.",
    "weak_concrete.only_at_an_early_stage": "{cell}: the concrete had {strength:strength} at this early stage, and "
    "needs {required:strength} for the last. Write its strength at the last stage too.",
    "calibration_age.afterwards": "Stressed on {stressed:date}; jack {jack} was calibrated on {calibrated:date}, only "
    "afterwards.",
    "calibration_age.too_old": "Stressed on {stressed:date}; jack {jack} was calibrated on {calibrated:date}, and was "
    "valid until {last:date}.",
    "calibration_age.past_its_last_day": "{cell}: {certificate} was valid until {last:date}, and the tendon was "
    "stressed on {stressed:date}.",
    "unclear_date": '{cell}: whether {certificate} was valid depends on how the dates are read. Set date_order = "day '
    'first" or "month first" in job.toml.',
    "certificate.of_a_jack": "the certificate of jack {jack}",
    "certificate.unnamed": "the jack's certificate",
    # About the whole job.
    "warning.contract_not_used": "Judged by {rule}, without job.toml's {settings:list}.",
    "warning.schedule_over_the_limit": "The schedule itself exceeds the stress limit. {details}",
    "warning.over_at_the_jack": "The stress at the jack on {count:tendon/tendons} ({names:some}) is up to "
    "{stress:stress} where {source} allows {most:stress}.",
    "warning.over_after_seating": "The stress after seating on {count:tendon/tendons} ({names:some}) is up to "
    "{stress:stress} where {source} allows {most:stress}.",
}
