"""What the losses assume, and their warnings."""

SENTENCES = {
    "losses.at_the_middle": "Losses are at the middle of the tendon, as no section_at is given.",
    "losses.unbonded": "Losses are averaged along an unbonded tendon, with eccentricity and moments as parabolas.",
    "losses.at_the_centroid": "With no eccentricity, or no inertia, a tendon acts at the centroid.",
    "losses.straight_tendon": "With no end_eccentricity, the tendon is straight.",
    "losses.no_self_weight": "No self_weight_moment is given, so none is taken.",
    "losses.standard_mix": "What is not given of the mix is ACI 209's standard.",
    "losses.moist_cured": "The concrete is taken as moist cured.",
    "losses.slab": "The member is taken as a slab, as no form is given.",
    "losses.no_relaxation_before_transfer": "Relaxation before transfer is not counted.",
    "losses.final_values": "This method gives final values, whatever the age.",
    "losses.high_concrete_stress": "The concrete is stressed to over half its strength, where it creeps more than "
    "this.",
    "losses.concrete_in_tension": "The concrete at the tendon is in tension, so it may be cracked, and its creep "
    "shows as a gain.",
    "losses.dry_air": "Under 40 % humidity, ACI 209's factors are those for 40 %, and the losses may be larger.",
    "losses.size_outside_aci": "volume_to_surface is outside the 38 to 250 mm over which the factors were checked.",
    "losses.high_steel_stress": "The steel is stressed to over 0.8 of its strength, where it relaxes more than this.",
    "losses.for_low_relaxation": "This method is for low-relaxation strand.",
    "losses.for_usual_stress": "This method is for steel stressed to about three quarters of its strength.",
    "losses.for_pretensioned": "This method is for pretensioned members only.",
    "losses.size_outside_cpci": "volume_to_surface is outside this method's 25 to 100 mm.",
    "losses.for_usual_spans": "This method is for spans up to 50 m, stressed at 10 to 30 days.",
    "losses.for_grade_1860": "This method is for grade 1860 strand.",
    "losses.thin_member": "The daily wave holds for a member some 0.5 m thick or more.",
    "losses.daily_wave_needs": "The daily wave needs depth, thickness and thermal_expansion, and is left out.",
    "losses.over_half_lost": "Over half the jacking force is lost. Check the inputs.",
    "losses.average_shortening": "With no order, the elastic shortening is the average, (N - 1)/2N of that from all "
    "the tendons.",
    "losses.record_does_not_pass": "Its record does not pass, so its true force may differ from this; see check.",
}
