from collections.abc import Sequence

from django.db import transaction

from wearline.accounts.models import Grant, User


@transaction.atomic
def add_user(username: str, role: str, site_ids: Sequence[int] = (), **details: str) -> User:
    """An account with no password yet, for all sites unless some are named. Raises `ValidationError`."""
    user = User(username=username, **details)
    user.set_unusable_password()
    user.full_clean()
    user.save()
    sites: Sequence[int | None] = site_ids or [None]
    Grant.objects.bulk_create(Grant(user=user, role=role, site_id=site) for site in sites)
    return user
