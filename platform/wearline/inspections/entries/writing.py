"""Recording and voiding entries, with the readings that they yield."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.db import connection
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from wearline import sdk
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.inspections.entries.samples import MAX_SAMPLES
from wearline.inspections.models import Entry, Reading
from wearline.inspections.points import points_of
from wearline.inspections.readings import MAX_NOTE, ReadingRow, record_readings, void_readings
from wearline.plant.changes import records, stale
from wearline.plant.changes.writing import Checks, Fault, Outcome, Rejected, is_storable
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change
from wearline.registry.catalogue import EntryKindInfo
from wearline.registry.host import shared_host
from wearline.registry.labels import label_of
from wearline.registry.process import PluginError
from wearline.sdk import Text

FIELD_PREFIX = "field."
"""Before the name of one of the kind's own fields, in a fault."""


@dataclass(frozen=True, slots=True)
class EntryRow:
    asset: str
    kind: str
    date: plant_time.When
    fields: dict[str, Any] = field(default_factory=dict)
    samples: NDArray[np.float64] | None = None
    note: str = ""
    piece: str = ""
    """From an export, whose sheet of readings has those that the entry yielded. So it yields none again."""


def kinds_of(part: Asset) -> dict[str, EntryKindInfo]:
    """None if its plugin is missing."""
    part_type = shared_host().catalogue.types.get(part.type) if part.type else None
    return part_type.entry_kinds if part_type else {}


def record_entry(change: Change, row: EntryRow, superseded: Entry | None = None) -> Outcome:
    """The same entry again adds nothing. It takes over the piece of one that it supersedes, which is void by now."""
    part, kind = _checked(change, row)
    fields = {name: value for name, value in row.fields.items() if value is not None}
    readings = _ask_plugin(part, kind, row, fields, superseding=superseded is not None)
    entry = Entry(
        change=change,
        asset=part,
        kind=kind.id,
        at=plant_time.instant(row.date),
        date_only=plant_time.is_date_only(row.date),
        fields=fields,
        samples=None if row.samples is None else row.samples.astype("<f8").tobytes(),
        note=row.note,
        piece=superseded.piece if superseded else row.piece,
    )
    if _is_recorded(entry):
        return Outcome(unchanged=1)
    entry.save()
    if not entry.piece:
        entry.piece = f"{entry.kind[:20]} {entry.pk}"
        entry.save(update_fields=["piece"])
    stale.touch(change, [part.pk], teaches=kind.restarts_series)
    return Outcome(added=1, warnings=_store_readings(change, entry, readings))


def void_entry(change: Change, entry: Entry) -> None:
    if not records.void(change, Entry.objects.filter(pk=entry.pk)):
        raise Rejected([Fault(0, "entry", _("This has been corrected or voided meanwhile."))])
    void_readings(change, Reading.objects.filter(point__asset=entry.asset_id, at=entry.at, piece=entry.piece))
    stale.touch(change, [entry.asset_id], teaches=True)


def _checked(change: Change, row: EntryRow) -> tuple[Asset, EntryKindInfo]:
    checks = Checks()
    (part,) = assets_to_write(checks, change.by, [row.asset], Right.RECORD)
    if part is None or not checks.choice(0, "kind", row.kind, list(kinds_of(part))):
        raise Rejected(checks.faults)
    kind = kinds_of(part)[row.kind]
    checks.past(0, "date", row.date, part.in_service)
    checks.text(0, "note", row.note, MAX_NOTE)
    checks.text(0, "piece", row.piece, 40)
    if kind.samples and row.samples is None:
        checks.refuse(0, "samples", _("Choose the file of samples."))
    elif row.samples is not None and not kind.samples:
        checks.refuse(0, "samples", _("This kind of entry takes no samples."))
    elif row.samples is not None and not (0 < len(row.samples) <= MAX_SAMPLES and np.isfinite(row.samples).all()):
        checks.refuse(0, "samples", _("Give from 1 to %(most)s finite numbers.") % {"most": f"{MAX_SAMPLES:,}"})
    for name, value in row.fields.items():
        if isinstance(value, str) and not is_storable(value):
            checks.refuse(0, FIELD_PREFIX + name, _("This holds a character that cannot be stored."))
    checks.finish()
    return part, kind


def _ask_plugin(
    part: Asset, kind: EntryKindInfo, row: EntryRow, fields: dict[str, Any], *, superseding: bool
) -> dict[str, float]:
    """The readings that the entry yields, if the part's type accepts it."""
    host, day = shared_host(), plant_time.day_at(plant_time.instant(row.date).timestamp())
    entry = sdk.Entry(kind=kind.id, date=day, age=0.0, fields=fields, samples=row.samples)
    try:
        refusals = host.faults(part.type, [fields], kind.id)[0]
        if not refusals:
            return {} if row.piece and not superseding else host.readings_from(part.type, entry, part.parameters)
    except sdk.Refusal as refusal:
        refusals = [refusal]
    except PluginError as error:
        raise Rejected([Fault(0, "kind", _("The part's plugin failed: %(error)s") % {"error": error})]) from error
    raise Rejected([_fault(refusal, kind) for refusal in refusals])


def _fault(refusal: sdk.Refusal, kind: EntryKindInfo) -> Fault:
    reason = Text("{reason:capital}", reason=refusal.reason) + ("" if refusal.reason.endswith(".") else ".")
    if refusal.name in kind.schema.get("properties", {}):
        return Fault(0, FIELD_PREFIX + refusal.name, reason)
    if refusal.name == "samples":
        return Fault(0, "samples", reason)
    return Fault(0, refusal.name, f"{label_of(refusal.name, {})}: {refusal.reason}.")


def _is_recorded(entry: Entry) -> bool:
    # A form that is sent twice at once waits for its twin. The asset's own row may be held by a long import.
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [f"entry {entry.asset_id}"])
    alike = Entry.objects.live().filter(asset=entry.asset_id, kind=entry.kind, at=entry.at, note=entry.note)
    return entry.fields in alike.filter(samples=entry.samples).values_list("fields", flat=True)


def _store_readings(change: Change, entry: Entry, readings: dict[str, float]) -> list[Fault]:
    part, rows, warnings = entry.asset, [], []
    units = {template.name: template.unit for template in shared_host().catalogue.types[part.type].points}
    points = points_of([part.pk])
    for name, value in readings.items():
        if (part.pk, name.casefold()) in points:
            rows.append(ReadingRow(part.tag, name, entry.when, value, units.get(name, ""), entry.piece))
        else:
            message = _("Its reading of %(value)s was not kept, as this part has no point “%(point)s”.")
            warnings.append(
                Fault(0, "point", message % {"value": sdk.figure(value, units.get(name, "")), "point": name})
            )
    return warnings + record_readings(change, rows).warnings
