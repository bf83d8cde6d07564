"""The account of damage used: a linear sum (Palmgren-Miner), with failure at a lognormal level."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr, ndtri

from wearline.maths.arithmetic import exp

TYPICAL_LIFE_LOG_SD = 0.691
"""The scatter usual in fatigue and creep: 0.3 in base-10 logarithms."""


def fractions(spent: ArrayLike, lives: ArrayLike) -> NDArray[np.float64]:
    """Cycles or hours spent over the life at each level. Nothing spent is no damage, even where the life is 0."""
    amounts = np.asarray(spent, dtype=float)
    with np.errstate(all="ignore"):
        return np.where(amounts > 0, amounts / np.asarray(lives, dtype=float), 0.0)


@dataclass(frozen=True, slots=True)
class DamageSum:
    """`used` so far, against the median damage at failure, `limit`, whose logarithm scatters by `log_sd`."""

    used: float
    limit: float = 1.0
    log_sd: float = 0.0

    @property
    def life_used(self) -> float:
        return self.used / self.limit

    @property
    def life_margin(self) -> float:
        return self.limit / self.used if self.used else math.inf

    @property
    def reliability(self) -> float | None:
        """The chance that a new part would have lasted until now; None without scatter."""
        if not self.log_sd:
            return None
        return float(ndtr((math.log(self.limit) - math.log(self.used)) / self.log_sd)) if self.used else 1.0

    def allowed(self, survival: float) -> float:
        """The damage that the share `survival` of parts can bear."""
        return self.limit * exp(-float(ndtri(survival)) * self.log_sd)

    def residual_life(self, rate: float, survival: float = 0.5) -> float:
        """The safe life left at `rate` of damage per unit of age: it takes no credit for having lasted so far."""
        allowed = self.allowed(survival)
        if math.isinf(rate) or self.used >= allowed:
            return 0.0
        return (allowed - self.used) / rate if rate else math.inf
