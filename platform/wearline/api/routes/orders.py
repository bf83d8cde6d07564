import uuid
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import count
from typing import Annotated, Literal

from ninja import Path, Query
from pydantic import BaseModel, Field

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.api.errors import Invalid, Remark, remarks
from wearline.api.filters import ByAsset, chosen
from wearline.api.operations import Call, Operations, store, writing
from wearline.api.routes.repairs import Action, Kind, WorkDone
from wearline.api.schemas import Day, Given, Id, Page, Reason, Stored, Text, When, Why, one_of
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset
from wearline.work import orders
from wearline.work.checks import assignable
from wearline.work.listed import OrderRow
from wearline.work.models import WorkOrder
from wearline.work.order_lists import save_orders
from wearline.work.permissions import REQUESTERS

operations = Operations("Work orders")

Priority = Annotated[str, one_of(WorkOrder.Priority.values)]
Status = Annotated[str, one_of(WorkOrder.Status.values)]


class OrderIn(Given):
    asset: Text
    title: Text
    details: Text = ""
    priority: Priority = "normal"


class OrderChanges(Given):
    """What is not named stays as it is."""

    title: Text = ""
    details: Text = ""
    priority: Priority = "normal"
    status: Literal["requested", "planned", "in-progress"] = "requested"
    assignee: Text | None = Field(None, description="A user name.")
    due_date: Day | None = None


class Closing(WorkDone):
    labour_hours: float | None = None


class ListedOrder(Given):
    """An order as another system has it. What is not named stays as it is."""

    asset: Text
    title: Text
    number: Text = ""
    status: Status | None = None
    kind: Kind | None = None
    priority: Priority | None = None
    reported: Day | None = None
    due: Day | None = None
    start: When | None = None
    end: When | None = None
    assignee: Text = Field("", description="A user name, full name or mail address; any other is kept as text.")
    labour_h: float | None = None
    cost: float | None = None
    details: Text = ""
    action: Action | None = None
    failure_mode: Text = ""
    cause: Text = ""
    remedy: Text = ""

    def row(self) -> OrderRow:
        return replace(OrderRow(**self.stated()), cost=None if self.cost is None else Decimal(str(self.cost)))


class OrderOut(BaseModel):
    id: int
    number: str
    outside_number: str = Field(description="In the system that it came from.")
    asset: str
    title: str
    details: str
    priority: Priority
    status: Status
    origin: str
    assignee: str | None
    due_date: date | None
    labour_hours: float | None


class ClosedOrder(OrderOut):
    warnings: list[Remark]


class OrderFilter(ByAsset):
    status: Status | None = None
    priority: Priority | None = None
    assignee: Text = Field("", description="A user name.")


def _shown(order: WorkOrder) -> OrderOut:
    values = {name: getattr(order, name) for name in OrderOut.model_fields}
    return OrderOut(**values | {"asset": order.asset.tag, "assignee": order.assignee and order.assignee.username})


@operations.add("GET", "/work-orders", Page[OrderOut], Right.VIEW)
def list_work_orders(request: Call, query: Query[OrderFilter]) -> object:
    """In the order in which they were raised."""
    found = WorkOrder.objects.for_user(request.auth).select_related("asset", "assignee").order_by("pk")
    found = found.filter(**chosen(status=query.status, priority=query.priority, assignee__username=query.assignee))
    return query.page(query.narrow(request.auth, found), _shown)


@operations.add("POST", "/work-orders", OrderOut, *REQUESTERS)
def request_work(request: Call, given: OrderIn) -> OrderOut:
    """The same request again gives the same order, for as long as that is open."""
    asset = assets_by_tag(request.auth, [given.asset]).get(given.asset)
    if asset is None:
        raise Invalid("asset", f"There is no asset “{given.asset[:100]}”.")
    with writing(request) as change:
        token = _token(request.auth, asset, given)
        return _shown(orders.request_work(change, asset, given.title, given.details, given.priority, token=token))


@operations.add("POST", "/orders", Stored, Right.PLAN)
def store_listed_orders(request: Call, rows: list[ListedOrder], reason: Reason = "") -> Stored:
    """Open and closed orders from another system, known by their asset and number. A closed one writes its repair."""
    return store(request, save_orders, [one.row() for one in rows], reason)


@operations.add("GET", "/work-orders/{id}", OrderOut, Right.VIEW)
def get_work_order(request: Call, id: Path[Id]) -> OrderOut:
    return _shown(WorkOrder.objects.get_for(request.auth, pk=id))


@operations.add("PATCH", "/work-orders/{id}", OrderOut, *REQUESTERS)
def change_work_order(request: Call, id: Path[Id], given: OrderChanges, reason: Reason = "") -> OrderOut:
    """A manager plans and assigns; the assignee starts the work."""
    order = WorkOrder.objects.get_for(request.auth, pk=id)
    values = {name: getattr(given, name) for name in given.model_fields_set}
    if "assignee" in values:
        values["assignee"] = _assignee(given.assignee, order) if given.assignee else None
    with writing(request, reason) as change:
        return _shown(orders.update_order(change, order, **values))


@operations.add("POST", "/work-orders/{id}/close", ClosedOrder, *REQUESTERS)
def close_work_order(request: Call, id: Path[Id], done: Closing) -> ClosedOrder:
    """Writes the repair, which ends now unless `end` is given. Closing twice writes one repair."""
    order = WorkOrder.objects.get_for(request.auth, pk=id)
    if "action" not in done.model_fields_set:
        done.action = order.action
    with writing(request) as change:
        closed, warnings = orders.close_order(change, order, done.row(order.asset.tag), done.labour_hours)
    return ClosedOrder(**vars(_shown(closed)), warnings=remarks(warnings, in_list=False))


@operations.add("POST", "/work-orders/{id}/cancel", OrderOut, *REQUESTERS)
def cancel_work_order(request: Call, id: Path[Id], why: Why) -> OrderOut:
    order = WorkOrder.objects.get_for(request.auth, pk=id)
    with writing(request, why.reason) as change:
        return _shown(orders.cancel_order(change, order))


def _token(user: User, asset: Asset, given: OrderIn) -> uuid.UUID:
    """Made from the request, so that the database tells a repeat, even of one that is being stored at this moment."""
    spent = set(asset.orders.exclude(pk__in=asset.orders.open()).values_list("token", flat=True))
    words = repr((user.pk, asset.pk, given.title, given.details, given.priority))
    return next(token for turn in count() if (token := uuid.uuid5(uuid.NAMESPACE_OID, f"{turn}{words}")) not in spent)


def _assignee(username: str, order: WorkOrder) -> User:
    person = assignable(order.asset.site_id).filter(username=username).first()
    if person is None:
        raise Invalid("assignee", f"Nobody called “{username[:150]}” can do work on this site.")
    return person
