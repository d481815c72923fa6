"""Which of a file's numbers are outside a limit that the same file gives."""

from collections.abc import Iterator

from stressfield.intake.second_look.mentions import DRAW_IN, STRENGTH, Mention, Side

_MOST_LIMITS = 200


def values_and_missed_limits(mentions: list[Mention]) -> Iterator[tuple[Mention, Mention | None]]:
    """For the mentions of one subject. Where a row has its mean, that counts, and not its single cubes."""
    rows_with_a_mean = {each.cell[:2] for each in mentions if each.is_a_mean}
    limits = [each for each in mentions if each.side in (Side.LIMIT, Side.EITHER)] + _shares_of_the_grade(mentions)
    by_row: dict[tuple[str, int], list[Mention]] = {}
    for each in limits:
        by_row.setdefault(each.cell[:2], []).append(each)
    # A column may repeat its limit on thousands of rows.
    distinct = list({(each.value, each.side, each.label, each.cell[::2]): each for each in reversed(limits)}.values())
    for value in mentions:
        if value.side in (Side.VALUE, Side.EITHER) and (value.is_a_mean or value.cell[:2] not in rows_with_a_mean):
            own = _limits_of(value, by_row.get(value.cell[:2], []), distinct[-_MOST_LIMITS:])
            yield value, next((each for each in own if _misses(value, each)), None)


def _shares_of_the_grade(mentions: list[Mention]) -> list[Mention]:
    """Such as "80 % of the specified strength"."""
    grade = max((each.value for each in mentions if each.side is Side.GRADE), default=0.0)
    return [each._replace(value=each.value * grade) for each in mentions if each.side is Side.SHARE]


def _limits_of(value: Mention, on_its_row: list[Mention], limits: list[Mention]) -> list[Mention]:
    """Those on its own row; else those in its own column; else all."""

    def could_be_its_limit(limit: Mention) -> bool:
        is_alike = limit.is_a_pressure == value.is_a_pressure or value.subject == STRENGTH
        return is_alike and (limit.side is not Side.EITHER or limit.label != value.label)

    others = list(filter(could_be_its_limit, limits))
    in_its_column = [each for each in others if each.cell[::2] == value.cell[::2]]
    return list(filter(could_be_its_limit, on_its_row)) or in_its_column or others


def _misses(value: Mention, limit: Mention) -> bool:
    if value.subject == DRAW_IN:
        return value.value > limit.value * (1 + 1e-6)
    return value.value < limit.value * (1 - 1e-6)
