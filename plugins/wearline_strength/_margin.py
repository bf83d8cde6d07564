"""What the methods of this family share: a normal demand set against a normal limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field
from scipy.special import ndtr

from wearline.maths import normal_margin
from wearline.sdk import Outputs, Refusal, Text, figure

Survival = Annotated[float, Field(ge=0.5, lt=1, description="The required probability of no failure.")]
RequiredLife = Annotated[float, Field(gt=0, description="The whole life to assess, counted from new.")]
Age = Annotated[float, Field(ge=0, description="Running hours since the part was new.")]


class MarginOutputs(Outputs):
    safety_factor: float = Field(description="The mean limit over the mean demand.")
    reliability_index: float = Field(description="The margin in standard deviations; above 0 is good.")
    reliability: float = Field(description="The chance that the demand stays within the limit.")
    failure_probability: float = Field(description="The chance that it does not.")


@dataclass(frozen=True, slots=True)
class Scatter:
    """The cvs of the limit and of the demand, and the safety factor that they call for: infinite if none will do."""

    limit_cv: float
    demand_cv: float
    required_factor: float

    @classmethod
    def of(cls, limit_cv: float, demand_cv: float, survival: float, *, sources: Sequence[str]) -> Self:
        """`sources` names the inputs that the scatter comes from, for a refusal."""
        if not limit_cv and not demand_cv:
            others = Text(", ").join(sources[1:])
            raise Refusal(
                sources[0],
                Text("nothing scatters, so there is no probability: raise it or one of {others}", others=others),
            )
        if not math.isfinite(limit_cv + demand_cv):
            raise Refusal(sources[0], Text("the scatter is too large to compute with"))
        return cls(limit_cv, demand_cv, normal_margin.required_factor(survival, limit_cv, demand_cv))

    def outputs(self, safety_factor: float) -> dict[str, Any]:
        index = normal_margin.index(safety_factor, self.limit_cv, self.demand_cv)
        return {
            "safety_factor": safety_factor,
            "reliability_index": index,
            "reliability": float(ndtr(index)),
            "failure_probability": float(ndtr(-index)),
        }

    def warnings(self) -> list[str]:
        if math.isfinite(self.required_factor):
            return []
        return [
            Text(
                "The limit scatters so much (cv {limit_cv}) that no margin gives the required survival. Reduce "
                "that scatter, or ask for less.",
                limit_cv=figure(self.limit_cv),
            )
        ]


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
