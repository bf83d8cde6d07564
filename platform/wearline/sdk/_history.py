"""What a part type is told about one life of one part: plain data, with every record placed by age."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import compress, groupby
from typing import Any, Generic, Literal, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from wearline.sdk._assessment import Forecast
from wearline.sdk._figures import figure
from wearline.sdk._schema import Refusal
from wearline.sdk._text import Text

Direction = Literal["up", "down"]
Shape = Literal["auto", "steady", "accelerating", "linear", "power", "exponential", "running-in"]
Arrays = Mapping[str, NDArray[np.floating[Any]]]
Parameters = TypeVar("Parameters", covariant=True)


class Inspection(NamedTuple):
    """The values taken at one point at one time: one for each piece, if the part is a set."""

    age: float
    day: date
    values: list[float]


@dataclass(frozen=True, kw_only=True)
class Series:
    """The readings at one point, oldest first, since the part was new or the series last restarted.

    `ages` are the part's ages. Several values taken at one time share an age.
    """

    point: str
    unit: str
    ages: tuple[float, ...] = ()
    values: tuple[float, ...] = ()
    dates: tuple[date, ...] = ()
    limit: float | None = None
    initial: float | None = None
    warning_level: float | None = None
    direction: Direction | None = None
    """The way that does harm; None while nothing tells it."""
    shape: Shape = "auto"
    start_age: float = 0.0
    """The part's age when this series began: above 0 after a restore."""
    start_date: date | None = None
    """The day of `start_age`, if that is known."""
    starts_as_new: bool = True
    """False if the point was not at `initial` at `start_age`: the fitting date is unknown, or the service changed."""

    @property
    def latest(self) -> tuple[float, ...]:
        """The values taken at the last inspection."""
        first = len(self.ages)
        while first and self.ages[first - 1] == self.ages[-1] and self.dates[first - 1] == self.dates[-1]:
            first -= 1
        return self.values[first:]

    def has_reached(self, level: float | None) -> bool:
        """Whether any value of the last inspection is at or beyond `level`, in the direction that does harm."""
        if level is None or self.direction is None or not self.values:
            return False
        return max(self.latest) >= level if self.direction == "up" else min(self.latest) <= level

    def inspections(self) -> Iterator[Inspection]:
        """The latest first."""
        readings = zip(self.ages[::-1], self.dates[::-1], self.values[::-1], strict=True)
        for (age, day), alike in groupby(readings, key=lambda reading: reading[:2]):
            yield Inspection(age, day, [value for *_, value in alike][::-1])

    def standing_inspections(self) -> Iterator[Inspection]:
        """The latest, then each that measured more pieces than any since: a partial one clears no earlier finding."""
        most = 0
        for inspection in self.inspections():
            if len(inspection.values) > most:
                most = len(inspection.values)
                yield inspection

    def where(self, is_kept: Callable[[float], bool]) -> Self:
        """The series with only the readings whose values pass."""
        kept = list(map(is_kept, self.values))
        if all(kept):
            return self
        ages, values, dates = compress(self.ages, kept), compress(self.values, kept), compress(self.dates, kept)
        return replace(self, ages=tuple(ages), values=tuple(values), dates=tuple(dates))

    def unknown_unless(self, is_possible: Callable[[float], bool]) -> list[Forecast]:
        """An unknown forecast that names the first reading that cannot be true, if any. It keeps the part from `ok`."""
        for at, value in enumerate(self.values):
            if not is_possible(value):
                day = self.dates[at]
                message = Text(
                    "The reading of {value} for {point} on {day} cannot be true, and must be corrected.",
                    value=figure(value, self.unit),
                    point=self.point,
                    day=day,
                )
                return [Forecast.unknown(self.point, message)]
        return []


@dataclass(frozen=True, kw_only=True)
class Usage:
    """How far a meter has run during this life, and its recent pace (None if that is not known yet)."""

    used: float
    per_year: float | None


