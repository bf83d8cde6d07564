"""Reading the JSON schemas that pydantic writes."""

from collections.abc import Mapping
from typing import Any

from wearline.registry.catalogue import JsonSchema


def plain(schema: JsonSchema, root: JsonSchema) -> JsonSchema:
    """A property's schema with its reference followed and "or null" left out."""
    options = [one for one in schema.get("anyOf", []) if one.get("type") != "null"]
    inner = options[0] if len(options) == 1 else {}
    reference = (inner or schema).get("$ref", "")
    target = root.get("$defs", {}).get(reference.rpartition("/")[2], {})
    return {key: value for key, value in (target | inner).items() if key != "title"} | schema


def properties_of(schema: JsonSchema, root: JsonSchema) -> dict[str, JsonSchema]:
    return {name: plain(one, root) for name, one in schema.get("properties", {}).items()}


def items_of(schema: JsonSchema, root: JsonSchema) -> JsonSchema:
    return plain(schema.get("items") or next(iter(schema.get("prefixItems", ())), {}), root)


def options_of(schema: JsonSchema) -> list[Any]:
    if schema.get("type") == "boolean":
        return [True, False]
    return [schema["const"]] if "const" in schema else list(schema.get("enum", ()))


def aliases_of(schema: JsonSchema) -> dict[str, Any]:
    """Other words that a spreadsheet may have for the options."""
    if schema.get("type") == "boolean":
        return {"1": True, "Y": True, "0": False, "N": False}
    return dict(schema.get("aliases", {}))


def is_number(schema: JsonSchema) -> bool:
    return schema.get("type") in ("number", "integer") and not options_of(schema)


def variants_of(schema: JsonSchema, root: JsonSchema) -> dict[str, JsonSchema]:
    """The kinds of a tagged union, such as a distribution, by their tags."""
    mapping = schema.get("discriminator", {}).get("mapping", {})
    tags = {reference: tag for tag, reference in mapping.items()}
    return {tags[one["$ref"]]: plain(one, root) for one in schema.get("oneOf", ()) if one.get("$ref") in tags}


def branch_of(schema: JsonSchema, root: JsonSchema) -> tuple[JsonSchema, str] | None:
    """For a tree, which is a name or a group of trees: the group's schema, and its property that holds the members."""
    for option in _alternatives(schema):
        group = plain(option, root)
        for name, one in properties_of(group, root).items():
            members = _alternatives(one.get("items", {}))
            if "$ref" in option and any(member.get("$ref") == option["$ref"] for member in members):
                return group, name
    return None


def _alternatives(schema: JsonSchema) -> list[JsonSchema]:
    return [*schema.get("anyOf", ()), *schema.get("oneOf", ())]


def blank_is_null(schema: JsonSchema) -> bool:
    """Whether a blank has to be given as null: the property allows it, and has no default."""
    return "default" not in schema and any(one.get("type") == "null" for one in _alternatives(schema))


def applies(name: str, properties: Mapping[str, JsonSchema], chosen: Mapping[str, Any]) -> bool:
    """Whether the chosen options use a property: every key of its `when` must hold, and itself apply."""
    others = {other: schema for other, schema in properties.items() if other != name}
    for other, options in properties[name].get("when", {}).items():
        if other not in others:
            continue
        value = others[other].get("default") if chosen.get(other) in (None, "") else chosen[other]
        if str(value) not in map(str, options) or not applies(other, others, chosen):
            return False
    return True
