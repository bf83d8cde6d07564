from typing import Any

from django import template

from wearline.dashboards.navigation import asset_tabs
from wearline.plant.models import Asset
from wearline.registry.host import shared_host
from wearline.work.checks import retired_among

register = template.Library()


@register.inclusion_tag("dashboards/asset_head.html", takes_context=True)
def asset_head(context: template.Context, asset: Asset) -> dict[str, Any]:
    request = context["request"]
    part_type = shared_host().catalogue.types.get(asset.type) if asset.type else None
    state = asset.states.live().order_by("on", "pk").last()
    return {
        "asset": asset,
        "user": request.user,
        "part_type": part_type,
        "is_retired": bool(retired_among([asset])),
        "state": state.get_state_display() if state and state.state != state.State.RUNNING else "",
        "tabs": asset_tabs(request, asset),
    }
