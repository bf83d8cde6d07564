from datetime import date
from typing import Literal

from ninja import Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.filters import Paging
from wearline.api.operations import Call, Operations
from wearline.api.schemas import Day, Page
from wearline.outlook.chances import chances_until

operations = Operations("Outlook")


class ChanceOut(BaseModel):
    asset: str
    probability: float | None = Field(description="Null where the basis gives no distribution to read it from.")
    basis: str
    status: str
    criticality: str | None
    due_date: date | None


class Outlook(Page[ChanceOut]):
    unknown: int = Field(description="How many parts have no forecast, and so are not ranked.")
    no_trend: int = Field(description="How many show no trend yet, and are not ranked either.")


class OutlookFilter(Paging):
    until: Day
    group: Literal["ranked", "unknown", "no_trend"] = "ranked"


@operations.add("GET", "/outlook", Outlook, Right.VIEW)
def get_outlook(request: Call, query: Query[OutlookFilter]) -> object:
    """Each part's chance of reaching its limit before a day, ranked by chance times criticality."""
    chances = chances_until(request.auth, query.until)
    listed = {"ranked": chances.items, "unknown": chances.unknown, "no_trend": chances.no_trend}[query.group]
    items = [chance.as_json() for chance in listed[query.offset : query.offset + query.limit]]
    return {"items": items, "count": len(listed), "unknown": len(chances.unknown), "no_trend": len(chances.no_trend)}
