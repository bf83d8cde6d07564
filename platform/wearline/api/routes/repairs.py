from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from ninja import Path, Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.filters import ByTime, chosen
from wearline.api.operations import Call, Operations, store, writing
from wearline.api.schemas import Given, Id, Page, Reason, Stored, Text, Voided, When, Why, one_of
from wearline.repairs.log import RepairRow, record_repairs, void_repairs
from wearline.repairs.models import Repair

operations = Operations("Repairs")

Kind = Annotated[str, one_of(Repair.Kind.values)]
Action = Annotated[str, one_of(Repair.Action.values)]

_AS_STORED = (
    "id",
    "kind",
    "action",
    "failure_mode",
    "cause",
    "remedy",
    "cost",
    "serial",
    "point",
    "note",
    "number",
    "length_unknown",
)


class WorkDone(Given):
    kind: Kind
    start: When
    end: When | None = None
    action: Action = "repair"
    failure_mode: Text = ""
    cause: Text = ""
    remedy: Text = ""
    cost: float | None = None
    serial: Text = Field("", description="Of the part that a replacement fitted.")
    point: Text = Field("", description="The one point that a restore renewed; empty for all.")
    note: Text = ""

    def row(self, asset: str) -> RepairRow:
        values = {name: getattr(self, name) for name in WorkDone.model_fields}
        values["cost"] = None if self.cost is None else Decimal(str(self.cost))
        return RepairRow(asset, **values)


class RepairIn(WorkDone):
    asset: Text
    number: Text = Field("", description="The plant's own. It tells apart jobs that have the same start.")
    length_unknown: bool | None = Field(None, description="True for a repair that is over, though it has no end.")

    def row(self, asset: str) -> RepairRow:
        return replace(super().row(asset), number=self.number, length_unknown=self.length_unknown)


class RepairOut(BaseModel):
    id: int
    asset: str
    kind: str
    start: date | datetime
    end: date | datetime | None
    action: str
    failure_mode: str
    cause: str
    remedy: str
    cost: float | None
    serial: str
    point: str
    note: str
    number: str
    length_unknown: bool


class RepairFilter(ByTime):
    kind: Kind | None = None
    action: Action | None = None


def _shown(repair: Repair) -> RepairOut:
    values = {name: getattr(repair, name) for name in _AS_STORED}
    return RepairOut(asset=repair.asset.tag, start=repair.started, end=repair.ended, **values)


@operations.add("GET", "/repairs", Page[RepairOut], Right.VIEW)
def list_repairs(request: Call, query: Query[RepairFilter]) -> object:
    """In the order in which they started."""
    repairs = Repair.objects.for_user(request.auth).live().select_related("asset").order_by("start", "pk")
    repairs = repairs.filter(**query.period("start"), **chosen(kind=query.kind, action=query.action))
    return query.page(query.narrow(request.auth, repairs), _shown)


@operations.add("POST", "/repairs", Stored, Right.RECORD)
def store_repairs(request: Call, rows: list[RepairIn], reason: Reason = "") -> Stored:
    """A repair is known by its asset and number, or else its kind and start. To correct one, send it again in full."""
    return store(request, record_repairs, [one.row(one.asset) for one in rows], reason)


@operations.add("POST", "/repairs/{id}/void", Voided, Right.RECORD)
def void_repair(request: Call, id: Path[Id], why: Why) -> Voided:
    """An engineer may void any repair; a technician, their own."""
    repair = Repair.objects.get_for(request.auth, Right.RECORD, pk=id)
    with writing(request, why.reason) as change:
        return Voided(voided=void_repairs(change, Repair.objects.filter(pk=repair.pk)))
