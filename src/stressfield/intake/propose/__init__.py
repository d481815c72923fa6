"""A sheet's structure to a template and its open questions. All guessing is here."""
