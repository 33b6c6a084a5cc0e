"""The exception for bad input, and the pieces of its messages."""

import difflib
from collections.abc import Iterable
from itertools import islice


class InputError(ValueError):
    """Bad input. The message names the file, line or key, and says how to fix it."""


class BadId(InputError):
    """A link's id is missing or repeated."""


class UnknownFormat(InputError):
    """A file that is in none of the formats. `read` adds which those are."""


def unknown(what: str, name: object, allowed: Iterable[str]) -> InputError:
    """The error for a name that is not among the allowed ones, with the nearest that is."""
    choices = list(allowed)
    nearest = difflib.get_close_matches(str(name), choices, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"unknown {what} {name!r}.{hint} Allowed: {', '.join(choices)}.")


def counted(number: int, noun: str) -> str:
    """`1 edge`, `2,048 edges`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def shown(value: object) -> str:
    """A user's value for a message: quoted if it is text, on one line, and cut short if it is long."""
    text = repr(str(value)) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else f"{text[:45]}...{text[-12:]}"


def listed(values: Iterable[object], most: int = 30) -> str:
    """Several of a user's values for a message."""
    first = [shown(value) for value in islice(values, most + 1)]
    return ", ".join(first[:most]) + (", ..." if len(first) > most else "")
