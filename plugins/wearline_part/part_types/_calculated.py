"""From a law of life and a history to a forecast, with its working."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from wearline.sdk import (
    PROBABILITIES,
    Alarm,
    Assessment,
    Chart,
    Forecast,
    History,
    Mark,
    PartType,
    Refusal,
    Step,
    Table,
    Trace,
    figure,
)
from wearline.sdk.distributions import RATED_SURVIVAL, SURVIVALS, credited_lives, overdue_alarms
from wearline_part._clock import FatigueCheck
from wearline_part._life import LifeLaw
from wearline_part.part_types._duty import P, Stretch, possible, stretches

NEEDS_HOURS = "This life is counted in running hours: make the part age by an hour meter."

_SHOWN = (0.1, 0.5, 0.9)


@dataclass(frozen=True, slots=True)
class Mode:
    """One way of failing."""

    forecast: Forecast
    steps: Sequence[Step] = ()
    warnings: Sequence[str] = ()
    reliability_at_age: float | None = None


class CalculatedPart(PartType[P]):
    """A part whose life follows from its load, its strength and its running hours."""

    age_by = "h"

    def calculate(self, history: History[P]) -> Assessment:
        raise NotImplementedError

    def assess_one(self, history: History[P]) -> Assessment:
        history, gaps = possible(history, {point.name: lambda value: value >= 0 for point in self.points})
        try:
            return Assessment.merge([gaps, self.calculate(history)])
        except ArithmeticError:
            return Assessment.unknown("The nameplate data are too large or too small to compute with.")


def project(
    name: str, history: History[P], law_of: Callable[[P], LifeLaw], life: Sequence[Stretch[P]] | None = None
) -> Mode:
    """The forecast for a part that is sound today. `life` is its stretches, if readings amend them."""
    if history.age_unit != "h":
        return Mode(Forecast.unknown(name, NEEDS_HOURS))
    life = life or stretches(history)
    try:
        law = law_of(life[-1].parameters)
    except Refusal as refusal:
        return Mode(Forecast.unknown(name, f"{refusal}."))
    ages, steps, warnings = _carry_damage(name, law, law_of, life, history.age)
    # Having lasted counts as proof of strength, but an earlier overload must never buy more life than no overload.
    survived = {*ages, min(max(ages), history.age)}
    left = np.min([law.lives_after(age, SURVIVALS) for age in survived], axis=0)
    reached = math.exp(law.log_reliability(max(ages)))
    left = np.maximum.accumulate(credited_lives(reached, left, law.lives_after(0.0, SURVIVALS)))
    forecast = Forecast.distribution(name, history.age + left)

    from_new = float(law.lives_after(0.0, [RATED_SURVIVAL])[0])
    outlook = (
        f"At this duty, 90 % of new parts last {_lasting(from_new)}. The chance of lasting until now was "
        f"{percent(reached)}. Of the parts that have, 90 % go on {_lasting(forecast.planning_age - history.age)}."
    )
    if reached < RATED_SURVIVAL:
        outlook += " Past the first of these lives, a part is given no more than a new one."
    warnings += law.warnings(from_new)
    return Mode(forecast, [*steps, Step(f"{name}: life left", outlook)], warnings, reached)


def _lasting(hours: float) -> str:
    return "with no limit in sight" if math.isinf(hours) else f"for {figure(hours, 'h')}"


def _carry_damage(
    name: str, law: LifeLaw, law_of: Callable[[P], LifeLaw], life: Sequence[Stretch[P]], age: float
) -> tuple[list[float], list[Step], list[str]]:
    """The age at today's duty that has done the same damage, by each rule that may hold."""
    if len(life) == 1:
        return [age], [], []
    warnings = []

    def earlier(parameters: P) -> LifeLaw:
        try:
            return law_of(parameters)
        except Refusal:
            warnings.append(f"{name}: an earlier duty lacks data, so its hours count as hours at today's duty.")
            return law

    # Nobody knows when between two inspections a change came, so the harsher end counts for the whole stretch.
    laws = [
        (one.hours, max(map(earlier, filter(None, (one.parameters, one.found))), key=law.pace_of))
        for one in life
        if one.hours
    ]
    ages = [math.inf if math.isnan(one) else one for one in law.equivalent_ages(laws)]
    text = f"The {figure(age, 'h')} run so far did the damage of {figure(ages[0], 'h')} at today's duty."
    if not math.isclose(ages[0], ages[-1], rel_tol=0.01):
        text += f" By the curve beyond the knee it is {figure(ages[-1], 'h')}; the shorter life left is kept."
    return ages, [Step(f"{name}: earlier duties", text)], warnings


