"""What every write shares: one transaction, one `Change`, faults that name their row and field, and stale marks."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.core import plant_time
from wearline.plant.changes import stale
from wearline.plant.models import Change, Edit
from wearline.sdk import Text

LARGEST = 1e15


@dataclass(frozen=True, slots=True)
class Fault:
    """What is wrong with, or worth knowing about, the item at index `row`. `field` is its column in a file."""

    row: int
    field: str
    message: str


class Superseding(Fault):
    """The item took the place of a stored record."""


class Rejected(Exception):
    """Nothing was stored."""

    def __init__(self, faults: list[Fault]) -> None:
        super().__init__("; ".join(f"{fault.field}: {fault.message}" for fault in faults[:5]))
        self.faults = faults


@dataclass
class Outcome:
    added: int = 0
    unchanged: int = 0
    superseded: int = 0
    warnings: list[Fault] = field(default_factory=list)


@contextmanager
def changing(by: User | None, source: Change.Source, reason: str = "") -> Iterator[Change]:
    """All or nothing. Writers keep to the rights of `by`; None has them all."""
    with transaction.atomic():
        change = Change.objects.create(by=by, source=source, reason=reason)
        yield change
        # Last, so that a long import holds these rows' locks only for a moment.
        for step in change.last_steps:
            step()
        stale.mark_siblings(change.teaching)
        stale.mark_stale(change.touched, fresh=len(change.touched) <= stale.MOST_FRESH)


def edits(
    change: Change, asset_id: int | None, before: Mapping[str, object], after: Mapping[str, object], subject: str = ""
) -> list[Edit]:
    """Unsaved audit rows for the fields that differ."""

    def text(value: object) -> str:
        return "" if value is None else value if isinstance(value, Text) else str(value)

    return [
        Edit(change=change, asset_id=asset_id, subject=subject, field=name, before=text(old), after=text(new))
        for name, new in after.items()
        if text(old := before.get(name)) != text(new)
    ]


class Checks:
    """Gathers every fault of a batch, so that a person can mend them all at once. Each check says if it passed."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []

    def refuse(self, row: int, name: str, message: str) -> bool:
        self.faults.append(Fault(row, name, message))
        return False

    def finish(self) -> None:
        if self.faults:
            raise Rejected(sorted(self.faults, key=lambda fault: fault.row))

    def text(self, row: int, name: str, value: str, longest: int, *, required: bool = False) -> bool:
        if not value:
            return not required or self.refuse(row, name, _("This is required."))
        if len(value) > longest:
            return self.refuse(row, name, _("This is longer than %(limit)s characters.") % {"limit": longest})
        if not is_storable(value):
            return self.refuse(row, name, _("This holds a character that cannot be stored."))
        return True

    def number(self, row: int, name: str, value: float | None, least: float = -LARGEST) -> bool:
        if value is None:
            return True
        if not math.isfinite(value):
            return self.refuse(row, name, _("%(value)s is not a finite number.") % {"value": value})
        if not least <= value <= LARGEST:
            message = _("%(value)g is outside the range from %(least)g to %(most)g.")
            return self.refuse(row, name, message % {"value": value, "least": least, "most": LARGEST})
        return True

    def choice(self, row: int, name: str, value: str, allowed: list[str]) -> bool:
        message = _("“%(value)s” is not allowed. Use one of: %(allowed)s.")
        return value in allowed or self.refuse(row, name, message % {"value": value, "allowed": ", ".join(allowed)})

    def past(self, row: int, name: str, when: plant_time.When, in_service: date | None = None) -> bool:
        """That the time is neither in the future nor before the asset went into service."""
        given = {"when": when.isoformat(), "start": in_service}
        if when.year < plant_time.EARLIEST.year:
            return self.refuse(row, name, _("%(when)s is too long ago to be right.") % given)
        if plant_time.is_future(when):
            return self.refuse(row, name, _("%(when)s is in the future.") % given)
        if in_service and plant_time.instant(when) < plant_time.instant(in_service):
            return self.refuse(row, name, _("%(when)s is before the asset went into service, on %(start)s.") % given)
        return True


def is_storable(text: str) -> bool:
    """No NUL and no lone surrogate: PostgreSQL takes neither."""
    return text.isprintable() or not any(c == "\x00" or "\ud800" <= c <= "\udfff" for c in text)
