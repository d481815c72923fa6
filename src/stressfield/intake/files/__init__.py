"""Bytes to grids: values as shown, merges, formulas, strikethrough and notes."""
