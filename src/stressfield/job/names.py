"""Names that differ only in how they are typed."""


def squashed(text: str) -> str:
    """Without case, spaces and punctuation."""
    return "".join(character for character in text.casefold() if character.isalnum())
