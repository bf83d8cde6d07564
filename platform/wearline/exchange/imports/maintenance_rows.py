"""Rows of plans, orders and spares, as their writers take them."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.core import plant_time
from wearline.exchange.files.cells import folded
from wearline.exchange.imports.names import find_assets, sole_spellings
from wearline.exchange.parsing.durations import HOURS
from wearline.exchange.parsing.intervals import read_interval
from wearline.exchange.parsing.tables import Entry, Table
from wearline.plant.models import Asset
from wearline.repairs import stock
from wearline.repairs.models import Spare
from wearline.repairs.stores import SpareRow
from wearline.work.listed import OrderRow, PlanRow

_WHOLE = ("on_hand", "minimum", "order_quantity", "lead_days")
_LENGTHS = ("labour_h", "estimated_h")
_DAYS = ("next_due", "last_done", "reported", "due")


def plan_rows(entries: Sequence[Entry]) -> list[tuple[Entry, PlanRow]]:
    rows = []
    for (table, index), cells in _cells(entries):
        try:
            cells["every"], cells["every_unit"] = read_interval(cells.get("every", ""), cells.get("every_unit", ""))
        except ValueError as error:
            table.source.report.problems.add(table.place(index, "every"), str(error))
        else:
            rows.append(((table, index), PlanRow(**cells)))
    return rows


def order_rows(entries: Sequence[Entry]) -> list[tuple[Entry, OrderRow]]:
    rows = []
    for (table, index), cells in _cells(entries):
        if cells.pop("length_unknown", None) and "start" not in table.source.layout.present:
            cells["end"] = cells.pop("start", None)  # The sheet has only the time at which it was finished.
        rows.append(((table, index), OrderRow(**cells)))
    return rows


def spare_rows(user: User | None, entries: Sequence[Entry], assets: Sequence[Table]) -> list[tuple[Entry, SpareRow]]:
    """`assets` are the sheets of assets that came in the same import."""
    if not entries:
        return []
    loaded = {table.get(index, "tag") for table in assets for index in table.rows}
    found, rows = list(_cells(entries)), []
    sites = {tag: one.tag for tag, one in find_assets(user, {cells.get("site", "") for _entry, cells in found}).items()}
    usual = _only_site(user, loaded) if any("site" not in cells for _entry, cells in found) else ""
    models = sole_spellings(Asset.objects.for_user(user).order_by().values_list("model", flat=True).distinct())
    for (table, index), cells in found:
        site, item = cells.pop("site", usual), cells.pop("item")
        if not site:
            message = _("Say which site keeps these spares, in a column “site”.")
            table.source.report.problems.add(table.place(index, "site"), message)
            continue
        cells["lead_time_days"] = cells.pop("lead_days", None) or None  # Other systems write 0 for “not known”.
        values = {name: cells[name] for name in Spare.DETAILS if cells.get(name) is not None}
        row = SpareRow(sites.get(site, site), models.get(folded(item), item), values, cells.get("on_hand"))
        rows.append(((table, index), row))
    return rows


def tag_named_assets(user: User | None, tables: Sequence[Table]) -> None:
    """Some systems list work by the asset's name, or as `Name (TAG)`."""
    spelt = {table.values["asset"][index] for table in tables for index in table.rows}
    if not (unknown := spelt - find_assets(user, spelt).keys()):
        return
    tags: dict[str, str | None] = {}
    for tag, name in Asset.objects.for_user(user).values_list("tag", "name").iterator():
        tags[folded(name)] = None if folded(name) in tags else tag
        tags[folded(f"{name} ({tag})")] = tag
    meant = {name: tags[folded(name)] for name in unknown if tags.get(folded(name))}
    for table in tables:
        table.values["asset"] = [meant.get(name, name) for name in table.values["asset"]]


def _only_site(user: User | None, loaded: set[str]) -> str:
    """Of the assets that came along, else of those whose spares the person may keep."""
    ids = {asset.site_id for asset in find_assets(user, loaded).values() if asset.site_id}
    sites = Asset.objects.sites().filter(pk__in=ids) if ids else Asset.objects.for_user(user).sites()
    allowed = [site.tag for site in sites if user is None or any(user.may(one, site.pk) for one in stock.KEEPERS)]
    return allowed[0] if len(allowed) == 1 else ""


def _cells(entries: Sequence[Entry]) -> Iterator[tuple[Entry, dict[str, Any]]]:
    for table, index in entries:
        cells = table.given(index)
        if broken := [name for name in _WHOLE if name in cells and not cells[name].is_integer()]:
            table.source.report.problems.add(table.place(index, broken[0]), _("Give a whole number."))
            continue
        cells |= {name: int(cells[name]) for name in _WHOLE if name in cells}
        cells |= {name: Decimal(repr(cells[name])) for name in ("cost", "unit_cost") if name in cells}
        for name in cells.keys() & _LENGTHS:
            unit, amount = table.source.duration_unit(index, table.origins[name], None), cells[name]
            cells[name] = amount * HOURS[unit] if isinstance(amount, float) else None
        for name in _DAYS:
            if isinstance(cells.get(name), datetime):
                cells[name] = plant_time.day_at(plant_time.instant(cells[name]).timestamp())
        yield (table, index), cells
