"""Correcting a record that somebody else has corrected or voided since its form was opened."""

from typing import TypeVar

from django.contrib import messages
from django.utils.translation import gettext as _

from wearline.accounts.access import Request
from wearline.plant.changes.records import may_correct
from wearline.plant.models import Asset, Change, Record
from wearline.ui.stale_forms.locking import is_guarded
from wearline.ui.tags import day

R = TypeVar("R", bound=Record)


def standing(request: Request, record: R, asset: Asset, *keys: str) -> R:
    """For a guarded save, the latest version of `record` that this person may correct, with `asset` locked.

    Versions share the first of `keys`. The others tell apart several that one change stored.
    """
    if not is_guarded(request):
        return record
    Asset.objects.select_for_update(no_key=True).get(pk=asset.pk)
    record.refresh_from_db(fields=["voided"])
    if "void" in request.POST:  # Nobody voids a version that they have not seen.
        return record
    latest = record
    while latest.voided_id and (following := _successor(latest, keys)):
        latest = following
    return latest if may_correct(request.user, latest, asset.site_id) else record


def is_gone(request: Request, record: Record) -> bool:
    """Whether a record no longer counts, and its form need not be shown again. If so, the next page says it."""
    if record.voided is None or has_typing_to_keep(request, record.voided):
        return False
    messages.info(request, how_it_ended(record.voided))
    return True


def has_typing_to_keep(request: Request, ending: Change | None) -> bool:
    """Whether this save came too late because of somebody else, rather than being sent twice."""
    return is_guarded(request) and not (ending and ending.by_id == request.user.pk)


def how_it_ended(voiding: Change) -> str:
    words = _("This has been corrected or voided already, by %(who)s on %(when)s.") % signed(voiding)
    return f"{words} {_('The reason given: “%(reason)s”') % {'reason': voiding.reason}}" if voiding.reason else words


def signed(change: Change) -> dict[str, object]:
    return {"who": change.by or change.get_source_display(), "when": day(change.at)}


def _successor(record: R, keys: tuple[str, ...]) -> R | None:
    shared = {key: getattr(record, key) for key in keys}
    stored = type(record)._default_manager.filter(change=record.voided_id, pk__gt=record.pk)
    candidates = [stored.filter(**shared)]
    if record.voided and record.voided.source == Change.Source.FORM:  # Only a correction moves a record's key.
        candidates.append(stored.filter(**{keys[0]: shared[keys[0]]}))
    return next((found[0] for rows in candidates if len(found := list(rows[:2])) == 1), None)
