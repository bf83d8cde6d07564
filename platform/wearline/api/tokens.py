"""Making, recognising and revoking tokens."""

import hashlib
import secrets

from django.utils.translation import ngettext

from wearline.accounts.models import User
from wearline.api.models import Token
from wearline.core import plant_time
from wearline.people.trail import record_about
from wearline.plant.models import Change

PREFIX = "wl_"
"""Lets a scanner for leaked secrets know one."""


def new_secret() -> str:
    return PREFIX + secrets.token_hex(32)


def issue(change: Change, user: User, label: str, secret: str) -> Token:
    """The same secret again gives the same token."""
    details = {"user": user, "label": label, "ending": secret[-4:]}
    token, is_new = Token.objects.get_or_create(digest=_digest(secret), defaults=details)
    if is_new:
        record_about(change, user, "API token", str(token))
    return token


def revoke(change: Change, token: Token) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=change.at):
        record_about(change, token.user, "API token", "", before=str(token))


def revoke_all(change: Change, user: User) -> None:
    for token in user.tokens.filter(revoked_at=None):
        revoke(change, token)


def warning_of_removal(user: User) -> str:
    labels = list(user.tokens.filter(revoked_at=None).order_by("pk").values_list("label", flat=True))
    words = ngettext(
        "Their API token is revoked, so whatever uses it stops working: %(labels)s.",
        "Their API tokens are revoked, so whatever uses them stops working: %(labels)s.",
        len(labels),
    )
    return words % {"labels": "; ".join(labels)} if labels else ""


def recognise(secret: str) -> Token | None:
    working = Token.objects.filter(revoked_at=None, user__is_active=True).select_related("user")
    token = working.filter(digest=_digest(secret)).first()
    if token and token.last_used != plant_time.today():  # By the day, so that reading seldom writes.
        Token.objects.filter(pk=token.pk).update(last_used=plant_time.today())
    return token


def _digest(secret: str) -> str:
    # A slow hash protects what can be guessed, and 256 random bits cannot be.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
