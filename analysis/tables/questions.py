"""A file can leave questions open that only its user can answer."""

from collections.abc import Mapping
from typing import Literal

from analysis.errors import InputError

Topic = Literal["date order", "decimal mark", "columns", "station", "time zone", "matching"]
Answers = Mapping[str, str]
_CHOICES_NAMED = 8
_FLAGS = {
    "station": "On the command line, add --station CODE. In Python, set station_code.",
    "date order": "On the command line, add --date-order day, month or year. In Python, set table.date_order.",
    "decimal mark": "On the command line, add --decimal-mark comma or point. In Python, set table.decimal_mark.",
    "time zone": "On the command line, add --utc-offset HOURS. In Python, set utc_offset_h.",
    "columns": "On the command line, add --column {role}=HEADER or --unit {role}=UNIT. In Python, set table.columns.",
}


class OpenQuestionError(InputError):
    """The file can be read once this is answered. `choices` maps each possible answer to its label.

    The message ends with the flag that answers it. A page, which has its own way to ask, shows `question`.
    """

    def __init__(self, question: str, topic: Topic, choices: dict[str, str] | None = None, role: str = "NAME") -> None:
        flag = _FLAGS.get(topic, "").format(role=role)
        if role in ("date", "time", "station"):
            flag = flag.replace(f" or --unit {role}=UNIT", "")
        super().__init__(f"{question} {flag}".rstrip())
        self.question = question
        self.topic = topic
        self.role = role
        self.choices = choices or {}


class TableQuestionError(OpenQuestionError):
    """A load record or a tower list can be read once its answers include `key`. Without `choices`, any text will do."""

    def __init__(self, question: str, key: str, choices: dict[str, str] | None = None) -> None:
        super().__init__(question, "matching", choices)
        self.key = key
        how = f"In Python, add answers={{'{key}': ...}}"
        if choices:
            how += " with one of: " + ", ".join(repr(choice[:60]) for choice in list(choices)[:_CHOICES_NAMED])
        self.args = (f"{question} {how}.",)


def answer(answers: Answers, key: str, question: str, choices: dict[str, str]) -> str:
    """Return the answer under `key` if it is one of the choices, and otherwise raise the question."""
    if (given := str(answers.get(key))) not in choices:
        raise TableQuestionError(question, key, choices)
    return given
