"""A corrosion rate from a weighed coupon or a handbook, and its resistance grade."""

import math
from typing import Literal

from pydantic import Field

from wearline.sdk import Inputs, Outputs, Refusal, Text, exceeds, method, needed, reaches
from wearline_vessel._numbers import finite

Group = Literal[
    "fully-resistant", "highly-resistant", "resistant", "reduced-resistance", "low-resistance", "not-resistant"
]

_HOURS_PER_YEAR = 8766
_WATERLINE_FACTORS = {"none": 1, "temperate": 2, "tropical": 4}
_GRADES: tuple[tuple[float, Group], ...] = (
    (0.001, "fully-resistant"),
    (0.005, "highly-resistant"),
    (0.01, "highly-resistant"),
    (0.05, "resistant"),
    (0.1, "resistant"),
    (0.5, "reduced-resistance"),
    (1, "reduced-resistance"),
    (5, "low-resistance"),
    (10, "low-resistance"),
    (math.inf, "not-resistant"),
)


class CorrosionInputs(Inputs):
    mass_loss_g: float | None = Field(None, ge=0, description="What the cleaned coupon lost. Or give a base rate.")
    exposed_area_mm2: float | None = Field(None, gt=0, description="The coupon's area: both faces and the edges.")
    exposure_h: float | None = Field(None, gt=0, description="How long the coupon was exposed.")
    density_kg_m3: float = Field(7850, gt=0, description="The density of the coupon's metal.")
    base_rate_mm_per_year: float | None = Field(
        None,
        ge=0,
        description=(
            "A known rate, in place of a coupon. In dry clean air and in damp industrial air: carbon steel, low-alloy "
            "steel and cast iron 0–0.005 and about 0.1; zinc and aluminium alloys 0–0.0005 and 0.004–0.02; "
            "stainless steel about 0 in both."
        ),
    )
    waterline: Literal["none", "temperate", "tropical"] = Field(
        "none",
        description="A changing liquid level: twice the immersed rate in a temperate climate, 4 times in the tropics.",
    )
    acid_gas_factor: float = Field(1, ge=1, le=5, description="How much acid gases in the air speed the attack.")
    corrosion_allowance_mm: float | None = Field(None, ge=0, description="The metal that may be lost.")


class CorrosionOutputs(Outputs):
    base_rate_mm_per_year: float = Field(description="The rate given, or the coupon's.")
    rate_mm_per_year: float = Field(description="The base rate times both factors.")
    grade: int = Field(description="The resistance grade, from 1 (best) to 10.")
    group: Group = Field(description="The grade in words.")
    allowance_life_years: float | None = Field(description="How long the corrosion allowance lasts.")


@method("vessel.corrosion-rate", answers="Corrosion rate and grade from a coupon")
def corrosion_rate(given: CorrosionInputs) -> CorrosionOutputs:
    """A rate of uniform corrosion, for use until a wall has been surveyed twice.

        base rate = mass loss · 10⁶ / (density · area) · 8766 / hours
        rate      = base rate · waterline factor · acid gas factor
        life      = corrosion allowance / rate

    Grades 1 to 9 end at 0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5 and 10 mm a year; anything faster is grade 10. A
    rate on a boundary takes the better grade.

    Valid for even attack under the conditions that the coupon saw. Humid air, heat, contact with a nobler metal, stray
    currents and bacteria all speed corrosion, and none is modelled. It supports an authorised inspector's decision and
    does not replace the code.

    Traps: use no factor for a condition that the coupon was already exposed to. Weighing cannot show pits, crevices or
    attack between grains. ASTM G1 takes a year as 8760 hours, and so gives 0.07 % less.
    """
    base_rate = _base_rate(given)
    factor = _WATERLINE_FACTORS[given.waterline] * given.acid_gas_factor
    rate = finite(base_rate * factor)
    index = next(index for index, (bound, _) in enumerate(_GRADES) if reaches(bound, rate))
    allowance = given.corrosion_allowance_mm
    rough = Text("The waterline and acid gas factors are rough textbook figures, and their product is rougher still.")
    return CorrosionOutputs(
        base_rate_mm_per_year=base_rate,
        rate_mm_per_year=rate,
        grade=index + 1,
        group=_GRADES[index][1],
        allowance_life_years=finite(allowance / rate) if allowance is not None and exceeds(rate, 0) else None,
        warnings=[rough] if exceeds(factor, 1) else [],
    )


def _base_rate(given: CorrosionInputs) -> float:
    if given.mass_loss_g is None:
        if given.base_rate_mm_per_year is None:
            raise Refusal("mass_loss_g", Text("is required unless base_rate_mm_per_year is given"))
        return given.base_rate_mm_per_year
    if given.base_rate_mm_per_year is not None:
        raise Refusal("mass_loss_g", Text("cannot be given together with base_rate_mm_per_year"))
    area, hours = (needed(given, name, Text("with a mass loss")) for name in ("exposed_area_mm2", "exposure_h"))
    return given.mass_loss_g * 1e6 / (given.density_kg_m3 * area) * _HOURS_PER_YEAR / hours
