"""A guy foundation and a guyed tower are modelled as series systems under a Gaussian copula.

A foundation fails if either displacement exceeds its limit, and a tower fails if any of its foundations does.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.arrays import Array
from analysis.probability.series import Bounds, ditlevsen_bounds, independent_union, joint_failure, unimodal_bounds

_REACH = 7.5
_FINEST_STEP = 0.05
_TURN_RAD = 0.4  # With the grid askew, errors along a sharp edge cancel.


def either(first: ArrayLike, second: ArrayLike, correlation: float) -> Array:
    """Return the probability that at least one of two modes fails, given their probabilities and correlation."""
    return np.asarray((np.add(first, second) - joint_failure(first, second, correlation)).clip(0, 1))


@dataclass(frozen=True, eq=False)
class GuyedTowerSystem:
    """A guyed tower is a series system with two failure modes at each guy.

    `modes` holds the two probabilities at one guy, and `sensitivities` the direction cosine of each displacement in its
    safety margin. A displacement's normal score is √r times a score that all the guys share, plus √(1 - r) times a
    score of that guy alone, where r is `guy_correlation`. Both parts have `mode_correlation` between the modes.
    """

    modes: Array
    mode_correlation: float
    guys: int
    guy_correlation: float
    sensitivities: tuple[float, float] = (1.0, 1.0)

    @cached_property
    def within_guy(self) -> Array:
        """Return the correlation matrix of one guy's two safety margins."""
        between = self.mode_correlation * self.sensitivities[0] * self.sensitivities[1]
        return np.array([[1, between], [between, 1]])

    @cached_property
    def across_guys(self) -> Array:
        """Return the correlations between the safety margins of two different guys."""
        shared = self.within_guy.copy()
        np.fill_diagonal(shared, np.square(self.sensitivities))
        return self.guy_correlation * shared

    @cached_property
    def per_guy(self) -> float:
        """Return the probability that one foundation exceeds either limit."""
        return float(either(self.modes[0], self.modes[1], self.within_guy[0, 1]))

    @cached_property
    def per_tower(self) -> float:
        """Return the probability that at least one of the tower's foundations exceeds a limit.

        The guys are independent once their shared scores are known, so the integral is over those scores.
        """
        if self.per_guy in (0, 1) or self.guys == 1:
            return self.per_guy
        weights, one_guy = self._given_shared_scores()
        # Taken as a ratio to the known probability of one guy, most of the grid's error cancels.
        if self.per_guy > 0.5:
            return 1 - (1 - self.per_guy) * float(
                weights @ (1 - one_guy) ** self.guys / (weights @ (1 - one_guy) + 1e-300)
            )
        return min(
            self.per_guy * float(weights @ independent_union(one_guy[:, None], self.guys) / (weights @ one_guy)), 1
        )

    def unimodal(self, guys: int) -> Bounds:
        """Return the uni-modal bounds on the probability that any of this many guys fails."""
        return unimodal_bounds(np.tile(self.modes, guys), negative_correlation=self.mode_correlation < 0)

    def ditlevsen(self, guys: int) -> Bounds:
        """Return Ditlevsen's bounds on the probability that any of this many guys fails."""
        matrix = np.kron(np.ones((guys, guys)), self.across_guys)
        matrix += np.kron(np.eye(guys), self.within_guy - self.across_guys)
        return ditlevsen_bounds(np.tile(self.modes, guys), matrix)

    def _given_shared_scores(self) -> tuple[Array, Array]:
        """Return the weights of a grid of the shared scores, and the probability that one guy fails at each point."""
        own = self.within_guy - self.across_guys
        own_sd = np.sqrt(np.diag(own).clip(1e-16))
        thresholds = special.ndtri(self.modes).clip(-38, 38)
        step = float(np.clip(own_sd.min() * min(0.5, 1 / np.sqrt(self.guys)), _FINEST_STEP, None))
        reach = _REACH + np.sqrt(self.guy_correlation) * abs(thresholds.max())
        axis = step * np.arange(-int(reach / step), int(reach / step) + 1)
        points = (axis + 1j * axis[:, None]).ravel() * np.exp(1j * _TURN_RAD)
        points = points[np.abs(points) <= reach]
        second = self.mode_correlation * points.real + np.sqrt(1 - self.mode_correlation**2) * points.imag
        shared = np.sqrt(np.diag(self.across_guys))[:, None] * np.array([points.real, second])
        by_mode = special.ndtr((thresholds[:, None] + shared) / own_sd[:, None])
        one_guy = by_mode.max(axis=0)
        # The bivariate integral is slow, and needed only where neither mode settles the matter.
        weights = np.exp(-(np.abs(points) ** 2) / 2)
        both_matter = (
            (by_mode.min(axis=0) > 1e-12 * one_guy) & (one_guy < 1) & (weights * one_guy > 1e-12 * self.per_guy)
        )
        one_guy[both_matter] = either(by_mode[0, both_matter], by_mode[1, both_matter], own[0, 1] / own_sd.prod())
        return weights, one_guy
