"""One-time links. Each stops working once its owner has signed in, or after three days."""

from django.contrib.auth.tokens import PasswordResetTokenGenerator, default_token_generator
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
