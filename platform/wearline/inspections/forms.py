from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.inspections.models import Point
from wearline.ui.forms import DayField, NumberField, ReasonField
from wearline.ui.stale_forms import EditForm


class PointForm(forms.Form):
    point = forms.CharField(label=_("What is measured"), max_length=100, help_text=_("Such as “thickness” or “north”."))
    unit = forms.CharField(label=_("Unit"), max_length=40, required=False, widget=forms.TextInput({"class": "short"}))
    limit = NumberField(label=_("Limit"), required=False, help_text=_("The value at which the part is finished."))
    as_new = NumberField(label=_("Value as new"), required=False, help_text=_("If known, it sharpens the forecast."))
    warning_level = NumberField(label=_("Warning level"), required=False, help_text=_("Past it, the part is to plan."))
    direction = forms.ChoiceField(
        label=_("Direction"),
        required=False,
        choices=[("", _("Tell it from the value as new, the name or the trend")), *Point.Direction.choices],
    )
    shape = forms.ChoiceField(label=_("Shape of wear"), choices=Point.Shape.choices, initial=Point.Shape.AUTO)


class PointChangeForm(PointForm, EditForm):
    together = [("unit", "limit"), ("unit", "as_new"), ("unit", "warning_level")]

    since = DayField(
        label=_("These hold from"), required=False, help_text=_("Leave it blank to correct the part now fitted.")
    )
    reason = ReasonField(required=False)
