"""Storing records by their key: the same values add nothing, and new values supersede."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.plant.batches import batches
from wearline.plant.models import Change, Record
from wearline.plant.writing import Checks, Fault, Outcome

Values = tuple[Any, ...]


@dataclass(frozen=True)
class Shape:
    """How a kind of record is keyed. A row holds the `key` columns, then `compared`, then `extra`."""

    model: type[Record]
    key: tuple[str, ...]
    """Its owner's id, its time, and whatever else tells two apart."""
    compared: tuple[str, ...]
    blamed: str
    """The column named when two rows disagree."""
    extra: tuple[str, ...] = ()
    """Stored, but no reason to supersede."""
    inherited: str = ""
    """One of `extra` that a record takes over from the one that it supersedes."""

    @property
    def live(self) -> QuerySet[Any]:
        return self.model._default_manager.filter(voided=None)


def store(change: Change, shape: Shape, rows: Sequence[Values]) -> tuple[Outcome, set[int]]:
    """Also gives the ids of the owners whose records changed."""
    for last_try in (False, False, True):
        try:
            with transaction.atomic():
                return _store(change, shape, rows)
        except IntegrityError:  # Another writer stored one of these keys meanwhile: compare with what it wrote.
            if last_try:
                raise
    raise AssertionError


def void(change: Change, records: QuerySet[Any]) -> int:
    """An engineer may void any record on their sites; others, only their own."""
    records = records.filter(voided=None)
    if _beyond_rights(change, records).exists():
        raise PermissionDenied
    return records.update(voided=change)


def _store(change: Change, shape: Shape, rows: Sequence[Values]) -> tuple[Outcome, set[int]]:
    checks, outcome = Checks(), Outcome()
    keyed, compared = len(shape.key), slice(len(shape.key), len(shape.key) + len(shape.compared))
    wanted: dict[Values, int] = {}
    for place, row in enumerate(rows):
        first = wanted.setdefault(row[:keyed], place)
        if first != place:
            outcome.unchanged += 1
            if rows[first][compared] != row[compared]:
                checks.refuse(place, shape.blamed, _("An earlier row gives other values for the same record and time."))
    replaced: dict[int, int] = {}
    inheritance: dict[int, dict[str, Any]] = {}
    for *stored, pk in _stored(shape, rows):
        found = wanted.get(key := tuple(stored[:keyed]))
        if found is not None and tuple(stored[compared]) == rows[found][compared]:
            outcome.unchanged += 1
            del wanted[key]
        elif found is not None:
            replaced[pk] = found
            inheritance[found] = {shape.inherited: stored[-1]} if shape.inherited else {}
            outcome.warnings.append(Fault(found, shape.blamed, _("This supersedes the values stored before.")))
    for batch in batches(replaced):
        for pk in _beyond_rights(change, shape.live.filter(pk__in=batch)).values_list("pk", flat=True):
            message = _("Somebody else recorded other values for this time. An engineer can correct them.")
            checks.refuse(replaced[pk], shape.blamed, message)
        shape.live.filter(pk__in=batch).update(voided=change)
    checks.finish()
    columns = (*shape.key, *shape.compared, *shape.extra)
    for places in batches(wanted.values()):
        values = (dict(zip(columns, rows[place], strict=True)) | inheritance.get(place, {}) for place in places)
        shape.model._default_manager.bulk_create(shape.model(change=change, **one) for one in values)
    outcome.added, outcome.superseded = len(wanted) - len(replaced), len(replaced)
    return outcome, {key[0] for key in wanted}


def _stored(shape: Shape, rows: Sequence[Values]) -> Iterator[Values]:
    if not rows:
        return
    owner, time = shape.key[:2]
    span = min(row[1] for row in rows), max(row[1] for row in rows)
    columns = (*shape.key, *shape.compared, *filter(None, [shape.inherited]), "pk")
    for owners in batches({row[0] for row in rows}):
        yield from shape.live.filter(**{f"{owner}__in": owners, f"{time}__range": span}).values_list(*columns)


def _beyond_rights(change: Change, records: QuerySet[Any]) -> QuerySet[Any]:
    sites = None if change.by is None else change.by.sites_with(Right.ENGINEER)
    if sites is None:
        return records.none()
    return records.exclude(change__by=change.by).exclude(**{f"{records.model.SITE}__in": sites})
