"""`wear.trend`: how long until a reading reaches its limit."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from wearline.maths import trend
from wearline.sdk import Inputs, Outputs, Refusal, Text, batch_method
from wearline.sdk._trend_remarks import remarks_on

_MAX_READINGS = 2_000_000
_BATCH = 512


class Sibling(Inputs):
    ages: list[Annotated[float, Field(ge=0)]] = Field(
        min_length=1, max_length=_MAX_READINGS, description="The age at each reading, in any one unit and any order."
    )
    values: list[float] = Field(min_length=1, max_length=_MAX_READINGS, description="The readings, one for each age.")

    @model_validator(mode="after")
    def _one_value_for_each_age(self) -> Self:
        if len(self.values) != len(self.ages):
            raise Refusal(
                "values",
                Text("has {count} items, but there are {count2} ages", count=len(self.values), count2=len(self.ages)),
            )
        return self


class TrendInputs(Sibling):
    limit: float = Field(description="The value at which the part is finished, above or below where it starts.")
    initial: float | None = Field(None, title="As-new value", description="The value at age 0, if it is known.")
    siblings: list[Sibling] = Field(
        default_factory=list,
        max_length=10_000,
        description="The readings of similar parts, running or replaced, with the same limit and as-new value.",
    )
    shape: Literal["auto", "steady", "accelerating", "linear", "power", "exponential", "running-in"] = Field(
        "auto",
        description="What to expect: steady for wear and corrosion, accelerating for cracks and vibration. "
        "The last four allow one family of curves only.",
    )
    survival: float = Field(0.9, gt=0, lt=1, description="The required probability of not reaching the limit.")

    @model_validator(mode="after")
    def _has_a_margin(self) -> Self:
        if self.limit == self.initial:
            raise Refusal("limit", Text("must differ from the as-new value, initial"))
        return self


class TrendOutputs(Outputs):
    residual_life_p10: float | None = Field(
        title="10 % life", description="One part in ten reaches the limit within this time of the last reading."
    )
    residual_life_p50: float | None = Field(title="Median life", description="Half reach it within this time.")
    residual_life_p90: float | None = Field(title="90 % life", description="Nine in ten reach it within this time.")
    residual_life: float | None = Field(description="The time left at the required survival.")


@batch_method("wear.trend", answers="Residual life from repeated readings")
def wear_trend(cases: Sequence[TrendInputs]) -> Sequence[TrendOutputs]:
    """Readings are scaled so that 0 is new (or the first reading) and 1 is the limit. A small neural network turns
    their course, their scatter and the shape into quantiles of the life left. It was trained on simulated fleets that
    wear in many ways: steadily, slowing, in three stages, with a knee, as a crack, from a sudden onset. So the band
    says how long simulated parts with such readings went on to last. It saw no real readings in training.

    Up to 13 siblings are set beside the part, and those most like it are heeded most; of a larger number, an even
    sample is taken. Where the latest readings show a much higher rate, the 10 % life is no longer than that rate gives.
    Lives count from the last reading, and are empty beyond 100 times the age; the 10 % life stops there instead.

    Valid for a quantity that drifts toward its limit under much the same duty as before. The band from 10 % to 90 %
    has been tested on recorded histories; a survival above 0.9 is only indicative.

    Traps: the band allows for a bend that has not begun, but only siblings that went the same way can show when it
    comes. A flat vibration level and an idle wall look alike and end differently, so give the shape. Without the
    as-new value, a typo in the first reading spoils the scale. Errors shared by a whole survey do not average out.
    """
    return [answer for start in range(0, len(cases), _BATCH) for answer in _answers(cases[start : start + _BATCH])]


def _answers(cases: Sequence[TrendInputs]) -> list[TrendOutputs]:
    series = [
        trend.Readings(case.ages, case.values, case.limit, case.initial, case.shape, _sign(case)) for case in cases
    ]
    paths = trend.prepare(series)
    lessons = trend.learn_from_lists(series, [case.siblings for case in cases])
    probabilities = np.tile([0.1, 0.5, 0.9, 0], (len(cases), 1))
    probabilities[:, 3] = [round(1 - case.survival, 15) for case in cases]
    lives = trend.forecast(paths, probabilities, lessons)
    remarks = remarks_on(paths, lives, lambda _, age: Text("age {age:g}", age=age))
    return [
        _answer(case, left, remarks.get(index, []))
        for index, (case, left) in enumerate(zip(cases, lives.residual.tolist(), strict=True))
    ]


def _sign(case: TrendInputs) -> int:
    """With no as-new value, the side of the limit on which most series start is the sound one."""
    if case.initial is not None or not case.siblings:
        return 0
    starts = [one.values[one.ages.index(min(one.ages))] for one in (case, *case.siblings)]
    balance = sum((start < case.limit) - (start > case.limit) for start in starts)
    return (balance > 0) - (balance < 0)


def _answer(case: TrendInputs, left: list[float], warnings: list[str]) -> TrendOutputs:
    if math.isnan(left[0]):
        warnings.append(Text("There is no rate to go on yet: take a second reading, after more running."))
    elif left[2] == 0:
        warnings.append(Text("The readings have reached the limit."))
    elif not 0.1 <= case.survival <= 0.9:
        warnings.append(
            Text("Only the band from 10 % to 90 % has been tested: the life at this survival is indicative.")
        )
    low, middle, high, asked = [time if time < math.inf else None for time in left]
    return TrendOutputs(
        residual_life_p10=low, residual_life_p50=middle, residual_life_p90=high, residual_life=asked, warnings=warnings
    )
