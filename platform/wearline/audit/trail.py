"""The audit trail, read from the records themselves: each names the change that made it and any that voided it.

No route can skip it, as no record can be stored without its change.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db.models import BinaryField, Count, QuerySet

from wearline.accounts.models import User
from wearline.people.trail import edits_seen_by
from wearline.plant.models import Asset, Change, Edit, Position, Record, Revision

PER_PAGE = 30
# Beyond these a change's rows are only counted. Edits of one thing share a line, so more of them fit.
RECORDS_SHOWN, EDITS_SHOWN = 4, 10


@dataclass(frozen=True)
class Source:
    """The rows of one kind that a person may see, and the column in which they name a change."""

    rows: QuerySet[Any]
    column: str

    @property
    def is_voiding(self) -> bool:
        return self.column == "voided_id"

    @property
    def name(self) -> str:
        return f"{self.rows.model._meta.model_name}{'-voided' * self.is_voiding}"

    def of(self, change_ids: Sequence[int]) -> QuerySet[Any]:
        model = self.rows.model
        bulky = [one.name for one in model._meta.fields if isinstance(one, BinaryField)]
        rows = self.rows.filter(**{f"{self.column}__in": change_ids})
        return rows.select_related(asset_path(model)).defer(*bulky).order_by("pk")

    def latest(self, before: int | None) -> list[int]:
        older = {f"{self.column}__lt": before} if before else {f"{self.column}__isnull": False}
        ids = self.rows.filter(**older).order_by(f"-{self.column}").values_list(self.column, flat=True)
        return list(ids.distinct()[:PER_PAGE])


@dataclass(frozen=True)
class AuditEvent:
    """What one change did to one kind of record. It has no rows where they are too many to show."""

    source: Source
    count: int
    rows: Sequence[Any]


def trail(user: User, asset: Asset | None, before: int | None) -> list[tuple[Change, list[AuditEvent]]]:
    """The latest changes at and beneath `asset`, or anywhere that `user` can see, older than the change `before`."""
    found = [(source, source.latest(before)) for source in sources(user, asset)]
    latest = set(sorted({pk for _source, ids in found for pk in ids})[-PER_PAGE:])
    events = defaultdict(list)
    for source, ids in found:
        for change_id, event in _events(source, [pk for pk in ids if pk in latest]):
            events[change_id].append(event)
    changes = Change.objects.filter(pk__in=latest).select_related("by").order_by("-pk")
    return [(change, events[change.pk]) for change in changes]


def asset_path(model: Any) -> str:
    """The lookup that leads from a record to its asset or, failing that, its site."""
    path: str = model.SITE
    return path.removesuffix("__site") if path.endswith("asset__site") else path


def sources(user: User, asset: Asset | None) -> Iterator[Source]:
    # A revision or a position always comes with the edits that say what it changed.
    models: list[Any] = [
        one for one in apps.get_models() if issubclass(one, Record) and one not in (Revision, Position)
    ]
    models.insert(0, Edit)
    for model in models:
        rows = edits_seen_by(user) if model is Edit else model.objects.for_user(user)
        rows = rows.filter(asset.and_beneath(f"{asset_path(model)}__")) if asset else rows
        if model is not Edit:
            yield Source(rows, "voided_id")
        yield Source(rows, "change_id")


def _events(source: Source, change_ids: list[int]) -> Iterator[tuple[int, AuditEvent]]:
    if not change_ids:
        return
    counts = dict(source.of(change_ids).order_by().values_list(source.column).annotate(Count("pk")))
    most = EDITS_SHOWN if source.rows.model is Edit else RECORDS_SHOWN
    rows = defaultdict(list)
    for row in source.of([pk for pk, count in counts.items() if count <= most]):
        rows[getattr(row, source.column)].append(row)
    for change_id, count in counts.items():
        yield change_id, AuditEvent(source, count, rows[change_id])
