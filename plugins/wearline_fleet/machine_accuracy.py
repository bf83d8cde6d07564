"""The part type `machine-accuracy`."""

from itertools import accumulate
from statistics import NormalDist

from wearline.sdk import (
    PROBABILITIES,
    Alarm,
    Assessment,
    Chart,
    Forecast,
    History,
    Inspection,
    PartType,
    PointTemplate,
    Repair,
    Series,
    Step,
    Text,
    Trace,
    figure,
)
from wearline_fleet._running import equivalent_running, last_overhaul
from wearline_fleet.accuracy import CONTRADICTION, AccuracyInputs, AccuracyResult, Feature, accuracy_life

_POINT, _UNIT = "error", "µm"
_FORECAST = Text("Loss of accuracy")
_SCORES = [-NormalDist().inv_cdf(probability) for probability in PROBABILITIES]


class MachineAccuracy(PartType[Feature]):
    """One tolerance of a machine tool or robot, forecast by fleet.accuracy-life.

    The life is calculated from the drift of the sources, and corrected by the latest measured error. It ends when the
    error reaches the tolerance less its reserved part, or the point's own limit if that is lower. A measurement far
    above the forecast raises the status to plan. An overhaul, or a restore of the point, starts the hours again and
    drops earlier measurements. Hours run under other drift rates count in proportion to those rates.

    Valid for a part that ages by running hours, with errors counted as positive the way they drift. Make one part for
    each toleranced feature; the machine takes the shortest life.

    Traps: measure cold and unloaded. Only the latest inspection is used, and its worst value, but a check of fewer
    values does not clear an error at the limit. The life is no better than the drift rates given, until a
    measurement corrects them.
    """

    id = "machine-accuracy"
    name = "Machine accuracy"
    description = "One tolerance of a machine tool or robot"
    parameters = Feature
    age_by = "h"
    points = (PointTemplate(name=_POINT, unit=_UNIT, direction="up", shape="steady"),)

    def assess_one(self, history: History[Feature]) -> Assessment:
        series = history.point(_POINT) or Series(point=_POINT, unit=_UNIT)
        if history.age_unit != "h":
            return Assessment.unknown(
                Text("Set this part to age by an hour meter: its drift is per 1,000 running hours.")
            )
        if series.values and series.unit not in (_UNIT, "um", "μm"):
            return Assessment.unknown(
                Text("The point {point} must be in {unit}, not {unit2}.", point=_POINT, unit=_UNIT, unit2=series.unit)
            )

        feature, overhaul = history.parameters, last_overhaul(history)
        start = max(series.start_age, overhaul.age if overhaul else 0.0)
        # A check on the day and at the hours of an overhaul may be the one that led to it.
        measured = bool(series.values) and not (
            overhaul and (series.dates[-1], series.ages[-1]) <= (overhaul.date, overhaul.age)
        )
        # Lives count on from an age after which the duty stayed the same, or from the measurement.
        duty_start = history.earlier_duties[-1].end_age if history.earlier_duties else 0.0
        known_at = series.ages[-1] if measured else start
        origin = max(known_at, duty_start)

        def hours(since: float, until: float) -> float:
            return equivalent_running(history, since, until, lambda earlier: earlier.rate / feature.rate)

        allowed = min(limit for limit in (feature.allowed_um, series.limit) if limit is not None)
        value = max(series.latest) if measured else None
        state = {"tolerance_um": allowed, "reserved_um": 0, "age_h": hours(start, known_at), "measured_error_um": value}
        given = AccuracyInputs.parse(feature.model_dump() | state)
        result, error = accuracy_life(given), given.error().after(hours(known_at, origin))
        ages = [origin + time for time in accumulate((error.time_to(allowed, score) for score in _SCORES), max)]

        alarms, warnings = [], list(result.warnings)
        if value is not None and value >= allowed:
            ages = [known_at] * len(ages)
            alarms.append(
                Alarm(
                    "at-limit",
                    Text("The measured error has reached the {allowed} allowed.", allowed=figure(allowed, _UNIT)),
                )
            )
        elif fuller := _uncleared(series, allowed, overhaul):
            reason = Text(
                "On {day} the error had reached the {allowed} allowed. That stands until "
                "{count} values are measured again, or an overhaul or restore is logged.",
                day=fuller.day,
                allowed=figure(allowed, _UNIT),
                count=len(fuller.values),
            )
            alarms.append(Alarm("at-limit", reason))
        elif given.surprise() > CONTRADICTION:
            alarms.append(Alarm("plan", Text("The measured error is much larger than wear explains: look for damage.")))
        if not history.age_known and not start:
            warnings.append(
                Text("The hours before the first record are unknown, so the machine may be more worn than this.")
            )
        forecast = Forecast.distribution(
            _FORECAST, ages, point=_POINT, limit=allowed, measured_at=known_at if measured else None
        )
        share, worst = max(zip(result.drift_shares, feature.sources, strict=True), key=lambda pair: pair[0])
        summary = Text(
            "The error drifts by {value} per 1,000 h. The largest source is {name}, with {share} of the stated drift.",
            value=figure(result.drift_um_per_1000h, _UNIT),
            name=worst.name,
            share=figure(100 * share, "%", digits=2),
        )
        return Assessment(
            forecasts=[forecast],
            alarms=alarms,
            summary=summary,
            warnings=warnings,
            steps=_steps(feature, given, result),
            charts=[_sources_chart(feature, summary)],
        )


