"""One ColumnSpec for each quantity, with all of its policy."""
