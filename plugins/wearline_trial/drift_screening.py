"""Failures forecast from the drift measured in a short test."""

import math
from typing import Self

from pydantic import Field, model_validator

from wearline.maths import power_law
from wearline.sdk import Inputs, Outputs, Refusal, Text, method
from wearline_trial._fields import Name
from wearline_trial._numbers import TOLERANCE


class DriftingParameter(Inputs):
    name: Name = Field(description="What was measured, such as play, friction torque or insulation resistance.")
    initial: float = Field(description="Its value before the test, after any running-in.")
    final: float = Field(description="Its value after the test.")
    limit: float = Field(description="The value at which the unit has failed, above or below the initial one.")
    measurement_sd: float = Field(0, ge=0, description="The standard deviation of one measurement.")
    preventable: bool = Field(False, description="Whether routine servicing can keep it from its limit.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.limit == self.initial:
            raise Refusal("limit", Text("must differ from the initial value"))
        if math.isinf(self.margin) or math.isinf(self.drift):
            raise Refusal("initial", Text("is too far from the other values to compute with"))
        return self

    @property
    def margin(self) -> float:
        return abs(self.limit - self.initial)

    @property
    def drift(self) -> float:
        """How far it moved toward its limit; below 0 if it moved away."""
        return self.final - self.initial if self.limit > self.initial else self.initial - self.final


class DriftScreeningInputs(Inputs):
    test_time: float = Field(gt=0, description="Running time between the two measurements.")
    acceleration_factor: float = Field(1, gt=0, description="The service time that one unit of test time stands for.")
    required_life: float = Field(gt=0, description="The service time that each unit must last.")
    parameters: list[DriftingParameter] = Field(
        min_length=1, max_length=1000, description="One row for each slowly changing quantity."
    )


class DriftScreeningOutputs(Outputs):
    lives: list[float | None] = Field(
        description="For each row, the life from the first measurement; none if it did not move toward its limit."
    )
    relative_errors: list[float | None] = Field(description="The standard error of each life, as a share of it.")
    shortest_life: float | None = Field(description="The least of the lives.")
    governing: str | None = Field(description="The row that has it.")
    forecast_failures: int = Field(description="How many rows fall short of the required life and cannot be prevented.")
    service_interval: float | None = Field(description="The least life among the rows that servicing can prevent.")


@method("trial.drift-screening", answers="Failures forecast from a short test's drift")
def drift_screening(given: DriftScreeningInputs) -> DriftScreeningOutputs:
    """Each quantity is carried on in a straight line to its limit:

        life = acceleration factor · test time · (limit − initial)/(final − initial)
        relative error = √2 · measurement sd/|final − initial|

    One that stood still or moved away from its limit has no life and counts for nothing. To judge an MTBF, add the
    forecast failures to those seen on test, and credit each unit with the whole required life.

    Valid for steady drift, so make the first measurement after running-in. Aim at relative errors of 0.1 or less.

    Traps: lives count from the first measurement, so in service take the test time off them. Drift that speeds up
    makes them too long, and failures that come without drift are not seen at all.
    """
    run = given.acceleration_factor * given.test_time
    if not 0 < run < math.inf:
        raise Refusal("test_time", Text("times acceleration_factor is too large or too small to compute with"))
    rows = given.parameters
    lives = [
        power_law.age_at(row.margin, damage=row.drift, age=run, exponent=1) if row.drift > 0 else None for row in rows
    ]
    errors = [math.sqrt(2) * row.measurement_sd / row.drift if row.drift > 0 else None for row in rows]
    moving = [(row, life) for row, life in zip(rows, lives, strict=True) if life is not None]
    shortest = min((life for _, life in moving), default=math.inf)
    return DriftScreeningOutputs(
        lives=lives,
        relative_errors=errors,
        shortest_life=shortest if moving else None,
        governing=next((row.name for row, life in moving if not _is_below(shortest, life)), None),
        forecast_failures=sum(_is_below(life, given.required_life) for row, life in moving if not row.preventable),
        service_interval=min((life for row, life in moving if row.preventable), default=None),
        warnings=[warning for row, error in zip(rows, errors, strict=True) for warning in _warnings(row, error)],
    )


def _is_below(life: float, other: float) -> bool:
    return life < other * (1 - TOLERANCE)


def _warnings(row: DriftingParameter, relative_error: float | None) -> list[str]:
    warnings: list[str] = []
    if relative_error is not None and relative_error > 0.1:
        warnings.append(
            Text(
                "The drift of {name} is small beside the error of measuring it. Test for longer, until its "
                "relative error is 0.05 to 0.1.",
                name=row.name,
            )
        )
    if row.drift >= row.margin:
        warnings.append(Text("By the end of the test, {name} had already reached its limit.", name=row.name))
    return warnings
