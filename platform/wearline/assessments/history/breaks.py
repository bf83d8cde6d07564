"""Which side of a replacement or a restore each reading falls on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from wearline.core.plant_time import day_at
from wearline.inspections.series import Sample
from wearline.repairs.models import Repair
from wearline.sdk import Text


@dataclass(frozen=True, slots=True)
class Break:
    """The time from the old part's last moment to the new one's first."""

    start: float
    end: float
    date_only: bool

    @classmethod
    def of(cls, repair: Repair) -> Self:
        return cls(repair.start.timestamp(), (repair.end or repair.start).timestamp(), repair.start_date_only)

    def side(self, sample: Sample) -> int:
        """-1 before, 1 after, 0 if the times cannot tell."""
        if sample.date_only or self.date_only:
            at, start, end = day_at(sample.at, sample.date_only), *(day_at(t) for t in (self.start, self.end))
            return -1 if at < start else 1 if at > end else 0
        return -1 if sample.at < self.start else 1 if sample.at > self.end else 0


def split(
    samples: Sequence[Sample], gap: Break, point: str, new: float | None, limit: float | None
) -> tuple[list[Sample], list[Sample], list[str]]:
    """The readings before the break, those after it, and a warning for each that was placed by its value."""
    sides = [gap.side(sample) for sample in samples]
    before, unsure, after = ([s for s, side in zip(samples, sides, strict=True) if side == want] for want in (-1, 0, 1))
    if not unsure:
        return before, after, []
    worn = [level for level in (before[-1].value if before else None, limit) if level is not None]
    if new is None:
        new = after[0].value if after else before[0].value if len(before) > 1 else None
    old, fitted, warnings = list[Sample](), list[Sample](), list[str]()
    for sample in unsure:
        # In doubt a reading stays with the part in service, where a worn value will be noticed.
        is_old = new is not None and any(abs(sample.value - level) < abs(sample.value - new) for level in worn)
        (old if is_old else fitted).append(sample)
        given = {"value": sample.value, "point": point, "day": day_at(sample.at, sample.date_only)}
        said = Text("The reading of {value:g} at {point} on {day:%Y-%m-%d}", **given)
        warnings.append(
            Text("{reading}, during a renewal, is taken as from before it.", reading=said)
            if is_old
            else Text("{reading}, during a renewal, is taken as from after it.", reading=said)
        )
    return [*before, *old], [*fitted, *after], warnings
