"""From a plugin's answer to a status and dates. Every rule on status is here."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import Any

from wearline import sdk
from wearline.assessments.engine.next_inspection import next_inspection
from wearline.assessments.findings import uncleared, worst_of
from wearline.assessments.history.lives import Life
from wearline.assessments.models import Assessment, Ruling
from wearline.assessments.status import Status, severity, worst
from wearline.core import plant_time
from wearline.core.bulk import unsaved
from wearline.plant.models import Horizon
from wearline.registry.arrays import PackedSiblings
from wearline.sdk import Text
from wearline.sdk._text import declared

_EPOCH = datetime.fromtimestamp(0, UTC)


@dataclass
class Case:
    """One running life on its way through a plugin."""

    life: Life
    history: sdk.History[Any]
    warnings: list[str]
    horizon: Horizon
    ruling: Ruling | None = None
    siblings: PackedSiblings | None = None
    prior_version: str = ""

    def day_at(self, age: float | None) -> date | None:
        return None if age is None or math.isinf(age) else plant_time.day_or_never(self.life.time_at(age) + 1e-3)


def apply_rules(case: Case, answer: sdk.Assessment, failure: str = "") -> Assessment:
    """`failure` says why the plugin gave no answer."""
    history, governing = case.history, answer.governing
    missing = list(dict.fromkeys(forecast.missing for forecast in answer.forecasts if forecast.basis == "none"))
    missing += dict.fromkeys([*case.life.doubts, *_stuck_meter(case)])
    if governing and history.age_per_year is None:
        missing.append(Text("Read the {meter} meter again: its rate of use is not known yet.", meter=case.life.age_by))
    elif not governing and not missing and not failure:
        missing.append(Text("The part's type gave no forecast."))
    result = unsaved(
        Assessment,
        asset_id=case.life.part.asset.id,
        type=case.life.part.asset.type,
        checked_at=datetime.fromtimestamp(case.life.moment, UTC),
        life_id=case.life.id,
        life_started=_EPOCH + timedelta(seconds=case.life.start),
        age=history.age if case.life.clock else None,
        age_unit=history.age_unit,
        age_per_year=history.age_per_year,
        last_measured=max((series.dates[-1] for series in history.series if series.dates), default=None),
        prior_version=case.prior_version,
    )
    Assessment.asset.field.set_cached_value(result, case.life.part.asset)
    if governing:
        _take_forecast(result, case, governing)
    longest = case.life.part.asset.longest_interval_days
    result.next_inspection, result.inspection_reason = next_inspection(history, answer, longest, case.day_at)
    by_forecast = _by_date(case, result.due_date) if governing else Status.OK
    alarms = sorted([*_reading_alarms(history, answer), *answer.alarms], key=lambda alarm: severity(alarm.status))
    doubt = Status.ERROR if failure else Status.UNKNOWN if missing else Status.OK
    result.status = worst(by_forecast, doubt, *(alarm.status for alarm in alarms))
    reasons = [alarm.reason for alarm in alarms] + ([failure] if failure else missing)
    leading = [alarm.reason for alarm in alarms if alarm.status == result.status]
    leading = reasons if result.status in (Status.ERROR, Status.UNKNOWN) else leading
    result.reason = Text(" ").join(leading[:3])
    others = [reason for reason in reasons if reason not in leading[:3]]
    result.warnings = list(dict.fromkeys([*others, *case.warnings, *answer.warnings]))
    if result.status == Status.AT_LIMIT:
        _finish(result, history, answer)
    elif result.status in (Status.UNKNOWN, Status.ERROR):
        _withhold(result)
    _apply_ruling(result, case)
    result.severity = severity(result.status)
    return result


def _stuck_meter(case: Case) -> Iterator[str]:
    """Wear that goes on while the meter stands still would never reach its limit by that meter."""
    for series in case.history.series if case.history.age_per_year == 0 else ():
        standing = [value for age, value in zip(series.ages, series.values, strict=True) if age == case.history.age]
        if len(standing) > len(series.latest) and series.limit is not None:
            used = (standing[-1] - standing[0]) * (series.limit - standing[0])
            if used > 0.1 * (series.limit - standing[0]) ** 2:
                yield Text(
                    "“{point}” is wearing while the {meter} meter stands still. Check the meter.",
                    point=series.point,
                    meter=case.life.age_by,
                )


def _take_forecast(result: Assessment, case: Case, forecast: sdk.Forecast) -> None:
    result.governing, result.basis = forecast.name, forecast.basis
    result.no_trend, result.ageless = forecast.no_trend, forecast.ageless
    result.ages = [age if math.isfinite(age) else None for age in forecast.ages]
    result.planning_age = forecast.planning_age if math.isfinite(forecast.planning_age) else None
    result.p10_date, result.p50_date, result.p90_date = (case.day_at(forecast.age_at(p)) for p in (0.1, 0.5, 0.9))
    if not (forecast.no_trend or forecast.ageless):
        result.due_date = case.day_at(result.planning_age)


def _by_date(case: Case, due: date | None) -> str:
    if due is None:
        return Status.OK
    days = (due - case.history.today).days
    return (
        Status.URGENT
        if days <= case.horizon.urgent_days
        else Status.PLAN
        if days <= case.horizon.plan_days
        else Status.OK
    )


def limit_of(series: sdk.Series, answer: sdk.Assessment) -> float | None:
    """The stricter of the point's own limit and any that its type worked out."""
    given = [series.limit, *(one.limit for one in answer.forecasts if one.point == series.point)]
    limits = [limit for limit in given if limit is not None]
    return min(limits, default=None) if series.direction == "up" else max(limits, default=None)


