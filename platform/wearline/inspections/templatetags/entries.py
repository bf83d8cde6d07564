from typing import Any

from django import template

from wearline.inspections.entries.drawings import drawing_of
from wearline.inspections.entries.listing import entries_of, listed
from wearline.inspections.entries.writing import kinds_of
from wearline.plant.models import Asset

register = template.Library()

_LATEST = 5


@register.inclusion_tag("inspections/entries/panel.html", takes_context=True)
def entries_panel(context: template.Context, asset: Asset) -> dict[str, Any]:
    """A part's latest entries, and a button for each kind. Nothing, if it has neither."""
    rows = listed(asset, entries_of(asset).filter(voided=None)[:_LATEST])
    return {"user": context["user"], "asset": asset, "kinds": kinds_of(asset).values(), "rows": rows}


@register.inclusion_tag("inspections/entries/drawing.html", takes_context=True)
def drawing(context: template.Context, asset: Asset) -> dict[str, Any]:
    """A part's drawing with its pins. With none, an engineer is offered to add one."""
    return {"user": context["user"], "asset": asset, "drawing": drawing_of(asset)}
