"""The one error that users see."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class JobError(ValueError):
    """The work cannot be done. Each of `problems` says where, what and how to mend it."""

    def __init__(self, *problems: str) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__("\n".join(self.problems))


class NoRecordError(JobError):
    """There is nothing to judge."""


@contextmanager
def plain_errors() -> Iterator[None]:
    """What the system refuses, where nothing nearer has said so better."""
    try:
        yield
    except OSError as error:
        raise JobError(
            f"{error.filename or 'A file'} cannot be used ({error.strerror or error}). "
            "Check the path, and that you may open it and its folder."
        ) from error
    except MemoryError:
        raise JobError("There is not enough memory. Close other programs, or split the job.") from None


def nearest_name(word: str, known: Iterable[str]) -> str:
    """The known word that was probably meant; empty if none is near."""
    by_lower_case = {name.lower(): name for name in known}
    near = get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0.75)
    return by_lower_case[near[0]] if near else ""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence, with its leading space, that names the nearest known word; empty if none is near."""
    near = nearest_name(word, known)
    return f' Did you mean "{near}"?' if near else ""


def some_of(names: Iterable[str], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    every = list(names)
    rest = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest
