"""Writing to the outbox. Post inside the transaction that makes the change, so that both are stored or neither."""

from collections.abc import Collection, Iterable
from typing import Any

from django.db import transaction

from wearline.core.batches import batches
from wearline.core.periodic import EXPRESS, enqueue
from wearline.outbox.consumers import REGISTERED, Consumer, Topic
from wearline.outbox.models import Entry
from wearline.plant.changes.stale import ASSESS_STALE


def post(topic: Topic, items: Collection[Any], *, is_fresh: bool = False) -> None:
    followers = [consumer for consumer in REGISTERED.values() if consumer.topic == topic] if items else []
    Entry.objects.bulk_create(entry for consumer in followers for entry in _entries(consumer, items, is_fresh))
    prompt_periodic_task = EXPRESS if is_fresh else ASSESS_STALE
    for periodic_task in {
        consumer.hurries if consumer.is_lengthy else prompt_periodic_task for consumer in followers
    } - {""}:
        enqueue(periodic_task)


def remind(name: str, ids: Iterable[int]) -> None:
    """Have one consumer look at these again, as time has passed. Those that it fails on wait for their next try."""
    if wanted := set(ids):
        wanted -= {pk for items in Entry.objects.held().filter(consumer=name).values_list("items") for pk in items[0]}
        Entry.objects.bulk_create(_entries(REGISTERED[name], sorted(wanted), is_fresh=False))


def compact(name: str) -> None:
    """Keep each waiting id once, so that a lengthy consumer never owes more than one pass over the plant."""
    waiting = Entry.objects.filter(consumer=name, next_try=None).order_by("pk")
    found = list(waiting.values_list("pk", "posted", "is_fresh", "items"))
    fresh = {pk for _pk, _posted, is_fresh, items in found if is_fresh for pk in items}
    bulk = {pk for *_about, items in found for pk in items} - fresh
    if sum(len(items) for *_about, items in found) < 2 * (len(fresh) + len(bulk)) or not found:
        return
    consumer = REGISTERED[name]
    entries = [*_entries(consumer, sorted(fresh), is_fresh=True), *_entries(consumer, sorted(bulk), is_fresh=False)]
    for entry in entries:
        entry.posted = found[0][1]
    with transaction.atomic():
        Entry.objects.filter(pk__among=[pk for pk, *_rest in found]).delete()
        Entry.objects.bulk_create(entries)


def _entries(consumer: Consumer, items: Iterable[Any], is_fresh: bool) -> list[Entry]:
    return [Entry(consumer=consumer.name, items=batch, is_fresh=is_fresh) for batch in batches(items, consumer.batch)]
