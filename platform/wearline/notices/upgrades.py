"""New versions of plugins change many statuses at once. People hear of them in one summary, when all are known."""

import hashlib
from collections.abc import Collection
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from wearline.assessments.engine import worker
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status, severity
from wearline.core import plant_time
from wearline.core.languages import text_of_label
from wearline.inspections.models import Reading
from wearline.notices.models import Notice, Run
from wearline.outbox.models import Entry
from wearline.plant.models import Asset
from wearline.sdk import Text

CONSUMER = "upgrades"
LISTED = 30
_LONGEST_HOLD = timedelta(hours=1)
"""A run that is stuck must not silence a site."""


def start_runs_for_changed_plugins() -> None:
    """For the sites with a part that another version of its plugin assessed, or whose plugin has come or gone."""
    versions, current = _versions(), Assessment.objects.current()
    for type_id, version in current.values_list("type", "plugin_version").distinct():
        if version != versions.get(type_id, ""):
            outdated = current.filter(type=type_id, plugin_version=version)
            start_runs(set(outdated.values_list("asset__site", flat=True).distinct()))


def start_runs(site_ids: Collection[int]) -> None:
    busy = Run.objects.filter(cause=Run.Cause.PLUGINS, finished=None).values("site")
    if idle := list(Asset.objects.filter(pk__among=site_ids).exclude(pk__in=busy).values_list("pk", flat=True)):
        slot = f"{plant_time.today()} {hashlib.sha256(repr(sorted(_versions().items())).encode()).hexdigest()[:16]}"
        runs = [Run(site_id=pk, cause=Run.Cause.PLUGINS, slot=slot) for pk in idle]
        Run.objects.bulk_create(runs, ignore_conflicts=True)


def start_owed_runs() -> None:
    """Consumers are served in any order, and a change of status must find its run already open."""
    if owed := {
        pk for items in Entry.objects.filter(consumer=CONSUMER).values_list("items", flat=True) for pk in items
    }:
        start_runs(owed)


def under_way() -> QuerySet[Run]:
    return Run.objects.filter(cause=Run.Cause.PLUGINS, finished=None, started__gt=timezone.now() - _LONGEST_HOLD)


def left_to_summary(asset_ids: Collection[int]) -> set[int]:
    """Those on a site that is being reassessed. A part that has been read meanwhile has news of its own."""
    start_owed_runs()
    left: set[int] = set()
    for site, started in under_way().values_list("site", "started"):
        on_site = set(Asset.objects.filter(pk__among=asset_ids, site=site).order_by().values_list("pk", flat=True))
        read = Reading.objects.filter(point__asset__among=on_site, change__at__gte=started)
        left |= on_site - set(read.values_list("point__asset", flat=True))
    return left


def summarise(run: Run) -> None:
    """One notice, if any status changed. A part that changed twice counts from its first status to its last."""
    shifts: dict[str, tuple[str, str]] = {}
    for tag, before, after in run.changes.order_by("pk").values_list("asset__tag", "before", "after"):
        shifts[tag] = shifts.get(tag, (before,))[0], after
    changed = sorted((severity(after), tag) for tag, (before, after) in shifts.items() if before not in ("", after))
    if not changed:
        return
    urgent = sum(level <= severity(Status.URGENT) for level, _tag in changed)
    headline = Text.plural(
        "New versions of Wearline or its plugins changed the status of {count} part.",
        "New versions of Wearline or its plugins changed the status of {count} parts.",
        count=len(changed),
    )
    lines = [Text(" ").join([headline, Text("Now urgent or at the limit: {urgent}.", urgent=urgent)])]
    for _level, tag in changed[:LISTED]:
        lines.append(f"{tag}: " + Text(" → ").join(text_of_label(Status(one).label) for one in shifts[tag]))
    if len(changed) > LISTED:
        lines.append(Text("And {more} more.", more=len(changed) - LISTED))
    Notice.objects.get_or_create(
        key=f"{Notice.SUMMARY}{run.pk}", defaults={"asset": run.site, "text": Text("\n").join(lines)}
    )


def _versions() -> dict[str, str]:
    return {one.id: one.version for one in worker.worker_host().catalogue.types.values()}
