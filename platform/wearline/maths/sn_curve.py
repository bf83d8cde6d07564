"""The S-N curve, with stress as a multiple of the endurance limit: a line in logarithms, which may bend at the knee."""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

AfterKnee = Literal["second-slope", "same-slope", "no-damage"]

LOW_CYCLE_LIMIT = 1e4
"""Below so many cycles the metal yields at each one, and the line does not hold."""


@dataclass(frozen=True, slots=True)
class Curve:
    """stress^exponent × cycles is constant on each side of the knee. A flat branch has an infinite exponent."""

    knee_cycles: float
    exponent: float
    exponent_after_knee: float

    @classmethod
    def of(
        cls,
        knee_cycles: float,
        exponent: float,
        after_knee: AfterKnee = "second-slope",
        exponent_after_knee: float | None = None,
    ) -> Self:
        """With no `exponent_after_knee`, a second slope takes Haibach's 2m − 1, but never less than m."""
        second = exponent_after_knee or max(exponent, 2 * exponent - 1)
        beyond = {"second-slope": second, "same-slope": exponent, "no-damage": math.inf}[after_knee]
        return cls(knee_cycles, exponent, beyond)

    def cycles_to_failure(self, stress_ratios: ArrayLike) -> NDArray[np.float64]:
        """For each amplitude over the endurance limit; infinite where it does no damage."""
        ratios = np.asarray(stress_ratios, dtype=float)
        exponents = np.where(ratios >= 1, self.exponent, self.exponent_after_knee)
        with np.errstate(over="ignore", under="ignore", divide="ignore"):
            return np.asarray(self.knee_cycles * ratios**-exponents)

    def life_factor(self, cycles: float, cap: float | None = None) -> float:
        """K, the strength at so many cycles over the endurance limit, at most `cap`. Uncapped, it starts infinite."""
        exponent = self.exponent if cycles < self.knee_cycles else self.exponent_after_knee
        try:
            factor = math.pow(self.knee_cycles / cycles, 1 / exponent)
        except (ZeroDivisionError, OverflowError):
            factor = math.inf
        return factor if cap is None else min(factor, cap)

    def cycles_at_factor(self, factor: float, cap: float | None = None) -> float:
        """The most cycles for which `life_factor` is at least `factor`: 0 above the cap, infinite on a flat branch."""
        if cap is not None and factor > cap:
            return 0.0
        if factor <= 1 and math.isinf(self.exponent_after_knee):
            return math.inf
        return float(self.cycles_to_failure(factor))
