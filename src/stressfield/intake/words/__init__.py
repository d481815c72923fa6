"""The words of site forms, in each language that we know."""
