"""One repair with all that goes with it: the spares that it used, its photos, a change of model, a retirement."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.core.files import File
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.assets import AssetRow, save_assets, take_back_nameplates
from wearline.plant.attachments import attach, attached
from wearline.plant.changes.writing import Checks, Fault, Rejected
from wearline.plant.models import Asset, Attachment, Change, Revision
from wearline.repairs import stock
from wearline.repairs.log import RepairRow, record_repairs, void_repairs
from wearline.repairs.models import Repair


@dataclass(frozen=True)
class Job:
    row: RepairRow
    spares: Mapping[str, int] | None = None
    """How many of each model were used. None leaves them as they are."""
    photos: Sequence["File[Any]"] = ()
    model: str = ""
    """Of the part that a replacement fitted, if it is another."""
    retires: bool = False


@dataclass(frozen=True)
class Logged:
    repair: Repair
    warnings: list[Fault] = field(default_factory=list)


def log_job(change: Change, asset: Asset, job: Job, right: Right = Right.RECORD) -> Logged:
    """A new repair, or the end of the open one of the same kind and start. The same `row.job` again adds nothing."""
    _lock(asset)
    if job.row.job and (sent_before := asset.repairs.filter(job=job.row.job).order_by("pk").last()):
        return Logged(sent_before)
    same = _at_same_time(asset, job.row)
    if same and same.end is None and job.row.end:
        return finish_job(change, same, job, right)
    return _store(change, asset, replace(job, row=replace(job.row, job=job.row.job or uuid.uuid4())), right)


def finish_job(change: Change, reported: Repair, job: Job, right: Right = Right.RECORD) -> Logged:
    """Whoever ends a repair need not be who reported it."""
    asset = _lock(reported.asset)
    if not Repair.objects.live().filter(pk=reported.pk, end=None).update(voided=change):
        raise _changed_meanwhile()
    return _store(change, asset, replace(job, row=_completed(reported, job.row)), right, keeps_start=True)


def correct_job(change: Change, old: Repair, job: Job) -> Logged:
    asset = _lock(old.asset)
    if not void_repairs(change, Repair.objects.filter(pk=old.pk)):
        raise _changed_meanwhile()
    warnings = _take_back_model(change, asset, old) if _moves_model(old, job) else []
    if _has_retired(old, asset) and _may_edit(change, asset):
        save_assets(change, [AssetRow(asset.tag, {"retired": None})])
        job = replace(job, retires=job.row.action != Repair.Action.REPLACE)
    row = replace(job.row, job=old.job, number=old.number, length_unknown=old.length_unknown and not job.row.end)
    keeps_start = (row.kind, plant_time.instant(row.start).timestamp()) == (old.kind, old.start.timestamp())
    logged = _store(change, asset, replace(job, row=row), Right.RECORD, keeps_start=keeps_start)
    return Logged(logged.repair, warnings + logged.warnings)


def void_job(change: Change, repair: Repair) -> list[Fault]:
    asset = _lock(repair.asset)
    if not void_repairs(change, Repair.objects.filter(pk=repair.pk)):
        return []
    return _take_back_model(change, asset, repair) + _take_back_retirement(change, asset, repair)


def add_photos(change: Change, repair: Repair, photos: Sequence["File[Any]"]) -> None:
    """One that the repair already has is not added again."""
    for photo in photos:
        photo.seek(0)
        if not photos_of(repair).filter(size=photo.size, content=photo.read()).exists():
            attach(change, repair.asset, photo, f"repair:{repair.job}")


def photos_of(repair: Repair) -> QuerySet[Attachment]:
    return attached(repair.asset, f"repair:{repair.job}")


def model_fitted_by(repair: Repair) -> str:
    """The other model that this repair put in, if any."""
    revision = _model_change(repair)
    return str(revision.values["model"]) if revision else ""


def _changed_meanwhile() -> Rejected:
    return Rejected([Fault(0, "", _("This repair has been changed meanwhile. Open it again."))])


def _lock(asset: Asset) -> Asset:
    """Two sendings of one form take turns."""
    return Asset.objects.select_for_update(no_key=True).get(pk=asset.pk)


def _at_same_time(asset: Asset, row: RepairRow) -> Repair | None:
    checks = Checks()
    checks.choice(0, "kind", row.kind, Repair.Kind.values)
    checks.past(0, "start", row.start, asset.in_service)
    checks.finish()
    same = asset.repairs.live().filter(kind=row.kind, start=plant_time.instant(row.start))
    return (same.filter(number__in=("", row.number)) if row.number else same).first()


def _completed(reported: Repair, row: RepairRow) -> RepairRow:
    """What the report said stays unless the row says otherwise."""
    texts = ("failure_mode", "cause", "remedy", "serial", "point", "note", "number")
    kept = {name: getattr(reported, name) for name in texts if not getattr(row, name)}
    cost = reported.cost if row.cost is None else row.cost
    return replace(row, job=reported.job, kind=reported.kind, start=reported.started, cost=cost, **kept)


def _store(change: Change, asset: Asset, job: Job, right: Right, *, keeps_start: bool = False) -> Logged:
    row, checks = replace(job.row, asset=asset.tag), Checks()
    if not keeps_start and _at_same_time(asset, row):
        checks.refuse(
            0, "start", _("Another repair is logged with this start. Give another time, or correct that one.")
        )
    if job.model and row.action != Repair.Action.REPLACE:
        checks.refuse(0, "model", _("Only a replacement can fit another model."))
    checks.finish()
    warnings = record_repairs(change, [row], right).warnings
    repair = asset.repairs.live().filter(kind=row.kind, start=plant_time.instant(row.start)).latest("pk")
    if job.spares is not None:
        warnings += stock.issue(change, repair, job.spares)
    add_photos(change, repair, job.photos)
    if job.model and job.model != model_fitted_by(repair):
        warnings += save_assets(change, [AssetRow(asset.tag, {"model": job.model}, since=row.start)]).warnings
    if job.retires:
        last_day = plant_time.day_at(plant_time.instant(row.end or row.start).timestamp())
        save_assets(change, [AssetRow(asset.tag, {"retired": last_day})])
        Repair.objects.filter(pk=repair.pk).update(retired_on=last_day)
    return Logged(repair, warnings)


def _model_change(repair: Repair) -> Revision | None:
    changes = Repair.objects.filter(job=repair.job).values("change")
    own = Revision.objects.live().filter(asset=repair.asset_id, point="", change__in=changes, amends=False)
    return own.exclude(since=None).order_by("pk").last()


def _moves_model(old: Repair, job: Job) -> bool:
    """Whether a correction leaves the change of model that `old` made without its ground."""
    same_start = plant_time.instant(job.row.start) == old.start
    return not (same_start and job.row.action == old.action and job.model in ("", model_fitted_by(old)))


def _take_back_model(change: Change, asset: Asset, repair: Repair) -> list[Fault]:
    revision = _model_change(repair)
    if revision is None:
        return []
    if not _may_edit(change, asset):
        return [Fault(0, "model", _("This repair also changed the model. Have an engineer check the nameplate."))]
    take_back_nameplates(change, Revision.objects.filter(pk=revision.pk))
    return []


def _take_back_retirement(change: Change, asset: Asset, repair: Repair) -> list[Fault]:
    if not _has_retired(repair, asset):
        return []
    if not _may_edit(change, asset):
        return [Fault(0, "retires", _("This repair also retired the asset. Have an engineer put it back in service."))]
    return save_assets(change, [AssetRow(asset.tag, {"retired": None})]).warnings


def _has_retired(repair: Repair, asset: Asset) -> bool:
    """And nobody has given the retirement another date since."""
    return asset.retired is not None and Repair.objects.filter(job=repair.job, retired_on=asset.retired).exists()


def _may_edit(change: Change, asset: Asset) -> bool:
    return change.by is None or change.by.may(Right.ENGINEER, asset.site_id)
