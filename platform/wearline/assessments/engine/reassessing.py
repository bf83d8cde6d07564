"""One turn of a worker: from claimed marks to stored priors and assessments."""

import logging
from collections.abc import Sequence

from django.db import InterfaceError, OperationalError, transaction
from django.db.models.functions import Coalesce, Now
from django.utils import timezone

from wearline import sdk
from wearline.assessments.engine import claims, priors
from wearline.assessments.engine.assessing import assess_batch
from wearline.assessments.engine.stored_lives import LifeChanges
from wearline.assessments.engine.storing import store
from wearline.assessments.history.lives import Life
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status, severity
from wearline.plant.changes import stale
from wearline.plant.models import Asset, SiblingMark
from wearline.registry.host import Host
from wearline.sdk import Text

logger = logging.getLogger(__name__)


def reassess(host: Host, parts: claims.Seen) -> list[Assessment]:
    """By the stored priors."""
    lives: dict[int, list[Life]] = {}
    return _publish(host, parts, _assess_sparing_the_innocent(host, list(parts), lives), lives) if parts else []


def relearn(host: Host, marks: claims.Seen, parts: claims.Seen) -> list[Assessment]:
    """Learn from the makes of these sibling marks, then assess `parts` from the same loading of their records."""
    makes = makes_of(marks)
    try:
        part_batch = PartBatch(parts, AsOf.present(), host.catalogue)
        lessons = priors.learn(host, makes.values(), part_batch.as_of, part_batch)
        learnt = set(makes.values())
        groups = ((life, priors.Group.of(life)) for life in part_batch.running)
        strangers = [life for life, group in groups if group[:2] not in learnt or lessons.has_failed(group)]
        lessons.update(priors.stored_lessons(strangers, host.catalogue))
        results = assess_batch(host, part_batch, lessons)
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        for pk, make in makes.items():
            _store_lessons(host, {pk: marks[pk]}, _learn_one(host, make))
        return reassess(host, parts)
    is_newest, raised = _store_lessons(host, marks, lessons)
    # A mark that we raised ourselves owes nothing more than the answer in hand.
    parts = {pk: count + (pk in raised) for pk, count in parts.items()}
    return _publish(host, parts, results, part_batch.lives) if is_newest else reassess(host, parts)


def makes_of(marks: claims.Seen) -> dict[int, priors.Make]:
    rows = SiblingMark.objects.filter(pk__among=marks).values_list("pk", "type", "model")
    return {pk: (type_id, model) for pk, type_id, model in rows}


@transaction.atomic
def _store_lessons(host: Host, marks: claims.Seen, lessons: priors.Lessons) -> tuple[bool, set[int]]:
    """Whether no other worker had newer lessons, and the parts marked stale because their prior changed."""
    owned = makes_of({pk: marks[pk] for pk in claims.clear(SiblingMark, marks)})
    affected = priors.store_lessons(host.catalogue, set(owned.values()), lessons)
    _note_failures(owned, lessons)
    stale.mark_stale(affected)
    return len(owned) == len(marks), affected


def _note_failures(makes: dict[int, priors.Make], lessons: priors.Lessons) -> None:
    reasons = {group[:2]: reason for group, reason in lessons.failures.items()}
    failed = {pk: reasons[make] for pk, make in makes.items() if make in reasons}
    mended = SiblingMark.objects.filter(pk__among=makes.keys() - failed.keys()).exclude(failing_since=None)
    mended.update(failure="", failing_since=None)
    for pk, reason in failed.items():
        SiblingMark.objects.filter(pk=pk).update(failure=reason, failing_since=Coalesce("failing_since", Now()))


def _learn_one(host: Host, make: priors.Make) -> priors.Lessons:
    try:
        return priors.learn(host, [make], AsOf.present())
    except (OperationalError, InterfaceError):
        raise
    except Exception as error:
        logger.exception("Nothing could be learnt from the %s parts of model %r", *make)
        lessons = priors.Lessons()
        lessons.failures[make] = repr(error)
        return lessons


def _publish(
    host: Host, parts: claims.Seen, results: list[Assessment], lives: dict[int, list[Life]]
) -> list[Assessment]:
    changed = LifeChanges.of(lives)
    stale.mark_stale(changed.other_positions(but=parts))
    changes = [
        sdk.StatusChange(tag=one.asset.tag, type=one.type, before=before, after=one.status, due_date=one.due_date)
        for one, before in (store(parts, results, changed) if parts else ())
        if one.status != before
    ]
    host.announce(changes)
    return results


def _assess_sparing_the_innocent(host: Host, ids: Sequence[int], lives: dict[int, list[Life]]) -> list[Assessment]:
    """Records that break our own code must not keep the rest of their batch stale for ever. Adds to `lives`."""
    try:
        part_batch = PartBatch(ids, AsOf.present(), host.catalogue)
        lives.update(part_batch.lives)
        return assess_batch(host, part_batch)
    except (OperationalError, InterfaceError):
        raise
    except Exception as error:
        if len(ids) > 1:
            halves = ids[: len(ids) // 2], ids[len(ids) // 2 :]
            return [one for half in halves for one in _assess_sparing_the_innocent(host, half, lives)]
        logger.exception("Asset %s could not be assessed", ids[0])
        return [_failed(part, error) for part in Asset.objects.parts().filter(pk__in=ids)]


def _failed(part: Asset, error: Exception) -> Assessment:
    now, reason = timezone.now(), Text("Its records could not be assessed: {error}", error=repr(error)[:300])
    statuses = {"status": Status.ERROR, "computed_status": Status.ERROR, "severity": severity(Status.ERROR)}
    return Assessment(asset=part, type=part.type, made_at=now, checked_at=now, reason=reason, **statuses)
