"""Entries in words, for lists and documents."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import QuerySet
from django.db.models.functions import Length
from django.utils.translation import gettext as _

from wearline.inspections.entries.writing import kinds_of
from wearline.inspections.models import Entry
from wearline.plant.models import Asset
from wearline.ui.schema_forms import describe

_BYTES_PER_SAMPLE = 8


@dataclass(frozen=True)
class Listed:
    entry: Entry
    name: str
    details: str


def entries_of(part: Asset) -> QuerySet[Entry]:
    """Newest first, voided ones too, without their samples."""
    found = Entry.objects.filter(asset=part).defer("samples").annotate(size=Length("samples"))
    return found.select_related("change__by", "voided__by").order_by("-at", "-pk")


def listed(part: Asset, entries: Iterable[Entry]) -> list[Listed]:
    """`entries` come from `entries_of`. Those of a kind that no plugin offers any more are shown as stored."""
    kinds, rows = kinds_of(part), []
    for entry in entries:
        kind = kinds.get(entry.kind)
        schema = kind.schema if kind else {}
        details = [f"{label}: {text}" for label, text in describe(schema, entry.fields)]
        if size := vars(entry)["size"]:
            details.append(_("%(count)s samples") % {"count": f"{size // _BYTES_PER_SAMPLE:,}"})
        blank = _("Nothing noted") if schema.get("properties") and not entry.note else ""
        rows.append(Listed(entry, kind.name if kind else entry.kind, " · ".join(details) or blank))
    return rows
