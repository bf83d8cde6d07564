"""The deepest pit on a whole surface, from the deepest in each of a few patches."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, BaseModel, Field

from wearline.maths import power_law
from wearline.sdk import Inputs, Outputs, Refusal, Text, exceeds, figure, method, reaches
from wearline_vessel._numbers import finite


def _not_all_equal(depths: list[float]) -> list[float]:
    if not exceeds(max(depths), min(depths)):
        raise ValueError("must not all be equal, as their scatter is what is extrapolated")
    return depths


PitDepths = Annotated[
    list[Annotated[float, Field(gt=0)]],
    Field(min_length=5, max_length=100_000, description="The deepest pit in each of five or more equal patches."),
    AfterValidator(_not_all_equal),
]


class PittingInputs(Inputs):
    pit_depths_mm: PitDepths
    patch_area_m2: float = Field(gt=0, description="The area of one patch.")
    total_area_m2: float = Field(gt=0, description="The whole surface that sees the same service.")
    thickness_mm: float = Field(gt=0, description="The wall around the pits.")
    minimum_ligament_mm: float = Field(0, ge=0, description="The metal that must stay under a pit; 0 means a leak.")
    survival: float = Field(0.95, ge=0.5, lt=1, description="The required chance that no pit is deeper.")
    age_years: float | None = Field(None, gt=0, description="How long the pits had been growing when measured.")
    growth_exponent: float = Field(
        1, ge=0.2, le=1, description="Depth grows as age to this power. Keep 1 unless you know that the pits slow down."
    )
    sampling_allowance: bool = Field(True, description="Allow for the error of fitting to so few patches.")


class PatchDistribution(BaseModel):
    kind: Literal["gumbel"] = Field("gumbel", description="The law of the largest value.")
    location: float = Field(description="The most likely depth of a patch's deepest pit, in mm.")
    scale: float = Field(description="Its spread, in mm.")


class PittingOutputs(Outputs):
    patch_distribution: PatchDistribution = Field(description="The law of the deepest pit in one patch.")
    area_ratio: float = Field(description="How many patches make up the whole surface.")
    most_likely_depth_mm: float = Field(description="The likeliest depth of the deepest pit. Never plan on it.")
    depth_at_survival_mm: float = Field(description="The depth that no pit exceeds, with the required chance.")
    depth_standard_error_mm: float = Field(description="The sampling error of that depth.")
    design_depth_mm: float = Field(description="The depth to plan on.")
    reliability: float = Field(description="The chance that no pit has reached the allowed depth yet.")
    life_at_survival_years: float | None = Field(description="The age at which the design depth is the allowed depth.")
    residual_life_years: float | None = Field(description="What was left of that life when the pits were measured.")


@method("vessel.pitting", answers="Deepest pit on the whole surface")
def pitting(given: PittingInputs) -> PittingOutputs:
    """Extreme-value extrapolation from n sampled patches to a surface T patches large.

    A Gumbel law, F(x) = exp(−exp(−(x − u)/α)), is fitted to the patches' deepest pits by maximum likelihood. The
    deepest pit of the whole surface then follows F^T. With y = ln T − ln(−ln survival), the allowed depth
    d = wall − ligament, and the growth exponent k:

        most likely depth = u + α · ln T
        depth at survival = u + α · y
        standard error    = α · √((1.1087 + 0.5140·y + 0.6079·y²) / n)
        design depth      = depth at survival + Student's t(survival; n − 1) · standard error
        reliability       = exp(−T · exp(−(d − u)/α))
        life              = age · (d / design depth)^(1/k)

    The design depth is never less than the deepest pit measured, and the reliability is 0 once a measured pit has
    reached d. Without the sampling allowance the t term is dropped.

    Valid for equal patches drawn fairly from one kind of exposure, with one value for each. Leave out patches with no
    pit, and shrink the total area in proportion. It supports an authorised inspector's decision and does not replace
    the code.

    Traps: the most likely depth is exceeded 63 % of the time. The reliability carries no sampling allowance, so it
    flatters a small survey. A line on Gumbel paper or a fit by moments gives other figures. Too long an age, or an
    exponent below 1 with no evidence for it, makes the life too long.
    """
    count, deepest = len(given.pit_depths_mm), max(given.pit_depths_mm)
    if exceeds(sampled := count * given.patch_area_m2, given.total_area_m2):
        raise Refusal("total_area_m2", Text("must be at least the area sampled, {sampled:.6g} m²", sampled=sampled))
    if reaches(given.minimum_ligament_mm, given.thickness_mm):
        raise Refusal("minimum_ligament_mm", Text("must be less than the wall around the pits"))
    allowed = given.thickness_mm - given.minimum_ligament_mm
    location, scale = _fit_gumbel(given.pit_depths_mm)
    area_ratio = finite(given.total_area_m2 / given.patch_area_m2)
    log_ratio = math.log(given.total_area_m2) - math.log(given.patch_area_m2)

    variate = log_ratio - math.log(-math.log(given.survival))
    depth = finite(location + scale * variate)
    error = finite(scale * math.sqrt((1.1087 + 0.5140 * variate + 0.6079 * variate**2) / count))
    allowance = _student(given.survival, count - 1) * error if given.sampling_allowance else 0
    design_depth = max(deepest, finite(depth + allowance))
    expected_through = math.exp(min(log_ratio - (allowed - location) / scale, 700))
    life = residual = None
    if given.age_years is not None:
        life = finite(
            power_law.age_at(allowed, damage=design_depth, age=given.age_years, exponent=given.growth_exponent)
        )
        residual = max(0, life - given.age_years)

    warnings = []
    if count < 10:
        warnings.append(
            Text("The fit rests on only {count} patches; ten or more would give a firmer figure.", count=count)
        )
    if exceeds(area_ratio, 1000):
        warnings.append(
            Text(
                "The surface is {area_ratio} patches large, which is a long way to extrapolate.",
                area_ratio=figure(area_ratio),
            )
        )
    if exceeds(deepest, depth):
        warnings.append(
            Text(
                "A measured pit is deeper than the fit expects anywhere on the surface. "
                "A second mechanism may be at work, and the reliability is then too high."
            )
        )
    return PittingOutputs(
        patch_distribution=PatchDistribution(location=location, scale=scale),
        area_ratio=area_ratio,
        most_likely_depth_mm=finite(location + scale * log_ratio),
        depth_at_survival_mm=depth,
        depth_standard_error_mm=error,
        design_depth_mm=design_depth,
        reliability=0 if reaches(deepest, allowed) else math.exp(-expected_through),
        life_at_survival_years=life,
        residual_life_years=residual,
        warnings=warnings,
    )


def _fit_gumbel(depths: Sequence[float]) -> tuple[float, float]:
    """Maximum-likelihood location and scale, found by bisection on depths scaled to 0..1."""
    shallowest, spread = min(depths), max(depths) - min(depths)
    excess = (np.array(depths) - shallowest) / spread
    mean = float(excess.mean())
    low, high = 0.0, mean
    for _ in range(50):
        scale = (low + high) / 2
        weights = np.exp(-excess / scale)
        if scale < mean - (excess * weights).sum() / weights.sum():
            low = scale
        else:
            high = scale
    return shallowest - spread * scale * math.log(weights.mean()), spread * scale


def _student(probability: float, freedom: int) -> float:
    from scipy.special import stdtrit  # Only this method of the family needs scipy, which is slow to load.

    return float(stdtrit(freedom, probability))
