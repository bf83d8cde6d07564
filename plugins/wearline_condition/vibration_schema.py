"""The inputs and outputs of `condition.vibration`."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, all_or_none
from wearline_condition._checks import require_rising

MAX_SAMPLES = 2_000_000
MAX_RATE_HZ = 1e9

Zone = Literal["A", "B", "C", "D"]
Defect = Literal["outer", "inner", "element", "cage"]
Verdict = Literal["outer", "inner", "element", "cage", "suspect", "none", "undetermined"]

SEVERITY: dict[str, Any] = {"section": Text("Severity")}
_BEARING: dict[str, Any] = {"section": Text("Rolling bearing")}
_ENVELOPE: dict[str, Any] = {"section": Text("Envelope analysis")}
_MEASUREMENT: dict[str, Any] = {"section": Text("Measurement")}


class Machine(Inputs):
    """What stays the same from one measurement to the next."""

    machine_group: Literal["medium", "large"] = Field(
        "medium", description="Medium is 15 to 300 kW; large is above 300 kW.", json_schema_extra=SEVERITY
    )
    support: Literal["rigid", "flexible"] = Field(
        "rigid",
        description="Rigid if the lowest natural frequency is at least 25 % above the running frequency.",
        json_schema_extra=SEVERITY,
    )
    baseline_mm_s: float | None = Field(
        None, ge=0, description="What this point usually reads on a healthy machine.", json_schema_extra=SEVERITY
    )
    speed_rpm: float | None = Field(
        None, gt=0, description="Shaft speed while measuring. Needed with a bearing.", json_schema_extra=_BEARING
    )
    element_count: Count | None = Field(
        None, gt=0, le=10_000, description="Balls or rollers in one row.", json_schema_extra=_BEARING
    )
    element_diameter_mm: float | None = Field(
        None, gt=0, description="Diameter of one ball or roller.", json_schema_extra=_BEARING
    )
    pitch_diameter_mm: float | None = Field(
        None, gt=0, description="Diameter of the circle through their centres.", json_schema_extra=_BEARING
    )
    contact_angle_deg: float = Field(
        0, ge=0, le=90, description="0 for a radial bearing, 90 for a thrust bearing.", json_schema_extra=_BEARING
    )
    envelope_low_hz: float = Field(
        2000,
        ge=0,
        description="Lower edge of the band to demodulate. Put the band around a resonance of the housing.",
        json_schema_extra=_ENVELOPE,
    )
    envelope_high_hz: float | None = Field(
        None,
        gt=0,
        description="Upper edge, below half the sample rate. If blank: 0.4 of the rate, and at most 10,000 Hz.",
        json_schema_extra=_ENVELOPE,
    )
    frequency_tolerance: float = Field(
        0.02,
        ge=0,
        le=0.05,
        description="How far a peak may lie from its line through slip or speed error, as a fraction.",
        json_schema_extra=_ENVELOPE,
    )
    score_threshold: float = Field(
        4, gt=1, description="Times the noise floor at which a peak is noticed.", json_schema_extra=_ENVELOPE
    )
    naming_score: float = Field(
        20, gt=1, description="Times the noise floor at which a defect is named.", json_schema_extra=_ENVELOPE
    )

    @model_validator(mode="after")
    def _check_bearing(self) -> Self:
        all_or_none(self, "element_count", "element_diameter_mm", "pitch_diameter_mm")
        if self.element_diameter_mm and self.pitch_diameter_mm:
            if self.element_diameter_mm >= self.pitch_diameter_mm:
                raise Refusal("element_diameter_mm", Text("must be less than pitch_diameter_mm"))
            if self.speed_rpm is None:
                raise Refusal("speed_rpm", Text("is required with a bearing's geometry"))
        if self.envelope_high_hz is not None and self.envelope_high_hz <= self.envelope_low_hz:
            raise Refusal(
                "envelope_high_hz",
                Text("must be above envelope_low_hz, {envelope_low:g} Hz", envelope_low=self.envelope_low_hz),
            )
        return self


class _Measurement(Inputs):
    velocity_rms_mm_s: float | None = Field(
        None,
        ge=0,
        title="RMS velocity",
        description="Overall velocity on the bearing housing. It takes the place of the record's.",
        json_schema_extra=_MEASUREMENT,
    )
    acceleration_m_s2: list[float] | None = Field(
        None,
        min_length=8,
        max_length=MAX_SAMPLES,
        title="Acceleration record",
        description="Evenly spaced samples. Multiply a record in g by 9.80665.",
        json_schema_extra=_MEASUREMENT,
    )
    sample_rate_hz: float | None = Field(
        None, gt=0, le=MAX_RATE_HZ, description="Samples a second in the record.", json_schema_extra=_MEASUREMENT
    )
    zone_limits_mm_s: list[Annotated[float, Field(gt=0)]] | None = Field(
        None,
        min_length=3,
        max_length=3,
        description="Your own A/B, B/C and C/D boundaries, in place of those for the group and support.",
        json_schema_extra=SEVERITY,
    )


class VibrationInputs(Machine, _Measurement):
    @model_validator(mode="after")
    def _check_measurement(self) -> Self:
        record, rate = self.acceleration_m_s2, self.sample_rate_hz
        require_rising("zone_limits_mm_s", self.zone_limits_mm_s or (), Text("the boundaries"))
        if record is None:
            if self.velocity_rms_mm_s is None and self.element_count is None:
                raise Refusal("velocity_rms_mm_s", Text("is required unless a record or a bearing's geometry is given"))
            return self
        if rate is None:
            raise Refusal("sample_rate_hz", Text("is required with a record"))
        if all(sample == record[0] for sample in record):
            raise Refusal("acceleration_m_s2", Text("never changes, so it holds no vibration"))
        if self.envelope_high_hz is not None and self.envelope_high_hz >= rate / 2:
            raise Refusal("envelope_high_hz", Text("must be below half the sample rate, {rate:g} Hz", rate=rate / 2))
        return self


class VibrationResult(Outputs):
    velocity_rms_mm_s: float | None = Field(title="RMS velocity", description="As read, or else from the record.")
    zone_limits_mm_s: list[float] = Field(description="The A/B, B/C and C/D boundaries used.")
    zone: Zone | None = Field(description="A: as new. B: fit for long service. C: plan a repair. D: doing damage.")
    alarm_level_mm_s: float = Field(description="The velocity above which this point needs looking into.")
    alarm: bool | None = Field(description="Whether the velocity is above the alarm level.")
    significant_change: bool | None = Field(
        description="Whether the velocity has left the baseline, either way, by over a quarter of the B/C boundary."
    )
    acceleration_rms_m_s2: float | None = Field(title="RMS acceleration", description="Of the record less its mean.")
    acceleration_peak_m_s2: float | None = Field(description="The furthest sample from the mean.")
    crest_factor: float | None = Field(description="Peak over RMS.")
    kurtosis: float | None = Field(description="3 for random noise; higher where there are impacts.")
    ftf_hz: float | None = Field(title="Cage frequency (FTF)", description="Turns of the cage a second.")
    bpfo_hz: float | None = Field(
        title="Outer-race frequency (BPFO)", description="Elements passing one spot of the outer race a second."
    )
    bpfi_hz: float | None = Field(
        title="Inner-race frequency (BPFI)", description="Elements passing one spot of the inner race a second."
    )
    bsf_hz: float | None = Field(
        title="Element spin frequency (BSF)",
        description="Turns of one element a second. Its defects show at twice this.",
    )
    defect_peaks_m_s2: dict[Defect, list[float]] | None = Field(
        description="The envelope spectrum's height at harmonics 1 to 3 of each defect line."
    )
    defect_scores: dict[Defect, list[float]] | None = Field(description="Those heights over the noise floor.")
    bearing_verdict: Verdict | None = Field(
        description="The damaged piece; suspect if too faint to name; none; or undetermined if the record cannot tell."
    )
