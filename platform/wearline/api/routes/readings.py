from datetime import date as Date
from datetime import datetime

from ninja import Path, Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.filters import ByTime
from wearline.api.operations import Call, Operations, store, writing
from wearline.api.schemas import Given, Id, Page, Reason, Stored, Text, Voided, When, Why
from wearline.inspections.models import Point, Reading
from wearline.inspections.readings import ReadingRow, record_readings, void_readings

operations = Operations("Readings")


class ReadingIn(Given):
    asset: str
    point: str
    date: When
    value: float
    unit: Text = Field("", description="If it is not the point's own.")
    piece: Text = Field("", description="Tells apart several values taken at one time.")
    inspector: Text = Field("", description="The person who took it. Leave it out for a sensor.")
    note: Text = ""


class ReadingOut(BaseModel):
    id: int
    asset: str
    point: str
    date: Date | datetime
    value: float
    unit: str
    piece: str
    inspector: str
    note: str


class ReadingFilter(ByTime):
    point: Text = Field("", description="Only points with this name.")


def _shown(reading: Reading) -> ReadingOut:
    point, own = reading.point, {name: getattr(reading, name) for name in ("id", "value", "piece", "inspector", "note")}
    return ReadingOut(asset=point.asset.tag, point=point.name, date=reading.when, unit=point.unit, **own)


@operations.add("GET", "/readings", Page[ReadingOut], Right.VIEW)
def list_readings(request: Call, query: Query[ReadingFilter]) -> object:
    """The readings that hold now, never thinned: point by point, and oldest first."""
    points = query.narrow(request.auth, Point.objects.for_user(request.auth))
    if query.point:
        points = points.filter(name__iexact=query.point)
    readings = Reading.objects.live().filter(point__in=points, **query.period("at")).prefetch_related("point__asset")
    return query.page(readings.order_by("point_id", "at", "piece"), _shown)


@operations.add("POST", "/readings", Stored, Right.RECORD)
def store_readings(request: Call, rows: list[ReadingIn], reason: Reason = "") -> Stored:
    """A reading is known by its point, date and piece. The same value again adds nothing, and another supersedes."""
    return store(request, record_readings, [ReadingRow(**vars(one)) for one in rows], reason)


@operations.add("POST", "/readings/{id}/void", Voided, Right.RECORD)
def void_reading(request: Call, id: Path[Id], why: Why) -> Voided:
    """An engineer may void any reading; a technician, their own."""
    reading = Reading.objects.get_for(request.auth, Right.RECORD, pk=id)
    with writing(request, why.reason) as change:
        return Voided(voided=void_readings(change, Reading.objects.filter(pk=reading.pk)))
