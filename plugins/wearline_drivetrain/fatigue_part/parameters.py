"""The nameplate data of a `fatigue-part`."""

from typing import Any, Literal

from pydantic import Field
from pydantic.config import JsonDict

from wearline.sdk import Inputs, Text
from wearline.sdk.damage import DamageLimit, LifeLogSd, MeterName, PriorDamage
from wearline.sdk.fatigue import CountedCycles, FatigueCurve
from wearline_drivetrain.fatigue_life import EnduranceCv, PlannedDuty

NAME = Text("Fatigue")

_MIX: JsonDict = {"section": Text("Or a mix of duties")}
_SINGLE: JsonDict = {"section": Text("Or a single duty")}
_LOADING = {"blocks", "duties", "max_stress_mpa", "cycles_per_h", "duty", "stress_law", "damage_coefficient"}


class MeteredDuty(PlannedDuty):
    meter: MeterName | None = Field(None, description="The meter, if any, that logs running in this duty.")


class FatigueParameters(FatigueCurve):
    blocks: CountedCycles = []

    duties: list[MeteredDuty] = Field(
        [], max_length=100, description="One row for each gear, road or product.", json_schema_extra=_MIX
    )
    endurance_cv: EnduranceCv = Field(0.08, json_schema_extra=_MIX)
    usage_log_sd: float = Field(
        0, ge=0, description="The sd of the logarithm of the damage rate between machines.", json_schema_extra=_MIX
    )

    max_stress_mpa: float | None = Field(
        None, gt=0, description="The stress amplitude at the greatest lasting load.", json_schema_extra=_SINGLE
    )
    cycles_per_h: float | None = Field(None, gt=0, description="Stress cycles in an hour.", json_schema_extra=_SINGLE)
    duty: Literal["constant", "heavy", "medium-uniform", "medium-normal", "light", "very-light"] = Field(
        "constant", description="How near the load usually is to its greatest.", json_schema_extra=_SINGLE
    )
    stress_law: Literal["proportional", "contact"] = Field(
        "proportional", description="At a contact, stress follows the root of the load.", json_schema_extra=_SINGLE
    )
    damage_coefficient: float | None = Field(
        None, gt=0, le=1, description="From a measured spectrum, in place of the duty.", json_schema_extra=_SINGLE
    )
    load_cv: float = Field(0.12, ge=0, description="Scatter of the load between machines.", json_schema_extra=_SINGLE)
    within_melt_cv: float = Field(
        0.05, ge=0, description="Scatter of the endurance limit within a melt.", json_schema_extra=_SINGLE
    )
    between_melt_cv: float = Field(
        0.04, ge=0, description="Scatter of the endurance limit between melts.", json_schema_extra=_SINGLE
    )
    max_life_factor: float | None = Field(
        None, ge=1, description="The design code's cap on strength at short lives.", json_schema_extra=_SINGLE
    )

    prior_damage: PriorDamage = Field(0, description="Damage that neither the age nor the meters account for.")
    damage_limit: DamageLimit = Field(
        1, description="For load records and counted cycles: the median damage sum at failure."
    )
    life_log_sd: LifeLogSd = Field(
        None,
        description="For load records and counted cycles: the sd of the natural logarithm of life; 0 for a design "
        "curve. Left blank, it is a typical 0.691 with a curve, and 0 for lives that the maker declares.",
    )

    def shared_with(self, inputs: type[Inputs]) -> dict[str, Any]:
        """The values given here that a method takes under the same name."""
        return self.model_dump(include=set(inputs.model_fields), exclude_none=True)

    def has_loading_of(self, other: "FatigueParameters") -> bool:
        return all(getattr(self, name) == getattr(other, name) for name in _LOADING)
