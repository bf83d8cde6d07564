"""The tolerance factor of a normal sample."""

import math

from scipy.special import nctdtrit, ndtri

_LARGE_SAMPLE = 1_000_000


def factor(count: int, survival: float, confidence: float) -> float:
    """k: with `confidence`, at least the share `survival` of a population lies above a sample's mean − k·sd."""
    score, root = float(ndtri(survival)), math.sqrt(count)
    if count > _LARGE_SAMPLE:
        # The noncentral t routine gives out on huge samples, where its normal limit is good to six digits.
        return score + float(ndtri(confidence)) * math.sqrt(1 + score**2 / 2) / root
    return float(nctdtrit(count - 1, score * root, confidence)) / root
