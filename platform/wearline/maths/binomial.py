"""Counts of failures among like specimens, and the exact (Clopper–Pearson) bounds on their reliability."""

import math

from scipy import special


def at_most(failures: int, tested: int, failure_probability: float) -> float:
    """The probability that no more than `failures` of the specimens fail."""
    if failures >= tested:
        return 1.0
    return float(special.betaincc(failures + 1, tested - failures, failure_probability))


def more_than(failures: int, tested: int, failure_probability: float) -> float:
    """The complement of `at_most`, with all its digits when it is small."""
    if failures >= tested:
        return 0.0
    return float(special.betainc(failures + 1, tested - failures, failure_probability))


def reliability_lower(tested: int, failures: int, confidence: float) -> float:
    """The one-sided lower bound on the share that survives."""
    if failures == tested:
        return 0.0
    return _beta_quantile(1 - confidence, tested - failures, failures + 1)


def reliability_upper(tested: int, failures: int, confidence: float) -> float:
    """The one-sided upper bound on the share that survives."""
    if failures == 0:
        return 1.0
    return _beta_quantile(confidence, tested - failures + 1, failures)


def _beta_quantile(probability: float, a: int, b: int) -> float:
    # scipy's inverse can be far out when one shape is 1000 and the other is large, so its answer is checked.
    quantile = float(special.betaincinv(a, b, probability))
    if math.isclose(special.betainc(a, b, quantile), probability, rel_tol=1e-9):
        return quantile
    low, high = 0.0, 1.0
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if special.betainc(a, b, middle) < probability else (low, middle)
    return middle
