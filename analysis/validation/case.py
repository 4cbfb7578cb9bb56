"""A validation case compares Linerisk with a published value and an independent solution."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    """A case passes if `computed` is within the relative `tolerance` of `target`, the independent solution.

    `reason` is required wherever `computed` is further than that from the published value.
    """

    id: str
    description: str
    source: str
    published: float | None
    target: float
    tolerance: float
    computed: float
    reason: str = ""

    @property
    def difference(self) -> float:
        """Return the relative difference of the computed value from the independent solution."""
        return self.computed / self.target - 1

    @property
    def agrees(self) -> bool:
        """Return whether the computed value is within the tolerance of the independent solution."""
        return abs(self.difference) <= self.tolerance
