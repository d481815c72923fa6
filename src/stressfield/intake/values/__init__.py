"""Text to numbers, dates and choices."""
