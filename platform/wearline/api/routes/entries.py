from datetime import date, datetime
from typing import Any

import numpy as np
from ninja import Path, Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.filters import ByTime, chosen
from wearline.api.operations import Call, Operations, store, writing
from wearline.api.schemas import Given, Id, Page, Reason, Stored, Text, Voided, When, Why
from wearline.inspections.entries.batches import record_entries
from wearline.inspections.entries.writing import EntryRow, void_entry
from wearline.inspections.models import Entry

operations = Operations("Entries")


class EntryIn(Given):
    asset: Text
    entry: Text = Field(description="One of the kinds that the part's type has, such as `oil-change`.")
    date: When
    fields: dict[Text, Any] = Field(default_factory=dict)
    samples: list[float] | None = None
    note: Text = ""

    def row(self) -> EntryRow:
        samples = None if self.samples is None else np.array(self.samples, dtype=np.float64)
        return EntryRow(self.asset, self.entry, self.date, self.fields, samples, self.note)


class EntryOut(BaseModel):
    id: int
    asset: str
    entry: str
    date: date | datetime
    fields: dict[str, Any]
    note: str


class WholeEntry(EntryOut):
    samples: list[float] | None


class EntryFilter(ByTime):
    entry: Text = ""


def _shown(entry: Entry) -> EntryOut:
    about = {"id": entry.pk, "asset": entry.asset.tag, "entry": entry.kind, "date": entry.when}
    return EntryOut.model_validate(about | {"fields": entry.fields, "note": entry.note})


@operations.add("GET", "/entries", Page[EntryOut], Right.VIEW)
def list_entries(request: Call, query: Query[EntryFilter]) -> object:
    """A part type's own records, such as findings and oil changes, in order of time and without their samples."""
    found = Entry.objects.for_user(request.auth).live().select_related("asset").defer("samples").order_by("at", "pk")
    found = found.filter(**query.period("at"), **chosen(kind=query.entry))
    return query.page(query.narrow(request.auth, found), _shown)


@operations.add("POST", "/entries", Stored, Right.RECORD)
def store_entries(request: Call, rows: list[EntryIn], reason: Reason = "") -> Stored:
    """Other fields for the same part, kind and time supersede those sent before."""
    return store(request, record_entries, [one.row() for one in rows], reason)


@operations.add("GET", "/entries/{id}", WholeEntry, Right.VIEW)
def get_entry(request: Call, id: Path[Id]) -> WholeEntry:
    entry = Entry.objects.live().get_for(request.auth, pk=id)
    samples = None if entry.samples is None else np.frombuffer(entry.samples, "<f8").tolist()
    return WholeEntry(**vars(_shown(entry)), samples=samples)


@operations.add("POST", "/entries/{id}/void", Voided, Right.RECORD)
def void_one_entry(request: Call, id: Path[Id], why: Why) -> Voided:
    """With the readings that it yielded. An engineer may void any entry; a technician, their own."""
    entry = Entry.objects.get_for(request.auth, Right.RECORD, pk=id)
    if entry.voided_id:
        return Voided(voided=0)
    with writing(request, why.reason) as change:
        void_entry(change, entry)
    return Voided(voided=1)
