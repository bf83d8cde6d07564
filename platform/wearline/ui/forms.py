"""Fields and helpers that make every form look and behave alike."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, timezone
from typing import Any

from django import forms
from django.contrib import messages
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.accounts.access import Request
from wearline.plant.changes.writing import Fault, Rejected, changing
from wearline.plant.models import Change


class Renderer(TemplatesSetting):
    form_template_name = "ui/form.html"
    field_template_name = "ui/field.html"


def read_number(text: str) -> float:
    """A typed number, with a decimal comma or point. Raises `ValidationError`."""
    plain = re.sub(r"(?<=\d)\s(?=\d{3}\b)", "", text.strip()).replace("−", "-")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", plain):
        given = {"text": plain, "whole": plain.replace(",", ""), "fraction": plain.replace(",", ".")}
        raise forms.ValidationError(_("%(text)s could mean two things. Type %(whole)s or %(fraction)s.") % given)
    if not re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", plain):
        raise forms.ValidationError(_("“%(text)s” is not a number.") % {"text": text[:40]})
    return float(plain.replace(",", "."))


def write_number(value: object) -> str:
    """The shortest text that reads back as the same value."""
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)


class KeepsUntouched(forms.Field):
    """A box shows less than is stored. Sent back as it was shown, it gives the initial value, whole."""

    _bound: forms.BoundField | None = None

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        self._bound = super().get_bound_field(form, field_name)
        return self._bound

    def clean(self, value: Any) -> Any:
        given, initial = super().clean(value), self._bound.initial if self._bound else None
        return given if given is None or initial is None else self.restored(given, initial)

    def restored(self, given: Any, initial: Any) -> Any:
        """What was given, with whatever its box could not show of the initial value."""
        raise NotImplementedError


class NumberField(KeepsUntouched, forms.FloatField):
    def __init__(self, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput({"inputmode": "decimal", "autocomplete": "off", "class": "short"}))
        super().__init__(**options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(read_number(value) if isinstance(value, str) and value.strip() else value or None)

    def clean(self, value: Any) -> Any:
        return super().clean(str(value) if isinstance(value, int | float) else value)

    def prepare_value(self, value: Any) -> Any:
        if value is None:
            return None
        return f"{value:.12g}" if isinstance(value, float) else str(value)

    def restored(self, given: float, initial: Any) -> float:
        return initial if isinstance(initial, float) and given == float(self.prepare_value(initial)) else given


class NoteField(KeepsUntouched, forms.CharField):
    def __init__(self, rows: int = 2, **options: Any) -> None:
        options.setdefault("label", gettext_lazy("Note"))
        super().__init__(required=False, widget=forms.Textarea({"rows": rows}), **options)

    def to_python(self, value: Any) -> str:
        return re.sub(r"\r\n?", "\n", super().to_python(value) or "")

    def restored(self, given: str, initial: Any) -> str:
        return str(initial) if given == self.to_python(initial) else given


class DayField(forms.DateField):
    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), input_formats=["%Y-%m-%d"], **options)


class _WhenWidget(forms.MultiWidget):
    def __init__(self) -> None:
        day = forms.DateInput({"type": "date", "aria-label": gettext_lazy("Date")}, "%Y-%m-%d")
        super().__init__(
            {"": day, "time": forms.TimeInput({"type": "time", "aria-label": gettext_lazy("Time")}, "%H:%M")}
        )

    def decompress(self, value: date | None) -> list[object]:
        return [value.date(), value.time()] if isinstance(value, datetime) else [value, None]

    def use_required_attribute(self, initial: Any) -> bool:
        return False


class WhenField(KeepsUntouched, forms.MultiValueField):
    """A date with an optional time, in the plant's zone: gives a `date` or a `datetime`, naive if it was edited."""

    def __init__(self, **options: Any) -> None:
        parts = [DayField(required=options.get("required", True)), forms.TimeField(required=False)]
        super().__init__(parts, require_all_fields=False, widget=_WhenWidget(), **options)

    def compress(self, data_list: list[Any]) -> date | None:
        day, time = data_list or (None, None)
        if time is not None and day is None:
            raise forms.ValidationError(_("Give the date too."))
        result: date | None = datetime.combine(day, time) if day and time else day
        return result

    def restored(self, given: date, initial: Any) -> date:
        if not (isinstance(given, datetime) and isinstance(initial, datetime)):
            return given
        if (given.hour, given.minute, given.second) not in [
            (initial.hour, initial.minute, s) for s in (0, initial.second)
        ]:
            return given
        if given.date() != initial.date():
            return datetime.combine(given.date(), initial.time())
        # With its offset fixed: within one zone, Python compares times of the repeated hour by the clock alone.
        offset = initial.utcoffset()
        return initial if offset is None else initial.replace(tzinfo=timezone(offset))


class ReasonField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        options.setdefault("label", gettext_lazy("Why"))
        options.setdefault("help_text", gettext_lazy("Kept with your name in the asset's timeline."))
        super().__init__(max_length=500, **options)


def show_faults(form: forms.BaseForm, faults: Iterable[Fault], names: Mapping[str, str] | None = None) -> None:
    """Put a writer's faults beside their fields; `names` maps its columns to fields that are named otherwise."""
    for fault in faults:
        name = (names or {}).get(fault.field, fault.field)
        form.add_error(name if name in form.fields else None, fault.message)


def show_warnings(request: HttpRequest, warnings: Iterable[Fault]) -> None:
    for message in dict.fromkeys(warning.message for warning in warnings):
        messages.warning(request, message)


@contextmanager
def saving(request: Request, form: forms.BaseForm, names: Mapping[str, str] | None = None) -> Iterator[Change]:
    """A change by this person, with the form's `reason`. If a writer rejects it, the faults become `form.errors`."""
    try:
        with changing(request.user, Change.Source.FORM, form.cleaned_data.get("reason", "")) as change:
            yield change
    except Rejected as rejected:
        show_faults(form, rejected.faults, names)
