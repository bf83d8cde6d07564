"""Distributions of life, load and strength, and the life left to a part that has lasted so far."""

from collections.abc import Iterable

from wearline.maths.chi_square import mean_life_lower
from wearline.maths.conditional_life import Survivor
from wearline.maths.distributions import (
    Exponential,
    Gamma,
    Gumbel,
    Law,
    Lognormal,
    Normal,
    TruncatedNormal,
    Uniform,
    Weibull,
)
from wearline.maths.interference import chances as interference
from wearline.maths.normal_margin import required_factor as required_safety_factor
from wearline.maths.tolerance import factor as tolerance_factor
from wearline.sdk import Text
from wearline.sdk._assessment import PROBABILITIES, Alarm
from wearline.sdk._distribution_inputs import Distribution, distribution_of
from wearline.sdk._figures import figure

__all__ = [
    "RATED_SURVIVAL",
    "SURVIVALS",
    "Distribution",
    "Exponential",
    "Gamma",
    "Gumbel",
    "Law",
    "Lognormal",
    "Normal",
    "Survivor",
    "TruncatedNormal",
    "Uniform",
    "Weibull",
    "credited_lives",
    "distribution_of",
    "interference",
    "mean_life_lower",
    "overdue_alarms",
    "required_safety_factor",
    "tolerance_factor",
]

RATED_SURVIVAL = 0.9
"""The share of new parts that reach the rated life."""
SURVIVALS = tuple(1 - probability for probability in PROBABILITIES)
"""The chance of outliving each age of a `Forecast.distribution`."""


def credited_lives(reached: float, left: Iterable[float], as_new: Iterable[float]) -> list[float]:
    """The lives `left` at each of `SURVIVALS`, to a part whose age a new one reaches with the chance `reached`.

    Past its rated life it gets no more than a new part. A law with a long tail would read its survival as proof of a
    strength that nobody has measured.
    """
    return [float(min(pair) if reached < RATED_SURVIVAL else pair[0]) for pair in zip(left, as_new, strict=True)]


def overdue_alarms(name: str, reached: float) -> list[Alarm]:
    """For a life calculated from the nameplate, when a new part reaches this one's age with the chance `reached`."""
    if reached < 0.5:
        reason = Text(
            "{name}: fewer than half of such parts would have lasted this long. Inspect it, and check its data.",
            name=name,
        )
        return [Alarm("urgent", reason)]
    if reached < RATED_SURVIVAL:
        failed = figure(100 * (1 - reached), "%", digits=2)
        reason = Text(
            "{name}: it is past its rated life, and {failed} of such parts would have failed. Inspect or renew it.",
            name=name,
            failed=failed,
        )
        return [Alarm("plan", reason)]
    return []
