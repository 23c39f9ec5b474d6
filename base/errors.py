"""The one error that bad input raises, and the wording that its messages share."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One fault in an input. `key` counts tables from 1, as in `strands[2].diameter`."""

    key: str
    cause: str
    line: int | None = None

    def __str__(self) -> str:
        place = ", ".join(filter(None, [f"line {self.line}" if self.line else "", self.key]))
        return f"{place}: {self.cause}" if place else self.cause


class InputError(ValueError):
    """Input that cannot be used. The message names the file, and the key and cause of each problem."""

    def __init__(self, problems: list[Problem], file: str = "") -> None:
        super().__init__(problems, file)
        self.problems = problems
        self.file = file

    @classmethod
    def at(cls, key: str, cause: str, file: str = "") -> "InputError":
        """An error with a single problem."""
        return cls([Problem(key, cause)], file)

    def __str__(self) -> str:
        prefix = f"{self.file}: " if self.file else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)


class InputWarning(UserWarning):
    """Input that is used as it stands, but may not be what was meant."""


class InputDoubt(InputWarning):
    """A doubt about the girder itself, and not about how its file was read."""


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` most likely misspells."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    matches = get_close_matches(word.lower()[:100], by_lower_case, n=1, cutoff=0.65)
    return by_lower_case[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that names the nearest choice, or else all of them."""
    choices = list(choices)
    match = nearest(word, choices)
    return f"Did you mean `{match}`?" if match else f"Choose from {', '.join(f'`{choice}`' for choice in choices)}"


def shown(value: object) -> str:
    """A user's value for a message: short, and with no control characters."""
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(value)[:61])
    return f"`{text[:57]}...`" if len(text) > 60 else f"`{text}`"
