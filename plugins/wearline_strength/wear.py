"""Wear life from a known wear intensity, before anything is measured."""

import math
from typing import Self

from pydantic import Field, model_validator
from pydantic.config import JsonDict

from wearline.sdk import Inputs, Refusal, Text, computable, figure, method
from wearline_strength._margin import Age, MarginOutputs, RequiredLife, Scatter, Survival

MM_PER_H_IN_M_PER_S = 3.6e6
GREATEST_NORMAL_CV = 0.4
GREATEST_RATIO = 3

_SIZES: JsonDict = {"section": Text("Sizes")}
_WEAR: JsonDict = {"section": Text("Wear")}
_CONDITIONS: JsonDict = {"section": Text("Working conditions")}
_SCATTER: JsonDict = {"section": Text("Scatter")}
_LIFE: JsonDict = {"section": Text("Life")}


class WearInputs(Inputs):
    wear_intensity: float = Field(
        gt=0,
        description="Mean depth worn over distance slid, without unit; of both surfaces for a clearance.",
        json_schema_extra=_WEAR,
    )
    sliding_speed_m_s: float = Field(gt=0, description="The speed at which the surfaces rub.", json_schema_extra=_WEAR)
    initial_mm: float = Field(description="The mean size or clearance when new.", json_schema_extra=_SIZES)
    limit_mm: float = Field(
        description="The size at which it is worn out; for a chain, about 3 % over its pitch.", json_schema_extra=_SIZES
    )
    initial_sd_mm: float = Field(
        0, ge=0, description="The scatter of the new size: a sixth of its tolerance.", json_schema_extra=_SIZES
    )
    mate_sd_mm: float = Field(0, ge=0, description="The same for the mating part.", json_schema_extra=_SIZES)
    pressure_ratio: float = Field(
        1, gt=0, description="Working pressure over that of the wear test.", json_schema_extra=_CONDITIONS
    )
    friction_ratio: float = Field(
        1, gt=0, description="Working friction over that of the wear test.", json_schema_extra=_CONDITIONS
    )
    abrasive_ratio: float = Field(
        1, gt=0, description="Working feed of abrasive over that of the wear test.", json_schema_extra=_CONDITIONS
    )
    hardness: float | None = Field(
        None, gt=0, description="Of the wearing surface, on any one scale.", json_schema_extra=_CONDITIONS
    )
    mate_hardness: float | None = Field(
        None, gt=0, description="Of the mating surface, if that wears too.", json_schema_extra=_CONDITIONS
    )
    test_hardness: float | None = Field(
        None, gt=0, description="The effective hardness of the pair in the wear test.", json_schema_extra=_CONDITIONS
    )
    pressure_exponent: float = Field(
        1,
        ge=0,
        description="1 in dry or boundary friction up to 0.75 of the seizure pressure, or with a known feed of "
        "abrasive; 2 to 3 nearer seizure; up to 3 in mixed lubrication.",
        json_schema_extra=_CONDITIONS,
    )
    friction_exponent: float = Field(
        1, ge=0, description="Usually 1; 0 with a known feed of abrasive.", json_schema_extra=_CONDITIONS
    )
    hardness_exponent: float = Field(
        1,
        gt=0,
        description="1 for steel on another material; 2 to 3 if both are hardened steel.",
        json_schema_extra=_CONDITIONS,
    )
    rescale: bool = Field(
        True,
        description="Turn off if the intensity is already the working one: the ratios then only add scatter.",
        json_schema_extra=_CONDITIONS,
    )
    pressure_cv: float = Field(0, ge=0, description="Of the pressure.", json_schema_extra=_SCATTER)
    friction_cv: float = Field(0, ge=0, description="Of the friction.", json_schema_extra=_SCATTER)
    abrasive_cv: float = Field(0, ge=0, description="Of the feed of abrasive.", json_schema_extra=_SCATTER)
    hardness_cv: float = Field(0, ge=0, description="Of the hardness.", json_schema_extra=_SCATTER)
    mate_hardness_cv: float = Field(0, ge=0, description="Of the mate's hardness.", json_schema_extra=_SCATTER)
    pressure_exponent_sd: float = Field(
        0, ge=0, description="The doubt about the pressure exponent.", json_schema_extra=_SCATTER
    )
    friction_exponent_sd: float = Field(
        0, ge=0, description="The doubt about the friction exponent.", json_schema_extra=_SCATTER
    )
    hardness_exponent_sd: float = Field(
        0, ge=0, description="The doubt about the hardness exponent.", json_schema_extra=_SCATTER
    )
    required_life_h: RequiredLife = Field(json_schema_extra=_LIFE)
    age_h: Age = Field(0, json_schema_extra=_LIFE)
    survival: Survival = Field(0.9, json_schema_extra=_LIFE)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.limit_mm == self.initial_mm:
            raise Refusal("limit_mm", Text("must differ from initial_mm"))
        if self.hardness is None and (self.mate_hardness or self.test_hardness):
            raise Refusal("hardness", Text("is required with mate_hardness or test_hardness"))
        return self


