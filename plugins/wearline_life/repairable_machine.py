"""A whole machine that is repaired and put back to work."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from wearline.sdk import (
    PROBABILITIES,
    Assessment,
    Chart,
    Forecast,
    History,
    Inputs,
    Lesson,
    Mark,
    PartType,
    Step,
    Text,
    Trace,
    all_or_none,
    figure,
)
from wearline.sdk.distributions import Weibull, distribution_of, mean_life_lower
from wearline_life import fleet_failures
from wearline_life._fields import counted, percent
from wearline_life.lives import thinned
from wearline_life.replacement_age import ReplacementInputs, replacement_age
from wearline_life.trend import Model, Significance, TrendInputs, TrendOutputs, run_without_failure, trend

_NEXT_FAILURE = Text("Next failure")
_VERDICTS = {
    "worsening": Text("It is failing more often."),
    "improving": Text("It is failing less often."),
    "none": Text("No change in how often it fails has been shown."),
}


class MachineParameters(Inputs):
    model: Model = Field("auto", description="How to forecast. `auto` follows a change only once it is significant.")
    significance: Significance = 0.05
    overhaul_renews: bool = Field(
        True, description="Whether an overhaul makes it as good as new, so that earlier failures stop counting."
    )
    horizon: float | None = Field(
        None, gt=0, description="The running for which to give the expected failures. A year's, if left empty."
    )
    planned_cost: float | None = Field(
        None, gt=0, title="Overhaul cost", description="The whole cost of an overhaul that renews the machine."
    )
    failure_cost: float | None = Field(None, gt=0, description="The whole cost of one failure, with lost output.")

    @model_validator(mode="after")
    def _check_costs(self) -> Self:
        all_or_none(self, "planned_cost", "failure_cost")
        return self


class RepairableMachine(PartType[MachineParameters]):
    """Every failure of the machine, or of anything beneath it, goes to life.trend. The clock starts when the machine
    was new, where its log begins, or at its last overhaul, whichever is latest. With n failures in a time T on that
    clock, and the power law's shape c, it runs a further u with no failure with the chance exp(−n·((1 + u/T)^c − 1)).
    If c is not above 1, the risk does not grow and nothing falls due. With both costs, life.replacement-age gives
    the cheapest time for an overhaul. Like machines are summed up by Nelson's mean cumulative failures.

    Valid from 3 failures on, and dependable from about 6, where a repair leaves the machine as it was before failing.

    Traps: the life is the running to the next failure, and not to scrapping. Under `auto` the rate is taken as
    steady until the test shows a change; choose `power-law` for a machine known to wear. Unlogged failures flatter it.
    """

    id = "repairable-machine"
    name = "Repairable machine"
    description = "A whole machine that is repaired when it fails. Its repair log tells if it is failing more often."
    parameters = MachineParameters

    def learn(self, groups: Sequence[Sequence[History[MachineParameters]]]) -> Sequence[Lesson | None]:
        return [fleet_failures.teach(group) for group in groups]

    def assess_one(self, history: History[MachineParameters]) -> Assessment:
        parameters, unit = history.parameters, history.age_unit
        start, origin = _clock_start(history)
        failures = [age - start for age in fleet_failures.failure_ages(history, start)]
        running = max([history.age - start, 0.0, *failures])
        record = Text(
            "{counted} in {running} since {origin}",
            counted=counted(len(failures), "failure"),
            running=figure(running, unit),
            origin=origin,
        )
        if len(failures) < 3 or failures[0] == failures[-1]:
            result, answer = None, _too_few(len(failures), running, record, unit)
        else:
            horizon = parameters.horizon or history.age_per_year or None
            given = {"model": parameters.model, "significance": parameters.significance, "horizon": horizon}
            result = _tested(TrendInputs.parse({**given, "failure_ages": failures, "age": running}))
            lives = (run_without_failure(running, len(failures), result.growth, 1 - p) for p in PROBABILITIES)
            ages = [start + running + life for life in lives]
            answer = Assessment(
                forecasts=[Forecast.distribution(_NEXT_FAILURE, ages, ageless=result.growth <= 1)],
                summary=_summary(result, horizon, unit, record),
                warnings=result.warnings,
                steps=[Step(Text("Record"), Text("{record}.", record=record)), *_steps(result, parameters, unit)],
            )
            answer = _with_overhaul(answer, result, history, start)
        fleet, tables = fleet_failures.shown(history.siblings, unit)
        return replace(answer, tables=tables, charts=_charts(history, start, result, fleet))


def _tested(given: TrendInputs) -> TrendOutputs:
    """Half of all steady machines fit a shape above 1 by chance, so `auto` follows only a significant change."""
    result = trend(given)
    if given.model != "auto" or result.growth <= 1 or result.trend == "worsening":
        return result
    steady = trend(given.model_copy(update={"model": "constant"}))
    if result.shape_lower <= 1:
        return steady
    hint = Text("The failures lean towards a rising rate, but not yet significantly. Nothing falls due until they do.")
    return steady.model_copy(update={"warnings": [*steady.warnings, hint]})


def _clock_start(history: History[MachineParameters]) -> tuple[float, str]:
    overhauls = [repair.age for repair in history.repairs if repair.action == "overhaul" and not repair.beneath]
    if history.parameters.overhaul_renews and max(overhauls, default=0) > history.watched_from_age:
        return max(overhauls), Text("its last overhaul")
    return (
        history.watched_from_age,
        Text("it was new") if history.age_known and not history.watched_from_age else Text("its log began"),
    )


def _too_few(failures: int, running: float, record: str, unit: str) -> Assessment:
    missing = Text(
        "The next failure cannot be estimated yet: that needs 3 failures, not all at one age. It has had {record}.",
        record=record,
    )
    bound = figure(mean_life_lower(running, failures, 0.9), unit)
    summary = Text(
        "With {record}, its MTBF is at least {bound}, at 90 % confidence, if its failure rate is steady.",
        record=record,
        bound=bound,
    )
    return Assessment(
        forecasts=[Forecast.unknown(_NEXT_FAILURE, missing)],
        summary=summary if running else "",
    )


def _summary(result: TrendOutputs, horizon: float | None, unit: str, record: str) -> str:
    text = Text(
        "{trend} With {record}, its MTBF is {mtbf}.",
        trend=_VERDICTS[result.trend],
        record=record,
        mtbf=figure(result.cumulative_mtbf, unit),
    )
    if result.model == "power-law":
        text += Text(" By the trend, today's is {current_mtbf}.", current_mtbf=figure(result.current_mtbf, unit))
    if horizon and result.expected_failures is not None and math.isfinite(result.expected_failures):
        text += Text(
            " Failures expected within {horizon}: {failures}. The chance of one or more is {expm1}.",
            horizon=figure(horizon, unit),
            failures=figure(result.expected_failures, digits=2),
            expm1=percent(-math.expm1(-result.expected_failures)),
        )
    return text


def _steps(result: TrendOutputs, parameters: MachineParameters, unit: str) -> list[Step]:
    test = Text(
        "Laplace's statistic is {statistic}, with p = {p_value} against a significance of {significance:g}. {trend}",
        statistic=figure(result.laplace_statistic),
        p_value=figure(result.p_value, digits=2),
        significance=parameters.significance,
        trend=_VERDICTS[result.trend],
    )
    law = Text(
        "The shape is {shape} (between {shape_lower} and {shape_upper}, each at 90 % confidence), and the "
        "scale {scale}. Above a shape of 1 the rate rises.",
        shape=figure(result.shape),
        shape_lower=figure(result.shape_lower),
        shape_upper=figure(result.shape_upper),
        scale=figure(result.scale, unit),
    )
    forecast = Text(
        "{value} is used. The MTBF is {mtbf} over the record and {current_mtbf} now, which gives a 90 % "
        "chance of {residual_life} with no failure.",
        value=Text("The power law") if result.model == "power-law" else Text("A constant rate"),
        mtbf=figure(result.cumulative_mtbf, unit),
        current_mtbf=figure(result.current_mtbf, unit),
        residual_life=figure(result.residual_life or 0.0, unit),
    )
    return [Step(Text("Trend test"), test), Step(Text("Power law"), law), Step(Text("Forecast"), forecast)]


def _with_overhaul(
    answer: Assessment, result: TrendOutputs, history: History[MachineParameters], start: float
) -> Assessment:
    planned, failure, unit = history.parameters.planned_cost, history.parameters.failure_cost, history.age_unit
    if planned is None or failure is None:
        return answer
    title, age = Text("Cheapest overhaul"), None
    if result.growth > 1:
        law = distribution_of(Weibull(result.scale, result.shape), "failure_ages")
        given = ReplacementInputs(distribution=law, planned_cost=planned, failure_cost=failure, policy="minimal-repair")
        age = replacement_age(given).replacement_age
    if age is None:
        text = Text("An overhaul does not pay while the failure rate is not rising.")
        return replace(answer, steps=[*answer.steps, Step(title, text)])
    text = Text(
        "With an overhaul at {planned} and a failure at {failure}, it is cheapest to overhaul after {age} on "
        "this clock, at an age of {start}.",
        planned=figure(planned),
        failure=figure(failure),
        age=figure(age, unit),
        start=figure(start + age, unit),
    )
    return replace(
        answer,
        forecasts=[*answer.forecasts, Forecast.safe(Text("Overhaul at least cost"), start + age, advice=True)],
        steps=[*answer.steps, Step(title, text)],
    )


def _charts(
    history: History[MachineParameters], start: float, result: TrendOutputs | None, fleet: list[Trace]
) -> list[Chart]:
    ages = fleet_failures.failure_ages(history, history.watched_from_age)
    if not ages and not fleet:
        return []
    x, y = thinned(np.array([ages, range(1, len(ages) + 1)], dtype=float), 300).tolist()
    traces = [Trace(name=Text("This machine"), x=x, y=y, kind="markers"), *fleet]
    if result is not None:
        shares, counting = np.linspace(0, 1, 40), sum(age > start for age in ages)
        times = start + shares * (max(history.age, ages[-1]) - start)
        expected = len(ages) - counting + counting * shares**result.growth
        traces.append(Trace(name=Text("Model"), x=times.tolist(), y=expected.tolist(), kind="dashed"))
    return [
        Chart(
            title=Text("Failures so far"),
            x_label=Text("Age ({age_unit})", age_unit=history.age_unit),
            y_label=Text("Failures"),
            traces=traces,
            marks=[Mark(label=Text("Clock starts"), at=start, axis="x")] if start else [],
            caption=Text("A steady machine follows a straight line. One that bends upwards is failing more often."),
        )
    ]
