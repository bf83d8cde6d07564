"""When a part is to be measured again, and what sets that day."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import Any, NamedTuple

from wearline import sdk
from wearline.maths import years
from wearline.sdk import Text

LONGEST_INTERVAL_YEARS = 10
"""For a part that states none: the most that API 510 allows between internal inspections."""
EARLY_INTERVAL_DAYS = 365
"""For a part that shows no trend yet, or whose meter stands still."""

DayAt = Callable[[float], date | None]


class _Due(NamedTuple):
    day: date
    rule: str
    name: str


def next_inspection(
    history: sdk.History[Any], answer: sdk.Assessment, longest_days: int | None, day_at: DayAt
) -> tuple[date | None, str]:
    """The day, and a sentence on what sets it. `day_at` gives the day on which the part reaches an age."""
    dues = [_Due(one.inspect_by, "code", one.name) for one in answer.forecasts if one.inspect_by]
    by_code = min(dues, default=None)
    coded = {one.point for one in answer.forecasts if one.inspect_by and one.point}
    for forecast in answer.forecasts:
        is_coded = bool(forecast.inspect_by) or forecast.point in coded
        dues += _dues(forecast, history, longest_days, day_at, is_coded=is_coded)
    first = min(dues, key=lambda due: due.day, default=None)
    if first is None:
        return None, ""
    reason = _reason(first)
    if by_code and by_code.day > first.day:
        also = Text("The inspection rules alone would allow until {day}.", day=by_code.day)
        reason = Text(" ").join([reason, also])
    return first.day, reason


def _dues(
    forecast: sdk.Forecast, history: sdk.History[Any], longest_days: int | None, day_at: DayAt, *, is_coded: bool
) -> Iterator[_Due]:
    """Where a code sets the interval, only a trend or the part's own longest interval shortens it."""
    if forecast.basis == "none" or (forecast.measured_at is None and forecast.point is None and not longest_days):
        return
    series, name = history.point(forecast.point or ""), forecast.name
    # A point that has not been measured since it was restored counts from the restore.
    age = forecast.measured_at or (series.start_age if series else 0.0)
    last = series.dates[-1] if series and series.dates else day_at(age) or history.today
    if longest_days:
        yield _Due(last + timedelta(days=longest_days), "own", name)
    elif not is_coded:
        yield _Due(years.after(last, LONGEST_INTERVAL_YEARS), "longest", name)
    if (forecast.no_trend or not history.age_per_year) and not is_coded:
        yield _Due(last + timedelta(days=EARLY_INTERVAL_DAYS), "no-trend" if forecast.no_trend else "idle", name)
    is_halved = not (forecast.inspect_by or forecast.ageless or (is_coded and forecast.no_trend))
    if is_halved and (half_way := day_at(age + max(0.0, forecast.planning_age - age) / 2)):
        yield _Due(max(half_way, last), "half" if series is None or series.dates else "half-unread", name)


def _reason(due: _Due) -> str:
    match due.rule:
        case "code":
            return Text("That date is set by the inspection rules ({what}).", what=due.name)
        case "half":
            return Text(
                "That is halfway from the last reading to the end of the planning life ({what}).", what=due.name
            )
        case "half-unread":
            return Text("That is halfway through the planning life, as {what} has no reading yet.", what=due.name)
        case "own":
            return Text("That is the longest time between inspections that is set for this part.")
        case "no-trend":
            return Text("That is a year after the last reading, as there is no trend yet.")
        case "idle":
            return Text("That is a year after the last reading, as its meter shows no running.")
    return Text("That is ten years after the last reading, the longest interval for any part.")
