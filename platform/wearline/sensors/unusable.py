"""Counting the messages that could not be stored, in bounded space."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils import timezone

from wearline.plant.models import Asset
from wearline.sensors.models import MAX_TOPIC, Unusable

MOST_TOPICS = 100
"""For each site, and again for the topics that lead to none, so that one noisy gateway hides nobody else's trouble."""

_EXCERPT = 200


@dataclass(frozen=True, slots=True)
class Refused:
    topic: str
    payload: bytes
    reason: str
    asset: Asset | None


def count_unusable(refused: Sequence[Refused]) -> None:
    sites: dict[int | None, list[Refused]] = defaultdict(list)
    for one in refused:
        sites[one.asset.site_id if one.asset else None].append(one)
    for site, own in sites.items():
        _count_on_site(site, own)


def _count_on_site(site: int | None, refused: Sequence[Refused]) -> None:
    stored = Unusable.objects.filter(asset__site=site).exclude(topic="").order_by("last_at", "pk")
    rows, now = {(row.topic, row.asset_id): row for row in stored}, timezone.now()
    for one in refused:
        key = (_printable(one.topic)[:MAX_TOPIC] or "?", one.asset.pk if one.asset else None)
        rows[key] = row = rows.pop(key, None) or Unusable(topic=key[0], asset_id=key[1])
        row.count, row.last_at, row.reason = row.count + 1, now, _printable(one.reason)
        row.payload = _printable(one.payload[:_EXCERPT].decode(errors="replace"))
    oldest_first = list(rows.values())
    for row in oldest_first[-MOST_TOPICS:]:
        if row.last_at == now:
            row.save()
    if dropped := oldest_first[:-MOST_TOPICS]:
        rest = Unusable.objects.filter(topic="", asset=site).first() or Unusable(asset_id=site)
        rest.count, rest.last_at = rest.count + sum(row.count for row in dropped), dropped[-1].last_at
        rest.save()
        Unusable.objects.filter(pk__in=[row.pk for row in dropped if row.pk]).delete()


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " if letter.isspace() else "�" for letter in text)
