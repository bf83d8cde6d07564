"""All that Wearline offers to programs, one fact to a line."""

import dataclasses
import inspect
from importlib import import_module

import click
from django.test import Client

from wearline.cli.main import main
from wearline.exchange.kinds import KINDS
from wearline.registry import loading


def facts():
    return sorted({*_commands(main, "wearline"), *_api(), *_sdk(), *_plugins(), *_columns()})


def _commands(command, name):
    yield f"command {name}"
    for parameter in command.params:
        for word in parameter.opts:
            yield f"command {name} {word}{' required' * parameter.required}"
    for word, inner in command.commands.items() if isinstance(command, click.Group) else ():
        yield from _commands(inner, f"{name} {word}")


def _api():
    document = Client().get("/api/v1/openapi.json").json()
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            yield f"route {method.upper()} {path}"
            yield from (f"route {method.upper()} {path} {one['name']}" for one in operation.get("parameters", ()))
    for name, schema in document["components"]["schemas"].items():
        yield from _properties(f"api {name}", schema)


def _sdk():
    for module in map(import_module, ["wearline.sdk", "wearline.sdk.testing", "wearline.sdk.trend"]):
        for name in module.__all__:
            offered, title = getattr(module, name), f"{module.__name__}.{name}"
            yield title
            if inspect.isfunction(offered) or dataclasses.is_dataclass(offered):
                for one in inspect.signature(offered).parameters.values():
                    yield f"{title}({one.name}){' required' * (one.default is one.empty)}"
            if inspect.isclass(offered):
                own = {*vars(offered), *getattr(offered, "__annotations__", ())}
                yield from (f"{title}.{one}" for one in own if not one.startswith(("_", "model_")))


def _plugins():
    for entry in loading.installed():
        if loading.package_of(entry)[0] == "wearline":
            plugin = loading.load(entry)
            for name, method in plugin.methods.items():
                yield from _properties(f"method {name} takes", method.inputs.model_json_schema())
                yield from (f"method {name} gives {field}" for field in method.outputs.model_fields)
            for name, part_type in plugin.part_types.items():
                yield from _properties(f"type {name}", part_type.parameters.model_json_schema())


def _columns():
    return (f"file {kind.name} {column}" for kind in KINDS.values() for column in kind.columns)


def _properties(title, schema):
    for name, one in schema.get("properties", {}).items():
        yield f"{title} {name}: {one.get('type', 'any')}{' required' * (name in schema.get('required', ()))}"
        yield from (f"{title} {name} = {option}" for option in one.get("enum", ()))
