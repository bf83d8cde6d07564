"""Damage from running hours in one kind of duty."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from scipy.special import ndtri

from wearline.sdk import PROBABILITIES, Alarm, Assessment, Duty, Forecast, History, Step, figure
from wearline.sdk._bundled import ledger
from wearline.sdk._bundled.arithmetic import ratio, root
from wearline.sdk._bundled.maths import normal_margin, sn_curve
from wearline_drivetrain.fatigue_part.parameters import FatigueParameters
from wearline_strength.fatigue import FatigueInputs, FatigueOutputs, fatigue
from wearline_turbine.counted_cycles import NAME

_MEDIAN = PROBABILITIES.index(0.5)


class _Rank(NamedTuple):
    """The part at one of `PROBABILITIES`: how much weaker it is than the median one, and its life from new."""

    weakness: float
    life_h: float


def damage_in(stretch: Duty[FatigueParameters], given: FatigueParameters) -> float:
    return _share(ledger.span(stretch), _ranks(given)[_MEDIAN])


def assess(
    history: History[FatigueParameters], carried: dict[str, float], like_duties: Sequence[Duty[FatigueParameters]]
) -> Assessment:
    """`like_duties` are the earlier single duties, left out of `carried`.

    They are summed for each rank of part, because a weak part can be above its knee while the median one is not.
    """
    given, present = history.parameters, ledger.stretches(history)[-1]
    ranks, other = _ranks(given), sum(carried.values())
    used = [other * root(rank.weakness, 1 / _inputs(given).fatigue_exponent) if other else 0.0 for rank in ranks]
    for duty in like_duties:
        used = [
            so_far + _share(ledger.span(duty), rank) for so_far, rank in zip(used, _ranks(duty.parameters), strict=True)
        ]
    start = present.start_age
    ages = [
        start + (1 - share) * rank.life_h if share < 1 else start / share
        for share, rank in zip(used, ranks, strict=True)
    ]
    forecast = Forecast.distribution(NAME, ages)

    sources = {**carried, "in the present duty": _share(ledger.span(present), ranks[_MEDIAN])}
    if like_duties:
        sources = {"in earlier single duties": used[_MEDIAN] - other if math.isfinite(other) else 0.0, **sources}
    summary = f"{NAME} has used {ledger.percent(sum(sources.values()))} of the median life."
    life = ranks[PROBABILITIES.index(0.1)].life_h
    result = fatigue(_inputs(given, life if 0 < life < math.inf else max(history.age, 1.0)))
    if math.isinf(life):
        result.warnings.append(
            "The present loads count as harmless. That fails under corrosion, fretting or an overload."
        )
    return Assessment(
        forecasts=[forecast],
        alarms=[Alarm("at-limit", summary)] * (sum(sources.values()) >= 1),
        summary=summary,
        warnings=result.warnings,
        steps=[_life_step(result, life), ledger.carried_step(NAME, sources)],
    )


def _inputs(given: FatigueParameters, required_life_h: float = 1.0) -> FatigueInputs:
    return FatigueInputs.parse({**given.shared_with(FatigueInputs), "required_life_h": required_life_h})


def _ranks(given: FatigueParameters) -> list[_Rank]:
    """The method gives lives only up to the median; its margin and curve give the rest."""
    inputs = _inputs(given)
    result = fatigue(inputs)
    curve = sn_curve.Curve.of(
        inputs.knee_cycles, inputs.fatigue_exponent, inputs.after_knee, inputs.exponent_after_knee
    )
    ranks = []
    for chance in PROBABILITIES:
        weakness = normal_margin.factor_at_index(-float(ndtri(chance)), result.strength_cv, result.stress_cv)
        cycles = curve.cycles_at_factor(
            weakness * inputs.max_stress_mpa / result.mean_limit_mpa, inputs.max_life_factor
        )
        ranks.append(_Rank(weakness, cycles / result.damage_coefficient / inputs.cycles_per_h))
    return ranks


def _share(hours: float, rank: _Rank) -> float:
    return ratio(hours, rank.life_h) if hours else 0.0


def _life_step(result: FatigueOutputs, life_h: float) -> Step:
    needed = result.required_safety_factor
    margin = f"a safety factor of {figure(needed)}" if needed else "more than any safety factor can give"
    return Step(
        f"{NAME}: life from new",
        f"The duty harms as much as {ledger.percent(result.damage_coefficient)} of its cycles at full load. With a cv "
        f"of {figure(result.strength_cv)} on strength and {figure(result.stress_cv)} on stress, nine parts in ten need "
        f"{margin}. Their life on the fatigue curve is {figure(life_h, 'h')}.",
    )
