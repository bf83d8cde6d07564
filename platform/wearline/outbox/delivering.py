"""Handing entries to their consumers. A failure holds up only that consumer, and only for the item at fault."""

import logging
import math
import time
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from django.db import InterfaceError, OperationalError, connection, transaction
from django.utils import timezone

from wearline.outbox import claims, posting
from wearline.outbox.consumers import REGISTERED, Consumer
from wearline.outbox.models import Entries, Entry

logger = logging.getLogger(__name__)

WAITS = [timedelta(seconds=seconds) for seconds in (2, 10, 60, 300, 900)]
"""After each failed try. The last is repeated, as nothing is ever given up."""
MOST_FAILURES = 64
"""In one batch. A consumer that fails on everything is not tried a thousand times on end."""


def deliver(*, only_fresh: bool = False) -> None:
    """Serve every consumer that is not lengthy, until nothing is due."""
    prompt = {name: consumer for name, consumer in REGISTERED.items() if not consumer.is_lengthy}
    while names := set(_due(only_fresh).filter(consumer__in=prompt).values_list("consumer", flat=True).distinct()):
        for consumer in [one for name, one in prompt.items() if name in names]:
            try:
                with transaction.atomic():
                    _wait_only_briefly_for_locks()
                    claims.lock(consumer.name)
                    serve_batch(consumer.name, only_fresh=only_fresh)
            except Exception:
                logger.exception("The entries for %s stay in the outbox", consumer.name)
                del prompt[consumer.name]


def work_off(name: str, seconds: float = math.inf) -> bool:
    """Serve a lengthy consumer for about so long. Says whether it stopped with more to do."""
    if not is_due(name):
        return False
    deadline = time.monotonic() + seconds
    with claims.leased(name) as lease:
        if lease:
            posting.compact(name)
        while lease and serve_batch(name):
            lease.renew()
            if time.monotonic() > deadline:
                return is_due(name)
    return False


def compact_all() -> None:
    """Where no worker runs, the lengthy consumers' entries would pile up."""
    for consumer in REGISTERED.values():
        if consumer.is_lengthy:
            posting.compact(consumer.name)


def is_due(name: str) -> bool:
    return Entry.objects.due().filter(consumer=name).exists()


def serve_batch(name: str, *, only_fresh: bool = False) -> bool:
    """For the holder of the consumer's claim. Says whether anything was due."""
    consumer = REGISTERED[name]
    taken = _take(_due(only_fresh).filter(consumer=name), consumer.batch)
    if not taken:
        return False
    items = [item for entry in taken for item in entry.items]
    are_ids = isinstance(items[0], int)
    outcome = _follow(consumer, list(dict.fromkeys(items)) if are_ids else items)
    with transaction.atomic(savepoint=False):
        # What was held for an id is settled too, or takes its place among the new failures.
        tried = [*outcome.done, *(part[0] for part, _error in outcome.failed if len(part) == 1)] if are_ids else []
        earlier = {one.culprit: one for one in Entry.objects.filter(consumer=name, culprit__among=tried)}
        Entry.objects.filter(pk__among=[entry.pk for entry in (*taken, *earlier.values())]).delete()
        for part, error in outcome.failed:
            culprit = part[0] if are_ids and len(part) == 1 else None
            before = earlier.get(culprit, taken[0])
            _put_back(before, part, error, before.tries + 1, culprit)
        if outcome.untried:
            _put_back(taken[0], outcome.untried, outcome.failed[-1][1], taken[0].tries, None)
    return True


def _due(only_fresh: bool) -> Entries:
    return Entry.objects.due().filter(is_fresh=True) if only_fresh else Entry.objects.due()


def _wait_only_briefly_for_locks() -> None:
    """A row that a long import holds must not keep the worker from fresh readings."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL lock_timeout = '5s'")


def _take(due: Entries, most: int) -> list[Entry]:
    """The first in turn, and those like it that fit into the same batch."""
    first = due.order_by("-is_fresh", "tries", "pk").first()
    if first is None:
        return []
    taken, room = [first], most - len(first.items)
    alike = due.filter(is_fresh=first.is_fresh, tries=first.tries, pk__gt=first.pk).order_by("pk")
    for entry in alike[: min(room, 100)] if room > 0 else ():
        if (room := room - len(entry.items)) < 0:
            break
        taken.append(entry)
    return taken


@dataclass
class _Outcome:
    done: list[Any] = field(default_factory=list)
    failed: list[tuple[Sequence[Any], Exception]] = field(default_factory=list)
    untried: list[Any] = field(default_factory=list)


def _follow(consumer: Consumer, items: list[Any]) -> _Outcome:
    """A batch that fails is halved, until only the items at fault are left."""
    outcome, waiting, failures = _Outcome(), [items], 0
    while waiting and failures < MOST_FAILURES:
        part = waiting.pop()
        try:
            with nullcontext() if consumer.is_lengthy else transaction.atomic():
                consumer.follow(part)
        except Exception as error:
            failures += 1
            # A database that is away or locked is no item's fault.
            if len(part) > 1 and not isinstance(error, OperationalError | InterfaceError):
                waiting += [part[len(part) // 2 :], part[: len(part) // 2]]
                continue
            if not outcome.failed:
                logger.exception("%s failed on %.200s, and will be tried again", consumer.name, part)
            outcome.failed.append((part, error))
        else:
            outcome.done += part
    outcome.untried = [item for part in reversed(waiting) for item in part]
    return outcome


def _put_back(before: Entry, items: Sequence[Any], error: Exception, tries: int, culprit: int | None) -> None:
    Entry.objects.create(
        consumer=before.consumer,
        items=items,
        posted=before.posted,
        tries=tries,
        next_try=timezone.now() + WAITS[min(max(tries - 1, 0), len(WAITS) - 1)],
        error=repr(error)[:300],
        culprit=culprit,
    )
