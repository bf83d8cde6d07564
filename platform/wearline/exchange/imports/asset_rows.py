"""Rows of assets and points, as their writers take them."""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from datetime import date, datetime
from typing import Any

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.exchange.files.cells import CLEARED, folded
from wearline.exchange.imports.names import find_assets, sole_spellings
from wearline.exchange.imports.rulings import store_ruling
from wearline.exchange.parsing.dates import read_date
from wearline.exchange.parsing.parameters import PREFIX, type_id
from wearline.exchange.parsing.tables import Entry
from wearline.inspections.models import Point
from wearline.inspections.points import PointRow
from wearline.plant import serials
from wearline.plant.assets import FIELDS, AssetRow, set_horizon, set_state
from wearline.plant.changes.writing import Checks, Rejected
from wearline.plant.models import Asset, Change, Horizon, StateChange

_LONGEST_HORIZON = 32_767


def asset_rows(user: User | None, entries: Sequence[Entry]) -> list[tuple[Entry, AssetRow]]:
    given = [table.given(index) for table, index in entries]
    named = {cells["tag"] for cells in given}
    stored = find_assets(user, named | {cells["parent"] for cells in given if "parent" in cells})
    tags, new = {tag: asset.tag for tag, asset in stored.items()}, sole_spellings(named - set(stored))
    _unify_models(user, entries, given)
    for cells in given:
        cells["tag"] = tags.get(cells["tag"], cells["tag"])
        if (parent := cells.get("parent")) and parent is not CLEARED:
            cells["parent"] = tags.get(parent) or new.get(folded(parent), parent)
    _carry_forward(given, lambda cells: cells["tag"])
    nameplates = {asset.tag: asset.parameters for asset in stored.values()}
    rows = []
    for (table, index), cells in zip(entries, given, strict=True):
        if isinstance(days := cells.get("longest_interval_days"), float) and not days.is_integer():
            table.source.report.problems.add(table.place(index, "longest_interval_days"), _("Give whole days."))
        values = {name: _field_value(name, cells[name]) for name in (*FIELDS, "model", "parent") if name in cells}
        parameters = _prefixed(cells, PREFIX)
        # A stored 6 stays as it is for a cell that reads 6.0, so that no edit is logged.
        parameters |= {
            name: old for name, old in nameplates.get(cells["tag"], {}).items() if parameters.get(name) == old
        }
        row = AssetRow(cells["tag"], values, parameters, _prefixed(cells, "custom."), cells.get("since"))
        rows.append(((table, index), row))
    return sorted(rows, key=lambda pair: _since(pair[1].since))


def point_rows(entries: Sequence[Entry]) -> list[tuple[Entry, PointRow]]:
    given = [table.given(index) for table, index in entries]
    _carry_forward(given, lambda cells: (cells["asset"], cells["point"].casefold()))
    rows = []
    for entry, cells in zip(entries, given, strict=True):
        blank = {name: getattr(Point(), name) for name in Point.LIMITS if cells.get(name) is CLEARED}
        values = {name: cells[name] for name in Point.LIMITS if name in cells} | blank
        rows.append(
            (entry, PointRow(cells["asset"], cells["point"], cells.get("unit", ""), values, cells.get("since")))
        )
    return rows


def store_states_and_horizons(change: Change, entries: Sequence[Entry]) -> None:
    """These belong to an asset, but have writers of their own."""
    writers = {"states": _store_states, "horizons": _store_horizons, "local_serials": _store_local_serials}
    writers["ruling"] = store_ruling
    entries = [(table, n) for table, n in entries if any(table.get(n, name) for name in writers)]
    assets = find_assets(change.by, {table.get(index, "tag") for table, index in entries})
    for table, index in entries:
        asset = assets.get(table.get(index, "tag"))
        if asset is None or (change.by and not change.by.may(Right.ENGINEER, asset.site_id)):
            continue  # Its row has been refused.
        for name, store in writers.items():
            try:
                if text := table.get(index, name):
                    store(change, asset, text)
            except Rejected as rejected:
                table.source.report.problems.add(table.place(index, name), rejected.faults[0].message)
            except ValueError as error:
                table.source.report.problems.add(table.place(index, name), str(error))


