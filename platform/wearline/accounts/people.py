"""Making and changing accounts. An admin of some sites manages only those who work on no other."""

from collections.abc import Collection, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.models import Grant, User
from wearline.accounts.rights import Right, Role
from wearline.plant import tree
from wearline.plant.models import Change, Edit
from wearline.plant.writing import changing, edits

Roles = Collection[tuple[str, int | None]]
"""Each role with its site's id, or None for all sites."""

DETAILS = ("username", "full_name", "email", "is_active")


def add_user(username: str, role: str, site_ids: Sequence[int] = (), **details: str) -> User:
    """An account with no password yet, for all sites unless some are named. Raises `ValidationError`."""
    sites: Sequence[int | None] = site_ids or [None]
    with changing(None, Change.Source.COMMAND) as change:
        return save_user(change, User(username=username, **details), [(role, site) for site in sites])


@transaction.atomic
def save_user(change: Change, user: User, roles: Roles) -> User:
    """Raises `ValidationError`."""
    tree.lock()
    stored, had_admin = User.objects.filter(pk=user.pk).first(), _admins().filter(user__is_active=True).exists()
    before = _described(stored) if stored else {}
    if stored is None:
        user.set_unusable_password()
    user.full_clean()
    user.save()
    user.grants.all().delete()
    Grant.objects.bulk_create(Grant(user=user, role=role, site_id=site) for role, site in roles)
    if had_admin and not _admins().filter(user__is_active=True).exists():
        raise ValidationError(_("This is the last admin of all sites. Make another one first."))
    Edit.objects.bulk_create(edits(change, None, before, _described(user), user.username))
    return user


def managed_by(admin: User) -> QuerySet[User]:
    sites = admin.sites_with(Right.ADMINISTER)
    if sites is None:
        return User.objects.all()
    inside, outside = Grant.objects.filter(site__in=sites), Grant.objects.exclude(site__in=sites)
    return User.objects.filter(pk__in=inside.values("user")).exclude(pk__in=outside.values("user"))


def needs_first_admin() -> bool:
    return not _admins().exists()


def _admins() -> QuerySet[Grant]:
    return Grant.objects.filter(role=Role.ADMIN, site=None)


def _described(user: User) -> dict[str, object]:
    roles = "; ".join(sorted(map(str, user.grants.select_related("site"))))
    return {name: getattr(user, name) for name in DETAILS} | {"roles": roles}
