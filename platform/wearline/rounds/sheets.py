"""Which items a form holds, and in what order: an asset's, a page at a time, or a whole round's."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.core.paginator import Page, Paginator
from django.db.models import Exists, OuterRef, Q, QuerySet

from wearline.inspections.models import Point
from wearline.plant.models import Asset, Meter
from wearline.rounds.items import Item, meter_item, point_item, stop_item
from wearline.rounds.models import Round, Stop
from wearline.rounds.typable import in_service, is_typed

ASSETS_PER_PAGE = 25


@dataclass
class Sheet:
    asset: Asset
    items: list[Item]
    round: Round | None = None
    page: "Page[Asset] | None" = None


def asset_sheet(asset: Asset, page_number: str | None) -> Sheet:
    """Every point at and beneath the asset, and the meters that they use."""
    has_points = Exists(Point.objects.filter(asset=OuterRef("pk"), is_dropped=False))
    has_meters = Exists(Meter.objects.filter(asset=OuterRef("pk")))
    assets = Asset.objects.within(asset).filter(in_service(), Q(pk=asset.pk) | has_points | has_meters)
    page = Paginator(assets, ASSETS_PER_PAGE).get_page(page_number)
    shown = list(page)
    points = Point.objects.filter(asset__in=shown, is_dropped=False).select_related("asset")
    items = [point_item(point) for point in points if is_typed(point)]
    by_asset = [(one, [item for item in items if item.asset == one]) for one in shown]
    return Sheet(asset, _with_meters(by_asset), page=page)


def round_sheet(round: Round) -> Sheet:
    stops = list(live_stops().filter(round=round).select_related("asset", "point__asset"))
    items = [stop_item(stop) for stop in stops]
    for item, stop in zip(items, stops, strict=True):
        is_answered = stop.answered_at and (round.finished_at is None or stop.answered_at > round.finished_at)
        item.answered = stop if is_answered else None
    return Sheet(round.asset, _with_meters([(item.asset, [item]) for item in items]), round)


def live_stops() -> QuerySet[Stop]:
    return Stop.objects.filter(in_service("asset__"), is_removed=False).exclude(point__is_dropped=True)


def _with_meters(by_asset: Sequence[tuple[Asset, Iterable[Item]]]) -> list[Item]:
    """Each meter comes once, just before the first asset that uses it."""
    lines = {asset.pk: [*asset.ancestor_ids, asset.pk] for asset, _items in by_asset}
    owners = {pk for line in lines.values() for pk in line}
    meters = Meter.objects.filter(asset__in=owners).select_related("asset").order_by("name")
    from_the_top = sorted(meters, key=lambda meter: len(meter.asset.path))
    listed: set[Meter] = set()
    items: list[Item] = []
    for asset, own in by_asset:
        nearest = {meter.name: meter for meter in from_the_top if meter.asset_id in lines[asset.pk]}
        items += [meter_item(meter) for meter in nearest.values() if meter not in listed]
        items += own
        listed.update(nearest.values())
    return items
