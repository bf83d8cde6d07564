"""Preventive plans: saving them, and raising their orders."""

import uuid
from collections.abc import Collection
from datetime import date, timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.outbox.delivering import deliver
from wearline.outbox.posting import remind
from wearline.plant import moments
from wearline.plant.meters import meters_used_by
from wearline.plant.models import Asset, Change, Edit
from wearline.plant.usage import Running
from wearline.plant.writing import Checks, changing, edits
from wearline.repairs.stock import require
from wearline.work import orders, schedule
from wearline.work.checks import assignable, check_day, check_in_service, check_task, retired_among
from wearline.work.models import Plan, WorkOrder

GENERATE = "wearline.generate-orders"
CONSUMER = "plans"
MAX_LEAD_DAYS = 365
_LONGEST = {"days": 18_000, "weeks": 2600, "months": 600, "years": 50}
_HANDED_ON = ("title", "priority", "steps", "permit", "action", "due_time")


def add_plan(change: Change, asset: Asset, *, token: uuid.UUID | None = None, **values: Any) -> Plan:
    """`values` are fields of `Plan`. The same `token` again gives the same plan."""
    require(change, asset.site_id, [Right.PLAN])
    Asset.objects.select_for_update(no_key=True).get(pk=asset.pk)
    if token and (sent_before := asset.plans.filter(token=token).first()):
        return sent_before
    is_free = token and not Plan.objects.filter(token=token).exists()
    return _save(change, Plan(asset=asset, token=token if token and is_free else uuid.uuid4()), values)


def update_plan(change: Change, plan: Plan, **values: Any) -> Plan:
    """Orders already raised keep their wording."""
    require(change, plan.asset.site_id, [Right.PLAN])
    return _save(change, Plan.objects.select_for_update(no_key=True).get(pk=plan.pk), values)


def generate_orders() -> None:
    """Look at every plan, as days pass."""
    remind(CONSUMER, Plan.objects.filter(is_active=True).values_list("asset", flat=True))
    deliver()


def follow_plans(asset_ids: Collection[int]) -> None:
    _generate(_locked(Plan.objects.filter(asset__among=asset_ids)))


def _locked(plans: QuerySet[Plan]) -> list[Plan]:
    active = plans.filter(is_active=True).order_by("pk")
    return list(active.select_related("asset").select_for_update(of=["self"], no_key=True))


def audit_subject(plan: Plan) -> str:
    return (_("Plan: %(title)s") % {"title": plan.title})[:200]


def _save(change: Change, plan: Plan, values: dict[str, Any]) -> Plan:
    before = {name: getattr(plan, name) for name in values} if plan.pk else {}
    changed = {name for name, value in values.items() if not plan.pk or before[name] != value}
    for name, value in values.items():
        setattr(plan, name, value)
    _check(plan, changed)
    if not plan.every:
        plan.first_due = None
    elif plan.first_due is None:
        plan.first_due = schedule.later(moments.today(), plan.every, plan.unit)
    if "first_due" in changed and plan.pk:
        # The order already raised for that very day stands; an earlier day is a new wish.
        plan.last_due = plan.first_due if plan.orders.filter(computed_due=plan.first_due).exists() else None
    if changed & {"meter", "meter_since", "meter_interval"}:
        plan.meter_since, plan.meter_cycles = (plan.meter_since or timezone.now()) if plan.meter else None, 0
    plan.save()
    Edit.objects.bulk_create(edits(change, plan.asset_id, before, values, audit_subject(plan)))
    _generate(_locked(Plan.objects.filter(pk=plan.pk)))
    plan.refresh_from_db()
    return plan


