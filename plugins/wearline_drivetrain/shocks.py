"""What the nameplate and the records say of the shocks that a part meets."""

import math
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator
from pydantic.config import JsonDict
from scipy.special import ndtri

from wearline.sdk import (
    History,
    Inputs,
    Refusal,
    Text,
    all_or_none,
    figure,
)
from wearline.sdk.distributions import Gumbel, Law, Lognormal, Normal, interference, mean_life_lower, tolerance_factor

_LEAST_PEAKS = 5
_CONFIDENCE = 0.9
_EVENT = re.compile(r"\b(jam(s|med|ming)?|trip(s|ped)?)\b", re.IGNORECASE)
_EVENT_METERS = ("jams", "trips")
_STRENGTH: JsonDict = {"section": Text("Strength")}
_SHOCKS: JsonDict = {"section": Text("Shocks")}


class ShockParameters(Inputs):
    strength_mean: float = Field(
        gt=0,
        description="The mean breaking load, not a guaranteed minimum. All loads are in the unit of the peak load "
        "point: per cent of rated load, unless you change it.",
        json_schema_extra=_STRENGTH,
    )
    strength_sd: float = Field(gt=0, description="Its sd from part to part.", json_schema_extra=_STRENGTH)
    strength_law: Literal["normal", "lognormal"] = Field(
        "normal", description="How strength is distributed.", json_schema_extra=_STRENGTH
    )
    peak_mean: float | None = Field(
        None,
        gt=0,
        description="The mean peak of one event. Leave blank to use the readings.",
        json_schema_extra=_SHOCKS,
    )
    peak_sd: float | None = Field(None, gt=0, description="Its sd from event to event.", json_schema_extra=_SHOCKS)
    peak_law: Literal["gumbel", "lognormal", "normal"] = Field(
        "gumbel", description="How peaks are distributed.", json_schema_extra=_SHOCKS
    )
    events_per_h: float | None = Field(
        None, gt=0, description="Shocks in a running hour. Leave blank to use the records.", json_schema_extra=_SHOCKS
    )

    @model_validator(mode="after")
    def _both_or_neither(self) -> Self:
        all_or_none(self, "peak_mean", "peak_sd")
        return self


class Events(NamedTuple):
    per_h: float
    credited_h: float
    source: str


def present_shocks_began(history: History[ShockParameters]) -> float:
    """A change to the strength alone leaves the shocks as they were; a move or a new shock rating does not."""
    shocks, now = ("peak_mean", "peak_sd", "events_per_h"), history.parameters
    for duty in reversed(history.earlier_duties):
        if duty.parameters == now or any(getattr(duty.parameters, name) != getattr(now, name) for name in shocks):
            return duty.end_age
        now = duty.parameters
    return 0.0


def law_of(kind: str, mean: float, sd: float) -> Law:
    if kind == "gumbel":
        scale = sd / math.pi * math.sqrt(6)
        return Gumbel(mean - np.euler_gamma * scale, scale)
    if kind == "normal":
        return Normal(mean, sd)
    if not 1e-100 < sd / mean < 1e100:
        raise Refusal("loads", Text("the sd and the mean are too far apart to compute with"))
    return Lognormal(mean / math.hypot(1, sd / mean), math.sqrt(math.log1p((sd / mean) ** 2)))


def peak_law(given: ShockParameters, peaks: Sequence[float], strength: Law) -> tuple[Law, str]:
    rated = given.peak_mean and given.peak_sd and law_of(given.peak_law, given.peak_mean, given.peak_sd)
    laws = [(rated, Text("from the nameplate"))] if rated else []
    with np.errstate(all="ignore"):
        mean, sd = (float(np.mean(peaks)), float(np.std(peaks, ddof=1))) if len(peaks) >= _LEAST_PEAKS else (0.0, 0.0)
    if mean > 0 and 0 < sd < math.inf:
        widening = 1.0 if rated else tolerance_factor(len(peaks), 0.99, _CONFIDENCE) / float(ndtri(0.99))
        origin = Text("from {count} readings", count=len(peaks)) + (
            "" if rated else Text(", their sd widened {widening} times", widening=figure(widening))
        )
        laws.append((law_of(given.peak_law, mean, sd * widening), origin))
    if not laws:
        raise Refusal(
            "peak_mean",
            Text(
                "is needed with peak_sd, or else {least_peaks} differing readings of the peak load",
                least_peaks=_LEAST_PEAKS,
            ),
        )
    return max(laws, key=lambda one: interference(one[0], strength).failure_probability)


def events(history: History[ShockParameters], since: float, peaks_read: int) -> Events:
    rated, watched = history.parameters.events_per_h, history.age - max(since, history.watched_from_age)
    jobs = sum(job.age >= since and bool(_EVENT.search(job.failure_mode)) for job in history.repairs)
    stretches = [stretch for stretch in history.duties() if stretch.start_age >= since]
    metered = sum(stretch.meters.get(name, 0.0) for stretch in stretches for name in _EVENT_METERS)
    count = max(peaks_read, jobs, round(metered)) if watched > 0 else 0
    logged = Text("{count} logged in {watched}", count=figure(count, digits=7), watched=figure(watched, "h"))
    if rated and count <= rated * max(watched, 0):
        return Events(rated, max(0.0, history.age - since), Text("from the nameplate"))
    if rated:
        return Events(count / watched, watched, Text("from {logged}", logged=logged))
    if not count:
        raise Refusal("events_per_h", Text("is needed until a jam, a trip or a peak load has been logged"))
    bound = 1 / mean_life_lower(watched, count, _CONFIDENCE)
    return Events(bound, count / bound, Text("the 90 % upper bound from {logged}", logged=logged))
