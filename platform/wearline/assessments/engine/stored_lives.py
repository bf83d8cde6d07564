"""Keeping the table of lives true to the records. It can be emptied: every part's next assessment fills it again."""

import hashlib
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from wearline.assessments.history.lives import Life
from wearline.assessments.models import StoredLife
from wearline.core.batches import batches
from wearline.core.inserting import insert

_COLUMNS = ("id", "asset_id", "start", "end", "ended", "began_with", "ended_by", "serial", "legacy")
_EPOCH = datetime.fromtimestamp(0, UTC)

Row = tuple[Any, ...]


@dataclass(frozen=True)
class LifeChanges:
    """How the lives that some assets' records give differ from the stored ones."""

    gone: Sequence[Row] = ()
    new: Sequence[Row] = ()

    @classmethod
    def of(cls, lives: Mapping[int, Sequence[Life]]) -> "LifeChanges":
        stored = set(StoredLife.objects.filter(asset__among=lives).values_list(*_COLUMNS))
        wanted = {_row(life) for own in lives.values() for life in own}
        return cls(list(stored - wanted), list(wanted - stored))

    def other_positions(self, but: Collection[int]) -> set[int]:
        """Where else the changed lives' serial numbers have served: a refitted part's age follows from them."""
        serials = {row[-2] for row in (*self.gone, *self.new)} - {""}
        found = (
            StoredLife.objects.filter(serial__in=batch).values_list("asset", flat=True) for batch in batches(serials)
        )
        return {pk for rows in found for pk in rows}.difference(but)

    def store(self, asset_ids: Iterable[int]) -> None:
        """Inside the transaction that holds these assets' stale marks."""
        owned = set(asset_ids)
        gone, new = ([row for row in rows if row[1] in owned] for rows in (self.gone, self.new))
        for ids in batches({row[0] for row in (*gone, *new)}):  # Another worker may have stored a new one meanwhile.
            StoredLife.objects.filter(pk__in=ids).delete()
        insert(StoredLife, _COLUMNS, new)


def _row(life: Life) -> Row:
    times = (_time(life.start) if life.is_dated else None, _time(life.end))
    jobs = (life.began_with and life.began_with.job, life.ended_by and life.ended_by.job)
    return life.id, life.part.asset.pk, *times, life.ended or "", *jobs, life.serial, _legacy(life)


def _time(seconds: float) -> datetime | None:
    return _EPOCH + timedelta(seconds=seconds) if math.isfinite(seconds) else None


def _legacy(life: Life) -> str:
    if not life.serial:
        return ""
    part = life.part
    handed_on = [part.asset.type, part.site.id, life.nameplate, life.age_unit, life.goes_on]
    if life.ended:
        jobs = [one.pk for one in part.repairs if life.holds(one.start.timestamp())]
        entries = [one.pk for one in part.entries if life.holds(one.at.timestamp())]
        handed_on += [life.age_at(life.end), life.samples, jobs, entries]
    return hashlib.blake2b(repr(handed_on).encode(), digest_size=16).hexdigest()
