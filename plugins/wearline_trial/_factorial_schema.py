"""The inputs and outputs of `trial.factorial`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Outputs, Refusal, Text
from wearline_trial._designs import Design, Model
from wearline_trial._fields import Name

MAX_REPEATS = 1000


class Factor(Inputs):
    name: Name = Field(description="What is varied.")
    low: float = Field(description="Its low value, in its own unit.")
    high: float = Field(description="Its high value.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.half_range > 0:
            raise Refusal("high", Text("must be above low"))
        return self

    @property
    def midpoint(self) -> float:
        return self.low / 2 + self.high / 2

    @property
    def half_range(self) -> float:
        return self.high / 2 - self.low / 2

    def natural(self, coded: float) -> float:
        return {-1.0: self.low, 1.0: self.high}.get(coded, self.midpoint + coded * self.half_range)

    def coded(self, natural: float) -> float:
        return (natural - self.midpoint) / self.half_range


class FactorialInputs(Inputs):
    factors: list[Factor] = Field(min_length=2, max_length=5, description="The two to five things that are varied.")
    design: Design = Field(
        "full", description="Every combination of low and high, half of them, or a composite plan that shows curvature."
    )
    model: Model | None = Field(
        None, description="The terms to fit. If left out, quadratic for a composite plan and linear for the others."
    )
    responses: list[Annotated[list[float], Field(min_length=1, max_length=MAX_REPEATS)]] | None = Field(
        None,
        max_length=32,
        description="A row of repeated results for each run, in the plan's order. Leave it out to get the plan alone.",
    )
    log_response: bool = Field(
        False, description="Whether to analyse decimal logarithms, as suits lives. The outputs are then logarithms too."
    )
    significance: float = Field(0.05, gt=0, le=0.5, description="The chance that each test raises a false alarm.")
    predict_at: list[float] | None = Field(
        None, max_length=5, description="A value of each factor, in its own unit, at which to predict the response."
    )
    check_responses: list[float] | None = Field(
        None, min_length=2, max_length=MAX_REPEATS, description="Further results measured there, to check the model."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        count = len(self.factors)
        if self.design == "half" and count == 2:
            raise Refusal("design", Text("half needs at least 3 factors"))
        if self.model == "quadratic" and self.design != "composite":
            raise Refusal("model", Text("quadratic needs the composite design, since two levels cannot show a curve"))
        if self.model == "interactions" and self.design == "half" and count < 5:
            raise Refusal("model", Text("interactions cannot be told apart in a half design of fewer than 5 factors"))
        if self.predict_at is not None and len(self.predict_at) != count:
            raise Refusal("predict_at", Text("needs one value for each of the {count} factors", count=count))
        return self

    @property
    def chosen_model(self) -> Model:
        return self.model or ("quadratic" if self.design == "composite" else "linear")


class FactorialOutputs(Outputs):
    run_count: int = Field(description="How many runs the plan has.")
    runs: list[list[float]] = Field(description="For each run, the value of each factor in its own unit.")
    star_arm: float | None = Field(description="How far a composite plan's star runs lie from its centre, coded.")
    coefficients: list[float] | None = Field(
        None, description="For coded factors: the constant, each factor, then any pairs (12, 13… 23…) and squares."
    )
    t_values: list[float] | None = Field(None, description="The size of each coefficient, in standard errors.")
    t_critical: float | None = Field(None, description="The t value above which a coefficient is more than noise.")
    significant: list[bool] | None = Field(None, description="Whether each coefficient is more than noise.")
    error_variance: float | None = Field(None, description="The variance between repeats of one run.")
    cochran: float | None = Field(None, description="The largest run's share of all the variance between repeats.")
    cochran_critical: float | None = Field(None, description="The largest such share that chance explains.")
    variances_uniform: bool | None = Field(None, description="Whether all runs repeat about equally well.")
    fit_f: float | None = Field(None, title="Lack of fit, F", description="The model's misfit over the error variance.")
    fit_f_critical: float | None = Field(None, title="Critical F", description="The largest F that chance explains.")
    adequate: bool | None = Field(None, description="Whether the model fits as well as the repeats allow.")
    ascent_step: list[float] | None = Field(
        None, description="A change of each factor, in its own unit, that together raise the response fastest."
    )
    prediction: float | None = Field(None, description="The model's response at the chosen values.")
    check_lower: float | None = Field(None, description="The low end of the interval for the check results' mean.")
    check_upper: float | None = Field(None, description="The high end of that interval.")
    check_passed: bool | None = Field(None, description="Whether the prediction lies within it.")
