"""The one error that users are meant to see."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches

from regional.messages import Message, joined, message


class InputError(ValueError):
    """Bad input, told as file, place, cause and remedy.

    Parameters
    ----------
    cause
        What is wrong.
    remedy
        What to do about it.
    file
        The file that holds the fault, if any.
    place
        Where it is: a line, a column, a setting or an argument.

    Examples
    --------
    >>> print(InputError("'x' is not a number", "Correct it", file="a.csv", place="line 3"))
    a.csv, line 3: 'x' is not a number. Correct it.
    """

    def __init__(self, cause: str, remedy: str = "", *, file: object = "", place: str = "") -> None:
        self.cause, self.remedy, self.file, self.place = cause, remedy, str(file), place
        # The whole text, in a form that can be translated.
        self.message = joined([_sentence(text) for text in (cause, remedy) if text], " ")
        if where := joined(part for part in (self.file, place) if part):
            self.message = joined([where, self.message], ": ")
        super().__init__(str(self.message))

    def at(self, file: object, place: str = "") -> InputError:
        """Locate the error, for a caller that knows where the value came from.

        Parameters
        ----------
        file, place
            Each is used only if the error has none yet.

        Returns
        -------
        InputError
            A new error with the same cause and remedy.
        """
        return type(self)(
            self.cause, self.remedy, file=self.file or file, place=self.place or place
        )


def _sentence(text: str) -> Message:
    own = text if isinstance(text, Message) else Message(text, {})
    return own if text.endswith(("?", ".")) else joined([own, "."], "")


def suggest(word: str, valid: Iterable[str]) -> Message:
    """A remedy for a mistyped name.

    >>> suggest("wrad", ["ward", "kmeans"])
    "Did you mean 'ward'?"
    """
    names = {name.lower(): name for name in valid}
    if close := get_close_matches(word.lower(), names, n=1):
        return message("Did you mean '{name}'?", name=names[close[0]])
    return message("Use one of: {names}", names=", ".join(names.values()))


def some(names: Iterable[object], most: int = 5, separator: str = ", ") -> Message:
    """The first few names, for a message.

    >>> some("abcd", 2)
    'a, b, … (+2)'
    """
    words = list(names)
    if len(words) > most:
        words = [*words[:most], f"… (+{len(words) - most})"]
    if any(isinstance(word, Message) for word in words):
        return joined(words, separator)
    return joined([separator.join(map(str, words))])
