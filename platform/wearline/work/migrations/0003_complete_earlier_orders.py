"""Version 0.1.0 kept less about an order. What is missing is worked out from the repair log and the audit trail."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.db import migrations
from django.db.models import Q

from wearline.assessments.life_ids import life_id

OPEN = ("requested", "planned", "in-progress")
BY_WEARLINE = Q(closed__source="system", closed__by=None)


def name_lives(apps: Any, _editor: Any) -> None:
    """It knew a life by the time at which it began."""
    fittings = defaultdict(list)
    replacements = apps.get_model("repairs", "Repair").objects.filter(voided=None, action="replace")
    for asset, start, end, job in replacements.values_list("asset", "start", "end", "job"):
        fittings[asset].append(((end or start).timestamp(), job))
    forecast_orders = apps.get_model("work", "WorkOrder").objects.filter(origin="forecast")
    for rows in (forecast_orders, apps.get_model("work", "AnsweredAlarm").objects.all()):
        named = []
        for pk, asset, path, started in rows.values_list("pk", "asset", "asset__path", "life_started"):
            line = [asset, *(int(step) for step in path.split("/") if step)]
            earlier = [one for step in line for one in fittings[step] if started and one[0] < started.timestamp() + 1]
            named.append(rows.model(pk=pk, life_id=life_id(asset, max(earlier)[1] if earlier else None)))
        rows.model.objects.bulk_update(named, ["life_id"], 500)


def note_closings(apps: Any, _editor: Any) -> None:
    orders = apps.get_model("work", "WorkOrder").objects
    done = orders.filter(status="done")
    done.update(status_before="planned")
    done.filter(assignee=None, plan=None).update(status_before="requested")
    done.exclude(started_at=None).update(status_before="in-progress")
    done.filter(BY_WEARLINE).update(lapse="replaced")
    for answered in apps.get_model("work", "AnsweredAlarm").objects.all():
        last = orders.filter(asset=answered.pk, origin="forecast").order_by("pk").last()
        if last and orders.filter(pk=last.pk, status="cancelled").exclude(BY_WEARLINE).exists():
            answered.order = last
            answered.save(update_fields=["order"])


def note_what_people_set(apps: Any, _editor: Any) -> None:
    edits = apps.get_model("plant", "Edit").objects.filter(subject__startswith="WO-")
    by_people = edits.exclude(change__source="system", change__by=None).exclude(field="status", before="")
    fields = defaultdict(set)
    for subject, name in by_people.exclude(after__in=["done", "cancelled"]).values_list("subject", "field"):
        fields[subject.split()[0]].add(name)
    alarms = dict(apps.get_model("work", "AnsweredAlarm").objects.values_list("pk", "status"))
    for order in apps.get_model("work", "WorkOrder").objects.exclude(origin="request").exclude(status="cancelled"):
        order.set_by_hand = sorted(fields[f"WO-{order.pk}"])
        if "priority" in order.set_by_hand and order.origin == "forecast":
            order.chosen_priority = order.priority
            order.chosen_under = {"at-limit": "emergency", "urgent": "high"}.get(
                alarms.get(order.asset_id, ""), "normal"
            )
        if order.set_by_hand:
            order.save(update_fields=["set_by_hand", "chosen_priority", "chosen_under"])


def note_plans_counts(apps: Any, _editor: Any) -> None:
    """For each floating or metered plan's last job. A count that does not plainly follow from it stays as it is."""
    repairs = apps.get_model("repairs", "Repair").objects.filter(voided=None)
    for plan in apps.get_model("work", "Plan").objects.exclude(is_floating=False, meter=""):
        last, *earlier = [*plan.orders.exclude(status__in=OPEN).order_by("-closed", "-pk")[:2]] or [None]
        if last is None or last.status != "done" or last.computed_due is None:
            continue
        ends = dict(repairs.filter(job__in=[one.job for one in (last, *earlier)]).values_list("job", "end"))
        rules = {name: getattr(plan, name) for name in ("every", "unit", "meter", "meter_interval")}
        count = {name: getattr(plan, name) for name in ("first_due", "last_due", "meter_since", "meter_cycles")}
        since = ends.get(earlier[0].job) if earlier and not plan.meter_cycles else plan.meter_since
        before = {"first_due": last.computed_due if plan.every else None, "last_due": None}
        before |= {"meter_since": since, "meter_cycles": max(plan.meter_cycles - 1, 0)}
        if plan.is_floating and not _was_set_since(apps, plan, last.closed_id):
            count = {}
        last.plan_count = {"before": _plain(before | rules), "set": _plain(count)}
        # Its due date may not be found again, and a void must still reopen it.
        last.set_by_hand = sorted({*last.set_by_hand, "status"})
        last.save(update_fields=["plan_count", "set_by_hand"])


def _was_set_since(apps: Any, plan: Any, change_id: int) -> bool:
    edits = apps.get_model("plant", "Edit").objects.filter(asset=plan.asset_id, change__gt=change_id)
    return bool(edits.filter(field__in=["first_due", "meter_since", "is_floating"]).exists())


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value.isoformat() if isinstance(value, date) else value for name, value in values.items()}


class Migration(migrations.Migration):
    dependencies = [("work", "0002_orders_that_follow_the_records"), ("repairs", "0001_initial")]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (name_lives, note_closings, note_what_people_set, note_plans_counts)
    ]
