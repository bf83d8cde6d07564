"""What the consumers owe, for admins and for the metrics."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.outbox.consumers import ABOUT_ASSETS, REGISTERED
from wearline.outbox.models import Entry
from wearline.plant.models import Asset, SiblingMark

_ASSETS_NAMED = _MODELS_NAMED = 3


@dataclass
class Backlog:
    waiting: int = 0
    failing: int = 0
    since: datetime | None = None


@dataclass(frozen=True)
class Holdup:
    """One consumer's failures, as far as a person may see them."""

    label: str
    since: datetime
    error: str
    assets: list[Asset]
    more: int


def backlogs() -> dict[str, Backlog]:
    """Items, by consumer."""
    found = {name: Backlog() for name in REGISTERED}
    entries = Entry.objects.filter(consumer__in=found).order_by("posted")
    for name, items, posted, next_try in entries.values_list("consumer", "items", "posted", "next_try"):
        backlog = found[name]
        backlog.waiting += len(items)
        backlog.failing += len(items) if next_try else 0
        backlog.since = backlog.since or posted
    return found


def holdups(user: User) -> list[Holdup]:
    """For admins. One of some sites learns only of the failures traced to assets there."""
    if not user.may_somewhere(Right.ADMINISTER):
        return []
    held, own = Entry.objects.held(), Asset.objects.for_user(user, Right.ADMINISTER)
    names, found = set(held.values_list("consumer", flat=True).distinct()), []
    for consumer in (one for name, one in REGISTERED.items() if name in names):
        entries = held.filter(consumer=consumer.name)
        assets = own.filter(pk__in=entries.values("culprit")) if consumer.topic in ABOUT_ASSETS else own.none()
        if user.sites_with(Right.ADMINISTER) is not None:
            entries = entries.filter(culprit__in=assets.values("pk"))
        if first := entries.defer("items").order_by("posted").first():
            named = list(assets[:_ASSETS_NAMED])
            found.append(Holdup(str(consumer.label), first.posted, first.error, named, assets.count() - len(named)))
    return found + _unlearnt(user)


def _unlearnt(user: User) -> list[Holdup]:
    """The reason may name a part of any site, so only an admin of all sites is given it."""
    found = []
    for mark in SiblingMark.objects.exclude(failing_since=None).order_by("failing_since")[:_MODELS_NAMED]:
        parts = Asset.objects.for_user(user, Right.ADMINISTER).filter(type=mark.type, model=mark.model)
        if mark.failing_since and (named := list(parts[:_ASSETS_NAMED])):
            label = _("Learning from similar parts of model %(model)s") % {"model": mark.model}
            reason = mark.failure if user.may(Right.ADMINISTER, None) else ""
            found.append(Holdup(label, mark.failing_since, reason, named, parts.count() - len(named)))
    return found
