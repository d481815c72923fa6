"""The browser's entries, in place of those whose advice names a file or a command."""

from stressfield.job.notices import Topic

SENTENCES = {
    "unclear_date": '{cell}: whether {certificate} was valid depends on how the dates are read. Set "Dates" in the '
    "Confirm step.",
    "bad_cell.unclear_decimal_mark": "{cell}: {text:quoted} may be {as_whole} or {as_decimal}. "
    'Choose the "Decimal mark" in the Confirm step.',
    "reading.no_tendons": "{path}: no tendons were found. A job needs a schedule or a log. "
    "The Confirm step shows how each file was read.",
    "reading.how_to_accept": "To accept the proposed answers, go to step 2 and press Confirm.",
    "reading.how_to_answer": "Where there is no answer, choose one in step 2, Confirm, or correct the sheet.",
}
_ERRORS = {
    "no_header": '{cell}: no header row with a "{key}" column was found. '
    'In the Confirm step, set "Header rows" and choose the meanings.',
    "no_measurement": '{cell}: a log needs a "reading" or an "elongation" column. '
    "In the Confirm step, choose that meaning for one of the columns.",
    "both_could_be": "{cell}: {heading} and cell {second}, {other}, could both be the {column}. "
    'In the Confirm step, set one of them to "not used".',
    "no_unit": "{cell}: {heading} has no unit, and none is guessed. Choose its unit in the Confirm step.",
    "two_units": "{cell}: {heading} may be in {units}. Choose its unit in the Confirm step.",
    "unknown_unit": '{cell}: {heading} is in "{unit}", which is not a unit that can be read. '
    "Choose its unit in the Confirm step.",
    "in_tons": "{cell}: {heading} is in tons, which come in three sizes. "
    "Write t for the metric tonne, or use kN or kip. Choose its unit in the Confirm step.",
}
_READ_AS = {
    "code_page": "{cell} is read in the code page {encoding}. "
    "If its text looks wrong, save the sheet as XLSX and add it again.",
}
NOTICES = {Topic.ERROR: _ERRORS, Topic.READ_AS: _READ_AS}
