"""Form fields made from a plugin's JSON schema."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from wearline.registry.catalogue import JsonSchema
from wearline.registry.labels import label_of
from wearline.sdk import Refusal
from wearline.ui.forms import DayField, NumberField, write_number
from wearline.ui.schema_forms.cells import Unsupported, choices_of, conditions, located, whole_if_asked
from wearline.ui.schema_forms.editors import Draft, Editor, GroupEditor, TableEditor, TreeEditor
from wearline.ui.schema_forms.pasting import read_numbers
from wearline.ui.schema_forms.schemas import (
    applies,
    branch_of,
    is_number,
    items_of,
    options_of,
    properties_of,
    variants_of,
)

SHORT_FORM = 14
"""With more fields than this, a section that needs nothing and holds nothing starts closed."""


@dataclass(frozen=True)
class Section:
    title: str
    is_open: bool


@dataclass(frozen=True, kw_only=True)
class Layout:
    section: Section
    when: str
    applies: bool
    is_needed: bool
    is_first: bool


class LaidOutField(forms.BoundField):
    def __init__(self, form: forms.BaseForm, field: forms.Field, name: str, *, layout: Layout) -> None:
        super().__init__(form, field, name)
        self.layout = layout

    @property
    def template_name(self) -> str:
        return "ui/schema/field.html"


class SchemaFields:
    """Adds a field for each property to a form, and reads the values back as plain JSON data.

    Draw them with `ui/schema_fields.html`. A field that the chosen options do not use is hidden, and reads as None.
    """

    def __init__(self, schema: JsonSchema, prefix: str = "") -> None:
        self._root, self._prefix = schema, prefix
        properties = properties_of(schema, schema)
        sections = list(dict.fromkeys(["", *(one.get("section", "") for one in properties.values())]))
        self._properties = dict(sorted(properties.items(), key=lambda pair: sections.index(pair[1].get("section", ""))))

    @property
    def names(self) -> list[str]:
        return [self._prefix + name for name in self._properties]

    def add_to(self, form: forms.BaseForm, values: Mapping[str, Any], *, require: bool = True) -> None:
        fields = {name: self._field(schema) for name, schema in self._properties.items()}
        for name, field in fields.items():
            field.initial = values.get(name)
            form.fields[self._prefix + name] = field
        shown = {name: self._on_show(form, name) for name in fields}
        for place, (name, schema) in enumerate(self._properties.items()):
            field, in_use = fields[name], applies(name, self._properties, shown)
            is_needed = name in self._root.get("required", ())
            field.label = label_of(name, schema)
            field.help_text = field.help_text or str(schema.get("description", "")).replace("`", "")
            field.required, field.disabled = require and is_needed and in_use, field.disabled or not in_use
            when = conditions(schema, form.add_prefix(self._prefix))
            layout = Layout(
                section=self._section(schema.get("section", ""), shown),
                when=json.dumps(when) if when else "",
                applies=in_use,
                is_needed=is_needed,
                is_first=place == 0,
            )
            field.bound_field_class = partial(LaidOutField, layout=layout)  # type: ignore[assignment]

    def values(self, form: forms.BaseForm) -> dict[str, Any]:
        """None for a field left blank."""
        found = {name: _as_json(form.cleaned_data.get(self._prefix + name)) for name in self._properties}
        return {
            name: whole_if_asked(found[name], schema) if applies(name, self._properties, found) else None
            for name, schema in self._properties.items()
        }

    def show_refusal(self, form: forms.BaseForm, refusal: Refusal) -> None:
        """Put a plugin's refusal beside the field that it names, in the form's own words."""
        reason = str(refusal.reason)
        for name in sorted(self._properties, key=len, reverse=True):
            reason = reason.replace(name, f"“{label_of(name, self._properties[name])}”") if "_" in name else reason
        key = self._prefix + refusal.name
        if refusal.name in self._properties and not form.fields[key].disabled:
            form.add_error(key, f"{form.fields[key].label}: {reason}")
        else:
            form.add_error(None, f"{label_of(refusal.name, self._properties.get(refusal.name, {}))}: {reason}")

    def _on_show(self, form: forms.BaseForm, name: str) -> Any:
        key = self._prefix + name
        field = form.fields[key]
        if not form.is_bound:
            return form.get_initial_for_field(field, key)
        posted = field.widget.value_from_datadict(form.data, form.files, form.add_prefix(key))
        if isinstance(posted, Draft):
            return posted.pasted or "".join(text for row in posted.rows for text in row.values())
        return posted

    def _section(self, title: str, shown: Mapping[str, Any]) -> Section:
        names = [name for name, schema in self._properties.items() if schema.get("section", "") == title]
        is_wanted = any(name in self._root.get("required", ()) or shown[name] not in (None, "") for name in names)
        is_first = names[0] == next(iter(self._properties))
        return Section(title, is_wanted or is_first or len(self._properties) <= SHORT_FORM)

    def _field(self, schema: JsonSchema) -> forms.Field:
        default = schema.get("default")
        if options := options_of(schema):
            by_text = {str(option): option for option in options}
            widget = forms.Select({"data-default": "" if default is None else str(default)})
            choices = choices_of(schema)
            return forms.TypedChoiceField(choices=choices, coerce=by_text.__getitem__, empty_value=None, widget=widget)
        field = self._typed_field(schema)
        if default not in (None, "", []) and not isinstance(field, EditorField):
            field.widget.attrs["placeholder"] = field.prepare_value(default)
        return field

    def _typed_field(self, schema: JsonSchema) -> forms.Field:
        items = items_of(schema, self._root)
        if is_number(schema):
            return NumberField()
        if is_number(items) or is_number(items_of(items, self._root)):
            return NumbersField(items) if is_number(items) else NumberRowsField()
        try:
            editor = _editor(schema, self._root)
        except Unsupported:
            note = _("This cannot be typed here. Give it by import or through the API.")
            return KeptField(disabled=True, help_text=note)
        if editor:
            return EditorField(editor)
        if schema.get("format") == "date":
            return DayField()
        return forms.CharField(max_length=schema.get("maxLength", 2000))


def _editor(schema: JsonSchema, root: JsonSchema) -> Editor | None:
    if branch := branch_of(schema, root):
        return TreeEditor(*branch, root)
    if variants_of(schema, root) or "properties" in schema:
        return GroupEditor(schema, root)
    return TableEditor(schema, root) if schema.get("type") in ("array", "object") else None


def _as_json(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else None if value == "" else value


class NumbersField(forms.CharField):
    """A list of numbers, as pasted from a spreadsheet's column or row. Blank is not given; "none" is empty."""

    def __init__(self, items: JsonSchema) -> None:
        super().__init__(widget=forms.Textarea({"rows": 4, "class": "numbers", "spellcheck": "false"}))
        self._items = items

    def clean(self, value: Any) -> Any:
        text = super().clean(self.prepare_value(value))
        return [] if text.casefold() == _("none") else self._read(text) or None

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(map(write_number, value)) or _("none") if isinstance(value, list) else value

    def _read(self, text: str) -> list[Any]:
        return [whole_if_asked(number, self._items) for number in read_numbers(text)]


