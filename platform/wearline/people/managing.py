"""Making and changing accounts. An admin of some sites manages only those who work on no other."""

from collections.abc import Collection, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.models import Grant, User
from wearline.accounts.rights import Right, Role
from wearline.core.languages import text_of_label
from wearline.people import names, trail
from wearline.plant import tree
from wearline.plant.changes.writing import changing, edits
from wearline.plant.models import Asset, Change
from wearline.sdk import Text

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
    before, held = (_described(stored), roles_of(stored)) if stored else ({"is_removed": False}, [])
    if stored is None:
        user.set_unusable_password()
    user.is_removed &= not user.is_active
    user.full_clean()
    _check_names(user, stored or User())
    user.save()
    user.grants.all().delete()
    Grant.objects.bulk_create(Grant(user=user, role=role, site_id=site) for role, site in roles)
    if had_admin and not _admins().filter(user__is_active=True).exists():
        raise ValidationError(_("This is the last admin of all sites. Make another one first."))
    sites = {site for _role, site in (*held, *roles)}
    trail.record_for_admins(edits(change, None, before, _described(user), user.username), sites)
    if len(sites) > 1:
        _record_for_each_site(change, user, held, roles)
    return user


def roles_of(user: User) -> Roles:
    return list(user.grants.values_list("role", "site"))


def record_password(user: User, how: str) -> None:
    """That they have set their password. Nothing of the password itself is kept."""
    with changing(user, Change.Source.FORM) as change:
        trail.record_about(change, user, "password", how)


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


def _check_names(user: User, stored: User) -> None:
    """Only a name that changes is checked, so accounts that were alike before go on working."""
    if user.username != stored.username and (other := names.user_name_in_use(user.username, user)):
        message = _("There is an account “%(name)s” already. Capitals do not tell two names apart.") % {"name": other}
        raise ValidationError({"username": message})
    if user.full_name != stored.full_name and names.is_anothers_name(user.full_name, user):
        message = _("Somebody else goes by this name. Add an initial or a middle name that tells the two apart.")
        raise ValidationError({"full_name": message})


def _record_for_each_site(change: Change, user: User, held: Roles, roles: Roles) -> None:
    """A site's admin may not read the whole of a change that reaches beyond it, but is told of their own part."""
    for site in Asset.objects.filter(pk__in=[site for _role, site in set(held) ^ set(roles) if site]):
        before, after = (
            {
                f"role on {site.tag}"[:100]: Text("; ").join(
                    sorted(text_of_label(Role(role).label) for role, pk in one if pk == site.pk)
                )
            }
            for one in (held, roles)
        )
        trail.record_for_admins(edits(change, None, before, after, user.username), [site.pk])


def _described(user: User) -> dict[str, object]:
    roles = Text("; ").join(sorted(one.words for one in user.grants.select_related("site")))
    return {name: getattr(user, name) for name in (*DETAILS, "is_removed")} | {"roles": roles}
