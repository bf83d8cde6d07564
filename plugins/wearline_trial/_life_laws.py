"""Restating a reliability for a longer or shorter run, when the law of life and its scatter are known."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field
from scipy import special

from wearline.maths.arithmetic import power
from wearline.sdk import Inputs, Refusal, Text, needed
from wearline_trial._numbers import TOLERANCE

LawName = Literal["exponential", "weibull", "lognormal", "normal"]

LAW_HELP = Text(
    "How lives are spread: exponential for sudden failures and whole machines, Weibull for rolling bearings, "
    "lognormal for fatigue, creep and ageing, normal for wear."
)
WeibullShape = Annotated[
    float | None,
    Field(
        gt=0,
        description="Typically 1.1 for ball bearings and 1.5 for roller bearings.",
        json_schema_extra={"when": {"life_law": ["weibull"]}},
    ),
]
LifeLogSd = Annotated[
    float | None,
    Field(
        gt=0,
        description="Standard deviation of the natural logarithm of life. Typically 0.691 for bending fatigue and "
        "creep, 0.760 for grease, 0.921 for oil-impregnated bearings and electrical contacts.",
        json_schema_extra={"when": {"life_law": ["lognormal"]}},
    ),
]
LifeCv = Annotated[
    float | None,
    Field(
        gt=0,
        description="Standard deviation of life over its mean. Typically 0.3 for wear, 0.4 for rubber and brushes.",
        json_schema_extra={"when": {"life_law": ["normal"]}},
    ),
]

_SCATTER_INPUTS = {"weibull": "weibull_shape", "lognormal": "life_log_sd", "normal": "life_cv"}


@dataclass(frozen=True)
class LifeLaw:
    name: LawName
    scatter: float
    """The Weibull shape (1 for the exponential law), the sd of ln(life), or the cv."""

    @classmethod
    def of(cls, name: LawName, given: Inputs) -> "LifeLaw":
        return cls(
            name,
            1.0
            if name == "exponential"
            else needed(given, _SCATTER_INPUTS[name], Text("for the {name} law", name=name)),
        )

    def can_reach(self, reliability: float, scatter_ratio: float = 1.0) -> bool:
        """A normal law puts some lives below zero, which caps the reliability that it can describe."""
        return self.name != "normal" or not scatter_ratio * self.scatter * float(special.ndtri(reliability)) >= 1

    def check_reaches(self, reliability: float, scatter_ratio: float = 1.0) -> None:
        if not self.can_reach(reliability, scatter_ratio):
            raise Refusal(
                "life_cv",
                Text(
                    "is too large: a normal law this wide has a reliability below {reliability:.6g} even when "
                    "new. Try the lognormal or Weibull law",
                    reliability=reliability,
                ),
            )

    def over_longer_run(self, reliability: float, ratio: float) -> tuple[float, float]:
        """The reliability and its complement, each with all its digits, over a run `ratio` times as long."""
        if self.name in ("exponential", "weibull"):
            log_reliability = math.log(reliability) * power(ratio, self.scatter)
            return math.exp(log_reliability), -math.expm1(log_reliability)
        score = float(special.ndtri(reliability))
        if self.name == "lognormal":
            return self._tails(score - math.log(ratio) / self.scatter)
        return self._tails(ratio * score + (1 - ratio) / self.scatter)

    def over_shorter_run(self, reliability: float, ratio: float, scatter_ratio: float) -> float:
        """The way back: `reliability` held for a run `ratio` times as long, with `scatter_ratio` times the scatter."""
        if self.name in ("exponential", "weibull"):
            return power(reliability, power(ratio, -self.scatter))
        score = scatter_ratio * float(special.ndtri(reliability))
        if self.name == "lognormal":
            return self._tails(score + math.log(ratio) / self.scatter)[0]
        return self._tails(score / ratio + (1 - 1 / ratio) / self.scatter)[0]

    def _tails(self, score: float) -> tuple[float, float]:
        if math.isnan(score):
            raise Refusal(_SCATTER_INPUTS[self.name], Text("is too small to compute with"))
        return float(special.ndtr(score)), float(special.ndtr(-score))


def long_run_warnings(ratio: float) -> list[str]:
    if ratio <= 3 + TOLERANCE:
        return []
    return [
        Text("The test runs for more than three lives, so the answer leans heavily on the assumed law and scatter.")
    ]
