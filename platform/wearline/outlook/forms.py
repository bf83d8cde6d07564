from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.accounts.models import User
from wearline.core import plant_time
from wearline.outlook.shutdowns import MOST_YEARS, PLANNERS
from wearline.plant.models import Asset
from wearline.ui.forms import DayField
from wearline.ui.stale_forms import EditForm

MOST_ORDERS = 200


class SiteField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def __init__(self, **options: Any) -> None:
        super().__init__(Asset.objects.none(), label=_("Site"), to_field_name="tag", **options)

    def label_from_instance(self, site: Any) -> str:
        return str(site.name)


class SiteForm(forms.Form):
    site = SiteField(required=False, empty_label=_("All sites"))

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data)
        field: Any = self.fields["site"]
        field.queryset = Asset.objects.for_user(user).sites().only("tag", "name", "parent", "site")


class DayForm(SiteForm):
    until = DayField(label=_("Look ahead to"))
    field_order = ["until", "site"]

    def clean_until(self) -> date:
        until: date = self.cleaned_data["until"]
        if until < plant_time.today() or until.year > plant_time.today().year + MOST_YEARS:
            raise forms.ValidationError(_("Give a day from today to %(years)s years ahead.") % {"years": MOST_YEARS})
        return until


class ShutdownForm(EditForm):
    site = SiteField(empty_label=None)
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("Such as “Spring shutdown”."))
    starts = DayField(label=_("First day"))
    ends = DayField(label=_("Last day"))

    def __init__(self, data: Any, user: User, **options: Any) -> None:
        super().__init__(data, **options)
        as_engineer, as_manager = (Asset.objects.for_user(user, right).sites() for right in PLANNERS)
        field: Any = self.fields["site"]
        field.queryset = as_engineer | as_manager


class OrdersForm(forms.Form):
    parts = forms.ModelMultipleChoiceField(
        Asset.objects.none(),
        error_messages={
            "required": _("Tick the parts first."),
            "invalid_choice": _("One of those parts is not on this shutdown's site."),
        },
    )

    def __init__(self, data: Any, site: Asset) -> None:
        super().__init__(data)
        field: Any = self.fields["parts"]
        field.queryset = Asset.objects.filter(site=site)

    def clean_parts(self) -> Any:
        if len(self.cleaned_data["parts"]) > MOST_ORDERS:
            raise forms.ValidationError(_("Tick at most %(most)s parts at a time.") % {"most": MOST_ORDERS})
        return self.cleaned_data["parts"]
