"""Recording repairs: the one way, for forms, work orders, files and the API."""

import uuid
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.plant import serials
from wearline.plant.changes import records, stale
from wearline.plant.changes.writing import Checks, Fault, Outcome, Superseding
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change
from wearline.repairs import stock
from wearline.repairs.matching import Match, match_rows
from wearline.repairs.models import Repair
from wearline.repairs.rows import RepairRow as RepairRow

MAX_COST = stock.MAX_COST
MAX_NOTE = 10_000
MAX_TEXT = 100

_TEXTS = ("failure_mode", "cause", "remedy", "serial", "point")
_SHAPE = records.Shape(
    Repair,
    key=("asset_id", "start", "kind", "ordinal"),
    compared=("end", "action", "cost", "note", *_TEXTS, "number", "length_unknown"),
    blamed="start",
    extra=("start_date_only", "end_date_only", "job"),
    inherited="job",
    days=(("start", "start_date_only"), ("end", "end_date_only")),
)


def record_repairs(change: Change, rows: Sequence[RepairRow], right: Right = Right.RECORD) -> Outcome:
    """`right` is what the person needs on the asset's site: whoever may close a work order may write its repair."""
    checks = Checks()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], right)
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        _check(checks, place, row, asset, is_file=change.source == Change.Source.IMPORT)
    checks.finish()
    found = [asset for asset in assets if asset]
    matches = match_rows(change, checks, rows, found)
    checks.finish()
    serials.claim(change, ((asset.site_id or asset.pk, row.serial) for row, asset in zip(rows, found, strict=True)))
    moved = {match.stored.pk: match for match in matches if match.stored and match.is_moved}
    for ids in batches(moved):
        records.void(change, Repair.objects.filter(pk__in=ids))
    whole = [_completed(change, *pair) for pair in zip(rows, matches, strict=True)]
    values = [_values(row, asset, match.ordinal) for row, asset, match in zip(whole, found, matches, strict=True)]
    outcome, changed = records.store(change, _SHAPE, values)
    outcome.added, outcome.superseded = outcome.added - len(moved), outcome.superseded + len(moved)
    outcome.warnings += _remarks(matches)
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


def _check(checks: Checks, place: int, row: RepairRow, asset: Asset | None, *, is_file: bool) -> None:
    checks.choice(place, "kind", row.kind, Repair.Kind.values)
    checks.choice(place, "action", row.action or (Repair.Action.REPAIR if is_file else ""), Repair.Action.values)
    started = checks.past(place, "start", row.start, asset.in_service if asset else None)
    ended = started and row.end and checks.past(place, "end", row.end)
    if ended and row.end and plant_time.instant(row.end).timestamp() < plant_time.instant(row.start).timestamp():
        checks.refuse(place, "end", _("The repair cannot end before it starts."))
    if row.end and row.length_unknown:
        checks.refuse(place, "end", _("A repair of unknown length has no end."))
    stock.check_cost(checks, place, "cost", row.cost and abs(row.cost))  # A credit is a negative cost.
    checks.text(place, "number", row.number, 60)
    for name in _TEXTS:
        checks.text(place, name, getattr(row, name), MAX_TEXT)
    checks.text(place, "note", row.note, MAX_NOTE)


def _completed(change: Change, row: RepairRow, match: Match) -> RepairRow:
    """With what it keeps of the repair that it corrects. In a file, that is whatever it leaves blank."""
    old, is_file = match.stored, change.source == Change.Source.IMPORT
    if old is None:
        return replace(row, action=row.action or Repair.Action.REPAIR)
    kept: dict[str, Any] = {"number": row.number or old.number, "action": row.action or old.action, "job": old.job}
    if is_file:
        kept |= {name: getattr(old, name) for name in (*_TEXTS, "note", "cost") if getattr(row, name) in ("", None)}
    if row.end is None and is_file and old.ended and not match.is_moved:
        kept |= {"end": old.ended, "length_unknown": False}
    elif row.end is None and row.length_unknown is None:
        kept["length_unknown"] = old.length_unknown or (is_file and old.end is not None)
    elif row.end is None and is_file and old.end is None and old.change.source != Change.Source.IMPORT:
        kept["length_unknown"] = False  # A list of dates does not end a stop that somebody has reported.
    elif row.end is None and is_file and old.length_unknown:
        kept["length_unknown"] = True
    return replace(row, **kept)


def _values(row: RepairRow, asset: Asset, ordinal: int) -> records.Values:
    end = row.start if row.length_unknown else row.end
    return (
        *(asset.pk, plant_time.instant(row.start), row.kind, ordinal),
        *(end and plant_time.instant(end), row.action, None if row.cost is None else round(row.cost, 2), row.note),
        *(getattr(row, name) for name in _TEXTS),
        *(row.number, bool(row.length_unknown)),
        plant_time.is_date_only(row.start),
        end is not None and plant_time.is_date_only(end),
        row.job or uuid.uuid4(),
    )


def _remarks(matches: Sequence[Match]) -> list[Fault]:
    remarks: list[Fault] = []
    for match in dict.fromkeys(matches):
        if match.stored and match.is_moved:
            message = _("This supersedes the repair with this number that was stored as: %s.")
            remarks.append(Superseding(match.place, "start", message % match.stored))
        elif match.ordinal and not (match.stored or match.row.number or match.row.job):
            remarks.append(Fault(match.place, "start", _("Another job has the same start. Both are kept.")))
    return remarks


def _touch(change: Change, assets: Collection[Asset]) -> None:
    """A replacement ends the lives beneath it, and a machine's record includes the repairs of its parts."""
    stale.touch(change, [asset.pk for asset in assets], beneath=True, above=True, teaches=True)
