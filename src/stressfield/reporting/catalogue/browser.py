"""The browser's entries, in place of those whose advice names a file or a command."""

SENTENCES = {
    "unclear_date": '{cell}: whether {certificate} was valid depends on how the dates are read. Set "Dates" in the '
    "Confirm step.",
}
