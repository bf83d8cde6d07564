"""The upload form, and the preview's form of answers, mappings and limits."""

import uuid
from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.exchange.files import plugin_files
from wearline.exchange.files.sheets import TooLarge
from wearline.exchange.models import Import
from wearline.exchange.notes import Place
from wearline.exchange.parsing.sources import check_sizes
from wearline.exchange.reports import Choices, Mapping, MissingPoint, NewParts, SheetSummary, question_key
from wearline.exchange.sheet_form import SheetFields
from wearline.plant.models import Asset
from wearline.ui.forms import NumberField

MOST_LISTED_POINTS = 300
MOST_MAPPED_COLUMNS = 500
KIND_NAMES = {
    "assets": gettext_lazy("Assets"),
    "points": gettext_lazy("Points"),
    "meters": gettext_lazy("Meter readings"),
    "readings": gettext_lazy("Readings"),
    "repairs": gettext_lazy("Repairs"),
    "entries": gettext_lazy("Findings and other entries"),
    "plans": gettext_lazy("PM schedules"),
    "orders": gettext_lazy("Work orders"),
    "spares": gettext_lazy("Spares"),
}

_LEVELS = {"limit": gettext_lazy("Limit"), "initial": gettext_lazy("As new")}


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> "list[UploadedFile[bytes]]":
        clean_one = super().clean
        files = [clean_one(file) for file in data or [None]]
        try:
            check_sizes([file.size for file in files])
        except TooLarge as error:
            raise forms.ValidationError(str(error)) from None
        return files


class UploadForm(forms.Form):
    token = forms.UUIDField(widget=forms.HiddenInput, initial=uuid.uuid4, required=False)
    sheets = _FilesField(
        label=gettext_lazy("Files"),
        widget=_FilesInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
        help_text=gettext_lazy(
            "CSV, TSV, xlsx, xls or ods, as they are. Nothing is stored until you have seen a preview."
        ),
    )

    def __init__(self, *given: Any) -> None:
        super().__init__(*given)
        self.fields["sheets"].widget.attrs["accept"] += "".join(f",{one}" for one in plugin_files.suffixes())


