"""Voiding an import's records, and bringing back those that they superseded."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Exists, OuterRef, QuerySet

from wearline.accounts.rights import Right
from wearline.assessments.models import Ruling
from wearline.inspections.models import Entry, Reading
from wearline.inspections.readings import void_readings
from wearline.plant.changes import records, stale
from wearline.plant.meters import void_meter_readings
from wearline.plant.models import Change, MeterReading, StateChange
from wearline.repairs import stock
from wearline.repairs.log import void_repairs
from wearline.repairs.models import Repair, StockMove


@dataclass(frozen=True)
class _Kind:
    model: Any
    key: tuple[str, ...]
    """What a record shares with the one that it supersedes."""
    owner: str
    void: Callable[[Change, QuerySet[Any]], int]
    on_return: Callable[[QuerySet[Any]], object] = id
    rights: tuple[Right, ...] = (Right.ENGINEER,)

    @property
    def has_live_version(self) -> Exists:
        return Exists(self.model.objects.live().filter(**{name: OuterRef(name) for name in self.key}))


def _void_on_asset(change: Change, rows: QuerySet[Any]) -> int:
    stale.touch(change, rows.values_list("asset", flat=True), beneath=True, teaches=True)
    return records.void(change, rows)


def _recount_spares(repairs: QuerySet[Repair]) -> None:
    stock.recount(stock.used_by(repairs.values("job")))


def _void_counts(change: Change, counts: QuerySet[StockMove]) -> int:
    spares = set(counts.values_list("spare", flat=True))
    voided = records.void(change, counts)
    stock.recount(spares)
    return voided


_KINDS = (
    _Kind(Entry, ("asset", "kind", "at", "piece"), "asset", _void_on_asset),
    _Kind(Ruling, ("asset",), "asset", _void_on_asset),
    _Kind(StockMove, ("job",), "spare__site", _void_counts, rights=stock.KEEPERS),
    _Kind(Reading, ("point", "at", "piece"), "point__asset", void_readings),
    _Kind(MeterReading, ("meter", "at", "reset"), "meter__asset", void_meter_readings),
    _Kind(Repair, ("job",), "asset", void_repairs, _recount_spares, (Right.ENGINEER, Right.PLAN)),
    _Kind(StateChange, ("asset", "on"), "asset", _void_on_asset),
)


def void_records(change: Change, imported: Change, undone: Collection[int]) -> tuple[int, int]:
    """How many were voided, and how many stay as they have been corrected since.

    `undone` holds the changes of all imports that are undone, this one too.
    """
    voided = corrected = 0
    for kind in _KINDS:
        own = kind.model.objects.filter(change=imported)
        require_on_sites(change, own.live(), kind.rights)
        corrected += own.exclude(voided=None).exclude(voided=imported).filter(kind.has_live_version).count()
        voided += kind.void(change, own.live())
        _bring_back(change, kind, _superseded(kind, imported, undone))
    return voided, corrected


def require_on_sites(change: Change, rows: QuerySet[Any], rights: tuple[Right, ...]) -> None:
    for site in rows.order_by().values_list(rows.model.SITE, flat=True).distinct() if change.by else ():
        stock.require(change, site, rights)


def _superseded(kind: _Kind, imported: Change, undone: Collection[int]) -> list[int]:
    """The records that stood before it, passing over those that undone imports made."""
    voided = kind.model.objects.filter(voided__among=undone).order_by("-pk")
    earlier = {row[2:]: row[:2] for row in voided.values_list("pk", "change", "voided", *kind.key).iterator()}
    found = []
    for _voider, *key in [place for place in earlier if place[0] == imported.pk]:
        pk, made_by = None, imported.pk
        while made_by in undone:
            pk, made_by = earlier.pop((made_by, *key), (None, None))
        found += [pk] if pk else []
    return found


def _bring_back(change: Change, kind: _Kind, ids: list[int]) -> None:
    """Unless something else has taken their place since."""
    found = kind.model.objects.filter(pk__among=ids)
    free = found.filter(~kind.has_live_version)
    try:
        with transaction.atomic():
            free.update(voided=None)
    except IntegrityError:
        for pk in list(free.values_list("pk", flat=True)):
            with suppress(IntegrityError), transaction.atomic():
                found.filter(pk=pk).update(voided=None)
    stale.touch(change, found.live().values_list(kind.owner, flat=True).distinct(), beneath=True, teaches=True)
    kind.on_return(found.live())
