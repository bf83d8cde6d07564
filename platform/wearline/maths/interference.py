"""The interference of load and strength, and means over a grid of normal scores.

The mean of a probability g over a law is `expect(g(at_scores(law)))`. An even grid of scores cannot miss a narrow
peak, as adaptive quadrature can, and it reaches as far into one tail as into the other.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from wearline.maths.conditional_life import quadrature
from wearline.maths.distributions import Floats, Law

REACH = 10.0
FINE_STEP = 0.001
_PAIR_STEP = 0.004
_FAR_CUTS = np.arange(15.0, 41.0, 5.0)
_CUTS = np.concatenate([-_FAR_CUTS, np.linspace(-REACH, REACH, 15), _FAR_CUTS])
_EDGE_CUTS = np.linspace(-9.0, 9.0, 10)


class Grid(NamedTuple):
    """Standard normal scores, and weights that add up to 1."""

    scores: Floats
    weights: Floats


class Chances(NamedTuple):
    reliability: float
    failure_probability: float


@cache
def grid(step: float = FINE_STEP) -> Grid:
    """Even steps from −10 to 10."""
    half = round(REACH / step)
    scores = np.arange(-half, half + 1, dtype=np.float64) * step
    density = np.exp(-(scores**2) / 2)
    weights = density / density.sum()
    scores.flags.writeable = weights.flags.writeable = False
    return Grid(scores, weights)


def grids_across(edges: Floats, widths: Floats) -> Grid:
    """A row of scores for each function that steps at one of `edges`, over one of `widths`, however narrow."""
    unit_nodes, unit_weights = quadrature(np.array([0.0, 1.0]))
    near_edge = np.clip(edges[:, None] + widths[:, None] * _EDGE_CUTS, -_FAR_CUTS[-1], _FAR_CUTS[-1])
    cuts = np.sort(np.hstack([np.tile(_CUTS, (len(edges), 1)), near_edge]))[:, :, None]
    lengths = np.diff(cuts, axis=1)
    scores = (cuts[:, :-1] + lengths * unit_nodes).reshape(len(edges), -1)
    weights = (lengths * unit_weights).reshape(len(edges), -1) * np.exp(-(scores**2) / 2)
    return Grid(scores, weights / weights.sum(axis=1, keepdims=True))


def at_scores(law: Law, step: float = FINE_STEP) -> Floats:
    """The law's quantile at each score of the grid."""
    return law.at_score(grid(step).scores)


def expect(probabilities: Floats, step: float = FINE_STEP) -> float:
    """The mean of a probability that is given at each score of the grid."""
    return min(1.0, float(grid(step).weights @ probabilities))


class Pair:
    """An independent load and strength."""

    def __init__(self, load: Law, strength: Law) -> None:
        self._load, self._strength = load, strength
        self._loads, self._strengths = at_scores(load, _PAIR_STEP), at_scores(strength, _PAIR_STEP)

    def chances(self, factor: float = 1.0) -> Chances:
        """That `factor` times the strength bears the load, and that it does not. The smaller keeps its digits."""
        with np.errstate(all="ignore"):
            # Cut at the quantiles of both, so that neither law is a step on the other's grid.
            cuts = np.sort(np.concatenate([[-np.inf, np.inf], self._loads, factor * self._strengths]))
            weaker, stronger = _tails(self._strength, cuts / factor)
            shares = np.abs(np.where(weaker[1:] < 0.5, np.diff(weaker), np.diff(stronger)))
            holds, fails = (float(shares @ (tail[1:] + tail[:-1])) / 2 for tail in _tails(self._load, cuts))
        return Chances(1 - fails, fails) if fails < holds else Chances(holds, 1 - holds)


def chances(load: Law, strength: Law) -> Chances:
    """P(strength ≥ load) and P(load > strength), good to 0.01 % down to 1e-12."""
    return Pair(load, strength).chances()


def _tails(law: Law, cuts: Floats) -> tuple[Floats, Floats]:
    log_sf = np.where(np.isinf(cuts), np.minimum(-cuts, 0.0), law.log_sf(cuts))
    return 0.0 - np.expm1(log_sf), np.exp(log_sf)
