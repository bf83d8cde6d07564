"""turbine.fatigue-life"""

import math
from collections.abc import Sequence
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from wearline.sdk import Inputs, Refusal, method
from wearline.sdk._bundled.arithmetic import root
from wearline.sdk._bundled.maths import damage, duty_moments, goodman, sn_curve
from wearline_turbine import fields
from wearline_turbine.account import LOW_CYCLE_WARNING, SPENT_WARNING, AccountOutputs, scatter_of_curve


class CycleKind(Inputs):
    amplitude_mpa: float | None = Field(None, gt=0, description="Stress amplitude: half the range.")
    mean_stress_mpa: float = Field(0, description="Steady stress, positive in tension.")
    cycles_to_failure: float | None = Field(
        None, gt=0, description="The maker's life in such cycles. If given, the stresses are not used."
    )

    @model_validator(mode="after")
    def _has_a_life(self) -> Self:
        if self.amplitude_mpa is None and self.cycles_to_failure is None:
            raise Refusal("amplitude_mpa", "is required unless cycles_to_failure is given")
        return self


class Block(CycleKind):
    cycles: float = Field(ge=0, description="How many such cycles have been done.")


class FatigueLifeInputs(Inputs):
    blocks: list[Block] = Field(min_length=1, max_length=fields.MAX_ROWS, description="One row for each kind of cycle.")
    duration: float | None = Field(
        None, gt=0, description="The running over which the cycles were counted, in any unit. Lives come in the same."
    )
    endurance_limit_mpa: fields.EnduranceLimit = None
    fatigue_exponent: fields.FatigueExponent = None
    knee_cycles: fields.KneeCycles = 1e7
    after_knee: fields.AfterKnee = "second-slope"
    exponent_after_knee: fields.ExponentAfterKnee = None
    tensile_strength_mpa: fields.TensileStrength = None
    prior_damage: fields.PriorDamage = 0
    damage_limit: fields.DamageLimit = 1
    life_log_sd: fields.LifeLogSd = None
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
    curve, stresses, lives = _lives(given)
    shares = damage.fractions([block.cycles for block in given.blocks], lives).tolist()
    done = sum(shares)
    scatter, warnings = scatter_of(given)
    account = damage.Account(given.prior_damage + done, given.damage_limit, scatter)
    if any(
        stress is not None and life < sn_curve.LOW_CYCLE_LIMIT for stress, life in zip(stresses, lives, strict=True)
    ):
        warnings.append(LOW_CYCLE_WARNING)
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


def scatter_of(given: FatigueLifeInputs) -> tuple[float, list[str]]:
    """The sd of the logarithm of life that applies, and what to say about it."""
    if all(block.cycles_to_failure is not None for block in given.blocks):
        return given.life_log_sd or 0.0, []
    return scatter_of_curve(given.life_log_sd)


def _lives(given: FatigueLifeInputs) -> tuple[sn_curve.Curve | None, list[float | None], list[float]]:
    """The curve if any row needs it, each row's reversed stress (None with a declared life), and each row's life."""
    declared = [block.cycles_to_failure or 0.0 for block in given.blocks]
    if all(declared):
        return None, [None] * len(declared), declared
    if given.endurance_limit_mpa is None or given.fatigue_exponent is None:
        name = "endurance_limit_mpa" if given.endurance_limit_mpa is None else "fatigue_exponent"
        raise Refusal(name, "is required when a row has no cycles_to_failure")
    fields.check_second_slope(given.fatigue_exponent, given.after_knee, given.exponent_after_knee)
    curve = sn_curve.Curve.of(given.knee_cycles, given.fatigue_exponent, given.after_knee, given.exponent_after_knee)
    stresses = [_stress(block, row, given.tensile_strength_mpa) for row, block in enumerate(given.blocks, 1)]
    from_curve = curve.cycles_to_failure([(stress or 0.0) / given.endurance_limit_mpa for stress in stresses])
    return curve, stresses, [own or life for own, life in zip(declared, from_curve.tolist(), strict=True)]


def _stress(block: Block, row: int, tensile_strength: float | None) -> float | None:
    if block.cycles_to_failure is not None or block.amplitude_mpa is None:
        return None
    if tensile_strength is None:
        if block.mean_stress_mpa > 0:
            raise Refusal("tensile_strength_mpa", f"is required, as row {row} has a tensile mean stress")
        return block.amplitude_mpa
    if block.amplitude_mpa + max(block.mean_stress_mpa, 0) >= tensile_strength:
        raise Refusal("blocks", f"item {row}: the peak stress reaches the tensile strength")
    return goodman.reversed_amplitude(block.amplitude_mpa, block.mean_stress_mpa, tensile_strength)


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
