"""`fleet.accuracy-life`: how long a machine tool or robot will hold a tolerance."""

import math
from dataclasses import astuple
from statistics import NormalDist
from typing import Self

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Outputs, Refusal, Text, figure, method
from wearline_fleet.linear_drift import LinearDrift

CONTRADICTION = 3
"""Standard deviations between a measurement and its forecast beyond which the stated drift cannot be right."""


class Source(Inputs):
    name: str = Field(
        min_length=1, max_length=200, description="The unit that wears: guideways, spindle bearings, screw."
    )
    sensitivity: float = Field(1, description="Error at the workpiece for each µm at this source; it may be negative.")
    initial_um: float = Field(0, title="Initial error", description="The error at this source when new or overhauled.")
    initial_sd_um: float = Field(0, ge=0, title="Initial scatter", description="That error's standard deviation.")
    drift_um_per_1000h: float = Field(0, title="Drift", description="How fast the error grows, in µm per 1,000 h.")
    drift_cv: float = Field(
        0.3, ge=0, title="Drift scatter", description="The drift's standard deviation over its mean."
    )

    @property
    def rate(self) -> float:
        """At the workpiece, in µm an hour."""
        return self.sensitivity * self.drift_um_per_1000h / 1000


class Feature(Inputs):
    """One toleranced feature of the work, and what spoils it."""

    tolerance_um: float = Field(gt=0, description="The largest error allowed.")
    reserved_um: float = Field(0, ge=0, description="How much of that goes to heat, deflection, set-up and tool wear.")
    sources: list[Source] = Field(min_length=1, max_length=200, description="The slow sources of error.")
    measurement_sd_um: float = Field(
        1, gt=0, title="Measurement uncertainty", description="The standard deviation of a measured error."
    )

    @model_validator(mode="after")
    def _check_budget(self) -> Self:
        if self.allowed_um <= 0:
            raise Refusal("reserved_um", Text("must be less than tolerance_um, or nothing is left for wear"))
        gross = sum(abs(source.rate) for source in self.sources)
        if not math.isfinite(gross):
            raise Refusal("sources", Text("are too large to compute with"))
        if self.rate <= 1e-14 * gross:
            raise Refusal(
                "sources", Text("must add up to a drift above 0: count errors as positive the way they drift")
            )
        return self

    @property
    def allowed_um(self) -> float:
        return self.tolerance_um - self.reserved_um

    @property
    def rate(self) -> float:
        return sum(source.rate for source in self.sources)

    def expected(self, age_h: float) -> LinearDrift:
        """The total error at an age, before any measurement."""
        return LinearDrift(
            mean=sum(source.sensitivity * source.initial_um for source in self.sources),
            own_sd=math.hypot(*(source.sensitivity * source.initial_sd_um for source in self.sources)),
            rate=self.rate,
            rate_sd=math.hypot(*(source.rate * source.drift_cv for source in self.sources)),
        ).after(age_h)


class AccuracyInputs(Feature):
    age_h: float = Field(0, ge=0, description="Running hours since new or since the last overhaul.")
    measured_error_um: float | None = Field(None, description="The total slow error at that age, cold and unloaded.")
    horizon_h: float = Field(0, ge=0, description="How many more hours to look ahead.")
    survival: float = Field(0.9, ge=0.5, lt=1, description="The required probability of staying in tolerance.")

    def error(self) -> LinearDrift:
        """The total error at `age_h`, given the measurement if there is one."""
        error = self.expected(self.age_h)
        if self.measured_error_um is not None:
            error = error.measured(self.measured_error_um, self.measurement_sd_um)
        if not all(map(math.isfinite, (*astuple(error), error.sd(), self.allowed_um - error.mean))):
            raise Refusal("sources", Text("give an error too large to compute with at this age"))
        return error

    def surprise(self) -> float:
        if self.measured_error_um is None:
            return 0.0
        return self.expected(self.age_h).surprise(self.measured_error_um, self.measurement_sd_um)


class AccuracyResult(Outputs):
    mean_error_um: float = Field(description="The expected error at the end of the horizon.")
    error_sd_um: float = Field(title="Error scatter", description="Its standard deviation.")
    reliability: float = Field(description="The probability of being in tolerance then.")
    residual_life_h: float | None = Field(description="Hours until that probability falls to the required one.")
    median_residual_life_h: float | None = Field(description="Hours until it falls to one half.")
    drift_um_per_1000h: float = Field(title="Drift", description="In µm per 1,000 h, corrected by any measurement.")
    drift_shares: list[float] = Field(description="Each source's share of the drift; negative if it offsets the rest.")


@method("fleet.accuracy-life", answers="How long a machine holds its tolerance")
def accuracy_life(given: AccuracyInputs) -> AccuracyResult:
    """Each source's error grows in a straight line, from a normal start at a normal rate, all independent.

    Times their sensitivities, the sources add up to a start a of variance Va and a rate g of variance Vg. A measurement
    y of uncertainty e at age A corrects both: with V = Va + Vg·A² + e² and d = y − a − g·A, a gains Va·d/V, g gains
    Vg·A·d/V, Va loses Va²/V, Vg loses (Vg·A)²/V, and their covariance becomes C = −Va·Vg·A/V.

    At age t the error has mean μ = a + g·t and variance σ² = Va + 2C·t + Vg·t². With L the tolerance less its reserved
    part, the reliability is Φ((L − μ)/σ), and a life ends where μ + z·σ reaches L, z being the normal quantile of the
    survival.

    Valid for steady wear after running-in, checked against the limit that it drifts toward. The reliability takes no
    credit for having stayed in tolerance so far. If the total error is measured often and need not be traced to its
    sources, use wear.trend.

    Traps: measure the machine cold and unloaded, or the reserved part is counted twice. Wear at right angles to a
    turned surface has a sensitivity of 2 on the diameter, and wear along it next to none. A measurement can correct
    only what is in doubt, so give the sources their scatter.
    """
    error, allowed, stated_rate = given.error(), given.allowed_um, given.rate
    ahead = error.after(given.horizon_h)
    if not math.isfinite(ahead.mean + ahead.sd()):
        raise Refusal("horizon_h", Text("is too large to compute with"))
    life, median = (error.time_to(allowed, NormalDist().inv_cdf(chance)) for chance in (given.survival, 0.5))
    warnings = []
    if abs(given.surprise()) > CONTRADICTION:
        warnings.append(
            Text(
                "The measured error is far from the {mean} that the stated drift leads to. Look for damage, or "
                "correct the drift.",
                mean=figure(given.expected(given.age_h).mean, "µm"),
            )
        )
    return AccuracyResult(
        mean_error_um=ahead.mean,
        error_sd_um=ahead.sd(),
        reliability=ahead.chance_below(allowed),
        residual_life_h=life if life < math.inf else None,
        median_residual_life_h=median if median < math.inf else None,
        drift_um_per_1000h=1000 * error.rate,
        drift_shares=[source.rate / stated_rate for source in given.sources],
        warnings=warnings,
    )
