"""Counts of failures among like specimens, and the exact (Clopper–Pearson) bounds on their reliability."""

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
    return float(special.betaincinv(tested - failures, failures + 1, 1 - confidence))


def reliability_upper(tested: int, failures: int, confidence: float) -> float:
    """The one-sided upper bound on the share that survives."""
    if failures == 0:
        return 1.0
    return float(special.betaincinv(tested - failures + 1, failures, confidence))
