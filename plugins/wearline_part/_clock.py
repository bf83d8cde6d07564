"""The fatigue clock: a check against the endurance limit, turned into a law of life by the S-N curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field

from wearline.maths import normal_margin, sn_curve
from wearline.sdk import Inputs, Refusal, Text, computable
from wearline_part._fields import CURVE, LIFE, Positive
from wearline_part._life import LOG_EVEN_CHANCE, FallingStrength, LifeInputs, LifeOutputs, life_outputs
from wearline_part._margins import Margin
from wearline_part._outcome import IndexOutputs, outcome

_FLAT_CURVE: str = Text(
    "With no damage beyond the knee, a part that has passed it is given no limit even if it is overloaded. "
    "A flat curve does not hold under corrosion, fretting or occasional overloads."
)
_LOW_CYCLE: str = Text("A life here is under 10,000 cycles. Low-cycle fatigue is not modelled, so it may be shorter.")

KneeCycles = Annotated[float, Field(gt=0, description="The cycles at the endurance limit.", json_schema_extra=CURVE)]
Exponent = Annotated[float, Field(ge=1, description="m in stress^m × cycles = constant.", json_schema_extra=CURVE)]
SecondExponent = Annotated[
    float | None,
    Field(
        ge=1,
        description="The exponent of the second slope. Where no default is shown, it is 2m − 1.",
        json_schema_extra={**CURVE, "when": {"after_knee": ["second-slope"]}},
    ),
]
Cap = Annotated[
    float | None, Field(ge=1, description="The most that a short life may raise the strength.", json_schema_extra=CURVE)
]


@dataclass(frozen=True)
class Clock(FallingStrength):
    """A part that should have broken by now earns no credit for having lasted."""

    def warnings(self, *lives_h: float | None) -> list[str]:
        is_short = any(life is not None and life * self.cycles_per_h < sn_curve.LOW_CYCLE_LIMIT for life in lives_h)
        return [_LOW_CYCLE] * is_short + [_FLAT_CURVE] * self._is_flat

    def equivalent_ages(self, stretches: Sequence[tuple[float, Self]]) -> list[float]:
        """By the first exponent, and by following the whole curve: past the knee, an overload counts for far more."""
        ages = super().equivalent_ages(stretches)
        if self._is_flat:
            return ages
        cycles, factor = 0.0, self.safety_factor
        for hours, law in (*stretches, (0.0, self)):
            same_strength = self.curve.life_factor(cycles) * factor / law.safety_factor
            cycles, factor = self.curve.cycles_at_factor(same_strength) + hours * law.cycles_per_h, law.safety_factor
        return [*ages, cycles / self.cycles_per_h]

    @property
    def _is_flat(self) -> bool:
        return math.isinf(self.curve.exponent_after_knee)

    def _earns_credit(self, log_reliability: float) -> bool:
        return log_reliability >= LOG_EVEN_CHANCE


class FatigueCurve(Inputs):
    """Each part overrides the defaults that differ for it."""

    rate_name: ClassVar[str] = "cycles_per_h"

    knee_cycles: KneeCycles = 2e6
    fatigue_exponent: Exponent = 6
    after_knee: sn_curve.AfterKnee = Field(
        "second-slope", description="How the curve goes on beyond the knee.", json_schema_extra=CURVE
    )
    exponent_after_knee: SecondExponent = None
    max_life_factor: Cap = None

    @property
    def curve(self) -> sn_curve.Curve:
        return sn_curve.Curve.of(self.knee_cycles, self.fatigue_exponent, self.after_knee, self.exponent_after_knee)

    @property
    def rate(self) -> float | None:
        """Stress cycles in a running hour, if they are known."""
        raise NotImplementedError


class ClockInputs(LifeInputs):
    required_life_h: Positive | None = Field(
        None,
        description="The whole life that the reliability refers to; if empty, the cycles of the knee.",
        json_schema_extra=LIFE,
    )


class ClockOutputs(LifeOutputs, IndexOutputs):
    strength_cv: float = Field(description="The scatter of the endurance limit.")
    life_factor: float = Field(description="The strength at the required life over the endurance limit.")


@dataclass(frozen=True, slots=True)
class FatigueCheck:
    """A part's safety factor at the knee, with its scatter and its curve."""

    part: FatigueCurve
    safety_factor: float
    margin: Margin

    def clock(self) -> Clock:
        if self.part.rate is None:
            raise Refusal(self.part.rate_name, Text("is required to count a life in hours"))
        rate = computable(self.part.rate, self.part.rate_name)
        return Clock(self.safety_factor, self.margin, self.part.curve, rate, self.part.max_life_factor)

    def outputs(self, given: ClockInputs, *notes: str, log_static: float = 0.0) -> dict[str, Any]:
        """The fields of `ClockOutputs`. `log_static` is for criteria that do not age."""
        life_factor = 1.0
        lives: dict[str, Any] = {}
        if self.part.rate is None and not (given.age_h or given.required_life_h):
            warnings: list[str] = [_FLAT_CURVE] * (self.part.after_knee == "no-damage")
        else:
            clock = self.clock()
            life_factor = clock.life_factor(given.required_life_h) if given.required_life_h else 1.0
            lives, warnings = life_outputs(clock, given, log_static=log_static)
            warnings += clock.warnings(given.required_life_h, lives["life_at_survival_h"])
        factor = self.safety_factor * life_factor
        return {
            "safety_factor": self.safety_factor,
            "strength_cv": self.margin.strength_cv,
            "life_factor": life_factor,
            "reliability_index": normal_margin.index(factor, self.margin.strength_cv, self.margin.load_cv),
            **lives,
            **outcome(log_static + self.margin.log_reliability(factor), [*warnings, *notes]),
        }
