"""Random draws for a block of fleets. Arrays are [fleet, unit], or [reading, fleet, unit]."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wearline.maths.trend.arrays import Flags, Floats

_MOST_BATCHES = 4


@dataclass(frozen=True)
class Draws:
    rng: np.random.Generator
    fleets: int
    units: int

    def uniform(self, low: float, high: float) -> Floats:
        """One figure for each fleet, as are `log_uniform` and `chance`."""
        return self.rng.uniform(low, high, (self.fleets, 1)).astype(np.float32)

    def log_uniform(self, low: float, high: float) -> Floats:
        return np.exp(self.uniform(np.log(low), np.log(high)))

    def chance(self, probability: float) -> Flags:
        return self.uniform(0, 1) < probability

    def sometimes(self, probability: float, low: float, high: float) -> Floats:
        """The size of an effect that only some fleets have."""
        return self.chance(probability) * self.log_uniform(low, high)

    def each_uniform(self, *readings: int) -> Floats:
        return self.rng.random((*readings, self.fleets, self.units), np.float32)

    def each_normal(self, *readings: int) -> Floats:
        return self.rng.standard_normal((*readings, self.fleets, self.units), np.float32)

    def batch_normal(self, *readings: int) -> Floats:
        """The same figure for the units of one batch, which share a machine, a supplier or a survey."""
        drawn = self.rng.standard_normal((*readings, self.fleets, _MOST_BATCHES), np.float32)
        return drawn[..., np.arange(self.fleets)[:, None], self._batch]

    def scatter(self, deviation: Floats | float) -> Floats:
        """A log-normal factor for each unit. Where a fleet has batches, most of it is shared within each."""
        shared = (self._batch.max(1, keepdims=True) > 0) * self.uniform(0.5, 0.97)
        factor: Floats = np.exp(
            deviation * (shared * self.batch_normal() + np.sqrt(1 - shared**2) * self.each_normal())
        )
        return factor

    @cached_property
    def _batch(self) -> np.ndarray[tuple[int, ...], np.dtype[np.intp]]:
        batches = np.where(self.chance(0.35), self.uniform(2, _MOST_BATCHES + 0.99).astype(int), 1)
        return (self.each_uniform() * batches).astype(np.intp)
