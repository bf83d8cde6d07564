"""The years left to a vessel that is pressurised or heated again and again."""

import math
from typing import Any, NamedTuple

from pydantic import Field

from wearline.maths import goodman
from wearline.sdk import Inputs, Outputs, Refusal, Text, exceeds, method, needed, reaches
from wearline_vessel._numbers import finite

_STRESSES: dict[str, Any] = {"section": Text("Stresses, if no number of cycles is rated")}


class CyclicInputs(Inputs):
    cycles_used: float = Field(ge=0, description="The cycles run so far.")
    cycles_per_year: float = Field(gt=0, description="The rate of cycling expected from now on.")
    allowable_cycles: float | None = Field(
        None, gt=0, description="From the design papers or a code fatigue analysis. Or give the stresses."
    )
    max_stress_mpa: float | None = Field(
        None,
        gt=0,
        title="Highest stress",
        description="The cycle's highest nominal stress.",
        json_schema_extra=_STRESSES,
    )
    min_stress_mpa: float = Field(
        0, title="Lowest stress", description="Its lowest; negative in compression.", json_schema_extra=_STRESSES
    )
    tensile_strength_mpa: float | None = Field(
        None, gt=0, description="The metal's tensile strength.", json_schema_extra=_STRESSES
    )
    endurance_limit_mpa: float | None = Field(
        None,
        gt=0,
        description="The part's fatigue limit in reversed load, already cut for weld, notch, size and medium.",
        json_schema_extra=_STRESSES,
    )
    knee_cycles: float | None = Field(
        None,
        ge=10_000,
        description="Where the fatigue curve levels off: for steels, usually 1 to 10 million cycles.",
        json_schema_extra=_STRESSES,
    )
    required_margin: float = Field(
        2, ge=1, description="The factor put on the stress amplitude.", json_schema_extra=_STRESSES
    )


class CyclicOutputs(Outputs):
    amplitude_mpa: float | None = Field(description="Half the range of stress.")
    mean_stress_mpa: float | None = Field(description="The middle of that range.")
    stress_ratio: float | None = Field(description="The lowest stress over the highest.")
    design_amplitude_mpa: float | None = Field(description="The amplitude with the margin and the mean allowed for.")
    allowable_cycles: float | None = Field(description="The cycles allowed from new; empty if unlimited.")
    life_used: float | None = Field(description="The share of them that has been run.")
    residual_cycles: float | None = Field(description="The cycles left; empty if unlimited.")
    residual_life_years: float | None = Field(description="How long they last at the expected rate.")


class _Rating(NamedTuple):
    cycles: float | None
    amplitude: float | None = None
    mean: float | None = None
    ratio: float | None = None
    design_amplitude: float | None = None


@method("vessel.cyclic-life", answers="Years left under pressure or temperature cycles")
def cyclic_life(given: CyclicInputs) -> CyclicOutputs:
    """The allowed cycles less those used, at the expected rate.

    If no number N is rated, it is read from a straight line of stress against log cycles, which runs from the tensile
    strength σu at one cycle to the endurance limit σe at the knee Nk and is level beyond. Goodman's rule allows for a
    tensile mean stress; a compressive mean earns nothing.

        σd = margin · amplitude / (1 − mean/σu)
        N  = Nk^((σu − σd)/(σu − σe))       unlimited if σd ≤ σe, and 0 if σd ≥ σu
        years left = (N − cycles used) / cycles a year

    Valid for one kind of cycle; for several, use turbine.fatigue-life. From stresses it is a screening estimate. It
    supports an authorised inspector's decision and does not replace the code.

    Traps: the amplitude is half the range. In a corrosive medium there is no endurance limit, so do not believe
    "unlimited" there. The stresses rise as the wall thins.
    """
    if (given.allowable_cycles is None) == (given.max_stress_mpa is None):
        raise Refusal("allowable_cycles", Text("give either this or max_stress_mpa, and not both"))
    rating = _Rating(given.allowable_cycles) if given.max_stress_mpa is None else _rate(given, given.max_stress_mpa)
    life_used: float | None = 0.0
    left = None
    if rating.cycles is not None:
        life_used = given.cycles_used / rating.cycles if rating.cycles else None
        left = max(0, rating.cycles - given.cycles_used)

    warnings = []
    if given.max_stress_mpa is not None:
        warnings.append(Text("This is a screening estimate for one kind of cycle, not a code fatigue analysis."))
    if left is not None and not exceeds(left, 0):
        warnings.append(Text("No allowed cycles are left."))
    return CyclicOutputs(
        amplitude_mpa=rating.amplitude,
        mean_stress_mpa=rating.mean,
        stress_ratio=rating.ratio,
        design_amplitude_mpa=rating.design_amplitude,
        allowable_cycles=rating.cycles,
        life_used=life_used,
        residual_cycles=left,
        residual_life_years=None if left is None else finite(left / given.cycles_per_year),
        warnings=warnings,
    )


def _rate(given: CyclicInputs, highest: float) -> _Rating:
    names = ("tensile_strength_mpa", "endurance_limit_mpa", "knee_cycles")
    strength, endurance, knee = (needed(given, name, Text("with the stresses")) for name in names)
    lowest = given.min_stress_mpa
    if reaches(highest, strength):
        raise Refusal("max_stress_mpa", Text("must be under the tensile strength"))
    if reaches(lowest, highest) or reaches(-strength, lowest):
        raise Refusal("min_stress_mpa", Text("must be under the highest stress, and above minus the tensile strength"))
    if reaches(endurance, strength):
        raise Refusal("endurance_limit_mpa", Text("must be under the tensile strength"))
    amplitude, mean = highest / 2 - lowest / 2, highest / 2 + lowest / 2
    design = given.required_margin * goodman.reversed_amplitude(amplitude, mean, strength)
    if reaches(endurance, design):
        cycles = None
    elif reaches(design, strength):
        cycles = 0.0
    else:
        cycles = math.pow(knee, (strength - design) / (strength - endurance))
    return _Rating(cycles, amplitude, mean, lowest / highest, design)
