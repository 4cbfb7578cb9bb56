"""The one declaration of the inputs that a study reads."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from analysis.inputs import within


@dataclass(frozen=True)
class Reads:
    """The dotted paths of the inputs that a study reads. The path of a group stands for all the inputs in it.

    A study is run on these inputs alone, with every other input at its default. The cache, the messages about missing
    data, the report's list of inputs and Compare's explanations all come from this declaration.

    Attributes
    ----------
    required
        Facts without which the study cannot run.
    optional
        Facts without which the study gives only a part of its answer.
    may_be_blank
        Facts that the user may leave out, each with what the study then assumes. The text is empty if no summary needs
        to mention the assumption.
    settings
        Every other input that can change a figure or a check.
    secondary
        Inputs that only feed notes and detailed views. They may lie inside a group that is listed above.
    """

    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    may_be_blank: Mapping[str, str] = field(default_factory=dict)
    settings: tuple[str, ...] = ()
    secondary: tuple[str, ...] = ()

    def __add__(self, other: "Reads") -> Self:
        return type(self)(
            _union(self.required, other.required),
            _union(self.optional, other.optional),
            {**self.may_be_blank, **other.may_be_blank},
            _union(self.settings, other.settings),
            _union(self.secondary, other.secondary),
        )

    @property
    def facts(self) -> tuple[str, ...]:
        """The facts that the result rests on. A typical value for one of them makes the result preliminary."""
        return _union(self.required, self.optional, tuple(self.may_be_blank))

    @property
    def paths(self) -> tuple[str, ...]:
        """Every path that is declared."""
        return _union(self.facts, self.settings, self.secondary)

    def as_optional(self) -> Self:
        """Return the declaration of a part of a study that is left out when its required facts are missing."""
        return type(self)((), _union(self.required, self.optional), self.may_be_blank, self.settings, self.secondary)

    def as_settings(self) -> Self:
        """Return the declaration for a study that uses another study's result, and copes when there is none."""
        return type(self)(settings=_union(self.facts, self.settings), secondary=self.secondary)

    def can_change_result(self, path: str) -> bool:
        """Return whether the input at this path can change a figure or a check. The longest declared path decides."""
        primary = [len(group) for group in (*self.facts, *self.settings) if within(path, group)]
        secondary = [len(group) for group in self.secondary if within(path, group)]
        return bool(primary) and max(primary) >= max(secondary, default=0)


def _union(*groups: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(path for group in groups for path in group))


# The inputs of the line's direction, which every study of the weather shares.
DIRECTION_READS = Reads(
    may_be_blank={"line.azimuth_deg": "the worst bearing", "line.route.points": ""},
    settings=("line.route", "line.stretches", "overrides.one_bearing"),
    secondary=("line.voltage_kv",),
)
