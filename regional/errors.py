"""The one error that users are meant to see."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input, told as file, place, cause and remedy.

    >>> print(InputError("'x' is not a number", "Correct it", file="a.csv", place="line 3"))
    a.csv, line 3: 'x' is not a number. Correct it.
    """

    def __init__(self, cause: str, remedy: str = "", *, file: object = "", place: str = "") -> None:
        self.cause, self.remedy, self.file, self.place = cause, remedy, str(file), place
        where = ", ".join(part for part in (self.file, place) if part)
        sentences = [s if s.endswith(("?", ".")) else f"{s}." for s in (cause, remedy) if s]
        super().__init__((f"{where}: " if where else "") + " ".join(sentences))

    def at(self, file: object, place: str = "") -> InputError:
        """The same error, located by a caller that knows where the value came from."""
        return type(self)(
            self.cause, self.remedy, file=self.file or file, place=self.place or place
        )


def suggest(word: str, valid: Iterable[str]) -> str:
    """A remedy for a mistyped name.

    >>> suggest("wrad", ["ward", "kmeans"])
    "Did you mean 'ward'?"
    """
    names = {name.lower(): name for name in valid}
    if close := get_close_matches(word.lower(), names, n=1):
        return f"Did you mean '{names[close[0]]}'?"
    return f"Use one of: {', '.join(names.values())}"


def some(names: Iterable[object], most: int = 5) -> str:
    """The first few names, for a message.

    >>> some("abcd", 2)
    'a, b, … (+2)'
    """
    words = [str(name) for name in names]
    rest = f", … (+{len(words) - most})" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def notice(text: str) -> str:
    """Marks a sentence that may reach a report, so that the translations are checked for it."""
    return text
