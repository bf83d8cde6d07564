"""An asset's observation period: when it ran and when it stood, from its repairs, meter, states and dates."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone

from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.plant.carried_meters import Carried, Counter, Stretch
from wearline.plant.models import Asset, StateChange
from wearline.plant.usage import Count, Running, Span
from wearline.plant.whereabouts import Stay, Whereabouts, ever_beneath, within
from wearline.reliability.hour_meters import HourMeter, hour_meters
from wearline.reliability.periods import Period, time_at
from wearline.reliability.spans import Spans
from wearline.repairs.models import Repair

HOUR = 3600.0
_EVERY_HOUR = Running("h", "h", [Count(0.0, 0.0, reset=True), Count(HOUR, 1.0)], HOUR, None, ())
"""For the time that a moved asset spent where there is no meter."""


class Job(NamedTuple):
    """A repair, with no more than the indicators need."""

    tag: str
    is_failure: bool
    start: float
    end: float | None
    """None while it goes on, or if its length is unknown."""
    stands_until: float
    """Its end, or its start if its length is unknown. An unfinished one runs until now, or its asset's retirement."""
    failure_mode: str
    cost: float | None
    length_unknown: bool = False


class Hours(NamedTuple):
    operating: float
    failure: float
    planned: float


@dataclass(frozen=True)
class Observation:
    asset: Asset
    start: float
    """The latest of the period's start, the date in service, and the day on which the records begin."""
    end: float
    """The earliest of the period's end, the retirement, and now."""
    jobs: Sequence[Job]
    """Those that reach into the period, oldest first."""
    meter: Counter | None
    idle: Sequence[Span]
    """Standing by or mothballed, where the meter would not show it."""
    consulted: Sequence[HourMeter] = ()
    """The meter that counts, and any nearer one that could not be believed."""

    @property
    def begun(self) -> list[Job]:
        """The jobs that count in the period: a failure on the day of retirement is one of them."""
        return [job for job in self.jobs if job.start >= self.start]

    def hours_until(self, time: float) -> Hours:
        time = max(self.start, min(time, self.end))
        failure = self._failed.before(time)
        return Hours(self.operating_until(time), failure / HOUR, max(0.0, self._stopped.before(time) - failure) / HOUR)

    def operating_until(self, time: float) -> float:
        time = max(self.start, min(time, self.end))
        if self.meter is None:
            return max(0.0, time - self.start - self._not_running.before(time)) / HOUR
        at = self.meter.at
        unused = sum(at(min(high, time)) - at(low) for low, high in self._not_running if low < time)
        # Readings dated with no time can show a pace that no clock has.
        return max(0.0, min(at(time) - self._meter_at_start - unused, (time - self.start) / HOUR))

    @cached_property
    def _meter_at_start(self) -> float:
        return self.meter.at(self.start) if self.meter else 0.0

    @cached_property
    def _failed(self) -> Spans:
        return Spans(((job.start, job.stands_until) for job in self.jobs if job.is_failure), self.start, self.end)

    @cached_property
    def _stopped(self) -> Spans:
        return Spans(((job.start, job.stands_until) for job in self.jobs), self.start, self.end)

    @cached_property
    def _not_running(self) -> Spans:
        return Spans(self.idle if self.meter else [*self.idle, *self._stopped], self.start, self.end)


def observe(assets: Sequence[Asset], period: Period, alone: Collection[int] = ()) -> list[Observation]:
    """One for each asset, with the repairs of everything beneath it unless its id is in `alone`."""
    now, whereabouts = timezone.now().timestamp(), Whereabouts.of(assets)
    known = _with_others(assets, whereabouts.ids)
    idle = _idle(known)
    meters = hour_meters({pk: whereabouts.inherited(pk, idle) for pk in known}, now)
    jobs = _jobs(assets, alone, period, now)
    observations = []
    for asset in assets:
        stays = whereabouts.stays(asset.pk)
        first, last = ([known[pk] for pk in reversed(stay.line)] for stay in (stays[0], stays[-1]))
        in_service = next((one.in_service for one in first if one.in_service), None)
        records_from = next((one.records_from for one in first if one.records_from), None)
        start = max([period.start, *(plant_time.seconds_at(day) for day in (in_service, records_from) if day)])
        end = min([period.end, now, *(plant_time.seconds_at(one.retired) for one in last if one.retired)])
        stays = [stay for stay in stays if stay.end > start and stay.start <= end] or stays[-1:]
        observations.append(Observation(asset, start, max(start, end), jobs[asset.pk], *_running(stays, meters, idle)))
    return observations


