"""A fluctuating load, and how often it crosses a level."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_stats._records import Records

MAX_RECORDS = 10_000
MAX_SAMPLES = 2_000_000

_STATISTICS = ("mean", "sd", "crossing_rate_hz")


class RandomProcessInputs(Inputs):
    records: list[Annotated[list[float], Field(min_length=8, max_length=MAX_SAMPLES)]] | None = Field(
        None,
        min_length=1,
        max_length=MAX_RECORDS,
        description=f"Records of one steady duty, evenly sampled and of equal length; {MAX_SAMPLES:,} samples at most.",
        json_schema_extra={"section": "Records"},
    )
    interval_s: float | None = Field(
        None, gt=0, description="The time from one sample to the next.", json_schema_extra={"section": "Records"}
    )
    max_lag: Count = Field(
        20,
        ge=0,
        description="The last lag of the autocorrelation, in samples.",
        json_schema_extra={"section": "Records"},
    )
    natural_frequency_hz: float | None = Field(
        None,
        gt=0,
        description="The natural frequency of a part that the recorded load shakes.",
        json_schema_extra={"section": "Records"},
    )
    damping_ratio: float = Field(
        0.05,
        gt=0,
        lt=1,
        description="That part's damping, as a share of critical.",
        json_schema_extra={"section": "Records"},
    )
    mean: float | None = Field(None, description="The mean load.", json_schema_extra={"section": "Or known statistics"})
    sd: float | None = Field(
        None, gt=0, description="Its standard deviation.", json_schema_extra={"section": "Or known statistics"}
    )
    crossing_rate_hz: float | None = Field(
        None,
        gt=0,
        description="How many times a second it rises through its mean.",
        json_schema_extra={"section": "Or known statistics"},
    )
    level: float | None = Field(
        None, description="The dangerous load, above the mean.", json_schema_extra={"section": "Dangerous level"}
    )
    horizon_h: float = Field(
        1, gt=0, description="How long the load must stay below it.", json_schema_extra={"section": "Dangerous level"}
    )
    survival: float = Field(
        0.9,
        gt=0,
        lt=1,
        description="The chance of no crossing for which the life is given.",
        json_schema_extra={"section": "Dangerous level"},
    )

    @model_validator(mode="after")
    def _check_records(self) -> Self:
        if self.records is None:
            return self
        if any(getattr(self, name) is not None for name in _STATISTICS):
            raise Refusal("records", Text("cannot be given together with mean, sd or crossing_rate_hz"))
        for number, record in enumerate(self.records, 1):
            if len(record) != len(self.records[0]):
                raise Refusal(
                    "records",
                    Text(
                        "item {number} has {count} samples and item 1 {count2}",
                        number=number,
                        count=len(record),
                        count2=len(self.records[0]),
                    ),
                )
        if len(self.records) * len(self.records[0]) > MAX_SAMPLES:
            raise Refusal(
                "records", Text("hold more than the limit of {max_samples:,} samples in all", max_samples=MAX_SAMPLES)
            )
        return self


class RandomProcessOutputs(Outputs):
    mean: float = Field(description="The mean load.")
    sd: float = Field(description="Its standard deviation.")
    crossing_rate_hz: float = Field(description="How many times a second it rises through its mean.")
    autocorrelation: list[float] | None = Field(None, description="How alike samples are, 0, 1, 2… samples apart.")
    frequencies_hz: list[float] | None = Field(None, description="The frequencies of the spectrum.")
    spectral_density: list[float] | None = Field(None, description="The variance per hertz at each of them.")
    dominant_frequency_hz: float | None = Field(None, description="The frequency above 0 with the greatest density.")
    section_means: list[float] | None = Field(None, description="The mean across the records at each instant.")
    section_sds: list[float] | None = Field(None, description="The standard deviation across them at each instant.")
    response_sd: float | None = Field(None, description="The sd of the shaken part's response, as a static load.")
    exceedances_per_h: float | None = Field(None, description="How many times an hour the load rises past the level.")
    reliability: float | None = Field(None, description="The chance that it does not within the horizon.")
    life_at_survival_h: float | None = Field(None, description="How long it stays below with the chance of survival.")


@method("stats.random-process", answers="How often a load crosses a level")
def random_process(given: RandomProcessInputs) -> RandomProcessOutputs:
    """Records of n samples, Δ apart, are pooled for the mean m, the standard deviation σ and the rate ν of upward
    crossings of the mean. The autocorrelation at a lag is the sum of products of deviations that far apart within a
    record, over the same sum at lag 0. With D the Fourier transform of a record's deviations, unwindowed:

        density at f = k/(nΔ):  S = 2Δ·|D|²/n, averaged over the records; half that at 0 and at 1/(2Δ)
        response sd² = Σ S/((1 − q²)² + (2ζq)²)/(nΔ), with q = f/natural frequency and ζ the damping ratio
        crossings of the level an hour (Rice):  λ = 3600·ν·exp(−(level − m)²/(2σ²))
        reliability = exp(−λ·horizon)          life = −ln(survival)/λ

    Valid for a steady load with a normal distribution, and a level at least 3σ above the mean. Cut starts, stops and
    changes of duty out of the records. The risk is the same in every hour, so this life does not shrink with age.

    Traps: shocks reach high levels far more often than a normal load does; see drivetrain.overload. Sensor noise
    adds false crossings. For a density per rad/s, divide this one by 2π.
    """
    result = _from_statistics(given) if given.records is None else _from_records(given, given.records)
    if given.level is not None:
        _add_crossings(result, given, given.level)
    return result


def _from_statistics(given: RandomProcessInputs) -> RandomProcessOutputs:
    if given.mean is not None and given.sd is not None and given.crossing_rate_hz is not None:
        return RandomProcessOutputs(mean=given.mean, sd=given.sd, crossing_rate_hz=given.crossing_rate_hz)
    missing = [name for name in _STATISTICS if getattr(given, name) is None]
    if len(missing) == len(_STATISTICS):
        raise Refusal("records", Text("are required, unless mean, sd and crossing_rate_hz are given"))
    raise Refusal(missing[0], Text("is required: without records, give mean, sd and crossing_rate_hz"))


def _from_records(given: RandomProcessInputs, samples: list[list[float]]) -> RandomProcessOutputs:
    if given.interval_s is None:
        raise Refusal("interval_s", Text("is required with records"))
    records = Records(samples, given.interval_s)
    result = RandomProcessOutputs(
        mean=records.mean,
        sd=records.sd,
        crossing_rate_hz=records.crossing_rate_hz,
        autocorrelation=records.autocorrelation(given.max_lag),
        frequencies_hz=records.frequencies_hz.tolist(),
        spectral_density=records.spectral_density(),
        dominant_frequency_hz=records.dominant_frequency_hz(),
    )
    if records.count > 1:
        result.section_means, result.section_sds = records.section_means(), records.section_sds()
    if given.natural_frequency_hz is not None:
        result.response_sd = records.response_sd(given.natural_frequency_hz, given.damping_ratio)
        if 1 / records.duration_s > given.damping_ratio * given.natural_frequency_hz:
            result.warnings.append(
                Text("The records are too short to resolve the resonance, so the response is rough.")
            )
    return result


def _add_crossings(result: RandomProcessOutputs, given: RandomProcessInputs, level: float) -> None:
    if level <= result.mean:
        raise Refusal("level", Text("must be above the mean of {mean:.6g}", mean=result.mean))
    if result.crossing_rate_hz == 0:
        raise Refusal("records", Text("never rise through their mean, so they give no rate of crossing"))
    score = (level - result.mean) / result.sd
    rate = result.crossing_rate_hz * math.exp(-score * score / 2) * 3600
    result.exceedances_per_h = rate
    result.reliability = math.exp(-rate * given.horizon_h)
    result.life_at_survival_h = -math.log(given.survival) / rate if rate >= 1e-300 else None
    if score < 3:
        result.warnings.append(
            Text(
                "The level is under 3 standard deviations above the mean, where crossings come in clusters, "
                "so the reliability and life are rough."
            )
        )
