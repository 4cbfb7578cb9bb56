"""One published figure beside an independent solution and ours."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    """`target` is the independent solution, to be met within `tolerance`, a fraction of it.

    `reason` is required wherever ours is further than that from the published figure.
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
        return self.computed / self.target - 1

    @property
    def agrees(self) -> bool:
        return abs(self.difference) <= self.tolerance
