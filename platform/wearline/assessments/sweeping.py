"""The worker's loop: fresh readings first, then what siblings teach, then bulk work."""

import logging
import math
import time
from collections.abc import Callable, Collection, Iterator

from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.assessments import claims, priors
from wearline.assessments.assessing import assess_parts
from wearline.assessments.models import Assessment
from wearline.assessments.records import Viewpoint
from wearline.assessments.status import Status, severity
from wearline.assessments.storing import store
from wearline.config.celery import nudge
from wearline.plant import stale
from wearline.plant.batches import batches
from wearline.plant.models import Asset, SiblingMark, StaleMark
from wearline.registry.host import Host, shared_host

logger = logging.getLogger(__name__)

BATCH = 500
MAKES_PER_BATCH = 10


def worker_host() -> Host:
    return shared_host("assessments")


def sweep(seconds: float = math.inf) -> None:
    """Work until nothing is stale that another worker has not claimed. After `seconds`, give other chores a turn."""
    deadline = time.monotonic() + seconds
    marks = StaleMark.objects.order_by("since", "asset_id")
    while time.monotonic() < deadline:
        if seen := claims.claim(marks.filter(fresh=True), BATCH):
            _reassess(seen)
        elif seen := claims.claim(SiblingMark.objects.order_by("pk"), MAKES_PER_BATCH):
            _relearn(seen)
        elif seen := claims.claim(marks.filter(fresh=False), BATCH):
            if len(seen) == BATCH:
                nudge(stale.SWEEP)  # There is enough for another worker.
            _reassess(seen)
        else:
            return
    nudge(stale.SWEEP)


def mark_everything(site_ids: Collection[int] | None = None) -> None:
    """Have the workers relearn and reassess every part, or those of some sites."""
    assets = Asset.objects.all() if site_ids is None else Asset.objects.filter(site__in=site_ids)
    with transaction.atomic():
        stale.mark_siblings(priors.all_makes(worker_host().catalogue))
    for batch in batches(assets.order_by("pk").values_list("pk", flat=True)):
        with transaction.atomic():
            stale.mark_stale(batch)


def reassess_now(advance: Callable[[int], object] = int) -> Iterator[Assessment]:
    """Relearn and reassess everything in this process, whatever the workers are doing."""
    with transaction.atomic():
        stale.mark_siblings(priors.all_makes(worker_host().catalogue))
    for ids in batches(SiblingMark.objects.values_list("pk", flat=True), MAKES_PER_BATCH):
        _relearn(claims.seize(SiblingMark.objects.filter(pk__in=ids)))
    for ids in batches(Asset.objects.order_by("pk").values_list("pk", flat=True), BATCH):
        yield from _reassess(claims.seize(StaleMark.objects.filter(pk__in=ids)))
        advance(len(ids))


def look_back(viewpoint: Viewpoint, advance: Callable[[int], object] = int) -> Iterator[Assessment]:
    """Every part as it would have been assessed then, siblings too. Nothing is stored."""
    host = worker_host()
    lessons = priors.Lessons()
    for makes in batches(priors.all_makes(host.catalogue), MAKES_PER_BATCH):
        lessons.update(priors.learn(host, makes, viewpoint))
    for ids in batches(Asset.objects.order_by("pk").values_list("pk", flat=True), BATCH):
        yield from assess_parts(host, ids, viewpoint, lessons)
        advance(len(ids))


def _reassess(seen: claims.Seen) -> list[Assessment]:
    results = _assess_sparing_the_innocent(list(seen))
    changes = [
        sdk.StatusChange(tag=one.asset.tag, type=one.type, before=news.before, after=one.status, due_date=one.due_date)
        for news in store(seen, results)
        if (one := news.assessment).status != news.before
    ]
    worker_host().announce(changes)
    return results


def _assess_sparing_the_innocent(ids: list[int]) -> list[Assessment]:
    """Records that break our own code must not keep the rest of their batch stale for ever."""
    try:
        return assess_parts(worker_host(), ids, Viewpoint.present())
    except (OperationalError, InterfaceError):
        raise
    except Exception as error:
        if len(ids) > 1:
            half = len(ids) // 2
            return _assess_sparing_the_innocent(ids[:half]) + _assess_sparing_the_innocent(ids[half:])
        logger.exception("Asset %s could not be assessed", ids[0])
        return [_failed(part, error) for part in Asset.objects.parts().filter(pk__in=ids)]


def _failed(part: Asset, error: Exception) -> Assessment:
    now, reason = timezone.now(), _("Its records could not be assessed: %(error)s") % {"error": repr(error)[:300]}
    statuses = {"status": Status.ERROR, "computed_status": Status.ERROR, "severity": severity(Status.ERROR)}
    return Assessment(asset=part, type=part.type, made_at=now, checked_at=now, reason=reason, **statuses)


def _relearn(seen: claims.Seen) -> None:
    host = worker_host()
    makes = {
        pk: (t, model) for pk, t, model in SiblingMark.objects.filter(pk__in=seen).values_list("pk", "type", "model")
    }
    lessons = priors.learn(host, makes.values(), Viewpoint.present())
    with transaction.atomic():
        owned = claims.clear(SiblingMark, seen)
        stale.mark_stale({pk for mark in owned for pk in priors.store_lessons(host.catalogue, makes[mark], lessons)})
