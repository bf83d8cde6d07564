"""A part's endurance limit from that of small specimens."""

import math
from typing import Literal

from pydantic import Field
from pydantic.config import JsonDict
from scipy.special import log_ndtr, ndtri_exp

from wearline.sdk import Inputs, Outputs, Refusal, Text, computable, method

SPECIMEN_CRITERION_MM2 = 88.3
"""Perimeter over gradient for a smooth 7.5 mm bar in rotating bending."""
DEEP_STEP_RATIO = 1.5

_LEFT_OUT = Text("Surface finish, hardening and corrosion are not included.")
_GRADIENT: JsonDict = {"when": {"theory": ["gradient"]}}
_WEAKEST_LINK: JsonDict = {"when": {"theory": ["weakest-link"]}}


class SimilarityInputs(Inputs):
    theory: Literal["gradient", "weakest-link"] = Field(
        "gradient", description="By the stress gradient (Serensen and Kogaev), or by the highly stressed volume."
    )
    specimen_endurance_mpa: float = Field(
        gt=0, description="The specimens' median limit; for the gradient theory, of 7.5 mm bars in rotating bending."
    )
    diameter_mm: float | None = Field(None, gt=0, description="The part's diameter at the critical section.")
    stress_concentration: float = Field(1, ge=1, description="The theoretical factor of the part's notch.")
    loading: Literal["bending", "tension"] = Field(
        "bending", description="Rotating bending, or push and pull.", json_schema_extra=_GRADIENT
    )
    notch_radius_mm: float | None = Field(
        None, gt=0, description="The radius of the groove or fillet, if there is one.", json_schema_extra=_GRADIENT
    )
    shoulder_diameter_mm: float | None = Field(
        None, gt=0, description="The larger diameter, if the notch is a step.", json_schema_extra=_GRADIENT
    )
    perimeter_mm: float | None = Field(
        None,
        gt=0,
        description="The highly stressed length, in place of π·diameter. For a gear tooth, the face width of each "
        "working flank.",
        json_schema_extra=_GRADIENT,
    )
    gradient_per_mm: float | None = Field(
        None, gt=0, description="The relative stress gradient, if it is known.", json_schema_extra=_GRADIENT
    )
    size_exponent: float = Field(
        0.1, gt=0, description="How strongly the material feels size.", json_schema_extra=_GRADIENT
    )
    large_size_factor: float = Field(
        0.5, gt=0, lt=1, description="The share of the limit left in a very large part.", json_schema_extra=_GRADIENT
    )
    log10_sd: float = Field(
        0.047,
        gt=0,
        title="Base-10 log sd",
        description="The material's scatter: 0.045 to 0.05 for steel, 0.05 to 0.06 for light alloys.",
        json_schema_extra=_GRADIENT,
    )
    specimen_cv: float | None = Field(
        None,
        gt=0,
        le=0.3,
        description="Within one melt: 0.03 to 0.05 for carbon steel, 0.04 to 0.08 for cast iron.",
        json_schema_extra=_WEAKEST_LINK,
    )
    volume_ratio: float | None = Field(
        None,
        gt=0,
        description="Highly stressed volume of the part over the specimen's; if empty, the ratio of diameters cubed.",
        json_schema_extra=_WEAKEST_LINK,
    )
    specimen_diameter_mm: float = Field(
        7.5, gt=0, description="The diameter of the specimens.", json_schema_extra=_WEAKEST_LINK
    )


class SimilarityOutputs(Outputs):
    endurance_limit_mpa: float = Field(description="The part's median limit, as a nominal stress.")
    local_limit_mpa: float = Field(description="The same, as the peak stress in the notch.")
    within_melt_cv: float = Field(description="The scatter of the part's limit within one melt.")
    size_factor: float = Field(description="The local limit over the specimens' limit.")
    perimeter_mm: float | None = Field(None, description="Gradient theory: the highly stressed length.")
    gradient_per_mm: float | None = Field(None, description="Gradient theory: the relative stress gradient.")
    size_term: float | None = Field(None, description="Gradient theory: the gain over a very large part.")
    volume_ratio: float | None = Field(None, description="Weakest link: the ratio of stressed volumes.")
    location_shift: float | None = Field(None, description="Weakest link: the median's shift, in deviations.")
    scatter_ratio: float | None = Field(None, description="Weakest link: the larger body's sd over the smaller's.")


