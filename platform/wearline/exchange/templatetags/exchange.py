from typing import Any

from django import template

from wearline.plant.models import Asset

register = template.Library()


@register.inclusion_tag("exchange/downloads.html")
def downloads(kind: str, within: Asset | None = None) -> dict[str, Any]:
    """Links to one of `downloads.LISTS` as CSV and xlsx, for the whole plant or for one asset and all beneath it."""
    return {"kind": kind, "within": within}
