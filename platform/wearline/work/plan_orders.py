"""Making plans' dates and orders agree with the records and the day."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta
from typing import Any

from django.db.models import Max, QuerySet

from wearline.core import plant_time
from wearline.plant.carried_meters import Counter
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.sdk import Text
from wearline.work import counting, lapses, orders, schedule
from wearline.work.checks import assignable, retired_among
from wearline.work.models import Plan, WorkOrder

Lapse = WorkOrder.Lapse

_HANDED_ON = ("title", "priority", "steps", "permit", "action", "due_time")
_DERIVED = (*counting.COUNT, "next_due")


def follow_plans(asset_ids: Collection[int]) -> None:
    bring_up_to_date(Plan.objects.filter(asset__among=asset_ids))


def bring_up_to_date(found: QuerySet[Plan]) -> None:
    """Call it inside a transaction."""
    locked = found.order_by("pk").select_related("asset").select_for_update(of=["self"], no_key=True)
    if not (by_id := {plan.pk: plan for plan in locked}):
        return
    plans, own = list(by_id.values()), WorkOrder.objects.filter(plan__among=by_id)
    before = {plan.pk: counting.stored(plan, _DERIVED) for plan in plans}
    for order in lapses.without_their_repair(own):
        _take_back(by_id[order.plan_id or 0], order)
    retired, in_play = retired_among([plan.asset for plan in plans]), lapses.in_play(own)
    lapses.follow_retirements(in_play, {order.pk for order in in_play if order.asset_id in retired})
    waiting = {order.plan_id: order for order in in_play if order.is_open}
    meters, jobs = schedule.meters_of(plans), counting.last_jobs([p for p in plans if not p.follows_calendar_only])
    owed = []
    for plan in plans:
        counting.recount(plan, jobs.get(plan.pk), meters.get(plan.pk))
        if plan.asset_id in retired:
            plan.next_due = None
        elif plan.is_active and (due := _step(plan, meters.get(plan.pk), waiting.get(plan.pk))):
            owed.append((plan, due))
    Plan.objects.bulk_update([plan for plan in plans if before[plan.pk] != counting.stored(plan, _DERIVED)], _DERIVED)
    if owed:
        _raise(owed)


def _take_back(plan: Plan, order: WorkOrder) -> None:
    """The job was not done after all. If a later one has been, that has made up for it."""
    job = None if plan.follows_calendar_only else counting.last_jobs([plan]).get(plan.pk)
    if job and job.order != order:
        lapses.end(order, Lapse.SUPERSEDED)
    else:
        counting.take_back(plan, order)
        lapses.reopen_undone(order)


def _step(plan: Plan, meter: Counter | None, waiting: WorkOrder | None) -> date | None:
    """Bring the plan's dates up to today. Gives the due date of the order that it now owes, if any."""
    today = plant_time.today()
    due = plan.next_due = schedule.next_due(plan, meter)
    is_near = due is not None and due <= today + timedelta(days=plan.lead_days)
    if waiting and not plan.follows_calendar_only:
        _follow(waiting, due, is_near=is_near)
        return None
    if due is None or not is_near:
        return None
    if plan.follows_calendar_only:
        if plan.last_due and plan.last_due >= today:
            return None  # A short interval must not fill the whole lead time with orders.
        while (following := schedule.calendar_due(plan, due)) and following <= today:
            due = following  # Of the dates that passed with no order, as in a pause, only the last is still owed.
        plan.last_due, plan.next_due = due, following
    return due


def _follow(order: WorkOrder, due: date | None, *, is_near: bool) -> None:
    """An order that is no longer near is withdrawn, unless somebody has taken it up."""
    if not is_near and not order.is_taken_up:
        lapses.end(order, Lapse.NOT_DUE)
        return
    values: dict[str, Any] = {"lapse": "" if is_near else Lapse.NOT_DUE}
    if due and due != order.computed_due and not WorkOrder.objects.open().filter(plan=order.plan_id, computed_due=due):
        values |= {"computed_due": due} | ({"due_date": due} if order.due_date == order.computed_due else {})
    lapses.adjust(order, Text("The PM schedule, its last job or its meter has changed."), values)


def _raise(owed: Sequence[tuple[Plan, date]]) -> None:
    sites = {plan.asset.site_id for plan, _due in owed if plan.assignee_id}
    staff = {site: assignable(site).in_bulk() for site in sites}
    own = WorkOrder.objects.filter(plan__among=[plan.pk for plan, _due in owed if not plan.follows_calendar_only])
    last_ones = own.filter(pk__in=own.values("plan").annotate(last=Max("pk")).values("last"))
    withdrawn = {one.plan_id: one for one in lapses.locked_all(last_ones.filter(lapse=Lapse.NOT_DUE))}
    drafts = []
    for plan, due in owed:
        values = {name: getattr(plan, name) for name in _HANDED_ON} | {"due_date": due, "computed_due": due}
        values["assignee"] = staff.get(plan.asset.site_id, {}).get(plan.assignee_id)
        if plan.pk in withdrawn:
            lapses.reopen(withdrawn[plan.pk], Text("It is due again."), **values)
        else:
            kind = {"origin": WorkOrder.Origin.PLAN, "status": WorkOrder.Status.PLANNED}
            drafts.append(WorkOrder(asset=plan.asset, plan=plan, **kind, **values))
    if drafts:
        with changing(None, Change.Source.SYSTEM) as change:
            for draft in drafts:
                draft.raised = change
            orders.add_orders(change, drafts)
