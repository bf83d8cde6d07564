"""Reassessing whole sites: on schedule, so that statuses worsen with time, and when the plugins change."""

import hashlib
from collections.abc import Collection
from datetime import datetime, timedelta

from django.db.models import Exists, Max, OuterRef
from django.utils import timezone

from wearline.assessments import sweeping, whole_plant
from wearline.assessments.models import Assessment, RollUp
from wearline.notices.models import Run, RunChange, Schedule
from wearline.notices.statuses import take_shifts
from wearline.outbox.models import Entry
from wearline.plant import moments
from wearline.plant.models import Asset, SiblingMark, StaleMark
from wearline.plant.models.marks import STALE

CONSUMER = "runs"


def latest_slot(schedule: Schedule, now: datetime) -> datetime:
    """The last time, on the plant's wall clock, at which a run was due. After downtime only this one is caught up."""
    wall = now.astimezone(moments.zone()).replace(tzinfo=None)
    a_monday = datetime.combine(wall.date() - timedelta(days=wall.weekday()), schedule.at)
    return wall - (wall - a_monday) % timedelta(hours=schedule.every)


def start_due_runs() -> None:
    now, usual = timezone.now(), Schedule()
    schedules = {schedule.site_id: schedule for schedule in Schedule.objects.all()}
    done = dict(Run.objects.filter(cause=Run.Cause.SCHEDULE).values_list("site").annotate(Max("slot")))
    slots = {
        pk: latest_slot(schedules.get(pk, usual), now) for pk in Asset.objects.sites().values_list("pk", flat=True)
    }
    due = {pk: slot for pk, slot in slots.items() if slot.isoformat() > done.get(pk, "")}
    # A new site that has been marked since the slot has only just been assessed.
    marked = dict(StaleMark.objects.filter(pk__among=due.keys() - done.keys()).values_list("pk", "since"))
    runs = [
        Run(site_id=pk, cause=Run.Cause.SCHEDULE, slot=slot.isoformat())
        for pk, slot in due.items()
        if pk not in marked or marked[pk] < moments.instant(slot)
    ]
    Run.objects.bulk_create(runs, ignore_conflicts=True)


def start_runs_for_changed_plugins() -> None:
    """For the sites with a part that another version of its plugin assessed, or whose plugin has come or gone."""
    versions = {one.id: one.version for one in sweeping.worker_host().catalogue.types.values()}
    current = Assessment.objects.current()
    slot = f"{moments.today()} {hashlib.sha256(repr(sorted(versions.items())).encode()).hexdigest()[:16]}"
    for type_id, version in current.values_list("type", "plugin_version").distinct():
        if version != versions.get(type_id, ""):
            sites = current.filter(type=type_id, plugin_version=version).values_list("asset__site", flat=True)
            runs = [Run(site_id=pk, cause=Run.Cause.PLUGINS, slot=slot) for pk in sites.distinct()]
            Run.objects.bulk_create(runs, ignore_conflicts=True)


def advance_runs() -> None:
    """Each step is recorded only once it is done, so a run survives a crash at any point."""
    if unmarked := dict(Run.objects.filter(finished=None, marked=None).values_list("pk", "site")):
        whole_plant.mark_everything(set(unmarked.values()))
        Run.objects.filter(pk__among=unmarked).update(marked=timezone.now())
    if SiblingMark.objects.filter(STALE).exists():
        return
    waiting = StaleMark.objects.filter(STALE, asset__site=OuterRef("site"), fresh=False)
    for run in Run.objects.filter(~Exists(waiting), finished=None).exclude(marked=None):
        if Entry.objects.filter(consumer=CONSUMER, is_fresh=False, next_try=None).exists():
            return  # Its last changes are still to be listed.
        totals = RollUp.objects.filter(asset=run.site_id).first() or RollUp()
        run.finished, run.parts, run.failed = timezone.now(), sum(totals.counts.values()), totals.error
        run.save(update_fields=["finished", "parts", "failed"])


def note_changes(asset_ids: Collection[int]) -> None:
    shifts = take_shifts(CONSUMER, asset_ids)
    running = dict(Run.objects.filter(finished=None).values_list("site", "pk")) if shifts else {}
    changed = Assessment.objects.current().filter(asset__among=shifts, asset__site__among=running).order_by("asset_id")
    RunChange.objects.bulk_create(
        RunChange(
            run_id=running[one.asset.site_id],
            asset=one.asset,
            before=shifts[one.asset_id].before or "",
            after=one.status,
            reason=one.reason,
        )
        for one in changed.select_related("asset").only("asset__site", "status", "reason", "wording")
    )
