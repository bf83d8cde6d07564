"""Handing tables to the plant's writers. It goes on past a bad row, so that every one of them is reported."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, MutableSequence, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from django.db import transaction

from wearline.accounts.rights import Right
from wearline.exchange.files.cells import folded
from wearline.exchange.files.sheets import READING_PERCENT, Progress
from wearline.exchange.imports import (
    asset_rows,
    entry_rows,
    maintenance_rows,
    names,
    new_parts,
    point_questions,
    record_rows,
    sheet_limits,
)
from wearline.exchange.parsing.parameters import PREFIX
from wearline.exchange.parsing.tables import Entry, Table
from wearline.exchange.reports import Count, NewParts, Report
from wearline.exchange.undo import tracking
from wearline.inspections.entries.batches import OWN_FIELD, record_entries
from wearline.inspections.points import save_points
from wearline.inspections.readings import record_readings
from wearline.plant import tree
from wearline.plant.assets import save_assets
from wearline.plant.changes.writing import Outcome, Rejected, Superseding, is_storable
from wearline.plant.meters import record_meter_readings
from wearline.plant.models import Asset, Change
from wearline.repairs.log import record_repairs
from wearline.repairs.matching import Doubt
from wearline.repairs.stores import save_spares
from wearline.work.order_lists import save_orders
from wearline.work.plan_lists import save_plans

WRITERS: dict[str, Callable[[Change, Sequence[Any]], Outcome]] = {
    "assets": save_assets,
    "points": save_points,
    "meters": record_meter_readings,
    "repairs": record_repairs,
    "entries": record_entries,
    "readings": record_readings,
    "spares": save_spares,
    "plans": save_plans,
    "orders": save_orders,
}
"""In the order in which they are stored."""

_CHANGED_IN_PLACE = {
    "assets": (tracking.ASSETS, tracking.HORIZONS, tracking.POINTS, tracking.SUGGESTIONS),
    "points": (tracking.POINTS, tracking.SUGGESTIONS),
    "meters": (tracking.METERS,),
    "entries": (tracking.SUGGESTIONS,),
    "readings": (tracking.SUGGESTIONS,),
    "spares": (tracking.SPARES,),
    "plans": (tracking.PLANS,),
    "orders": (tracking.ORDERS,),
}
"""What each writer may make or overwrite, beside records."""

_OWNERS = {"assets": "tag", "spares": "site"}
"""What a row calls its asset, if not `asset`."""

ROWS_AT_ONCE = 10_000


class Storing:
    def __init__(self, change: Change, tables: Sequence[Table], report: Report, progress: Progress) -> None:
        self.change, self.report, self.progress = change, report, progress
        self.tables = {kind: [table for table in tables if table.kind == kind] for kind in WRITERS}
        self.total, self.done = sum(len(table.rows) for table in tables), 0
        self.tracker = tracking.Tracker(change)
        self.limited: set[str] = set()
        """The tags of the parts for which this import gives a limit."""
        self.refused: set[tuple[str, ...]] = set()
        """Assets and points whose own rows are bad. The rows that name them are not blamed as well."""
        for table in self._tables("assets", "points"):
            for index in table.unread:
                self._note_refused(table.kind, *(table.get(index, name) for name in ("tag", "asset", "point")))

    def run(self) -> None:
        user = self.change.by
        self._write("assets", asset_rows.asset_rows(user, self._entries("assets")))
        asset_rows.store_states_and_horizons(self.change, self._entries("assets"))
        work = self._tables("plans", "orders")
        maintenance_rows.tag_named_assets(user, work)
        assets = names.name_assets(user, self._tables("points", "meters", "repairs", "entries", "readings"))
        assets |= names.name_assets(user, work, Right.PLAN)
        points = asset_rows.point_rows(self._entries("points"))
        self._write("points", point_questions.with_units_settled(points, assets))
        self._find_missing(assets)
        self._write("points", sheet_limits.changed_limits(self.tables["readings"], assets))
        self._write_by_asset("meters", record_rows.meter_rows)
        self._write("repairs", record_rows.repair_rows(self._entries("repairs")))
        self._write("entries", entry_rows.entry_rows(self._entries("entries")))
        self._write_by_asset("readings", record_rows.reading_rows)
        self._write("points", point_questions.answered_directions(self.limited, self._tables("readings", "points")))
        self._write("spares", maintenance_rows.spare_rows(user, self._entries("spares"), self.tables["assets"]))
        self._write("plans", maintenance_rows.plan_rows(self._entries("plans")))
        self._write("orders", maintenance_rows.order_rows(self._entries("orders")))
        self.change.last_steps.append(self.tracker.store)

    def _tables(self, *kinds: str) -> list[Table]:
        return [table for kind in kinds for table in self.tables[kind]]

    def _entries(self, kind: str) -> list[Entry]:
        return [(table, index) for table in self.tables[kind] for index in table.rows]

    def _find_missing(self, assets: dict[str, Asset]) -> None:
        pairs = names.name_points(self.tables["readings"], assets)
        pairs = {(tag, point) for tag, point in pairs if not self._is_refused(tag, point)}
        missing = new_parts.missing_points(self.tables["readings"], pairs)
        others = new_parts.missing_assets(self._tables("repairs", "meters", "plans", "orders"), assets)
        others = {tag: entry for tag, entry in others.items() if not self._is_refused(tag)}
        # A second try, without the bad rows, must not forget what could be made for them.
        self.report.missing = self.report.missing or [
            replace(one, has_asset=one.asset in assets) for _entry, one in missing
        ]
        self.report.missing_assets = self.report.missing_assets or list(others)
        wanted: NewParts | None = self.report.choices.new_parts
        if (missing or others) and wanted:
            parent = names.find_assets(self.change.by, {wanted.parent}).get(wanted.parent, wanted.parent)
            self._write("assets", new_parts.new_asset_rows(missing, others, assets, parent))
            self._write("points", [(entry, new_parts.new_point_row(point, wanted)) for entry, point in missing])

    def _write_by_asset(self, kind: str, make_rows: Callable[[Table, Sequence[int]], list[Any]]) -> None:
        """In lots that keep each asset's rows together, so that the writer sees any two that disagree."""
        for lot in _lots(self.tables[kind]):
            entries = [(table, index) for table, indexes in lot.items() for index in indexes]
            rows = [row for table, indexes in lot.items() for row in make_rows(table, indexes)]
            self._write(kind, list(zip(entries, rows, strict=True)))

    def _write(self, kind: str, pairs: list[tuple[Entry, Any]]) -> None:
        count = self.report.counts.setdefault(kind, Count()) if pairs or self.tables[kind] else Count()
        self.done += len(pairs)
        if kind == "points":
            self.limited.update(row.asset for _entry, row in pairs if "limit" in row.values)
        self._watch(kind, [row for _entry, row in pairs])
        # A refused asset takes its children with it, one level each time round.
        for _attempt in range(tree.MAX_DEPTH + 3 if pairs else 0):
            try:
                with transaction.atomic():
                    outcome = WRITERS[kind](self.change, [row for _entry, row in pairs])
            except Rejected as rejected:
                pairs = self._without_refused(kind, pairs, rejected)
                continue
            count.added += outcome.added
            count.superseded += outcome.superseded
            count.unchanged += outcome.unchanged
            for warning in outcome.warnings:
                (table, index), _row = pairs[warning.row]
                notes = self.report.overwrites if isinstance(warning, Superseding) else self.report.warnings
                notes.add(table.place(index, warning.field), warning.message)
            break
        self.progress(READING_PERCENT + (99 - READING_PERCENT) * min(self.done, self.total) // max(self.total, 1))

    def _watch(self, kind: str, rows: Sequence[Any]) -> None:
        if rows and kind in ("assets", "points"):
            tree.lock()
        tags = set(map(attrgetter(_OWNERS.get(kind, "asset")), rows))
        self.tracker.watch(_CHANGED_IN_PLACE.get(kind, ()), set(filter(is_storable, tags)))

    def _without_refused(
        self, kind: str, pairs: list[tuple[Entry, Any]], rejected: Rejected
    ) -> list[tuple[Entry, Any]]:
        for fault in rejected.faults:
            (table, index), row = pairs[fault.row]
            if kind == "assets":
                follows = fault.field == "parent" and self._is_refused(row.values.get("parent", ""))
            else:
                point = row.point if kind == "readings" else ""
                follows = fault.field in ("asset", "point") and self._is_refused(row.asset, point)
            if isinstance(fault, Doubt):
                record_rows.ask_same_start(table, index, fault.message)
            elif not follows or self.report.is_sound:
                self.report.problems.add(table.place(index, fault.field.replace(OWN_FIELD, PREFIX)), fault.message)
        bad = {fault.row for fault in rejected.faults}
        for place in bad:
            self._note_refused(kind, *(getattr(pairs[place][1], name, None) for name in ("tag", "asset", "point")))
        return [pair for place, pair in enumerate(pairs) if place not in bad]

    def _note_refused(self, kind: str, *spelt: object) -> None:
        if kind in ("assets", "points"):
            self.refused.add(tuple(folded(name) for name in spelt if isinstance(name, str)))

    def _is_refused(self, tag: str, point: str = "") -> bool:
        return bool(self.refused) and not self.refused.isdisjoint({(folded(tag),), (folded(tag), folded(point))})


def _lots(tables: Sequence[Table]) -> Iterator[dict[Table, MutableSequence[int]]]:
    sizes: Counter[str] = Counter()
    for table in tables:
        sizes.update(map(table.values["asset"].__getitem__, table.rows))
    numbers, passed = {}, 0
    for tag, size in sizes.items():
        numbers[tag], passed = passed // ROWS_AT_ONCE, passed + size
    lots: dict[int, dict[Table, MutableSequence[int]]] = defaultdict(lambda: defaultdict(lambda: array("I")))
    for table in tables:
        tags = table.values["asset"]
        for index in table.rows:
            lots[numbers[tags[index]]][table].append(index)
    return iter(lots.values())
