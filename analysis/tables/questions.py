"""What a file leaves open, and only its user can settle."""

from typing import Literal

from analysis.errors import InputError

Topic = Literal["date order", "decimal mark", "columns", "station"]


class OpenQuestionError(InputError):
    """The file can be read once this is answered. `choices` maps each possible answer to its label."""

    def __init__(self, message: str, topic: Topic, choices: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.topic = topic
        self.choices = choices or {}
