"""Finds all that a package may say, for its translators."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from wearline.registry.catalogue import JsonSchema, PluginInfo
from wearline.registry.declaring import inner_schemas
from wearline.registry.host import Host
from wearline.registry.labels import option_words, words_and_unit
from wearline.sdk._wording import wording_of

_FORMS = {"Text": 1, "Text.plural": 2, "_": 1, "gettext": 1, "gettext_lazy": 1, "ngettext": 2, "ngettext_lazy": 2}
"""How many templates each call begins with."""


class Message(NamedTuple):
    forms: tuple[str, ...]
    """One, or the singular and the plural."""
    file: str = ""
    line: int = 0


def in_source(path: Path, name: str) -> Iterator[Message]:
    """Raises ValueError for a `Text` that could never be translated."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Call) and (called := _called(node.func)) in _FORMS:
            given = node.args[: _FORMS[called]]
            forms = tuple(one.value for one in given if isinstance(one, ast.Constant) and isinstance(one.value, str))
            if len(forms) == _FORMS[called]:
                yield from [Message(forms, name, node.lineno)] * ("{" in forms[0] or any(map(str.isalpha, forms[0])))
            elif called.startswith("Text"):
                raise ValueError(f"{name}, line {node.lineno}: the template of a Text must be a literal string")


def declared_by(plugin: PluginInfo, host: Host) -> Iterator[Message]:
    """Its names, descriptions, points, labels and options."""
    forms = [host.method_form(method.id) for method in plugin.methods]
    schemas = [one.schema for one in plugin.types]
    schemas += [kind.schema for one in plugin.types for kind in one.entry_kinds.values()]
    schemas += [schema for form in forms for schema in (form.inputs, form.outputs)]
    schemas += [plugin.settings.schema] if plugin.settings else []
    said = [plugin, [label for schema in schemas for label in _labels(schema)], forms]
    found = _templates(wording_of(said), plugin.module)
    yield from (Message((one,)) for one in [*found, *(title for form in forms for title in form.examples)])


def _called(function: ast.expr) -> str:
    match function:
        case ast.Attribute(value=owner, attr="plural"):
            return f"{_called(owner)}.plural"
        case ast.Name(id=name) | ast.Attribute(attr=name):
            return name
    return ""


def _labels(schema: JsonSchema) -> Iterator[str]:
    yield from (words_and_unit(name, one)[0] for name, one in schema.get("properties", {}).items())
    options = [schema.get("const"), *schema.get("enum", ()), *schema.get("discriminator", {}).get("mapping", ())]
    yield from (option_words(option, schema) for option in options if isinstance(option, str))
    for inner in inner_schemas(schema):
        yield from _labels(inner)


def _templates(wording: Any, package: str) -> Iterator[str]:
    match wording:
        case [owner, str(template), dict()] if owner == package:
            yield template
        case list() | dict():
            for one in wording.values() if isinstance(wording, dict) else wording:
                yield from _templates(one, package)
