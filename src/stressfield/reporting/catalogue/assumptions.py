"""What a result assumes, and the checks that could not be made."""

SENTENCES = {
    # The force.
    "only_jack": "No jack is named, so it is taken to be the job's only one, {jack}.",
    "beyond_certificate": "The jack's certificate stops below the force reached, and its line is carried on.",
    "logged_force_over_nominal": "The logged force is used, and not the pressure times the nominal ram area.",
    "target_over_nominal": "The target pressure, or else the last step, is taken to give the force called for. The "
    "pressure times the nominal ram area is a little more, as the ram's friction would make it.",
    "force_as_called": "No force is on record, so the force called for is assumed.",
    "judged_at_the_peak": "No let_back row follows the overstress, so the record is judged at its peak.",
    "jack_loss_judged_both_ways": "The jack's table may already allow for part of the jack loss, so the record is "
    "judged both ways.",
    "jack_loss_partly_left_out": "The jack's table may already allow for part of the jack loss, so that part is not "
    "taken off: forces and elongations may be up to {change:percent} lower.",
    "jack_loss_perhaps_twice": "The jack_loss is taken off as well as the ram's friction. If they are the same loss, "
    'forces and elongations are up to {change:percent} higher. Set jack_loss_includes_ram to "yes" or "no".',
    "stage_from_the_elongation": "No force is on record, so the stage is the one that the elongation suits.",
    "early_stage_on_young_concrete": "The required strength is for the last stage, so a lower one at an early stage "
    "is accepted.",
    # The elongation.
    "elongation_is_net": "A logged elongation is taken as from zero force, and net of the stretch in the jack.",
    "own_result_is_judged": "The sheet's own result is judged, with the deductions that the sheet makes.",
    "sum_of_two_jacks": "The two jacks pulled together, so the sum of their travels is taken against their mean force.",
    "creep_taken_off": "Up to 2 mm that a ram travels at the full pressure, beyond its straight line, is taken as "
    "creep and is not counted.",
    "scheduled_draw_in": "The dead end's draw-in is not logged, so the schedule's dead_end_seating is taken off.",
    "concrete_shortening": "The concrete's shortening under the tendon's own force is allowed for in the ram's travel.",
    "stretch_not_known": "The stretch in the jack is not known: none is taken off, and a pass must hold with 4 mm "
    "less for each jack.",
    "deduction_not_taken_off": "The sheet's deduction is not taken off, and a pass must hold with it too.",
    "compared_after_seating": "Elongations are compared after seating.",
    "compared_from": "Elongations are compared from {start:limit} of the force.",
    "compared_with_the_jack": "Elongations are compared with the strand in the jack included.",
    "no_seating": "No seating is given, so none is taken.",
    # What it is judged against.
    "judged_against_the_drawing": "The drawing's elongation is judged against, at the force reached.",
    "elongation_from_the_drawing": "With no shape, the elongation is the drawing's figure.",
    "not_corrected_for_the_coil": "The design area or modulus is not given, so the drawing's figure is not corrected "
    "for the coil's.",
    "range_is_the_band": "The minimum and maximum elongation are the band, and the deviation is from its middle.",
    "length_not_given": "The length is not given, so the rule's wider band for short tendons is not used.",
    "single_strand_is_unbonded": "A single strand is taken as unbonded, which has its own band. If it is bonded, set "
    'bond to "bonded" in the members table.',
    "ends_from_the_log": "The ends are not given, so they are those that the log shows, else A.",
    "steps_for_one_strand": "Each strand is pulled alone, so the steps give one strand's force and pressure.",
    "fitted_to_itself": "The design coefficients are kept, as the fit used these tendons' own elongations.",
    "calibration_assumes.c": "The fitted coefficients assume c = {value:.3f} in the friction tests.",
    "calibration_assumes.wobble": "The fitted mu assumes K = {value:wobble}, the design value of the tested tendons.",
    "calibration_assumes.reading": "The fitted coefficients assume that the test sheet was read correctly. A question "
    "about it was open.",
    "calibration_assumes.typical": "The fitted coefficients assume that a tested tendon with very low transmission is "
    "typical of its system. The other tests do not show that.",
    "not_fitted": "The design figures are kept, as the tendon has no shape or its system has no fitted coefficients.",
    "friction_from_the_drawing": "With no shape, the friction is that which the drawing's elongation implies, spread "
    "evenly.",
    "ordinary_strand": "The steel is not given, so the force after seating is estimated for ordinary strand.",
    "no_length_for_friction": "The length is not given, so a lift-off is compared with the force in a tendon with no "
    "friction. Friction would leave less at the anchor.",
    "usual_seating": "No seating is given, so a lift-off is compared with the force after a usual seating of "
    "{seating:elongation}.",
    # Each check that can lack its inputs, and what it needs.
    "not_checked": "{check:names.check} (needs {check:names.needs})",
    "check.force": "the force reached",
    "needs.force": "jack_force, and a force or a pressure with its jack's certificate",
    "check.ends": "that every end was pulled",
    "needs.ends": "ends, and a record of each",
    "check.end_difference": "the difference between the ends",
    "needs.end_difference": "a record of each end",
    "check.group": "the member's limit",
    "needs.group": "all of its tendons judged",
    "check.seating": "seating",
    "needs.seating": "seating, a seated row and the jack's grip_length",
    "check.stress_limit": "the stress limit",
    "needs.stress_limit": "a rule that has one, the steel's strength and a force",
    "check.broken_wires": "broken wires",
    "needs.broken_wires": "broken_wires",
    "check.concrete_strength": "the concrete's strength",
    "needs.concrete_strength": "required_strength and concrete_strength",
    "check.calibration_age": "the age of the jack's calibration",
    "needs.calibration_age": "date, and calibrated or valid_until",
    "check.grip_length": "the stretch in the jack, which the sheet's result includes",
    "needs.grip_length": "grip_length, force and steel",
    "check.transmission": "the transmission in its friction test",
    "check.liftoff": "the lift-off",
    "needs.transmission": "the design's mu and wobble, and test readings that `calibrate` accepts",
    "needs.liftoff": "its force and jack_force, and no later pull at its end",
}
