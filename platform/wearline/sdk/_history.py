"""What a part type is told about one life of one part: plain data, with every record placed by age."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

Direction = Literal["up", "down"]
Shape = Literal["auto", "steady", "accelerating", "linear", "power", "exponential", "running-in"]
Arrays = Mapping[str, NDArray[np.floating[Any]]]
Parameters = TypeVar("Parameters", covariant=True)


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


@dataclass(frozen=True, kw_only=True)
class Usage:
    """How far a meter has run during this life, and its recent pace (None if that is not known yet)."""

    used: float
    per_year: float | None


@dataclass(frozen=True, kw_only=True)
class Duty(Generic[Parameters]):
    """An earlier stretch of this life under other nameplate data, here or in another machine."""

    parameters: Parameters
    start_age: float
    end_age: float
    meters: Mapping[str, float] = field(default_factory=dict)
    """How far each meter ran during it."""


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