class NumberRowsField(NumbersField):
    """Lists of numbers, one on each line."""

    def __init__(self) -> None:
        super().__init__({})
        self.widget.attrs |= {"class": "number-rows", "rows": 6, "wrap": "off"}

    def prepare_value(self, value: Any) -> Any:
        return "\n".join("\t".join(map(write_number, row)) for row in value) if isinstance(value, list) else value

    def _read(self, text: str) -> list[Any]:
        rows = []
        for number, line in enumerate(filter(str.strip, text.splitlines()), 1):
            with located(_("Row %(number)s") % {"number": number}):
                rows.append(read_numbers(line))
        return rows


class KeptField(forms.Field):
    """Keeps a value that no widget can edit."""

    def prepare_value(self, value: Any) -> str:
        return ""


class EditorWidget(forms.Widget):
    use_fieldset = True

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor, self.template_name = editor, editor.template_name

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return {"name": name, "id": (attrs or {}).get("id", name)} | self.editor.shown(value)

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Draft:
        return self.editor.posted(data, name)


class EditorField(forms.Field):
    def __init__(self, editor: Editor) -> None:
        super().__init__(widget=EditorWidget(editor))
        self._editor = editor

    def prepare_value(self, value: Any) -> Draft:
        return value if isinstance(value, Draft) else self._editor.write(value)

    def to_python(self, value: Any) -> Any:
        return self._editor.read(self.prepare_value(value))
