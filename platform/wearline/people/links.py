"""One-time links. Each stops working once its owner has signed in, or after three days."""

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator, default_token_generator
from django.core.signing import BadSignature, TimestampSigner
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from wearline.accounts.models import User


class _SignInTokens(PasswordResetTokenGenerator):
    key_salt = "wearline.sign-in-link"


sign_in_tokens = _SignInTokens()


def password_link(user: User) -> str:
    """The path at which `user` sets a password."""
    uid = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("set-password", args=[uid, default_token_generator.make_token(user)])


def sign_in_link(user: User) -> str:
    """A path that signs `user` in, for the demo."""
    return reverse("sign-in-by-link", args=[user.pk, sign_in_tokens.make_token(user)])


def first_admin_link() -> str:
    """The path that creates an admin, for as long as there is none."""
    return reverse("first-admin", args=[_first_admin_signer().sign("first")])


def is_first_admin_token(token: str) -> bool:
    try:
        return bool(_first_admin_signer().unsign(token, max_age=settings.PASSWORD_RESET_TIMEOUT))
    except BadSignature:
        return False


def _first_admin_signer() -> TimestampSigner:
    return TimestampSigner(salt="wearline.first-admin", sep=".")
