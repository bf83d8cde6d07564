"""One backtest forecast of a service interval: what an assessment on some day said of it."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date
from typing import Any

from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.outlook.models import ServiceInterval

_DAYS = ("day", "due", "p10", "p50", "p90")


@dataclass(frozen=True)
class BacktestForecast:
    day: date
    status: str
    due: date | None
    p10: date | None
    p50: date | None
    p90: date | None
    is_scored: bool = False
    """Its day was chosen without regard to the end. One that was not would flatter or slander the forecast."""
    outlived: int | None = None
    """How many of the forecast's quantiles the service interval outlasted; None if it gave no distribution."""
    was_short: bool | None = None
    """Whether the service interval ended before the planning life; None if there was none."""

    @classmethod
    def of(cls, assessment: Assessment, day: date) -> "BacktestForecast":
        one = assessment
        return cls(day, one.computed_status, one.computed_due_date, one.p10_date, one.p50_date, one.p90_date)

    @classmethod
    def judged(cls, assessment: Assessment, day: date, interval: ServiceInterval) -> "BacktestForecast":
        forecast = assessment.forecast
        verdict: dict[str, Any] = {"is_scored": True}
        if forecast.basis == "distribution":
            verdict["outlived"] = bisect_right(forecast.ages, interval.end_age)
        if forecast.basis != "none":
            verdict["was_short"] = assessment.planning_age is None or interval.end_age < assessment.planning_age
        return cls(**vars(cls.of(assessment, day)) | verdict)

    @property
    def is_outlasted(self) -> bool:
        return self.outlived is not None and self.outlived > sdk.PROBABILITIES.index(0.9)

    def as_stored(self) -> dict[str, Any]:
        return {name: value.isoformat() if isinstance(value, date) else value for name, value in vars(self).items()}


def backtests_of(interval: ServiceInterval) -> list[BacktestForecast]:
    return [
        BacktestForecast(**stored | {name: stored[name] and date.fromisoformat(stored[name]) for name in _DAYS})
        for stored in interval.backtests
    ]
