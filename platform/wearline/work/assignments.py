"""The work of a person who is removed goes back to nobody, for a planner to give out again."""

from django.utils.translation import ngettext

from wearline.accounts.models import User
from wearline.plant.changes.writing import edits
from wearline.plant.models import Change, Edit
from wearline.work.models import Plan, WorkOrder
from wearline.work.orders import amend, locked
from wearline.work.plans import audit_subject


def warning_of_orders(person: User) -> str:
    count = WorkOrder.objects.open().filter(assignee=person).count()
    words = ngettext(
        "Their open work order stays open, assigned to nobody.",
        "Their %(count)s open work orders stay open, assigned to nobody.",
        count,
    )
    return words % {"count": count} if count else ""


def warning_of_plans(person: User) -> str:
    count = Plan.objects.filter(assignee=person).count()
    words = ngettext(
        "Their PM schedule goes on, assigned to nobody.",
        "Their %(count)s PM schedules go on, assigned to nobody.",
        count,
    )
    return words % {"count": count} if count else ""


def unassign_orders(change: Change, person: User) -> None:
    for found in WorkOrder.objects.open().filter(assignee=person).order_by("pk"):
        order = locked(found)
        if order.is_open and order.assignee == person:
            amend(change, order, {"assignee": None})


def unassign_plans(change: Change, person: User) -> None:
    theirs = Plan.objects.filter(assignee=person)
    for plan in theirs.order_by("pk").select_for_update(no_key=True):
        found = edits(change, plan.asset_id, {"assignee": person}, {"assignee": None}, audit_subject(plan))
        Edit.objects.bulk_create(found)
    theirs.update(assignee=None)
