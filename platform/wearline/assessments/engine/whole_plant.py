"""Every part at once: marked for the workers, reassessed here and now, or seen as on an earlier day."""

from collections.abc import Callable, Collection, Iterator

from django.db import transaction

from wearline.assessments.engine import claims, priors, reassessing
from wearline.assessments.engine.assessing import assess_batch
from wearline.assessments.engine.worker import BATCH, BATCHES_PER_DELIVERY, MOST_MAKES, worker_host
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Assessment
from wearline.core.batches import batches
from wearline.outbox.delivering import compact_all, deliver
from wearline.plant.changes import stale
from wearline.plant.models import Asset, Revision, SiblingMark, StaleMark
from wearline.plant.models.assets import Assets


def mark_everything(site_ids: Collection[int] | None = None) -> None:
    """Have the workers relearn and reassess every part, or those of some sites."""
    assets = Asset.objects.all() if site_ids is None else Asset.objects.filter(site__in=site_ids)
    for makes, ids in _shares(assets):
        with transaction.atomic():
            stale.mark_siblings(makes)
            stale.mark_stale(ids)


def reassess_now(advance: Callable[[int], object] = int) -> Iterator[Assessment]:
    """Relearn and reassess everything in this process, whatever the workers are doing."""
    host = worker_host()
    for number, (makes, ids) in enumerate(_shares(Asset.objects.all()), 1):
        with transaction.atomic():
            stale.mark_siblings(makes)
            named = SiblingMark.objects.filter(model__in=[model for _type, model in makes])
            marks = claims.seize(named.filter(pk__among=[one.pk for one in named if (one.type, one.model) in makes]))
        parts = claims.seize(StaleMark.objects.filter(pk__among=ids))
        yield from reassessing.relearn(host, marks, parts) if marks else reassessing.reassess(host, parts)
        if number % BATCHES_PER_DELIVERY == 0:
            deliver()
        advance(len(ids))
    deliver()
    compact_all()


def look_back(as_of: AsOf, advance: Callable[[int], object] = int) -> Iterator[Assessment]:
    """Every part as it would have been assessed then, siblings too. Nothing is stored."""
    host, lessons = worker_host(), priors.Lessons()
    for makes, ids in _shares(Asset.objects.all()):
        part_batch = PartBatch(ids, as_of, host.catalogue)
        lessons.update(priors.learn(host, makes, as_of, part_batch))
        yield from assess_batch(host, part_batch, lessons)
        advance(len(ids))


def _shares(assets: Assets) -> Iterator[tuple[list[priors.Make], list[int]]]:
    """Every make that teaches and each of the assets, once, in batches. No part comes before its make."""
    by_make: dict[priors.Make, list[int]] = {make: [] for make in priors.all_makes(worker_host().catalogue)}
    # A part whose nameplate has changed may belong with another make than today's.
    revised, rest = set(Revision.objects.filter(point="").values_list("asset", flat=True)), list[int]()
    for pk, type_id, model in assets.order_by("pk").values_list("pk", "type", "model"):
        (rest if pk in revised else by_make.get((type_id, model), rest)).append(pk)
    makes, ids = list[priors.Make](), list[int]()
    for make, own in by_make.items():
        if makes and (len(ids) + len(own) > BATCH or len(makes) == MOST_MAKES):
            yield makes, ids
            makes, ids = [], []
        makes.append(make)
        ids += own[:BATCH]
        rest += own[BATCH:]
    if makes:
        yield makes, ids
    yield from (([], batch) for batch in batches(sorted(rest), BATCH))
