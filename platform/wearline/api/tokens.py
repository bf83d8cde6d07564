"""Making, recognising and revoking tokens."""

import hashlib
import secrets

from wearline.accounts.models import User
from wearline.api.models import Token
from wearline.plant import moments
from wearline.plant.models import Change, Edit
from wearline.plant.writing import edits

PREFIX = "wl_"
"""Lets a scanner for leaked secrets know one."""


def new_secret() -> str:
    return PREFIX + secrets.token_hex(32)


def issue(change: Change, user: User, label: str, secret: str) -> Token:
    """The same secret again gives the same token."""
    details = {"user": user, "label": label, "ending": secret[-4:]}
    token, is_new = Token.objects.get_or_create(digest=_digest(secret), defaults=details)
    if is_new:
        Edit.objects.bulk_create(edits(change, None, {}, {"API token": token}, user.username))
    return token


def revoke(change: Change, token: Token) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=change.at):
        Edit.objects.bulk_create(edits(change, None, {"API token": token}, {"API token": ""}, token.user.username))


def recognise(secret: str) -> Token | None:
    working = Token.objects.filter(revoked_at=None, user__is_active=True).select_related("user")
    token = working.filter(digest=_digest(secret)).first()
    if token and token.last_used != moments.today():  # By the day, so that reading seldom writes.
        Token.objects.filter(pk=token.pk).update(last_used=moments.today())
    return token


def _digest(secret: str) -> str:
    # A slow hash protects what can be guessed, and 256 random bits cannot be.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
