"""Distributions of life, load and strength.

Every function takes a number or an array, keeps its digits in both tails, and overflows to infinity in silence.

These rest on `scipy.special` and not on `scipy.stats`, which triples the import time of each plugin process and
`wearline calc` (0.6 s against 0.2 s), takes 28 µs against 4 µs for the single values that root searches ask for, and
gives −∞ for some far tails, such as Gumbel's. The tests check them against it.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self, TypeVar, cast

import numpy as np
from numpy.typing import NDArray
from scipy import special

from wearline.maths.arithmetic import exp

Floats = NDArray[np.float64]
X = TypeVar("X", float, Floats)

_LOG_ROOT_TAU = 0.5 * math.log(math.tau)


def _quietly(function: Callable[[Floats], Any], x: X) -> X:
    with np.errstate(all="ignore"):
        result = function(np.asarray(x, dtype=float))
    return cast(X, result if np.ndim(result) else float(result))


def log_complement(log_p: Floats) -> Floats:
    """ln(1 − p) from ln p."""
    with np.errstate(all="ignore"):
        return np.where(log_p < -math.log(2), np.log1p(-np.exp(log_p)), np.log(-np.expm1(log_p)))


class Law(ABC):
    """The distribution of a quantity X. `sf` is P(X > x), the reliability if X is a life."""

    _scales: ClassVar[tuple[str, ...]]
    """The parameters that are in the unit of X."""

    @abstractmethod
    def _log_sf(self, x: Floats) -> Any: ...

    @abstractmethod
    def _log_pdf(self, x: Floats) -> Any: ...

    @abstractmethod
    def _from_log_sf(self, log_sf: Floats) -> Any: ...

    @abstractmethod
    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation."""

    def _hazard(self, x: Floats) -> Any:
        return np.exp(self._log_pdf(x) - self._log_sf(x))

    def log_sf(self, x: X) -> X:
        return _quietly(self._log_sf, x)

    def sf(self, x: X) -> X:
        return _quietly(lambda x: np.exp(self._log_sf(x)), x)

    def cdf(self, x: X) -> X:
        return _quietly(lambda x: 0.0 - np.expm1(self._log_sf(x)), x)

    def pdf(self, x: X) -> X:
        return _quietly(lambda x: np.exp(np.nan_to_num(self._log_pdf(x), nan=-np.inf, posinf=np.inf)), x)

    def hazard(self, x: X) -> X:
        """pdf/sf; NaN where nothing is left to fail."""
        return _quietly(self._hazard, x)

    def from_log_sf(self, log_sf: X) -> X:
        """The inverse of `log_sf`."""
        return _quietly(self._from_log_sf, log_sf)

    def ppf(self, probability: X) -> X:
        """The value that X stays below with `probability`."""
        return _quietly(lambda p: self._from_log_sf(np.log1p(-p)), probability)

    def isf(self, probability: X) -> X:
        """The value that X exceeds with `probability`."""
        return _quietly(lambda p: self._from_log_sf(np.log(p)), probability)

    def at_score(self, z: X) -> X:
        """The quantile at Φ(z), exact in both tails. Of standard normal draws it makes draws of X."""
        return _quietly(lambda z: self._from_log_sf(special.log_ndtr(-z)), z)

    def scaled(self, factor: float) -> Self:
        """The law of `factor`·X, for a positive factor."""
        return cast(Self, replace(cast(Any, self), **{name: getattr(self, name) * factor for name in self._scales}))


@dataclass(frozen=True)
class Exponential(Law):
    rate: float

    def _log_sf(self, x: Floats) -> Any:
        return -self.rate * np.maximum(x, 0)

    def _log_pdf(self, x: Floats) -> Any:
        return np.where(x < 0, -np.inf, np.log(self.rate) - self.rate * x)

    def _hazard(self, x: Floats) -> Any:
        return np.where(x < 0, 0.0, self.rate)

    def _from_log_sf(self, log_sf: Floats) -> Any:
        return np.abs(log_sf) / self.rate

    def moments(self) -> tuple[float, float]:
        return 1 / self.rate, 1 / self.rate

    def scaled(self, factor: float) -> Self:
        return replace(self, rate=self.rate / factor)


def normal_hazard(z: Floats) -> Floats:
    """φ(z)/Φ(−z)."""
    return math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))