def _check(plan: Plan, changed: set[str]) -> None:
    checks = Checks()
    check_task(checks, plan, changed)
    check_day(checks, "first_due", plan.first_due)
    if plan.pk is None:
        check_in_service(checks, plan.asset)
    if plan.every is None and not plan.meter:
        checks.refuse(0, "every", _("Give a calendar interval, a meter interval, or both."))
    is_unit = checks.choice(0, "unit", plan.unit, Plan.Unit.values)
    if is_unit and plan.every is not None and not 1 <= plan.every <= _LONGEST[plan.unit]:
        checks.refuse(0, "every", _("Give an interval from one day to fifty years."))
    if plan.meter and plan.meter not in meters_used_by(plan.asset):
        checks.refuse(0, "meter", _("This asset has no meter “%(meter)s”.") % {"meter": plan.meter[:40]})
    if plan.meter and not (plan.meter_interval and 1e-6 <= plan.meter_interval <= 1e15):
        checks.refuse(0, "meter_interval", _("Give how far the meter runs between jobs: a number above zero."))
    if plan.meter_interval is not None and not plan.meter:
        checks.refuse(0, "meter", _("Choose the meter that counts this interval."))
    if plan.meter_since and "meter_since" in changed:
        checks.past(0, "meter_since", plan.meter_since, plan.asset.in_service)
    if not 0 <= plan.lead_days <= MAX_LEAD_DAYS:
        checks.refuse(0, "lead_days", _("Give from 0 to %(most)s days.") % {"most": MAX_LEAD_DAYS})
    checks.finish()


def _generate(plans: list[Plan]) -> None:
    if not plans:
        return
    retired, meters = retired_among([plan.asset for plan in plans]), schedule.meters_of(plans)
    waiting = {order.plan_id: order for order in WorkOrder.objects.open().filter(plan__in=plans).order_by("pk")}
    before = {plan.pk: (plan.last_due, plan.next_due) for plan in plans}
    owed: list[tuple[Plan, date]] = []
    for plan in plans:
        if plan.asset_id in retired:
            plan.next_due = None
        elif due := _step(plan, meters.get(plan.pk), waiting.get(plan.pk)):
            owed.append((plan, due))
    moved = [plan for plan in plans if before[plan.pk] != (plan.last_due, plan.next_due)]
    Plan.objects.bulk_update(moved, ["last_due", "next_due"])
    if owed:
        sites = {plan.asset.site_id for plan, _due in owed if plan.assignee_id}
        staff = {site: set(assignable(site).values_list("pk", flat=True)) for site in sites}
        with changing(None, Change.Source.SYSTEM) as change:
            drafts = [_draft(change, plan, due, staff.get(plan.asset.site_id, ())) for plan, due in owed]
            orders.add_orders(change, drafts)


def _step(plan: Plan, meter: Running | None, waiting: WorkOrder | None) -> date | None:
    """Bring the plan's dates up to today. Gives the due date of the order that it now owes, if any."""
    today = moments.today()
    due = plan.next_due = schedule.next_due(plan, meter)
    if waiting and not plan.follows_calendar_only:
        _move(waiting, due)
        return None
    if due is None or due > today + timedelta(days=plan.lead_days):
        return None
    if plan.follows_calendar_only:
        if plan.last_due and plan.last_due >= today:
            return None  # A short interval must not fill the whole lead time with orders.
        while (following := schedule.calendar_due(plan, due)) and following <= today:
            due = following  # Of the dates that passed with no order, as in a pause, only the last is still owed.
        plan.last_due, plan.next_due = due, following
    return due


def _move(order: WorkOrder, due: date | None) -> None:
    if due is None or due == order.computed_due:
        return
    order = orders.locked(order)
    if order.plan and order.plan.orders.open().filter(computed_due=due).exists():
        return
    values = {"computed_due": due} | ({"due_date": due} if order.due_date == order.computed_due else {})
    with changing(None, Change.Source.SYSTEM, _("The plan or its meter has changed.")) as change:
        orders.amend(change, order, values)


def _draft(change: Change, plan: Plan, due: date, staff: Collection[int]) -> WorkOrder:
    return WorkOrder(
        asset=plan.asset,
        plan=plan,
        origin=WorkOrder.Origin.PLAN,
        status=WorkOrder.Status.PLANNED,
        assignee_id=plan.assignee_id if plan.assignee_id in staff else None,
        due_date=due,
        computed_due=due,
        raised=change,
        **{name: getattr(plan, name) for name in _HANDED_ON},
    )
