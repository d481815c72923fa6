"""A frame and its template to rows of our own tables. Nothing is guessed here."""