def _uncleared(series: Series, allowed: float, overhaul: Repair | None) -> Inspection | None:
    """A check that failed, and was fuller than any since."""
    since = (
        one
        for one in series.standing_inspections()
        if not overhaul or (one.day, one.age) > (overhaul.date, overhaul.age)
    )
    return next((one for one in since if max(one.values) >= allowed), None)


def _steps(feature: Feature, given: AccuracyInputs, result: AccuracyResult) -> list[Step]:
    new = feature.expected(0)
    budget = Text(
        "Of a tolerance of {tolerance}, {reserved} is reserved; the slow error may reach {allowed}. The "
        "sources start at {mean} ± {sd} and drift by {rate} ± {rate_sd} per 1,000 h (mean ± standard "
        "deviation).",
        tolerance=figure(feature.tolerance_um, _UNIT),
        reserved=figure(feature.reserved_um, _UNIT),
        allowed=figure(given.allowed_um, _UNIT),
        mean=figure(new.mean),
        sd=figure(new.sd(), _UNIT),
        rate=figure(1000 * new.rate),
        rate_sd=figure(1000 * new.rate_sd, _UNIT),
    )
    if given.measured_error_um is None:
        check = Text(
            "The error has not been measured since new or overhaul, so the life is calculated from the drift alone."
        )
    else:
        check = Text(
            "After {age} the error measured {error}, where {mean} was expected. Weighing the two gives "
            "{mean_error} ± {error_sd}, and a drift of {value} per 1,000 h.",
            age=figure(given.age_h, "h", digits=5),
            error=figure(given.measured_error_um, _UNIT),
            mean=figure(feature.expected(given.age_h).mean, _UNIT),
            mean_error=figure(result.mean_error_um),
            error_sd=figure(result.error_sd_um, _UNIT),
            value=figure(result.drift_um_per_1000h, _UNIT),
        )
    return [Step(Text("Error budget"), budget), Step(Text("Latest check"), check)]


def _sources_chart(feature: Feature, caption: str) -> Chart:
    names, rates = [source.name for source in feature.sources], [1000 * source.rate for source in feature.sources]
    return Chart(
        title=Text("Sources of drift"),
        x_label=Text("Source"),
        y_label=Text("Drift at the workpiece ({unit} per 1,000 h)", unit=_UNIT),
        traces=[Trace(name=Text("Drift"), x=names, y=rates, kind="bars")],
        caption=caption,
    )
