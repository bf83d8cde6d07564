"""The nameplate data of a `vibration-point`, and the fields of its uploaded records."""

from typing import Literal, Self

from pydantic import Field, model_validator

from wearline.sdk import Entry, Inputs, Refusal, Text, all_or_none
from wearline_condition.vibration import standard_boundaries
from wearline_condition.vibration_schema import MAX_RATE_HZ, MAX_SAMPLES, SEVERITY, Machine, VibrationInputs
from wearline_condition.waveform import quick_length

_M_S2_PER_UNIT = {"m/s2": 1.0, "g": 9.80665}
_LARGEST_SAMPLE = 1e9
"""No accelerometer reads this in either unit."""
_OWN_LIMITS = ("zone_limit_ab_mm_s", "zone_limit_bc_mm_s", "zone_limit_cd_mm_s")


class WaveformFields(Inputs):
    sample_rate_hz: float = Field(gt=0, le=MAX_RATE_HZ, description="Samples a second in the file.")
    acceleration_unit: Literal["m/s2", "g"] = Field(
        title="Unit of acceleration", description="That of the numbers in the file."
    )
    speed_rpm: float | None = Field(None, gt=0, description="Shaft speed during this record, if not the usual one.")


class VibrationParameters(Machine):
    is_pump: bool = Field(
        False,
        title="On a centrifugal pump",
        description="The built-in zones are not for pumps: give the boundaries from its maker or from ISO 10816-7.",
        json_schema_extra=SEVERITY,
    )
    zone_limit_ab_mm_s: float | None = Field(
        None,
        gt=0,
        title="Own A/B boundary",
        description="Give all three boundaries to replace those for the group and support.",
        json_schema_extra=SEVERITY,
    )
    zone_limit_bc_mm_s: float | None = Field(
        None, gt=0, title="Own B/C boundary", description="Above this, plan a repair.", json_schema_extra=SEVERITY
    )
    zone_limit_cd_mm_s: float | None = Field(
        None, gt=0, title="Own C/D boundary", description="Above this, damage is done.", json_schema_extra=SEVERITY
    )

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        all_or_none(self, *_OWN_LIMITS)
        limits = self.boundaries
        for place in (1, 2):
            if limits[place] <= limits[place - 1]:
                raise Refusal(_OWN_LIMITS[place], Text("must be above {place}", place=_OWN_LIMITS[place - 1]))
        return self

    @property
    def boundaries(self) -> list[float]:
        return self._own_limits or standard_boundaries(self)

    @property
    def _own_limits(self) -> list[float] | None:
        return [getattr(self, name) for name in _OWN_LIMITS] if self.zone_limit_ab_mm_s else None

    def measured(self, **measurement: object) -> VibrationInputs:
        """The inputs of `condition.vibration` for a measurement at this point."""
        nameplate = self.model_dump(exclude={*_OWN_LIMITS, "is_pump"})
        return VibrationInputs.parse(nameplate | {"zone_limits_mm_s": self._own_limits} | measurement)

    def recorded(self, entry: Entry) -> VibrationInputs:
        """The same for an uploaded waveform. Raises `Refusal` if it cannot be used."""
        samples, fields = entry.samples, entry.fields
        count = 0 if samples is None else len(samples)
        if samples is None or not 8 <= count <= MAX_SAMPLES:
            raise Refusal(
                "samples",
                Text(
                    "a waveform needs from 8 to {max_samples:,} samples, and this has {count:,}",
                    max_samples=MAX_SAMPLES,
                    count=count,
                ),
            )
        if not (usable := abs(samples) < _LARGEST_SAMPLE).all():
            place = int(usable.argmin())
            raise Refusal(
                "samples",
                Text(
                    "sample {place:,} is {samples:g}, which cannot be an acceleration",
                    place=place + 1,
                    samples=samples[place],
                ),
            )
        samples = samples[: quick_length(count)]
        if samples.min() == samples.max():
            raise Refusal("samples", Text("all the samples are equal. Check the sensor, and which column was uploaded"))
        return self.measured(
            acceleration_m_s2=(samples * _M_S2_PER_UNIT[fields.acceleration_unit]).tolist(),
            sample_rate_hz=fields.sample_rate_hz,
            speed_rpm=fields.speed_rpm or self.speed_rpm,
        )
