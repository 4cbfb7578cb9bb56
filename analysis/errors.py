"""The errors that input raises."""

from typing import TypeVar

Value = TypeVar("Value")


class InputError(ValueError):
    """Input that cannot be used. The message is for the user: it names the place, the value and the remedy."""


class MissingFactsError(InputError):
    """Nothing is wrong, but something has not been said yet."""


def stated(value: Value | None, what: str) -> Value:
    if value is None:
        raise MissingFactsError(f"This needs {what}.")
    return value