@method("strength.similarity", answers="A part's endurance limit from small specimens")
def similarity(given: SimilarityInputs) -> SimilarityOutputs:
    """The more metal is near the peak stress, the likelier a weak spot, and the lower the limit σ beside the
    specimens' σ₀.

    Gradient theory: L = π·d. G is 2/d in bending and 0 in tension, plus 2/ρ for a groove or 2.3·(1 + ψ)/ρ for a step,
    where ψ = 1/(4·√((D − d)/(2ρ)) + 2), or 0 from D/d = 1.5 up. With ε the large-size factor and ν the size exponent:

        ξ = (1 − ε)/ε·(L/(88.3·G))^(−ν)        σ = ε·σ₀·(1 + ξ)        cv = ξ·(1 − 10^(−2S))/(2·(1 + ξ))

    Weakest link: with the volume ratio n, k = max(n, 1/n) and the specimens' cv v₀:

        μ = Φ⁻¹(0.5^(1/k))        e = (Φ⁻¹(Φ(2)^(1/k)) − μ)/2
        larger part:   σ = σ₀·(1 − μ·v₀),   cv = e·v₀/(1 − μ·v₀)
        smaller part:  cv = v₀/(e + μ·v₀),  σ = σ₀/(1 − μ·cv)

    Valid for polished parts of the specimens' own melt. Both theories fit a normal law at the median and at 97.7 %
    survival. The cube of the ratio of diameters holds only for like shapes, loaded alike.

    Traps: at a sharp notch the local limit is above the specimens'. Compare a nominal stress with
    endurance_limit_mpa, which is divided by the stress concentration.
    """
    return _by_gradient(given) if given.theory == "gradient" else _by_weakest_link(given)


def _by_gradient(given: SimilarityInputs) -> SimilarityOutputs:
    perimeter = given.perimeter_mm or math.pi * _diameter(given, Text("perimeter_mm and gradient_per_mm are"))
    gradient = given.gradient_per_mm or _gradient(given)
    criterion = computable(perimeter / (SPECIMEN_CRITERION_MM2 * gradient), "diameter_mm")
    floor = given.large_size_factor
    term = computable((1 - floor) / floor * math.pow(criterion, -given.size_exponent), "size_exponent")
    cv = -math.expm1(-2 * math.log(10) * given.log10_sd) * term / (1 + term) / 2
    return _outputs(given, floor * (1 + term), cv, perimeter_mm=perimeter, gradient_per_mm=gradient, size_term=term)


def _gradient(given: SimilarityInputs) -> float:
    diameter = _diameter(given, Text("perimeter_mm and gradient_per_mm are"))
    radius, shoulder = given.notch_radius_mm, given.shoulder_diameter_mm
    smooth = 2 / diameter if given.loading == "bending" else 0.0
    if shoulder is not None and shoulder <= diameter:
        raise Refusal("shoulder_diameter_mm", Text("must be above diameter_mm"))
    if radius is None:
        if shoulder is not None:
            raise Refusal("notch_radius_mm", Text("is required for a step"))
        if not smooth:
            raise Refusal(
                "loading", Text("a smooth bar in tension has no stress gradient: use the weakest-link theory")
            )
        return smooth
    if shoulder is None:
        return smooth + 2 / radius
    is_deep = round(shoulder / diameter, 9) >= DEEP_STEP_RATIO
    shallowness = 0 if is_deep else 1 / (4 * math.sqrt((shoulder - diameter) / 2 / radius) + 2)
    return smooth + 2.3 * (1 + shallowness) / radius


def _by_weakest_link(given: SimilarityInputs) -> SimilarityOutputs:
    if (specimen_cv := given.specimen_cv) is None:
        raise Refusal("specimen_cv", Text("is required by the weakest-link theory"))
    ratio = given.volume_ratio or (_diameter(given, Text("volume_ratio is")) / given.specimen_diameter_mm) ** 3
    links = computable(max(ratio, 1 / ratio), "volume_ratio")
    shift = float(ndtri_exp(math.log(0.5) / links))
    narrowing = computable((float(ndtri_exp(log_ndtr(2.0) / links)) - shift) / 2, "volume_ratio")
    loss = shift * specimen_cv
    if ratio < 1:
        size_factor, cv = 1 + loss / narrowing, specimen_cv / (narrowing + loss)
    elif loss < 1:
        size_factor, cv = 1 - loss, narrowing * specimen_cv / (1 - loss)
    else:
        raise Refusal("specimen_cv", Text("is so large that a part of this size would have no strength left"))
    return _outputs(given, size_factor, cv, volume_ratio=ratio, location_shift=shift, scatter_ratio=narrowing)


def _diameter(given: SimilarityInputs, substitute: str) -> float:
    if given.diameter_mm is None:
        raise Refusal("diameter_mm", Text("is required unless {substitute} given", substitute=substitute))
    return given.diameter_mm


def _outputs(given: SimilarityInputs, size_factor: float, cv: float, **working: float) -> SimilarityOutputs:
    local_limit = size_factor * given.specimen_endurance_mpa
    limits = {"local_limit_mpa": local_limit, "endurance_limit_mpa": local_limit / given.stress_concentration}
    return SimilarityOutputs.model_validate(
        {**limits, **working, "within_melt_cv": cv, "size_factor": size_factor, "warnings": [_LEFT_OUT]}
    )
