"""An XLSX workbook, read in one pass: values, formats, formulas, strikethrough and notes."""
