"""Limits and arithmetic that the trial methods share."""

from bisect import bisect_left

from wearline.maths import binomial

MAX_COUNT = 10**9
"""Of specimens or failures, as an input."""

TOLERANCE = 1e-12
"""A probability or ratio this near to its limit meets it, so that rounding never decides a plan."""


def fewest_specimens(allowed_failures: int, failure_probability: float, risk: float, *, most: int) -> int | None:
    """The least sample that passes with a probability of `risk` or less; None if even `most` are too few."""
    sizes = range(allowed_failures + 1, most + 1)

    def is_enough(size: int) -> bool:
        return binomial.at_most(allowed_failures, size, failure_probability) <= risk + TOLERANCE

    index = bisect_left(sizes, True, key=is_enough)
    return sizes[index] if index < len(sizes) else None
