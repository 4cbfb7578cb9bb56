"""A file can leave questions open that only its user can answer."""

from collections.abc import Mapping
from typing import Literal

from analysis.errors import InputError

Topic = Literal["date order", "decimal mark", "columns", "station", "time zone", "matching"]
Answers = Mapping[str, str]
_CHOICES_NAMED = 8
_FLAGS = {
    "station": "Add --station CODE (in Python, station_code).",
    "date order": "Add --date-order day, month or year (in Python, table.date_order).",
    "decimal mark": "Add --decimal-mark comma or point (in Python, table.decimal_mark).",
    "time zone": "Add --utc-offset HOURS (in Python, utc_offset_h).",
    "columns": "Add --column {role}=HEADER or --unit {role}=UNIT (in Python, table.columns).",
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
