"""Which point or meter each topic feeds."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from django.utils.translation import gettext as _

from wearline.inspections.points import points_of
from wearline.plant.changes.writing import is_storable
from wearline.plant.lookup import assets_by_tag
from wearline.plant.meters import READY_MADE, meter_name
from wearline.plant.models import Asset, Meter
from wearline.sensors.models import MAX_TOPIC, Feed

AUTOMATIC = "wearline/"
"""`wearline/TAG/NAME` needs no mapping."""


@dataclass(frozen=True, slots=True)
class Target:
    asset: Asset
    name: str
    is_meter: bool = False
    key: str = ""
    unit: str = ""
    feed_id: int | None = None


@dataclass(frozen=True, slots=True)
class Nowhere:
    reason: str
    asset: Asset | None = None


def subscriptions() -> set[str]:
    return {f"{AUTOMATIC}#", *Feed.objects.values_list("topic", flat=True)}


def route(topics: Collection[str]) -> dict[str, list[Target] | Nowhere]:
    usable = [topic for topic in topics if len(topic) <= MAX_TOPIC and is_storable(topic)]
    mapped = defaultdict(list)
    for feed in Feed.objects.filter(topic__in=usable).select_related("asset", "point", "meter"):
        mapped[feed.topic].append(Target(feed.asset, feed.target, feed.point is None, feed.key, feed.unit, feed.pk))
    automatic = _automatic([topic for topic in usable if topic.startswith(AUTOMATIC)])
    unmapped = Nowhere(_("No point or meter is mapped to this topic."))
    return {topic: mapped.get(topic) or automatic.get(topic, unmapped) for topic in topics}


def _automatic(topics: Collection[str]) -> dict[str, list[Target] | Nowhere]:
    readings = {topic: _splits(topic.removeprefix(AUTOMATIC)) for topic in topics}
    assets = assets_by_tag(None, [tag for splits in readings.values() for tag, _name in splits])
    ids = {asset.pk for asset in assets.values()}
    points = points_of(ids)
    meters = {(pk, name.casefold()) for pk, name in Meter.objects.filter(asset__in=ids).values_list("asset", "name")}

    def find(splits: list[tuple[str, str]]) -> list[Target] | Nowhere:
        known = [(assets[tag], name) for tag, name in splits if tag in assets]
        for asset, name in known:
            if point := points.get((asset.pk, name.casefold())):
                return [Target(asset, point.name)]
            if meter_name(name) in READY_MADE or (asset.pk, meter_name(name).casefold()) in meters:
                return [Target(asset, meter_name(name), is_meter=True)]
        if not known:
            return Nowhere(_("The topic names no asset. Its form is wearline/TAG/POINT."))
        asset, name = known[0]
        return Nowhere(_("“%(tag)s” has no point or meter “%(name)s”.") % {"tag": asset.tag, "name": name}, asset)

    return {topic: find(splits) for topic, splits in readings.items()}


def _splits(path: str) -> list[tuple[str, str]]:
    """Each way to read it as a tag and a name, as either may hold slashes; the longest tag first."""
    return [(path[:place], path[place + 1 :]) for place in reversed(range(len(path))) if path[place] == "/"]
