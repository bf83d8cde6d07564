"""MTBF, MTTR, availability, technical utilisation and operational readiness."""

from statistics import fmean

from wearline.sdk import Log, Measure, Report, Text, figure
from wearline_life._fields import counted
from wearline_life.availability import AvailabilityInputs, AvailabilityOutputs, availability

USUAL_MISSION_H = 24.0


def report(log: Log) -> Report:
    failures = log.failures
    repairs = [stop.duration_h for stop in failures if stop.duration_h is not None]
    mission = log.given.get("mission_h", USUAL_MISSION_H)
    result = _worked_out(log, len(failures), repairs, mission)
    figures = result.model_dump() if result else _never_ran(log, len(failures), repairs)
    measures = [
        Measure(key="failures", name=Text("Failures"), value=len(failures)),
        Measure(key="operating_h", name=Text("Operating time"), value=log.operating_h, unit="h"),
        Measure(key="failure_downtime_h", name=Text("Down for failures"), value=log.failure_downtime_h, unit="h"),
        Measure(key="planned_downtime_h", name=Text("Down for planned work"), value=log.planned_downtime_h, unit="h"),
    ]
    for key, name, unit in [
        ("mtbf_h", "MTBF", "h"),
        ("mtbf_lower_h", Text("MTBF at least (90 %)"), "h"),
        ("mttr_h", "MTTR", "h"),
        ("availability", Text("Availability"), "%"),
        ("technical_utilisation", Text("Technical utilisation"), "%"),
        ("operational_readiness", Text("Readiness for a {mission} run", mission=figure(mission, "h")), "%"),
    ]:
        measures.append(Measure(key=key, name=name, value=figures.get(key), unit=unit))
    if result is None:
        return Report(summary=Text("No operating time falls in this period."), measures=measures)
    return Report(summary=_summary(log, result, len(repairs)), measures=measures, warnings=result.warnings)


def _worked_out(log: Log, failures: int, repairs: list[float], mission: float) -> AvailabilityOutputs | None:
    if log.operating_h <= 0:
        return None
    return availability(
        AvailabilityInputs(
            operating_h=log.operating_h,
            failures=failures,
            failure_downtime_h=log.failure_downtime_h,
            repair_durations_h=repairs,
            planned_downtime_h=log.planned_downtime_h,
            horizon_h=mission,
        )
    )


def _never_ran(log: Log, failures: int, repairs: list[float]) -> dict[str, float | None]:
    """What stood for repair throughout was unavailable. What merely did not run has no availability at all."""
    return {
        "mtbf_h": 0.0 if failures else None,
        "mttr_h": fmean(repairs) if repairs else None,
        "availability": 0.0 if log.failure_downtime_h else None,
        "technical_utilisation": 0.0 if log.failure_downtime_h or log.planned_downtime_h else None,
    }


def _hours(hours: float) -> str:
    return Text("{hours:,.0f} h", hours=hours) if hours >= 100 else figure(hours, "h")


def _summary(log: Log, result: AvailabilityOutputs, repairs: int) -> str:
    running = _hours(log.operating_h)
    if result.mtbf_h is None:
        return Text("No failure in {running} of running.", running=running)
    text = Text(
        "{counted} in {running} of running: one every {hours}.",
        counted=counted(len(log.failures), "failure"),
        running=running,
        hours=_hours(result.mtbf_h),
    )
    if result.mttr_h is not None:
        text += Text(
            " A repair takes {mttr} on average, from {counted}.",
            mttr=figure(result.mttr_h, "h"),
            counted=counted(repairs, "repair"),
        )
    return text
