"""`condition.oil`: the metal shed an hour, from its concentration in the oil."""

import math
from dataclasses import dataclass
from statistics import median

from wearline.sdk import Refusal, Text, method
from wearline_condition.oil_schema import OilCharge, OilInputs, OilResult, OilStatus, Sample


@dataclass(frozen=True)
class Interval:
    """The running that led up to one sample."""

    hours: float
    turnover: float
    """Top-ups as a share of the charge."""
    shed_ppm: float
    """What the metal shed would have added, had no oil been lost or added."""


@method("condition.oil", answers="Wear rate from metal in oil samples")
def oil(given: OilInputs) -> OilResult:
    """Top-ups and changes dilute the metal in the oil, so the figure to watch is the rate G at which it is shed.

    Let M be the mass of the charge, c₀ the metal in new oil, Δ the hours of an interval, x its top-ups as a share of
    the charge, and c₁ and c₂ the concentrations at its ends. An oil change starts the interval afresh, with
    c₁ = c₀ + carryover·(previous sample − c₀). If oil is lost as liquid,
    G = (M/Δ)·x·((c₂ − c₀) − (c₁ − c₀)·exp(−x))/(1 − exp(−x)), which is M(c₂ − c₁)/Δ with no top-up. If it is lost as
    vapour, G = M(c₂ − c₁ − x·c₀)/Δ.

    The status compares the latest G with the normal rate, and is alarm in any case once the limit is reached. The time
    to the limit assumes that G and k = x/Δ stay as they last were. With liquid loss the concentration then settles at
    c∞ = c₀ + G/(Mk), and gets to a limit below that in ln((c∞ − c₂)/(c∞ − limit))/k hours. With vapour loss or no
    top-ups it takes (limit − c₂)/(G/M + k·c₀).

    Valid for one metal in a well-mixed charge that is topped up little and often, sampled before any top-up or
    draining. The time to the limit says when to act on the oil; it is not the life of the machine. The two ratios are
    a site's own rules.

    Traps: a level concentration with large top-ups means steady wear. Filters catch some particles and a spectrometer
    misses those above about 5 to 10 µm, so G is an index, and spalling can escape it. Samples taken during running-in
    make the normal rate too high.
    """
    samples = given.samples
    intervals = [interval(given, before, sample) for before, sample in zip([None, *samples], samples, strict=False)]
    mass_kg = given.oil_volume_l * given.oil_density_kg_l
    rates = [None if one is None else mass_kg * one.shed_ppm / one.hours for one in intervals]
    *earlier, latest = (rate for rate in rates if rate is not None)
    starts = [samples[0].oil_change_age_h or 0.0, *(sample.age_h for sample in samples)]
    total = sum(
        (rate or 0) * (sample.age_h - start) for rate, sample, start in zip(rates, samples, starts, strict=False)
    )
    if not math.isfinite(total):
        raise Refusal("samples", Text("give a wear rate too large to compute with"))

    baseline = given.baseline_rate_mg_h or (median(earlier) if len(earlier) >= 2 else None)
    ratio = latest / baseline if baseline is not None and baseline > 0 else None
    level, last = samples[-1].concentration_ppm, intervals[-1]
    hours = hours_to_limit(given, last, level) if last else math.inf
    return OilResult(
        wear_rates_mg_h=rates,
        wear_rate_mg_h=latest,
        baseline_rate_mg_h=baseline,
        rate_ratio=ratio,
        total_metal_mg=total,
        time_to_limit_h=hours if math.isfinite(hours) else None,
        status=_status(given, level, ratio),
        warnings=_warnings(samples, intervals),
    )


def interval(charge: OilCharge, before: Sample | None, sample: Sample) -> Interval | None:
    """None for a first sample with no oil change to count from."""
    fresh = charge.fresh_oil_ppm
    if sample.oil_change_age_h is not None:
        start_h, start = sample.oil_change_age_h, after_change(charge, before.concentration_ppm if before else fresh)
    elif before is not None:
        start_h, start = before.age_h, before.concentration_ppm
    else:
        return None
    rise, turnover = sample.concentration_ppm - start, sample.top_up_l / charge.oil_volume_l
    if charge.oil_loss == "liquid" and turnover > 0:
        shed = rise * (turnover / -math.expm1(-turnover)) + turnover * (start - fresh)
    else:
        shed = rise - turnover * fresh
    return Interval(sample.age_h - start_h, turnover, shed)


def after_change(charge: OilCharge, level_ppm: float) -> float:
    return charge.fresh_oil_ppm + charge.carryover * (level_ppm - charge.fresh_oil_ppm)


def hours_to_limit(charge: OilCharge, pace: Interval, level_ppm: float) -> float:
    """From `level_ppm`, with the wear and top-ups of `pace`. Infinite if there is no limit or it is never reached."""
    if charge.limit_ppm is None:
        return math.inf
    gap = charge.limit_ppm - level_ppm
    if gap <= 0:
        return 0.0
    washout = pace.turnover if charge.oil_loss == "liquid" else 0.0
    rise_at_limit = pace.shed_ppm + pace.turnover * charge.fresh_oil_ppm - washout * charge.limit_ppm
    if not rise_at_limit > 0:
        return math.inf
    repeats = gap / rise_at_limit
    if washout * repeats > 1e-12:
        repeats = math.log1p(washout * repeats) / washout
    return repeats * pace.hours


def _status(charge: OilCharge, level_ppm: float, ratio: float | None) -> OilStatus:
    if charge.limit_ppm is not None and level_ppm >= charge.limit_ppm:
        return "alarm"
    if ratio is None:
        return "unknown"
    ratio *= 1 + 1e-12  # A rate of exactly so many times the normal must not slip under by rounding.
    return "alarm" if ratio >= charge.alarm_ratio else "caution" if ratio >= charge.caution_ratio else "normal"


def _warnings(samples: list[Sample], intervals: list[Interval | None]) -> list[str]:
    measured = [(sample.age_h, one) for sample, one in zip(samples, intervals, strict=True) if one]
    warnings: list[str] = []
    if ages := [age for age, one in measured if one.shed_ppm < 0]:
        warnings.append(
            Text(
                "The wear rate is negative {at}. Look for laboratory scatter, filtering or a top-up not logged.",
                at=_at(ages),
            )
        )
    if ages := [age for age, one in measured if one.turnover > 1]:
        warnings.append(
            Text(
                "More than a whole charge was added before the sample {at}, so it reflects only the last hours.",
                at=_at(ages),
            )
        )
    return warnings


def _at(ages: list[float]) -> str:
    return Text("at {ages:,.7g} h", ages=ages[-1]) + (
        Text(" (and {count} earlier)", count=len(ages) - 1) if len(ages) > 1 else ""
    )
