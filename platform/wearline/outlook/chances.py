"""Each part's chance of reaching its limit before a day."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from wearline.accounts.models import User
from wearline.assessments.models import Assessment
from wearline.core import plant_time
from wearline.outlook.fleet import Fleet
from wearline.outlook.models import OutlookRow
from wearline.plant.models import Asset

Kind = OutlookRow.Kind
_FETCHED_AT_ONCE = 5000


@dataclass(frozen=True)
class Chance:
    assessment: Assessment
    probability: float | None
    """None where there is no distribution to read it from: see `assessment.basis`."""

    @property
    def asset(self) -> Asset:
        return self.assessment.asset

    def as_json(self) -> dict[str, Any]:
        one = self.assessment
        return {
            "asset": self.asset.tag,
            "probability": None if self.probability is None else round(self.probability, 4),
            "basis": one.basis,
            "status": one.status,
            "criticality": self.asset.rated_criticality or None,
            "due_date": one.due_date.isoformat() if one.due_date else None,
        }


@dataclass(frozen=True)
class ChanceList:
    """Can be counted, sliced and paged. Only the parts that are asked for are fetched."""

    records: np.ndarray
    chances: np.ndarray
    order: np.ndarray

    def __len__(self) -> int:
        return len(self.order)

    def __getitem__(self, span: slice) -> list[Chance]:
        places = self.order[span]
        ids, kinds = self.records["asset"][places].tolist(), self.records["kind"][places].tolist()
        found = assessments_of(ids)
        return [
            Chance(found[pk], chance if kind in (Kind.DISTRIBUTION, Kind.AT_LIMIT) else None)
            for pk, kind, chance in zip(ids, kinds, self.chances[places].tolist(), strict=True)
            if pk in found
        ]

    def __iter__(self) -> Iterator[Chance]:
        for start in range(0, len(self), _FETCHED_AT_ONCE):
            yield from self[start : start + _FETCHED_AT_ONCE]


@dataclass(frozen=True)
class Chances:
    items: ChanceList
    """Ranked by chance times criticality. One figure ranks as certain if it falls due before the day."""
    unknown: ChanceList
    """With no forecast: records are missing, or the plugin failed."""
    no_trend: ChanceList


def chances_until(user: User | None, until: date, site: Asset | None = None) -> Chances:
    """For the parts in service on the person's sites. Today or a day gone by gives the chance by the end of today."""
    outlook_rows = OutlookRow.objects.for_user(user)
    fleet = Fleet.of(outlook_rows.filter(site=site) if site else outlook_rows)
    chances, kinds = fleet.chances(max(until, plant_time.today() + timedelta(days=1))), fleet.records["kind"]
    groups = (kinds < Kind.NO_TREND, kinds == Kind.UNKNOWN, kinds == Kind.NO_TREND)
    return Chances(*(ChanceList(fleet.records, chances, fleet.ranked(chosen, chances)) for chosen in groups))


def assessments_of(asset_ids: list[int]) -> dict[int, Assessment]:
    current = Assessment.objects.current().select_related("asset").defer("answer_json", "warnings")
    return {one.asset_id: one for one in current.filter(asset__among=asset_ids)}
