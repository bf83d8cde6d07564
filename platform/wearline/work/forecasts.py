"""What a part's forecast says as a work order."""

import uuid
from typing import Any

from wearline.assessments.display.sentences import brief
from wearline.assessments.models import Assessment, Ruling
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.inspections.models import Reading
from wearline.plant.models import Asset, Change
from wearline.repairs.models import Repair
from wearline.sdk import Text
from wearline.work.checks import MAX_TEXT
from wearline.work.models import Priority, WorkOrder

PRIORITIES: dict[str, str] = {Status.AT_LIMIT: Priority.EMERGENCY, Status.URGENT: Priority.HIGH}


def is_alarm(assessment: Assessment) -> bool:
    """Whether it calls for an order."""
    is_deferred = assessment.ruling is not None and assessment.ruling.kind == Ruling.Kind.DEFER
    return assessment.status in PRIORITIES and not is_deferred


def is_another_life(assessment: Assessment, life_id: uuid.UUID | None) -> bool:
    return None not in (assessment.life_id, life_id) and assessment.life_id != life_id


def priority_for(assessment: Assessment | None) -> str:
    return PRIORITIES.get(assessment.status, Priority.NORMAL) if assessment else Priority.NORMAL


def draft_order(change: Change, asset: Asset, assessment: Assessment | None, last_done: WorkOrder | None) -> WorkOrder:
    """Unsaved. `last_done` is the part's last forecast order that was done."""
    order = WorkOrder(asset=asset, origin=WorkOrder.Origin.FORECAST, raised=change, action=Repair.Action.REPLACE)
    order.title = _title(asset)
    for name, value in said_by(assessment, last_done).items() if assessment else ():
        setattr(order, name, value)
    return order


def said_by(assessment: Assessment, last_done: WorkOrder | None) -> dict[str, Any]:
    """The values of an order that nobody has touched."""
    title, action, details = _title(assessment.asset), Repair.Action.REPLACE, [quoted(assessment)]
    if last_done and is_alarm(assessment) and not is_another_life(assessment, last_done.life_id):
        details.append(Text("{number} is done, but the alarm still stands.", number=last_done.number))
        if assessment.last_measured and not _is_measured_since(last_done):
            title = Text("Measure after the repair: {name}", name=assessment.asset.name)[:200]
            details.append(Text("Only a new reading can show that the repair has cured it."))
            action = Repair.Action.REPAIR
    return {
        "title": title,
        "action": action,
        "details": Text(" ").join(details)[:MAX_TEXT],
        "priority": priority_for(assessment),
        "due_date": assessment.due_date,
        "computed_due": assessment.due_date,
        "life_id": assessment.life_id,
    }


def quoted(assessment: Assessment) -> str:
    return assessment.reason or Text("{words}.", words=brief(assessment))


def _title(asset: Asset) -> str:
    return Text("Replace or repair: {name}", name=asset.name)[:200]


def _is_measured_since(order: WorkOrder) -> bool:
    """A reading with no time, on the repair's own day, counts if it was entered afterwards."""
    repair, readings = order.repair, Reading.objects.live().filter(point__asset=order.asset_id)
    if repair is None or order.closed_id is None:
        return True
    same_day = readings.filter(date_only=True, at=plant_time.instant(plant_time.day_at(repair.start.timestamp())))
    return readings.filter(at__gt=repair.start).exists() or same_day.filter(change__gt=order.closed_id).exists()
