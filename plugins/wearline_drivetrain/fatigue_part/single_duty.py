"""Damage from running hours in one kind of duty."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wearline.sdk import (
    PROBABILITIES,
    Alarm,
    Assessment,
    Duty,
    Forecast,
    History,
    Step,
    Text,
    figure,
    find_method,
    percent,
)
from wearline.sdk.damage import sum_step
from wearline.sdk.distributions import required_safety_factor
from wearline.sdk.fatigue import SNCurve
from wearline_drivetrain.fatigue_part.parameters import NAME, FatigueParameters

_METHOD = "strength.fatigue"
_MEDIAN = PROBABILITIES.index(0.5)


class _Rank(NamedTuple):
    """The part at one of `PROBABILITIES`: how much weaker it is than the median one, and its life from new."""

    weakness: float
    life_h: float


def damage_in(stretch: Duty[FatigueParameters], given: FatigueParameters) -> float:
    return _share(stretch.span, _ranks(given)[_MEDIAN])


def assess(
    history: History[FatigueParameters], carried: dict[str, float], like_duties: Sequence[Duty[FatigueParameters]]
) -> Assessment:
    """`like_duties` are the earlier single duties, left out of `carried`.

    They are summed for each rank of part, because a weak part can be above its knee while the median one is not.
    """
    given, present = history.parameters, history.duties()[-1]
    ranks, other = _ranks(given), sum(carried.values())
    with np.errstate(over="ignore"):
        harsher = np.power([rank.weakness for rank in ranks], _inputs(given).fatigue_exponent).tolist()
    used = [other * factor if other else 0.0 for factor in harsher]
    for duty in like_duties:
        used = [so_far + _share(duty.span, rank) for so_far, rank in zip(used, _ranks(duty.parameters), strict=True)]
    start = present.start_age
    ages = [
        start + (1 - share) * rank.life_h if share < 1 else start / share
        for share, rank in zip(used, ranks, strict=True)
    ]
    forecast = Forecast.distribution(NAME, ages)

    sources = {**carried, Text("in the present duty"): _share(present.span, ranks[_MEDIAN])}
    if like_duties:
        sources = {Text("in earlier single duties"): used[_MEDIAN] - other if math.isfinite(other) else 0.0, **sources}
    summary = Text("{name} has used {values} of the median life.", name=NAME, values=percent(sum(sources.values())))
    life = ranks[PROBABILITIES.index(0.1)].life_h
    result = find_method(_METHOD)(_inputs(given, life if 0 < life < math.inf else max(history.age, 1.0)))
    if math.isinf(life):
        result.warnings.append(
            Text("The present loads count as harmless. That fails under corrosion, fretting or an overload.")
        )
    return Assessment(
        forecasts=[forecast],
        alarms=[Alarm("at-limit", summary)] * (sum(sources.values()) >= 1),
        summary=summary,
        warnings=result.warnings,
        steps=[_life_step(result, life), sum_step(NAME, sources)],
    )


def _inputs(given: FatigueParameters, required_life_h: float = 1.0) -> Any:
    inputs = find_method(_METHOD).inputs
    return inputs.parse({**given.shared_with(inputs), "required_life_h": required_life_h})


def _ranks(given: FatigueParameters) -> list[_Rank]:
    """The method gives lives only up to the median; its margin and curve give the rest."""
    inputs = _inputs(given)
    result = find_method(_METHOD)(inputs)
    curve = SNCurve.of(inputs.knee_cycles, inputs.fatigue_exponent, inputs.after_knee, inputs.exponent_after_knee)
    ranks = []
    for chance in PROBABILITIES:
        weakness = required_safety_factor(1 - chance, result.strength_cv, result.stress_cv)
        cycles = curve.cycles_at_factor(
            weakness * inputs.max_stress_mpa / result.mean_limit_mpa, inputs.max_life_factor
        )
        ranks.append(_Rank(weakness, cycles / result.damage_coefficient / inputs.cycles_per_h))
    return ranks


def _share(hours: float, rank: _Rank) -> float:
    return hours and (hours / rank.life_h if rank.life_h else math.inf)


def _life_step(result: Any, life_h: float) -> Step:
    needed = result.required_safety_factor
    margin = (
        Text("a safety factor of {needed}", needed=figure(needed))
        if needed
        else Text("more than any safety factor can give")
    )
    return Step(
        Text("{name}: life from new", name=NAME),
        Text(
            "The duty harms as much as {coefficient} of its cycles at full load. With a cv of {strength_cv} on "
            "strength and {stress_cv} on stress, nine parts in ten need {margin}. Their life on the fatigue "
            "curve is {life}.",
            coefficient=percent(result.damage_coefficient),
            strength_cv=figure(result.strength_cv),
            stress_cv=figure(result.stress_cv),
            margin=margin,
            life=figure(life_h, "h"),
        ),
    )
