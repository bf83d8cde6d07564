"""The repairs of orders that another system closed. One that the repair log has already is not written twice."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.changes.writing import Checks, Rejected
from wearline.plant.models import Change
from wearline.repairs.log import RepairRow, record_repairs, void_repairs
from wearline.repairs.models import Repair
from wearline.work.listed import OrderRow
from wearline.work.models import WorkOrder


def write_repairs(change: Change, done: Mapping[int, tuple[WorkOrder, OrderRow]]) -> set[int]:
    """Set each order's `job`. The orders go by their rows' places, and so do the faults and the repairs written."""
    checks, log, wanted, outdated = Checks(), _Log([order for order, _row in done.values()]), {}, []
    for place, (order, row) in done.items():
        given, number = _given(order, row), order.outside_number or order.number
        if stored := log.take(order, number, given, is_exported=bool(row.origin)):
            order.job = stored.job
            # Whoever closed or corrected it on a page knew better than the list.
            if _differs(stored, given) and stored.change.source != Change.Source.FORM:
                if (
                    change.by
                    and change.by != stored.change.by
                    and not change.by.may(Right.ENGINEER, order.asset.site_id)
                ):
                    checks.refuse(place, "start", _("Its repair is stored with other values. Ask an engineer."))
                wanted[place] = replace(_as_row(order, stored), **given)
                outdated.append(stored.pk)
        elif not order.job and _check(checks, place, given):  # A repair that was voided here stays void.
            extra: dict[str, Any] = {"number": number, "note": order.title, "length_unknown": "end" not in given}
            wanted[place] = RepairRow(order.asset.tag, same_start="another", **given | extra)
    checks.finish()
    void_repairs(change, Repair.objects.filter(pk__among=outdated))
    try:
        record_repairs(change, list(wanted.values()), Right.PLAN)
    except Rejected as rejected:
        places = list(wanted)
        raise Rejected([replace(fault, row=places[fault.row]) for fault in rejected.faults]) from None
    written = Repair.objects.live().filter(asset__among={done[place][0].asset_id for place in wanted})
    jobs = {(one.asset_id, one.number, _seconds(one.started)): one.job for one in written.exclude(number="")}
    for place, new in wanted.items():
        order = done[place][0]
        order.job = order.job or jobs[order.asset_id, new.number, _seconds(new.start)]
    return set(wanted)


class _Log:
    """The repairs on the orders' assets. Each belongs to one order."""

    def __init__(self, orders: Sequence[WorkOrder]) -> None:
        assets = {order.asset_id for order in orders}
        taken = set(WorkOrder.objects.filter(asset__among=assets).exclude(job=None).values_list("job", flat=True))
        self.by_job, self.free = {}, defaultdict(list)
        for repair in Repair.objects.live().filter(asset__among=assets).select_related("change").order_by("pk"):
            self.by_job[repair.job] = repair
            if repair.job not in taken:
                self.free[repair.asset_id, repair.kind, _seconds(repair.started)].append(repair)

    def take(self, order: WorkOrder, number: str, given: dict[str, Any], *, is_exported: bool) -> Repair | None:
        """In Wearline, an order may have finished a repair that has another number."""
        if order.job or "start" not in given:
            return self.by_job.get(order.job) if order.job else None
        alike = self.free[order.asset_id, given.get("kind", ""), _seconds(given["start"])]
        found = [one for one in alike if one.number in ("", number) or (is_exported and not _differs(one, given))]
        best = min(found, key=lambda one: (one.number != number, _differs(one, given)), default=None)
        if best:
            alike.remove(best)
        return best


def _given(order: WorkOrder, row: OrderRow) -> dict[str, Any]:
    """What the row says of the repair. One date alone, or one day for both, does not tell how long it took."""
    given = {name: getattr(row, name) for name in ("action", "failure_mode", "cause", "remedy", "cost")}
    start = row.start or row.end or (None if order.job else row.reported or row.due)
    is_timed = row.start and row.end and (row.start != row.end or not plant_time.is_date_only(row.end))
    given |= {"kind": row.kind or (None if order.job else order.kind), "start": start}
    given |= {"end": row.end, "length_unknown": False} if is_timed else {}
    return {name: value for name, value in given.items() if value not in (None, "")}


def _check(checks: Checks, place: int, given: dict[str, Any]) -> bool:
    if "kind" not in given:
        return checks.refuse(
            place, "kind", _("A closed order writes a repair, so it needs a kind: failure or planned.")
        )
    return "start" in given or checks.refuse(place, "start", _("A closed order needs the date on which it was done."))


def _differs(stored: Repair, given: dict[str, Any]) -> bool:
    own = vars(stored) | {"start": _seconds(stored.started), "end": stored.ended and _seconds(stored.ended)}
    wanted = {name: _seconds(value) if name in ("start", "end") else value for name, value in given.items()}
    return any(own[name] != (round(value, 2) if name == "cost" else value) for name, value in wanted.items())


def _as_row(order: WorkOrder, stored: Repair) -> RepairRow:
    own: dict[str, Any] = vars(stored) | {
        "asset": order.asset.tag,
        "start": stored.started,
        "end": stored.ended,
        "same_start": "another",
    }
    return RepairRow(**{one.name: own[one.name] for one in fields(RepairRow) if one.name in own})


def _seconds(when: plant_time.When) -> float:
    return plant_time.instant(when).timestamp()
