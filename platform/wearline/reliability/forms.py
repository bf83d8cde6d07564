"""What a reader asks of the indicators. It all stays in the URL."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.core import plant_time
from wearline.reliability.periods import BadPeriod, Period
from wearline.ui.forms import DayField, NumberField

_GIVEN = ("mission_h", "target_mtbf_h", "required_life", "planned_cost", "failure_cost")


def _amount(label: Any) -> NumberField:
    return NumberField(label=label, required=False, min_value=0.001, max_value=1e12)


class PeriodForm(forms.Form):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["from"] = DayField(label=_("From"), required=False)
        self.fields["to"] = DayField(label=_("To the start of"), required=False)

    def period(self, first: date) -> Period | None:
        """From `first` until today, unless others are given; None if anything in the form is at fault."""
        if not self.is_valid():
            return None
        start = self.cleaned_data["from"]
        end = self.cleaned_data["to"] or max(plant_time.today(), start or first) + timedelta(days=start != date.max)
        try:
            return Period.of_days(start or (first if first < end else plant_time.EARLIEST), end)
        except BadPeriod as error:
            self.add_error(error.name, str(error))
            return None


class Questions(PeriodForm):
    mission_h = _amount(_("Length of a run, h"))
    target_mtbf_h = _amount(_("MTBF to prove, h"))
    required_life = _amount(_("Life to prove"))
    planned_cost = _amount(_("Cost of a planned change"))
    failure_cost = _amount(_("Cost of a failure"))
    mode = forms.ChoiceField(label=_("Life distribution for the mode"), required=False)

    def offer_modes(self, modes: Iterable[str]) -> None:
        field: Any = self.fields["mode"]
        field.choices = [("", _("All modes")), *((mode, mode) for mode in modes)]

    @property
    def given(self) -> dict[str, float]:
        return {name: self.cleaned_data[name] for name in _GIVEN if self.cleaned_data.get(name)}

    @property
    def further(self) -> list[forms.BoundField]:
        return [self[name] for name in (*_GIVEN, "mode")]

    @property
    def asks_further(self) -> bool:
        return any(field.value() for field in self.further)
