"""The sentence for each notice about a file. {cell} is its first cell, and {second} the address of its last."""

from collections.abc import Callable

from stressfield.findings import Statement
from stressfield.job.notices import Notice, Topic
from stressfield.reporting.catalogue.formatting import quoted

# These few are about the job's files together, and so are statements and not notices.
SENTENCES = {
    "reading.no_tendons": "{path}: no tendons were found. A job needs a schedule or a log. "
    "`stressfield read FILE` shows how a file is understood, and `stressfield new DIR` writes an example.",
    "reading.no_shapes": "{path}: friction tests were found, but no length and angle for their tendons. Give those on "
    "the test sheet, or in a schedule. `stressfield read FILE` shows how a file is understood.",
    "reading.how_to_accept": "`stressfield read JOB --confirm`, or Confirm in the browser, "
    "accepts the proposed answers.",
    "reading.how_to_answer": "Where there is no answer, correct the sheet, "
    "or choose the meaning in the browser or in a mapping.",
}
_ERRORS = {
    "no_header": '{cell}: no header row with a "{key}" column was found. Name the columns, or map their headings: '
    "`stressfield read FILE` prints a mapping to start from.",
    "no_measurement": '{cell}: a log needs a "reading" or an "elongation" column. Name it so, or map its heading: '
    "`stressfield read FILE` prints a mapping to start from.",
    "no_name": "{cell}, {rows}: the tendon has no name. Name it, or clear the row.",
    "two_tables": "{files}: each holds a {kind} table. Keep one in the job.",
    "both_could_be": "{cell}: {heading} and cell {second}, {other}, could both be the {column}. "
    "Rename the one that is not to be used, or ignore it in a mapping.",
    "no_unit": "{cell}: {heading} has no unit, and none is guessed. "
    'Put it in the heading, or in a mapping under [forms.{section}], such as "{name}" = "{meaning}".',
    "no_unit_in_our_table": "{cell}: {heading} has no unit, and none is guessed. "
    'Put it in the header, such as "{meaning}".',
    "two_units": "{cell}: {heading} may be in {units}. "
    'Put it in the heading, or in a mapping under [forms.{section}], such as "{name}" = "{meaning}".',
    "unknown_unit": '{cell}: {heading} is in "{unit}", which is not a unit that can be read. '
    'Put it in the heading, or in a mapping under [forms.{section}], such as "{name}" = "{meaning}".',
    "unknown_unit_in_our_table": '{cell}: {heading} is in "{unit}", which is not a unit that can be read.',
    "in_tons": "{cell}: {heading} is in tons, which come in three sizes. "
    "Write t for the metric tonne, or use kN or kip. "
    'Put it in the heading, or in a mapping under [forms.{section}], such as "{name}" = "{meaning}".',
    "in_tons_in_our_table": "{cell}: {heading} is in tons, which come in three sizes. "
    "Write t for the metric tonne, or use kN or kip.",
    "wrong_unit": "{cell}: {heading}: {unit} is not a unit for {noun}, which is written like {example}.",
    "cannot_open": "{problem}",
}
_READ_AS = {
    "hidden_sheet": "{cell}: this sheet is hidden in the workbook, and read like the rest.",
    "hidden_rows": "{cell}, {rows}: hidden in the workbook, and read like the rest.",
    "from_another_job": '{cell}: its meanings and units are those confirmed for the job "{job}".',
    "code_page": "{cell} is read in the code page {encoding}. "
    'If its text looks wrong, set encoding = "..." in job.toml.',
    "friction_test": "{cell} is read as a friction test, and not as a stressing record.",
    "named_for_sheet": '{cell} names no tendon, so it is taken to be "{name}".',
    "design_in_a_schedule": "{cell}: {heading} is read as the design elongation, because it is in a schedule.",
    "seating_in_a_schedule": "{cell}: {heading} is read as the design's seating, because it is in a schedule.",
    "half_known": "{cell}: {heading} is read as {meaning}, though not all of its words are known.",
    "recipe": "{cell}: {heading} follows from the sheet's readings, and is judged as it is written. It is {formula}.",
    "shared_names": "Tendons of different members share a name ({names}), so each gets its member's.",
}
_NOT_READ = {
    "not_understood": "{cell}: it has no header that is understood",
    "left_out_by_mapping": "{cell}: its template says that it holds no records",
    "not_a_table": "{cell}: it is not a table. A PDF or a photo cannot be read",
    "other_folder": "the folder {name}: only logs/ and tests/ are looked into",
    "cannot_open": "{problem}",
    "idle_mappings": "the mappings: none fits a sheet. Each heading must be as on the sheet, "
    "and a letter stands only for one that is empty or repeated",
    "title_rows": "{cell}, {rows}: a title or footer",
    "skipped_rows": "{cell}, {rows}: totals, or another row that the template skips",
    "series": "{cell}, {heading}: {why}",
    "unit_not_read": "{cell}, {heading}: it has no unit that can be read",
    "harmless_bad_cell": "{problem} No verdict depends on it",
    "only_tested": "{names}: tested, but not found in the schedule. Each is added to the job as a new tendon. "
    "If the schedule has it under another name, use the same name in both files",
    "half_a_reading": "{cell}: the other end has no matching load beside it",
    "unused_member": "{problem}",
}
_QUESTIONS = {
    "no_word_for_name": "{cell}: which column names the tendons? No heading says so in words that we know.",
    "which_end_is_active": "{cell}: are {heading} and {other} the loads at the active and the passive end? Their "
    "words do not say so.",
    "cells_or_gauges": "{cell}: are {heading} and {other} from load cells? The sheet does not say. A force from a "
    "jack's gauge includes the loss in the ram.",
    "unequal_rams": "{cell}: {heading} shows that the two jacks may differ, so their pressures cannot be compared. "
    'Give the readings as forces. If the rams are equal, set this label to "ignore" in a mapping.',
    "one_tendon": "{cell}: several tables are read as runs of tendon {name}, but their losses differ widely. "
    "Are they of one tendon? If not, check the name above each table.",
    "equal_rams": "{cell}: {heading} may show that the two jacks differ. Are their rams equal? If not, enter the "
    "readings as forces.",
    "no_word_for_measurement": "{cell}: is {heading} the measured elongation? Its words are not known.",
    "no_word_for_design": "{cell}: is {heading} the design elongation? Its words are not known.",
    "only_its_unit": "{cell}: what is {heading}? Its words are not known. Its values are {samples}.",
    "half_known": "{cell}: what is {heading}? Some of its words are not known, and it changes the result.",
    "names_repeat": "{cell}: tendon names repeat. Does {heading} name the member that each belongs to?",
    "tells_rows_apart": "{cell}: a tendon has several rows, which differ in {heading}. What does it say?",
    "two_design_values": "{cell}: {heading} and cell {second}, {other}, could both be the design elongation.",
    "two_with_one_meaning": "{cell}: {heading} and cell {second}, {other}, could both be the {column}.",
    "modified_does_not_follow": "{cell}: {heading} does not follow from {other} and the steel's area and modulus. "
    "Which of them is the design elongation?",
    "total_or_each_end": "{cell}: {heading} is written for both ends. Is it the total, or each end's?",
    "total_or_other_end": "{cell}: is {heading} the total, or the end opposite {other}?",
    "design_of_the_step": "{cell}: the readings start at a low force. Does {heading} cover only the step from there?",
    "design_of_one_stage": "{cell}: {heading} covers only part of the pull. From which force does it start?",
    "strands_before_deductions": "{cell}: {heading} has deductions that the strands' own values do not have. "
    "Which of them is to be judged?",
    "result_does_not_follow": "{cell}: {heading} does not follow from the readings as we understand them, on any "
    "tendon. Is it the elongation to be judged?",
    "yes_or_no": "{cell}: {heading} is yes for some tendons and no for others. Which of them means that all is well?",
    "outside_an_unread_limit": "{cell}: {other} may be a limit for {heading}, which is outside it. "
    "That limit is not checked. Does it matter?",
    "limit_or_measured": "{cell}: is {heading} a limit, or the draw-in that was measured? Its values are {samples}.",
    "basis_in_a_note": "{cell}: the note {text} may change how the elongations are compared. It is not applied.",
    "far_back_after_seating": "{cell}: {heading} shows a large loss at seating, and is not read. "
    "Write the gauge pressure in the same row. After seating it is usually 0.",
    "basis_in_a_heading": "{cell}: {heading} may not measure the same thing as the elongation "
    "that it is compared with. Both must be at the same force. "
    "Both must be before seating, or both after it. "
    "Correct the sheet, or give the meaning of each column in forms.toml.",
    "count_of_strands_not_read": "{cell}: {text} may give the number of strands, and some tendons have fewer values "
    "than others. Add a column named strands, and write in it how many strands each tendon has.",
    "per_end_against_total": "{cell}: {heading} is for one end, and the sheet does not show how many were stressed. "
    "Is it to be doubled?",
    "date_order": "{cell}: does the day or the month come first in {text}? The jack's calibration depends on it.",
    "measured_over_the_step": "{cell}: {other} covers only part of the pull. Is {heading} measured over the same part?",
    "no_unit": "{cell}: {heading} has no unit. Which is it in?",
    "tons": "{cell}: {heading} is in tons, which come in three sizes. Which is meant?",
    "could_be_the_measurement": "{cell}: {heading} is not used, but it looks like a measured elongation and would "
    "change a verdict. Its values are {samples}. What is it?",
    "unexplained": "{cell}: what is {heading}? It does not follow from the other cells. "
    "Its values are {samples}. {advice}",
    "new_heading": "{cell}: {heading} was not on this form when it was confirmed. Its values are {samples}.",
    "trouble_in_a_note": "{cell}: the note {text} may report damage or trouble. Which tendons is it about?",
    "rule_or_report": "{cell}: is the note {text} a rule that is printed on the form, or does it report trouble? "
    "If it is a rule, leave it out. If it is a report, read it as remarks.",
    "note_not_understood": "{cell}: the note {text} has words that we do not know. Does it report trouble? "
    "If so, read it as remarks. If not, leave it out.",
    "limit_in_a_note": "{cell}: the note {text} may state a concrete strength or an expiry date, and we cannot tell "
    'how to read it. Write each value in its own cell with a label, such as "Required concrete strength". '
    "If the note does not matter, leave it out.",
    "stray_numbers": "{cell}: {samples} stands outside the table, with no label. What is it?",
    "misplaced_measurement": "{cell}: tendon {tendon} lacks an elongation, and {text} in this cell looks like one. "
    "Is it in the wrong cell?",
    "table_not_read": "{cell}: this table has numbers and is not read. Its headings are {samples}. "
    "Does it hold records?",
}
_HOLDS = {
    "trouble_reported": "{cell}: the remark {text} reports damage or trouble. The engineer must decide.",
    "remark_not_understood": "{cell}: the remark {text} has words that we do not know, and may report trouble. "
    "Read it, and then sign the tendon with a decision.",
    "over_own_seating_limit": "{cell}: the draw-in is {text}, and the sheet's own limit is {limit_mm} mm.",
    "under_own_liftoff_limit": "{cell}: the lift-off is {text}, and the sheet's own minimum is {other}.",
    "remark_gives_a_result": "{cell}: the remark {text} gives an elongation or a force that is not judged. "
    "Read it, and then sign the tendon with a decision.",
    "trouble_flagged": "{cell}: the sheet has {text} under {heading}. The engineer must decide.",
    "same_tendon_twice": "{cell}: {text} and {other} may be one tendon that was pulled twice. "
    "If so, give both rows the same name. If not, sign each with a decision.",
    "struck_out": "{cell}: this record is struck out. Delete it if it is void, or remove the line through it.",
    "strength_seems_low": "{cell}: {text} seems to be a concrete strength under the limit {other} ({limit_cell}). "
    "Check it on the sheet, and then sign the tendon with a decision.",
    "draw_in_seems_high": "{cell}: {text} seems to be a draw-in over the limit {other} ({limit_cell}). "
    "Check it on the sheet, and then sign the tendon with a decision.",
    "liftoff_seems_low": "{cell}: {text} seems to be a lift-off under the limit {other} ({limit_cell}). "
    "Check it on the sheet, and then sign the tendon with a decision.",
    "unread_strength_is_low": "{cell}: {text} seems to be a concrete strength under the one required. "
    "Write the strength at stressing on the log, in a column named concrete_strength.",
    "strength_may_be_required": "{cell}: {text} may be the concrete strength that is required. "
    "The log has a lower one. Give the required strength as required_strength.",
    "load_in_a_note": "{cell}: the note {text} seems to call for another pressure or force than this tendon had. "
    "Check it on the sheet, and then sign the tendon with a decision.",
    "calibration_seems_old": "{cell}: by the date {text}, a calibration seems to have run out before the stressing. "
    "Check it on the sheet, and then sign the tendon with a decision.",
    "does_not_follow": "{cell}: the sheet has {stated}, but {formula} gives {ours}. "
    "Either the sheet has a calculation error or stressfield misread it.",
}
_EVIDENCE = {
    # Why a series has its meaning.
    "template": "the template says so",
    "own_name": "it is one of our column names",
    "words": "its words",
    "words_in_cells": "the words in its cells",
    "by_unit": "its unit",
    "deviation": "it is {other1} against {other2}",
    "deviation_numerator": "the sheet's {other1} is worked out from it",
    "deviation_divisor": "the sheet's {other1} is worked out against it",
    "recipe": "it is {formula}",
    "in_the_recipe": "{other1} is worked out from it",
    "sum_of_ends": "{other1} is the sum of two columns",
    "mean_of_strands": "{other1} is the mean of these columns",
    "around_the_design": "it is a fixed fraction of {other1}",
    "size_of_design": "it is about as large as the design value",
    "includes_the_jack": "it is {other1} for the steel as delivered, plus the strand in the jack",
    "two_ends": "it is one of two like columns, one for each end",
    "numbered_strands": "it is one of several numbered columns, each near the design value",
    "ends_by_name": "each tendon's first end is taken as A, and its second as B",
    "steady_ratio": "the passive end's load is a steady fraction of the active end's",
    "only_the_ratio": "its words. The size of its ton does not change the ratio of the two ends",
    "from_load_cells": "its words, and the sheet names load cells",
    "rises_with_load": "it rises with the load",
    "steps_of_load": "it gives the load at each step",
    "step_by_its_load": "the load beside it shows its step",
    "last_of_the_steps": "it follows the other steps, and its values suit the full force",
    "at_a_step": "there is one such column for each step",
    "at_each_step": "it is given for each step, and the last counts",
    "before_and_after": "it is read before and after stressing",
    "of_ultimate": "the steps are per cents of the tensile strength, and the last is the full force",
    "beside_the_strength": "it stands beside {other1}",
    "names_trouble": "its heading names damage or trouble",
    "called_for": "another column has the value that was reached",
    "called_for_elsewhere": "another value is the one called for",
    "differs_by_row": "it differs from row to row, and no other draw-in is given",
    "in_a_schedule": "it is in a schedule",
    "area_of_all_strands": "it is too large for one strand",
    "force_for_each_strand": "{other1} divided by it is a usual force for one strand",
    "distinct_names": "it has a different value for each tendon",
    "only_numbering": "nothing else names the tendons",
    "no_other_name": "nothing else names the tendon",
    "names_repeat": "it tells tendons of one name apart",
    "tells_rows_apart": "it tells a tendon's rows apart",
    "row_labels": "it names the quantity on each row",
    "could_be_remarks": "its cells may be remarks",
    "names_a_tendon": "it names a tendon",
    "states_a_limit": "it states a limit, a concrete strength, or how long a certificate is valid",
    "gives_a_tolerance": "it states a tolerance",
    # Why it has none.
    "gives_a_unit": "it gives a unit",
    "note": "a title or footer",
    "irrelevant": "no verdict depends on it",
    "not_for_friction": "it is not needed to find the friction",
    "sequence": "it only counts the rows",
    "not_known": "its heading is not known",
    "misspelt": "{advice}",
    "not_of_this_table": "it is not used in this kind of table",
    "other_is_used": "{other1} is used in its place",
    "already_allowed_for": "{other1} already allows for it",
    "from_the_readings": "the elongation is worked out from the readings",
    "second_elongation": "another elongation is judged",
    "one_reading": "one reading gives no elongation",
    "step_without_load": "the load at its step is not known",
    "one_stage_only": "it is for one stage only",
    "for_each_step": "it is given for each step, and only the last is judged",
    "ends_stand_across": "each end has its own column",
    "of_all_tendons": "it is about all of the tendons together",
    "another_deviation": "the deviation of the whole tendon is compared",
    "workbook_formula": "the workbook works it out from other cells",
    "unit_disagrees": "its unit does not suit its words",
    "values_disagree": "its values do not suit its words",
    "no_strand_count": "the number of strands is not given",
    "tons": "tons come in three sizes",
    "measured_in_a_schedule": "in a schedule it is not used. "
    'Call it "{own}" if it is the design\'s, or move it to a log',
    # Proposed answers.
    "read_so": "Read {heading} as {meaning}.",
    "order_of_dates": "Read the dates with the {order}.",
    "judge_as_written": "Judge {heading} as it is written.",
    "active_and_passive": "Read {heading} as the active end, and {other} as the passive end.",
    "as_load_cells": "Read both as forces from load cells.",
    "runs_of_one_tendon": "Read them as runs of one tendon.",
    "rams_are_equal": "Take the two rams as equal.",
    "leave_out": "Leave it out.",
    "first_is_used": "Use {heading}, and leave out {other}.",
    "tonnes": "Read it in metric tonnes, as the sheet is metric.",
    "same_unit": "Read it in {unit}, like the other elongations.",
    "fractions_are_inches": "Read it in inches, as it is written in fractions.",
    "printed_on_the_form": "It is a rule that is printed on the form, and reports no trouble.",
    "reports_no_trouble": "It reports no trouble.",
}
NOTICES = {
    Topic.ERROR: _ERRORS,
    Topic.READ_AS: _READ_AS,
    Topic.NOT_READ: _NOT_READ,
    Topic.QUESTION: _QUESTIONS,
    Topic.HOLD: _HOLDS,
    Topic.EVIDENCE: _EVIDENCE,
}
_QUOTED = ("heading", "other", "other1", "other2")
_LONGEST_QUOTE = 80
_LONGEST_NOTE = 1000  # a person must read all of a note to decide about it


def fill_in(entry: str, notice: Notice, word: Callable[[Statement | Notice], str]) -> str:
    """The entry with the notice's values. `word` words a value that is itself a statement or a notice."""
    values = {
        name: word(value) if isinstance(value, Statement | Notice) else _shown(name, value)
        for name, value in notice.values.items()
    }
    if notice.cells:
        values |= {"cell": str(notice.cells[0]), "second": notice.cells[-1].address}
    return entry.format_map({"advice": "", **values}).rstrip()


def _shown(name: str, value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.4g}" if abs(value) < 1e4 else f"{value:.0f}"
    if hasattr(value, "in_words"):
        return str(value.in_words())
    if isinstance(value, tuple):
        return ", ".join(quoted(text, _LONGEST_QUOTE) for text in value) or "all empty"
    if name == "text":
        return quoted(str(value), _LONGEST_NOTE)
    return quoted(str(value), _LONGEST_QUOTE) if name in _QUOTED else str(value)
