from datetime import date, datetime
from typing import Literal

from ninja import Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.filters import ByAsset
from wearline.api.operations import Call, Operations, store
from wearline.api.routes.orders import Priority
from wearline.api.routes.repairs import Action
from wearline.api.schemas import Day, Given, Page, Reason, Stored, Text, When
from wearline.work import schedule
from wearline.work.listed import PlanRow
from wearline.work.models import Plan
from wearline.work.plan_lists import row_of, save_plans

operations = Operations("PM schedules")


class PlanIn(Given):
    """What is not named stays as it is."""

    asset: Text
    title: Text
    every: float | None = None
    every_unit: Text = Field("", description="`days`, `weeks`, `months`, `years`, or a meter's name.")
    number: Text = ""
    next_due: Day | None = None
    last_done: Day | None = None
    estimated_h: float | None = None
    craft: Text = ""
    steps: Text = Field("", description="One to a line.")
    meter: Text = Field("", description="With `meter_every`, for whichever comes first.")
    meter_every: float | None = None
    meter_since: When | None = None
    status: Literal["active", "paused"] | None = None
    counts_from: Literal["due", "done"] | None = None
    lead_days: int | None = None
    priority: Priority | None = None
    assignee: Text = Field("", description="A user name.")
    action: Action | None = None
    permit: Text = ""


class PlanOut(BaseModel):
    id: int
    asset: str
    title: str
    every: float | None
    every_unit: str
    number: str
    next_due: date | None = Field(description="By the calendar: the first job that is not yet done.")
    estimated_h: float | None
    craft: str
    steps: str
    meter: str
    meter_every: float | None
    meter_since: date | datetime | None
    status: str
    counts_from: str
    lead_days: int
    priority: str
    assignee: str
    action: str
    permit: str


def _shown(plan: Plan) -> PlanOut:
    row = row_of(plan, schedule.meters_of([plan] if plan.meter_cycles else []).get(plan.pk))
    return PlanOut(id=plan.pk, **{name: getattr(row, name) for name in PlanOut.model_fields if name != "id"})


@operations.add("GET", "/plans", Page[PlanOut], Right.VIEW)
def list_plans(request: Call, query: Query[ByAsset]) -> object:
    found = Plan.objects.for_user(request.auth).select_related("asset", "assignee").prefetch_related("orders")
    return query.page(query.narrow(request.auth, found.order_by("pk")), _shown)


@operations.add("POST", "/plans", Stored, Right.PLAN)
def store_plans(request: Call, rows: list[PlanIn], reason: Reason = "") -> Stored:
    """A plan is known by its asset and its number or, with none, its title."""
    return store(request, save_plans, [PlanRow(**one.stated()) for one in rows], reason)
