"""Making requests and forecast orders agree with the records: an open order for each alarm, and none without ground."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Max, Q
from django.utils import timezone

from wearline.assessments.models import Assessment, StoredLife
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change, StaleMark
from wearline.plant.models.marks import STALE
from wearline.repairs.models import Repair
from wearline.sdk import Text
from wearline.work import dismissals, lapses, orders
from wearline.work.checks import retired_among
from wearline.work.forecasts import PRIORITIES, draft_order, is_alarm, is_another_life, said_by
from wearline.work.models import AnsweredAlarm, Priority, WorkOrder, WorkOrders

Lapse = WorkOrder.Lapse
FORECAST = WorkOrder.Origin.FORECAST

_WORTH_TELLING_DAYS = 7
"""A forecast drifts a little every night. Its order follows, but that is no news."""
_COMES_BACK_WITHIN = timedelta(days=30)
"""An alarm that returns so soon gets its withdrawn order back, rather than another."""


@dataclass
class _Part:
    assessment: Assessment
    last_done: WorkOrder | None
    wants_order: bool = False


def follow_alarms(asset_ids: Collection[int]) -> None:
    own = WorkOrder.objects.filter(asset__among=asset_ids, plan=None)
    for order in lapses.without_their_repair(own):
        lapses.reopen_undone(order)
    # Locked before the dismissals are read, so that a cancellation is seen whole or not at all.
    in_play = lapses.in_play(own)
    forecast_orders = [order for order in in_play if order.origin == FORECAST]
    parts = _parts(asset_ids, {order.asset_id for order in forecast_orders})
    retired = retired_among([order.asset for order in in_play])
    gone = {order.pk for order in in_play if order.asset_id in retired}
    gone.update(order.pk for order in forecast_orders if order.asset_id not in parts)
    lapses.follow_retirements(in_play, gone)
    for order in forecast_orders:
        if order.is_open and order.pk not in gone and _is_answer(parts[order.asset_id].assessment):
            _follow(order, parts[order.asset_id])
    served = {order.asset_id for order in forecast_orders if order.is_open or order.pk in gone}
    _raise({pk: part for pk, part in parts.items() if part.wants_order and pk not in served})


def _parts(asset_ids: Collection[int], with_orders: set[int]) -> dict[int, _Part]:
    """Only those with an alarm, an order or a dismissal: of most parts nothing is read."""
    answered = {one.pk: one for one in AnsweredAlarm.objects.filter(pk__among=asset_ids).exclude(order=None)}
    concerned = Q(status__in=PRIORITIES) | Q(asset__among=with_orders | answered.keys())
    found = Assessment.objects.current().filter(concerned, asset__among=asset_ids).defer("answer_json")
    current = {one.asset_id: one for one in found.select_related("asset", "ruling").order_by("asset_id")}
    done = _latest(WorkOrder.objects.filter(asset__among=current, origin=FORECAST, status=WorkOrder.Status.DONE))
    last_done = {order.asset_id: order for order in done.select_related("closed")}
    parts = {pk: _Part(one, last_done.get(pk), is_alarm(one)) for pk, one in current.items()}
    for pk in answered.keys() & parts.keys():
        part = parts[pk]
        is_overtaken = part.last_done is not None and part.last_done.pk > (answered[pk].order_id or 0)
        if _is_answer(part.assessment) and not is_overtaken and dismissals.covers(answered[pk], part.assessment):
            part.wants_order = False
    return parts


def _latest(found: WorkOrders) -> WorkOrders:
    """Of each asset."""
    return WorkOrder.objects.filter(pk__in=found.values("asset").annotate(last=Max("pk")).values("last"))


def _is_answer(assessment: Assessment) -> bool:
    """A plugin that has failed or is missing is no all-clear."""
    return is_alarm(assessment) or (assessment.status != Status.ERROR and bool(assessment.plugin_version))


def _follow(order: WorkOrder, part: _Part) -> None:
    """An order that nobody has taken up is withdrawn with its alarm. One that somebody has is told, and stays."""
    assessment = part.assessment
    if replacement := _replacement_since(order, assessment):
        if replacement.end:
            lapses.end(order, Lapse.REPLACED, WorkOrder.Status.DONE, job=replacement.job)
        return
    lapse = Lapse.RULED if assessment.ruling and assessment.computed_status in PRIORITIES else Lapse.CLEARED
    has_lapsed = not part.wants_order and order.is_raised_by_wearline
    if has_lapsed and not order.is_taken_up:
        lapses.end(order, lapse)
        return
    values = _wanted(order, part) | {"lapse": lapse if has_lapsed else ""}
    news = {name: value for name, value in values.items() if getattr(order, name) != value}
    due, before = assessment.due_date, order.computed_due
    is_drift = due == before or bool(due and before and abs((due - before).days) < _WORTH_TELLING_DAYS)
    if news.keys() & {"priority", "title", "lapse"} or not is_drift:
        lapses.adjust(order, lapse.label if has_lapsed else Text("The forecast has changed."), news)
    elif news:
        vars(order).update(news)
        order.save(update_fields=list(news))


def _wanted(order: WorkOrder, part: _Part) -> dict[str, Any]:
    """What the forecast says, less what a person has set."""
    values = said_by(part.assessment, part.last_done)
    if order.chosen_priority:
        rank, by_alarm = Priority.values.index, values["priority"]
        has_worsened = rank(by_alarm) > rank(order.chosen_under)
        values["priority"] = max(order.chosen_priority, by_alarm, key=rank) if has_worsened else order.chosen_priority
    if order.due_date != order.computed_due or order.shutdown_id:
        del values["due_date"]
    if order.life_id and not part.wants_order:
        del values["life_id"]
    reworded = {"title", "details", "action"}.intersection(order.set_by_hand)
    return {name: value for name, value in values.items() if name not in reworded}


def _replacement_since(order: WorkOrder, assessment: Assessment) -> Repair | None:
    """Of the part or its machine, logged past the order. Older history, loaded later, is not this job."""
    if not is_another_life(assessment, order.life_id):
        return None
    raised_on = plant_time.instant(plant_time.day_at(order.raised.at.timestamp()))
    endings = StoredLife.objects.filter(asset=order.asset_id).values("ended_by")
    since = Repair.objects.live().filter(job__in=endings).filter(change__at__gte=order.raised.at).order_by("start")
    # One dated before the order was raised is its job only if it ended the alarm.
    is_settled = order.priority in PRIORITIES.values() and assessment.computed_status not in PRIORITIES
    return (since if is_settled else since.filter(start__gte=raised_on)).last()


def _raise(owed: dict[int, _Part]) -> None:
    if not owed:
        return
    stale = set(StaleMark.objects.filter(STALE, pk__among=owed).values_list("pk", flat=True))
    owed = {pk: part for pk, part in owed.items() if not (pk in stale and _may_predate_its_repair(part))}
    last_ones = _latest(WorkOrder.objects.filter(asset__among=owed, origin=FORECAST))
    recent = {"lapse__in": [Lapse.CLEARED, Lapse.RULED], "closed__at__gte": timezone.now() - _COMES_BACK_WITHIN}
    for order in lapses.locked_all(last_ones.filter(**recent)):
        if not is_another_life(owed[order.asset_id].assessment, order.life_id):
            lapses.reopen(order, Text("The alarm is back."), **_wanted(order, owed.pop(order.asset_id)))
    if owed:
        with changing(None, Change.Source.SYSTEM) as change:
            drafts = [draft_order(change, one.assessment.asset, one.assessment, one.last_done) for one in owed.values()]
            orders.add_orders(change, drafts)


def _may_predate_its_repair(part: _Part) -> bool:
    """Then the part, which is stale, comes round again with an assessment that knows of the repair."""
    closed = part.last_done and part.last_done.closed
    return bool(closed and closed.at > part.assessment.checked_at - timedelta(minutes=1))
