from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from wearline import sdk
from wearline.accounts.rights import Right
from wearline.assessments.models import Assessment
from wearline.plant.models import Asset
from wearline.work.models import Plan, Priority, WorkOrder
from wearline.work.permissions import RAISERS
from wearline.work.rulings import ALARMS

register = template.Library()

_LOOKS: dict[str, str] = {Priority.EMERGENCY: "urgent", Priority.HIGH: "plan"}


@register.inclusion_tag("work/panel.html", takes_context=True)
def work_panel(context: template.Context, asset: Asset, assessment: Assessment | None) -> dict[str, Any]:
    """For a part's page: its open orders and the ruling in force, or the means to make them."""
    user, open_ones = context["request"].user, asset.orders.open()
    is_raised = open_ones.filter(origin=WorkOrder.Origin.FORECAST).exists()
    return {
        "asset": asset,
        "assessment": assessment,
        "ruling": assessment.ruling if assessment else None,
        "has_alarm": assessment and assessment.computed_status in ALARMS,
        "orders": open_ones.select_related("assignee").soonest_first()[:3],
        "can_raise": assessment and not is_raised and any(user.may(right, asset.site_id) for right in RAISERS),
        "can_rule": assessment and user.may(Right.ENGINEER, asset.site_id),
    }


@register.simple_tag
def priority_badge(order: WorkOrder) -> str:
    """Only for open work that should jump the queue."""
    if not (order.is_open and order.priority in _LOOKS):
        return ""
    return format_html('<span class="badge {}">{}</span>', _LOOKS[order.priority], order.get_priority_display())


@register.filter
def recurrence(plan: Plan) -> str:
    intervals = []
    if count := plan.every:
        words: dict[str, str] = {
            Plan.Unit.DAYS: ngettext("day", "%(count)s days", count),
            Plan.Unit.WEEKS: ngettext("week", "%(count)s weeks", count),
            Plan.Unit.MONTHS: ngettext("month", "%(count)s months", count),
            Plan.Unit.YEARS: ngettext("year", "%(count)s years", count),
        }
        intervals.append(words[plan.unit] % {"count": count})
    if plan.meter_interval:
        intervals.append(sdk.figure(plan.meter_interval, plan.meter, digits=9))
    if len(intervals) == 1:
        return _("Every %(interval)s") % {"interval": intervals[0]}
    return _("Every %(time)s or %(use)s, whichever comes first") % {"time": intervals[0], "use": intervals[1]}
