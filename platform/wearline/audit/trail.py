"""The audit trail, read from the records themselves: each names the change that made it and any that voided it.

No route can skip it, as no record can be stored without its change.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps
from django.db.models import BinaryField, Count, F, QuerySet, Window
from django.db.models.functions import RowNumber

from wearline.accounts.models import User
from wearline.plant.models import Asset, Change, Edit, Record, Revision

PER_PAGE = 30
ROWS_SHOWN = 6


@dataclass
class Deed:
    """What one change did to one kind of record."""

    is_voiding: bool
    count: int = 0
    rows: list[Any] = field(default_factory=list)

    @property
    def more(self) -> int:
        return self.count - len(self.rows)


def trail(user: User, asset: Asset | None, before: int | None) -> list[tuple[Change, list[Deed]]]:
    """The latest changes at and beneath `asset`, or anywhere that `user` can see, older than the change `before`."""
    sources = list(_sources(user, asset))
    ids: set[int] = set()
    for rows, column in sources:
        older = rows.filter(**{f"{column}__lt": before}) if before else rows.exclude(**{column: None})
        ids.update(older.order_by(f"-{column}").values_list(column, flat=True).distinct()[:PER_PAGE])
    latest = sorted(ids, reverse=True)[:PER_PAGE]
    deeds = defaultdict(list)
    for rows, column in sources:
        for change_id, deed in _deeds(rows.filter(**{f"{column}__in": latest}), column).items():
            deeds[change_id].append(deed)
    changes = Change.objects.filter(pk__in=latest).select_related("by").order_by("-pk")
    return [(change, deeds[change.pk]) for change in changes]


def asset_path(model: Any) -> str:
    """The lookup that leads from a record to its asset or, failing that, its site."""
    path: str = model.SITE
    return path.removesuffix("__site") if path.endswith("asset__site") else path


def _sources(user: User, asset: Asset | None) -> Iterator[tuple[QuerySet[Any], str]]:
    # A revision always comes with the edits that say what it changed.
    models: list[Any] = [one for one in apps.get_models() if issubclass(one, Record) and one is not Revision]
    models.insert(0, Edit)
    for model in models:
        rows = model.objects.for_user(user)
        rows = rows.filter(asset.and_beneath(f"{asset_path(model)}__")) if asset else rows
        if model is not Edit:
            yield rows, "voided_id"
        yield rows, "change_id"


def _deeds(rows: QuerySet[Any], column: str) -> dict[int, Deed]:
    counts = dict(rows.order_by().values_list(column).annotate(Count("pk")))
    deeds = {change_id: Deed(column == "voided_id", count) for change_id, count in counts.items()}
    if not deeds:
        return {}
    first = rows.annotate(place=Window(RowNumber(), partition_by=F(column), order_by="pk")).filter(
        place__lte=ROWS_SHOWN
    )
    bulky = [one.name for one in rows.model._meta.fields if isinstance(one, BinaryField)]
    shown = rows.filter(pk__in=list(first.values_list("pk", flat=True))).select_related(asset_path(rows.model))
    for row in shown.defer(*bulky).order_by("pk"):
        deeds[getattr(row, column)].rows.append(row)
    return deeds
