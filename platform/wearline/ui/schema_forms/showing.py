"""A plugin's values in words, for reading."""

from collections.abc import Callable, Mapping
from typing import Any

from wearline.registry.catalogue import JsonSchema
from wearline.registry.labels import label_of, words_and_unit
from wearline.sdk import Text
from wearline.ui.forms import write_number
from wearline.ui.schema_forms.labels import option_label
from wearline.ui.schema_forms.schemas import branch_of, items_of, options_of, plain, properties_of, variants_of

MOST_ITEMS = 12


def describe(schema: JsonSchema, values: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The label and text of each value that was given."""
    properties = properties_of(schema, schema)
    ordered = [name for name in properties if name in values] + [name for name in values if name not in properties]
    return [
        (label_of(name, properties.get(name, {})), text_of(values[name], properties.get(name, {}), schema))
        for name in ordered
        if values[name] is not None
    ]


def text_of(value: Any, schema: JsonSchema, root: JsonSchema, number: Callable[[Any], str] = write_number) -> str:
    """Any value on one line. A long list is cut short."""
    if value is None:
        return "–"
    if isinstance(value, bool) or (isinstance(value, str) and value in options_of(schema)):
        return option_label(value, schema)
    if isinstance(value, list):
        items = items_of(schema, root)
        texts = [text_of(item, items, root, number) for item in value[:MOST_ITEMS]]
        if value and isinstance(value[0], list):
            texts = ["(" + text + ")" for text in texts]
        return Text("; ").join(texts) + (f"; … ({len(value)})" if len(value) > MOST_ITEMS else "")
    if isinstance(value, dict):
        return _object_text(value, schema, root, number)
    return value if isinstance(value, str) else number(value)


def _object_text(value: dict[str, Any], schema: JsonSchema, root: JsonSchema, number: Callable[[Any], str]) -> str:
    def pairs(of: JsonSchema, *left_out: str) -> str:
        properties = properties_of(of, root)
        rest = plain(extra, root) if isinstance(extra := of.get("additionalProperties"), dict) else {}
        return ", ".join(
            f"{_inline(name, properties[name]) if name in properties else name} "
            f"{text_of(one, properties.get(name, rest), root, number)}"
            for name, one in value.items()
            if one is not None and name not in left_out
        )

    if variants := variants_of(schema, root):
        tag = schema["discriminator"]["propertyName"]
        return f"{option_label(value.get(tag), schema)}: {pairs(variants.get(value.get(tag, ''), {}), tag)}"
    if branch := branch_of(schema, root):
        group, members = branch
        kind = next((name for name, one in properties_of(group, root).items() if options_of(one)), "")
        head = ", ".join(filter(None, [str(option_label(value.get(kind, ""), group)), pairs(group, kind, members)]))
        return f"{head} ({'; '.join(text_of(one, schema, root, number) for one in value.get(members, ()))})"
    return pairs(schema)


def _inline(name: str, schema: JsonSchema) -> str:
    """Inside a sentence "Wall, mm" reads "wall (mm)"."""
    words, unit = words_and_unit(name, schema)
    return Text("{words:lower} ({unit})", words=words, unit=unit) if unit else Text("{words:lower}", words=words)
