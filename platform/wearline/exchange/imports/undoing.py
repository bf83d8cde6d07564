"""Undoing an import: its records are voided, and what they replaced holds again."""

import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.exchange.models import Import
from wearline.inspections.models import Point, Reading
from wearline.inspections.points import PointRow, points_of, save_points
from wearline.inspections.readings import void_readings
from wearline.plant import records, stale, tree
from wearline.plant.assets import FIELDS, AssetRow, save_assets, set_horizon
from wearline.plant.batches import batches
from wearline.plant.meters import void_meter_readings
from wearline.plant.models import Asset, Change, Edit, Horizon, MeterReading, Revision, StateChange
from wearline.plant.writing import changing
from wearline.repairs.log import void_repairs
from wearline.repairs.models import Repair

Subject = tuple[int, str]
"""An asset's id, and a point's name or "" for the asset itself."""

_HORIZON_DAYS = ("urgent_days", "plan_days")


def _void_states(change: Change, states: QuerySet[StateChange]) -> int:
    stale.touch(change, states.values_list("asset", flat=True), beneath=True)
    return records.void(change, states)


_RECORDS: list[tuple[Any, tuple[str, ...], Callable[[Change, QuerySet[Any]], int]]] = [
    (Reading, ("point", "at", "piece"), void_readings),
    (MeterReading, ("meter", "at", "reset"), void_meter_readings),
    (Repair, ("asset", "start", "kind"), void_repairs),
    (StateChange, ("asset", "on"), _void_states),
]


def undo_import(batch: Import, by: User | None) -> int:
    """How many records were voided. What anybody has changed since stays, and so do new assets and points."""
    with changing(by, Change.Source.FORM, _("Undid the import of %s") % batch) as change:
        tree.lock()
        undone = {"state": Import.State.UNDONE, "undone": change, "changed_at": timezone.now()}
        if not batch.change or not Import.objects.filter(pk=batch.pk, state=Import.State.DONE).update(**undone):
            return 0
        others = Import.objects.filter(state=Import.State.UNDONE).exclude(pk=batch.pk)
        undone_before = {pk for pk in others.values_list("change", flat=True) if pk}
        voided = 0
        for model, key, void in _RECORDS:
            own = model.objects.live().filter(change=batch.change)
            if by and own.count() != own.for_user(by, Right.ENGINEER).count():
                raise PermissionDenied
            back = records.superseded_by(batch.change, model, key, undone_before)
            voided += void(change, own)
            for ids in batches(back):
                model.objects.filter(pk__in=ids).update(voided=None)
        _revert_edits(change, batch.change)
    return voided


def _revert_edits(change: Change, imported: Change) -> None:
    edited = _edits_that_stand(imported)
    ids = {pk for pk, _subject in edited}
    assets = {one.pk: one for batch in batches(ids) for one in Asset.objects.filter(pk__in=batch)}
    if change.by and not all(change.by.may(Right.ENGINEER, asset.site_id) for asset in assets.values()):
        raise PermissionDenied
    asset_rows, point_rows, points = [], [], points_of(ids)
    for (pk, subject), before in edited.items():
        asset = assets[pk]
        if days := {name: int(before.pop(name)) for name in _HORIZON_DAYS if name in before}:
            now = Horizon.objects.values(*_HORIZON_DAYS).get(site=asset, model=subject)
            set_horizon(change, asset, subject, **(dict(now) | days))
        if before and not subject:
            asset_rows.append(_asset_row(asset, before))
        elif before and (pk, subject.casefold()) in points:
            point_rows.append(PointRow(asset.tag, subject, values=_typed(Point, before, Point.LIMITS)))
    save_assets(change, asset_rows)
    save_points(change, point_rows)
    _revert_revisions(change, imported, set(edited))


def _edits_that_stand(imported: Change) -> dict[Subject, dict[str, str]]:
    """The earlier values of each asset and point that the import changed and nobody has changed since."""
    before: dict[Subject, dict[str, str]] = defaultdict(dict)
    for pk, subject, name, old in Edit.objects.filter(change=imported).values_list(
        "asset", "subject", "field", "before"
    ):
        before[pk, subject][name] = old
    revisions = Revision.objects.live().filter(change=imported)
    revised = set(revisions.values_list("asset", "point"))
    made = {subject for subject, old in before.items() if _was_made(subject, old)}
    made -= set(revisions.filter(amends=True).values_list("asset", "point"))
    # An import that was undone, and its undoing, cancel out.
    cancelled = (
        Import.objects.filter(state=Import.State.UNDONE).exclude(change=imported).values_list("change", "undone")
    )
    later = {"change__gt": imported.pk}
    skipped = [pk for pair in cancelled for pk in pair]
    since = set(Edit.objects.filter(**later).exclude(change__in=skipped).values_list("asset", "subject"))
    since |= set(Revision.objects.live().filter(**later).values_list("asset", "point"))
    return {subject: before[subject] for subject in (set(before) | revised) - made - since}


def _was_made(subject: Subject, before: dict[str, str]) -> bool:
    """Only a new asset logs a tag, and only a new point a unit or a first limit with nothing else."""
    return ("unit" in before or before == {"limit": ""}) if subject[1] else "tag" in before


def _asset_row(asset: Asset, before: dict[str, str]) -> AssetRow:
    def named(prefix: str) -> dict[str, str]:
        return {name.removeprefix(prefix): old for name, old in before.items() if name.startswith(prefix)}

    values = _typed(Asset, before, (*FIELDS, "model")) | ({"parent": before["parent"]} if "parent" in before else {})
    parameters = asset.parameters | {name: json.loads(old) if old else None for name, old in named("param.").items()}
    return AssetRow(asset.tag, values, parameters, {name: old or None for name, old in named("custom.").items()})


def _typed(model: type[Model], before: dict[str, str], names: Sequence[str]) -> dict[str, Any]:
    fields = [field for field in model._meta.fields if field.name in names and field.name in before]
    return {one.name: one.to_python(before[one.name]) if before[one.name] else one.get_default() for one in fields}


def _revert_revisions(change: Change, imported: Change, subjects: set[Subject]) -> None:
    """Putting the values back is no new step in their history: the import's step is taken out of it."""
    ours = [imported.pk, change.pk]
    made = Revision.objects.live().filter(change__in=ours).values_list("pk", "asset", "point")
    hidden = Revision.objects.filter(voided=imported).values_list("pk", "asset", "point")
    for found, voided in ((made, change), (hidden, None)):
        for ids in batches([pk for pk, asset, point in found if (asset, point) in subjects]):
            Revision.objects.filter(pk__in=ids).update(voided=voided)
    stale.touch(change, {pk for pk, _subject in subjects}, teaches=True)
