"""A part that has been reassessed is read again, and its service intervals are brought up to date."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Min

from wearline import sdk
from wearline.assessments.history.lives import Life
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.core.inserting import as_rows, upsert
from wearline.outlook.models import Price, Scan, ServiceInterval, Tally
from wearline.outlook.track.service_intervals import digest, intervals_of
from wearline.plant.models import Asset
from wearline.registry.host import Host
from wearline.registry.process import PluginError

SETTLED_AFTER = timedelta(days=14)
"""A record that arrives later than this is history being loaded, and its siblings are replayed."""
WATCHED = (Status.AT_LIMIT, Status.URGENT, Status.PLAN)
"""A running life is replayed, for its part page, once it has one of these."""


def scan(host: Host, asset_ids: Collection[int]) -> None:
    ids = list(Asset.objects.filter(pk__among=asset_ids).order_by().values_list("pk", flat=True))
    part_batch = PartBatch(ids, AsOf.present(), host.catalogue)
    stored = {one.fingerprint: one for one in ServiceInterval.objects.filter(asset__among=ids).defer("backtests")}
    followed = {one.asset_id for one in stored.values() if one.ending == ServiceInterval.Ending.RUNNING}
    intervals = {one.fingerprint: one for one in _intervals(host, part_batch, followed)}
    gone = [one for fingerprint, one in stored.items() if fingerprint not in intervals]
    with transaction.atomic():
        _note_changes(part_batch.lives)
        ServiceInterval.objects.filter(pk__among=[one.pk for one in gone]).delete()
        ServiceInterval.objects.bulk_create(
            [one for fingerprint, one in intervals.items() if fingerprint not in stored], 500
        )
        for site, type_id, model in {(one.site_id, one.type, one.model) for one in gone}:
            Tally.objects.filter(site=site, type=type_id, model=model).update(is_stale=True)


def outdate_tally(instance: ServiceInterval, origin: object, **_signal: Any) -> None:
    """For a service interval that goes with its asset. A scan outdates tallies in bulk."""
    if getattr(origin, "model", None) is not ServiceInterval:
        Tally.objects.filter(site=instance.site_id, type=instance.type, model=instance.model).update(is_stale=True)


def _intervals(host: Host, part_batch: PartBatch, followed: Collection[int]) -> list[ServiceInterval]:
    assessments = Assessment.objects.filter(asset__among=part_batch.lives)
    statuses = dict(assessments.current().values_list("asset", "computed_status"))
    first_assessed = dict(assessments.values_list("asset").annotate(Min("made_at")))
    histories = {
        life: part_batch.build_history(life).history for own in part_batch.lives.values() for life in own if life.clock
    }
    over = {one: of for one, of in histories.items() if one.ended or statuses.get(one.part.asset.pk) == Status.AT_LIMIT}
    answers, intervals = _worked_out_limits(host, over), []
    for life, history in histories.items():
        pk = life.part.asset.pk
        watched_from = plant_time.day_at(first_assessed.get(pk, part_batch.as_of.now).timestamp())
        is_watched = pk in followed or statuses.get(pk) in WATCHED
        part_type = host.catalogue.types.get(life.part.asset.type)
        version = part_type.version if part_type else ""
        own = intervals_of(life, history, answers.get(life, sdk.Assessment()), watched_from, version)
        intervals += [one for one in own if is_watched or one.ending != ServiceInterval.Ending.RUNNING]
    return intervals


def _worked_out_limits(host: Host, histories: Mapping[Life, sdk.History[Any]]) -> dict[Life, sdk.Assessment]:
    """The answers for those lives with a measured point whose limit only the part's type knows."""
    by_type = defaultdict(list)
    for life, history in histories.items():
        if life.part.asset.type in host.catalogue.types and any(s.values and s.limit is None for s in history.series):
            by_type[life.part.asset.type].append(life)
    return {
        life: answer[0]
        for type_id, lives in by_type.items()
        for life, answer in zip(lives, host.assess(type_id, [(histories[life], None) for life in lives]), strict=True)
        if not isinstance(answer, PluginError)
    }


def _note_changes(lives: Mapping[int, list[Life]]) -> None:
    """Owe a replay to the siblings of parts whose past has changed, and a new price where costs have."""
    before = {one.pk: one for one in Scan.objects.filter(pk__among=lives)}
    settled_on = plant_time.today() - SETTLED_AFTER
    scans, rewritten, repriced = [], set(), set()
    for pk, own in lives.items():
        old = before.get(pk) or Scan(settled_on=settled_on)
        new = Scan(asset_id=pk, settled_on=settled_on, past=_past(own, settled_on))
        scans.append(new)
        if not own:
            continue
        asset, paid = own[0].part.asset, [(one.pk, one.cost) for one in own[0].part.replacements if one.cost]
        new.model, new.costs = asset.model, digest(asset.site_id, asset.model, paid) if paid else ""
        models = {old.model, *(life.nameplate["model"] for life in own)} - {""}
        if old.past != (new.past if old.settled_on == settled_on else _past(own, old.settled_on)):
            rewritten |= models
        if old.costs != new.costs:
            repriced |= {(asset.site_id, model) for model in models}
    upsert(Scan, *as_rows(Scan, scans))
    ServiceInterval.objects.filter(model__in=rewritten, is_owed=False).update(is_owed=True)
    Price.objects.filter(model__in={model for _site, model in repriced}).update(is_stale=True)
    Price.objects.bulk_create([Price(site_id=site, model=model) for site, model in repriced], ignore_conflicts=True)


def _past(lives: Sequence[Life], day: date) -> str:
    """Blank for a part with no past."""
    cutoff = plant_time.seconds_at(day)
    past = [
        (
            (life.start, life.ended if life.end < cutoff else None, life.nameplate["model"], life.part.pool),
            [life.limits(point)["limit"] for point, _samples in life.part.points],
            [(one.at, one.value) for samples in life.samples.values() for one in samples if one.at < cutoff],
        )
        for life in lives
        if life.start < cutoff
    ]
    return digest(past) if past else ""
