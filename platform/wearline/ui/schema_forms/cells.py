"""The values that fit in a row: each is typed into one box or, if it is a distribution, into a few."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.forms import ValidationError
from django.utils.translation import gettext as _

from wearline.registry.catalogue import JsonSchema
from wearline.registry.labels import label_of
from wearline.ui.forms import read_number, write_number
from wearline.ui.schema_forms.labels import option_label
from wearline.ui.schema_forms.pasting import fold, read_numbers
from wearline.ui.schema_forms.schemas import (
    aliases_of,
    applies,
    blank_is_null,
    is_number,
    items_of,
    options_of,
    properties_of,
    variants_of,
)

Texts = Mapping[str, str]
"""What is typed in each box of a row, by the box's key."""


class Unsupported(Exception):
    """A schema that no widget can hold."""


@dataclass(frozen=True)
class Box:
    """One input element, for `ui/schema/box.html`."""

    key: str
    label: str
    text: str
    kind: str = "text"
    choices: Sequence[tuple[str, str]] = ()
    attrs: Mapping[str, str] = field(default_factory=dict)
    is_hidden: bool = False


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say where in a table or tree a fault is."""
    try:
        yield
    except ValidationError as error:
        raise ValidationError(f"{place}: {error.messages[0]}") from None


def choices_of(schema: JsonSchema) -> list[tuple[str, str]]:
    options, default = options_of(schema), schema.get("default")
    blank = _("%(option)s (the default)") % {"option": option_label(default, schema)} if default in options else ""
    return [("", blank), *((str(option), option_label(option, schema)) for option in options)]


def whole_if_asked(value: Any, schema: JsonSchema) -> Any:
    return int(value) if schema.get("type") == "integer" and isinstance(value, float) and value.is_integer() else value


class Cell:
    """A number, an option, a word, a date or a short list of numbers."""

    def __init__(self, name: str, schema: JsonSchema, root: JsonSchema) -> None:
        self.name, self.schema, self.label = name, schema, label_of(name, schema)
        self._items = items_of(schema, root)
        self.kind = self._kind()

    def _kind(self) -> str:
        if options_of(self.schema):
            return "option"
        if is_number(self.schema) or is_number(self._items):
            return "number" if is_number(self.schema) else "numbers"
        if self.schema.get("type") in ("object", "array"):
            raise Unsupported
        return "date" if self.schema.get("format") == "date" else "text"

    @property
    def keys(self) -> list[str]:
        return [self.name]

    def write(self, value: Any) -> dict[str, str]:
        if isinstance(value, list):
            return {self.name: "  ".join(map(write_number, value))}
        return {self.name: "" if value is None else write_number(value)}

    def read(self, texts: Texts) -> Any:
        text = texts.get(self.name, "").strip()
        if not text:
            return None
        if self.kind == "number":
            return whole_if_asked(read_number(text), self.schema)
        if self.kind == "numbers":
            return [whole_if_asked(number, self._items) for number in read_numbers(text)]
        if self.kind == "date":
            return _read_date(text)
        if self.kind == "option":
            return _read_option(text, options_of(self.schema), self.schema)
        return text

    def spare_keys(self, texts: Texts) -> list[str]:
        """Its boxes that the cell's own content leaves without a use."""
        return []

    def boxes(self, texts: Texts) -> list[Box]:
        default, text = self.schema.get("default"), texts.get(self.name, "")
        if self.kind == "option":
            attrs = {"data-default": "" if default is None else str(default)}
            if aliases := aliases_of(self.schema):
                attrs["data-aliases"] = json.dumps({fold(alias): str(option) for alias, option in aliases.items()})
            return [Box(self.name, self.label, text, self.kind, choices_of(self.schema), attrs)]
        return [Box(self.name, self.label, text, self.kind, attrs={"placeholder": self.write(default)[self.name]})]


