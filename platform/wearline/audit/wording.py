"""Records and edits in a few words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import singledispatch
from itertools import groupby
from operator import attrgetter

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.assessments.models import Ruling
from wearline.audit import vocabulary
from wearline.audit.trail import AuditEvent, asset_path
from wearline.conclusions.models import Conclusion
from wearline.inspections.models import Entry, Pinning, Reading
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset, Edit, MeterReading, StateChange
from wearline.registry.host import shared_host
from wearline.repairs.models import Repair, StockMove
from wearline.sdk import Text
from wearline.ui.tags import day, exact

_KINDS: dict[type[Model], str] = {
    Entry: Text("other records"),
    StateChange: Text("changes of state"),
    Pinning: Text("pinned drawings"),
    Reading: Text("readings"),
    MeterReading: Text("meter readings"),
    Repair: Text("repairs"),
    StockMove: Text("stock moves"),
    Edit: Text("edits"),
}
_NAMES = {"attachment": Text("Attachment"), "calculation": Text("Calculation")}


@dataclass(frozen=True)
class Value:
    name: str
    before: str
    after: str


@dataclass(frozen=True)
class Line:
    asset: Asset | None
    words: str
    values: Sequence[Value] = ()


def lines(event: AuditEvent, reader: User) -> Iterator[Line]:
    """One for each record, or for each thing that was edited."""
    if event.source.rows.model is not Edit:
        yield from (Line(_asset_of(row), _describe(row)) for row in event.rows)
        return
    unseen = _parents_unseen(event.rows, reader)
    for (asset, subject), group in groupby(event.rows, attrgetter("asset", "subject")):
        edits = list(group)
        is_new = any(map(_creates_asset, edits))
        values = [_value(edit, unseen) for edit in edits if not _creates_asset(edit) and not _names_subject(edit)]
        yield Line(asset, _("Created") if is_new else subject, values)


def kind_of(event: AuditEvent) -> str:
    """What an event's rows are, in the plural."""
    return str(_KINDS.get(model := event.source.rows.model) or model._meta.verbose_name_plural)


def _asset_of(row: Model) -> Asset | None:
    found: Asset | None = attrgetter(asset_path(type(row)).replace("__", "."))(row)
    return found


def _creates_asset(edit: Edit) -> bool:
    return edit.field == "tag" and not edit.before


def _names_subject(edit: Edit) -> bool:
    return edit.field in ("name", "username") and not edit.before and edit.after in edit.subject


def _parents_unseen(edits: Sequence[Edit], reader: User) -> set[str]:
    """An asset that came from another site brings along edits that name its parents there."""
    tags = {tag for edit in edits if edit.field == "parent" for tag in (edit.before, edit.after) if tag}
    return assets_by_tag(None, tags - assets_by_tag(reader, tags).keys()).keys() & tags


def _value(edit: Edit, unseen: set[str]) -> Value:
    name = edit.field.removeprefix("param.").removeprefix("custom.").removeprefix("is_").replace("_", " ")
    choices = vocabulary.CHOICES if edit.field in vocabulary.WITH_CHOICES else {}
    if edit.field == "parent":
        choices = dict.fromkeys(unseen, Text("Another site"))
    before, after = (choices.get(one) or _plain(one) for one in (edit.before, edit.after))
    return Value(name if edit.field.startswith("custom.") else vocabulary.FIELDS.get(name, name), before, after)


def _plain(stored: str) -> str:
    """An edit keeps its values as Python writes them."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d", stored):
        try:
            return day(date.fromisoformat(stored))
        except ValueError:  # A serial number may look like a date.
            return stored
    return {"True": _("yes"), "False": _("no")}.get(stored, "; ".join(str(stored).splitlines()))


@singledispatch
def _describe(row: Model) -> str:
    return f"{_NAMES.get(str(row._meta.model_name)) or capfirst(row._meta.verbose_name)}: {row}"


@_describe.register
def _reading(row: Reading) -> str:
    return f"{row.point.label} {exact(row.value, row.point.unit)}, {day(row.when)}"


@_describe.register
def _meter_reading(row: MeterReading) -> str:
    return _("Meter at %(value)s, %(when)s") % {"value": exact(row.value, row.meter.name), "when": day(row.when)}


@_describe.register
def _entry(row: Entry) -> str:
    part_type = shared_host().catalogue.types.get(row.asset.type)
    kind = part_type.entry_kinds.get(row.kind) if part_type else None
    return f"{kind.name if kind else capfirst(row.kind.replace('-', ' ').replace('_', ' '))}, {day(row.when)}"


@_describe.register
def _pinning(row: Pinning) -> str:
    return str(row)


@_describe.register
def _repair(row: Repair) -> str:
    span = " – ".join(day(when) for when in (row.started, row.ended) if when)
    return f"{row.get_kind_display()}, {row.get_action_display().lower()}: {span}"


@_describe.register
def _stock_move(row: StockMove) -> str:
    return f"{row.get_kind_display()}: {row.quantity} × {row.spare.model}"


@_describe.register
def _state_change(row: StateChange) -> str:
    return _("%(state)s from %(when)s") % {"state": row.get_state_display(), "when": day(row.on)}


@_describe.register
def _ruling(row: Ruling) -> str:
    return _("%(ruling)s until %(when)s") % {"ruling": row.get_kind_display(), "when": day(row.until)}


@_describe.register
def _conclusion(row: Conclusion) -> str:
    return _("Report %(number)s signed") % {"number": row.number}
