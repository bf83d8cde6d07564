"""turbine.fatigue-life"""

import math
from collections.abc import Sequence

import numpy as np
from pydantic import Field

from wearline.maths import damage, duty_moments, sn_curve
from wearline.maths.arithmetic import root
from wearline.sdk import Inputs, method
from wearline.sdk.damage import DamageLimit, LifeLogSd, PriorDamage, scatter_of_curve
from wearline.sdk.fatigue import CycleKind, FatigueCurve, low_cycle_warnings
from wearline_turbine import fields
from wearline_turbine.account import SPENT_WARNING, AccountOutputs


class Block(CycleKind):
    cycles: float = Field(ge=0, description="How many such cycles have been done.")


class _Counts(Inputs):
    blocks: list[Block] = Field(min_length=1, max_length=fields.MAX_ROWS, description="One row for each kind of cycle.")
    duration: float | None = Field(
        None, gt=0, description="The running over which the cycles were counted, in any unit. Lives come in the same."
    )


class FatigueLifeInputs(FatigueCurve, _Counts):
    knee_cycles: fields.KneeCycles = 1e7
    prior_damage: PriorDamage = 0
    damage_limit: DamageLimit = 1
    life_log_sd: LifeLogSd = None
    survival: fields.Survival = 0.9


class FatigueLifeOutputs(AccountOutputs):
    median_residual_life: float | None = Field(description="Median life left if the same mix of cycles goes on.")
    residual_life: float | None = Field(description="Safe life left at the required survival. Plan by this one.")
    cycles_to_failure: list[float] = Field(description="Each row's life in cycles; none if it does no damage.")
    block_damage: list[float] = Field(description="Each row's cycles over its life.")
    residual_cycles: list[float] = Field(description="Median cycles left if only that row acts from now on.")
    equivalent_amplitude_mpa: float | None = Field(
        description="The one amplitude that would do the same damage in as many cycles, if all lie on the first slope."
    )
    stress_margin: float | None = Field(description="The life margin as a margin on stress, in the same case.")


@method("turbine.fatigue-life", answers="Life used and left, from counted cycles")
def fatigue_life(given: FatigueLifeInputs) -> FatigueLifeOutputs:
    """Each kind of cycle uses its count over its life, and the shares add up (Palmgren-Miner). A row's life N is
    the maker's if given, and otherwise comes from the curve:

        stress = amplitude / (1 − tensile mean stress / tensile strength)
        N = knee cycles × (endurance limit / stress)^m
        d = Σ cycles / N        D = prior damage + d
        residual life = duration × (damage limit × exp(−z × scatter) − D) / d

    z is the normal score of the survival, and 0 for the median. Below the endurance limit m gives way to the second
    slope's exponent, stays, or the cycle does no damage, as chosen. No credit is taken for having survived so far.

    Valid above about 10,000 cycles to failure, and while the future mix of cycles is like the past one.

    Traps: an amplitude is half a range. A declared life already allows for scatter, so add none to it. Margins on
    life flatter: 4 on life is 1.26 on stress when m is 6. Large cycles followed by small ones can break a part
    before D reaches 1, and they make a very flat second slope unsafe.
    """
    lives, stresses = given.lives(given.blocks), given.stresses(given.blocks)
    from_curve = [life for stress, life in zip(stresses, lives, strict=True) if stress is not None]
    curve = given.sn_curve() if from_curve else None
    shares = damage.fractions([block.cycles for block in given.blocks], lives).tolist()
    done = sum(shares)
    scatter, warnings = scatter_of_curve(given.life_log_sd) if from_curve else (given.life_log_sd or 0.0, [])
    warnings += low_cycle_warnings(from_curve)
    account = damage.DamageSum(given.prior_damage + done, given.damage_limit, scatter)
    if account.used >= account.limit:
        warnings.append(SPENT_WARNING)

    def life_left(survival: float) -> float | None:
        return None if given.duration is None else account.residual_life(done / given.duration, survival)

    reserve = max(account.limit - account.used, 0.0)
    equivalent = curve and _equivalent_amplitude(given, curve, stresses)
    return FatigueLifeOutputs(
        damage_used=account.used,
        life_used=account.life_used,
        life_margin=account.life_margin,
        reliability_at_age=account.reliability,
        median_residual_life=life_left(0.5),
        residual_life=life_left(given.survival),
        cycles_to_failure=lives,
        block_damage=shares,
        residual_cycles=[life if math.isinf(life) else reserve * life for life in lives],
        equivalent_amplitude_mpa=equivalent,
        stress_margin=None if curve is None or equivalent is None else root(account.life_margin, curve.exponent),
        warnings=warnings,
    )


def _equivalent_amplitude(
    given: FatigueLifeInputs, curve: sn_curve.Curve, stresses: Sequence[float | None]
) -> float | None:
    run = [(stress or 0.0, block.cycles) for stress, block in zip(stresses, given.blocks, strict=True) if block.cycles]
    if not run:
        return None
    levels, counts = np.array(run).T
    bends = curve.exponent_after_knee != curve.exponent
    if not levels.all() or (bends and levels.min() < (given.endurance_limit_mpa or 0.0)):
        return None
    top = float(levels.max())
    return top * math.exp(duty_moments.log_of_steps(levels / top, np.log(counts), curve.exponent) / curve.exponent)
