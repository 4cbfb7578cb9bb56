"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message is for the user: it names the place, the value and the remedy."""
