from ninja import Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.filters import ByAsset
from wearline.api.operations import Call, Operations, store
from wearline.api.schemas import Given, Page, Reason, Stored, Text, When
from wearline.inspections.models import Point
from wearline.inspections.points import PointRow, save_points

operations = Operations("Points")


class PointIn(Given):
    """What is not named stays as it is."""

    asset: Text
    point: Text
    unit: Text = ""
    limit: float | None = None
    initial: float | None = Field(None, description="The value as new.")
    warning_level: float | None = None
    direction: Text = Field("", description="`up` or `down`; empty to tell it from `initial` or the first reading.")
    shape: Text = Field("auto", description=f"One of: {', '.join(Point.Shape.values)}.")
    since: When | None = Field(None, description="From when the values hold; without it, a correction.")

    def row(self) -> PointRow:
        values = {name: getattr(self, name) for name in Point.LIMITS if name in self.model_fields_set}
        return PointRow(self.asset, self.point, self.unit, values, self.since)


class PointOut(BaseModel):
    asset: str
    point: str
    unit: str
    limit: float | None
    initial: float | None
    warning_level: float | None
    direction: str
    shape: str


def _shown(point: Point) -> PointOut:
    limits = {name: getattr(point, name) for name in Point.LIMITS}
    return PointOut(asset=point.asset.tag, point=point.name, unit=point.unit, **limits)


@operations.add("GET", "/points", Page[PointOut], Right.VIEW)
def list_points(request: Call, query: Query[ByAsset]) -> object:
    """Those that are still measured, with today's limits."""
    points = Point.objects.for_user(request.auth).filter(is_dropped=False).select_related("asset")
    return query.page(query.narrow(request.auth, points), _shown)


@operations.add("POST", "/points", Stored, Right.ENGINEER)
def store_points(request: Call, rows: list[PointIn], reason: Reason = "") -> Stored:
    """Creates points, or changes their limits, which reassesses their parts."""
    return store(request, save_points, [one.row() for one in rows], reason)
