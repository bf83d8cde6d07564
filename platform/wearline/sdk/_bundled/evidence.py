"""Which readings still count. A partial or impossible one never clears what an earlier one found."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from itertools import compress, groupby
from typing import NamedTuple

from wearline.sdk import Forecast, Series, figure


class Inspection(NamedTuple):
    age: float
    day: date
    values: list[float]

    @property
    def written_day(self) -> str:
        return written(self.day)


def written(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def inspections(series: Series) -> Iterator[Inspection]:
    """The latest first."""
    readings = zip(series.ages[::-1], series.dates[::-1], series.values[::-1], strict=True)
    for (age, day), alike in groupby(readings, key=lambda reading: reading[:2]):
        yield Inspection(age, day, [value for *_, value in alike][::-1])


def standing(series: Series) -> Iterator[Inspection]:
    """The latest inspection, and then each earlier one that measured more pieces than any since."""
    most = 0
    for inspection in inspections(series):
        if len(inspection.values) > most:
            most = len(inspection.values)
            yield inspection


def keeping(series: Series, is_kept: Callable[[float], bool]) -> Series:
    kept = list(map(is_kept, series.values))
    if all(kept):
        return series
    ages, values, dates = compress(series.ages, kept), compress(series.values, kept), compress(series.dates, kept)
    return replace(series, ages=tuple(ages), values=tuple(values), dates=tuple(dates))


def impossible(series: Series, is_possible: Callable[[float], bool]) -> list[Forecast]:
    """A gap for a reading that cannot be true. It keeps the part from `ok`, while the others still raise alarms."""
    for at, value in enumerate(series.values):
        if not is_possible(value):
            reading = f"The reading of {figure(value, series.unit)} for {series.point} on {written(series.dates[at])}"
            return [Forecast.unknown(series.point, f"{reading} cannot be true, and must be corrected.")]
    return []
