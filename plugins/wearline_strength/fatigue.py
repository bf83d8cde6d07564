"""The chance of no fatigue failure under one kind of duty."""

import math

from pydantic import Field
from pydantic.config import JsonDict
from scipy.special import ndtri

from wearline.maths import duty_moments, sn_curve
from wearline.sdk import Inputs, Refusal, Text, computable, figure, method
from wearline_strength._margin import Age, MarginOutputs, RequiredLife, Scatter, Survival, finite

GREATEST_UNCAPPED_FACTOR = 2

_DUTY: JsonDict = {"section": Text("Duty")}
_CURVE: JsonDict = {"section": Text("Fatigue curve")}
_SCATTER: JsonDict = {"section": Text("Scatter")}
_LIFE: JsonDict = {"section": Text("Life")}


class FatigueInputs(Inputs):
    max_stress_mpa: float = Field(
        gt=0, description="The stress amplitude at the greatest load that acts for long.", json_schema_extra=_DUTY
    )
    cycles_per_h: float = Field(gt=0, description="Stress cycles in a running hour.", json_schema_extra=_DUTY)
    duty: duty_moments.StandardDuty = Field(
        "constant", description="How much of the time the load is near its greatest.", json_schema_extra=_DUTY
    )
    stress_law: duty_moments.StressLaw = Field(
        "proportional",
        description="Whether stress follows the load or, at a contact, its square root.",
        json_schema_extra=_DUTY,
    )
    damage_coefficient: float | None = Field(
        None, gt=0, le=1, description="From a measured spectrum; it replaces the duty.", json_schema_extra=_DUTY
    )
    endurance_limit_mpa: float = Field(
        gt=0, description="The fatigue limit of the part itself, not of a specimen.", json_schema_extra=_CURVE
    )
    handbook_survival: float = Field(
        0.5,
        ge=0.5,
        lt=1,
        description="The share of parts that reach that limit: 0.5 for a mean, 0.9 or 0.99 in gear standards.",
        json_schema_extra=_CURVE,
    )
    fatigue_exponent: float = Field(ge=1, description="m in stress^m × cycles = constant.", json_schema_extra=_CURVE)
    knee_cycles: float = Field(gt=0, description="The cycles at the endurance limit.", json_schema_extra=_CURVE)
    after_knee: sn_curve.AfterKnee = Field(
        "second-slope", description="How the curve goes on beyond the knee.", json_schema_extra=_CURVE
    )
    exponent_after_knee: float | None = Field(
        None,
        ge=1,
        description="The exponent of the second slope; 2m − 1 if left empty.",
        json_schema_extra={**_CURVE, "when": {"after_knee": ["second-slope"]}},
    )
    max_life_factor: float | None = Field(
        None, ge=1, description="The design code's cap on the gain for a short life.", json_schema_extra=_CURVE
    )
    load_cv: float = Field(
        0.12, ge=0, description="Of the greatest load, between machines: 0.1 to 0.15.", json_schema_extra=_SCATTER
    )
    duty_cv: float = Field(
        0, ge=0, description="Of the duty, between machines: 0.03 to 0.1.", json_schema_extra=_SCATTER
    )
    within_melt_cv: float = Field(
        0.05, ge=0, description="Of the endurance limit within one melt.", json_schema_extra=_SCATTER
    )
    between_melt_cv: float = Field(
        0.04, ge=0, description="Of the endurance limit between melts.", json_schema_extra=_SCATTER
    )
    notch_radius_cv: float = Field(
        0, ge=0, description="Of the radius of the fillet or groove.", json_schema_extra=_SCATTER
    )
    radius_sensitivity: float = Field(
        0.375,
        ge=0,
        description="The share of the radius's cv that reaches the limit: 0.3 to 0.45.",
        json_schema_extra=_SCATTER,
    )
    required_life_h: RequiredLife = Field(json_schema_extra=_LIFE)
    age_h: Age = Field(0, json_schema_extra=_LIFE)
    survival: Survival = Field(0.9, json_schema_extra=_LIFE)


