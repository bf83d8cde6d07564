from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.forms import OwnAccountForm, PersonForm
from wearline.accounts.links import password_link
from wearline.accounts.models import User
from wearline.accounts.people import DETAILS, managed_by, save_user
from wearline.accounts.rights import Right
from wearline.plant.models import Edit
from wearline.ui.forms import saving
from wearline.ui.stale_forms import edits_of


@needs(Right.ADMINISTER)
def people(request: Request) -> HttpResponse:
    found = managed_by(request.user).order_by("-is_active", "username").prefetch_related("grants__site")
    return render(request, "accounts/people.html", {"page": Paginator(found, 100).get_page(request.GET.get("page"))})


@needs(Right.ADMINISTER)
def person(request: Request, pk: int | None = None) -> HttpResponse:
    stored = None if pk is None else get_object_or_404(managed_by(request.user), pk=pk)
    form = PersonForm(request.POST or None, request.user, stored)
    if form.is_valid():
        user, wants_link = stored or User(), stored is None or "link" in request.POST
        vars(user).update({name: form.cleaned_data[name] for name in DETAILS})
        try:
            with saving(request, form) as change:
                save_user(change, user, form.roles())
                if wants_link:
                    Edit.objects.create(change=change, subject=user.username, field="password link", after="issued")
        except ValidationError as error:
            form.add_error(None, error.messages)
        else:
            return _show_link(request, user) if wants_link else redirect("people")
    context = {"title": str(stored or _("Add a person")), "form": form, "person": stored, "cancel": reverse("people")}
    return render(request, "accounts/person.html", context)


@needs(Right.VIEW)
def account(request: Request) -> HttpResponse:
    user = User.objects.get(pk=request.user.pk)  # The request's own was read before a save takes its turn.
    form = OwnAccountForm(request.POST or None, initial=_own_values(user))
    form.history = edits_of(None, subject=user.username)
    if form.is_valid():
        for name, value in form.cleaned_data.items():
            setattr(user, name, value)
        with saving(request, form) as change:
            save_user(change, user, list(user.grants.values_list("role", "site")))
        messages.success(request, _("Saved."))
        return redirect("account")
    lead = "; ".join(map(str, user.grants.select_related("site")))
    return render(request, "accounts/account.html", {"title": _("Your account"), "lead": lead, "form": form})


@needs(Right.VIEW)
def change_password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password is changed, and your other devices are signed out."))
        return redirect("account")
    context = {"title": _("Change your password"), "form": form, "cancel": reverse("account")}
    return render(request, "ui/form_page.html", context)


def _own_values(user: User) -> dict[str, object]:
    return {name: getattr(user, name) for name in OwnAccountForm.base_fields}


def _show_link(request: Request, user: User) -> HttpResponse:
    link = (settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/")) + password_link(user)
    return render(request, "accounts/link.html", {"person": user, "link": link})
