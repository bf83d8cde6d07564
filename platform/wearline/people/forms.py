from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right, Role
from wearline.people import throttle
from wearline.people.managing import Roles
from wearline.plant.models import Asset
from wearline.ui.forms import ReasonField
from wearline.ui.stale_forms import EditForm, edits_of


class SignInForm(auth_forms.AuthenticationForm):
    is_throttled = False

    def clean(self) -> dict[str, Any]:
        assert self.request is not None
        name = f"name:{self.cleaned_data.get('username', '')}"
        from_address = throttle.allow(f"address:{self.request.META.get('REMOTE_ADDR')}", throttle.TRIES_PER_ADDRESS)
        if not from_address or not throttle.allow(name, throttle.TRIES_PER_NAME):
            self.is_throttled = True
            raise forms.ValidationError(_("Too many tries. Wait a quarter of an hour, or ask an admin for a link."))
        cleaned = super().clean()
        if self.get_user():
            throttle.forget(name)
            from_address.delete()
        return cleaned


class ResetForm(forms.Form):
    email = forms.EmailField(label=_("Email address"), max_length=254)


class FirstAdminForm(forms.Form):
    username = forms.CharField(label=_("User name"), max_length=150)
    full_name = forms.CharField(label=_("Full name"), max_length=150, required=False)
    password = forms.CharField(
        label=_("Password"),
        strip=False,
        validators=[validate_password],
        help_text=_("At least 10 characters."),
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class AccountForm(EditForm):
    full_name = forms.CharField(
        label=_("Full name"), max_length=150, required=False, help_text=_("Shown with what is recorded and signed.")
    )
    email = forms.EmailField(
        label=_("Email address"), max_length=254, required=False, help_text=_("For notifications and password resets.")
    )


class RemovalForm(forms.Form):
    reason = ReasonField(required=False, help_text=_("Kept with your name in the audit trail."))


class OwnAccountForm(AccountForm):
    prefers_inches = forms.BooleanField(label=_("Type readings in inch units"), required=False)


class PersonForm(AccountForm):
    """With a choice of role for each site that `admin` looks after."""

    username = forms.CharField(label=_("User name"), max_length=150)
    is_active = forms.BooleanField(label=_("May sign in"), required=False, initial=True)

    def __init__(self, data: Any, admin: User, person: User | None) -> None:
        super().__init__(data, initial=vars(person) if person else None, field_order=["username", "full_name", "email"])
        self.history = edits_of(None, subject=person.username) if person else None
        sites: dict[int | None, Any] = {None: _("Role on all sites")} if admin.may(Right.ADMINISTER, None) else {}
        for site in Asset.objects.for_user(admin, Right.ADMINISTER).sites()[:500]:
            sites[site.pk] = _("Role on %(site)s") % {"site": site.name}
        held: dict[int | None, str] = dict(person.grants.values_list("site", "role")) if person else {}
        self._kept = [(role, site) for site, role in held.items() if site not in sites]
        self._sites = list(sites)
        for pk, label in sites.items():
            self.fields[f"role-{pk or 'all'}"] = forms.ChoiceField(
                label=label, choices=[("", _("None")), *Role.choices], required=False, initial=held.get(pk)
            )

    def roles(self) -> Roles:
        chosen = ((self.cleaned_data.get(f"role-{pk or 'all'}"), pk) for pk in self._sites)
        return [*self._kept, *((role, pk) for role, pk in chosen if role)]

    def clean(self) -> None:
        if not self.roles():
            raise forms.ValidationError(_("Choose a role on at least one site."))
