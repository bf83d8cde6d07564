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
    Text,
    Trace,
    figure,
)
from wearline.sdk.distributions import RATED_SURVIVAL, SURVIVALS, credited_lives, overdue_alarms
from wearline_part._clock import FatigueCheck
from wearline_part._life import LifeLaw
from wearline_part.part_types._duty import P, Stretch, possible, stretches

NEEDS_HOURS = Text("This life is counted in running hours: make the part age by an hour meter.")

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
            return Assessment.unknown(Text("The nameplate data are too large or too small to compute with."))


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
        return Mode(Forecast.unknown(name, Text("{refusal}.", refusal=refusal)))
    ages, steps, warnings = _carry_damage(name, law, law_of, life, history.age)
    # Having lasted counts as proof of strength, but an earlier overload must never buy more life than no overload.
    survived = {*ages, min(max(ages), history.age)}
    left = np.min([law.lives_after(age, SURVIVALS) for age in survived], axis=0)
    reached = math.exp(law.log_reliability(max(ages)))
    left = np.maximum.accumulate(credited_lives(reached, left, law.lives_after(0.0, SURVIVALS)))
    forecast = Forecast.distribution(name, history.age + left)

    from_new = float(law.lives_after(0.0, [RATED_SURVIVAL])[0])
    outlook = Text(
        "At this duty, 90 % of new parts last {lasting}. The chance of lasting until now was {reached}. Of "
        "the parts that have, 90 % go on {lasting2}.",
        lasting=_lasting(from_new),
        reached=percent(reached),
        lasting2=_lasting(forecast.planning_age - history.age),
    )
    if reached < RATED_SURVIVAL:
        outlook += Text(" Past the first of these lives, a part is given no more than a new one.")
    warnings += law.warnings(from_new)
    return Mode(forecast, [*steps, Step(Text("{name}: life left", name=name), outlook)], warnings, reached)


def _lasting(hours: float) -> str:
    return Text("with no limit in sight") if math.isinf(hours) else Text("for {hours}", hours=figure(hours, "h"))


def _carry_damage(
    name: str, law: LifeLaw, law_of: Callable[[P], LifeLaw], life: Sequence[Stretch[P]], age: float
) -> tuple[list[float], list[Step], list[str]]:
    """The age at today's duty that has done the same damage, by each rule that may hold."""
    if len(life) == 1:
        return [age], [], []
    warnings: list[str] = []

    def earlier(parameters: P) -> LifeLaw:
        try:
            return law_of(parameters)
        except Refusal:
            warnings.append(
                Text("{name}: an earlier duty lacks data, so its hours count as hours at today's duty.", name=name)
            )
            return law

    # Nobody knows when between two inspections a change came, so the harsher end counts for the whole stretch.
    laws = [
        (one.hours, max(map(earlier, filter(None, (one.parameters, one.found))), key=law.pace_of))
        for one in life
        if one.hours
    ]
    ages = [math.inf if math.isnan(one) else one for one in law.equivalent_ages(laws)]
    text = Text(
        "The {age} run so far did the damage of {ages} at today's duty.",
        age=figure(age, "h"),
        ages=figure(ages[0], "h"),
    )
    if not math.isclose(ages[0], ages[-1], rel_tol=0.01):
        text += Text(
            " By the curve beyond the knee it is {ages}; the shorter life left is kept.", ages=figure(ages[-1], "h")
        )
    return ages, [Step(Text("{name}: earlier duties", name=name), text)], warnings


def margin_step(name: str, check: FatigueCheck, stresses: str) -> Step:
    """`stresses` is a sentence on where the safety factor comes from."""
    curve, rate = check.part.curve, check.part.rate
    beyond = (
        Text("is flat")
        if math.isinf(curve.exponent_after_knee)
        else Text("has {knee}", knee=figure(curve.exponent_after_knee))
    )
    text = Text(
        "{stresses} The safety factor is {safety_factor}, with a cv of {strength_cv} on strength and "
        "{load_cv} on stress. The fatigue curve has the exponent {exponent} up to {knee_cycles} cycles, and "
        "{beyond} after.",
        stresses=stresses,
        safety_factor=figure(check.safety_factor),
        strength_cv=figure(check.margin.strength_cv),
        load_cv=figure(check.margin.load_cv),
        exponent=figure(curve.exponent),
        knee_cycles=figure(curve.knee_cycles),
        beyond=beyond,
    )
    if rate:
        text += Text(
            " At {rate} cycles an hour, that knee comes at {knee_cycles}.",
            rate=figure(rate),
            knee_cycles=figure(curve.knee_cycles / rate, "h"),
        )
    return Step(Text("{name}: margin", name=name), text)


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
        summary = Text(
            "Calculated from load and strength, not measured. A new part would have lasted this long with a "
            "chance of {prod}.",
            prod=percent(math.prod(chances.values())),
        )
        if not history.age_known:
            told.append(
                Text("The hours run before the records began are not counted, so this life may be far too long.")
            )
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
    return Text("over 99.99 %") if chance > 0.9999 else figure(100 * chance, "%", digits=4 if chance > 0.99 else 3)


def _lives_table(forecasts: Sequence[Forecast], age: float) -> list[Table]:
    rows = [
        [one.name, *(figure(one.ages[PROBABILITIES.index(chance)] - age, "h") for chance in _SHOWN)]
        for one in forecasts
    ]
    columns = [Text("Failure mode"), *(Text("{chance:.0f} % fail within", chance=100 * chance) for chance in _SHOWN)]
    caption = Text("Further running hours, from the age of {age}.", age=figure(age, "h"))
    return [Table(title=Text("Life left"), columns=columns, rows=rows, caption=caption)] if rows else []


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
        title=Text("Chance of failure from now on"),
        x_label=Text("Age, h"),
        y_label=Text("Chance of failure, %"),
        traces=traces,
        marks=[Mark(label=Text("Planning life"), at=100 - 100 * RATED_SURVIVAL)],
        caption=Text(
            "How the chance that the part has failed grows with its running hours, given that it is sound today."
        ),
    )
    return [chart] if traces else []
