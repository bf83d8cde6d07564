"""Reading parameters, and the fields of entries, as what the part type's schema says they are."""

import json
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import CLEARED, Cell, as_text, folded, is_not_given
from wearline.exchange.parsing.columns import BAD, Columns, read_flag
from wearline.exchange.parsing.numbers import Number, read_number
from wearline.exchange.parsing.schema import key_of
from wearline.plant.lookup import assets_by_tag
from wearline.registry.catalogue import EntryKindInfo, JsonSchema
from wearline.registry.host import shared_host

PREFIX = "param."
_LONGEST_JSON = 100_000


def type_id(word: str) -> str:
    """A part type is known by its id or its name, however they are spaced."""
    types = shared_host().catalogue.types
    if word in types:
        return word
    return next((one.id for one in types.values() if key_of(word) in (key_of(one.id), key_of(one.name))), word)


def entry_id(word: str) -> str:
    """So is a kind of entry."""
    return next((one.id for _type, one in _entry_kinds(word)), word)


def read_parameters(source: Columns, origins: dict[str, int], values: dict[str, list[Any]]) -> None:
    """Adds the parameters' columns to `values`, under the schema's own spelling of each name."""
    named = {name: column for name, column in origins.items() if name.startswith(PREFIX)}
    schemas = (_entry_schemas if "entry" in values else _schemas)(source, values) if named else {}
    for name, column in named.items():
        cells, spelt = source.sheet.columns[column], name.removeprefix(PREFIX)
        numbers = source.numbers(column, _plain_numbers(cells, source.rows, schemas, spelt))
        for index in source.rows:
            if is_not_given(cells[index]):
                continue
            own, shapes = _property(schemas[index], spelt)
            in_percent = not {"pct", "percent"}.isdisjoint(own.split("_"))
            try:
                value = (
                    CLEARED if cells[index] == CLEARED else _typed(cells[index], shapes, numbers, in_percent=in_percent)
                )
            except ValueError as error:
                source.report.problems.add(source.place(index, column), str(error))
                value = BAD
            if PREFIX + own not in values:
                values[PREFIX + own], origins[PREFIX + own] = [None] * len(cells), column
            values[PREFIX + own][index] = value


def _schemas(source: Columns, values: dict[str, list[Any]]) -> dict[int, JsonSchema]:
    """Of each row's type: its own, else the one that another row or the plant has for that tag."""
    tags, words = values["tag"], values.get("type") or [None] * len(values["tag"])
    stored = assets_by_tag(None, (tags[index] for index in source.rows if isinstance(tags[index], str)))
    types = {tag: asset.type for tag, asset in stored.items()}
    types |= {tags[index]: type_id(words[index]) for index in source.rows if isinstance(words[index], str)}
    catalogue = shared_host().catalogue.types
    found = {index: catalogue.get(types.get(tags[index], "")) for index in source.rows}
    return {index: part_type.schema if part_type else {} for index, part_type in found.items()}


def _entry_schemas(source: Columns, values: dict[str, list[Any]]) -> dict[int, JsonSchema]:
    """Of each row's kind of entry: as its stored part's type has it, else as any type does."""
    tags, words = values["asset"], values["entry"]
    stored = assets_by_tag(None, (tags[index] for index in source.rows if isinstance(tags[index], str)))
    kinds = {
        word: dict(_entry_kinds(word)) for word in {words[index] for index in source.rows} if isinstance(word, str)
    }
    schemas = {}
    for index in source.rows:
        by_type, part = kinds.get(words[index], {}), stored.get(tags[index])
        kind = by_type.get(part.type if part else "") or next(iter(by_type.values()), None)
        schemas[index] = kind.schema if kind else {}
    return schemas


def _entry_kinds(word: str) -> Iterator[tuple[str, EntryKindInfo]]:
    """With the id of each type that has it."""
    for part_type in shared_host().catalogue.types.values():
        for kind in part_type.entry_kinds.values():
            if key_of(word) in (key_of(kind.id), key_of(kind.name)):
                yield part_type.id, kind


def _property(schema: JsonSchema, spelt: str) -> tuple[str, list[JsonSchema]]:
    """Its name, and the shapes that its value may have."""
    properties = schema.get("properties", {})
    name = spelt if spelt in properties else next((one for one in properties if key_of(one) == key_of(spelt)), spelt)
    own = properties.get(name, {})
    shapes = own.get("anyOf") or own.get("oneOf") or [own]
    resolved = [schema["$defs"][one["$ref"].split("/")[-1]] if "$ref" in one else one for one in shapes]
    return name, [one for one in resolved if one.get("type") != "null"]


def _plain_numbers(cells: list[Cell], rows: list[int], schemas: dict[int, JsonSchema], name: str) -> dict[Cell, Number]:
    found = {}
    for index in rows:
        cell = cells[index]
        if cell != "" and cell not in found and _is_numeric(_property(schemas[index], name)[1]):
            try:
                found[cell] = read_number(cell)
            except ValueError:
                continue
    return found


def _is_numeric(shapes: list[JsonSchema]) -> bool:
    return any(shape.get("type") in ("number", "integer") for shape in shapes)


def _typed(cell: Cell, shapes: list[JsonSchema], numbers: dict[Cell, float], *, in_percent: bool) -> Any:
    text, types = as_text(cell), {shape.get("type") for shape in shapes}
    for choice in (choice for shape in shapes for choice in shape.get("enum", ())):
        if folded(text) == folded(as_text(choice)):
            return choice
    if types & {"array", "object"} and text.startswith(("[", "{")):
        return _from_json(text)
    if _is_numeric(shapes) and (cell in numbers or "string" not in types):
        if (unit := read_number(cell).unit) not in ("", "%"):
            raise ValueError(_("Give the number alone, with no unit."))
        number = numbers.get(cell, BAD)
        if unit and number is not BAD and not in_percent:
            number = float(f"{number / 100:.12g}")
        return int(number) if number is not BAD and "number" not in types and number.is_integer() else number
    if types == {"boolean"}:
        return read_flag(cell)
    return _from_json(text) if types & {"array", "object"} and "string" not in types else text


def _from_json(text: str) -> Any:
    try:
        value = json.loads(text[:_LONGEST_JSON])
        json.dumps(value, allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        raise ValueError(_("Write this as JSON, such as [1.5, 2].")) from None
    return value