@dataclass(frozen=True, kw_only=True)
class Duty(Generic[Parameters]):
    """A stretch of this life under one set of nameplate data, here or in another machine."""

    parameters: Parameters
    start_age: float
    end_age: float
    meters: Mapping[str, float] = field(default_factory=dict)
    """How far each meter ran during it."""

    @property
    def span(self) -> float:
        """How much the part aged during it."""
        return self.end_age - self.start_age

    def counts(self, meters: Iterable[str], parameter: str) -> list[float]:
        """How far each meter ran. An unread one is not taken for idle: the `parameter` that names it is refused."""
        try:
            return [self.meters[name] for name in meters]
        except KeyError as error:
            since = (
                Text(
                    " from age {start_age} to {end_age}", start_age=figure(self.start_age), end_age=figure(self.end_age)
                )
                if self.span
                else ""
            )
            raise Refusal(
                parameter, Text("the meter {args} has no readings{since}", args=repr(error.args[0]), since=since)
            ) from None


@dataclass(frozen=True, kw_only=True)
class Repair:
    """A job on this part or on anything beneath it."""

    date: date
    age: float
    kind: Literal["failure", "planned"]
    action: Literal["repair", "replace", "restore", "overhaul"]
    beneath: bool = False
    failure_mode: str = ""
    cost: float | None = None


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A record of one of the part type's own `EntryKind`s, such as a finding or an oil change."""

    kind: str
    date: date
    age: float
    fields: Any
    """An instance of the kind's `fields` model."""
    samples: NDArray[np.float64] | None = None
    """The uploaded numbers. Only the latest entry of a kind has them, but see `Assessment.needs_earlier_samples`."""


@dataclass(frozen=True, kw_only=True)
class Siblings:
    """What `PartType.learn` last made of this part's group. `own` is empty if this life was not in it then."""

    shared: Arrays
    own: Arrays = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class History(Generic[Parameters]):
    """One life of one part, up to `today`, or up to its end if it has `ended`."""

    tag: str
    site: str = ""
    """The tag of the part's site. Siblings may come from several."""
    parameters: Parameters
    today: date
    age: float
    age_unit: str
    """`years` for a part that ages by the calendar, otherwise its meter's unit."""
    age_per_year: float | None = 1.0
    age_known: bool = True
    """False if the fitting date is unknown, so that ages count from the first record."""
    watched_from_age: float = 0.0
    """Failures before this age would not be in the records."""
    ended: Literal["failure", "suspension"] | None = None
    """Set only in the histories given to `PartType.learn`."""
    series: tuple[Series, ...] = ()
    """One for each point, measured or not."""
    earlier_series: tuple[Series, ...] = ()
    """Series of this life that a restart has closed."""
    meters: Mapping[str, Usage] = field(default_factory=dict)
    """By the meter's name, over the whole life, earlier duties included."""
    earlier_duties: tuple[Duty[Parameters], ...] = ()
    """Oldest first. `parameters` hold from the end of the last of these, or from new if there are none."""
    repairs: tuple[Repair, ...] = ()
    entries: tuple[Entry, ...] = ()
    siblings: Siblings | None = None

    def point(self, name: str) -> Series | None:
        return next((series for series in self.series if series.point == name), None)

    def duties(self) -> list[Duty[Parameters]]:
        """Each earlier duty in which anything ran, then the present one. All hold the meter that the part ages by."""
        earlier, unit = self.earlier_duties, self.age_unit
        start = earlier[-1].end_age if earlier else 0.0
        run = {
            name: max(0.0, usage.used - sum(duty.meters.get(name, 0.0) for duty in earlier))
            for name, usage in self.meters.items()
        }
        present = Duty(parameters=self.parameters, start_age=start, end_age=max(start, self.age), meters=run)
        return [
            replace(duty, meters={**duty.meters, unit: max(duty.span, duty.meters.get(unit, 0.0))})
            for duty in (*earlier, present)
            if duty is present or duty.span > 0 or any(duty.meters.values())
        ]

    def rate_of_use(self, meter: str) -> float:
        """How far the meter has lately run per unit of the part's age; 0 if that is not known."""
        if meter == self.age_unit:
            return 1.0
        usage = self.meters.get(meter)
        return usage.per_year / self.age_per_year if usage and usage.per_year and self.age_per_year else 0.0
