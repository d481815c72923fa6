"""Why values that can each be read do not make a tendon, a profile, a jack or a member."""

_SCHEDULE = {
    "bad_cell.disagrees": "{cell}: {text:quoted} disagrees with {other_cell} for the same tendon. "
    "Correct one of them. {advice}",
    "bad_cell.disagrees_with_job_file": "{cell}: this disagrees with {other_cell} for the same tendon. "
    "Correct one of them. {advice}",
    "bad_cell.basis_only_in_another_log": "{cell}: this log does not say on what basis its elongation is, and "
    "{other_cell} does. Give {column} in this log too.",
    "bad_cell.unclear_design_basis": "{cell}: {text:quoted} differs from {other_cell}, so it is not clear whether the "
    "design elongation is from before or after seating. Give design_basis.",
    "bad_cell.other_strand_size": "{cell}: {text:quoted} is a different strand size from {other_cell}. "
    "Check which strand is in the duct.",
    "bad_cell.other_tendon_type": "{cell}: {text:quoted} is a different tendon type from {other_cell}. "
    "Check which tendon is in the duct.",
    "bad_cell.bundle_count": '{cell}: "{text}" counts {counted} tendons, but the row names {named}. '
    "Correct one of them.",
    "bad_cell.not_stages": '{cell}: "{text}" is not a list of rising stages. Write it like "25 %, 100 %".',
    "bad_cell.unknown_system": "{cell}: job.toml has no [systems.{name}]. {advice}",
    "bad_cell.unknown_name": '{cell}: "{name}" is not a {kind} that is known by name. {advice}',
    "bad_cell.unknown_coil": '{cell}: the coils table has no coil "{name}". {advice}',
    "bad_cell.unknown_profile": '{cell}: the profiles table has no profile "{name}". {advice}',
    "bad_cell.unknown_tendon": '{cell}: the schedule has no tendon "{name}". {advice}',
    "bad_cell.coil_disagrees": "{cell}: {text:quoted} disagrees with {other_cell} for the same coil. Keep one.",
    "bad_cell.two_wobbles": "{cell}: wobble and wobble_angle say the same thing in two ways. Keep one.",
    "bad_cell.disagrees_with_profile": "{cell}: the {quantity} disagrees with profile {profile}'s {total:.4g} {unit}. "
    "Keep one.",
    "bad_cell.implausible_force": "{cell}: this force on {count:g} x {area_mm2:.4g} mm2 is {stress_mpa:.0f} MPa, "
    "which cannot be meant. Check its unit, strands, and that strand_area is one strand's.",
    "bad_cell.overstress_too_low": "{cell}: the overstress is lower than jack_force. "
    "It is the peak before letting back.",
    "bad_cell.force_only_at_b": "{cell}: end B has a force and end A has none. Give jack_force too.",
    "bad_cell.yield_over_tensile": "{cell}: the yield strength is above the tensile strength. Are they swapped?",
    "bad_cell.elongation_too_long": "{cell}: this is over {limit:limit} of the tendon's length. "
    "Check the units of both.",
    "bad_cell.minimum_over_maximum": "{cell}: the minimum elongation is not below the maximum. Check both.",
    "bad_cell.too_much_friction": "{cell}: with this angle and wobble, no force would reach the far end. "
    "Check their units.",
    "bad_cell.far_from_design": "{cell}: this is more than {limit:limit} from the design {quantity}. "
    "Check both, for one strand.",
    "bad_cell.tested_tendon": "{cell}: tendon {tendon} cannot be used. {problem}",
    "advice.measured_seating": 'If it was measured, call it "measured_seating".',
    "advice.add_it": "Add it.",
    "advice.add_or_correct": "Add it, or correct the name.",
    "advice.add_with_shape": "Add it, with its shape.",
    "advice.known_strand": "Give strand_area, or one of {names:list}.",
    "advice.known_duct": "Give mu and wobble, or one of {names:list}.",
}
_PROFILES = {
    "bad_cell.segment_among_points": "{cell}: the length is a segment in a profile of points. "
    "Give one kind or the other.",
    "bad_cell.segment_without_length": "{cell}: the length is empty. Write 0 for a kink.",
    "bad_cell.segment_without_angle": "{cell}: the angle is empty. Write 0 for a straight.",
    "bad_cell.implausible_profile": "{cell}: the {quantity} of profile {profile} comes to {total:.4g} {unit}, "
    "which cannot be meant. Check the units.",
    "bad_cell.wobble_angle_needs_mu": "{cell}: {text:quoted} needs mu on its row, and no wobble beside it.",
    "bad_cell.duct_without_friction": "{cell}: {text:quoted} is not a duct with one known mu and wobble. "
    "Give mu and wobble on this row. {advice}",
    "bad_cell.friction_in_both_views": "{cell}: friction is given in both views. Keep one.",
    "bad_cell.friction_at_first_point": "{cell}: a point's friction is for the part before it, and this is the first "
    "point. Move each value down to the point where its part ends.",
    "bad_cell.too_many_points": "{cell}: a profile can have {most} points. Thin them out.",
    "bad_cell.two_plans": "{cell}: z is given here and in a plan view too. Keep one.",
    "bad_cell.plan_too_short": "{cell}: the plan stops short of the tendon's ends. Add a point.",
    "bad_cell.point_incomplete": "{cell}: {column} is empty. Give it at every point.",
    "bad_cell.too_steep": "{cell}: {text:quoted} makes the tendon all but vertical. "
    "Check the units of x and {offset}, or give it as segments.",
    "bad_cell.only_point": "{cell}: {text:quoted} is the only point of its view. Give both ends at least.",
    "bad_cell.point_out_of_order": "{cell}: {text:quoted} is not beyond the point before it. "
    "List the points from end A.",
    "bad_cell.curve_meets_radius": "{cell}: {text:quoted} meets a radius, "
    "which rounds a corner between straights only.",
    "bad_cell.inflection_outside_span": "{cell}: {text:quoted} is not between the two points. Measure from the higher.",
    "bad_cell.radius_at_an_end": "{cell}: {text:quoted} is at an end of the tendon, where there is no corner to round.",
    "bad_cell.radius_too_large": "{cell}: {text:quoted} needs longer straights than the points leave. "
    "Check the radius.",
}
_JACKS = {
    "bad_cell.several": "{problems}",
    "bad_cell.jack_disagrees": "{cell}: {text:quoted} disagrees with {other_cell} for the same jack. Keep one.",
    "bad_cell.implausible_efficiency": "{cell}: the certificate gives {efficiency:whole_percent} of the force that "
    "the ram's area does, which cannot be meant. Check the units of both.",
    "bad_cell.certificate_point_incomplete": "{cell}: a certificate's point needs both a pressure and a force.",
    "bad_cell.one_certificate_point": "{cell}: one point makes no line. Give all of the certificate's.",
    "bad_cell.implausible_jack": "{cell}: these pressures and forces fit no real jack. Check their units.",
    "bad_cell.off_the_certificate": "{cell}: {text:quoted} lies well off the certificate's line. "
    "Check it against the certificate.",
}
_MEMBERS = {
    "bad_cell.member_twice": "{cell}: {text:quoted} is listed twice. Keep one row.",
    "bad_cell.unused_member": "{cell}: {text:quoted} is no tendon's member",
    "bad_cell.section_too_small": "{cell}: {text:quoted} is far too small for its tendons' force. Check its unit.",
    "bad_cell.tendon_outside_section": "{cell}: {text:quoted} puts a tendon outside the concrete. "
    "Check its unit, and the tendons' eccentricity.",
}
SENTENCES = _SCHEDULE | _PROFILES | _JACKS | _MEMBERS
