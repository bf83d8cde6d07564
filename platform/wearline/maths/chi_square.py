"""The chi-square distribution, and the bounds that it puts on a mean life at a constant failure rate."""

import math

from scipy import special


def quantile(probability: float, freedom: float) -> float:
    """χ²(p; ν), with `probability` to its left."""
    return 2 * float(special.gammaincinv(freedom / 2, probability))


def upper_quantile(probability: float, freedom: float) -> float:
    """χ²(1 − p; ν), keeping the digits of a small p."""
    return 2 * float(special.gammainccinv(freedom / 2, probability))


def exceedance(value: float, freedom: float) -> float:
    """P(χ² > `value`)."""
    return float(special.gammaincc(freedom / 2, value / 2))


def mean_life_lower(total_time: float, failures: int, confidence: float, *, ended_by_failure: bool = False) -> float:
    """One-sided: 2T/χ²(confidence; 2r + 2), or with 2r degrees of freedom if a failure ended the watch."""
    return total_time / (quantile(confidence, 2 * failures + (0 if ended_by_failure else 2)) / 2)


def mean_life_upper(total_time: float, failures: int, confidence: float) -> float:
    """One-sided: 2T/χ²(1 − confidence; 2r); infinite with no failure."""
    return total_time / (upper_quantile(confidence, 2 * failures) / 2) if failures else math.inf
