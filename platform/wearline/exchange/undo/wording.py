"""What an undoing removed and what it kept, in words."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.apps import apps
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.exchange.models import Effect, Import
from wearline.exchange.undo.removing import labels
from wearline.exchange.undo.reverting import CHANGED, HAS_RECORDS
from wearline.exchange.undo.tracking import TRACKED

MOST_LISTED = 200


class Kept(NamedTuple):
    asset_id: int
    thing: str
    field: str
    """Blank if the whole of it stays."""
    reason: str


def undoing_told(batch: Import, user: User | None) -> dict[str, Any]:
    """For the page of an import that is undone."""
    if batch.state != Import.State.UNDONE:
        return {}
    found = Effect.objects.for_user(user).filter(change=batch.change_id)
    removed = [
        {"label": capfirst(kind.model._meta.verbose_name_plural), "more": one["count"] - len(one["names"]), **one}
        for name, kind in reversed(TRACKED.items())
        if (one := batch.taken_back.get("removed", {}).get(name))
    ]
    kept, more = _kept_things(found.exclude(kept={}))
    return {"removed": removed, "kept": kept, "more_kept": more, "may_try_again": found.filter(stands=True).exists()}


def _kept_things(found: QuerySet[Effect]) -> tuple[list[Kept], int]:
    """The first of them, and how many more there are."""
    effects = list(found.order_by("asset", "-pk")[:MOST_LISTED])
    names = {name: labels(kind, [one.key for one in effects if one.kind == name]) for name, kind in TRACKED.items()}
    listed = [kept for one in effects if one.key in names[one.kind] for kept in _kept(one, names[one.kind][one.key])]
    return listed, found.count() - len(effects)


def _kept(effect: Effect, thing: str) -> Iterator[Kept]:
    known = {CHANGED: _("It has been changed since."), HAS_RECORDS: _("The part has gained records that need it.")}
    for name, why in effect.kept.items():
        if name:
            reason = known.get(why) or _("The earlier value no longer fits. %s") % why
        else:
            users = sorted({_plural(label) for label in why if label != CHANGED})
            sentences = [known[CHANGED] * (CHANGED in why), _("It now has: %s.") % ", ".join(users) if users else ""]
            reason = " ".join(filter(None, sentences))
        yield Kept(effect.asset_id, thing, name.partition(".")[2] or name.removesuffix("_id").replace("_", " "), reason)


def _plural(label: str) -> str:
    names = {
        "plant.Asset": _("assets beneath it"),
        "plant.StateChange": _("changes of state"),
        "inspections.Point": _("points that are in use"),
        "plant.Meter": _("meter readings"),
        "inspections.Entry": _("other records"),
        "accounts.Grant": _("people with a role there"),
        "rounds.Stop": _("a place on a round"),
        "sensors.Feed": _("a sensor"),
        "reliability.Node": _("a place in a diagram"),
    }
    return names.get(label) or str(apps.get_model(label)._meta.verbose_name_plural)
