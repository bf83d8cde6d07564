"""Recording many entries at once, from a file or the API."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.inspections.entries.writing import FIELD_PREFIX, EntryRow, record_entry, void_entry
from wearline.inspections.models import Entry
from wearline.plant.changes.writing import Checks, Fault, Outcome, Rejected, Superseding
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Change

OWN_FIELD = "fields."
"""Before the name of one of the kind's own fields, in a fault."""


def record_entries(change: Change, rows: Sequence[EntryRow]) -> Outcome:
    """A row with other fields than one sent before for that part, kind and time supersedes it."""
    checks, outcome = Checks(), Outcome()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], Right.RECORD)
    groups = defaultdict(list)
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        if asset and checks.past(place, "date", row.date, asset.in_service):
            groups[asset.pk, row.kind, plant_time.instant(row.date).timestamp()].append(place)
    stored = defaultdict(list)
    for entry in Entry.objects.live().filter(asset__among={key[0] for key in groups}).defer("samples").order_by("pk"):
        stored[entry.asset_id, entry.kind, plant_time.instant(entry.when).timestamp()].append(entry)
    for key, places in groups.items():
        others = stored.pop(key, [])
        new = [place for place in places if not _take_twin(rows[place], others)]
        outcome.unchanged += len(places) - len(new)
        for place in new:
            try:
                _record(change, place, rows[place], others, outcome)
            except Rejected as rejected:
                checks.faults += [Fault(place, _column(fault.field), fault.message) for fault in rejected.faults]
    checks.finish()
    return outcome


def _column(field: str) -> str:
    return "entry" if field == "kind" else field.replace(FIELD_PREFIX, OWN_FIELD)


def _take_twin(row: EntryRow, stored: list[Entry]) -> bool:
    for entry in stored:
        if _given(entry.fields) == _given(row.fields) and row.note in ("", entry.note) and _has_samples_of(entry, row):
            stored.remove(entry)
            return True
    return False


def _record(change: Change, place: int, row: EntryRow, stored: list[Entry], outcome: Outcome) -> None:
    """What somebody recorded on a page, and another recording of samples, are entries of their own."""
    sent = (one for one in stored if one.change.source in (Change.Source.IMPORT, Change.Source.API))
    old = next((one for one in sent if _has_samples_of(one, row) and _may_void(change, one)), None)
    if old:
        stored.remove(old)
        void_entry(change, old)
        was = ", ".join([old.kind, *(f"{name} {value}" for name, value in old.fields.items())])[:300]
        outcome.warnings.append(Superseding(place, "entry", _("This supersedes the entry: %s.") % was))
    own = record_entry(change, row, old)
    outcome.superseded += bool(old)
    outcome.added += own.added and not old
    outcome.unchanged += own.unchanged and not old
    outcome.warnings += [replace(warning, row=place) for warning in own.warnings]


def _may_void(change: Change, entry: Entry) -> bool:
    return change.by in (None, entry.change.by) or bool(
        change.by and change.by.may(Right.ENGINEER, entry.asset.site_id)
    )


def _has_samples_of(entry: Entry, row: EntryRow) -> bool:
    return bytes(entry.samples or b"") == (b"" if row.samples is None else row.samples.astype("<f8").tobytes())


def _given(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value not in (None, "")}
