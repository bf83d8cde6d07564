"""Correcting one reading: in the person's units, and with a surprise queried as on the inspection form."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline import sdk
from wearline.core import plant_time
from wearline.inspections.models import Reading
from wearline.inspections.readings import MAX_NOTE, ReadingRow
from wearline.rounds.items import INCH, METRIC, add_history, point_item
from wearline.rounds.layout import query_words
from wearline.ui.forms import NoteField, NumberField, ReasonField, WhenField, write_number
from wearline.ui.stale_forms import EditForm


class ReadingCorrectionForm(EditForm):
    units = forms.CharField(required=False, widget=forms.HiddenInput)
    value = NumberField()
    sure = forms.CharField(label=gettext_lazy("I checked: it is right"), required=False, widget=forms.HiddenInput)
    date = WhenField(label=gettext_lazy("When"))
    note = NoteField(max_length=MAX_NOTE)
    reason = ReasonField()

    def __init__(self, old: Reading, system: str, data: Any = None) -> None:
        # The units that the form was shown in hold, even if the person has chosen others since.
        self.system = data["units"] if data and data.get("units") in (METRIC, INCH) else system
        self.old, self.item = old, point_item(old.point)
        unit = self.item.unit_in(self.system)
        shown = old.value if unit == self.item.unit else float(f"{self.item.shown(old.value, self.system):.6g}")
        super().__init__(data, initial={"units": self.system, "value": shown, "date": old.when, "note": old.note})
        self.record = old
        self.fields["value"].label = ", ".join(filter(None, [self.item.name, unit]))
        if unit != self.item.unit:
            stored = sdk.figure(old.value, self.item.unit, digits=9)
            self.fields["value"].help_text = _("It is stored as %(value)s.") % {"value": stored}

    def row(self) -> ReadingRow:
        old, given = self.old, self.cleaned_data
        is_untouched = given["value"] == self.initial["value"]
        value = old.value if is_untouched else self.item.stored(given["value"], self.system)
        return ReadingRow(
            self.item.asset.tag, self.item.name, self._when(), value, "", old.piece, old.inspector, given["note"]
        )

    def query(self, row: ReadingRow) -> str:
        """What is surprising about an edited reading, unless it was confirmed. Ask once the old one is void."""
        at, number = plant_time.instant(row.date), write_number(row.value)
        if (row.value, at.timestamp()) == (self.old.value, plant_time.instant(self.old.when).timestamp()):
            return ""
        # A confirmation names its value, so it does not carry over to another.
        if self.cleaned_data["sure"] == number:
            return ""
        add_history([self.item], before=at)
        if not (side := self.item.expected.side(row.value)):
            return ""
        self.fields["sure"].widget = forms.CheckboxInput({"value": number}, check_test=lambda _sent: False)
        return query_words(self.item, side)

    def _when(self) -> plant_time.When:
        """A piece that is given the minute of a set joins that set."""
        when: plant_time.When = self.cleaned_data["date"]
        is_typed = isinstance(when, datetime) and when.tzinfo is None
        if not (self.old.piece and is_typed and plant_time.EARLIEST.year <= when.year <= plant_time.today().year):
            return when
        minute = plant_time.instant(when).replace(second=0, microsecond=0)
        pieces = Reading.objects.live().filter(point=self.old.point_id, date_only=False).exclude(piece="")
        same = pieces.filter(at__gte=minute, at__lt=minute + timedelta(minutes=1))
        return same.order_by("at").values_list("at", flat=True).last() or when
