"""A grid to tables, label-value fields and notes. No word of any language is known here."""
