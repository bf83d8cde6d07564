"""The inputs and outputs of `condition.drift`."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, all_or_none
from wearline_condition._checks import require_rising

MAX_READINGS = 200_000
MAX_BASELINE = 100_000

Side = Literal["up", "down"]

_CUSUM: dict[str, Any] = {"when": {"chart": ["cusum"]}}
_EWMA: dict[str, Any] = {"when": {"chart": ["ewma"]}}


class ControlChart(Inputs):
    """How a reading that should stay level is watched."""

    limit: float | None = Field(
        None, description="The value, above or below the healthy level, at which the machine must stop."
    )
    baseline_mean: float | None = Field(
        None, description="The healthy level, if known. Give its standard deviation too."
    )
    baseline_sd: float | None = Field(
        None, gt=0, title="Baseline standard deviation", description="The scatter of healthy readings, if known."
    )
    baseline_count: Count = Field(
        20,
        ge=5,
        le=MAX_BASELINE,
        description="If the healthy level is not given, this many first readings set it and are not charted.",
    )
    direction: Literal["up", "down", "both"] = Field("both", description="Which way to watch for a change.")
    chart: Literal["cusum", "ewma"] = Field(
        "cusum", description="CUSUM adds up deviations; EWMA follows an exponentially weighted mean."
    )
    slack: float = Field(
        0.5, ge=0, description="Standard deviations forgiven in each reading.", json_schema_extra=_CUSUM
    )
    decision_limit: float = Field(
        5, gt=0, description="The sum, in standard deviations, above which the chart signals.", json_schema_extra=_CUSUM
    )
    smoothing: float = Field(0.2, gt=0, le=1, description="The weight of the newest reading.", json_schema_extra=_EWMA)
    width: float = Field(
        3, gt=0, description="The band's half-width, in standard deviations of the mean.", json_schema_extra=_EWMA
    )

    @model_validator(mode="after")
    def _check_baseline(self) -> Self:
        all_or_none(self, "baseline_mean", "baseline_sd")
        return self

    @property
    def uncharted(self) -> int:
        """How many readings the baseline takes."""
        return self.baseline_count if self.baseline_mean is None else 0


class _Readings(Inputs):
    values: list[float] = Field(min_length=1, max_length=MAX_READINGS, description="The readings, oldest first.")
    ages: list[Annotated[float, Field(ge=0)]] | None = Field(
        None, max_length=MAX_READINGS, description="The age at each reading, in any unit. If blank: 1, 2, 3 and so on."
    )


class DriftInputs(ControlChart, _Readings):
    @model_validator(mode="after")
    def _check_readings(self) -> Self:
        count = len(self.values)
        if self.ages is not None:
            if len(self.ages) != count:
                raise Refusal(
                    "ages",
                    Text("must be as many as the values: {count}, not {count2}", count=count, count2=len(self.ages)),
                )
            require_rising("ages", self.ages, Text("the ages"))
        if count > self.uncharted:
            return self
        if "baseline_count" in self.model_fields_set:
            raise Refusal("baseline_count", Text("must be less than the number of values, {count}", count=count))
        raise Refusal(
            "values", Text("must be more than the {count} that baseline_count sets aside", count=self.baseline_count)
        )


class DriftResult(Outputs):
    baseline_mean: float = Field(description="The healthy level used.")
    baseline_sd: float = Field(title="Baseline standard deviation", description="The healthy scatter used.")
    cusum_up: list[float] | None = Field(title="CUSUM up", description="The upward sum at each charted reading.")
    cusum_down: list[float] | None = Field(title="CUSUM down", description="The downward sum at each charted reading.")
    ewma: list[float] | None = Field(title="EWMA", description="The weighted mean at each charted reading.")
    ewma_half_width: list[float] | None = Field(
        title="EWMA half-width", description="How far that mean may lie from the healthy level with no signal."
    )
    alarm: bool = Field(description="Whether the chart has ever signalled on a watched side.")
    alarm_active: bool = Field(description="Whether it signals at the last reading.")
    alarm_number: int | None = Field(description="Which of the values, counted from 1, gave the first signal.")
    alarm_age: float | None = Field(description="The age at the first signal.")
    alarm_direction: Side | None = Field(description="The side of the first signal.")
    onset_number: int | None = Field(description="The first of the values that belongs to the change.")
    onset_age: float | None = Field(description="The age at that reading.")
    shifted_mean: float | None = Field(description="The mean of the readings from the onset to the first signal.")
    trend_slope: float | None = Field(description="Change per unit of age since the onset.")
    recent_slope: float | None = Field(description="Change per unit of age over the last three readings, in a signal.")
    residual_life: float | None = Field(description="Age left from the last reading to the limit.")
