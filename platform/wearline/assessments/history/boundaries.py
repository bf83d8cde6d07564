"""Where a part's lives end and its series start afresh. Nothing else decides that."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from wearline.assessments.history.breaks import Break
from wearline.core import plant_time
from wearline.inspections import windows
from wearline.inspections.models import Point
from wearline.plant.usage import Span
from wearline.registry.catalogue import TypeInfo
from wearline.repairs.models import Repair

if TYPE_CHECKING:
    from wearline.assessments.history.part_records import PartRecords


def replacements_of(pk: int, spans: Mapping[int, Sequence[Span]], logged: Mapping[int, list[Repair]]) -> list[Repair]:
    """Its own, and those of whatever it stood beneath at the time, oldest first. `spans` says when that was."""
    found = [
        repair
        for above, own in spans.items()
        for repair in logged.get(above, ())
        if above == pk or any(_stayed_through(span, Break.of(repair)) for span in own)
    ]
    return sorted(found, key=lambda repair: repair.start)


def renewals(part: "PartRecords") -> list[Repair]:
    """The replacements that began a life here. A part and its machine replaced in one stop count once."""
    born = plant_time.seconds_at(part.asset.in_service) if part.asset.in_service else -math.inf
    found: list[Repair] = []
    for repair in part.replacements:
        is_own = repair.asset_id == part.asset.pk
        if repair.start.timestamp() <= born and not is_own:
            continue
        if not found or repair.start > (found[-1].end or found[-1].start):
            found.append(repair)
        elif is_own and found[-1].asset_id != part.asset.pk:
            found[-1] = repair
        elif is_own and repair.start > found[-1].start and repair.start == found[-1].end:
            found.append(repair)
    return found


def restarts(part: "PartRecords", point: Point, part_type: TypeInfo | None) -> list[tuple[Break, bool]]:
    """Restores, and entries such as an oil change, oldest first; each with whether it leaves the point as new."""
    found = [
        (Break.of(repair), True)
        for repair in part.repairs
        if repair.action == Repair.Action.RESTORE
        and repair.asset_id == part.asset.pk
        and repair.point.casefold() in ("", point.name.casefold())
    ]
    for entry in part.entries:
        if part_type and (kind := part_type.entry_kinds.get(entry.kind)) and kind.restarts_series:
            found.append((Break(entry.at.timestamp(), entry.at.timestamp(), entry.date_only), False))
    return sorted(found, key=lambda one: one[0].start)


def fresh_starts(part: "PartRecords", point: Point, part_type: TypeInfo | None, cutoff: float) -> list[Span]:
    """The spans that no window of a sensor's readings may reach across, in order and not overlapping."""
    breaks = [*map(Break.of, renewals(part)), *(gap for gap, _as_new in restarts(part, point, part_type))]
    return windows.merged(_whole(gap) for gap in breaks if gap.start < cutoff)


def first_day_of_new(gap: Break) -> float:
    """Values dated with the day of a replacement are the new part's."""
    return plant_time.seconds_at(plant_time.day_at(gap.start))


def _stayed_through(span: Span, gap: Break) -> bool:
    """A part that came or left on a day of the job was kept, not renewed with the machine."""
    came, left = span
    was_there = math.isinf(came) or plant_time.day_at(came) < plant_time.day_at(gap.start)
    return was_there and (math.isinf(left) or plant_time.day_at(left) > plant_time.day_at(gap.end))


def _whole(gap: Break) -> Span:
    if not gap.date_only:
        return gap.start, gap.end
    next_day = plant_time.day_at(plant_time.seconds_at(plant_time.day_at(gap.end)) + 1.5 * plant_time.DAY)
    return gap.start, plant_time.seconds_at(next_day) - windows.TICK
