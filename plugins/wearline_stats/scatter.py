"""A mean and standard deviation from a tolerance or a range."""

import math
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy import special

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_stats._numbers import cv


class ScatterInputs(Inputs):
    low: float = Field(description="The low end of the tolerance, or the least reading.")
    high: float = Field(description="The high end, or the greatest reading.")
    sample_size: Count | None = Field(
        None, ge=2, le=1000, description="If the ends are the least and greatest of some readings: how many."
    )
    coverage: float | None = Field(
        None, gt=0, lt=1, description="Or the share of all values between the ends. With neither, they span six sds."
    )
    role: Literal["factor", "term"] | None = Field(
        None, description="To find a fixed stand-in for this quantity: whether it multiplies a main one or adds to it."
    )
    main_cv: float | None = Field(
        None,
        ge=0,
        description="The main quantity's standard deviation over its mean.",
        json_schema_extra={"when": {"role": ["factor", "term"]}},
    )
    main_mean: float | None = Field(
        None, gt=0, description="The main quantity's mean.", json_schema_extra={"when": {"role": ["term"]}}
    )
    direction: Literal["up", "down"] = Field(
        "up",
        description="Whether high or low values do the harm.",
        json_schema_extra={"when": {"role": ["factor", "term"]}},
    )
    survival: float = Field(
        0.99865,
        ge=0.5,
        lt=1,
        description="The probability at which the stand-in gives the same result as the random quantity.",
        json_schema_extra={"when": {"role": ["factor", "term"]}},
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.high <= self.low:
            raise Refusal("high", Text("must be above low"))
        if self.coverage is not None and self.sample_size is not None:
            raise Refusal("coverage", Text("cannot be given together with sample_size"))
        if self.role == "factor" and self.low <= 0:
            raise Refusal("low", Text("must be above 0 for a factor"))
        return self


class ScatterOutputs(Outputs):
    mean: float = Field(description="The middle of the band.")
    sd: float = Field(description="The standard deviation.")
    cv: float | None = Field(description="The standard deviation over the size of the mean.")
    divisor: float = Field(description="How many standard deviations the band spans.")
    design_value: float | None = Field(None, description="The fixed value that can stand in for the quantity.")
    design_shift: float | None = Field(None, description="How many standard deviations that is above the mean.")


@method("stats.scatter", answers="Standard deviation from a tolerance or range")
def scatter(given: ScatterInputs) -> ScatterOutputs:
    """The mean m is the middle of the band, and the standard deviation is s = (high − low)/d:

        a tolerance                        d = 6
        a band that holds the share P      d = 2·z((1 + P)/2)
        the extremes of n readings         d = ∫[1 − Φ(z)ⁿ − Φ(−z)ⁿ]dz, the mean range of n normal values

    A stand-in c is the fixed value that leaves the quantile of the product or sum where it was. With v the main
    quantity's cv, S its standard deviation, and z = z(survival), negative if low values do the harm:

        factor     c = m·(1 + z·√(v² + (s/m)²))/(1 + z·v)
        term       c = m + z·(√(S² + s²) − S)

    Valid for a normal quantity centred in its band. A stand-in suits one that scatters less than the main quantity.

    Traps: a few readings span far less than six standard deviations (ten span about three), so give their number. If
    all the readings are at hand, their own standard deviation is better than any range.
    """
    mean, divisor = given.low / 2 + given.high / 2, _divisor(given)
    sd = (given.high - given.low) / divisor
    if not 0 < sd < math.inf:
        raise Refusal("high", Text("and low give a scatter too large or too small to compute with"))
    result = ScatterOutputs(mean=mean, sd=sd, cv=cv(mean, sd), divisor=divisor)
    if given.role is None:
        return result

    own, main = _own_and_main_scatter(given, mean, sd)
    score = float(special.ndtri(given.survival)) * (1 if given.direction == "up" else -1)
    together = math.hypot(own, main)
    shift = score * (own / (together + main))  # Equal to z·(together − main)/own, which would cancel.
    if given.role == "factor":
        if not 1 + score * together > 0:
            raise Refusal(
                "main_cv", Text("with this factor's own scatter takes the product to 0 or below at this survival")
            )
        shift /= 1 + score * main
    result.design_value, result.design_shift = mean + shift * sd, shift
    if own > main:
        result.warnings.append(
            Text("This quantity scatters more than the main one, so it is better kept as a random one.")
        )
    return result


def _divisor(given: ScatterInputs) -> float:
    if given.coverage is not None:
        return 2 * math.sqrt(2) * float(special.erfinv(given.coverage))
    if given.sample_size is None:
        return 6.0
    scores = np.linspace(-10, 10, 401)
    inside_range = 1 - special.ndtr(scores) ** given.sample_size - special.ndtr(-scores) ** given.sample_size
    return float(np.trapezoid(inside_range, scores))


def _own_and_main_scatter(given: ScatterInputs, mean: float, sd: float) -> tuple[float, float]:
    """As cvs for a factor, and as standard deviations for a term."""
    if given.main_cv is None:
        raise Refusal("main_cv", Text("is required for a {role}", role=given.role))
    if given.role == "factor":
        return sd / mean, given.main_cv
    if given.main_mean is None:
        raise Refusal("main_mean", Text("is required for a term"))
    return sd, given.main_cv * given.main_mean
