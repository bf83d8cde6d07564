"""Reassessing whole sites: on schedule, so that statuses worsen with time, and when the plugins change."""

from collections.abc import Collection
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Exists, Max, OuterRef
from django.utils import timezone

from wearline.assessments.engine import whole_plant
from wearline.assessments.models import Assessment, RollUp
from wearline.core import plant_time
from wearline.notices import events, upgrades
from wearline.notices.models import Run, RunChange, Schedule
from wearline.notices.statuses import take_shifts
from wearline.outbox.consumers import REGISTERED
from wearline.outbox.models import Entry
from wearline.plant.models import Asset, SiblingMark, StaleMark
from wearline.plant.models.marks import STALE

CONSUMER = "runs"


def latest_slot(schedule: Schedule, now: datetime) -> datetime:
    """The last time, on the plant's wall clock, at which a run was due. After downtime only this one is caught up."""
    wall = now.astimezone(plant_time.zone()).replace(tzinfo=None)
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
        if pk not in marked or marked[pk] < plant_time.instant(slot)
    ]
    Run.objects.bulk_create(runs, ignore_conflicts=True)


def advance_runs() -> None:
    """Each step is recorded only once it is done, so a run survives a crash at any point."""
    if unmarked := dict(Run.objects.filter(finished=None, marked=None).values_list("pk", "site")):
        whole_plant.mark_everything(set(unmarked.values()))
        Run.objects.filter(pk__among=unmarked).update(marked=timezone.now())
    if SiblingMark.objects.filter(STALE).exists():
        return
    waiting = StaleMark.objects.filter(STALE, asset__site=OuterRef("site"), fresh=False)
    done = Run.objects.filter(~Exists(waiting), finished=None).exclude(marked=None)
    owed = Entry.objects.filter(is_fresh=False, next_try=None)
    if not done.exists() or owed.filter(consumer=CONSUMER).exists():
        return  # Their last changes are still to be listed.
    for run in done.filter(cause=Run.Cause.SCHEDULE):
        _finish(run)
    # These end together, and after all that follows from them, so that each person gets one mail.
    upgrading = list(done.filter(cause=Run.Cause.PLUGINS))
    prompt = [name for name, consumer in REGISTERED.items() if not consumer.is_lengthy]
    if upgrading and set(upgrades.under_way()) <= set(upgrading) and not owed.filter(consumer__in=prompt).exists():
        events.notice_what_has_fallen_due()
        with transaction.atomic():
            for run in upgrading:
                upgrades.summarise(run)
                _finish(run)


def _finish(run: Run) -> None:
    totals = RollUp.objects.filter(asset=run.site_id).first() or RollUp()
    run.finished, run.parts, run.failed = timezone.now(), sum(totals.counts.values()), totals.error
    run.save(update_fields=["finished", "parts", "failed"])


def note_changes(asset_ids: Collection[int]) -> None:
    shifts = take_shifts(CONSUMER, asset_ids)
    if not shifts:
        return
    upgrades.start_owed_runs()
    # Where a site has two runs, the one for the plugins comes last, and so gets the changes.
    running = dict(Run.objects.filter(finished=None).order_by("-cause").values_list("site", "pk"))
    changed = Assessment.objects.current().filter(asset__among=shifts, asset__site__among=running).order_by("asset_id")
    RunChange.objects.bulk_create(
        RunChange(
            run_id=running[one.asset.site_id or 0],
            asset=one.asset,
            before=shifts[one.asset_id].before or "",
            after=one.status,
            reason=one.reason,
        )
        for one in changed.select_related("asset").only("asset__site", "status", "reason", "wording")
    )
