"""What the crew's card and the screen at the jack say."""

SENTENCES = {
    "card.how_to_read": "Read the ram or the tail at every step. The travel is the reading less the reading at the "
    "step whose travel is 0. Creep during the hold does not count, so read before it. If a travel is outside its "
    "range, read it again. Stop and call the engineer if the last step is outside, or two steps in a row are.",
    "card.two_jacks": "Two jacks lead each other by turns, so only the sum of their travels has limits.",
    "card.in_turn": "The second end has no limits of its own. Count its travel from its first step, and add the first "
    "end's.",
    "card.seated": "On the seated row, the range is for the fall from the reading before.",
    "card.stages": "Planned stages: {stages:list}.",
    "card.stop_at_stage": "For the stage of {stage:limit}, stop end {end} at {force:force}. {gauges}",
    "card.gauge": "Gauge {jack} then shows {pressure:pressure}.",
    "live.saved": "Saved.",
    "live.inside": "Saved. Inside the band.",
    "live.short": "Saved. SHORT: read it again.",
    "live.long": "Saved. LONG: read it again.",
    "live.short.stop": "Saved. SHORT: read it again, and if so stop.",
    "live.long.stop": "Saved. LONG: read it again, and if so stop.",
    "live.seated_too_far.stop": "Saved. TOO MUCH SEATING: read it again, and if so stop.",
    "live.over.stop": "Saved. OVER {most:force}: read it again, and if so stop.",
    "live.under.stop": "Saved. UNDER {least:force}: read it again, and if so stop.",
    "live.force_off": "The force is {off:signed} against this step's.",
}
