"""Who may do what with a work order. No person means the command line or a worker, which may do all."""

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.work.models import WorkOrder

REQUESTERS = (Right.RECORD, Right.PLAN)
RAISERS = (Right.ENGINEER, Right.PLAN)
"""Who may turn a forecast into an order."""

DESCRIPTION = frozenset({"title", "details", "priority", "steps", "permit", "action"})
PLANNING = frozenset({"assignee", "due_date", "due_time", "shutdown"})
PROGRESS = frozenset({"status", "steps_done", "labour_hours"})


def may_plan(user: User | None, order: WorkOrder) -> bool:
    return user is None or user.may(Right.PLAN, order.asset.site_id)


def may_work(user: User | None, order: WorkOrder) -> bool:
    """Start it, book hours on it and close it."""
    is_own = user is not None and order.assignee_id == user.pk and user.may(Right.RECORD, order.asset.site_id)
    return is_own or may_plan(user, order)


def may_shape(user: User | None, order: WorkOrder) -> bool:
    """Reword or cancel it. Until it is planned, so may an engineer and whoever asked for it."""
    if user is None or may_plan(user, order):
        return True
    right = Right.RECORD if order.raised.by_id == user.pk else Right.ENGINEER
    return order.status == WorkOrder.Status.REQUESTED and user.may(right, order.asset.site_id)


def editable_fields(user: User | None, order: WorkOrder) -> frozenset[str]:
    groups = [(DESCRIPTION, may_shape), (PLANNING, may_plan), (PROGRESS, may_work)]
    return frozenset(name for names, may in groups if may(user, order) for name in names)
