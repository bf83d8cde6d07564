"""What one filled-in form holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.core.files import File

from wearline.core import plant_time, units
from wearline.plant.models import Asset
from wearline.rounds.items import INCH, METRIC, Item
from wearline.rounds.models import Finding, Round

_TYPED_DIGITS = 6
"""No gauge shows more, so a longer number has been through a conversion."""
_CONVERTED_DIGITS = 9
"""The fewest that any version of the form has kept of a converted value."""


@dataclass(frozen=True)
class Answer:
    item: Item
    result: Finding.Result
    values: Sequence[float | None] = ()
    """As typed. None stands for a piece that was left out, so that the others keep their numbers."""
    skip: str = ""
    remark: str = ""
    was_queried: bool = False
    system: str = METRIC
    typed_at: datetime | None = None
    """None if the time of the whole form holds for it."""

    @property
    def unit(self) -> str:
        return self.item.unit_in(self.system)

    def as_first_typed(self) -> "Answer":
        """8.41 mm that was switched to inches before saving is still 8.41 mm."""
        other = replace(self, system=METRIC if self.system == INCH else INCH)
        if other.unit == self.unit:
            return self
        origins = [None if value is None else _origin(value, self.unit, other.unit) for value in self.values]
        if not any(origin is not None for origin in origins):
            return self
        converted = [None if value is None else units.convert(value, self.unit, other.unit) for value in self.values]
        values = [value if origin is None else origin for origin, value in zip(origins, converted, strict=True)]
        return replace(other, values=values)


@dataclass(frozen=True)
class Visit:
    key: str
    asset: Asset
    when: plant_time.When
    """When its first value was typed, unless the person gave a time."""
    answers: Sequence[Answer]
    round: Round | None = None
    gauge: str = ""
    calibrated: date | None = None
    note: str = ""
    photos: Sequence["File[Any]"] = field(default_factory=list)

    def time_of(self, answer: Answer) -> plant_time.When:
        return answer.typed_at or self.when

    @property
    def ended(self) -> plant_time.When:
        return max(map(self.time_of, self.answers), key=plant_time.instant, default=self.when)


def _origin(value: float, unit: str, other: str) -> float | None:
    """The short number in the other unit of which this long one is the conversion, if there is one."""
    if len(Decimal(repr(value)).normalize().as_tuple().digits) <= _TYPED_DIGITS:
        return None
    short = float(f"{units.convert(value, unit, other):.{_TYPED_DIGITS}g}")
    there = units.convert(short, other, unit)
    is_same = there is not None and abs(there - value) <= abs(value) * 10 ** (1 - _CONVERTED_DIGITS)
    return short if is_same else None
