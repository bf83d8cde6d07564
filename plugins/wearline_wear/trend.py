"""`wear.trend`: how long until a reading reaches its limit."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from wearline.maths import trend
from wearline.sdk import Inputs, Outputs, Refusal, batch_method

_MAX_READINGS = 2_000_000


class Sibling(Inputs):
    ages: list[Annotated[float, Field(ge=0)]] = Field(
        min_length=1, max_length=_MAX_READINGS, description="The age at each reading, in any one unit and any order."
    )
    values: list[float] = Field(min_length=1, max_length=_MAX_READINGS, description="The readings, one for each age.")

    @model_validator(mode="after")
    def _one_value_for_each_age(self) -> Self:
        if len(self.values) != len(self.ages):
            raise Refusal("values", f"has {len(self.values)} items, but there are {len(self.ages)} ages")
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
            raise Refusal("limit", "must differ from the as-new value, initial")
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
    """Readings are scaled so that 0 is new (or the first reading) and 1 is the limit, and are taken to be

        wear = start + m·g(age) + a random walk + gauge error

    where g is one of a set of curves: straight, powers of age, running-in, exponentials and knees. A Kalman filter
    weighs every curve at 12 levels of noise. Each curve gives a law for the time to the limit, widened the further it
    must reach ahead, and the answer is their weighted mixture, never the one that fits best. Siblings add to the
    weights and to the expected rate. Once some have reached the limit, the lives of those that looked like this part
    at its age are blended in. Where the latest readings show a much higher rate, the 10 % life follows that rate.
    Lives count from the last reading, and are empty beyond 100 times the age; the 10 % life stops there instead.

    Valid for a quantity that drifts toward its limit under much the same duty as before. The band from 10 % to 90 %
    has been tested on recorded histories; a survival above 0.9 is only indicative.

    Traps: a curve that bends upward only after the last reading cannot be seen without siblings that went the same
    way. A flat vibration level and an idle wall look alike and end differently, so give the shape. Without the
    as-new value, a typo in the first reading spoils the scale. Errors shared by a whole survey do not average out.
    """
    series = [
        trend.Readings(case.ages, case.values, case.limit, case.initial, case.shape, _sign(case)) for case in cases
    ]
    group, ended, groups = [-1] * len(cases), [False] * len(cases), 0
    for index, case in enumerate(cases):
        if case.siblings:
            common = series[index][2:]
            series += [trend.Readings(sibling.ages, sibling.values, *common) for sibling in case.siblings]
            group[index] = groups
            group += [groups] * len(case.siblings)
            ended += [max(case.ages) == 0] * len(case.siblings)  # A new part has only their lives to go on.
            groups += 1

    paths = trend.prepare(series)
    lessons = trend.learn(paths, np.array(group), np.array(ended)) if groups else None
    probabilities = np.tile([0.1, 0.5, 0.9, 0], (len(cases), 1))
    probabilities[:, 3] = [round(1 - case.survival, 15) for case in cases]
    lives = trend.forecast(paths, probabilities, lessons, len(cases))
    remarks = trend.remarks(paths, lives, lambda _, age: f"age {age:g}")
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
        warnings.append("There is no rate to go on yet: take a second reading, after more running.")
    elif left[2] == 0:
        warnings.append("The readings have reached the limit.")
    elif not 0.1 <= case.survival <= 0.9:
        warnings.append("Only the band from 10 % to 90 % has been tested: the life at this survival is indicative.")
    low, middle, high, asked = [time if time < math.inf else None for time in left]
    return TrendOutputs(
        residual_life_p10=low, residual_life_p50=middle, residual_life_p90=high, residual_life=asked, warnings=warnings
    )