class FatigueOutputs(MarginOutputs):
    damage_coefficient: float = Field(description="The share of cycles at full load that does the same damage.")
    equivalent_cycles: float = Field(description="Cycles at full load that stand for the required life.")
    life_factor: float = Field(description="The strength at those cycles over the endurance limit.")
    mean_limit_mpa: float = Field(description="The mean endurance limit.")
    strength_cv: float = Field(description="The scatter of the endurance limit.")
    stress_cv: float = Field(description="The scatter of the stress.")
    required_safety_factor: float | None = Field(description="The safety factor that just gives the survival.")
    life_at_survival_h: float | None = Field(description="The life from new at that survival; empty if unlimited.")
    residual_life_h: float | None = Field(description="That life less the age; empty if unlimited.")


@method("strength.fatigue", answers="Chance of no fatigue failure, one duty")
def fatigue(given: FatigueInputs) -> FatigueOutputs:
    """The duty is reduced to cycles at full stress σ, and the fatigue curve gives the strength at those cycles:

        a = √(within_melt_cv² + between_melt_cv² + (radius_sensitivity·notch_radius_cv)²)
        b = √(load_cv² + duty_cv²), halved for contact stress
        mean limit = endurance limit/(1 − Φ⁻¹(handbook_survival)·a)
        N = μ·cycles per hour·required life,   μ being the duty's moment of order m (m/2 for contact)
        K = (knee/N)^(1/m) before the knee, at most the cap; beyond it the second exponent holds
        n = K·mean limit/σ        reliability = Φ((n − 1)/√(n²a² + b²))

    The life at the required survival is the time at which n falls to the factor that just gives it. The residual
    life is that less the age: it takes no credit for having lasted so far.

    Valid for high-cycle fatigue, from 10,000 equivalent cycles up, with a normal strength and a normal stress.

    Traps: allow for the notch once, in the stress or in the limit. For contact stress only the order of the moment
    is halved, not the exponent in K. With a flat curve after the knee, 1 % of stress can part a short life from an
    unlimited one.
    """
    scatter = _scatter(given)
    quoted_share = 1 - float(ndtri(given.handbook_survival)) * scatter.limit_cv
    if quoted_share <= 0:
        raise Refusal("handbook_survival", Text("is too high for so much scatter: no mean limit has that quantile"))
    mean_limit = given.endurance_limit_mpa / quoted_share
    factor_at_knee = computable(mean_limit / given.max_stress_mpa, "max_stress_mpa")

    order = duty_moments.moment_order(given.fatigue_exponent, given.stress_law)
    coefficient = computable(given.damage_coefficient or duty_moments.standard(given.duty, order), "fatigue_exponent")
    rate = computable(coefficient * given.cycles_per_h, "cycles_per_h")
    cycles = computable(rate * given.required_life_h, "required_life_h")
    curve = sn_curve.Curve.of(given.knee_cycles, given.fatigue_exponent, given.after_knee, given.exponent_after_knee)
    life_factor = curve.life_factor(cycles, given.max_life_factor)
    life = curve.cycles_at_factor(scatter.required_factor / factor_at_knee, given.max_life_factor) / rate

    warnings = scatter.warnings()
    if cycles < sn_curve.LOW_CYCLE_LIMIT:
        warnings.append(
            Text(
                "{cycles} equivalent cycles is low-cycle fatigue, which this curve does not describe.",
                cycles=figure(cycles),
            )
        )
    if life_factor > GREATEST_UNCAPPED_FACTOR and given.max_life_factor is None:
        warnings.append(Text("The life factor is above 2, where design codes cap it: give max_life_factor."))
    return FatigueOutputs(
        damage_coefficient=coefficient,
        equivalent_cycles=cycles,
        life_factor=life_factor,
        mean_limit_mpa=mean_limit,
        strength_cv=scatter.limit_cv,
        stress_cv=scatter.demand_cv,
        **scatter.outputs(life_factor * factor_at_knee),
        required_safety_factor=finite(scatter.required_factor),
        life_at_survival_h=finite(life),
        residual_life_h=finite(max(0.0, life - given.age_h)),
        warnings=warnings,
    )


def _scatter(given: FatigueInputs) -> Scatter:
    notch_cv = given.radius_sensitivity * given.notch_radius_cv
    return Scatter.of(
        math.hypot(given.within_melt_cv, given.between_melt_cv, notch_cv),
        math.hypot(given.load_cv, given.duty_cv) / (2 if given.stress_law == "contact" else 1),
        given.survival,
        sources=("load_cv", "duty_cv", "within_melt_cv", "between_melt_cv", "notch_radius_cv"),
    )
