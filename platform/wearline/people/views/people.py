from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.people import removal, trail
from wearline.people.forms import OwnAccountForm, PersonForm, RemovalForm
from wearline.people.links import password_link
from wearline.people.managing import DETAILS, managed_by, record_password, roles_of, save_user
from wearline.sdk import Text
from wearline.ui.forms import saving
from wearline.ui.stale_forms import edits_of


@needs(Right.ADMINISTER)
def people(request: Request) -> HttpResponse:
    theirs, shows_removed = managed_by(request.user), "removed" in request.GET
    found = theirs.filter(is_removed=shows_removed).order_by("-is_active", "username").prefetch_related("grants__site")
    context = {
        "page": Paginator(found, 100).get_page(request.GET.get("page")),
        "shows_removed": shows_removed,
        "has_removed": theirs.filter(is_removed=True).exists(),
    }
    return render(request, "people/people.html", context)


@needs(Right.ADMINISTER)
def person(request: Request, pk: int | None = None) -> HttpResponse:
    stored = None if pk is None else get_object_or_404(managed_by(request.user), pk=pk)
    title = str(stored or _("Add a person"))
    form = PersonForm(request.POST or None, request.user, stored)
    if form.is_valid():
        user, wants_link = stored or User(), stored is None or "link" in request.POST
        vars(user).update({name: form.cleaned_data[name] for name in DETAILS})
        try:
            with saving(request, form) as change:
                save_user(change, user, form.roles())
                if wants_link:
                    trail.record_about(change, user, "password link", Text("issued"))
        except ValidationError as error:
            _show_error(form, error)
        else:
            return _show_link(request, user) if wants_link else redirect("people")
    context = {"title": title, "form": form, "person": stored, "cancel": reverse("people")}
    if stored and stored.is_removed:
        context["lead"] = _("This person was removed. To bring them back, tick “May sign in” and make a password link.")
    return render(request, "people/person.html", context)


@needs(Right.ADMINISTER)
def remove(request: Request, pk: int) -> HttpResponse:
    leaver = get_object_or_404(managed_by(request.user), pk=pk)
    form = RemovalForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            with saving(request, form) as change:
                removal.remove_person(change, leaver)
        except ValidationError as error:
            _show_error(form, error)
        if not form.errors:
            messages.success(request, _("%(name)s is removed.") % {"name": leaver})
            return redirect("people")
    context = {
        "title": _("Remove %(name)s?") % {"name": leaver},
        "form": form,
        "consequences": removal.what_follows(leaver),
        "submit": _("Remove"),
        "cancel": reverse("person", args=[pk]),
    }
    return render(request, "people/remove.html", context)


@needs(Right.VIEW)
def account(request: Request) -> HttpResponse:
    user = User.objects.get(pk=request.user.pk)  # The request's own was read before a save takes its turn.
    form = OwnAccountForm(request.POST or None, initial=_own_values(user))
    form.history = edits_of(None, subject=user.username)
    if form.is_valid():
        for name, value in form.cleaned_data.items():
            setattr(user, name, value)
        try:
            with saving(request, form) as change:
                save_user(change, user, roles_of(user))
        except ValidationError as error:
            _show_error(form, error)
        else:
            messages.success(request, _("Saved."))
            return redirect("account")
    lead = "; ".join(map(str, user.grants.select_related("site")))
    return render(request, "people/account.html", {"title": _("Your account"), "lead": lead, "form": form})


@needs(Right.VIEW)
def change_password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, request.POST or None)
    if form.is_valid():
        with transaction.atomic():
            request.user.set_password(form.cleaned_data["new_password1"])
            request.user.save(update_fields=["password"])
            record_password(request.user, Text("changed"))
        update_session_auth_hash(request, request.user)
        messages.success(request, _("Your password is changed, and your other devices are signed out."))
        return redirect("account")
    context = {"title": _("Change your password"), "form": form, "cancel": reverse("account")}
    return render(request, "ui/form_page.html", context)


def _show_error(form: forms.Form, error: ValidationError) -> None:
    by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
    for name, faults in by_field.items():
        form.add_error(name if name in form.fields else None, ValidationError(faults))


def _own_values(user: User) -> dict[str, object]:
    return {name: getattr(user, name) for name in OwnAccountForm.base_fields}


def _show_link(request: Request, user: User) -> HttpResponse:
    link = (settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/")) + password_link(user)
    return render(request, "people/link.html", {"person": user, "link": link})
