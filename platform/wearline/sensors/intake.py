"""Storing a batch of messages: each ends up as a reading or in the count of unusable ones, and only once."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.inspections.readings import ReadingRow, record_readings
from wearline.plant.changes.writing import Outcome, Rejected, changing
from wearline.plant.meters import MeterRow, record_meter_readings
from wearline.plant.models import Change, MeterReading
from wearline.sensors.models import Feed, Receipt, Subscriber
from wearline.sensors.payloads import Unreadable, read_payload
from wearline.sensors.routing import Nowhere, Target, route
from wearline.sensors.unusable import Refused, count_unusable

REMEMBERED = 10_000
"""More deliveries than can be unacknowledged at once, and fewer than the 65,535 after which packet ids repeat."""

_HOUR = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class Message:
    topic: str
    payload: bytes
    arrived: datetime
    """Different for every message, as it may become the time by which the reading is known."""
    packet_id: int = 0
    """0 if the broker expects no acknowledgement."""
    is_redelivered: bool = False
    is_retained: bool = False

    @property
    def delivery(self) -> str:
        digest = hashlib.blake2b(self.topic.encode() + b"\0" + self.payload, digest_size=6)
        return f"{self.packet_id}:{digest.hexdigest()}"


@dataclass(frozen=True, slots=True)
class _Value:
    message: Message
    target: Target
    when: plant_time.When
    value: float
    unit: str

    def refused(self, reason: str) -> Refused:
        return Refused(self.message.topic, self.message.payload, reason, self.target.asset)


@transaction.atomic
def take_in(messages: Sequence[Message]) -> list[Refused]:
    """Once this returns, every one of the messages may be acknowledged."""
    Subscriber.get()
    subscriber = Subscriber.objects.select_for_update().get()
    fresh = _not_yet_stored(messages)
    if not fresh:
        return []
    found = list(_read(fresh))
    values = [one for one in found if isinstance(one, _Value)]
    refused = [one for one in found if isinstance(one, Refused)]
    refused += _write(record_readings, ReadingRow, lambda: _latest(values), values)
    refused += _write(record_meter_readings, MeterRow, lambda: _hourly(values), values)
    Feed.objects.filter(pk__in={one.target.feed_id for one in values}).update(last_heard=timezone.now())
    count_unusable(refused)
    subscriber.received += len(fresh)
    subscriber.save(update_fields=["received"])
    Receipt.objects.create(received=subscriber.received, deliveries=[one.delivery for one in fresh if one.packet_id])
    Receipt.objects.filter(received__lt=subscriber.received - REMEMBERED).delete()
    return refused


def _not_yet_stored(messages: Sequence[Message]) -> list[Message]:
    if not any(message.is_redelivered for message in messages):
        return list(messages)
    stored = {one for deliveries in Receipt.objects.values_list("deliveries", flat=True) for one in deliveries}
    return [message for message in messages if not (message.is_redelivered and message.delivery in stored)]


def _read(messages: Sequence[Message]) -> Iterator[_Value | Refused]:
    routes = route({message.topic for message in messages})
    for message in messages:
        targets = routes[message.topic]
        if isinstance(targets, Nowhere):
            yield Refused(message.topic, message.payload, targets.reason, targets.asset)
            continue
        for target in targets:
            try:
                value, when, unit = read_payload(message.payload, target.key)
                if when is None and message.is_retained:
                    raise Unreadable(_("The broker kept this message from earlier, and it has no time of its own."))
                yield _Value(message, target, when or message.arrived, value, unit or target.unit)
            except Unreadable as error:
                yield Refused(message.topic, message.payload, str(error), target.asset)


def _write(
    writer: Callable[[Change, Sequence[Any]], Outcome],
    row: Callable[[str, str, plant_time.When, float, str], object],
    choose: Callable[[], list[_Value]],
    values: list[_Value],
) -> list[Refused]:
    """A writer takes all or nothing, so what it rejects is taken out of `values`, and the choice is made again."""
    refused = []
    while chosen := choose():
        try:
            with changing(None, Change.Source.SENSOR) as change:
                writer(change, [row(v.target.asset.tag, v.target.name, v.when, v.value, v.unit) for v in chosen])
            break
        except Rejected as rejected:
            reasons = {id(chosen[fault.row]): fault.message for fault in reversed(rejected.faults)}
            refused += [one.refused(reasons[id(one)]) for one in chosen if id(one) in reasons]
            values[:] = [one for one in values if id(one) not in reasons]
    return refused


def _latest(values: Sequence[_Value]) -> list[_Value]:
    """Of two values for one point and time the later message holds, as it would in a later batch."""
    points = (one for one in values if not one.target.is_meter)
    return list({(one.target.asset.pk, one.target.name, _utc(one.when)): one for one in points}.values())


def _hourly(values: Sequence[_Value]) -> list[_Value]:
    """A meter keeps its first reading of each hour. It is interpolated between readings, so more would add nothing."""
    first: dict[tuple[int, str, datetime], _Value] = {}
    for one in values:
        if one.target.is_meter:
            hour = _utc(one.when).replace(minute=0, second=0, microsecond=0)
            first.setdefault((one.target.asset.pk, one.target.name.casefold(), hour), one)
    if not first:
        return []
    hours = [hour for _asset, _name, hour in first]
    stored = MeterReading.objects.live().filter(
        meter__asset__in={asset for asset, _name, _hour in first}, at__gte=min(hours), at__lt=max(hours) + _HOUR
    )
    for asset, name, at in stored.values_list("meter__asset", "meter__name", "at"):
        first.pop((asset, name.casefold(), at.replace(minute=0, second=0, microsecond=0)), None)
    return list(first.values())


def _utc(when: plant_time.When) -> datetime:
    return plant_time.instant(when).astimezone(UTC)
