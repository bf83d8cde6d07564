"""An engineer's word on an alarm: making it, withdrawing it, and letting it lapse."""

from collections.abc import Collection
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Max, Min, Q
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.assessments.models import Assessment, Ruling, StoredLife
from wearline.assessments.status import Status, severity
from wearline.core import plant_time
from wearline.plant.changes import stale
from wearline.plant.changes.writing import Checks, Fault, Rejected, changing
from wearline.plant.models import Asset, Change
from wearline.repairs.models import Repair
from wearline.repairs.stock import require
from wearline.sdk import Text
from wearline.work.checks import check_day

LONGEST_DAYS = 731
ALARMS = (Status.AT_LIMIT, Status.URGENT, Status.PLAN)


def make_ruling(
    change: Change, asset: Asset, kind: str, until: date, due_date: date | None = None, seen: str = ""
) -> Ruling:
    """It takes the place of any other. `seen` is the computed status that the engineer had before them."""
    require(change, asset.site_id, [Right.ENGINEER])
    Asset.objects.select_for_update(no_key=True).get(pk=asset.pk)
    assessment = Assessment.objects.current().filter(asset=asset).first()
    if assessment is None:
        raise Rejected([Fault(0, "asset", _("This part has no assessment to rule on."))])
    due_date = due_date if kind == Ruling.Kind.OVERRIDE else None
    _check(change, assessment, kind, until, due_date, seen)
    values = {"kind": kind, "status": assessment.computed_status, "until": until, "due_date": due_date}
    earlier = asset.rulings.live()
    if sent_before := earlier.filter(**values, change__reason=change.reason, change__by=change.by).first():
        return sent_before
    earlier.update(voided=change)
    stale.touch(change, [asset.pk])
    return Ruling.objects.create(change=change, asset=asset, **values)


def withdraw_ruling(change: Change, ruling: Ruling) -> None:
    require(change, ruling.asset.site_id, [Right.ENGINEER])
    if Ruling.objects.live().filter(pk=ruling.pk).update(voided=change):
        stale.touch(change, [ruling.asset_id])


def expire_rulings() -> None:
    """Have the alarm come back on the day after a ruling's last."""
    lapsed = Assessment.objects.current().filter(ruling__until__lt=plant_time.today())
    with transaction.atomic():
        stale.mark_stale(list(lapsed.values_list("asset", flat=True)))


def follow_replacements(asset_ids: Collection[int]) -> None:
    """A replacement logged after a ruling but dated before it must not hand the ruling to the new part.

    Such a ruling is voided for as long as that replacement stands.
    """
    by_us = Q(voided__source=Change.Source.SYSTEM, voided__by=None)
    made = Ruling.objects.filter(asset__among=asset_ids).select_related("asset", "change").order_by("pk")
    latest = made.filter(pk__in=made.order_by().values("asset").annotate(last=Max("pk")).values("last"))
    rulings = list(latest.filter(Q(voided=None) | by_us, until__gte=plant_time.today()))
    if not rulings:
        return
    current = Assessment.objects.current().filter(asset__among=[one.asset_id for one in rulings])
    began_with = dict(StoredLife.objects.filter(pk__in=current.values("life_id")).values_list("asset", "began_with"))
    versions = Repair.objects.filter(job__in=[job for job in began_with.values() if job]).values_list("job")
    first_logged = dict(versions.annotate(Min("change__at")))
    for ruling in (one for one in rulings if one.asset_id in began_with):
        logged = first_logged.get(began_with[ruling.asset_id])
        is_outlived = logged is not None and logged > ruling.change.at
        if is_outlived != bool(ruling.voided_id):
            with changing(None, Change.Source.SYSTEM, Text("The part was replaced.") if is_outlived else "") as change:
                unchanged = Ruling.objects.filter(pk=ruling.pk, voided=ruling.voided_id)
                unchanged.update(voided=change if is_outlived else None)
                stale.touch(change, [ruling.asset_id])


def _check(change: Change, assessment: Assessment, kind: str, until: date, due_date: date | None, seen: str) -> None:
    checks, today, status = Checks(), plant_time.today(), assessment.computed_status
    checks.choice(0, "kind", kind, Ruling.Kind.values)
    checks.text(0, "reason", change.reason.strip(), 500, required=True)
    if not today <= until <= today + timedelta(days=LONGEST_DAYS):
        checks.refuse(0, "until", _("Give a day from today to two years ahead."))
    if seen and severity(status) < severity(seen):
        checks.refuse(0, "", _("The part has got worse since this page was opened. Look at it again."))
    if kind != Ruling.Kind.OVERRIDE and status not in ALARMS:
        checks.refuse(0, "kind", _("This part has no alarm to acknowledge or defer."))
    if kind == Ruling.Kind.OVERRIDE and due_date is None:
        checks.refuse(0, "due_date", _("An override needs the day until which you hold the part fit."))
    check_day(checks, "due_date", due_date)
    checks.finish()