class PreviewForm(forms.Form):
    """Its fields follow from the last check's report. One that is not sent keeps what was chosen before."""

    def __init__(self, batch: Import, data: Any = None) -> None:
        super().__init__(data)
        self.report, self.before = batch.report, Choices.from_json(batch.choices)
        self.missing = [MissingPoint(**point) for point in self.report["missing"]]
        self.missing_assets = self.report.get("missing_assets", [])
        self.questions = [self._add_question(n, one) for n, one in enumerate(self.report["questions"])]
        self.sheets = list(self._add_sheets())
        self.unit_rows, self.point_rows = list[dict[str, Any]](), list[dict[str, Any]]()
        if self.missing or self.missing_assets:
            site = Asset.objects.for_user(batch.by).sites().values_list("tag", flat=True).first()
            self._add_new_parts(self.before.new_parts or NewParts(site or _("PLANT")))

    def choices(self) -> Choices:
        given = self.cleaned_data
        answers = {one["key"]: given[f"answer-{n}"] for n, one in enumerate(self.report["questions"])}
        chosen = self.before.answers | {key: answer for key, answer in answers.items() if answer}
        mappings = self.before.mappings | dict(self._changed_mappings(chosen))
        skips = self.data["skip"] == "yes" if "skip" in self.data else self.before.skip_bad_rows
        return Choices(chosen, {}, mappings, self._new_parts(), skip_bad_rows=skips)

    def is_as_previewed(self) -> bool:
        return not set(self.changed_data) & set(self.data)

    def _add(self, name: str, field: forms.Field) -> forms.BoundField:
        field.required = False
        self.fields[name] = field
        return self[name]

    def _add_question(self, number: int, question: dict[str, Any]) -> dict[str, Any]:
        is_encoding = question["topic"] == "encoding"
        order = question.get("order", question["choices"])
        options = [(key, question["choices"][key] + (f" ({key})" if is_encoding else "")) for key in order]
        field = forms.ChoiceField(
            label=question["text"],
            help_text=question["place"],
            choices=[("", _("Choose")), *options] if is_encoding else [(key, capfirst(text)) for key, text in options],
            widget=forms.Select if is_encoding else forms.RadioSelect,
            initial=question["answer"],
        )
        return {"field": self._add(f"answer-{number}", field), "is_open": not question["answer"]}

    def _add_sheets(self) -> Iterator[SheetFields]:
        room = MOST_MAPPED_COLUMNS
        for number, sheet in enumerate(self.report["sheets"]):
            yield (fields := SheetFields(number, SheetSummary(**sheet), self._add, KIND_NAMES, room))
            room -= len(fields.columns)

    def _changed_mappings(self, answers: dict[str, str]) -> Iterator[tuple[str, Mapping]]:
        for sheet in self.sheets:
            answered = answers.get(question_key("as", Place(sheet.summary.file, sheet.summary.title)), "")
            if mapping := sheet.mapping(self.cleaned_data, list(self.data), answered):
                yield sheet.summary.signature, mapping

    def _add_new_parts(self, wanted: NewParts) -> None:
        def levels(prefix: str, subject: str, values: dict[str, Any]) -> list[forms.BoundField]:
            fields = {name: NumberField(initial=values.get(name)) for name in _LEVELS}
            for name, field in fields.items():
                field.widget.attrs["aria-label"] = f"{_LEVELS[name]}: {subject}"
            return [self._add(f"{prefix}-{name}", field) for name, field in fields.items()]

        help_text = _("The tag of a site or machine. A new tag makes a new site.")
        parent = forms.CharField(
            label=_("Put them under") if self.missing_assets else _("Put new parts under"),
            help_text=help_text,
            max_length=100,
        )
        parent.initial = wanted.parent
        if not self.missing_assets and all(point.has_asset for point in self.missing):
            parent.widget = forms.HiddenInput()
        self._add("parent", parent)
        units = list(dict.fromkeys(point.unit for point in self.missing))[:MOST_LISTED_POINTS]
        if "" in units:
            label = _("Unit of the readings that name none")
            self._add("unit", forms.CharField(label=label, max_length=40, initial=wanted.unit))
        for number, unit in enumerate(units):
            if (
                sum(point.unit == unit and point.limit is None for point in self.missing) > 1
                or len(self.missing) > MOST_LISTED_POINTS
            ):
                label = _("Every point in %s left blank below") % unit if unit else _("Every point left blank below")
                fields = levels(f"unit-{number}", label, wanted.by_unit.get(unit, {}))
                self.unit_rows.append({"key": unit, "label": label, "fields": fields})
        for number, point in enumerate(self.missing[:MOST_LISTED_POINTS]):
            fields = levels(
                f"point-{number}", f"{point.asset}, {point.point}", vars(point) | wanted.by_point.get(point.key, {})
            )
            self.point_rows.append({"key": point.key, "point": point, "fields": fields})

    def _new_parts(self) -> NewParts | None:
        def by_key(rows: list[dict[str, Any]]) -> dict[str, dict[str, Any]]:
            found = {}
            for row in rows:
                given = zip(_LEVELS, (self.cleaned_data[field.name] for field in row["fields"]), strict=True)
                found[row["key"]] = {name: value for name, value in given if value is not None}
            return found

        if not (self.missing or self.missing_assets):
            return self.before.new_parts
        parent, unit = self.cleaned_data["parent"], self.cleaned_data.get("unit", "")
        wanted = NewParts(parent, by_key(self.unit_rows), by_key(self.point_rows), unit)
        has_limits = any(self.data.get(name) for name in self.changed_data if name.startswith(("point-", "unit")))
        is_asked_for = self.before.new_parts or "make" in self.data or has_limits
        is_placed = parent or self.fields["parent"].widget.is_hidden
        return wanted if is_placed and is_asked_for else None