class WearOutputs(MarginOutputs):
    intensity: float = Field(description="The mean wear intensity at work.")
    intensity_cv: float = Field(description="Its scatter.")
    effective_hardness: float | None = Field(description="The hardness of the pair, taken as one surface.")
    effective_hardness_cv: float = Field(description="Its scatter.")
    allowance_mm: float = Field(description="The wear that is allowed.")
    allowance_cv: float = Field(description="Its scatter.")
    mean_wear_mm: float = Field(description="The mean wear over the required life.")
    median_life_h: float = Field(description="The life that half of such parts reach.")
    life_at_survival_h: float = Field(description="The life from new at the required survival.")
    residual_life_h: float = Field(description="That life less the age.")


@method("strength.wear", answers="Wear life before any wear is measured")
def wear(given: WearInputs) -> WearOutputs:
    """A wear intensity I₀ from a test is scaled by the ratios r of pressure, friction, abrasive and hardness, with
    exponents m, j and l. If both surfaces wear, the pair has the hardness H = (H₁^(−l) + H₂^(−l))^(−1/l).

        I = I₀·r_p^m·r_f^j·r_q/r_H^l        wear rate w = 3.6e6·I·speed, in mm/h
        b² = (m·v_p)² + (j·v_f)² + (l·v_H)² + v_q² + Σ (exponent's sd·ln r)²,   each v being a cv
        allowance Δ = |limit − initial|        a = √(initial_sd² + mate_sd²)/Δ
        n = Δ/(w·required life)        reliability = Φ((n − 1)/√(n²a² + b²))

    The median life is Δ/w. The life at the required survival is that over the factor n which just gives it.

    Valid for steady wear, with ratios from a third to three and b up to 0.4. It is a first forecast: once wear has
    been measured, use wear.trend or wear.power-law.

    Traps: running-in, heating and a change in the kind of friction are left out. A pair's hardness is below that of
    either surface, so work out test_hardness in the same way.
    """
    hardness, hardness_cv = _effective_hardness(given)
    hardness_ratio = hardness / given.test_hardness if hardness is not None and given.test_hardness else 1.0
    ratios = {
        "pressure": given.pressure_ratio,
        "friction": given.friction_ratio,
        "abrasive": given.abrasive_ratio,
        "hardness": computable(hardness_ratio, "test_hardness"),
    }
    intensity = given.wear_intensity
    if given.rescale:
        intensity *= math.pow(given.pressure_ratio, given.pressure_exponent) * given.abrasive_ratio
        intensity *= math.pow(given.friction_ratio, given.friction_exponent)
        intensity /= math.pow(hardness_ratio, given.hardness_exponent)
    rate = computable(MM_PER_H_IN_M_PER_S * intensity * given.sliding_speed_m_s, "wear_intensity")
    allowance = computable(abs(given.limit_mm - given.initial_mm), "limit_mm")
    median_life = computable(allowance / rate, "wear_intensity")
    scatter = Scatter.of(
        math.hypot(given.initial_sd_mm, given.mate_sd_mm) / allowance,
        _intensity_cv(given, hardness_cv, hardness_ratio),
        given.survival,
        sources=("pressure_cv", "friction_cv", "abrasive_cv", "hardness_cv", "initial_sd_mm", "mate_sd_mm"),
    )
    life = median_life / scatter.required_factor

    warnings = scatter.warnings()
    if scatter.demand_cv > GREATEST_NORMAL_CV:
        warnings.append(
            Text(
                "The wear rate has a cv of {demand_cv}: above 0.4 a normal law is rough.",
                demand_cv=figure(scatter.demand_cv),
            )
        )
    warnings += [
        Text(
            "The {name} is {ratio} times that of the wear test. So far from it, the kind of wear may change.",
            name=name,
            ratio=figure(ratio),
        )
        for name, ratio in ratios.items()
        if not 1 / GREATEST_RATIO <= ratio <= GREATEST_RATIO
    ]
    return WearOutputs(
        intensity=intensity,
        intensity_cv=scatter.demand_cv,
        effective_hardness=hardness,
        effective_hardness_cv=hardness_cv,
        allowance_mm=allowance,
        allowance_cv=scatter.limit_cv,
        mean_wear_mm=rate * given.required_life_h,
        **scatter.outputs(median_life / given.required_life_h),
        median_life_h=median_life,
        life_at_survival_h=life,
        residual_life_h=max(0.0, life - given.age_h),
        warnings=warnings,
    )


def _effective_hardness(given: WearInputs) -> tuple[float | None, float]:
    if given.hardness is None or given.mate_hardness is None:
        return given.hardness, given.hardness_cv
    softer, exponent = min(given.hardness, given.mate_hardness), given.hardness_exponent
    own, mate = (math.pow(softer / one, exponent) for one in (given.hardness, given.mate_hardness))
    cv = math.hypot(own * given.hardness_cv, mate * given.mate_hardness_cv) / (own + mate)
    return softer * math.pow(own + mate, -1 / exponent), cv


def _intensity_cv(given: WearInputs, hardness_cv: float, hardness_ratio: float) -> float:
    return math.hypot(
        given.pressure_exponent * given.pressure_cv,
        given.friction_exponent * given.friction_cv,
        given.hardness_exponent * hardness_cv,
        given.abrasive_cv,
        given.pressure_exponent_sd * math.log(given.pressure_ratio),
        given.friction_exponent_sd * math.log(given.friction_ratio),
        given.hardness_exponent_sd * math.log(hardness_ratio),
    )