@dataclass(frozen=True)
class Normal(Law):
    mean: float
    sd: float
    _scales = ("mean", "sd")

    def _log_sf(self, x: Floats) -> Any:
        return special.log_ndtr((self.mean - x) / self.sd)

    def _log_pdf(self, x: Floats) -> Any:
        return -0.5 * ((x - self.mean) / self.sd) ** 2 - _LOG_ROOT_TAU - np.log(self.sd)

    def _hazard(self, x: Floats) -> Any:
        return normal_hazard((x - self.mean) / self.sd) / self.sd

    def _from_log_sf(self, log_sf: Floats) -> Any:
        return self.mean - self.sd * special.ndtri_exp(log_sf)

    def moments(self) -> tuple[float, float]:
        return self.mean, self.sd


@dataclass(frozen=True)
class TruncatedNormal(Law):
    """A normal law without its part below zero."""

    mode: float
    sd: float
    _scales = ("mode", "sd")

    @property
    def _whole(self) -> Normal:
        return Normal(self.mode, self.sd)

    def _log_sf(self, x: Floats) -> Any:
        return log_survival(self._whole, 0.0, np.maximum(x, 0))

    def _log_pdf(self, x: Floats) -> Any:
        return np.log(self._hazard(x)) + self._log_sf(x)

    def _hazard(self, x: Floats) -> Any:
        return np.where(x < 0, 0.0, self._whole.hazard(x))

    def _from_log_sf(self, log_sf: Floats) -> Any:
        return life_after(self._whole, 0.0, log_sf)

    def moments(self) -> tuple[float, float]:
        cut = max(-self.mode / self.sd, -40.0)
        if cut > 100:  # All but exponential: the closed form would cancel.
            return self.sd / cut * (1 - 2 / cut / cut), self.sd / cut * (1 - 3 / cut / cut)
        lift = _quietly(normal_hazard, cut)
        return self.mode + self.sd * lift, self.sd * math.sqrt(1 - lift * (lift - cut))


@dataclass(frozen=True)
class Lognormal(Law):
    median: float
    log_sd: float
    _scales = ("median",)

    def _score(self, x: Floats) -> Any:
        return (np.log(np.maximum(x, 0)) - np.log(self.median)) / self.log_sd

    def _log_sf(self, x: Floats) -> Any:
        return special.log_ndtr(-self._score(x))

    def _log_pdf(self, x: Floats) -> Any:
        return np.where(x > 0, -0.5 * self._score(x) ** 2 - _LOG_ROOT_TAU - np.log(self.log_sd) - np.log(x), -np.inf)

    def _hazard(self, x: Floats) -> Any:
        return np.where(x > 0, normal_hazard(self._score(x)) / self.log_sd / x, 0.0)

    def _from_log_sf(self, log_sf: Floats) -> Any:
        return self.median * np.exp(-self.log_sd * special.ndtri_exp(log_sf))

    def moments(self) -> tuple[float, float]:
        variance = self.log_sd * self.log_sd
        mean = self.median * exp(variance / 2)
        return mean, mean * math.sqrt(_quietly(np.expm1, variance))


@dataclass(frozen=True)
class Weibull(Law):
    scale: float
    shape: float
    _scales = ("scale",)

    def _log_ratio(self, x: Floats) -> Any:
        return np.log(np.maximum(x, 0)) - np.log(self.scale)

    def _log_hazard(self, x: Floats) -> Any:
        growth = 0.0 if self.shape == 1 else (self.shape - 1) * self._log_ratio(x)
        return np.where(x < 0, -np.inf, growth + np.log(self.shape) - np.log(self.scale))

    def _log_sf(self, x: Floats) -> Any:
        return -np.exp(self.shape * self._log_ratio(x))

    def _log_pdf(self, x: Floats) -> Any:
        return self._log_hazard(x) + self._log_sf(x)

    def _hazard(self, x: Floats) -> Any:
        return np.exp(self._log_hazard(x))

    def _from_log_sf(self, log_sf: Floats) -> Any:
        return self.scale * np.abs(log_sf) ** (1 / self.shape)

    def moments(self) -> tuple[float, float]:
        first, second = (float(special.gammaln(1 + order / self.shape)) for order in (1, 2))
        mean = self.scale * exp(first)
        if self.shape > 1e5 or math.isinf(mean):
            return mean, mean * math.pi / math.sqrt(6) / self.shape
        return mean, mean * math.sqrt(_quietly(np.expm1, second - 2 * first))