class VariantCell(Cell):
    """A distribution, or any other tagged union: its kind, then that kind's parameters in order."""

    def __init__(self, name: str, schema: JsonSchema, root: JsonSchema) -> None:
        self.name, self.schema, self.label, self.kind = name, schema, label_of(name, schema), "variant"
        self._tag = schema["discriminator"]["propertyName"]
        self._kinds = {
            kind: [Cell(key, one, root) for key, one in properties_of(variant, root).items() if key != self._tag]
            for kind, variant in variants_of(schema, root).items()
        }
        self._slots = [f"{name}.{place + 1}" for place in range(max(map(len, self._kinds.values())))]

    @property
    def keys(self) -> list[str]:
        return [self.name, *self._slots]

    def write(self, value: Any) -> dict[str, str]:
        given = value if isinstance(value, dict) else {}
        kind = given.get(self._tag, "")
        cells = zip(self._slots, self._kinds.get(kind, ()), strict=False)
        return {self.name: kind} | {slot: cell.write(given.get(cell.name))[cell.name] for slot, cell in cells}

    def read(self, texts: Texts) -> Any:
        if not texts.get(self.name, "").strip():
            return None
        kind = _read_option(texts[self.name], list(self._kinds), self.schema)
        value = {self._tag: kind}
        for slot, cell in zip(self._slots, self._kinds[kind], strict=False):
            with located(cell.label):
                value[cell.name] = cell.read({cell.name: texts.get(slot, "")})
        return {name: one for name, one in value.items() if one is not None}

    def spare_keys(self, texts: Texts) -> list[str]:
        kind = texts.get(self.name, "").strip()
        return (
            self._slots[len(self._kinds[_read_option(kind, list(self._kinds), self.schema)]) :] if kind else self._slots
        )

    def boxes(self, texts: Texts) -> list[Box]:
        kind = texts.get(self.name, "")
        choices = [("", ""), *((one, option_label(one, self.schema)) for one in self._kinds)]
        slots = {
            one: [(cell.label, cell.schema.get("description", "")) for cell in cells]
            for one, cells in self._kinds.items()
        }
        boxes = [Box(self.name, self.label, kind, "option", choices, {"data-slots": json.dumps(slots)})]
        for place, slot in enumerate(self._slots):
            # With no kind chosen the boxes stay on show, so that the form can be filled without scripts too.
            unused = kind in slots and place >= len(slots[kind])
            label, hint = slots[kind][place] if kind in slots and not unused else (_("Parameter"), "")
            boxes.append(Box(slot, label, texts.get(slot, ""), "slot", attrs={"title": hint}, is_hidden=unused))
        return boxes


def cell_for(name: str, schema: JsonSchema, root: JsonSchema) -> Cell:
    return VariantCell(name, schema, root) if variants_of(schema, root) else Cell(name, schema, root)


class Row:
    """The cells of one flat object."""

    def __init__(self, properties: Mapping[str, JsonSchema], root: JsonSchema) -> None:
        self._properties = properties
        self.cells = [cell_for(name, schema, root) for name, schema in properties.items()]
        self.keys = [key for cell in self.cells for key in cell.keys]

    def write(self, value: Any) -> dict[str, str]:
        given = value if isinstance(value, dict) else {}
        return {key: text for cell in self.cells for key, text in cell.write(given.get(cell.name)).items()}

    def read(self, texts: Texts) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for cell in sorted(self.cells, key=lambda one: one.kind != "option"):
            if cell.kind == "option" or applies(cell.name, self._properties, found):
                with located(cell.label):
                    found[cell.name] = cell.read(texts)
        kept = [name for name, one in self._properties.items() if found.get(name) is not None or blank_is_null(one)]
        return {name: found.get(name) for name in kept}

    def unused(self, texts: Texts) -> dict[str, str]:
        """The keys of the boxes that the row's options hide, each with its column's label."""
        chosen = {cell.name: cell.read(texts) for cell in self.cells if cell.kind == "option"}
        return {
            key: cell.label
            for cell in self.cells
            for key in (cell.spare_keys(texts) if applies(cell.name, self._properties, chosen) else cell.keys)
        }

    def shown(self, texts: Texts) -> list[dict[str, Any]]:
        """Each cell with its boxes, for `ui/schema/cell.html`."""
        return [
            {
                "kind": cell.kind,
                "label": cell.label,
                "boxes": cell.boxes(texts),
                "when": json.dumps(when) if (when := conditions(cell.schema)) else "",
            }
            for cell in self.cells
        ]


def conditions(schema: JsonSchema, prefix: str = "") -> dict[str, list[str]]:
    """A property's `when`, in the names and values of the page's inputs."""
    return {prefix + name: [str(option) for option in options] for name, options in schema.get("when", {}).items()}


def _read_option(text: str, options: Sequence[Any], schema: JsonSchema) -> Any:
    exact = {str(option): option for option in options}
    labels = {option: option_label(option, schema) for option in options}
    loose = {fold(alias): option for alias, option in aliases_of(schema).items()}
    loose |= {fold(words): option for option, label in labels.items() for words in (label, str(label), str(option))}
    # Folding drops signs and points, and must not make 1 of -1.
    word = text if text.lstrip("+-.,").isdigit() else fold(text)
    if text in exact or word in loose:
        return exact[text] if text in exact else loose[word]
    given = {"text": text[:40], "options": ", ".join(map(str, labels.values()))}
    raise ValidationError(_("“%(text)s” is not one of: %(options)s.") % given)


def _read_date(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise ValidationError(_("Write “%(text)s” as year-month-day, like 2024-05-31.") % {"text": text[:40]}) from None
