"""Plans, orders, spares and entries, in the columns that an import reads back."""

import json
from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from wearline.core.batches import batches
from wearline.exchange.exports.scope import Listing, Scope
from wearline.exchange.parsing.maintenance_kinds import ENTRIES, SPARES
from wearline.exchange.parsing.schema import key_of
from wearline.inspections.models import Entry
from wearline.registry.host import shared_host
from wearline.repairs.models import Repair, Spare
from wearline.work import schedule
from wearline.work.listed import OrderRow, PlanRow
from wearline.work.models import Plan, WorkOrder
from wearline.work.plan_lists import row_of

ORDER_COLUMNS = [one.name for one in fields(OrderRow)]
_SAMPLES_IN_A_ROW = 1000
"""A spreadsheet's cell holds 32,767 characters."""


def plans(scope: Scope) -> Listing:
    found = scope.narrow(Plan.objects.all(), "asset__").select_related("asset", "assignee").order_by("pk")
    headings = [one.name for one in fields(PlanRow) if one.name != "last_done"]

    def rows() -> Iterator[list[object]]:
        for batch in batches(found.prefetch_related("orders").iterator(500), 500):
            meters = schedule.meters_of(batch)
            for row in (row_of(plan, meters.get(plan.pk)) for plan in batch):
                yield [getattr(row, name) for name in headings]

    return headings, rows()


def order_cells(scope: Scope) -> Iterator[tuple[WorkOrder, dict[str, object]]]:
    found = scope.narrow(WorkOrder.objects.all(), "asset__").order_by("pk")
    for batch in batches(found.select_related("asset", "assignee", "shutdown", "raised", "closed").iterator(), 500):
        done = Repair.objects.live().filter(job__in=[order.job for order in batch if order.job])
        repairs = {repair.job: repair for repair in done}
        for order in batch:
            cells = dict.fromkeys(ORDER_COLUMNS) | vars(order) | {"asset": order.asset.tag, "start": order.started_at}
            cells |= {"number": order.outside_number or order.number, "reported": order.reported, "due": order.due_date}
            cells |= {
                "assignee": order.assignee.username if order.assignee else order.crew,
                "labour_h": order.labour_hours,
            }
            if repair := order.job and not order.lapse and repairs.get(order.job):
                cells |= {
                    name: getattr(repair, name)
                    for name in ("kind", "cost", "action", "failure_mode", "cause", "remedy")
                }
                cells |= {"start": repair.started, "end": repair.ended}
            elif order.status == WorkOrder.Status.DONE:  # It has no repair of its own for an import to write.
                cells["status"] = WorkOrder.Status.CANCELLED.value
            yield order, cells


def orders(scope: Scope) -> Listing:
    return ORDER_COLUMNS, ([cells[name] for name in ORDER_COLUMNS] for _order, cells in order_cells(scope))


def spare_cells(scope: Scope) -> Iterator[dict[str, object]]:
    found = Spare.objects.for_user(scope.user).select_related("site").order_by("site__tag", "model")
    for spare in (found.filter(site=scope.top.site_id) if scope.top else found).iterator():
        yield vars(spare) | {"item": spare.model, "site": spare.site.tag, "lead_days": spare.lead_time_days}


def spares(scope: Scope) -> Listing:
    names = [name for name in SPARES.columns if name != "priced_per"]  # Prices are stored for one piece.
    return names, ([cells[name] for name in names] for cells in spare_cells(scope))


def entries(scope: Scope) -> Listing:
    """Those of a type that the part no longer has count for nothing, and are left out."""
    types = shared_host().catalogue.types
    live = scope.narrow(Entry.objects.live(), "asset__")
    rows = [row for row in live.values_list("pk", "asset__type", "kind", "fields") if row[1] in types]
    rows = [row for row in rows if row[2] in types[row[1]].entry_kinds]
    found = live.filter(pk__among=[row[0] for row in rows]).select_related("asset").order_by("asset", "at", "pk")
    names = sorted({name for *_about, own in rows for name in own})
    sampled = ["sample_count", "first_sample", "samples"] if found.exclude(samples=None).exists() else []

    def cells() -> Iterator[list[object]]:
        for entry in found.iterator(10):
            key, own = [entry.asset.tag, entry.kind, entry.when], map(entry.fields.get, names)
            rest = [*(json.dumps(one) if isinstance(one, list | dict) else one for one in own), entry.note, entry.piece]
            samples = np.frombuffer(entry.samples or b"", "<f8")
            if not len(samples):
                yield [*key, *rest, *[None] * len(sampled)]
            for start in range(0, len(samples), _SAMPLES_IN_A_ROW):
                text = " ".join(map(repr, samples[start : start + _SAMPLES_IN_A_ROW].tolist()))
                yield [*key, *([None] * (len(rest) + 1) if start else [*rest, len(samples)]), start + 1, text]

    headings = [f"param.{name}" if key_of(name) in ENTRIES.spellings else name for name in names]
    return ["asset", "entry", "date", *headings, "note", "piece", *sampled], cells()
