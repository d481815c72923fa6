"""Why one value cannot be read. {cell} may also be a key in job.toml, or a box in the browser."""

SENTENCES = {
    "bad_cell.formula_without_value": "{cell}: {text:quoted} is a formula with no saved value. "
    "Open the workbook in Excel and save it.",
    "bad_cell.spreadsheet_error": "{cell}: {text:quoted} is a spreadsheet error. "
    "Correct the formula, or type the value.",
    "bad_cell.not_a_choice": "{cell}: {text:quoted} is not one of: {choices:list}. {advice}",
    "bad_cell.not_a_date": "{cell}: {text:quoted} is not a date. Write it like 2026-12-14.",
    "bad_cell.not_a_name": "{cell}: {text:quoted} is not a name. Put the name in quotation marks.",
    "bad_cell.not_a_code_page": "{cell}: {text:quoted} is not a code page that is known. "
    'Write it like encoding = "Windows-1253".',
    "bad_cell.not_the_quantity": "{cell}: {text:quoted} is not {noun}. Write it like {example}.",
    "bad_cell.date_for_a_number": "{cell}: {text:quoted} is a date. "
    "Excel turns a fraction such as 1/4 into one: type 0 1/4 or 0.25.",
    "bad_cell.unclear_decimal_mark": "{cell}: {text:quoted} may be {as_whole} or {as_decimal}. "
    'Set decimal = "." or decimal = "," in job.toml or a mapping.',
    "bad_cell.unclear_comma_at_the_jack": "{cell}: {text:quoted} may be {as_whole} or {as_decimal}. "
    "Type it with no comma.",
    "bad_cell.no_unit": "{cell}: {text:quoted} has no unit. Write it like {number:g} {unit}.",
    "bad_cell.unknown_unit": '{cell}: {text:quoted} is in "{unit}", which is not a unit that can be read.',
    "bad_cell.in_tons": "{cell}: {text:quoted} is in tons, which come in three sizes. "
    "Write t for the metric tonne, or use kN or kip.",
    "bad_cell.out_of_range": "{cell}: {text:quoted} cannot be {noun}. {advice}",
    "bad_cell.out_of_range_in_unit": "{cell}: {text:quoted} in {unit} cannot be {noun}. {advice}",
    "bad_cell.row_too_long": "{cell} has more cells than the header has names. "
    'Put a value that holds "{separator}" in quotation marks, or name the extra column.',
    "bad_cell.part_of_the_pull": "{cell}: {heading:quoted} is read as from {start:limit} to {end:limit} of the force. "
    "An elongation must start at {highest_start:limit} or less and end at the full force. "
    "Add the elongation up to the full force, or correct the meaning of this column.",
    # What was probably meant.
    "advice.near_name": 'Did you mean "{name}"?',
    "advice.not_negative": "It cannot be negative.",
    "advice.formatted_as_percent": "Did you mean {fraction:limit}? "
    "In Excel, type the number into a cell not formatted as per cent.",
    "advice.other_unit": "Did you mean {number:g} {unit}?",
    "advice.other_number": "Did you mean {number:g}?",
    "advice.range": "It must lie between {low:.3g} and {high:.6g}.",
    "advice.range_in_unit": "It must lie between {low:.3g} and {high:.6g} {unit}.",
}
