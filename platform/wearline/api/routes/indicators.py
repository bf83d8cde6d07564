from ninja import Query
from pydantic import BaseModel, ConfigDict, Field

from wearline.accounts.rights import Right
from wearline.api.errors import Invalid
from wearline.api.filters import ByAsset
from wearline.api.operations import Call, Operations
from wearline.api.schemas import Day, Page
from wearline.plant.models import Asset
from wearline.reliability.indicators import indicator_rows
from wearline.reliability.periods import BadPeriod, Period

operations = Operations("Indicators")


class IndicatorsOut(BaseModel):
    """A figure is null where the records cannot tell it. Plugins add more."""

    model_config = ConfigDict(extra="allow")

    asset: str
    failures: int | None
    operating_h: float | None
    failure_downtime_h: float | None
    planned_downtime_h: float | None
    mtbf_h: float | None
    mttr_h: float | None
    availability: float | None
    technical_utilisation: float | None
    warnings: list[str]


class IndicatorFilter(ByAsset):
    start: Day = Field(alias="from", description="The period's first day.")
    end: Day = Field(alias="to", description="The day after its last.")


@operations.add("GET", "/indicators", Page[IndicatorsOut], Right.VIEW)
def list_indicators(request: Call, query: Query[IndicatorFilter]) -> object:
    """As `wearline indicators`: one for each asset, in order of tag, with the repairs of everything beneath it."""
    try:
        period = Period.of_days(query.start, query.end)
    except BadPeriod as error:
        raise Invalid(error.name, str(error)) from None
    assets = query.narrow(request.auth, Asset.objects.for_user(request.auth), "")
    on_page = list(assets.values_list("pk", flat=True)[query.offset : query.offset + query.limit])
    rows = indicator_rows(request.auth, Asset.objects.filter(pk__in=on_page), period)
    return {"items": rows, "count": assets.count()}
