"""Hour meters as the indicators believe them.

A jump of more hours than have passed ages a part, which errs on the safe side. Here it would flatter the machine.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from wearline.plant.meters import running_totals
from wearline.plant.models import MeterReading
from wearline.plant.usage import Count, Running, Span, is_impossible


class HourMeter(NamedTuple):
    as_read: Running
    believed: Running | None
    """None if it shows nothing but impossible jumps."""


def hour_meters(idle: Mapping[int, Sequence[Span]], now: float) -> dict[int, HourMeter]:
    """Those whose pace can be told, by asset. `idle` gives each asset's spans out of use."""
    found = ((pk, meters.get("h")) for pk, meters in running_totals(idle).items())
    meters = {pk: meter for pk, meter in found if meter and meter.per_year is not None}
    read_at = _times_read([pk for pk, meter in meters.items() if meter.warnings(meter.known_from)])
    return {pk: HourMeter(meter, _without_jumps(meter, read_at[pk], idle[pk], now)) for pk, meter in meters.items()}


def _times_read(asset_ids: Collection[int]) -> dict[int, set[float]]:
    times: dict[int, set[float]] = defaultdict(set)
    readings = MeterReading.objects.live().filter(meter__asset__among=asset_ids, meter__name="h")
    for pk, at in readings.values_list("meter__asset", "at"):
        times[pk].add(at.timestamp())
    return times


def _without_jumps(meter: Running, read_at: set[float], idle: Sequence[Span], now: float) -> Running | None:
    """Across each impossible jump, it runs at the mean pace of its other readings."""
    times = sorted({meter.known_from, *read_at} - {count.at for count in meter.held})
    steps = [(meter.at(end) - meter.at(start), end - start) for start, end in pairwise(times)]
    sound = [step for step in steps if not is_impossible("h", *step)]
    if len(sound) == len(steps):
        return meter
    if not sound:
        return None
    pace = sum(hours for hours, _seconds in sound) / sum(seconds for _hours, seconds in sound)
    advances = (pace * seconds if is_impossible("h", hours, seconds) else hours for hours, seconds in steps)
    totals = accumulate(advances, initial=meter.at(times[0]))
    return Running("h", "h", [Count(*count) for count in zip(times, totals, strict=True)], now, None, idle)
