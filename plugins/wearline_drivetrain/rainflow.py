"""drivetrain.rainflow"""

import math
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from wearline.maths import damage, goodman
from wearline.sdk import Inputs, Outputs, Refusal, Text, figure, method
from wearline.sdk.damage import DamageLimit, LifeLogSd, scatter_of_curve
from wearline.sdk.fatigue import FatigueCurve, low_cycle_warnings
from wearline_drivetrain import counting

MAX_SAMPLES = 10_000_000

_FEW_CYCLES = 100
_ROUNDING = 1e-12
_NEEDED_FOR_DAMAGE = ("endurance_limit_mpa", "knee_cycles", "fatigue_exponent", "duration_h")


class RecordSettings(Inputs):
    """How a record is to be read."""

    stress_per_unit_mpa: float = Field(1, gt=0, description="The stress that one unit of the record stands for.")
    residue: Literal["half", "repeat"] = Field(
        "half", description="Half: unclosed ranges count as half cycles. Repeat: the record is a block that recurs."
    )
    min_range: float = Field(0, ge=0, description="Cycles of a smaller range, in the record's unit, are dropped.")


class _Timed(RecordSettings):
    duration_h: float | None = Field(None, gt=0, description="The running time that the record stands for.")


class DamageInputs(FatigueCurve, _Timed):
    fatigue_exponent: float | None = Field(
        None, gt=0, description="m in stress^m × cycles = constant.", json_schema_extra={"section": "Fatigue curve"}
    )


class _History(Inputs):
    history: list[float] = Field(
        min_length=2, max_length=MAX_SAMPLES, description="Torque, strain or pressure in time order, in any unit."
    )


class RainflowInputs(DamageInputs, _History):
    damage_used: float | None = Field(
        None, ge=0, description="The damage summed so far; or give the age.", json_schema_extra={"section": "Damage"}
    )
    age_h: float | None = Field(
        None, ge=0, description="Hours already run in this same duty.", json_schema_extra={"section": "Damage"}
    )
    damage_limit: DamageLimit = 1
    life_log_sd: LifeLogSd = None
    survival: float = Field(
        0.9, gt=0, lt=1, description="The required chance of no failure.", json_schema_extra={"section": "Damage"}
    )


@dataclass(slots=True)
class Cycle:
    range: Annotated[float, Field(description="From trough to peak, in the record's unit.")]
    mean: Annotated[float, Field(description="Midway between them.")]
    count: Annotated[float, Field(description="How many such cycles; an unclosed range is a half.")]


class RainflowOutputs(Outputs):
    cycles: list[Cycle] = Field(description="The cycles counted, by rising range and then mean.")
    total_cycles: float = Field(description="The sum of their counts.")
    max_amplitude_mpa: float | None = Field(None, description="The largest amplitude, corrected for its mean stress.")
    record_damage: float | None = Field(None, description="The damage that the record does.")
    damage_per_h: float | None = Field(None, description="That damage for each running hour.")
    damage_used: float | None = Field(None, description="The damage so far.")
    median_life_h: float | None = Field(None, description="The median life from new in this duty.")
    life_at_survival_h: float | None = Field(None, description="The life from new at the required survival.")
    residual_life_h: float | None = Field(None, description="The safe life left at that survival.")


class Harm(NamedTuple):
    """For each row of cycles, the reversed amplitude and the damage; and their sum."""

    amplitudes_mpa: counting.Floats
    damages: counting.Floats
    total: float
    per_h: float
    warnings: list[str]


