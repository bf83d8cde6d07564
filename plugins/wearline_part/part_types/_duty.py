"""The duties of a life, one after another: its nameplate data, amended by what inspections found."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, zip_longest
from operator import itemgetter
from typing import Any, Generic, TypeVar

from wearline.sdk import Assessment, History, Inputs, PointTemplate, Refusal, Series, Text

P = TypeVar("P", bound=Inputs)


@dataclass(frozen=True, slots=True)
class Gauge:
    """A point whose readings stand in for one parameter."""

    point: PointTemplate
    parameter: str
    other_units: Mapping[str, float] = field(default_factory=dict)
    """What one of each is in the point's usual unit."""

    def scale(self, series: Series) -> float:
        scales = {self.point.unit: 1.0, **self.other_units}
        if series.unit not in scales:
            raise Refusal(
                series.point,
                Text(
                    "must be measured in {scales}, not in {unit}",
                    scales=Text(" or ").join(scales),
                    unit=series.unit or Text("no unit"),
                ),
            )
        return scales[series.unit]

    def latest(self, history: History[Any]) -> list[float]:
        """The values of the last inspection, in the usual unit; none if the point is unmeasured."""
        series = history.point(self.point.name)
        return [value * self.scale(series) for value in series.latest] if series and series.values else []

    def uncleared(self, history: History[Any]) -> list[float]:
        """The values of earlier inspections that took in more pieces than any since."""
        series = history.point(self.point.name)
        fuller = list(series.standing_inspections())[1:] if series else []
        return [value * self.scale(series) for one in fuller for value in one.values] if series else []


@dataclass(frozen=True, slots=True)
class Stretch(Generic[P]):
    """So many hours of running. If a reading ended them, `found` is how the part then stood."""

    hours: float
    parameters: P
    found: P | None = None


def possible(history: History[P], checks: Mapping[str, Callable[[float], bool]]) -> tuple[History[P], Assessment]:
    """The history without the readings that fail their point's check, and the gaps that those leave."""

    def kept(many: Sequence[Series]) -> tuple[Series, ...]:
        return tuple(one.where(checks[one.point]) if one.point in checks else one for one in many)

    checked = (one for one in (*history.series, *history.earlier_series) if one.point in checks)
    gaps = Assessment(forecasts=[gap for one in checked for gap in one.unknown_unless(checks[one.point])])
    if not gaps.forecasts:
        return history, gaps
    return replace(history, series=kept(history.series), earlier_series=kept(history.earlier_series)), gaps


def stretches(history: History[P], gauges: Sequence[Gauge] = ()) -> list[Stretch[P]]:
    """The life so far, oldest first. The last stretch has today's parameters."""
    nameplates = [*(duty.parameters for duty in history.earlier_duties), history.parameters]
    events: list[tuple[float, dict[str, Any], bool]] = [
        (duty.end_age, {name: value for name, value in after if value != getattr(before, name)}, False)
        for duty, (before, after) in zip(history.earlier_duties, pairwise(nameplates), strict=True)
    ]
    for gauge in gauges:
        events += _readings(history, gauge)
    passed, since, parameters = [], 0.0, nameplates[0]
    for age, changes, is_reading in sorted(events, key=itemgetter(0)):
        changed, until = parameters.model_copy(update=changes), min(age, history.age)
        passed.append(Stretch(until - since, parameters, changed if is_reading else None))
        since, parameters = until, changed
    return [*passed, Stretch(history.age - since, parameters)]


def _readings(history: History[P], gauge: Gauge) -> Iterator[tuple[float, dict[str, Any], bool]]:
    """The greatest value of each inspection, which tires the part most. A restore brings the nameplate's back."""
    for series in (*history.earlier_series, *history.series):
        if series.point != gauge.point.name:
            continue
        if series.start_age:
            later = (duty.parameters for duty in history.earlier_duties if duty.end_age > series.start_age)
            yield series.start_age, {gauge.parameter: getattr(next(later, history.parameters), gauge.parameter)}, False
        for (age, _), taken in groupby(zip_longest(series.ages, series.dates, series.values), itemgetter(0, 1)):
            yield age, {gauge.parameter: max(value for *_, value in taken) * gauge.scale(series)}, True