def _store_states(change: Change, asset: Asset, text: str) -> None:
    stored = set(StateChange.objects.live().filter(asset=asset).values_list("on", "state"))
    for day, state in _states(text):
        if (day, state) not in stored:
            set_state(change, asset, state, day)


def _states(text: str) -> Iterator[tuple[date, str]]:
    for step in filter(None, map(str.strip, text.split(";"))):
        spelt, _space, state = step.rpartition(" ")
        day, other, _is_dotted = read_date(spelt)
        if day is None or day != other:
            raise ValueError(_("Write states as: 2025-03-01 mothballed; 2025-09-01 running"))
        yield _as_day(day), state.casefold()


def _store_horizons(change: Change, site: Asset, text: str) -> None:
    if site.parent_id is not None:
        raise ValueError(_("Only a site has horizons."))
    try:
        horizons = {model: (int(urgent), int(plan)) for model, (urgent, plan) in json.loads(text).items()}
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        raise ValueError(_('Write days by model, with "" for the rest: {"": [30, 365]}')) from None
    stored = {one.model: (one.urgent_days, one.plan_days) for one in Horizon.objects.filter(site=site)}
    for model, (urgent, plan) in horizons.items():
        checks = Checks()
        checks.text(0, "horizons", model, 100)
        checks.finish()
        if not 0 <= urgent <= plan <= _LONGEST_HORIZON:
            raise ValueError(_("The urgent horizon must come first, and neither may pass %s days.") % _LONGEST_HORIZON)
        if stored.get(model) != (urgent, plan):
            set_horizon(change, site, model, urgent, plan)


def _store_local_serials(change: Change, site: Asset, text: str) -> None:
    try:
        given = json.loads(text)
    except (ValueError, RecursionError):
        given = None
    if site.parent_id is not None or not isinstance(given, list) or not all(isinstance(one, str) for one in given):
        raise ValueError(_('On a site, list the serial numbers as: ["A-17", "B-4"]'))
    checks = Checks()
    for serial in given:
        checks.text(0, "local_serials", serial, 100)
    checks.finish()
    serials.keep_local(site.pk, given)


def _unify_models(user: User | None, entries: Sequence[Entry], given: list[dict[str, Any]]) -> None:
    """Parts of one model learn from each other, which a slip of the shift key would stop."""
    stored = set(Asset.objects.for_user(user).order_by().values_list("model", flat=True).distinct())
    spellings = sole_spellings(stored)
    for (table, index), cells in zip(entries, given, strict=True):
        model = cells.get("model", CLEARED)
        if model is not CLEARED and model not in stored:
            cells["model"] = spellings.setdefault(folded(model), model)
            if cells["model"] != model:
                message = _("This was taken to be the model “%s”.") % cells["model"]
                table.source.report.warnings.add(table.place(index, "model"), message)


def _carry_forward(given: list[dict[str, Any]], subject: Callable[[dict[str, Any]], Hashable]) -> None:
    """A row with a `since` need only give what changed then."""
    holding: dict[Hashable, dict[str, Any]] = defaultdict(dict)
    for cells in sorted(given, key=lambda cells: _since(cells.get("since"))):
        if "since" in cells:
            cells.update(holding[subject(cells)] | cells)
        holding[subject(cells)] = cells


def _since(when: plant_time.When | None) -> tuple[bool, date, float]:
    if when is None:
        return False, date.min, 0
    return True, _as_day(when), when.hour * 60 + when.minute + when.second / 60 if isinstance(when, datetime) else 0


def _prefixed(cells: dict[str, Any], prefix: str) -> dict[str, Any]:
    own = {name.removeprefix(prefix): value for name, value in cells.items() if name.startswith(prefix)}
    return {name: None if value is CLEARED else value for name, value in own.items()}


def _field_value(name: str, value: Any) -> Any:
    if value is CLEARED:
        return "" if name == "parent" else getattr(Asset(), name)
    match name:
        case "type":
            return type_id(value)
        case "consequence":
            return value.upper()
        case "longest_interval_days":
            return int(value)
    return _as_day(value) if isinstance(value, date) else value


def _as_day(when: plant_time.When) -> date:
    return when.date() if isinstance(when, datetime) else when
