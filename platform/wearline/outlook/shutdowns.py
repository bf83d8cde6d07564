"""Writing shutdowns, and turning parts into their work orders."""

from collections.abc import Iterable
from datetime import date

from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.changes.writing import Checks, edits
from wearline.plant.models import Asset, Change, Edit, Shutdown
from wearline.repairs.stock import require
from wearline.sdk import Text
from wearline.work.models import WorkOrder
from wearline.work.orders import amend, locked, order_for_forecast

PLANNERS = (Right.ENGINEER, Right.PLAN)
MOST_YEARS = 50


def save_shutdown(
    change: Change, site: Asset, name: str, starts: date, ends: date, shutdown: Shutdown | None = None
) -> Shutdown:
    """A new one, unless `shutdown` is given. Open orders that were due on its first day move with it."""
    require(change, site.pk, PLANNERS)
    Asset.objects.select_for_update(no_key=True).get(pk=site.pk)  # So that a form sent twice makes one.
    values, checks = {"name": name, "starts": starts, "ends": ends}, Checks()
    checks.text(0, "name", name, 100, required=True)
    for field, day in (("starts", starts), ("ends", ends)):
        if abs(day.year - plant_time.today().year) > MOST_YEARS:
            checks.refuse(0, field, _("Give a day within %(years)s years of today.") % {"years": MOST_YEARS})
    if ends < starts:
        checks.refuse(0, "ends", _("The last day must not be before the first."))
    checks.finish()
    shutdown = shutdown or site.shutdowns.filter(**values).first() or Shutdown(site=site)
    Edit.objects.bulk_create(edits(change, site.pk, vars(shutdown), values, audit_subject(name)))
    moved = shutdown.orders.open().filter(due_date=shutdown.starts) if shutdown.pk else ()
    shutdown.name, shutdown.starts, shutdown.ends = name, starts, ends
    shutdown.save()
    for order in moved:
        amend(change, locked(order), {"due_date": starts})
    return shutdown


def remove_shutdown(change: Change, shutdown: Shutdown) -> None:
    """Its open orders stay, and fall due when their forecast or plan says."""
    require(change, shutdown.site_id, PLANNERS)
    checks = Checks()
    if shutdown.orders.filter(status=WorkOrder.Status.DONE).exists():
        checks.refuse(0, "", _("Work was done in this shutdown, so it stays on record."))
    checks.finish()
    for order in shutdown.orders.open():
        amend(change, locked(order), {"shutdown": None, "due_date": order.computed_due or order.due_date})
    before = {"starts": shutdown.starts, "ends": shutdown.ends}
    Edit.objects.bulk_create(
        edits(change, shutdown.site_id, before, dict.fromkeys(before), audit_subject(shutdown.name))
    )
    shutdown.delete()


def order_for_shutdown(change: Change, shutdown: Shutdown, parts: Iterable[Asset]) -> list[WorkOrder]:
    checks = Checks()
    if shutdown.ends < plant_time.today():
        checks.refuse(0, "shutdown", _("This shutdown is over."))
    checks.finish()
    return [order_for_forecast(change, part, shutdown) for part in parts]


def audit_subject(name: str) -> str:
    return Text("Shutdown “{name}”", name=name)
