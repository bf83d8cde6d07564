"""Storing records by their key: the same values add nothing, and new values supersede."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Protocol

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.core.inserting import insert
from wearline.plant.changes.writing import Checks, Outcome, Superseding
from wearline.plant.models import Change, Record

Values = tuple[Any, ...]

_HALF_DAY = timedelta(hours=12)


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
    days: tuple[tuple[str, str], ...] = (("at", "date_only"),)
    """Each column that holds a time, with the flag which says that it is only a date."""

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.key, *self.compared, *self.extra)

    @property
    def live(self) -> QuerySet[Any]:
        return self.model._default_manager.filter(voided=None)


def store(change: Change, shape: Shape, rows: Sequence[Values]) -> tuple[Outcome, set[int]]:
    """Also gives the ids of the owners whose records changed."""
    rows = [row if row[1].tzinfo is UTC else _in_utc(row) for row in rows]
    rows = _on_stored_midnights(shape, rows)
    for last_try in (False, False, True):
        try:
            with transaction.atomic():
                return _store(change, shape, rows)
        except IntegrityError:  # Another writer stored one of these keys meanwhile: compare with what it wrote.
            if last_try:
                raise
    raise AssertionError


class Recorded(Protocol):
    @property
    def change(self) -> Change: ...


def may_correct(user: User, record: Recorded, site_id: int | None) -> bool:
    """An engineer may correct or void any record on their sites; others who record there, only their own."""
    is_own = record.change.by_id == user.pk
    return user.may(Right.ENGINEER, site_id) or (is_own and user.may(Right.RECORD, site_id))


def require_correctable(user: User, record: Record, site_id: int | None) -> None:
    """For a form's view, so that nobody fills in what `void` would then refuse."""
    if not may_correct(user, record, site_id):
        raise PermissionDenied


def void(change: Change, records: QuerySet[Any]) -> int:
    """Refuses the records of others to all but an engineer."""
    records = records.filter(voided=None)
    if _beyond_rights(change, records).exists():
        raise PermissionDenied
    return records.update(voided=change)


def _store(change: Change, shape: Shape, rows: Sequence[Values]) -> tuple[Outcome, set[int]]:
    checks, outcome = Checks(), Outcome()
    keyed, compared = len(shape.key), slice(len(shape.key), len(shape.key) + len(shape.compared))
    places: dict[Values, int] = {}
    for place, row in enumerate(rows):
        first = places.setdefault(row[:keyed], place)
        if first != place and rows[first][compared] != row[compared]:
            checks.refuse(place, shape.blamed, _("An earlier row gives other values for the same record and time."))
    wanted = {place: rows[place] for place in places.values()}
    replaced: dict[int, int] = {}
    for stored in _stored(shape, rows):
        found = places.get(stored[:keyed])
        if found is not None:
            wanted[found] = _succeeding(change, shape, rows[found], stored)
            if wanted[found][compared] == stored[compared]:
                del wanted[found]
            else:
                replaced[stored[-1]] = found
                message = _superseding(shape.compared, stored[compared], wanted[found][compared])
                outcome.warnings.append(Superseding(found, shape.blamed, message))
    for batch in batches(replaced):
        for pk in _beyond_rights(change, shape.live.filter(pk__in=batch)).values_list("pk", flat=True):
            message = _("Somebody else recorded other values for this time. Give another time, or ask an engineer.")
            checks.refuse(replaced[pk], shape.blamed, message)
        shape.live.filter(pk__in=batch).update(voided=change)
    checks.finish()
    insert(shape.model, shape.columns, wanted.values(), change_id=change.pk)
    outcome.added, outcome.superseded = len(wanted) - len(replaced), len(replaced)
    outcome.unchanged = len(rows) - len(wanted)
    return outcome, {row[0] for row in wanted.values()}


def _superseding(names: Sequence[str], before: Values, after: Values) -> str:
    def shown(value: object) -> str:
        if isinstance(value, datetime):
            value = f"{value.astimezone(plant_time.zone()):%Y-%m-%d %H:%M}"
        return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)[:60]

    changed = [
        _("%(name)s “%(old)s” becomes “%(new)s”") % {"name": name, "old": shown(old), "new": shown(new)}
        for name, old, new in zip(names, before, after, strict=True)
        if old != new and not isinstance(new, bool)
    ]
    if not changed:
        return _("This supersedes the values stored before.")
    return _("This supersedes the values stored before: %s.") % "; ".join(changed)


def _succeeding(change: Change, shape: Shape, row: Values, stored: Values) -> Values:
    """`row`, with what it takes over from the stored record. In a file, a blank leaves a value as it is."""
    width = len(shape.key) + len(shape.compared)
    own, extra = row[:width], row[width:]
    if change.source == Change.Source.IMPORT and own != stored[:width]:
        own = tuple(old if new in (None, "") else new for new, old in zip(own, stored, strict=False))
    if shape.inherited:
        extra = tuple(
            stored[-2] if name == shape.inherited else new for name, new in zip(shape.extra, extra, strict=True)
        )
    return own + extra


def _in_utc(row: Values) -> Values:
    """In the hour that the clocks repeat, Python holds a local time unequal to the same instant in UTC."""
    return tuple(value.astimezone(UTC) if isinstance(value, datetime) else value for value in row)


def _on_stored_midnights(shape: Shape, rows: Sequence[Values]) -> Sequence[Values]:
    """A date is kept as its midnight. One stored before the plant's zone was changed is still the same date."""
    places = [(shape.columns.index(time), shape.columns.index(flag)) for time, flag in shape.days]
    earlier: dict[tuple[int, datetime], datetime] = {}
    for (time, flag), (at, is_day) in zip(shape.days, places, strict=True):
        dated = [row for row in rows if row[is_day]]
        if not (days := {row[at] for row in dated}):
            continue
        near = shape.live.filter(**{flag: True, f"{time}__range": (min(days) - _HALF_DAY, max(days) + _HALF_DAY)})
        for owners in batches({row[0] for row in dated}):
            stored = near.filter(**{f"{shape.key[0]}__in": owners}).order_by()
            midnights = {one: _midnight(one) for one in stored.values_list(time, flat=True).distinct()}
            if moved := {old: new for old, new in midnights.items() if old != new}:
                found = stored.values_list(shape.key[0], time).iterator()
                earlier |= {(owner, moved[old]): old for owner, old in found if old in moved}

    def as_stored(row: Values) -> Values:
        times = {at: earlier.get((row[0], row[at]), row[at]) for at, is_day in places if row[is_day]}
        return tuple(times.get(place, value) for place, value in enumerate(row))

    return [as_stored(row) for row in rows] if earlier else rows


def _midnight(stored: datetime) -> datetime:
    return plant_time.instant(plant_time.as_given(stored, date_only=True)).astimezone(UTC)


def _stored(shape: Shape, rows: Sequence[Values]) -> Iterator[Values]:
    if not rows:
        return
    owner, time = shape.key[:2]
    times = {row[1] for row in rows}
    columns = (*shape.key, *shape.compared, *filter(None, [shape.inherited]), "pk")
    in_span = shape.live.filter(**{f"{time}__range": (min(times), max(times))})
    for owners in batches({row[0] for row in rows}):
        yield from in_span.filter(**{f"{owner}__in": owners}).values_list(*columns)


def _beyond_rights(change: Change, records: QuerySet[Any]) -> QuerySet[Any]:
    sites = None if change.by is None else change.by.sites_with(Right.ENGINEER)
    if sites is None:
        return records.none()
    return records.exclude(change__by=change.by).exclude(**{f"{records.model.SITE}__in": sites})
