"""Keeping forecast orders in step with assessments: one for each alarm, and none left behind by events."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from wearline.assessments.models import Assessment, Ruling
from wearline.assessments.status import Status, severity
from wearline.plant import moments
from wearline.plant.models import Change
from wearline.plant.writing import changing
from wearline.repairs.models import Repair
from wearline.work import orders
from wearline.work.forecasts import PRIORITIES, draft_order, life_start
from wearline.work.models import AnsweredAlarm, Priority, WorkOrder

_WORTH_MOVING_DAYS = 7
"""A forecast drifts a little every night, which is no news for its order."""


def follow_alarms(asset_ids: Collection[int]) -> None:
    known = {*AnsweredAlarm.objects.filter(pk__among=asset_ids).values_list("pk", flat=True)}
    known.update(WorkOrder.objects.open().filter(asset__among=asset_ids).values_list("asset", flat=True))
    assessments = Assessment.objects.current().filter(asset__among=asset_ids).select_related("asset", "ruling")
    current = {one.asset_id: one for one in assessments.filter(Q(status__in=PRIORITIES) | Q(asset__among=known))}
    withdrawn = known - current.keys()
    fresh = _note_alarms(current, withdrawn)
    forecast_orders = WorkOrder.objects.open().filter(origin=WorkOrder.Origin.FORECAST)
    found = forecast_orders.filter(asset__among=[*current, *withdrawn]).select_related("asset", "raised")
    covered = set()
    for order in found.select_for_update(of=["self"]).order_by("pk"):
        _follow(order, current.get(order.asset_id), is_fresh=order.asset_id in fresh)
        if order.is_open:
            covered.add(order.asset_id)
    if owed := sorted(fresh - covered):
        with changing(None, Change.Source.SYSTEM) as change:
            orders.add_orders(change, [draft_order(change, current[pk].asset, current[pk]) for pk in owed])


def _note_alarms(current: dict[int, Assessment], withdrawn: Collection[int]) -> set[int]:
    """Bring the list of answered alarms up to date, and give the parts whose alarm is news."""
    answered = {one.pk: one for one in AnsweredAlarm.objects.filter(pk__among=[*current, *withdrawn])}
    # Not knowing is no all-clear: an alarm that comes back after an error is the same alarm.
    over = [pk for pk in answered if pk not in current or _is_quiet(current[pk])]
    fresh = [one for pk, one in current.items() if _is_alarm(one) and not _covers(answered.get(pk), one)]
    AnsweredAlarm.objects.filter(pk__among=[*over, *(one.asset_id for one in fresh)]).delete()
    AnsweredAlarm.objects.bulk_create(
        AnsweredAlarm(asset_id=one.asset_id, status=one.status, life_started=life_start(one)) for one in fresh
    )
    return {one.asset_id for one in fresh}


def _is_deferred(assessment: Assessment) -> bool:
    return assessment.ruling is not None and assessment.ruling.kind == Ruling.Kind.DEFER


def _is_alarm(assessment: Assessment) -> bool:
    return assessment.status in PRIORITIES and not _is_deferred(assessment)


def _is_quiet(assessment: Assessment) -> bool:
    return assessment.status in (Status.PLAN, Status.OK) or _is_deferred(assessment)


def _covers(answered: AnsweredAlarm | None, assessment: Assessment) -> bool:
    if answered is None or severity(assessment.status) < severity(answered.status):
        return False
    return not _is_later_life(assessment, answered.life_started)


def _is_later_life(assessment: Assessment, started: datetime | None) -> bool:
    present = life_start(assessment)
    return present is not None and (started is None or present > started)


def _follow(order: WorkOrder, assessment: Assessment | None, *, is_fresh: bool) -> None:
    """An order that nobody has taken up may be withdrawn. One that somebody has is theirs to cancel."""
    is_untouched = order.status == WorkOrder.Status.REQUESTED and order.raised.source == Change.Source.SYSTEM
    is_untouched = is_untouched and order.raised.by_id is None
    if assessment is None:
        if order.status != WorkOrder.Status.IN_PROGRESS:
            _end(order, WorkOrder.Status.CANCELLED, _("The part has left service."))
    elif replacement := _replacement_since(order, assessment):
        if replacement.end:
            _end(order, WorkOrder.Status.DONE, _("The replacement was entered in the repair log."), job=replacement.job)
    elif is_untouched and _is_quiet(assessment) and assessment.ruling:
        _end(order, WorkOrder.Status.CANCELLED, _("An engineer has deferred or overridden the alarm."))
    elif is_untouched and assessment.status == Status.OK:
        _end(order, WorkOrder.Status.CANCELLED, _("The alarm has cleared."))
    elif values := _newer_values(order, assessment, is_fresh=is_fresh):
        with changing(None, Change.Source.SYSTEM, _("The forecast has changed.")) as change:
            orders.amend(change, order, values)


def _replacement_since(order: WorkOrder, assessment: Assessment) -> Repair | None:
    """Of the part or its machine, logged past the order. Older history, loaded later, is not this job."""
    if not _is_later_life(assessment, order.life_started):
        return None
    raised_on = moments.instant(moments.day_at(order.raised.at.timestamp()))
    line = [*order.asset.ancestor_ids, order.asset_id]
    replacements = Repair.objects.live().filter(asset__in=line, action=Repair.Action.REPLACE)
    since = replacements.filter(change__at__gte=order.raised.at).order_by("start")
    # One dated before the order was raised is its job only if it ended the alarm.
    is_settled = order.priority in PRIORITIES.values() and assessment.computed_status not in PRIORITIES
    return (since if is_settled else since.filter(start__gte=raised_on)).last()


def _newer_values(order: WorkOrder, assessment: Assessment, *, is_fresh: bool) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if is_fresh and Priority.values.index(PRIORITIES[assessment.status]) > Priority.values.index(order.priority):
        values["priority"] = PRIORITIES[assessment.status]
    due, before = assessment.due_date, order.computed_due
    if due and due != before and (is_fresh or before is None or abs((due - before).days) >= _WORTH_MOVING_DAYS):
        values["computed_due"] = due
        if order.due_date == before and order.shutdown_id is None:
            values["due_date"] = due
    return values


def _end(order: WorkOrder, status: str, reason: str, **values: object) -> None:
    with changing(None, Change.Source.SYSTEM, reason) as change:
        orders.amend(change, order, {"status": status, "closed": change, **values})