@dataclass(frozen=True)
class Gamma(Law):
    scale: float
    shape: float
    _scales = ("scale",)

    def _log_sf(self, x: Floats) -> Any:
        z = np.maximum(x, 0) / self.scale
        # scipy gives NaN for shapes so great that the law is a step.
        below = np.where(z > self.shape, 1.0, 0.0) if self.shape > 1e32 else special.gammainc(self.shape, z)
        above = 1 - below if self.shape > 1e32 else special.gammaincc(self.shape, z)
        return np.where(below < 0.5, np.log1p(-below), np.log(np.maximum(above, 0)))

    def _log_pdf(self, x: Floats) -> Any:
        z = x / self.scale
        inside = special.xlogy(self.shape - 1, z) - z - special.gammaln(self.shape) - np.log(self.scale)
        return np.where(x < 0, -np.inf, inside)

    def _from_log_sf(self, log_sf: Floats) -> Any:
        early = log_sf > -math.log(2)
        z = np.empty(log_sf.shape)
        z[early] = special.gammaincinv(self.shape, -np.expm1(log_sf[early]))
        z[~early] = special.gammainccinv(self.shape, np.exp(log_sf[~early]))
        return self.scale * np.where(np.isnan(z), self.shape, z)

    def moments(self) -> tuple[float, float]:
        return self.scale * self.shape, self.scale * math.sqrt(self.shape)


@dataclass(frozen=True)
class Gumbel(Law):
    """Of the largest value."""

    location: float
    scale: float
    _scales = ("location", "scale")

    def _log_sf(self, x: Floats) -> Any:
        z = (x - self.location) / self.scale
        return np.where(z > 40, -z, log_complement(-np.exp(-z)))

    def _log_pdf(self, x: Floats) -> Any:
        z = (x - self.location) / self.scale
        return -z - np.exp(-z) - np.log(self.scale)

    def _from_log_sf(self, log_sf: Floats) -> Any:
        return self.location - self.scale * np.where(log_sf < -40, log_sf, np.log(-log_complement(log_sf)))

    def moments(self) -> tuple[float, float]:
        return self.location + np.euler_gamma * self.scale, self.scale * math.pi / math.sqrt(6)


@dataclass(frozen=True)
class Uniform(Law):
    low: float
    high: float
    _scales = ("low", "high")

    def _log_sf(self, x: Floats) -> Any:
        below, above = (np.clip(part / (self.high - self.low), 0, 1) for part in (x - self.low, self.high - x))
        return np.where(below < 0.5, np.log1p(-below), np.log(above))

    def _log_pdf(self, x: Floats) -> Any:
        return np.where((self.low <= x) & (x <= self.high), -np.log(self.high - self.low), -np.inf)

    def _from_log_sf(self, log_sf: Floats) -> Any:
        return self.low - (self.high - self.low) * np.expm1(log_sf)

    def moments(self) -> tuple[float, float]:
        return self.low / 2 + self.high / 2, (self.high - self.low) / math.sqrt(12)


_BRIEF = 1e-5
"""Below this share of the hazard met so far, a difference of logarithms has lost its digits."""


def log_survival(law: Law, age: float, further: X) -> X:
    """ln[R(age + further)/R(age)]."""

    def compute(further: Floats) -> Any:
        start = law.log_sf(age)
        change = np.minimum(law.log_sf(age + further) - start, 0)
        brief = change > _BRIEF * start
        if brief.any():
            by_hazard = -law.hazard(age + further / 2) * further
            change = np.where(brief & (by_hazard > 2 * _BRIEF * start), by_hazard, change)
        return np.where(further > 0, np.where(np.isnan(change), -np.inf, change), 0.0)

    return _quietly(compute, further)


def life_after(law: Law, age: float, log_chance: X) -> X:
    """The inverse of `log_survival`: the further life that a survivor of `age` reaches with exp(`log_chance`)."""

    def compute(log_chance: Floats) -> Any:
        start = law.log_sf(age)
        further = law.from_log_sf(start + log_chance) - age
        brief = log_chance > _BRIEF * start
        if brief.any():
            by_hazard = -log_chance / law.hazard(age - log_chance / law.hazard(age) / 2)
            further = np.where(brief & np.isfinite(by_hazard), by_hazard, further)
        return np.fmax(further, 0)

    return _quietly(compute, log_chance)
