"""turbine.creep-life"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, Field

from wearline.maths import damage
from wearline.maths.arithmetic import exp, root
from wearline.sdk import Count, Inputs, Refusal, Text, figure, method
from wearline.sdk.damage import DamageLimit, LifeLogSd, PriorDamage, scatter_of_curve
from wearline_turbine import fields
from wearline_turbine.account import SPENT_WARNING, AccountOutputs

_ZERO_C_IN_KELVIN = 273.15
_LONGEST_EXTRAPOLATION = 10


class RuptureCurve(Inputs):
    temperature_c: float = Field(gt=-_ZERO_C_IN_KELVIN, description="The temperature at which this curve holds.")
    strength_mpa: float = Field(gt=0, description="The median stress that gives rupture in the base time.")
    exponent: float = Field(gt=0, le=1000, description="m in stress^m × time = constant, usually 4 to 20.")


def _weaker_when_hotter(curves: list[RuptureCurve]) -> list[RuptureCurve]:
    for colder, hotter in pairwise(sorted(curves, key=lambda curve: curve.temperature_c)):
        if colder.temperature_c == hotter.temperature_c:
            raise Refusal("curves", Text("there are two for {temperature:g} °C", temperature=colder.temperature_c))
        if hotter.strength_mpa >= colder.strength_mpa:
            raise Refusal(
                "curves",
                Text(
                    "strength should fall from {temperature:g} to {temperature2:g} °C",
                    temperature=colder.temperature_c,
                    temperature2=hotter.temperature_c,
                ),
            )
    return curves


Curves = Annotated[
    list[RuptureCurve],
    Field(max_length=100, description="The material's rupture curves, one for each temperature, in any order."),
    AfterValidator(_weaker_when_hotter),
]
BaseTime = Annotated[float, Field(gt=0, description="The time to rupture at which the curves' strengths are quoted.")]


class Conditions(Inputs):
    stress_mpa: float = Field(gt=0, description="The steady stress in this regime.")
    temperature_c: float = Field(gt=-_ZERO_C_IN_KELVIN, description="The temperature of the metal, not of the gas.")


class Regime(Conditions):
    duration_h: float = Field(ge=0, description="Hours run in this regime so far.")


class CreepLifeInputs(Inputs):
    curves: Curves
    base_time_h: BaseTime = 1000
    regimes: list[Regime] = Field(min_length=1, max_length=fields.MAX_ROWS, description="One row for each regime.")
    reference_regime: Count | None = Field(
        None, ge=1, description="The row, counted from 1, to reduce all hours to. Left blank, it is the harshest."
    )
    prior_damage: PriorDamage = 0
    damage_limit: DamageLimit = 1
    life_log_sd: LifeLogSd = None
    survival: fields.Survival = 0.9


class CreepLifeOutputs(AccountOutputs):
    median_residual_life_h: float = Field(description="Median life left if the same mix of regimes goes on.")
    residual_life_h: float = Field(description="Safe life left at the required survival. Plan by this one.")
    rupture_times_h: list[float] = Field(description="The median time to rupture in each regime alone.")
    regime_damage: list[float] = Field(description="Each regime's hours over its time to rupture.")
    reference_regime: int = Field(description="The row to which the hours were reduced.")
    equivalent_time_h: float = Field(description="Hours in the reference regime that would do the same damage.")
    equivalent_stress_mpa: float = Field(
        description="The one stress that would do the same damage in the hours run, at the reference temperature."
    )
    stress_margin: float = Field(description="The life margin as a margin on stress.")


class _Rupture(NamedTuple):
    log_time: float
    exponent: float
    curves_cross: bool = False


@method("turbine.creep-life", answers="Creep life over a mix of regimes")
def creep_life(given: CreepLifeInputs) -> CreepLifeOutputs:
    """Each regime uses its hours over its time to rupture L, and the shares add up.

        L = base time × (strength / stress)^m        d = Σ hours / L        D = prior damage + d
        residual life = Σ hours × (damage limit × exp(−z × scatter) − D) / d

    z is the normal score of the survival, and 0 for the median. Between two curves, ln L and m are interpolated in
    the inverse of absolute temperature, which agrees with Larson and Miller. A regime colder than every curve takes
    the coldest. The equivalent time is d times the reference regime's L: to size a bench test, add its regime with
    0 hours and make it the reference.

    Valid up to the hottest curve, and to about ten times the base time, beyond which real curves fall faster.

    Traps: the temperature is the metal's. A few hot hours can outweigh all the rest, so never average regimes.
    Centrifugal stress rises with the square of speed. A blade may rub before it breaks: repeat the sum with curves
    for 0.2 % strain. Creep and fatigue worsen each other, which is not allowed for.
    """
    if not given.curves:
        raise Refusal("curves", Text("should have at least 1 row"))
    hours = [regime.duration_h for regime in given.regimes]
    total = sum(hours)
    if not 0 < total < math.inf:
        raise Refusal("regimes", Text("the hours should add up to a finite time above 0"))
    if (given.reference_regime or 1) > len(hours):
        raise Refusal("reference_regime", Text("should be a row from 1 to {count}", count=len(hours)))

    curves = sorted(given.curves, key=lambda curve: curve.temperature_c)
    ruptures = [_rupture(curves, given.base_time_h, regime, row) for row, regime in enumerate(given.regimes, 1)]
    log_times = [rupture.log_time for rupture in ruptures]
    times = [exp(log_time) for log_time in log_times]
    shares = damage.fractions(hours, times).tolist()
    scatter, warnings = scatter_of_curve(given.life_log_sd)
    account = damage.DamageSum(given.prior_damage + sum(shares), given.damage_limit, scatter)
    rate = sum(shares) / total

    row = given.reference_regime or log_times.index(min(log_times)) + 1
    reference = ruptures[row - 1]
    equivalent = sum(run * exp(reference.log_time - log) for run, log in zip(hours, log_times, strict=True) if run)
    return CreepLifeOutputs(
        damage_used=account.used,
        life_used=account.life_used,
        life_margin=account.life_margin,
        reliability_at_age=account.reliability,
        median_residual_life_h=account.residual_life(rate),
        residual_life_h=account.residual_life(rate, given.survival),
        rupture_times_h=times,
        regime_damage=shares,
        reference_regime=row,
        equivalent_time_h=equivalent,
        equivalent_stress_mpa=given.regimes[row - 1].stress_mpa * root(equivalent / total, reference.exponent),
        stress_margin=root(account.life_margin, reference.exponent),
        warnings=warnings + _cautions(given, ruptures, account, total + account.residual_life(rate)),
    )


def _rupture(curves: Sequence[RuptureCurve], base_time_h: float, regime: Regime, row: int) -> _Rupture:
    """`curves` run from cold to hot."""

    def log_time(curve: RuptureCurve) -> float:
        return math.log(base_time_h) + curve.exponent * (math.log(curve.strength_mpa) - math.log(regime.stress_mpa))

    temperature = regime.temperature_c
    above = bisect_left(curves, temperature, key=lambda curve: curve.temperature_c)
    if above == len(curves):
        raise Refusal(
            "regimes",
            Text(
                "item {row}: {temperature:g} °C is hotter than any of the rupture curves",
                row=row,
                temperature=temperature,
            ),
        )
    hot = curves[above]
    if above == 0 or temperature == hot.temperature_c:
        return _Rupture(log_time(hot), hot.exponent)
    cold = curves[above - 1]
    # The weight that is linear in 1/T, written so that close temperatures do not cancel.
    weight = (temperature - cold.temperature_c) / (hot.temperature_c - cold.temperature_c)
    weight = min(1.0, weight * (hot.temperature_c + _ZERO_C_IN_KELVIN) / (temperature + _ZERO_C_IN_KELVIN))
    return _Rupture(
        (1 - weight) * log_time(cold) + weight * log_time(hot),
        (1 - weight) * cold.exponent + weight * hot.exponent,
        curves_cross=log_time(hot) > log_time(cold),
    )


def _cautions(
    given: CreepLifeInputs, ruptures: Sequence[_Rupture], account: damage.DamageSum, whole_life_h: float
) -> list[str]:
    cautions: list[str] = []
    coldest = min(curve.temperature_c for curve in given.curves)
    if any(regime.temperature_c < coldest for regime in given.regimes):
        cautions.append(
            Text(
                "Regimes below {coldest:g} °C take the curve for that temperature, which is cautious.", coldest=coldest
            )
        )
    if any(rupture.curves_cross for rupture in ruptures):
        cautions.append(Text("At one regime's stress the hotter curve gives the longer life: check the exponents."))
    if whole_life_h > _LONGEST_EXTRAPOLATION * given.base_time_h:
        cautions.append(
            Text(
                "The life lies more than ten times beyond the {base_time} that the curves refer to. Real curves "
                "steepen with time, so it may be too long.",
                base_time=figure(given.base_time_h, "h"),
            )
        )
    if account.used >= account.limit:
        cautions.append(SPENT_WARNING)
    return cautions
