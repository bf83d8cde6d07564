from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.core import units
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
    unit_was_wrong = forms.BooleanField(
        label=_("The unit was wrong: keep every number, and give it the unit above"), required=False
    )
    field_order = ["point", "unit", "unit_was_wrong"]

    def clean(self) -> dict[str, Any]:
        given = super().clean() or {}
        is_changed = units.spelt(given.get("unit", "")) not in ("", self.initial["unit"])
        if is_changed and "unit_was_wrong" in self.fields and not given.get("unit_was_wrong"):
            self.add_error("unit", _("The readings will not be converted. If only the unit was wrong, tick the box."))
        return given
