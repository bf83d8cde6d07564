"""Lives of like parts as arrays, and what they show with no law assumed."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Lives:
    """Each of `count` units was watched from `entry` and seen working at `good`; if `failed`, it had by `age`.

    `good` is below `age` only for a failure that was found later. The caller sees to 0 ≤ entry ≤ good ≤ age > entry.
    """

    age: Floats
    failed: NDArray[np.bool_]
    good: Floats
    entry: Floats
    count: Floats

    @classmethod
    def of(
        cls,
        age: ArrayLike,
        failed: ArrayLike,
        *,
        good: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        count: ArrayLike | None = None,
    ) -> Self:
        ages = np.asarray(age, dtype=float)
        return cls(
            ages,
            np.asarray(failed, dtype=bool),
            ages if good is None else np.asarray(good, dtype=float),
            np.zeros(len(ages)) if entry is None else np.asarray(entry, dtype=float),
            np.ones(len(ages)) if count is None else np.asarray(count, dtype=float),
        )

    @property
    def units(self) -> int:
        return int(self.count.sum())

    @property
    def failures(self) -> int:
        return int(self.count @ self.failed)

    @property
    def found(self) -> NDArray[np.bool_]:
        """The failures whose age is known only to lie between two inspections."""
        return self.good < self.age


class RiskSets(NamedTuple):
    """At each age at which something failed, in rising order."""

    age: Floats
    at_risk: Floats
    failures: Floats


def risk_sets(lives: Lives) -> RiskSets:
    ages, group = np.unique(lives.age[lives.failed], return_inverse=True)
    failures = np.bincount(group, lives.count[lives.failed], len(ages)).astype(float)
    return RiskSets(ages, watched_at(ages, lives.entry, lives.age, lives.count), failures)


def watched_at(ages: Floats, entry: Floats, leaving: Floats, count: Floats) -> Floats:
    """How many units have entry < age ≤ leaving, at each of the rising `ages`."""

    def passed(marks: Floats) -> Floats:
        return np.cumsum(np.bincount(np.searchsorted(ages, marks, "right"), count, len(ages) + 1), dtype=float)[:-1]

    return passed(entry) - passed(leaving)


def kaplan_meier(sets: RiskSets) -> tuple[Floats, Floats]:
    """The reliability just after each age, and Greenwood's standard error of it."""
    left = sets.at_risk - sets.failures
    reliability = np.cumprod(left / sets.at_risk, dtype=np.float64)
    spread = np.cumsum(sets.failures / (sets.at_risk * np.maximum(left, 1)))
    return reliability, reliability * np.sqrt(spread)


def mean_cumulative_failures(failure_ages: Floats, entry: Floats, leaving: Floats) -> tuple[Floats, Floats]:
    """Nelson's estimate for repairable machines, each watched from `entry` to `leaving`: ages, and the mean by each."""
    ages, failures = np.unique(failure_ages, return_counts=True)
    return ages, np.cumsum(failures / watched_at(ages, entry, leaving, np.ones(len(entry))))


def thinned(columns: Floats, most: int = 100) -> Floats:
    """No more columns than a chart can show, evenly spread, with the first and the last."""
    size = columns.shape[1]
    return columns if size <= most else columns[:, np.linspace(0, size - 1, most).round().astype(int)]
