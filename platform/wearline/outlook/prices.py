"""What a replacement costs: the spare's unit cost or, failing that, what replacing that model has cost there."""

import statistics

from django.db.models import Exists, OuterRef, QuerySet

from wearline.outlook.models import Price
from wearline.plant.models import Revision
from wearline.repairs.models import Repair

LATEST = 10


def stale_prices() -> QuerySet[Price]:
    return Price.objects.filter(is_stale=True)


def refresh_prices() -> None:
    for price in stale_prices()[:200]:
        price.cost, price.is_stale = _past_cost(price.site_id, price.model), False
        price.save()


def _past_cost(site_id: int, model: str) -> float | None:
    """The median of the latest planned replacements. Failures cost more, so they count only if there is no other."""
    own = Revision.objects.live().filter(asset=OuterRef("asset"), point="")
    as_another = own.exclude(values__model=model)
    changed_since = own.filter(since__gt=OuterRef("start"), amends=False)
    replacements = Repair.objects.live().filter(
        ~Exists(as_another) | ~Exists(changed_since),
        asset__site=site_id,
        asset__model=model,
        action=Repair.Action.REPLACE,
        cost__gt=0,
    )
    for kind in (Repair.Kind.PLANNED, Repair.Kind.FAILURE):
        if costs := replacements.filter(kind=kind).order_by("-start").values_list("cost", flat=True)[:LATEST]:
            return statistics.median(float(cost or 0) for cost in costs)
    return None
