"""The page on which an admin sets one plugin's settings."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.operations.models import PluginSetting
from wearline.operations.plugin_settings import audit_subject, save_settings, stored_settings
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.registry.catalogue import PluginInfo, SettingsInfo
from wearline.registry.host import shared_host
from wearline.registry.labels import label_of
from wearline.registry.process import PluginError
from wearline.ui.schema_forms import SchemaFields
from wearline.ui.stale_forms import EditForm, Replaced, edits_of

_REMOVE = "remove-"


class SettingsForm(EditForm):
    """A secret is never put on the page, nor in the guard's record of it."""

    def __init__(self, data: Any, plugin: PluginInfo, info: SettingsInfo) -> None:
        super().__init__(data)
        self.plugin, self._stored = plugin, stored_settings(plugin.name)
        self.history = edits_of(None, subject=audit_subject(plugin))
        self._properties = info.schema["properties"]
        self.fixed = [(label_of(name, self._properties[name]), variable) for name, variable in info.fixed.items()]
        self._secrets = [name for name in info.secrets if name not in info.fixed]
        plain = {name: one for name, one in self._properties.items() if name not in (*info.fixed, *info.secrets)}
        self._plain = SchemaFields({**info.schema, "properties": plain})
        self._plain.add_to(self, dict(PluginSetting.objects.filter(plugin=plugin.name).values_list("name", "value")))
        for name in self._secrets:
            self._add_secret(name)

    @property
    def plain_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._plain.names]

    @property
    def secret_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name not in self._plain.names]

    def shows_stored(self, name: str) -> bool:
        return name in self._plain.names and super().shows_stored(name)

    def replaced(self) -> Replaced | None:
        return Replaced.by_last(edits_of(None, subject=audit_subject(self.plugin), field__in=self._typed_secrets()))

    def values(self) -> dict[str, Any]:
        return self._plain.values(self) | self._typed_secrets()

    def clean(self) -> None:
        try:
            faults = [] if self.errors else shared_host().setting_faults(self.plugin.name, self._stored | self.values())
        except PluginError as error:
            raise forms.ValidationError(_("The plugin could not check these: %(error)s") % {"error": error}) from None
        for fault in faults:
            if fault.name in self._secrets:
                self.add_error(fault.name, f"{self.fields[fault.name].label}: {fault.reason}")
            else:
                self._plain.show_refusal(self, fault)

    def _add_secret(self, name: str) -> None:
        schema, is_set = self._properties[name], name in self._stored
        label = label_of(name, schema)
        state = _("One is stored. Leave this blank to keep it.") if is_set else _("None is stored.")
        self.fields[name] = forms.CharField(
            label=label,
            help_text=f"{schema.get('description', '')!s} {state}".strip(),
            required=False,
            max_length=10_000,
            widget=forms.PasswordInput({"autocomplete": "new-password"}),
        )
        if is_set:
            remove = _("Remove the stored “%(secret)s”") % {"secret": label}
            self.fields[_REMOVE + name] = forms.BooleanField(label=remove, required=False)

    def _typed_secrets(self) -> dict[str, str | None]:
        typed = self.cleaned_data
        return {name: typed.get(name) or None for name in self._secrets if typed.get(name) or typed.get(_REMOVE + name)}


@needs(Right.ADMINISTER)
@sensitive_post_parameters()
def plugin_settings(request: Request, plugin: str) -> HttpResponse:
    if not request.user.may(Right.ADMINISTER, None):
        raise PermissionDenied
    found = shared_host().catalogue.plugin(plugin)
    if found is None or found.settings is None:
        raise Http404
    form = SettingsForm(request.POST or None, found, found.settings)
    if form.is_valid():
        with changing(request.user, Change.Source.FORM) as change:
            save_settings(change, found, form.values())
        messages.success(request, _("The settings are saved."))
        return redirect("plugins")
    context = {
        "title": _("Settings of the plugin %(plugin)s") % {"plugin": plugin},
        "lead": _("They hold on every site. A change has this plugin's parts reassessed."),
        "form": form,
        "cancel": reverse("plugins"),
    }
    return render(request, "operations/plugin_settings.html", context)
