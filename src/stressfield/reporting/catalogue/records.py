"""What is wrong with a record as it is written, or missing from it."""

SENTENCES = {
    "bad_cell": "{problem}",
    "bad_record.after_seating": "{cell}: this row comes after seating. Number a later pull in the pull column.",
    "bad_record.force_falls": "{cell}: the force falls here. Find out why: a wire may have broken, or the wedges may "
    "have slipped. If it was let down on purpose, mark the row seated, let_back or released, or number a new pull.",
    "bad_record.liftoff_before_the_pull": "{cell}: the lift-off is dated before the tendon was pulled. Correct the "
    "date.",
    "bad_record.liftoff_in_the_future": "{cell}: the lift-off is dated in the future. Correct the date.",
    "bad_record.negative_pull": "{cell}: this pull gives {travel:elongation}, but a pull cannot take elongation away.",
    "bad_record.no_elongation_at_the_top": "{cell}: the pull has no elongation at its highest force. Fill it in.",
    "bad_record.no_overstress_reading": "{cell}: the force is higher than before letting back. Add the reading at the "
    "overstress.",
    "bad_record.no_reading_at_the_top": "{cell}: the pull has no reading at its highest force. Fill it in.",
    "bad_record.no_strand_number": "{cell}: this tendon is stressed strand by strand, and this row names no strand. "
    "Give its strand_number.",
    "bad_record.nothing_on_the_way_up": "{cell}: no readings on the way up come before this row. Check its tendon, "
    "end and pull.",
    "bad_record.pressure_without_force": "{cell}: this pressure cannot be turned into a force, as the other steps "
    "are. Give the force, or the jack's certificate.",
    "bad_record.reading_falls": "{cell}: the reading falls while the force rises. If the ram was reset, add a regrip "
    "row with the new datum.",
    "bad_record.reading_rises": "{cell}: the reading rises while the force falls. It must be from the same datum as "
    "the row above.",
    "bad_record.reading_without_force": "{cell}: the pressure or force of this reading is empty or zero. Fill it in.",
    "bad_record.readings_of_both_ends": "{cell}: readings belong to one end. Write A or B.",
    "bad_record.regrip_at_another_pressure": "{cell}: a regrip's reading must be taken at the pressure where the last "
    "stroke ended.",
    "bad_record.regrip_without_reading": "{cell}: a regrip needs the new reading. Fill it in.",
    "bad_record.repeats_a_pull": "{cell}: this pull gives {travel:elongation}, but its force is no higher than "
    "before. If the tendon was let down, add a released row.",
    "bad_record.span_too_small": "{cell}: the readings span too little of the force to give an elongation. Add the "
    "one taken at a low force.",
    "bad_record.stage_without_reading": "{cell}: a row marked let_back or seated needs a reading. For an elongation "
    'taken after seating, leave the stage empty and set elongation_basis = "after seating".',
    "bad_record.stray_draw_in": "{cell}: this draw-in belongs to no pull on record.",
    "bad_record.stray_result": "{cell}: this result belongs to no pull on record.",
    "bad_record.too_low_to_lift": "{cell}: this pull gives {travel:elongation}, but its force is too low to lift a "
    "tendon already stressed.",
    "bad_record.zero_force": "{cell}: the highest force is zero. Fill it in.",
    "conflict.before_or_after_release": "{cell}: this record may be from before or after the letting down at "
    "{other_cell}. Keep the tendon's pulls in one file, or give their dates and numbers.",
    "conflict.force_and_certificate": "{cell}: {logged:force} is logged, but the pressure gives {converted:force} on "
    "jack {jack}'s certificate. Correct one of them.",
    "conflict.force_and_ram_area": "{cell}: {logged:force} is logged, but the pressure gives {converted:force} on "
    "jack {jack}'s ram area. Correct one of them.",
    "conflict.readings_and_elongation": "End {end}'s readings give {read}, but the elongation beside them is "
    "{stated:elongation}. Correct one of them.",
    "conflict.two_records": "End {end} has two records of one pull: {first} and {second}. Remove the wrong one, or "
    "number a later pull in the pull column.",
    "conflict.two_results": "One pull has two results: {first:elongation} ({cell}) and {second:elongation} "
    "({other_cell}). Remove the wrong one.",
    "record.with_force": "{elongation:elongation} at {force:force} ({cell})",
    "record.without_force": "{elongation:elongation} ({cell})",
    "unknown_jack.misspelt": '{cell}: the jacks table has no jack "{jack}". Did you mean "{near}"?',
    "unknown_jack.not_listed": '{cell}: the jacks table has no jack "{jack}". Add it, with its certificate.',
    "unknown_jack.not_named": "{cell}: a pressure needs its jack to give a force. Name the jack.",
    "unknown_jack.which_certificate": "{cell}: jack {jack} has several certificates, and only the date can choose. "
    "Write it like 2026-12-14.",
    "unknown_tendon.misspelt": '{cell}: the schedule has no tendon "{name}". Did you mean "{near}"?',
    "unknown_tendon.not_listed": '{cell}: the schedule has no tendon "{name}". Add it, or correct the name.',
    "no_elongation": "{cell}: no elongation is on record.",
    "no_figure.less_than_seating": "The elongation to be expected is no more than the seating, so it cannot be judged.",
    "no_figure.to_judge": "There is no figure to judge the elongation by. Give design_elongation, or else "
    "{needs:list}. {hints}",
    "no_figure.to_predict": "It needs {needs:list}. {hints}",
    "hint.duct_has_a_range": "Its duct's source gives no single value.",
    "hint.profile_for_length": "A profile can stand for the length and the angle.",
    "cannot_predict": "Tendon {tendon} cannot be predicted. {reason}",
    "missing_end.empty_row": "{cell}: end {end} has a row and no elongation. Fill it in, or write - if it is not "
    "pulled.",
    "missing_end.has_a_force": "{cell}: the schedule gives a force for end B, and that end has no record. Add it, or "
    "give ends in the schedule.",
    "missing_end.like_others": "Only one end is on record, but tendons with the same design elongation were pulled at "
    "two ({others:some}). Add the other end, or give ends in the schedule.",
    "missing_end.perhaps_a_total": 'The schedule says "{scheduled}", and end {end} has no record. If the elongation '
    'is the total of both, write "both" in an end column.',
    "missing_end.scheduled": 'The schedule says "{scheduled}", and end {end} has no record.',
    "extra_end.allowed_for": "Pulled at both ends; the schedule calls for one.",
    "extra_end.drawing": "Pulled at both ends, but the drawing's figure is for one, and a second pull can hide a "
    "short first.",
    "extra_end.total": "{cell}: this is the total of two ends, but the schedule calls only for end {scheduled}. A "
    "second pull can hide a short first one. Write each end on its own row, or correct the schedule.",
    "one_end_unlike_others": "Pulled at one end; tendons of the same shape were pulled at two ({others:some}).",
    "missing_strand.count": "{cell}: the tendon has {stated:strand/strands}, but the log has {logged}. Check the "
    "strand numbers.",
    "missing_strand.no_value": "There is no elongation for {count:?strand/strands} {numbers:and}. Every strand must "
    "be stressed and recorded.",
    "extra_strand": "{cell}: the tendon has {stated:strand/strands}, but the log has {logged}. Check the strand "
    "numbers.",
    "late_start": "{cell}: the strand had already moved by about {unread:elongation} at this first reading, and that "
    "part is not on record.",
    "let_down": "Let down at {cell}; what came before is not judged.",
    "order_differs.a_then_b": 'The schedule says "{scheduled}", but the readings show A then B, and are reduced so.',
    "order_differs.b_then_a": 'The schedule says "{scheduled}", but the readings show B then A, and are reduced so.',
    "order_differs.together": 'The schedule says "{scheduled}", but the readings show both ends together, and are '
    "reduced so.",
    "unclear_order": "One end moved far less than the other, as if it was pulled second, and the elongation depends "
    'on that. If it was, set ends to "A then B" or "B then A".',
    "unconfirmed": "It is not yet confirmed how this tendon's sheet is read. Answer the open questions about that "
    "form.",
    "site_differs.accepted": '{cell}: the sheet says "{text}", but the elongation is outside the band.',
    "site_differs.deviation": "{cell}: the sheet's deviation is {text}, but its figures give {ours:signed}.",
    "site_differs.elongation": "{cell}: the sheet has {theirs:elongation}, but its readings give {ours:elongation}.",
    "site_differs.rejected": '{cell}: the sheet says "{text}", but the elongation is inside the band.',
    "site_differs.unclear": '{cell}: the sheet says "{text}", which is not plainly an acceptance. If it is one, write '
    '"OK".',
    "site_status": '{cell}: the sheet says "{text}".',
    # What a sheet says against a tendon is a notice from the reader, worded in `reading`.
    "calibration_age.on_the_sheet": "{notice}",
    "liftoff_low.on_the_sheet": "{notice}",
    "pressure_differs.on_the_sheet": "{notice}",
    "remark.on_the_sheet": "{notice}",
    "seating.on_the_sheet": "{notice}",
    "site_differs.on_the_sheet": "{notice}",
    "struck_out.on_the_sheet": "{notice}",
    "weak_concrete.on_the_sheet": "{notice}",
}
