"""The nameplate data of an ageing part."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Refusal, Text
from wearline.sdk.distributions import Law, Weibull, distribution_of
from wearline_life.distribution import law_from_mean, weibull_from_mean

ABSOLUTE_ZERO_C = -273.15
POWER_RULE_FROM_C = 80
_SCATTERED = ["weibull", "lognormal", "normal", "gamma"]


def _in(section: str, **when: list[str]) -> dict[str, Any]:
    return {"section": section, "when": when} if when else {"section": section}


class AgeingParameters(Inputs):
    life_law: Literal["auto", "exponential", "weibull", "lognormal", "normal", "gamma"] = Field(
        "auto",
        description="With no mean life or scale, it is fitted to the lives of like parts; `auto` also picks the kind.",
        json_schema_extra=_in("Life distribution"),
    )
    mean_life: float | None = Field(
        None,
        gt=0,
        description="The mean life from the maker or a handbook, in the part's unit of age.",
        json_schema_extra=_in("Life distribution", life_law=["exponential", *_SCATTERED]),
    )
    life_cv: float | None = Field(
        None,
        ge=0.02,
        le=5,
        title="Scatter of life",
        description="The standard deviation of life over that mean: about 0.3 for wear.",
        json_schema_extra=_in("Life distribution", life_law=_SCATTERED),
    )
    weibull_scale: float | None = Field(
        None,
        gt=0,
        description="In place of the mean life: the age by which 63 % have failed.",
        json_schema_extra=_in("Life distribution", life_law=["weibull"]),
    )
    weibull_shape: float | None = Field(
        None,
        ge=0.1,
        le=100,
        description="In place of the scatter: 1 is a constant rate, 2 to 4 wear-out. Alone, it is held in the fit.",
        json_schema_extra=_in("Life distribution", life_law=["auto", "weibull"]),
    )
    failure_free: float = Field(
        0,
        ge=0,
        title="Failure-free period",
        description="Running before a given law begins. It is not part of the mean life or the scale.",
        json_schema_extra=_in("Life distribution", life_law=["exponential", *_SCATTERED]),
    )
    sudden_rate: float = Field(
        0,
        ge=0,
        description="Sudden failures per unit of age that the law does not cover.",
        json_schema_extra=_in("Life distribution"),
    )
    horizon: float | None = Field(
        None,
        gt=0,
        description="The running for which to give the chance of failure. A year's, if left empty.",
        json_schema_extra=_in("Planning"),
    )
    planned_cost: float | None = Field(
        None,
        gt=0,
        description="The whole cost of a planned replacement. If left empty, the mean in the repair log.",
        json_schema_extra=_in("Planning"),
    )
    failure_cost: float | None = Field(
        None,
        gt=0,
        description="The whole cost of a failure, with lost output. If left empty, the mean in the repair log.",
        json_schema_extra=_in("Planning"),
    )
    service_temperature_c: float | None = Field(
        None,
        gt=ABSOLUTE_ZERO_C,
        title="Rated temperature",
        description="The temperature for which the life distribution holds. Give it only if the part may run hotter.",
        json_schema_extra=_in("Running hotter"),
    )
    test_temperature_c: float | None = Field(
        None,
        gt=ABSOLUTE_ZERO_C,
        title="Actual temperature",
        description="Its steady temperature. Readings at a point named `temperature` take its place.",
        json_schema_extra=_in("Running hotter"),
    )
    temperature_rule: Literal["halving", "power"] = Field(
        "halving",
        description="Life halves with each fixed rise or, near 100 °C only, falls as a power of the temperature.",
        json_schema_extra=_in("Running hotter"),
    )
    halving_step_c: float = Field(
        10,
        gt=0,
        description="The rise that halves life: about 10 for insulation and organic lubricants.",
        json_schema_extra=_in("Running hotter", temperature_rule=["halving"]),
    )
    temperature_exponent: float = Field(
        7,
        gt=0,
        description="The power of the temperature: about 7 for insulation and organic lubricants.",
        json_schema_extra=_in("Running hotter", temperature_rule=["power"]),
    )
    service_stress: float | None = Field(
        None,
        gt=0,
        title="Rated load",
        description="The load or stress for which the life distribution holds. Give it only if the part may run "
        "harder.",
        json_schema_extra=_in("Running harder"),
    )
    test_stress: float | None = Field(
        None,
        gt=0,
        title="Actual load",
        description="Its steady load, in the same unit. Readings at a point named `load` take its place.",
        json_schema_extra=_in("Running harder"),
    )
    stress_exponent: float | None = Field(
        None,
        gt=0,
        description="Life falls as this power of that load: 1 to 3 for wear, 6 to 12 for fatigue stress.",
        json_schema_extra=_in("Running harder"),
    )

    @property
    def given_law(self) -> Law | None:
        """None if the law is to be learnt."""
        weibull = self.life_law in ("auto", "weibull")
        if weibull and self.weibull_scale is not None:
            if self.mean_life is not None:
                raise Refusal("weibull_scale", Text("give either this or mean_life, and not both"))
            if self.weibull_shape is None:
                raise Refusal("weibull_shape", Text("is required with weibull_scale"))
            return Weibull(self.weibull_scale, self.weibull_shape)
        if self.mean_life is None:
            return None
        if weibull and self.weibull_shape is not None:
            return weibull_from_mean(self.mean_life, self.weibull_shape)
        if self.life_law == "auto":
            raise Refusal("life_law", Text("must name the kind of law when mean_life is given"))
        return law_from_mean(self.life_law, self.mean_life, self.life_cv)

    @model_validator(mode="after")
    def _check_law(self) -> Self:
        if law := self.given_law:
            distribution_of(law, "mean_life")
        elif self.life_law == "gamma":
            raise Refusal("mean_life", Text("is required for a gamma law, which is not fitted to records"))
        return self

    @model_validator(mode="after")
    def _check_rating(self) -> Self:
        for name, needs in (
            ("test_temperature_c", "service_temperature_c"),
            ("test_stress", "service_stress"),
            ("service_stress", "stress_exponent"),
        ):
            if getattr(self, name) is not None and getattr(self, needs) is None:
                raise Refusal(needs, Text("is required with {name}", name=name))
        rated = self.service_temperature_c
        if self.temperature_rule == "power" and rated is not None and rated < POWER_RULE_FROM_C:
            raise Refusal(
                "service_temperature_c", Text("is below {value} °C: use the halving rule", value=POWER_RULE_FROM_C)
            )
        return self
