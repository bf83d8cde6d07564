"""The upload form, and the preview's form of answers, mappings and limits."""

import uuid
from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.exchange.files.decoding import CODE_PAGES
from wearline.exchange.files.sheets import TooLarge
from wearline.exchange.models import Import
from wearline.exchange.parsing import layouts
from wearline.exchange.parsing.kinds import KINDS
from wearline.exchange.parsing.sources import check_sizes
from wearline.exchange.reports import Choices, Mapping, MissingPoint, NewParts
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
}

_LEVELS = {"limit": gettext_lazy("Limit"), "initial": gettext_lazy("As new")}
_OTHER_ROLES = {
    layouts.IGNORED: gettext_lazy("Leave out"),
    layouts.BY_POINT: gettext_lazy("Readings of the point so named"),
    layouts.CUSTOM: gettext_lazy("A custom field"),
    layouts.PARAMETER: gettext_lazy("A parameter"),
}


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


class PreviewForm(forms.Form):
    """Its fields follow from the last check's report. One that is not sent keeps what was chosen before."""

    def __init__(self, batch: Import, data: Any = None) -> None:
        super().__init__(data)
        self.report, self.before = batch.report, Choices.from_json(batch.choices)
        self.missing = [MissingPoint(**point) for point in self.report["missing"]]
        self.questions = [self._add_question(n, one) for n, one in enumerate(self.report["questions"])]
        self.sheets = list(self._add_sheets())
        self.unit_rows, self.point_rows = list[dict[str, Any]](), list[dict[str, Any]]()
        if self.missing:
            site = Asset.objects.for_user(batch.by).sites().values_list("tag", flat=True).first()
            self._add_new_parts(self.before.new_parts or NewParts(site or _("PLANT")))

    def choices(self) -> Choices:
        given = self.cleaned_data
        answers = {one["key"]: given[f"answer-{n}"] for n, one in enumerate(self.report["questions"])}
        chosen = self.before.answers | {key: answer for key, answer in answers.items() if answer}
        return Choices(chosen, {}, self.before.mappings | dict(self._changed_mappings()), self._new_parts())

    def is_as_previewed(self) -> bool:
        return not set(self.changed_data) & set(self.data)

    def _add(self, name: str, field: forms.Field) -> forms.BoundField:
        field.required = False
        self.fields[name] = field
        return self[name]

    def _add_question(self, number: int, question: dict[str, Any]) -> dict[str, Any]:
        is_encoding = question["topic"] == "encoding"
        order = [
            key for key in (*CODE_PAGES, "point", "comma", "day-first", "month-first") if key in question["choices"]
        ]
        options = [(key, question["choices"][key] + (f" ({key})" if is_encoding else "")) for key in order]
        field = forms.ChoiceField(
            label=question["text"],
            help_text=question["place"],
            choices=[("", _("Choose")), *options] if is_encoding else options,
            widget=forms.Select if is_encoding else forms.RadioSelect,
            initial=question["answer"],
        )
        return {"field": self._add(f"answer-{number}", field), "is_open": not question["answer"]}

    def _add_sheets(self) -> Iterator[dict[str, Any]]:
        room = MOST_MAPPED_COLUMNS
        for number, sheet in enumerate(self.report["sheets"]):
            kinds = [*KIND_NAMES.items(), ("none", _("Nothing to import"))]
            kind = forms.ChoiceField(label=_("This sheet holds"), choices=kinds, initial=sheet["kind"] or "none")
            columns, shown = [], list(zip(sheet["headings"], sheet["roles"], sheet["examples"], strict=True))[:room]
            for place, (heading, role, example) in enumerate(shown):
                field = forms.ChoiceField(label=heading, choices=_roles(sheet["kind"]), initial=role)
                columns.append({"field": self._add(f"role-{number}-{place}", field), "example": example})
            room -= len(shown)
            yield sheet | {"kind_field": self._add(f"kind-{number}", kind), "columns": columns}

    def _changed_mappings(self) -> Iterator[tuple[str, Mapping]]:
        given = self.cleaned_data
        for number, sheet in enumerate(self.report["sheets"]):
            kind = given[f"kind-{number}"] or sheet["kind"]
            roles = [given.get(f"role-{number}-{place}") or role for place, role in enumerate(sheet["roles"])]
            mapping = Mapping(kind if kind in KINDS else "", roles)
            if mapping != Mapping(sheet["kind"], sheet["roles"]):
                yield sheet["signature"], mapping

    def _add_new_parts(self, wanted: NewParts) -> None:
        def levels(prefix: str, subject: str, values: dict[str, Any]) -> list[forms.BoundField]:
            fields = {name: NumberField(initial=values.get(name)) for name in _LEVELS}
            for name, field in fields.items():
                field.widget.attrs["aria-label"] = f"{_LEVELS[name]}: {subject}"
            return [self._add(f"{prefix}-{name}", field) for name, field in fields.items()]

        help_text = _("The tag of a site or machine. A new tag makes a new site.")
        parent = forms.CharField(label=_("Put new parts under"), help_text=help_text, max_length=100)
        parent.initial = wanted.parent
        if all(point.has_asset for point in self.missing):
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

        if not self.missing:
            return self.before.new_parts
        parent, unit = self.cleaned_data["parent"], self.cleaned_data.get("unit", "")
        wanted = NewParts(parent, by_key(self.unit_rows), by_key(self.point_rows), unit)
        has_limits = any(self.data.get(name) for name in self.changed_data if name.startswith(("point-", "unit")))
        is_asked_for = self.before.new_parts or "make" in self.data or has_limits
        is_placed = parent or self.fields["parent"].widget.is_hidden
        return wanted if is_placed and is_asked_for else None


def _roles(kind_name: str) -> list[tuple[Any, Any]]:
    """The sheet's own kind first; the others are there for when the kind is changed too."""
    groups, seen = [], set[str]()
    for kind in sorted(KINDS.values(), key=lambda kind: kind.name != kind_name):
        names = [name for name in kind.columns if name not in seen]
        groups.append((KIND_NAMES[kind.name], [(name, name) for name in names]))
        seen.update(names)
    return [*_OTHER_ROLES.items(), *groups]
