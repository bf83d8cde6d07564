"""Recording repairs: the one way, for forms, work orders, files and the API."""

import uuid
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.plant import moments, records, stale
from wearline.plant.batches import batches
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change
from wearline.plant.writing import Checks, Outcome
from wearline.repairs import stock
from wearline.repairs.models import Repair

MAX_COST = stock.MAX_COST
MAX_NOTE = 10_000

_TEXTS = ("failure_mode", "cause", "remedy", "serial", "point")
_SHAPE = records.Shape(
    Repair,
    key=("asset_id", "start", "kind"),
    compared=("end", "action", "cost", "note", *_TEXTS),
    blamed="start",
    extra=("start_date_only", "end_date_only", "job"),
    inherited="job",
    days=(("start", "start_date_only"), ("end", "end_date_only")),
)


@dataclass(frozen=True, slots=True)
class RepairRow:
    asset: str
    kind: str
    start: moments.When
    end: moments.When | None = None
    action: str = Repair.Action.REPAIR
    failure_mode: str = ""
    cause: str = ""
    remedy: str = ""
    cost: Decimal | None = None
    serial: str = ""
    point: str = ""
    note: str = ""
    job: uuid.UUID | None = None
    """To keep a repair's identity when a correction voids it and changes its asset, kind or start."""


def record_repairs(change: Change, rows: Sequence[RepairRow], right: Right = Right.RECORD) -> Outcome:
    """`right` is what the person needs on the asset's site: whoever may close a work order may write its repair."""
    checks = Checks()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], right)
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        _check(checks, place, row, asset)
    checks.finish()
    found = [asset for asset in assets if asset]
    outcome, changed = records.store(change, _SHAPE, [_values(*pair) for pair in zip(rows, found, strict=True)])
    _touch(change, {asset for asset in found if asset.pk in changed})
    for jobs in batches(row.job for row in rows if row.job):
        stock.recount(stock.used_by(jobs))
    return outcome


def void_repairs(change: Change, repairs: QuerySet[Repair]) -> int:
    """The spares that they used go back into stock."""
    _touch(change, set(Asset.objects.filter(pk__in=repairs.values("asset"))))
    spares = stock.used_by(repairs.values("job"))
    voided = records.void(change, repairs)
    stock.recount(spares)
    return voided


def _check(checks: Checks, place: int, row: RepairRow, asset: Asset | None) -> None:
    checks.choice(place, "kind", row.kind, Repair.Kind.values)
    checks.choice(place, "action", row.action, Repair.Action.values)
    started = checks.past(place, "start", row.start, asset.in_service if asset else None)
    ended = started and row.end and checks.past(place, "end", row.end)
    if ended and row.end and moments.instant(row.end) < moments.instant(row.start):
        checks.refuse(place, "end", _("The repair cannot end before it starts."))
    stock.check_cost(checks, place, "cost", row.cost)
    for name in _TEXTS:
        checks.text(place, name, getattr(row, name), 100)
    checks.text(place, "note", row.note, MAX_NOTE)


def _values(row: RepairRow, asset: Asset) -> records.Values:
    return (
        *(asset.pk, moments.instant(row.start), row.kind),
        *(row.end and moments.instant(row.end), row.action, None if row.cost is None else round(row.cost, 2), row.note),
        *(getattr(row, name) for name in _TEXTS),
        moments.is_date_only(row.start),
        row.end is not None and moments.is_date_only(row.end),
        row.job or uuid.uuid4(),
    )


def _touch(change: Change, assets: Collection[Asset]) -> None:
    """A replacement ends the lives beneath it, and a machine's record includes the repairs of its parts."""
    stale.touch(change, [asset.pk for asset in assets], beneath=True, teaches=True)
    stale.touch(change, {pk for asset in assets for pk in asset.ancestor_ids}, teaches=True)
