"""Life left to a part that is known to be sound, by a root search on its reliability."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from wearline.maths.distributions import Floats, Law, life_after, log_survival

LEAST_RELIABILITY = 1e-12
"""A law that gives a part less chance than this of having reached its age does not describe it."""

_SHORTEST, _LONGEST = 1e-300, 1e300
_HALVINGS = 52


def life(reliability: Callable[[float], float], survival: float, *, longest: float = _LONGEST) -> float:
    """The t at which `reliability`, which never rises, falls to `survival`. Logarithms of both do as well.

    It is 0 if the reliability is below `survival` from the start, and infinite if it is still above at `longest`.
    """
    return float(lives(lambda t: np.array([reliability(float(t[0]))]), [survival], longest=longest)[0])


def residual_life(
    reliability: Callable[[float], float], age: float, survival: float, *, longest: float = _LONGEST
) -> float:
    """The x with R(age + x)/R(age) = `survival`: 0 if R(age) is 0, infinite if x would pass `longest`."""
    now = reliability(age)
    return life(lambda x: reliability(age + x), now * survival, longest=longest) if now > 0 else 0.0


def lives(
    reliability: Callable[[Floats], Floats], survivals: Sequence[float] | Floats, *, longest: float = _LONGEST
) -> Floats:
    """`life` at several survivals at once, for a `reliability` that takes an array of as many ages."""
    targets = np.asarray(survivals, dtype=float)
    low, step = np.full(targets.shape, math.log(_SHORTEST)), math.log(longest) - math.log(_SHORTEST)
    with np.errstate(all="ignore"):
        endless = reliability(np.full(targets.shape, longest)) > targets
        started = reliability(np.exp(low)) > targets
        for _ in range(_HALVINGS):
            step /= 2
            low = np.where(reliability(np.exp(low + step)) > targets, low + step, low)
    return np.where(endless, np.inf, np.where(started, np.exp(low), 0.0))


@cache
def _gauss_rule() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(12)
    return (nodes + 1) / 2, weights / 2


def quadrature(cuts: Floats) -> tuple[Floats, Floats]:
    """Gauss nodes and weights, a row for each piece between the rising, finite `cuts`."""
    nodes, weights = _gauss_rule()
    widths = np.diff(cuts)[:, None]
    return cuts[:-1, None] + widths * nodes, widths * weights


_CUT_HAZARDS = np.concatenate([np.geomspace(1e-12, 1, 41), np.linspace(1.1, 12, 110) ** 2])


@dataclass(frozen=True)
class Survivor:
    """The further life of a part that follows `law`, works at `age`, and may also fail suddenly at a constant rate."""

    law: Law
    age: float = 0.0
    sudden_rate: float = 0.0

    def log_reliability(self, further: Floats) -> Floats:
        gradual = log_survival(self.law, self.age, further)
        with np.errstate(over="ignore"):
            return gradual - self.sudden_rate * further if self.sudden_rate else gradual

    def chances(self, further: float) -> tuple[float, float]:
        """The reliability and the failure probability over `further` running."""
        log_chance = float(self.log_reliability(np.asarray(further, dtype=float)))
        return math.exp(log_chance), 0.0 - math.expm1(log_chance)

    def lives(self, survivals: Sequence[float] | Floats) -> Floats:
        """The further running that is survived with each of these chances."""
        return self.lives_at_hazards(-np.log(survivals))

    def lives_at_hazards(self, hazards: Floats) -> Floats:
        """The further running over which the failure rate adds up to each of `hazards`."""
        if self.sudden_rate:
            return lives(self.log_reliability, -hazards)
        return life_after(self.law, self.age, -hazards)

    def cuts(self) -> Floats:
        """Times from 0 between which the reliability is smooth, whatever the unit of age."""
        gradual, sudden = self._apart(_CUT_HAZARDS)
        cuts = np.concatenate([gradual, sudden, [0.0, self.law.from_log_sf(0.0) - self.age]])
        return np.unique(cuts[np.isfinite(cuts) & (cuts >= 0) & (cuts <= min(gradual[-1], sudden[-1]))])

    def _apart(self, hazards: Floats) -> tuple[Floats, Floats]:
        """`lives_at_hazards` under the law alone, and under sudden failures alone."""
        with np.errstate(over="ignore", divide="ignore"):
            return life_after(self.law, self.age, -hazards), hazards / self.sudden_rate

    def mean(self) -> float:
        """The mean residual life; infinite if the tail is too long to sum."""
        cuts = self.cuts()
        times, weights = quadrature(cuts)
        total = float(np.sum(np.exp(self.log_reliability(times)) * weights))
        left_out = self.chances(cuts[-1])[0] * float(cuts[-1])
        endless = np.isinf(self._apart(np.array([20.0]))).all()
        return math.inf if endless or (left_out > 1e-6 * total and self.chances(cuts[-1])[0] < 1e-20) else total