@method("drivetrain.rainflow", answers="Cycles, damage and life from a record")
def rainflow(given: RainflowInputs) -> RainflowOutputs:
    """The record is cut down to its peaks and troughs, and counted by the rainflow rule of ASTM E1049. A repeating
    block is first turned to begin and end at its highest value, so that every cycle closes. Given a fatigue curve:

        stress = (stress per unit × range / 2) / (1 − tensile mean stress / tensile strength)
        damage per hour d = Σ count × (stress / endurance limit)^m / knee cycles / duration
        residual life = (damage limit × exp(−z(survival) × scatter) − damage so far) / d

    Below the endurance limit m gives way to the second slope's exponent, stays, or the cycle does no damage, as
    chosen. With no tensile strength the mean stress is ignored. No credit is taken for having survived so far.

    Valid for one component of elastic stress, and a record long enough to hold the rare large cycles, the swing from
    start to stop among them.

    Traps: the curve is in amplitudes, while weld codes give ranges. Count the raw record, not a binned one. A single
    sensor spike can outweigh everything else. For shear, whose sign means nothing, leave the tensile strength blank.
    """
    if given.age_h is not None and given.damage_used is not None:
        raise Refusal("age_h", Text("cannot be given together with damage_used"))
    samples = np.array(given.history)
    cycles, warnings = counted(samples, given)
    result = RainflowOutputs(
        cycles=list(map(Cycle, *(column.tolist() for column in cycles))),
        total_cycles=float(cycles.counts.sum()),
        warnings=warnings,
    )
    if all(getattr(given, name) is None for name in _NEEDED_FOR_DAMAGE):
        return result

    harm = harm_of(samples, cycles, given)
    scatter, notes = scatter_of_curve(given.life_log_sd)
    used = harm.per_h * given.age_h if given.age_h else given.damage_used or 0.0
    new = damage.DamageSum(0.0, given.damage_limit, scatter)
    result.max_amplitude_mpa = float(harm.amplitudes_mpa.max(initial=0))
    result.record_damage, result.damage_per_h, result.damage_used = harm.total, harm.per_h, used
    result.median_life_h = new.residual_life(harm.per_h)
    result.life_at_survival_h = new.residual_life(harm.per_h, given.survival)
    result.residual_life_h = damage.DamageSum(used, given.damage_limit, scatter).residual_life(
        harm.per_h, given.survival
    )
    result.warnings += notes + harm.warnings
    return result


def counted(samples: counting.Floats, settings: RecordSettings) -> tuple[counting.Cycles, list[str]]:
    """The cycles that are kept, and any warning about them."""
    spread = float(samples.max()) - float(samples.min()) if len(samples) else 0.0
    if not 0 < spread < math.inf:
        raise Refusal("history", Text("should be finite numbers, with at least two different values"))
    cycles = counting.count(samples, repeating=settings.residue == "repeat")
    kept = cycles.ranges >= settings.min_range * (1 - _ROUNDING)
    cycles = counting.Cycles(*(column[kept] for column in cycles))
    total = cycles.counts.sum()
    short = Text("Only {total} cycles were counted: so short a record misses the rare large ones.", total=figure(total))
    return cycles, [short] if total < _FEW_CYCLES else []


def harm_of(samples: counting.Floats, cycles: counting.Cycles, given: DamageInputs) -> Harm:
    for name in _NEEDED_FOR_DAMAGE:
        if getattr(given, name) is None:
            raise Refusal(name, Text("is required to work out the damage"))
    limit, *_, duration_h = (getattr(given, name) for name in _NEEDED_FOR_DAMAGE)
    curve = given.sn_curve()
    scale, tensile = given.stress_per_unit_mpa, given.tensile_strength_mpa
    if tensile is not None and scale * float(np.abs(samples).max()) >= tensile:
        raise Refusal("tensile_strength_mpa", Text("is reached by the stress in the record"))

    with np.errstate(over="ignore"):
        amplitudes = cycles.ranges / 2 * scale
        if tensile is not None:
            amplitudes = goodman.reversed_amplitudes(amplitudes, cycles.means * scale, tensile)
        lives = curve.cycles_to_failure(amplitudes / limit)
        damages = damage.fractions(cycles.counts, lives)
        total = float(damages.sum())
    warnings = low_cycle_warnings([lives.min(initial=np.inf)])
    return Harm(amplitudes, damages, total, total / duration_h, warnings)
