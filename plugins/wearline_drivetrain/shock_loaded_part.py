"""The part type `shock-loaded-part`."""

import math
from collections.abc import Sequence

import numpy as np
from pydantic import Field

from wearline.sdk import (
    DAYS_PER_YEAR,
    PROBABILITIES,
    Alarm,
    Assessment,
    Chart,
    EntryKind,
    Forecast,
    History,
    Inputs,
    PartType,
    PointTemplate,
    Refusal,
    Step,
    Text,
    Trace,
    figure,
    percent,
)
from wearline.sdk.distributions import Law, distribution_of, interference
from wearline_drivetrain import shocks
from wearline_drivetrain.overload import OverloadInputs, Risk
from wearline_drivetrain.shocks import ShockParameters

NAME = Text("Breakage by overload")
PEAKS = PointTemplate(name="peak load", unit="%", direction="up")

_GRID_STEP = 0.01


class ProofTest(Inputs):
    proof_load: float = Field(gt=0, description="The load that this part bore, in the unit of its peak load point.")


PROOF_TEST = EntryKind(
    id="proof-test", name="Proof test", help="A test load that this very part bore unharmed.", fields=ProofTest
)


class ShockLoadedPart(PartType[ShockParameters]):
    """The chance that one jam, trip or clutch shock breaks the part, by drivetrain.overload. That risk falls with age,
    so no replacement ever falls due. The part is raised to plan if it has over one chance in ten of breaking within a
    year's running, and to urgent if within 30 days'.

    The peaks are the nameplate's, or those read at the peak load point if five or more show worse. From readings
    alone, their sd is widened to cover the 99 % peak with 90 % confidence. The rate of events is the nameplate's, or
    the logged one if higher; from the log alone, its 90 % upper bound. Events are peak readings, jobs whose failure
    mode names a jam or a trip, or counts on meters called jams and trips, whichever are most. A proof test rules out
    the strengths below its load.

    Valid for a part that ages by an hour meter, while no crack, wear or corrosion has cut its strength.

    Traps: a new part is no remedy, as it is less proven than the old; lower the peaks or fit a stronger one. Log
    every event, not just the worst. A logged peak is never taken as a proof load, since a sensor can spike.
    """

    id = "shock-loaded-part"
    name = "Shock-loaded part"
    description = "A part that one jam, trip or emergency stop can break."
    parameters = ShockParameters
    age_by = "h"
    points = (PEAKS,)
    entry_kinds = (PROOF_TEST,)

    def assess_one(self, history: History[ShockParameters]) -> Assessment:
        if history.age_unit != "h":
            raise Refusal(
                "age_by", Text("should be an hour meter, but the age is in {age_unit}", age_unit=history.age_unit)
            )
        given, since = history.parameters, shocks.present_shocks_began(history)
        series = history.point(PEAKS.name)
        readings = list(zip(series.ages, series.values, strict=True)) if series else []
        peaks = [value for age, value in readings if age >= since]
        strength = shocks.law_of(given.strength_law, given.strength_mean, given.strength_sd)
        alarms = _near_misses(history, readings, strength)
        try:
            peak, origin = shocks.peak_law(given, peaks, strength)
            events = shocks.events(history, since, len(peaks))
            risk = _risk(history, peak, strength, events)
        except Refusal as refusal:
            return Assessment(forecasts=[Forecast.unknown(NAME, Text("{refusal}.", refusal=refusal))], alarms=alarms)

        ages = sorted(history.age + risk.residual_life_h(1 - chance) for chance in PROBABILITIES)
        horizon = history.age_per_year or 1000.0
        chance = risk.failure_probability(horizon)
        summary = Text(
            "The chance of breaking in the next {horizon} is {chance}.",
            horizon=figure(horizon, "h"),
            chance=percent(chance),
        )
        if history.age_per_year and chance > 0.1:
            soon = risk.failure_probability(horizon * 30 / DAYS_PER_YEAR) > 0.1
            alarms.append(
                Alarm(
                    "urgent" if soon else "plan",
                    Text("{summary} Lower the peaks or fit a stronger part.", summary=summary),
                )
            )
        mean, sd = peak.moments()
        single = interference(peak, strength).failure_probability
        return Assessment(
            forecasts=[Forecast.distribution(NAME, ages, ageless=True)],
            alarms=alarms,
            summary=summary,
            steps=[
                Step(
                    Text("Peaks"),
                    Text(
                        "Mean {mean} and sd {sd}, {peak_law}, {origin}.",
                        mean=figure(mean),
                        sd=figure(sd),
                        peak_law={"gumbel": Text("gumbel"), "lognormal": Text("lognormal"), "normal": Text("normal")}[
                            given.peak_law
                        ],
                        origin=origin,
                    ),
                ),
                Step(
                    Text("Events"),
                    Text("{per} in 1,000 h, {source}.", per=figure(1000 * events.per_h), source=events.source),
                ),
                Step(
                    Text("One event"),
                    Text("It breaks a new, unproved part with probability {single}.", single=figure(single)),
                ),
                Step(
                    Text("This part"),
                    Text(
                        "It is credited with {credited} survived. {summary}",
                        credited=figure(events.credited_h, "h"),
                        summary=summary,
                    ),
                ),
            ],
            charts=_chart(peak, strength, series.unit if series else PEAKS.unit),
        )


def _risk(history: History[ShockParameters], peak: Law, strength: Law, events: shocks.Events) -> Risk:
    proofs = [entry.fields.proof_load for entry in history.entries if entry.kind == PROOF_TEST.id]
    inputs = {
        "peak_load": distribution_of(peak, "peak_mean"),
        "strength": distribution_of(strength, "strength_mean"),
        "events_per_h": events.per_h,
        "age_h": events.credited_h,
        "horizon_h": 1.0,
        "proof_load": max(proofs, default=None),
    }
    return Risk(OverloadInputs.parse(inputs), _GRID_STEP)


def _near_misses(
    history: History[ShockParameters], readings: Sequence[tuple[float, float]], strength: Law
) -> list[Alarm]:
    checked = max((job.age for job in history.repairs if job.kind == "planned" and not job.beneath), default=-1.0)
    worst = max((value for age, value in readings if age > checked), default=-math.inf)
    if worst < strength.ppf(0.01):
        return []
    return [
        Alarm(
            "urgent",
            Text(
                "A peak of {worst} would break some such parts. Inspect it, and log the job as planned.",
                worst=figure(worst),
            ),
        )
    ]


def _chart(peak: Law, strength: Law, unit: str) -> list[Chart]:
    low, high = min(peak.ppf(0.001), strength.ppf(0.001)), max(peak.isf(0.001), strength.isf(0.001))
    if not math.isfinite(high - low):
        return []
    loads = np.linspace(low, high, 81)
    return [
        Chart(
            title=Text("Peaks against strength"),
            x_label=Text("Load, {unit}", unit=unit),
            y_label=Text("Share, %"),
            traces=[
                Trace(name=Text("Peaks above this load"), x=loads.tolist(), y=(100 * peak.sf(loads)).tolist()),
                Trace(
                    name=Text("Parts that it breaks"),
                    x=loads.tolist(),
                    y=(100 * strength.cdf(loads)).tolist(),
                    kind="dashed",
                ),
            ],
            caption=Text("The risk comes from the loads at which neither line is at zero."),
        )
    ]