def _running(
    stays: Sequence[Stay], meters: Mapping[int, HourMeter], idle: Mapping[int, list[Span]]
) -> tuple[Counter | None, list[Span], list[HourMeter]]:
    """The hours that count, the idle spans that they would not show, and the meters consulted."""
    stretches, spans, consulted = [], list[Span](), list[HourMeter]()
    for stay in stays:
        meter = None
        for pk in reversed(stay.line):
            if found := meters.get(pk):
                consulted += [] if found in consulted else [found]
                if meter := found.believed:
                    break
            spans += within(stay, idle[pk])
        stretches.append(Stretch(stay.start, stay.end, meter))
    if len({one.meter for one in stretches}) == 1:
        return stretches[0].meter, spans, consulted
    return Carried([one._replace(meter=one.meter or _EVERY_HOUR) for one in stretches]), spans, consulted


def with_ancestors(assets: Iterable[Asset]) -> dict[int, Asset]:
    assets = list(assets)
    return _with_others(assets, {pk for asset in assets for pk in asset.ancestor_ids})


def _with_others(assets: Sequence[Asset], ids: set[int]) -> dict[int, Asset]:
    known = {asset.pk: asset for asset in assets}
    return known | {asset.pk: asset for asset in Asset.objects.filter(pk__among=ids - known.keys())}


def _idle(asset_ids: Iterable[int]) -> dict[int, list[Span]]:
    spans: dict[int, list[Span]] = defaultdict(list)
    for batch in batches(asset_ids):
        states = StateChange.objects.live().filter(asset__in=batch).order_by("on", "pk")
        for pk, on, state in states.values_list("asset", "on", "state"):
            at, own = plant_time.seconds_at(on), spans[pk]
            if own and own[-1][1] == math.inf:
                own[-1] = (own[-1][0], at)
            if state != StateChange.State.RUNNING:
                own.append((at, math.inf))
    return spans


def _jobs(assets: Sequence[Asset], alone: Collection[int], period: Period, now: float) -> dict[int, list[Job]]:
    start = time_at(period.start)
    reaching_in = Q(start__lt=time_at(period.end)) & (Q(start__gte=start) | Q(end__gt=start) | Q(end=None))
    columns = ("asset", "asset__path", "asset__tag", "asset__retired", "kind", "start", "end", "failure_mode", "cost")
    rows = Repair.objects.live().filter(reaching_in).values_list(*columns, "length_unknown")
    found: dict[int, list[Job]] = {asset.pk: [] for asset in assets}
    logged = list(rows.filter(asset__among=ever_beneath(pk for pk in found if pk not in alone) | set(found)))
    whereabouts = Whereabouts({pk: path for pk, path, *_rest in logged})
    for pk, _path, tag, retired, kind, began, ended, mode, cost, length_unknown in logged:
        end = ended.timestamp() if ended else None
        stands_until = min(now, plant_time.seconds_at(retired) if retired else now) if end is None else end
        price = None if cost is None else float(cost)
        times = (began.timestamp(), None if length_unknown else end, stands_until)
        job = Job(tag, kind == Repair.Kind.FAILURE, *times, mode, price, length_unknown)
        for owner in whereabouts.line_at(pk, job.start):  # A failure stays with the machine that it stopped.
            if owner in found and (owner == pk or owner not in alone):
                found[owner].append(job)
    for jobs in found.values():
        jobs.sort(key=lambda job: (job.start, job.tag))
    return found
