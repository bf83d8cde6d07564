"""The pages that a stranger may open."""

import logging
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _

from wearline.accounts.access import public
from wearline.accounts.models import User
from wearline.accounts.rights import Role
from wearline.people import links, throttle
from wearline.people.forms import FirstAdminForm, ResetForm, SignInForm
from wearline.people.managing import needs_first_admin, record_password, save_user
from wearline.plant import tree
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.sdk import Text

logger = logging.getLogger(__name__)


class _SignIn(auth_views.LoginView):
    form_class = SignInForm
    template_name = "people/sign_in.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(is_new=not User.objects.exists(), **context)

    def form_invalid(self, form: Any) -> HttpResponse:
        return self.render_to_response(self.get_context_data(form=form), status=429 if form.is_throttled else 200)


class _SetPassword(auth_views.PasswordResetConfirmView):
    template_name, post_reset_login, success_url = "people/set_password.html", True, reverse_lazy("today")

    def form_valid(self, form: Any) -> HttpResponse:
        with transaction.atomic():
            record_password(form.user, Text("set through a link"))
            return super().form_valid(form)


sign_in = public(_SignIn.as_view())
sign_out = public(auth_views.LogoutView.as_view())
set_password = public(_SetPassword.as_view())


@public
def sign_in_by_link(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    user = User.objects.filter(pk=pk, is_active=True).first()
    if user is not None and links.sign_in_tokens.check_token(user, token):
        auth.login(request, user)
    elif not request.user.is_authenticated:
        return _spent_link(request)
    return redirect("today")


@public
def first_admin(request: HttpRequest, token: str) -> HttpResponse:
    if not links.is_first_admin_token(token) or not needs_first_admin():
        return _spent_link(request)
    form = FirstAdminForm(request.POST or None)
    if form.is_valid():
        try:
            auth.login(request, _create_first_admin(**form.cleaned_data))
        except ValidationError as error:
            form.add_error(None, error.messages)
        else:
            return redirect("today")
    return render(request, "people/first_admin.html", {"form": form})


@public
def reset(request: HttpRequest) -> HttpResponse:
    # The link's address comes from the settings: a request's Host header could be anybody's.
    form = ResetForm(request.POST or None) if settings.EMAIL_HOST and settings.PUBLIC_URL else None
    if form and form.is_valid():
        _mail_links(form.cleaned_data["email"])
        messages.info(request, _("If an account has that address, a link is on its way."))
        return redirect("sign-in")
    return render(request, "people/reset.html", {"form": form})


def _create_first_admin(password: str, **details: str) -> User:
    with changing(None, Change.Source.FORM) as change:
        tree.lock()
        if not needs_first_admin():
            raise ValidationError(_("An admin has just been created."))
        user = save_user(change, User(**details), [(Role.ADMIN, None)])
        user.set_password(password)
        user.save()
        return user


def _mail_links(address: str) -> None:
    if not throttle.allow(f"reset:{address}", throttle.RESETS_PER_ADDRESS):
        return
    for user in User.objects.filter(email__iexact=address, is_active=True):
        body = _("This link sets a new password for %(name)s. It works once, within three days:\n\n%(link)s\n")
        given = {"name": user.username, "link": settings.PUBLIC_URL + links.password_link(user)}
        try:
            send_mail(_("Your Wearline password"), body % given, None, [user.email])
        except OSError as error:
            logger.error("A password link could not be mailed: %s", error)


def _spent_link(request: HttpRequest) -> HttpResponse:
    return render(request, "people/set_password.html", status=403)
