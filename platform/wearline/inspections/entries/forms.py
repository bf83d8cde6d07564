from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _
from numpy.typing import NDArray

from wearline.core import plant_time
from wearline.inspections.entries import drawings
from wearline.inspections.entries.samples import read_samples
from wearline.inspections.entries.writing import FIELD_PREFIX, EntryRow
from wearline.inspections.models import Entry, Pinning, Point
from wearline.inspections.readings import MAX_NOTE
from wearline.plant.models import Asset, Change
from wearline.registry.catalogue import EntryKindInfo
from wearline.ui.forms import NoteField, NumberField, ReasonField, WhenField
from wearline.ui.schema_forms import SchemaFields
from wearline.ui.stale_forms import EditForm, Replaced


class EntryForm(EditForm):
    """For a new entry or, given `old`, for its correction."""

    date = WhenField(label=_("When"), initial=plant_time.today)
    samples = forms.FileField(label=_("File of samples"), widget=forms.FileInput({"accept": ".csv,.txt,.tsv,.dat"}))
    note = NoteField(max_length=MAX_NOTE)

    def __init__(self, kind: EntryKindInfo, old: Entry | None, data: Any = None, files: Any = None) -> None:
        super().__init__(data, files, initial={"date": old.when, "note": old.note} if old else None)
        self.kind, self.old, self._own = kind, old, SchemaFields(kind.schema, FIELD_PREFIX)
        self.record = old
        self._own.add_to(self, old.fields if old else {})
        if kind.samples:
            advice = _("Leave it blank to keep the samples.") if old else _("CSV or text; a header or times may stay.")
            self.fields["samples"].help_text = f"{kind.samples}. {advice}"
            self.fields["samples"].required = old is None
        else:
            del self.fields["samples"]
        if old:
            self.fields["reason"] = ReasonField()

    @property
    def own_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._own.names]

    def clean_samples(self) -> NDArray[np.float64] | None:
        if file := self.cleaned_data["samples"]:
            return read_samples(file)
        return np.frombuffer(self.old.samples, "<f8") if self.old and self.old.samples else None

    def row(self, part: Asset) -> EntryRow:
        given = self.cleaned_data
        return EntryRow(
            part.tag, self.kind.id, given["date"], self._own.values(self), given.get("samples"), given["note"]
        )


class VoidForm(forms.Form):
    reason = ReasonField()


class DrawingForm(EditForm):
    image = forms.FileField(
        label=_("Drawing or photo"),
        help_text=_("A PNG, JPEG or WebP image of up to 20 MB. A new image starts with no pins."),
        widget=forms.FileInput({"accept": drawings.ACCEPT}),
    )

    def __init__(self, part: Asset, data: Any = None, files: Any = None) -> None:
        super().__init__(data, files)
        self.part = part

    def replaced(self) -> Replaced | None:
        drawing, sent = drawings.drawing_of(self.part), self.cleaned_data["image"]
        if drawing is None or (sent and sent.name == drawing.name):  # As when the form is sent twice.
            return None
        return Replaced(Change.objects.get(pk=drawing.change_id), drawing.name)


class PinsForm(EditForm):
    drawing = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**62)

    def __init__(self, drawing: drawings.Drawing, points: list[Point], data: Any = None) -> None:
        initial: dict[str, Any] = {"drawing": drawing.attachment_id}
        for pin in drawing.pins:
            initial |= {f"across-{pin.point_id}": pin.across, f"down-{pin.point_id}": pin.down}
        super().__init__(data, initial=initial)
        self.points, self.record = points, Pinning.objects.live().filter(drawing=drawing.attachment_id).last()
        self.together = [(f"across-{point.pk}", f"down-{point.pk}") for point in points]
        for point in points:
            for axis, label in (("across", _("%(point)s: per cent across")), ("down", _("%(point)s: per cent down"))):
                field = NumberField(required=False, min_value=0, max_value=100)
                field.widget.attrs |= {"aria-label": label % {"point": point.name}, "data-axis": axis}
                self.fields[f"{axis}-{point.pk}"] = field

    @property
    def rows(self) -> list[tuple[Point, forms.BoundField, forms.BoundField]]:
        return [(point, self[f"across-{point.pk}"], self[f"down-{point.pk}"]) for point in self.points]

    def clean(self) -> None:
        self.places: dict[int, tuple[float, float]] = {}
        for point, *pair in self.rows:
            across, down = (self.cleaned_data.get(field.name) for field in pair)
            if across is not None and down is not None:
                self.places[point.pk] = (across, down)
            elif (across, down) != (None, None) and not any(field.errors for field in pair):
                self.add_error(pair[0].name, _("Give both figures, or neither."))
