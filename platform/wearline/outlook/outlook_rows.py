"""Keeping an `OutlookRow` for each part as its assessments are stored."""

from base64 import b64encode
from collections.abc import Collection, Sequence
from datetime import UTC, datetime

import numpy as np

from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.core.bulk import instances
from wearline.core.inserting import upsert
from wearline.maths.years import DAYS_PER_YEAR
from wearline.outlook.curves import NEVER, RECORD, day_number, knots
from wearline.outlook.models import OutlookRow
from wearline.plant.models import Asset

Kind = OutlookRow.Kind

WEIGHTS = {"low": 1, "": 2, "medium": 2, "high": 4}
"""What a chance is multiplied by for ranking, by criticality."""
_ALARM_DAYS: dict[str, int] = {Status.AT_LIMIT: 0, Status.URGENT: 0, Status.PLAN: 365}
"""How long a status that an alarm raised may wait, whatever the forecast says."""
_STANDING = 1e-9
"""The pace of a part that is not ageing: it keeps the chance that it has."""
_READ = (
    *("id", "asset_id", "checked_at", "computed_status", "reason", "basis", "no_trend"),
    *("age", "age_per_year", "ages", "due_date", "computed_due_date"),
)
_READ_OF_PART = ("id", "site_id", "model", "criticality", "consequence", "duty")


def keep_outlook_rows(asset_ids: Collection[int]) -> None:
    current = Assessment.objects.current().filter(asset__among=asset_ids)
    assessments = instances(current, _READ)
    parts = instances(Asset.objects.filter(pk__among=[one.asset_id for one in assessments]).order_by(), _READ_OF_PART)
    by_id = {part.id: part for part in parts}
    for one in assessments:
        Assessment.asset.field.set_cached_value(one, by_id[one.asset_id])
    if gone := set(asset_ids) - by_id.keys():
        OutlookRow.objects.filter(pk__among=gone).delete()
    if assessments:
        _store([by_id[one.asset_id] for one in assessments], pack(assessments))


def pack(assessments: Sequence[Assessment]) -> np.ndarray:
    records = np.zeros(len(assessments), RECORD)
    records["asset"] = [one.asset_id for one in assessments]
    records["kind"] = [_kind(one) for one in assessments]
    records["weight"] = [WEIGHTS[one.asset.rated_criticality] for one in assessments]
    records["act_by"] = [_act_by(one) for one in assessments]
    # One figure gives no chance. For sums and ranks, such a part counts whole from the day on which it falls due.
    records["days"] = np.where(records["kind"] == Kind.ONE_FIGURE, records["act_by"], NEVER)[:, None]
    records["days"][records["kind"] == Kind.AT_LIMIT] = 0
    spread = np.flatnonzero(records["kind"] == Kind.DISTRIBUTION)
    records["days"][spread] = _knots([assessments[place] for place in spread.tolist()])
    return records


def _kind(one: Assessment) -> int:
    if one.computed_status == Status.AT_LIMIT:
        return Kind.AT_LIMIT
    if one.basis == "none":
        return Kind.UNKNOWN
    if one.no_trend:
        return Kind.NO_TREND
    return Kind.DISTRIBUTION if one.basis == "distribution" else Kind.ONE_FIGURE


def _act_by(one: Assessment) -> float:
    """An engineer's override may bring the day forward, but does not put it off."""
    days = [day_number(day) for day in (one.due_date, one.computed_due_date) if day]
    if one.reason and one.computed_status in _ALARM_DAYS:
        days.append(day_number(plant_time.day_at(one.checked_at.timestamp())) + _ALARM_DAYS[one.computed_status])
    return min(days, default=NEVER)


def _knots(assessments: Sequence[Assessment]) -> np.ndarray:
    ages = np.array([one.ages for one in assessments], float).reshape(-1, len(sdk.PROBABILITIES))
    age = np.array([one.age or 0.0 for one in assessments])
    per_day = np.array([one.age_per_year or _STANDING for one in assessments]) / DAYS_PER_YEAR
    numbers = {at: _moment_number(at) for at in {one.checked_at for one in assessments}}
    now = np.array([numbers[one.checked_at] for one in assessments])
    with np.errstate(over="ignore"):
        days = now[:, None] + (ages - age[:, None]) / per_day[:, None]
    return knots(np.nan_to_num(days, nan=NEVER).clip(-NEVER), now)


def _moment_number(moment: datetime) -> float:
    return moment.astimezone(plant_time.zone()).replace(tzinfo=UTC).timestamp() / plant_time.DAY


def _store(assets: Sequence[Asset], records: np.ndarray) -> None:
    text, width = b64encode(records.tobytes()).decode(), RECORD.itemsize * 4 // 3
    quiet_until = np.minimum(records["act_by"], records["days"][:, 0]).tolist()
    kinds, act_by = records["kind"].tolist(), records["act_by"].tolist()
    rows = [
        (asset.id, asset.site_id, asset.model, *figures, text[place * width : (place + 1) * width])
        for place, (asset, *figures) in enumerate(zip(assets, kinds, act_by, quiet_until, strict=True))
    ]
    upsert(OutlookRow, ("asset_id", "site_id", "model", "kind", "act_by", "quiet_until", "packed"), rows)
