"""An error that grows along a straight line whose start and slope are jointly normal."""

import math
from dataclasses import dataclass, replace
from typing import Self


@dataclass(frozen=True, kw_only=True)
class LinearDrift:
    """Time counts from now. The error's variance at time t is (shared_sd + rate_sd·t)² + own_sd².

    Held in this form, and not as a covariance matrix, no variance can round to below zero.
    """

    mean: float
    rate: float
    rate_sd: float
    own_sd: float
    """The part of today's doubt that has nothing to do with the rate."""
    shared_sd: float = 0.0

    def sd(self, time: float = 0.0) -> float:
        return math.hypot(self.own_sd, self.shared_sd + self.rate_sd * time)

    def after(self, time: float) -> Self:
        return replace(self, mean=self.mean + self.rate * time, shared_sd=self.shared_sd + self.rate_sd * time)

    def surprise(self, value: float, gauge_sd: float) -> float:
        """How many standard deviations a measurement made now lies above what was expected."""
        return (value - self.mean) / math.hypot(self.sd(), gauge_sd)

    def measured(self, value: float, gauge_sd: float) -> Self:
        """What is known once the error has been measured now."""
        surprise, spread = self.surprise(value, gauge_sd), math.hypot(self.sd(), gauge_sd)
        unrelated = math.hypot(self.own_sd, gauge_sd)
        return replace(
            self,
            mean=self.mean + self.sd() * (self.sd() / spread) * surprise,
            rate=self.rate + self.rate_sd * (self.shared_sd / spread) * surprise,
            rate_sd=self.rate_sd * (unrelated / spread),
            own_sd=self.own_sd * (gauge_sd / unrelated),
            shared_sd=self.shared_sd * (gauge_sd / spread) * (gauge_sd / unrelated),
        )

    def chance_below(self, limit: float) -> float:
        if not self.sd():
            return float(self.mean < limit)
        return math.erfc((self.mean - limit) / self.sd() / math.sqrt(2)) / 2

    def time_to(self, limit: float, score: float) -> float:
        """When the mean plus `score` standard deviations first reaches `limit`; infinite if it never does."""
        margin = limit - self.mean
        if margin <= score * self.sd():
            return 0.0
        if self.rate + max(score, 0) * self.rate_sd <= 0:
            return math.inf

        # Squaring gives a·t² − 2b·t + c = 0. Units of error and time near 1 keep its terms in range.
        size, speed = max(abs(margin), self.sd()), max(abs(self.rate), self.rate_sd)
        margin, own, shared = margin / size, self.own_sd / size, self.shared_sd / size
        rate, rate_sd = self.rate / speed, self.rate_sd / speed
        a = (rate - score * rate_sd) * (rate + score * rate_sd)
        b = margin * rate + score**2 * shared * rate_sd
        c = margin**2 - score**2 * (own**2 + shared**2)
        discriminant = (margin * rate_sd + rate * shared) ** 2 + a * own**2
        if discriminant < 0 and score < 0:
            return math.inf
        root = score * math.sqrt(max(discriminant, 0))
        above, below = (b - root, a) if b * score < 0 else (c, b + root)
        if not below or (score < 0 and above / below < 0):
            return math.inf
        return max(0.0, above / below) * size / speed
