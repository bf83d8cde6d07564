from decimal import Decimal

from ninja import Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.filters import Paging, chosen
from wearline.api.operations import Call, Operations, store
from wearline.api.schemas import Given, Page, Reason, Stored, Text
from wearline.repairs.models import Spare
from wearline.repairs.stock import KEEPERS
from wearline.repairs.stores import SpareRow, save_spares

operations = Operations("Spares")


class SpareIn(Given):
    """What is not named stays as it is."""

    site: Text
    item: Text = Field(description="The model of the parts that it replaces, or any name for a consumable.")
    description: Text | None = None
    store: Text | None = None
    bin: Text | None = None
    on_hand: int | None = Field(None, description="As counted now.")
    minimum: int | None = None
    order_quantity: int | None = None
    unit_cost: float | None = None
    supplier: Text | None = None
    lead_days: int | None = None
    confidence: float | None = Field(None, description="The wanted chance that the stock outlasts the lead time.")

    def row(self) -> SpareRow:
        cost = None if self.unit_cost is None else Decimal(str(self.unit_cost))
        given = self.stated() | {"lead_time_days": self.lead_days, "unit_cost": cost}
        values = {name: given[name] for name in Spare.DETAILS if given.get(name) is not None}
        return SpareRow(self.site, self.item, values, self.on_hand)


class SpareOut(BaseModel):
    id: int
    site: str
    item: str
    description: str
    store: str
    bin: str
    on_hand: int
    needed: int | None = Field(description="The stock that gives `confidence`; null if the records cannot tell.")
    minimum: int | None
    order_quantity: int | None
    unit_cost: float | None
    supplier: str
    lead_days: int | None
    confidence: float


class SpareFilter(Paging):
    site: Text = Field("", description="A site's tag.")
    item: Text = ""


def _shown(spare: Spare) -> SpareOut:
    return SpareOut(**vars(spare), site=spare.site.tag, item=spare.model, lead_days=spare.lead_time_days)


@operations.add("GET", "/spares", Page[SpareOut], Right.VIEW)
def list_spares(request: Call, query: Query[SpareFilter]) -> object:
    found = Spare.objects.for_user(request.auth).filter(**chosen(site__tag=query.site, model=query.item))
    return query.page(found.select_related("site").order_by("pk"), _shown)


@operations.add("POST", "/spares", Stored, *KEEPERS)
def store_spares(request: Call, rows: list[SpareIn], reason: Reason = "") -> Stored:
    """A spare is known by its site and item. An `on_hand` that differs from the books is booked as a count."""
    return store(request, save_spares, [one.row() for one in rows], reason)