def margin_step(name: str, check: FatigueCheck, stresses: str) -> Step:
    """`stresses` is a sentence on where the safety factor comes from."""
    curve, rate = check.part.curve, check.part.rate
    beyond = "is flat" if math.isinf(curve.exponent_after_knee) else f"has {figure(curve.exponent_after_knee)}"
    text = (
        f"{stresses} The safety factor is {figure(check.safety_factor)}, with a cv of "
        f"{figure(check.margin.strength_cv)} on strength and {figure(check.margin.load_cv)} on stress. The fatigue "
        f"curve has the exponent {figure(curve.exponent)} up to {figure(curve.knee_cycles)} cycles, and {beyond} after."
    )
    if rate:
        text += f" At {figure(rate)} cycles an hour, that knee comes at {figure(curve.knee_cycles / rate, 'h')}."
    return Step(f"{name}: margin", text)


def assemble(
    history: History[P],
    modes: Sequence[Mode],
    *,
    steps: Sequence[Step] = (),
    warnings: Sequence[str] = (),
    alarms: Sequence[Alarm] = (),
    tables: Sequence[Table] = (),
) -> Assessment:
    told = [*(warning for mode in modes for warning in mode.warnings), *warnings]
    chances = {mode.forecast.name: mode.reliability_at_age for mode in modes if mode.reliability_at_age is not None}
    summary = ""
    if chances:
        summary = (
            "Calculated from load and strength, not measured. "
            f"A new part would have lasted this long with a chance of {percent(math.prod(chances.values()))}."
        )
        if not history.age_known:
            told.append("The hours run before the records began are not counted, so this life may be far too long.")
    known = [mode.forecast for mode in modes if mode.forecast.basis == "distribution"]
    return Assessment(
        forecasts=[mode.forecast for mode in modes],
        alarms=[*alarms, *(alarm for name, reached in chances.items() for alarm in overdue_alarms(name, reached))],
        summary=summary,
        warnings=list(dict.fromkeys(told)),
        steps=[*steps, *(step for mode in modes for step in mode.steps)],
        tables=[*tables, *_lives_table(known, history.age)],
        charts=_risk_chart(known, history.age),
    )


def percent(chance: float) -> str:
    return "over 99.99 %" if chance > 0.9999 else figure(100 * chance, "%", digits=4 if chance > 0.99 else 3)


def _lives_table(forecasts: Sequence[Forecast], age: float) -> list[Table]:
    rows = [
        [one.name, *(figure(one.ages[PROBABILITIES.index(chance)] - age, "h") for chance in _SHOWN)]
        for one in forecasts
    ]
    columns = ["Failure mode", *(f"{100 * chance:.0f} % fail within" for chance in _SHOWN)]
    caption = f"Further running hours, from the age of {figure(age, 'h')}."
    return [Table(title="Life left", columns=columns, rows=rows, caption=caption)] if rows else []


def _risk_chart(forecasts: Sequence[Forecast], age: float) -> list[Chart]:
    traces = []
    for forecast in forecasts:
        # Fatigue lives have tails so long that drawing them would flatten the part that plans are made on.
        points = [
            (at, 100 * chance)
            for at, chance in zip(forecast.ages, PROBABILITIES, strict=True)
            if chance <= 0.5 and at <= age + 10 * min(one.planning_age - age for one in forecasts) and at < math.inf
        ]
        if points and points[-1][0] > age:
            ages, chances = zip((age, 0.0), *points, strict=True)
            traces.append(Trace(name=forecast.name, x=ages, y=chances))
    chart = Chart(
        title="Chance of failure from now on",
        x_label="Age, h",
        y_label="Chance of failure, %",
        traces=traces,
        marks=[Mark(label="Planning life", at=100 - 100 * RATED_SURVIVAL)],
        caption="How the chance that the part has failed grows with its running hours, given that it is sound today.",
    )
    return [chart] if traces else []
