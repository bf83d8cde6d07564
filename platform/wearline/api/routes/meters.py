from datetime import date as Date
from datetime import datetime

from ninja import Path, Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.filters import ByTime, chosen
from wearline.api.operations import Call, Operations, store, writing
from wearline.api.schemas import Given, Id, Page, Reason, Stored, Text, Voided, When, Why
from wearline.plant.meters import MeterRow, meter_name, record_meter_readings, void_meter_readings
from wearline.plant.models import MeterReading

operations = Operations("Meters")


class MeterReadingIn(Given):
    asset: Text
    meter: Text = Field(description="`h`, `km`, `cycles`, `t` or a name of your own.")
    date: When
    value: float
    unit: Text = ""
    reset: bool = Field(False, description="A new counter starts at this value.")
    rollover: float | None = Field(
        None, description="The count at which it returns to zero; 0 for the next power of ten."
    )


class MeterReadingOut(BaseModel):
    id: int
    asset: str
    meter: str
    date: Date | datetime
    value: float
    unit: str
    reset: bool
    rollover: float | None


class MeterFilter(ByTime):
    meter: Text = Field("", description="Only meters with this name.")


def _shown(reading: MeterReading) -> MeterReadingOut:
    meter, own = reading.meter, {name: getattr(reading, name) for name in ("id", "value", "reset", "rollover")}
    return MeterReadingOut(asset=meter.asset.tag, meter=meter.name, date=reading.when, unit=meter.unit, **own)


@operations.add("GET", "/meters", Page[MeterReadingOut], Right.VIEW)
def list_meter_readings(request: Call, query: Query[MeterFilter]) -> object:
    """Meter by meter, and oldest first."""
    readings = MeterReading.objects.for_user(request.auth).live().select_related("meter__asset")
    readings = readings.filter(**query.period("at"), **chosen(meter__name__iexact=meter_name(query.meter)))
    return query.page(
        query.narrow(request.auth, readings, "meter__asset__").order_by("meter_id", "at", "reset"), _shown
    )


@operations.add("POST", "/meters", Stored, Right.RECORD)
def store_meter_readings(request: Call, rows: list[MeterReadingIn], reason: Reason = "") -> Stored:
    """A meter is made by its first reading. A value that does not follow from the others comes with a warning."""
    return store(request, record_meter_readings, [MeterRow(**vars(one)) for one in rows], reason)


@operations.add("POST", "/meters/{id}/void", Voided, Right.RECORD)
def void_meter_reading(request: Call, id: Path[Id], why: Why) -> Voided:
    """An engineer may void any reading; a technician, their own."""
    reading = MeterReading.objects.get_for(request.auth, Right.RECORD, pk=id)
    with writing(request, why.reason) as change:
        return Voided(voided=void_meter_readings(change, MeterReading.objects.filter(pk=reading.pk)))
