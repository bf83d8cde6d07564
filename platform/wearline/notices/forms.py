from urllib.parse import urlsplit

from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.notices.models import Schedule
from wearline.plant.models import Asset
from wearline.ui.stale_forms import EditForm, Replaced, edits_of


class PreferenceForm(EditForm):
    sites = forms.ModelMultipleChoiceField(
        Asset.objects.none(), label=_("Sites to follow"), required=False, widget=forms.CheckboxSelectMultiple
    )
    by_mail = forms.BooleanField(label=_("Mail me each notification"), required=False)
    weekly_digest = forms.BooleanField(label=_("Mail me a digest on Mondays"), required=False)


class ScheduleForm(EditForm):
    site = forms.ModelChoiceField(Asset.objects.none(), label=_("Site"), empty_label=None)
    every = forms.TypedChoiceField(label=_("How often"), choices=Schedule.Every.choices, coerce=int, initial=24)
    at = forms.TimeField(label=_("At"), initial="02:00", widget=forms.TimeInput({"type": "time"}, "%H:%M"))

    def replaced(self) -> Replaced | None:
        if Schedule.objects.filter(**self.cleaned_data).exists():
            return None
        return Replaced.by_last(edits_of(self.cleaned_data["site"].pk, field="reassessment"))


class WebhookForm(EditForm):
    url = forms.CharField(label=_("Address"), max_length=500, help_text=_("Redirects are not followed."))
    site = forms.ModelChoiceField(Asset.objects.none(), label=_("Site"), required=False, empty_label=_("All sites"))
    on_status = forms.BooleanField(label=_("When a part's status changes"), required=False, initial=True)
    on_orders = forms.BooleanField(label=_("When a work order is raised or changed"), required=False, initial=True)
    is_active = forms.BooleanField(label=_("Active"), required=False, initial=True)

    def clean_url(self) -> str:
        url: str = self.cleaned_data["url"]
        try:
            parts = urlsplit(url)
            is_sound = (
                parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and "@" not in parts.netloc
            )
        except ValueError:
            is_sound = False
        if not (is_sound and url.isascii() and url.isprintable() and " " not in url):
            raise forms.ValidationError(_("Give an http:// or https:// address, with no spaces and no user name."))
        return url
