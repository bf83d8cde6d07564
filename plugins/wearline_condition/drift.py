"""`condition.drift`: when a level reading began to change, and when it will reach its limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from wearline.maths import least_squares
from wearline.sdk import Refusal, Text, method
from wearline_condition.control_charts import Statistics, cusum, ewma
from wearline_condition.drift_schema import DriftInputs, DriftResult, Side

_LARGEST_READING = 1e300
"""Above this, the sum of a long list of readings overflows."""
_ADVISED_BASELINE = 20
_LINE_READINGS = 3
_FAR = 3
"""A forecast more than this many times the span of its readings is warned of."""


@dataclass(frozen=True)
class _Line:
    span: float
    rise: float
    """Over the whole span."""
    end: float
    """Its value at the last age."""

    @property
    def slope(self) -> float:
        return self.rise / self.span

    def time_to(self, limit: float, *, start: float, towards: int) -> float:
        return max(0.0, (limit - start) / self.rise * self.span) if self.rise * towards > 0 else math.inf


@method("condition.drift", answers="When a steady reading began to change")
def drift(given: DriftInputs) -> DriftResult:
    """A control chart finds a small lasting shift well before the reading gets to a fixed alarm level.

    The healthy mean μ and standard deviation σ are given, or come from the first readings. CUSUM keeps two sums of
    u = (x − μ)/σ: up = max(0, up + u − k) and down = max(0, down − u − k), with k the slack, and a side signals while
    its sum is above the decision limit. EWMA follows z = λx + (1 − λ)z from z = μ, and signals at the j-th reading if z
    is further from μ than Lσ·√(λ(1 − (1 − λ)^(2j))/(2 − λ)). Nothing is reset by a signal.

    The onset is where that side's statistic last left zero before the first signal. A least-squares line through the
    readings since then, if there are three, is carried on to the limit. Such a line lags behind a fault that gathers
    pace, so while the chart signals toward the limit, the slope of the last three readings is carried on from the last
    one too, and the shorter life is taken. A last reading at or beyond the limit leaves no life, signal or not.

    Valid for roughly independent readings of a quantity that should not change. With μ and σ known, the default
    settings raise a false alarm about once in 470 readings (CUSUM) or 550 (EWMA), and need about ten to find a shift of
    one σ. A baseline estimated from few readings raises more. For a quantity that is meant to move toward its limit, or
    for a band on the life, use wear.trend.

    Traps: correct for load and ambient temperature first, and average a fast sensor by shift or by day. Where a
    quantity grows in normal service, chart its rate. A step is no trend, so look at the readings as well as the life.
    Start a new baseline after a repair, a wash or a change of sensor.
    """
    return watch(given)[0]


def watch(given: DriftInputs) -> tuple[DriftResult, list[Side]]:
    """The method's result, and the watched sides on which the last reading signals."""
    values, skipped = given.values, given.uncharted
    ages = given.ages or [float(number) for number in range(1, len(values) + 1)]
    mean, sd = _baseline(given)
    chart = _chart(given, mean, sd)
    watched: list[Side] = ["up", "down"] if given.direction == "both" else [given.direction]
    active = [side for side in watched if chart.signals(side, -1)]
    signals = (
        (place, side) for place in range(len(values) - skipped) for side in watched if chart.signals(side, place)
    )

    alarm = onset = direction = shifted_mean = None
    if first := next(signals, None):
        place, direction = first
        alarm, onset = skipped + place, skipped + chart.onset(direction, place)
        shifted_mean = fmean(values[onset : alarm + 1])
    trend = None if onset is None else _fit(ages[onset:], values[onset:])
    recent = _fit(ages[-_LINE_READINGS:], values[-_LINE_READINGS:]) if active else None
    life, span = _life(given, mean, active, trend, recent)

    warnings = []
    if 0 < skipped < _ADVISED_BASELINE:
        warnings.append(
            Text(
                "A baseline of {skipped} readings raises more false alarms than one of {baseline}.",
                skipped=skipped,
                baseline=_ADVISED_BASELINE,
            )
        )
    if _FAR * span < life < math.inf:
        warnings.append(
            Text(
                "The life comes from a line through readings that span under 1/{far:g} of it. Take it as a rough "
                "guide.",
                far=_FAR,
            )
        )
    is_cusum = given.chart == "cusum"
    result = DriftResult(
        baseline_mean=mean,
        baseline_sd=sd,
        cusum_up=chart.sides["up"] if is_cusum else None,
        cusum_down=chart.sides["down"] if is_cusum else None,
        ewma=None if is_cusum else [mean + deviation for deviation in chart.sides["up"]],
        ewma_half_width=None if is_cusum else chart.thresholds,
        alarm=alarm is not None,
        alarm_active=bool(active),
        alarm_number=None if alarm is None else alarm + 1,
        alarm_age=None if alarm is None else ages[alarm],
        alarm_direction=direction,
        onset_number=None if onset is None else onset + 1,
        onset_age=None if onset is None else ages[onset],
        shifted_mean=shifted_mean,
        trend_slope=trend.slope if trend else None,
        recent_slope=recent.slope if recent else None,
        residual_life=life if math.isfinite(life) else None,
        warnings=warnings,
    )
    return result, active


