from typing import Any

from django import template
from django.db.models import Q

from wearline.plant.models import Asset
from wearline.workbench.machines import made_slots
from wearline.workbench.models import Origin

register = template.Library()


@register.inclusion_tag("workbench/nameplate_notice.html", takes_context=True)
def nameplate_notice(context: template.Context, asset: Asset) -> dict[str, Any]:
    """For a machine or part made from a template: what its nameplate lacks, and where it holds typical figures."""
    slots = made_slots(
        Origin.objects.filter(Q(asset=asset) | Q(machine=asset), machine__site=asset.site_id, asset__site=asset.site_id)
    )
    made = next((slot.asset for slot in slots), None)
    return {
        "user": context["request"].user,
        "asset": asset,
        "machine_id": made.origin.machine_id if made else None,
        "is_undated": made is not None and made.origin.machine.in_service is None and asset.in_service is None,
        "lacking": [slot.part.name for slot in slots if slot.missing()],
        "typical": [slot.part for slot in slots if slot.typical],
    }
