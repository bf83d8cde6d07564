"""What a part's forecast says as a work order."""

from datetime import datetime, timedelta

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from wearline.assessments.models import Assessment
from wearline.assessments.sentences import brief
from wearline.assessments.status import Status
from wearline.plant import moments
from wearline.plant.models import Asset, Change
from wearline.repairs.models import Repair
from wearline.work.checks import MAX_TEXT
from wearline.work.models import Priority, WorkOrder

PRIORITIES: dict[str, str] = {Status.AT_LIMIT: Priority.EMERGENCY, Status.URGENT: Priority.HIGH}


def draft_order(change: Change, asset: Asset, assessment: Assessment | None) -> WorkOrder:
    """Unsaved."""
    order = WorkOrder(asset=asset, origin=WorkOrder.Origin.FORECAST, raised=change, action=Repair.Action.REPLACE)
    order.title = (_("Replace or repair: %(name)s") % {"name": asset.name})[:200]
    if assessment:
        said = {"day": date_format(moments.today(), "j M Y"), "forecast": brief(assessment).rstrip(".")}
        order.details = (_("When raised on %(day)s: %(forecast)s.") % said)[:MAX_TEXT]
        order.priority = PRIORITIES.get(assessment.status, Priority.NORMAL)
        order.due_date = order.computed_due = assessment.due_date
        order.life_started = life_start(assessment)
    return order


def life_start(assessment: Assessment) -> datetime | None:
    """None for a part with no date and no records, whose life seems to start afresh at each assessment."""
    started = assessment.life_started
    return None if started is None or abs(assessment.checked_at - started) < timedelta(milliseconds=1) else started
