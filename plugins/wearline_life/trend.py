"""Whether a repairable machine is failing more often."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wearline.maths import chi_square
from wearline.maths.arithmetic import exp
from wearline.sdk import Inputs, Outputs, Refusal, Text, method
from wearline_life._fields import Confidence, Survival

MAX_FAILURES = 100_000

Model = Annotated[
    Literal["auto", "constant", "power-law"],
    Field(description="How to forecast. `auto` follows any rise in the failure rate, but only a significant fall."),
]
Significance = Annotated[float, Field(gt=0, lt=1, description="The accepted chance of reporting a false trend.")]


class TrendInputs(Inputs):
    failure_ages: list[Annotated[float, Field(gt=0)]] = Field(
        min_length=3, max_length=MAX_FAILURES, description="The running at each failure, from the start of the log."
    )
    age: float | None = Field(None, gt=0, description="The running now. Without it the log ends at the last failure.")
    horizon: float | None = Field(None, ge=0, description="The further running to forecast.")
    model: Model = "auto"
    significance: Significance = 0.05
    confidence: Confidence = 0.9
    survival: Survival = 0.9

    @model_validator(mode="after")
    def _check_ages(self) -> Self:
        if math.log(min(self.failure_ages)) == math.log(max(self.failure_ages)):
            raise Refusal("failure_ages", Text("are all the same, so they show no trend"))
        if self.age is not None and self.age < max(self.failure_ages):
            raise Refusal("age", Text("is before the last failure"))
        return self


class TrendOutputs(Outputs):
    laplace_statistic: float = Field(description="Above 0 if failures crowd towards the end of the record.")
    p_value: float = Field(description="The chance of so large a statistic, of either sign, at a constant rate.")
    trend: Literal["worsening", "improving", "none"] = Field(description="What the test shows.")
    shape: float = Field(description="Of the power law: above 1, failures come ever faster.")
    scale: float = Field(description="The running by which the power law expects one failure.")
    shape_unbiased: float = Field(description="The shape, corrected for a small sample.")
    shape_lower: float = Field(description="The lower bound on the shape.")
    shape_upper: float = Field(description="The upper bound on it.")
    cumulative_mtbf: float = Field(title="Cumulative MTBF", description="The running per failure over the record.")
    current_mtbf: float = Field(title="Current MTBF", description="The running per failure at today's rate.")
    model: Literal["constant", "power-law"] = Field(description="The model used for the forecast.")
    expected_failures: float | None = Field(description="The mean number of failures within the horizon.")
    reliability: float | None = Field(description="The chance of none.")
    residual_life: float | None = Field(description="The further running that is free of failure at the survival.")

    @property
    def growth(self) -> float:
        """The exponent of the model used."""
        return self.shape if self.model == "power-law" else 1.0


@method("life.trend", answers="Is a repairable machine failing more often?")
def trend(given: TrendInputs) -> TrendOutputs:
    """There are n failures at ages t, in a record of length T. Let m = n, or n − 1 if the last failure ends the
    record. Laplace's statistic U = (mean of the first m ages − T/2)·√(12m)/T is standard normal at a constant rate.

    The Crow-AMSAA power law expects (t/scale)^shape failures by t. With S = Σ ln(T/t), shape = n/S and
    scale = T/n^(1/shape); the unbiased shape is (m − 1)/S, and the bounds are χ²(1 − confidence; 2m)/(2S) and
    χ²(confidence; 2m)/(2S). With c the shape, or 1 for a constant rate, today's MTBF is T/(n·c), and a further run h
    brings E = n·((1 + h/T)^c − 1) failures on average, and none with the chance exp(−E).

    Valid for one machine that each repair leaves as it was just before the failure. The test is weak below 6
    failures, and a forecast should reach no further than half the record's length.

    Traps: give ages, not the gaps between failures. Without the present age, a quiet spell since the last failure
    goes unseen. No trend shown is not proof of a constant rate. This shape is not that of any part's life distribution.
    """
    ages = sorted(given.failure_ages)
    failures, end = len(ages), given.age or ages[-1]
    free = failures if end > ages[-1] else failures - 1
    statistic = (math.fsum(age / end for age in ages[:free]) / free - 0.5) * math.sqrt(12 * free)
    p_value = math.erfc(abs(statistic) / math.sqrt(2))
    significant = p_value < given.significance
    total = math.fsum(math.log(end) - math.log(age) for age in ages)
    shape = failures / total
    follows = shape > 1 or (significant and statistic < 0) if given.model == "auto" else given.model == "power-law"
    growth = shape if follows else 1.0
    expected = None if given.horizon is None else failures * _expm1(growth * math.log1p(given.horizon / end))
    warnings = []
    if failures < 6:
        warnings.append(
            Text(
                "With {failures} failures the test is weak, and may miss a real trend; it needs 6 or more.",
                failures=failures,
            )
        )
    if (given.horizon or 0) > end / 2:
        warnings.append(Text("The horizon is more than half as long as the record, so the forecast is a long reach."))
    return TrendOutputs(
        laplace_statistic=statistic,
        p_value=p_value,
        trend=("worsening" if statistic > 0 else "improving") if significant else "none",
        shape=shape,
        scale=exp(math.log(end) - math.log(failures) / shape),
        shape_unbiased=(free - 1) / total,
        shape_lower=chi_square.upper_quantile(given.confidence, 2 * free) / (2 * total),
        shape_upper=chi_square.quantile(given.confidence, 2 * free) / (2 * total),
        cumulative_mtbf=end / failures,
        current_mtbf=end / (failures * growth),
        model="power-law" if follows else "constant",
        expected_failures=expected,
        reliability=None if expected is None else math.exp(-expected),
        residual_life=run_without_failure(end, failures, growth, given.survival),
        warnings=warnings,
    )


def run_without_failure(age: float, failures: int, growth: float, survival: float) -> float:
    return age * _expm1(math.log1p(-math.log(survival) / failures) / growth)


def _expm1(power: float) -> float:
    return math.expm1(power) if power < 700 else exp(power)
