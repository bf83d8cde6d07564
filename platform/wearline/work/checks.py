"""What work orders and plans must both satisfy."""

from collections.abc import Collection, Iterable
from datetime import date

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.accounts.rights import RIGHTS, Right
from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.plant.changes.writing import Checks
from wearline.plant.models import Asset
from wearline.repairs.models import Repair
from wearline.work.models import Plan, Priority, WorkOrder

MAX_TEXT = 10_000
MAX_STEPS = 200
_YEARS = range(2000, 2201)


def assignable(site_id: int | None) -> QuerySet[User]:
    """The people who can do work on a site."""
    roles = [role for role, rights in RIGHTS.items() if Right.RECORD in rights]
    granted = Q(grants__role__in=roles) & (Q(grants__site=site_id) | Q(grants__site=None))
    return User.objects.filter(granted, is_active=True).distinct().order_by("full_name", "username")


def retired_among(assets: Collection[Asset]) -> set[int]:
    """The ids of those that are retired, or are beneath something retired."""
    lines = {asset.pk: {*asset.ancestor_ids, asset.pk} for asset in assets}
    retired = Asset.objects.filter(retired__lte=plant_time.today()).order_by().values_list("pk", flat=True)
    gone = {pk for batch in batches(set().union(*lines.values())) for pk in retired.filter(pk__in=batch)}
    return {pk for pk, line in lines.items() if line & gone}


def check_in_service(checks: Checks, asset: Asset) -> None:
    if retired_among([asset]):
        checks.refuse(0, "asset", _("%(tag)s is retired, so it takes no new work.") % {"tag": asset.tag})


def check_day(checks: Checks, name: str, day: date | None) -> None:
    if day and day.year not in _YEARS:
        checks.refuse(0, name, _("%(day)s is too far from today to be right.") % {"day": day.isoformat()})


def check_task(checks: Checks, task: Plan | WorkOrder, changed: Iterable[str]) -> None:
    checks.text(0, "title", task.title.strip(), 200, required=True)
    checks.choice(0, "priority", task.priority, Priority.values)
    checks.choice(0, "action", task.action, Repair.Action.values)
    checks.text(0, "permit", task.permit, MAX_TEXT)
    if checks.text(0, "steps", task.steps, MAX_TEXT) and len(task.steps.splitlines()) > MAX_STEPS:
        checks.refuse(0, "steps", _("A job may have at most %(most)s steps.") % {"most": MAX_STEPS})
    newcomer = task.assignee_id if "assignee" in changed else None
    if newcomer and not assignable(task.asset.site_id).filter(pk=newcomer).exists():
        checks.refuse(0, "assignee", _("This person cannot do work on this site."))
