"""What can be inspected by hand: assets in service, and points that no plugin fills."""

from django.db.models import Q

from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.inspections.models import Point
from wearline.plant.models import Asset
from wearline.registry.host import shared_host


def is_typed(point: Point) -> bool:
    """False for a point that its part type works out from uploaded files."""
    part_type = shared_host().catalogue.types.get(point.asset.type)
    return part_type is None or not any(one.from_entries and one.name == point.name for one in part_type.points)


def in_service(through: str = "") -> Q:
    """A filter for assets that are neither retired nor beneath one that is; `through` is as in `asset__`."""
    today, parents = plant_time.today(), Asset.objects.filter(children__isnull=False).order_by().distinct()
    gone: set[int] = set()
    level = set(parents.filter(retired__lte=today).values_list("pk", flat=True))
    while level:
        gone |= level
        level = {pk for batch in batches(level) for pk in parents.filter(parent__in=batch).values_list("pk", flat=True)}
    return ~Q(**{f"{through}retired__lte": today}) & ~Q(**{f"{through}parent__in": gone})
