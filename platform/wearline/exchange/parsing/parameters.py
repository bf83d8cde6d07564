"""Reading `param.NAME` cells as what the part type's schema says they are."""

import json
from typing import Any

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import CLEARED, Cell, as_text, folded, is_not_given
from wearline.exchange.parsing.columns import BAD, Columns, read_flag
from wearline.exchange.parsing.numbers import Number, read_number
from wearline.exchange.parsing.schema import key_of
from wearline.plant.lookup import assets_by_tag
from wearline.registry.catalogue import JsonSchema
from wearline.registry.host import shared_host

PREFIX = "param."
_LONGEST_JSON = 100_000


def type_id(word: str) -> str:
    """A part type is known by its id or its name, however they are spaced."""
    types = shared_host().catalogue.types
    if word in types:
        return word
    return next((one.id for one in types.values() if key_of(word) in (key_of(one.id), key_of(one.name))), word)


def read_parameters(source: Columns, origins: dict[str, int], values: dict[str, list[Any]]) -> None:
    """Adds the parameters' columns to `values`, under the schema's own spelling of each name."""
    named = {name: column for name, column in origins.items() if name.startswith(PREFIX)}
    schemas = _schemas(source, values) if named else {}
    for name, column in named.items():
        cells, spelt = source.sheet.columns[column], name.removeprefix(PREFIX)
        numbers = source.numbers(column, _plain_numbers(cells, source.rows, schemas, spelt))
        for index in source.rows:
            if is_not_given(cells[index]):
                continue
            own, shapes = _property(schemas[index], spelt)
            try:
                value = CLEARED if cells[index] == CLEARED else _typed(cells[index], shapes, numbers)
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


def _typed(cell: Cell, shapes: list[JsonSchema], numbers: dict[Cell, float]) -> Any:
    text, types = as_text(cell), {shape.get("type") for shape in shapes}
    for choice in (choice for shape in shapes for choice in shape.get("enum", ())):
        if folded(text) == folded(as_text(choice)):
            return choice
    if types & {"array", "object"} and text.startswith(("[", "{")):
        return _from_json(text)
    if _is_numeric(shapes) and (cell in numbers or "string" not in types):
        if read_number(cell).unit:
            raise ValueError(_("Give the number alone, with no unit."))
        number = numbers.get(cell, BAD)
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
