"""Template tags that every template has."""

from datetime import date, datetime
from typing import Any

from django import template
from django.core.paginator import Page
from django.utils import formats, timezone
from django.utils.translation import ngettext

from wearline import sdk
from wearline.accounts.rights import Right
from wearline.core.languages import english
from wearline.maths.years import DAYS_PER_YEAR
from wearline.plant.changes import records
from wearline.sdk._figures import written_unit
from wearline.ui.charts import Figure, figure_of

register = template.Library()


@register.filter
def figure(value: float | str | None, unit: str = "") -> str:
    """A computed figure, to the three digits that it deserves."""
    if value is None or value == "":
        return "–"
    if unit == "years" and 0 <= float(value) < 0.5:
        days = int(float(value) * DAYS_PER_YEAR)
        return ngettext("%(days)s day", "%(days)s days", days) % {"days": days}
    return sdk.figure(float(value), unit)


@register.filter
def exact(value: float | None, unit: str = "") -> str:
    """A measured value or a limit, as it was given."""
    return "–" if value is None else sdk.figure(float(value), unit, digits=9)


register.filter("unit", written_unit)


register.filter(english)


@register.filter
def day(value: date | None) -> str:
    """A date, with its time if it has one."""
    if isinstance(value, datetime):
        return formats.date_format(timezone.localtime(value) if value.tzinfo else value, "j M Y, H:i")
    return formats.date_format(value, "j M Y") if value else "–"


@register.filter
def tagged(asset: Any) -> str:
    """An asset's tag, and its name if that says more."""
    return str(asset.tag) if asset.name == asset.tag else f"{asset.tag} · {asset.name}"


@register.inclusion_tag("ui/chart.html")
def chart(source: Figure | sdk.Chart) -> dict[str, Any]:
    drawn = source if isinstance(source, Figure) else figure_of(source)
    return {"figure": drawn, "plot": {"data": drawn.data, "layout": drawn.layout}}


@register.inclusion_tag("ui/table.html")
def table(source: sdk.Table) -> dict[str, Any]:
    return {"table": source}


@register.inclusion_tag("ui/pager.html", takes_context=True)
def pager(context: template.Context, page: "Page[Any]") -> dict[str, Any]:
    return {"page": page, "query": context["request"].GET}


@register.simple_tag(takes_context=True)
def may_correct(context: template.Context, record: records.Recorded, site_id: int | None) -> bool:
    return records.may_correct(context["user"], record, site_id)


@register.simple_tag(takes_context=True)
def may(context: template.Context, right: str, site_id: int | None = None) -> bool:
    """`{% may "record" asset.site_id as can_record %}`; with no site, whether the right holds on any."""
    user = context["user"]
    return bool(user.may(Right(right), site_id) if site_id else user.may_somewhere(Right(right)))
