"""Form fields made from a plugin's JSON schema."""

import json
import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from wearline.registry.catalogue import JsonSchema
from wearline.ui.forms import DayField, NumberField, read_number, write_number

_UNITS = {
    "mm_per_year": "mm a year",
    "mm_s": "mm/s",
    "mg_h": "mg/h",
    "kg_m3": "kg/m³",
    "mm2": "mm²",
    "m2": "m²",
    "mm": "mm",
    "um": "µm",
    "mpa": "MPa",
    "nm": "N·m",
    "n": "N",
    "h": "h",
    "years": "years",
    "rpm": "rpm",
    "hz": "Hz",
    "c": "°C",
    "deg": "°",
    "l": "litres",
    "ppm": "ppm",
    "km": "km",
    "kw": "kW",
    "kg": "kg",
}


def label_of(name: str, schema: JsonSchema) -> str:
    """`wall_mm` is "Wall, mm", unless the schema gives a title of its own."""
    suffix = next((one for one in _UNITS if name.endswith(f"_{one}")), "")
    words = name.removesuffix(f"_{suffix}").replace("_", " ").capitalize()
    title = schema.get("title", "")
    own = title if title and title != name.replace("_", " ").title() else words
    return f"{own}, {_UNITS[suffix]}" if suffix else own


def plain(schema: JsonSchema, root: JsonSchema) -> JsonSchema:
    """A property's schema with its reference followed and "or null" left out."""
    options = [one for one in schema.get("anyOf", []) if one.get("type") != "null"]
    inner = options[0] if len(options) == 1 else {}
    reference = (inner or schema).get("$ref", "")
    target = root.get("$defs", {}).get(reference.rpartition("/")[2], {})
    return {key: value for key, value in (target | inner).items() if key != "title"} | schema


class SchemaFields:
    """Adds a field for each property to a form, and reads the values back as plain JSON data."""

    def __init__(self, schema: JsonSchema, prefix: str = "") -> None:
        self._root, self._prefix = schema, prefix
        self._properties = {name: plain(one, schema) for name, one in schema.get("properties", {}).items()}

    @property
    def names(self) -> list[str]:
        return [self._prefix + name for name in self._properties]

    def add_to(self, form: forms.BaseForm, values: dict[str, Any], *, require: bool = True) -> None:
        for name, schema in self._properties.items():
            field = self._field(schema)
            field.label, field.help_text = label_of(name, schema), schema.get("description", "")
            field.required = require and name in self._root.get("required", ())
            field.initial = values.get(name)
            if isinstance(field, NumberField) and schema.get("default") is not None:
                field.widget.attrs["placeholder"] = write_number(schema["default"])
            form.fields[self._prefix + name] = field

    def values(self, form: forms.BaseForm) -> dict[str, Any]:
        """None for a field left blank."""
        found = {name: form.cleaned_data.get(self._prefix + name) for name in self._properties}
        found = {name: value.isoformat() if hasattr(value, "isoformat") else value for name, value in found.items()}  # type: ignore[union-attr]
        return {name: None if value == "" else value for name, value in found.items()}

    def _field(self, schema: JsonSchema) -> forms.Field:
        kind, default = schema.get("type"), schema.get("default")
        options: dict[Any, str] = (
            {True: _("Yes"), False: _("No")} if kind == "boolean" else {o: str(o) for o in schema.get("enum", ())}
        )
        if options:
            blank = _("%(option)s (the default)") % {"option": options[default]} if default in options else ""
            by_text = {str(option): option for option in options}
            choices = [("", blank), *((str(option), label) for option, label in options.items())]
            return forms.TypedChoiceField(choices=choices, coerce=by_text.__getitem__, empty_value=None)
        if kind in ("number", "integer"):
            return NumberField()
        if kind == "string":
            return DayField() if schema.get("format") == "date" else forms.CharField(max_length=2000)
        if kind == "array" and plain(schema.get("items", {}), self._root).get("type") in ("number", "integer"):
            return NumbersField()
        return forms.JSONField(widget=forms.Textarea({"rows": 4}))


class NumbersField(forms.CharField):
    """Numbers on lines of their own, or apart by spaces or semicolons, as pasted from a spreadsheet."""

    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": 4}), **options)

    def clean(self, value: Any) -> list[float] | None:
        words = re.split(r"[\s;]+|,(?=\s)", super().clean(value))
        return [read_number(word) for word in words if word] or None

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(map(write_number, value)) if isinstance(value, list) else value


def describe(schema: JsonSchema, values: dict[str, Any]) -> list[tuple[str, str]]:
    """The label and text of each value that was given, for showing."""
    properties = schema.get("properties", {})

    def text(value: Any) -> str:
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else write_number(value)

    ordered = [name for name in properties if name in values] + [name for name in values if name not in properties]
    return [(label_of(name, properties.get(name, {})), text(values[name])) for name in ordered]
