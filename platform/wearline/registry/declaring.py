"""Names, descriptions and labels are given as plain strings. Here they become words of their plugin's catalogue."""

from dataclasses import replace
from typing import Any, TypeVar

from wearline.registry.catalogue import JsonSchema, PluginInfo, TypeInfo
from wearline.registry.labels import CATALOGUE
from wearline.sdk import Table, Template
from wearline.sdk._text import declared

T = TypeVar("T")


def declare_plugin(info: PluginInfo, package: str) -> PluginInfo:
    return _declare(
        info,
        package,
        "summary",
        types=tuple(_type(one, package) for one in info.types),
        methods=tuple(_declare(one, package, "answers") for one in info.methods),
        indicators=tuple((key, declared(package, name)) for key, name in info.indicators),
        templates=tuple(_template(one, package) for one in info.templates),
        panels=tuple(_declare(one, package, "name") for one in info.panels),
        settings=info.settings and replace(info.settings, schema=declare_schema(info.settings.schema, package)),
    )


def declare_schema(schema: JsonSchema, package: str) -> JsonSchema:
    """In place. Labels are made from names when they are shown, so each property is told its catalogue."""
    for key in ("description", "section"):
        if isinstance(schema.get(key), str):
            schema[key] = declared(package, schema[key])
    for inner in inner_schemas(schema):
        declare_schema(inner, package)[CATALOGUE] = package
    return schema


def inner_schemas(schema: JsonSchema) -> list[JsonSchema]:
    named = [one for key in ("properties", "$defs") for one in schema.get(key, {}).values()]
    listed = [one for key in ("anyOf", "oneOf", "prefixItems") for one in schema.get(key, ())]
    single = [schema.get("items"), schema.get("additionalProperties")]
    return [one for one in (*named, *listed, *single) if isinstance(one, dict)]


def _type(info: TypeInfo, package: str) -> TypeInfo:
    kinds = {
        key: _declare(kind, package, "name", "help", "samples", schema=declare_schema(kind.schema, package))
        for key, kind in info.entry_kinds.items()
    }
    labels = {point.name: declared(package, point.name) for point in info.points}
    declare_schema(info.schema, package)
    return _declare(info, package, "name", "description", entry_kinds=kinds, point_labels=labels)


def _template(template: Template, package: str) -> Template:
    parts = [
        _declare(part, package, "name", "typical", points=[_declare(one, package, "name") for one in part.points])
        for part in template.parts
    ]
    checks = [declared(package, check) for check in template.checks]
    tables = [_table(one, package) for one in template.tables]
    return _declare(template, package, "name", "description", parts=parts, checks=checks, tables=tables)


def _table(table: Table, package: str) -> Table:
    columns, *rows = ([declared(package, cell) for cell in row] for row in (table.columns, *table.rows))
    return _declare(table, package, "title", "caption", columns=columns, rows=rows)


def _declare(info: T, package: str, *names: str, **others: Any) -> T:
    words = {name: declared(package, getattr(info, name)) for name in names}
    return replace(info, **words, **others)  # type: ignore[type-var]
