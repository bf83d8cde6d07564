"""CUSUM and EWMA charts, each reduced to a statistic for either side and the level at which it signals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from wearline_condition.drift_schema import Side


@dataclass(frozen=True)
class Statistics:
    sides: dict[Side, list[float]]
    thresholds: list[float]

    def signals(self, side: Side, place: int) -> bool:
        return self.sides[side][place] > self.thresholds[place]

    def onset(self, side: Side, place: int) -> int:
        """Where the unbroken run above zero that ends at `place` began."""
        while place and self.sides[side][place - 1] > 0:
            place -= 1
        return place


def cusum(deviations: Sequence[float], sd: float, slack: float, decision_limit: float) -> Statistics:
    def sums(sign: int) -> list[float]:
        steps = (sign * deviation / sd - slack for deviation in deviations)
        return list(accumulate(steps, lambda total, step: max(0.0, total + step), initial=0.0))[1:]

    return Statistics({"up": sums(1), "down": sums(-1)}, [decision_limit] * len(deviations))


def ewma(deviations: Sequence[float], sd: float, smoothing: float, width: float) -> Statistics:
    means = list(accumulate(deviations, lambda mean, new: smoothing * new + (1 - smoothing) * mean, initial=0.0))[1:]
    settled = math.sqrt(smoothing / (2 - smoothing)) * width * sd
    decay = 2 * math.log1p(-smoothing) if smoothing < 1 else -math.inf
    half_widths = [settled * math.sqrt(-math.expm1(decay * number)) for number in range(1, len(means) + 1)]
    return Statistics({"up": means, "down": [-mean for mean in means]}, half_widths)
