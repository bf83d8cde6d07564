"""Fatigue life of a ball or roller bearing."""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtri

from wearline.maths import conditional_life, interference, sn_curve
from wearline.sdk import Inputs, Refusal, Text, computable, method
from wearline_part._fields import LIFE, LOADS, PART, Positive
from wearline_part._life import FallingStrength, LifeInputs, LifeLaw, LifeOutputs, life_outputs
from wearline_part._margins import Floats, Independent, log_mean
from wearline_part._outcome import ReliabilityOutputs, outcome

LOAD_EXPONENTS = {"ball": 3.0, "roller": 10 / 3}
RATED_SURVIVAL = 0.9
SLOWEST_RPM = 10
GREATEST_NORMAL_RELIABILITY = 0.99

_LOG_RATED = math.log(RATED_SURVIVAL)
_SMOOTH_STEP, _KINKED_STEP = 0.05, 0.01


class Bearing(Inputs):
    kind: Literal["ball", "roller"] = Field(description="The kind of rolling element.", json_schema_extra=PART)
    dynamic_rating_n: Positive = Field(
        description="C, the basic dynamic load rating in the catalogue.", json_schema_extra=PART
    )
    equivalent_load_n: Positive = Field(
        description="The mean of P = X·radial + Y·axial load, service factors included.", json_schema_extra=LOADS
    )
    load_cv: float = Field(
        0, ge=0, le=0.3, description="The doubt about that load, between machines.", json_schema_extra=LOADS
    )
    speed_rpm: Positive = Field(description="The mean running speed.", json_schema_extra=LOADS)
    life_modifier: float = Field(
        1, gt=0, le=50, description="The factor for material and lubrication, a23 or aISO.", json_schema_extra=LIFE
    )
    model: Literal["weibull", "normal"] = Field(
        "weibull",
        title="Law of life",
        description="Weibull as in ISO 281, or a normal rating, which holds only for reliabilities of 0.1 to 0.99.",
        json_schema_extra=LIFE,
    )
    weibull_shape: float = Field(
        1.5, ge=1, le=3, description="The higher it is, the less the lives scatter.", json_schema_extra=LIFE
    )
    minimum_life_fraction: float = Field(
        0,
        ge=0,
        le=0.1,
        description="The share of L10 that is free of failures: 0 in ISO 281:1990, and 0.05 in ISO 281:2007.",
        json_schema_extra={**LIFE, "when": {"model": ["weibull"]}},
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.equivalent_load_n >= self.dynamic_rating_n:
            raise Refusal("equivalent_load_n", Text("must be below dynamic_rating_n"))
        if self.minimum_life_fraction and self.model == "normal":
            raise Refusal("minimum_life_fraction", Text("applies only to the weibull model"))
        return self

    @property
    def l10_million_rev(self) -> float:
        return math.pow(self.dynamic_rating_n / self.equivalent_load_n, LOAD_EXPONENTS[self.kind])

    @property
    def l10_h(self) -> float:
        return 1e6 * self.l10_million_rev / (60 * self.speed_rpm)

    @property
    def modified_l10_h(self) -> float:
        return computable(self.l10_h * self.life_modifier, "equivalent_load_n")

    def law(self) -> "BearingLaw":
        return (_WeibullLife if self.model == "weibull" else _NormalLife)(self)

    def cautions(self) -> list[str]:
        told = []
        if self.equivalent_load_n > self.dynamic_rating_n / 2:
            told.append(Text("The load is over half the dynamic rating, where the rating formula no longer holds."))
        if self.speed_rpm < SLOWEST_RPM:
            told.append(Text("Below 10 rpm the rating formula no longer holds: check the static rating."))
        return [*told, Text("Only fatigue is covered, not dirt, lost lubricant or bad mounting.")]


@dataclass(frozen=True)
class BearingLaw(LifeLaw):
    bearing: Bearing

    def pace_of(self, other: Self) -> float:
        return self.bearing.modified_l10_h / other.bearing.modified_l10_h


class _WeibullLife(BearingLaw):
    def _log_reliability(self, hours: float) -> float:
        return float(self._after_rated_lives(np.array([hours / self.bearing.modified_l10_h]))[0])

    def _hours_at(self, log_reliabilities: Floats) -> Floats:
        bearing, free = self.bearing, self.bearing.minimum_life_fraction
        if bearing.load_cv:
            return bearing.modified_l10_h * conditional_life.lives(self._after_rated_lives, log_reliabilities)
        spent = (log_reliabilities / _LOG_RATED) ** (1 / bearing.weibull_shape)
        return bearing.modified_l10_h * (free + (1 - free) * spent)

    def _after_rated_lives(self, lives: Floats) -> Floats:
        """ln R after so many times L10, averaged over the load."""
        bearing, free = self.bearing, self.bearing.minimum_life_fraction
        scores, weights = np.zeros(1), np.ones(1)
        if bearing.load_cv:
            scores, weights = interference.grid(_KINKED_STEP if free else _SMOOTH_STEP)
        paces = np.maximum(0, 1 + bearing.load_cv * scores) ** LOAD_EXPONENTS[bearing.kind]
        with np.errstate(all="ignore"):
            spent = np.fmax(0, np.outer(lives, paces) - free) / (1 - free)
            return log_mean(_LOG_RATED * spent**bearing.weibull_shape, weights)


class _NormalLife(BearingLaw):
    """A normal rating with the median and the 90 % point of the Weibull one."""

    @property
    def _rating(self) -> FallingStrength:
        bearing, exponent = self.bearing, LOAD_EXPONENTS[self.bearing.kind]
        mean = math.pow(math.log(0.5) / _LOG_RATED, 1 / (bearing.weibull_shape * exponent))
        margin = Independent((1 - 1 / mean) / float(ndtri(RATED_SURVIVAL)), bearing.load_cv)
        return FallingStrength(mean, margin, sn_curve.Curve.of(bearing.modified_l10_h, exponent, "same-slope"), 1.0)

    def _log_reliability(self, hours: float) -> float:
        return self._rating.log_reliability(hours)

    def _hours_at(self, log_reliabilities: Floats) -> Floats:
        return self._rating._hours_at(log_reliabilities)


class BearingInputs(LifeInputs, Bearing):
    required_life_h: Positive | None = Field(
        None, description="The whole life that the reliability refers to; if empty, L10.", json_schema_extra=LIFE
    )


class BearingOutputs(LifeOutputs, ReliabilityOutputs):
    l10_million_rev: float = Field(title="L10", description="The basic rating life, in millions of revolutions.")
    l10_h: float = Field(description="The basic rating life in hours.")
    modified_l10_h: float = Field(description="That life times the life modifier.")


@method("part.rolling-bearing", answers="Fatigue life of a rolling bearing")
def rolling_bearing(given: BearingInputs) -> BearingOutputs:
    """The rating life follows ISO 281, with p = 3 for balls and 10/3 for rollers:

        L = life modifier·(C/P)^p·10⁶/(60·speed) hours

    With shape b and a failure-free share g, the Weibull reliability is averaged over the load, whose cv is v:

        R(t) = ∫ φ(x)·0.9^(y^b) dx        y = max(0, (t/L)·(1 + v·x)^p − g)/(1 − g)

    The normal model gives the rating a mean of k·C, where k = (ln 0.5/ln 0.9)^(1/(b·p)), and a cv of
    (1 − 1/k)/Φ⁻¹(0.9), and sets it against the load. With v = 0 both models give R(L) = 0.9. The residual life is the
    x at which R(age + x)/R(age) falls to the survival.

    Valid for loads up to half the rating and speeds from 10 rpm, and for fatigue alone. For a mixed duty use the mean
    speed, and the p-th root of the mean of P^p over the revolutions.

    Traps: ISO 281 has no scatter of load; a cv of 0.12 takes 8 % off a roller bearing's 90 % life. The normal model
    never rises above Φ(1/cv), however short the life. Relubrication does not restart the age, and a vibration or
    temperature alarm overrides this forecast.
    """
    law = given.law()
    lives, warnings = life_outputs(law, given)
    log_reliability = law.log_reliability(given.required_life_h or given.modified_l10_h)
    if given.model == "normal" and max(given.survival, math.exp(log_reliability)) > GREATEST_NORMAL_RELIABILITY:
        warnings.append(Text("The normal model does not hold above a reliability of 0.99: use the Weibull model."))
    return BearingOutputs(
        l10_million_rev=given.l10_million_rev,
        l10_h=given.l10_h,
        modified_l10_h=given.modified_l10_h,
        **lives,
        **outcome(log_reliability, [*warnings, *given.cautions()]),
    )
