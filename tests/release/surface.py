"""All that Wearline offers to programs, one fact to a line. See `promises` for how the lines are read."""

import inspect
import json
import re
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin

import click
from django.db import transaction
from django.urls import is_valid_path

import wearline
from tests.release.schemas import given, taken
from tests.support.plant import Plant
from wearline.api.v1 import api
from wearline.api.views import ROOT
from wearline.cli.main import main
from wearline.exchange.parsing.kinds import KINDS
from wearline.notices.models import Delivery, Webhook
from wearline.operations.metrics import exposition
from wearline.registry import loading
from wearline.sdk import _hooks

SDK_MODULES = (
    "wearline.sdk",
    *(f"wearline.sdk.{name}" for name in ("damage", "distributions", "fatigue", "testing", "trend")),
)

# Machines ask for the first five, and the last two are printed as QR codes. Other pages may move.
ADDRESSES = ("/healthz", "/readyz", "/metrics", f"{ROOT}openapi.json", f"{ROOT}docs", "/scan/", "/work/1/")


def facts():
    """All but what is `printed`."""
    sections = (commands, routes, sdk, plugins, columns, events, metrics, settings)
    return {line for section in sections for line in section()}


def printed(installation):
    """The keys that the commands print for the sample plant."""
    for command in ("assess --as-of 2026-10-01", "indicators --from 2026-01-01 --to 2026-07-01"):
        rows = installation.json(*command.split())
        yield from {f"printed {command.split()[0]} {key}" for row in rows for key in row}


def commands(command=main, title="command wearline"):
    yield title
    arguments = [one for one in command.params if isinstance(one, click.Argument)]
    for one in command.params:
        for word in [f"argument {arguments.index(one) + 1}"] if one in arguments else one.opts:
            many = one.multiple or one.nargs < 0
            yield f"{title} {word}: {'flag' if getattr(one, 'is_flag', False) else 'values' if many else 'value'}"
            yield from (f"{title} {word} = {choice}" for choice in getattr(one.type, "choices", ()))
            if one.required:
                yield f"{title} needs {word}"
            if type(one.default) in (str, int):
                yield f"{title} {word} defaults to {one.default}"
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{title} {word}")


def routes():
    yield from (f"address {path}" for path in ADDRESSES if is_valid_path(path))
    document = dict(api.get_openapi_schema(path_prefix=ROOT))
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            title = f"route {method.upper()} {path}"
            yield title
            for one in operation.get("parameters", ()):
                yield from taken(f"{title} {one['in']} {one['name']}", one["schema"], document)
                if one["required"]:
                    yield f"{title} needs {one['name']}"
            if body := operation.get("requestBody"):
                yield from taken(f"{title} takes", body["content"]["application/json"]["schema"], document)
                yield f"{title} needs a body"
            for status, reply in operation["responses"].items():
                yield f"{title} answers {status}"
                subject = f"{title} gives" if int(status) < 400 else "route error"
                yield from given(subject, reply["content"]["application/json"]["schema"], document)


def sdk():
    for module in map(import_module, SDK_MODULES):
        for name in module.__all__:
            yield from _offered(f"{module.__name__}.{name}", getattr(module, name))
    for name, hook in vars(_hooks).items():
        if hasattr(hook, "wearline_spec"):
            yield f"hook {name}"
            yield from (f"hook {name}({argument})" for argument in inspect.signature(hook).parameters)


def _offered(title, thing):
    yield title
    yield from (f"{title} = {option}" for option in _literals(thing))
    if isinstance(thing, tuple) and thing:
        yield f"{title} is {thing}"
    if inspect.isroutine(thing):
        yield from _arguments(title, thing)
    if inspect.isclass(thing) and thing.__module__.startswith("wearline.sdk"):
        if "__init__" in vars(thing):
            yield from _arguments(title, thing.__init__)
        annotations = inspect.get_annotations(thing)
        for name in {*vars(thing), *annotations}:
            if not name.startswith(("_", "model_")):
                member = getattr(thing, name, None)
                yield from _offered(f"{title}.{name}", member if inspect.isroutine(member) else annotations.get(name))


def _arguments(title, function):
    arguments = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    if any(one.name.startswith("_") for one in arguments):  # Only the SDK itself makes such an object.
        return
    for place, one in enumerate(arguments, start=1):
        yield f"{title}({({one.VAR_POSITIONAL: '*', one.VAR_KEYWORD: '**'}).get(one.kind, one.name)})"
        if one.kind is one.POSITIONAL_OR_KEYWORD:
            yield f"{title}({one.name}) comes at {place}"
        if one.default is one.empty and one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            yield f"{title} needs {one.name}"
        elif isinstance(one.default, str | int | float):
            yield f"{title}({one.name}) defaults to {one.default!r}"


def _literals(hint):
    if get_origin(hint) is Literal:
        return get_args(hint)
    return [option for inner in get_args(hint) for option in _literals(inner)]


def plugins():
    for entry in loading.installed():
        if loading.package_of(entry)[0] == "wearline":
            yield from plugin(loading.load(entry))


def plugin(loaded):
    for name, method in loaded.methods.items():
        yield from taken(f"method {name} takes", method.inputs.model_json_schema())
        yield from given(f"method {name} gives", method.outputs.model_json_schema(mode="serialization"))
    for name, part_type in loaded.part_types.items():
        yield from taken(f"type {name} takes", part_type.parameters.model_json_schema())
        yield from (f"type {name} point {point.name}, {point.unit}" for point in part_type.points)
        for kind in part_type.entry_kinds:
            yield from taken(f"type {name} entry {kind.id}", kind.fields.model_json_schema())


def columns():
    for kind in KINDS.values():
        yield f"file {kind.name}"
        for column in kind.columns.values():  # Money takes every number, and credits as accounts write them too.
            yield f"file {kind.name} {column.name}: {'number' if column.holds == 'money' else column.holds}"
        yield from (f"file {kind.name} needs {name}" for name in kind.required)


def events():
    with transaction.atomic():
        Webhook.objects.create(url="http://127.0.0.1/")
        plant = Plant()
        plant.worn_part("WORN-OUT", -30)
        plant.assess_stale()
        bodies = [json.loads(one.body) for one in Delivery.objects.all()]
        transaction.set_rollback(True)
    return [f"webhook {body['event']} {key}" for body in bodies for key in body["data"]]


def metrics():
    return (f"metric {line}" for line in re.findall(r"# TYPE (.+)", exposition()))


def settings():
    for path in Path(wearline.__file__).parent.rglob("*.py"):
        names = re.findall(r'(?:\bsetting\("|\bchoice\("|"WEARLINE_)([A-Z_]+)"', path.read_text(encoding="utf-8"))
        yield from (f"setting WEARLINE_{name}" for name in names)
