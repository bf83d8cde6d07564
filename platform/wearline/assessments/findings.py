"""A reading at the limit stands until a later one truly clears it."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from wearline import sdk
from wearline.sdk import Text
from wearline.sdk._history import Inspection

_OVERSIZE = 0.25
"""Of the margin: a new part may well be this much better than its value as new."""


class Finding(NamedTuple):
    inspection: Inspection
    reason: str


def worst_of(series: sdk.Series, values: Sequence[float]) -> float:
    return max(values) if series.direction == "up" else min(values)


def uncleared(series: sdk.Series, limit: float | None, answer: sdk.Assessment) -> Finding | None:
    """An inspection before the last that found the limit reached, if those since were partial or are not believed."""
    if limit is None or series.direction is None or not series.values or series.has_reached(limit):
        return None

    def is_spent(value: float) -> bool:
        return value >= limit if series.direction == "up" else value <= limit

    def found(inspection: Inspection, why: str) -> Finding:
        what = Text(
            "“{point}” read {value} on {day}; its limit is {level}.",
            point=series.point,
            value=sdk.figure(worst_of(series, inspection.values), series.unit, digits=6),
            day=inspection.day,
            level=sdk.figure(limit, series.unit, digits=6),
        )
        return Finding(inspection, Text(" ").join([what, why]))

    if not is_spent(worst_of(series, series.values)):
        return None
    for fuller in islice(series.standing_inspections(), 1, None):
        if is_spent(worst_of(series, fuller.values)):
            why = Text(
                "That stands until {count} pieces are measured again, or a restore or replacement is logged.",
                count=len(fuller.values),
            )
            return found(fuller, why)
    before = next(islice(series.inspections(), 1, None), None)
    is_doubted = _is_better_than_new(series, limit) or _leaves_no_life(series, answer)
    if before and is_spent(worst_of(series, before.values)) and is_doubted:
        return found(before, Text("The reading since is too good to clear that."))
    return None


def _is_better_than_new(series: sdk.Series, limit: float) -> bool:
    if series.initial is None or series.initial == limit:
        return False
    return (worst_of(series, series.latest) - series.initial) / (series.initial - limit) > _OVERSIZE


def _leaves_no_life(series: sdk.Series, answer: sdk.Assessment) -> bool:
    """A forecast that gives no life beyond a reading inside the limit has not believed that reading."""
    own = (one for one in answer.forecasts if one.point == series.point and one.basis == "distribution")
    return any(max(one.ages) <= series.ages[-1] for one in own)
