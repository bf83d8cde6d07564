"""Paging, and the filters that lists share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import Http404
from pydantic import BaseModel, Field

from wearline.accounts.models import User
from wearline.api.schemas import Text, When
from wearline.core import plant_time
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset

M = TypeVar("M", bound=Model)


class Paging(BaseModel):
    limit: int = Field(100, ge=1, le=1000)
    offset: int = Field(0, ge=0, le=10**9)

    def page(self, rows: "QuerySet[Any] | Sequence[Any]", shown: Callable[[Any], object]) -> dict[str, object]:
        count = len(rows) if isinstance(rows, Sequence) else rows.count()
        return {"items": [shown(row) for row in rows[self.offset : self.offset + self.limit]], "count": count}


class ByAsset(Paging):
    asset: Text = Field("", description="Only this asset's, by its tag.")
    within: Text = Field("", description="Only those of this asset and of everything beneath it.")

    def narrow(self, user: User, rows: QuerySet[M], through: str = "asset__") -> QuerySet[M]:
        """`through` leads from a row to its asset. An unknown tag matches nothing."""
        tags = [tag for tag in (self.asset, self.within) if tag]
        found = assets_by_tag(user, tags)
        if not all(tag in found for tag in tags):
            return rows.none()
        if self.asset:
            rows = rows.filter(**{f"{through}pk": found[self.asset].pk})
        return rows.filter(found[self.within].and_beneath(through)) if self.within else rows


class ByTime(ByAsset):
    start: When | None = Field(None, alias="from", description="From the start of this date, or from this time.")
    end: When | None = Field(None, alias="to", description="Up to the start of this date, or to just before this time.")

    def period(self, column: str) -> dict[str, object]:
        bounds = {f"{column}__gte": self.start, f"{column}__lt": self.end}
        return {lookup: plant_time.instant(when) for lookup, when in bounds.items() if when}


def chosen(**lookups: object) -> dict[str, object]:
    """The filters that were given."""
    return {name: value for name, value in lookups.items() if value}


def asset_tagged(user: User, tag: str) -> Asset:
    if asset := assets_by_tag(user, [tag]).get(tag):
        return asset
    raise Http404(f"There is no asset “{tag[:100]}”.")
