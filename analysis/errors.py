"""The errors that a user's input can raise."""

from typing import TypeVar

Value = TypeVar("Value")


class InputError(ValueError):
    """Input that cannot be used. The message is for the user: it names the place, the value and the remedy."""


class MissingFactsError(InputError):
    """A result needs an input that has not been entered yet. The inputs that were entered are not wrong."""


def stated(value: Value | None, what: str) -> Value:
    """Return the value, or raise `MissingFactsError` if it is None. `what` names the input, as in "the voltage"."""
    if value is None:
        raise MissingFactsError(f"Enter {what} to get this result.")
    return value
