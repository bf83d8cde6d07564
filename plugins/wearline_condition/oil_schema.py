"""The inputs and outputs of `condition.oil`."""

from typing import Literal, Self

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Outputs, Refusal, Text
from wearline_condition._checks import require_rising

MAX_SAMPLES = 10_000

OilStatus = Literal["normal", "caution", "alarm", "unknown"]


class Sample(Inputs):
    age_h: float = Field(ge=0, description="The machine's running hours when the sample was drawn.")
    concentration_ppm: float = Field(ge=0, description="The metal found, in mg per kg of oil.")
    top_up_l: float = Field(
        0,
        ge=0,
        title="Top-up",
        description="Oil added since the previous sample, or since the change if there was one.",
    )
    oil_change_age_h: float | None = Field(
        None, ge=0, description="The running hours at an oil change made since the previous sample."
    )


class OilCharge(Inputs):
    """The oil system, and the site's rules for one metal in it."""

    oil_volume_l: float = Field(gt=0, description="How much oil the system holds.")
    oil_density_kg_l: float = Field(0.88, gt=0, description="The oil's density.")
    fresh_oil_ppm: float = Field(0, ge=0, description="How much of this metal new oil already holds.")
    carryover: float = Field(0, ge=0, lt=1, description="The share of the old oil that stays behind at a change.")
    oil_loss: Literal["liquid", "vapour"] = Field(
        "liquid", description="Oil lost as liquid carries its metal away; oil lost as vapour leaves it behind."
    )
    baseline_rate_mg_h: float | None = Field(
        None, gt=0, description="The normal wear rate. If blank: the median of the earlier rates, once there are two."
    )
    caution_ratio: float = Field(2, gt=1, description="Times the normal rate that calls for caution.")
    alarm_ratio: float = Field(4, gt=1, description="Times the normal rate that raises the alarm.")
    limit_ppm: float | None = Field(None, gt=0, description="The concentration that the maker or laboratory allows.")

    @model_validator(mode="after")
    def _check_ratios(self) -> Self:
        if self.caution_ratio < self.alarm_ratio:
            return self
        if "alarm_ratio" in self.model_fields_set:
            raise Refusal(
                "alarm_ratio", Text("must be above caution_ratio, {caution_ratio:g}", caution_ratio=self.caution_ratio)
            )
        raise Refusal("caution_ratio", Text("must be below alarm_ratio, {alarm_ratio:g}", alarm_ratio=self.alarm_ratio))


class OilInputs(OilCharge):
    samples: list[Sample] = Field(
        min_length=1, max_length=MAX_SAMPLES, description="The laboratory's results for one metal, oldest first."
    )

    @model_validator(mode="after")
    def _check_samples(self) -> Self:
        ages = [sample.age_h for sample in self.samples]
        require_rising("samples", ages, "age_h")
        for place, (since, sample) in enumerate(zip([0.0, *ages], self.samples, strict=False), start=1):
            if sample.oil_change_age_h is not None and not since <= sample.oil_change_age_h < sample.age_h:
                raise Refusal(
                    "samples",
                    Text(
                        "item {place}, oil_change_age_h: must be at least {since:g} and below {age:g}",
                        place=place,
                        since=since,
                        age=sample.age_h,
                    ),
                )
        if len(self.samples) == 1 and self.samples[0].oil_change_age_h is None:
            raise Refusal("samples", Text("give no rate: add a second sample, or the hours at the last oil change"))
        return self


class OilResult(Outputs):
    wear_rates_mg_h: list[float | None] = Field(description="The metal shed an hour up to each sample.")
    wear_rate_mg_h: float = Field(description="The latest of those rates.")
    baseline_rate_mg_h: float | None = Field(description="The normal rate, as given or as found.")
    rate_ratio: float | None = Field(description="The latest rate over the normal one.")
    total_metal_mg: float = Field(description="The metal shed over all the hours that the samples cover.")
    time_to_limit_h: float | None = Field(
        description="Hours from the last sample to the limit, if the oil is not changed. Blank if it is never reached."
    )
    status: OilStatus = Field(description="Normal, caution or alarm; unknown if there is no normal rate to judge by.")