def _baseline(given: DriftInputs) -> tuple[float, float]:
    if max(map(abs, given.values)) > _LARGEST_READING:
        raise Refusal("values", Text("are too large to compute with"))
    if given.baseline_mean is not None and given.baseline_sd is not None:
        mean, sd = given.baseline_mean, given.baseline_sd
    else:
        healthy = given.values[: given.baseline_count]
        mean = fmean(healthy)
        sd = math.hypot(*(value - mean for value in healthy)) / math.sqrt(len(healthy) - 1)
        if min(healthy) == max(healthy) or not sd:
            raise Refusal(
                "values",
                Text("the first {count} are all equal, so they show no scatter to judge by", count=len(healthy)),
            )
    if given.limit is not None and math.isclose(given.limit, mean, rel_tol=1e-14):
        raise Refusal("limit", Text("must differ from the healthy level, {mean:g}", mean=mean))
    return mean, sd


def _chart(given: DriftInputs, mean: float, sd: float) -> Statistics:
    deviations = [value - mean for value in given.values[given.uncharted :]]
    if given.chart == "cusum":
        chart = cusum(deviations, sd, given.slack, given.decision_limit)
    else:
        chart = ewma(deviations, sd, given.smoothing, given.width)
    if not all(all(map(math.isfinite, numbers)) for numbers in (*chart.sides.values(), chart.thresholds)):
        raise Refusal("values", Text("are too far out of scale with the baseline to compute with"))
    return chart


def _fit(ages: Sequence[float], values: Sequence[float]) -> _Line | None:
    if len(values) < _LINE_READINGS:
        return None
    span = ages[-1] - ages[0]
    changes = [value - values[-1] for value in values]
    line = least_squares.line([(age - ages[-1]) / span for age in ages], changes)
    # Rounding leaves a level line a trace of slope, which would give a life of 1e17.
    level = abs(line.slope) <= 1e-12 * max(map(abs, changes))
    return _Line(span, 0.0 if level else line.slope, values[-1] + line.intercept)


def _life(
    given: DriftInputs, mean: float, active: list[Side], trend: _Line | None, recent: _Line | None
) -> tuple[float, float]:
    """The shortest life, and the span of the readings that gave it."""
    limit, last = given.limit, given.values[-1]
    if limit is None:
        return math.inf, 0.0
    towards = 1 if limit > mean else -1
    if (last - limit) * towards >= 0:
        return 0.0, 0.0
    lives = [(trend.time_to(limit, start=trend.end, towards=towards), trend.span)] if trend else []
    if recent and ("up" if towards > 0 else "down") in active:
        lives.append((recent.time_to(limit, start=last, towards=towards), recent.span))
    return min(lives, default=(math.inf, 0.0))