def found_spent_on(series: sdk.Series, answer: sdk.Assessment) -> date | None:
    """The day of the inspection by which a point is at its limit, if it is."""
    limit = limit_of(series, answer)
    if series.has_reached(limit):
        return series.dates[-1]
    earlier = uncleared(series, limit, answer)
    return earlier.inspection.day if earlier else None


def _reading_alarms(history: sdk.History[Any], answer: sdk.Assessment) -> Iterator[sdk.Alarm]:
    """These hold even when the plugin is missing or has failed."""
    is_told = any(alarm.status == "at-limit" for alarm in answer.alarms)
    for series in history.series:
        limit = limit_of(series, answer)
        if not is_told and (earlier := uncleared(series, limit, answer)):
            yield sdk.Alarm("at-limit", earlier.reason)
        at_limit = series.has_reached(limit)
        level = limit if at_limit else series.warning_level
        if level is None or not series.has_reached(level):
            continue
        given = {
            "point": series.point,
            "value": sdk.figure(worst_of(series, series.latest), series.unit, digits=6),
            "level": sdk.figure(level, series.unit, digits=6),
        }
        if at_limit:
            yield sdk.Alarm("at-limit", Text("“{point}” reads {value}; its limit is {level}.", **given))
        else:
            yield sdk.Alarm("plan", Text("“{point}” reads {value}; its warning level is {level}.", **given))


def _finish(result: Assessment, history: sdk.History[Any], answer: sdk.Assessment) -> None:
    """No life is left, whatever was forecast."""
    result.due_date = min(result.due_date or history.today, history.today)
    for series in history.series:
        if day := found_spent_on(series, answer):
            result.governing, result.due_date = series.point, day
            break
    result.p10_date = result.p50_date = result.p90_date = result.next_inspection = None
    result.inspection_reason = ""
    result.no_trend = result.ageless = False


def _withhold(result: Assessment) -> None:
    """What is known of some points is no life for the whole part."""
    result.basis, result.ages, result.planning_age, result.governing = "none", [], None, ""
    result.due_date = result.p10_date = result.p50_date = result.p90_date = None
    result.no_trend = result.ageless = False


def _apply_ruling(result: Assessment, case: Case) -> None:
    result.computed_status, result.computed_due_date = result.status, result.due_date
    ruling = case.ruling
    if ruling is None or ruling.until < case.history.today or not case.life.holds(ruling.change.at.timestamp()):
        return
    if severity(result.status) < severity(ruling.status):
        return
    result.ruling = ruling
    if ruling.kind == Ruling.Kind.OVERRIDE:
        result.status, result.due_date = _by_date(case, ruling.due_date), ruling.due_date
        result.warnings.insert(
            0,
            Text(
                "An engineer has overridden the computed status, {status}, until {until:%Y-%m-%d}.",
                status=declared("wearline", str(result.computed_status)),
                until=ruling.until,
            ),
        )
