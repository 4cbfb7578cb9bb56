"""Which conductors the existing towers can carry, found from as few structural studies as possible.

A phase that is both wider and heavier never loads a tower less, and neither does raising the phase. So a candidate that
fails a structural check before any raising rules out every candidate that is at least as wide and as heavy.
"""

import math
from collections.abc import Callable, Iterable

from analysis.uprating.candidates import Candidate
from analysis.uprating.options import Failure


class TowerLimits:
    """What is known so far about the candidates on the existing towers. `failure_of` runs the structural studies."""

    def __init__(self, candidates: Iterable[Candidate], failure_of: Callable[[Candidate], Failure | None]) -> None:
        self._undecided = sorted(candidates, key=lambda candidate: (candidate.width_m, candidate.mass_kg_m))
        self._failure_of = failure_of
        self._reasons: dict[Candidate, str] = {}
        self._narrowest_failure_m = math.inf

    def why_overloaded(self, candidate: Candidate) -> str:
        """Return why the towers cannot carry this candidate, or an empty string if it is not ruled out."""
        while candidate in self._undecided:
            self._study(self._most_telling(candidate))
        return self._reasons.get(candidate, "")

    def _most_telling(self, candidate: Candidate) -> Candidate:
        """Return the undecided candidate whose result says most about this one.

        Wind usually governs, so the limit is found by halving the range of widths. Beyond that limit, the lightest
        candidate is the one whose failure rules out most others.
        """
        if candidate.width_m < self._narrowest_failure_m:
            narrower = [other for other in self._undecided if other.width_m < self._narrowest_failure_m]
            return narrower[len(narrower) // 2]
        between = [
            other for other in self._undecided if self._narrowest_failure_m <= other.width_m <= candidate.width_m
        ]
        return min(between, key=lambda other: other.mass_kg_m)

    def _study(self, studied: Candidate) -> None:
        """Run the studies on one candidate, and settle every candidate that its result decides."""
        failure = self._failure_of(studied)
        if failure is None:
            # A narrower but heavier phase could still fail. The studies of its finished design will then reject it.
            self._undecided = [other for other in self._undecided if other.width_m > studied.width_m]
            return
        self._narrowest_failure_m = min(self._narrowest_failure_m, studied.width_m)
        reason = f"It loads the towers at least as much as {studied.name()}, which they cannot carry. {failure.reason}"
        self._reasons |= {other: reason for other in self._undecided if other.loads_towers_as_much_as(studied)}
        self._reasons[studied] = failure.reason
        self._undecided = [other for other in self._undecided if other not in self._reasons]
