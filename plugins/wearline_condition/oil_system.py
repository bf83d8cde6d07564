"""The part type `oil-system`."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

from pydantic import Field

from wearline.sdk import (
    Alarm,
    Assessment,
    Entry,
    EntryKind,
    Forecast,
    History,
    Inputs,
    PartType,
    PointTemplate,
    Series,
    Step,
    Text,
    figure,
)
from wearline_condition import oil_report
from wearline_condition._series import by_age, since
from wearline_condition.oil import Interval, after_change, hours_to_limit, interval, oil
from wearline_condition.oil_schema import MAX_SAMPLES, OilCharge, OilInputs, OilResult

_POINT = "concentration"
_FORECAST = Text("Metal in the oil")


class OilParameters(OilCharge):
    change_interval_h: float | None = Field(
        None,
        gt=0,
        title="Oil change interval",
        description="Hours between routine oil changes. A limit that these changes keep out of reach is not forecast.",
    )


class TopUp(Inputs):
    volume_l: float = Field(gt=0, description="How much oil was added.")


class OilSystem(PartType[OilParameters]):
    """One wear metal in one charge of oil, judged by condition.oil from samples, top-ups and oil changes.

    A wear rate in caution raises the status to plan, and one in alarm to urgent. The median life is the time until the
    concentration reaches its limit at the latest rate, or at the mean rate if the latest is negative. An oil change
    since the last sample restarts that forecast. With a change interval given, no limit is in sight while the next
    change comes within half of that time and a new charge lasts a whole interval. An overhaul starts a new series.

    Valid for a part that ages by running hours, with every top-up and change recorded. A top-up or change at the same
    hours as a sample counts as made after it. Of several samples at the same hours, the highest counts.

    Traps: the life is a time to act on the oil, not the life of the machine. A top-up that nobody logged lowers the
    rate. An alarm stands after an oil change until a new sample clears it, and one that gives a
    negative rate does not.
    """

    id = "oil-system"
    name = "Oil system"
    description = "One wear metal in one charge of oil"
    parameters = OilParameters
    age_by = "h"
    points = (PointTemplate(name=_POINT, unit="ppm", direction="up"),)
    entry_kinds = (
        EntryKind(id="top-up", name="Top-up", help="Oil added with none drained. Take any sample first.", fields=TopUp),
        EntryKind(id="oil-change", name="Oil change", help="The charge drained and refilled. Take any sample first."),
    )

    def assess_one(self, history: History[OilParameters]) -> Assessment:
        series = history.point(_POINT) or Series(point=_POINT, unit="ppm")
        answer = self._assess(history, series.where(_is_possible))
        return Assessment.merge([Assessment(forecasts=series.unknown_unless(_is_possible)), answer])

    def _assess(self, history: History[OilParameters], series: Series) -> Assessment:
        if history.age_unit != "h":
            return Assessment.unknown(Text("Set this part to age by an hour meter: wear is reckoned per running hour."))
        overhauls = [repair for repair in history.repairs if repair.action == "overhaul" and not repair.beneath]
        series = since(series, overhauls)
        if not series.values:
            return Assessment.unknown(Text("Enter the result of an oil sample at the point {point}.", point=_POINT))
        if series.unit not in ("ppm", "mg/kg"):
            return Assessment.unknown(
                Text("The point {point} must be in ppm, not {unit}.", point=_POINT, unit=series.unit)
            )

        limit = min((one for one in (series.limit, history.parameters.limit_ppm) if one is not None), default=None)
        series = replace(series, limit=limit, direction="up")
        entries = [entry for entry in history.entries if entry.age >= series.start_age]
        samples = _samples(series, entries)
        changed_at = max((entry.age for entry in entries if entry.kind == "oil-change"), default=None)
        if len(samples) == 1 and samples[0]["oil_change_age_h"] is None:
            missing = Text("A second sample is needed for a wear rate, or the date of the oil change before the first.")
            answer = Assessment(forecasts=[_forecast(series, None, missing)])
        else:
            charge = history.parameters.model_dump(exclude={"change_interval_h"})
            answer = _judge(
                history, series, OilInputs.parse(charge | {"limit_ppm": limit, "samples": samples}), changed_at
            )
        if limit is None or not series.has_reached(limit):
            return answer
        reason = Text("The last sample has reached the limit of {limit}.", limit=figure(limit, "ppm"))
        if changed_at is not None and changed_at >= series.ages[-1]:
            return replace(
                answer,
                alarms=[
                    Alarm("urgent", Text("{reason} Sample the new oil to see if the wear goes on.", reason=reason))
                ],
            )
        return replace(answer, forecasts=[_forecast(series, series.ages[-1])], alarms=[Alarm("at-limit", reason)])


def _is_possible(concentration: float) -> bool:
    return concentration >= 0


def _samples(series: Series, entries: Sequence[Entry]) -> list[dict[str, float | None]]:
    """Each sample, with the oil change and the top-ups that led up to it."""
    levels = {age: max(values) for age, values in by_age(series)}
    ages = list(levels)
    leading_up: list[list[Entry]] = [[] for _ in range(len(ages) + 1)]
    for entry in entries:
        leading_up[bisect_right(ages, entry.age)].append(entry)
    samples = []
    for age, events in zip(ages, leading_up, strict=False):
        change = max((event.age for event in events if event.kind == "oil-change"), default=None)
        added = sum(event.fields.volume_l for event in events if event.kind == "top-up" and event.age >= (change or 0))
        samples.append({"age_h": age, "concentration_ppm": levels[age], "top_up_l": added, "oil_change_age_h": change})
    if len(samples) > MAX_SAMPLES:
        samples = samples[-MAX_SAMPLES:]
        samples[0]["oil_change_age_h"] = None
    return samples


def _judge(history: History[OilParameters], series: Series, given: OilInputs, changed_at: float | None) -> Assessment:
    result = oil(given)
    summary, steps, warnings = oil_report.summary(result), [oil_report.rate_step(given, result)], list(result.warnings)
    if given.limit_ppm is not None:
        end_age, text = _reaches_limit(history, series, given, _pace(given, result), changed_at)
        forecast = _forecast(series, end_age)
        steps.append(Step(Text("Time to the limit"), text))
    elif result.status == "normal":
        forecast = _forecast(series, math.inf)
        warnings.append(Text("No limit is set, so only the wear rate is watched."))
    else:
        also = Text(", or a normal wear rate to judge by") if result.status == "unknown" else ""
        forecast = _forecast(series, None, Text("Give the concentration a limit{also}.", also=also))
    return Assessment(
        forecasts=[forecast],
        alarms=_alarms(given, result),
        summary=summary,
        warnings=warnings,
        steps=steps,
        tables=[oil_report.table(given, result)],
        charts=[oil_report.chart(given, result)],
    )


def _alarms(given: OilInputs, result: OilResult) -> list[Alarm]:
    """Wear does not run backward, so a sample that gives a negative rate leaves the verdict before it standing."""
    usable = [place for place, rate in enumerate(result.wear_rates_mg_h) if rate is not None and rate >= 0]
    note = ""
    if usable and usable[-1] < len(given.samples) - 1 and result.status != "alarm":
        result = oil(given.model_copy(update={"samples": given.samples[: usable[-1] + 1]}))
        note = Text(" The last sample gives a negative rate, and does not clear that: sample again.")
    if result.status not in ("caution", "alarm"):
        return []
    return [Alarm("plan" if result.status == "caution" else "urgent", oil_report.summary(result) + note)]


def _pace(given: OilInputs, result: OilResult) -> Interval:
    """The last interval. Wear does not run backward, so a negative rate gives way to the mean one."""
    first, last = given.samples[0], given.samples[-1]
    pace = interval(given, None if first is last else given.samples[-2], last)
    assert pace is not None
    if pace.shed_ppm >= 0:
        return pace
    hours = last.age_h - (first.age_h if first.oil_change_age_h is None else first.oil_change_age_h)
    mean_ppm = result.total_metal_mg / given.oil_volume_l / given.oil_density_kg_l * (pace.hours / hours)
    return replace(pace, shed_ppm=max(0.0, mean_ppm))


def _reaches_limit(
    history: History[OilParameters], series: Series, given: OilInputs, pace: Interval, changed_at: float | None
) -> tuple[float, str]:
    """The age at the limit, and how it was found."""
    start, level = given.samples[-1].age_h, given.samples[-1].concentration_ppm
    if changed_at is not None and changed_at >= start:
        start, level = changed_at, after_change(given, level)
    hours = hours_to_limit(given, pace, level)
    rate = pace.shed_ppm * given.oil_volume_l * given.oil_density_kg_l / pace.hours
    text = Text(
        "From {level} at {start}, shedding {rate} with top-ups as before, the limit of {limit} is {value}.",
        level=figure(level, "ppm"),
        start=figure(start, "h", digits=6),
        rate=figure(rate, "mg/h"),
        limit=figure(series.limit or 0, "ppm"),
        value=Text("reached in {hours} h", hours=figure(hours)) if hours < math.inf else Text("never reached"),
    )
    every = history.parameters.change_interval_h
    if every is None or hours == math.inf:
        return start + hours, text
    due = (series.start_age if changed_at is None else changed_at) + every
    next_charge = hours_to_limit(given, pace, after_change(given, series.limit or 0))
    if history.age <= due <= start + hours / 2 and next_charge > every:
        return math.inf, Text(
            "{text} The routine oil change at {due} comes well before that.", text=text, due=figure(due, "h", digits=6)
        )
    return start + hours, text


def _forecast(series: Series, age: float | None, missing: str = "") -> Forecast:
    details = {"point": _POINT, "limit": series.limit, "measured_at": series.ages[-1]}
    if age is None:
        return Forecast.unknown(_FORECAST, missing, **details)
    return Forecast.median(_FORECAST, age, **details)
