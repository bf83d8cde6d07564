"""The process in which plugin code runs. It answers one pickled request at a time, and ends with its parent."""

import gc
import inspect
import json
import os
import pickle
import queue
import re
import signal
import sys
import threading
import traceback
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, Literal, TypeVar, cast

from pydantic import TypeAdapter, ValidationError

from wearline.registry import arrays, file_rows, loading, settings
from wearline.registry.catalogue import EntryKindInfo, MethodForm, MethodInfo, PanelInfo, PluginInfo, TypeInfo
from wearline.registry.declaring import declare_plugin, declare_schema
from wearline.registry.labels import CATALOGUE, words_and_unit
from wearline.sdk import (
    Assessment,
    Asset,
    Chart,
    Entry,
    History,
    Indicator,
    Inputs,
    Log,
    Method,
    PartType,
    Refusal,
    Report,
    Siblings,
    StatusChange,
    Text,
    _settings,
    _wire,
)
from wearline.sdk._schema import REQUIRED, refusal_from
from wearline.sdk._text import declared
from wearline.sdk._wording import reworded, wording_of

T = TypeVar("T")

_NAME = re.compile(r"\w[\w.-]*")
_INFO = TypeAdapter(PluginInfo)
_CHARTS = TypeAdapter(list[Chart])
_REPORT = TypeAdapter(Report)


class Service:
    """The requests that `Host` makes. Replies hold only built-in and platform types, never a plugin's own."""

    def __init__(self) -> None:
        self._entries = loading.installed()
        self._plugins: dict[str, loading.Plugin] = {}
        self._types: dict[str, PartType[Any]] = {}
        self._indicators: dict[str, Indicator] = {}

    def installed(self) -> list[PluginInfo]:
        packages = map(loading.package_of, self._entries)
        return [
            PluginInfo(name=entry.name, package=package, version=version)
            for entry, (package, version) in zip(self._entries, packages, strict=True)
        ]

    def load(self, place: int, info: PluginInfo) -> PluginInfo:
        plugin = loading.load(self._entries[place])
        offered = (one for some in plugin.manager.hook.wearline_indicators() for one in some)
        indicators = {one.id: one for one in offered}
        taken = {
            *self._types,
            *self._indicators,
            *(method for other in self._plugins.values() for method in other.methods),
        }
        templates = {template for other in self._plugins.values() for template in other.templates}
        if clashes := sorted(
            taken & {*plugin.part_types, *plugin.methods, *indicators} | templates & {*plugin.templates}
        ):
            raise ValueError(f"another plugin already offers {', '.join(clashes)}")
        if plugin.panels and not all(_NAME.fullmatch(one) for one in (plugin.name, *plugin.panels)):
            raise ValueError("a panel's id, and its plugin's name, may hold only letters, digits, dots and dashes")
        if plugin.name in self._plugins:
            raise ValueError("another plugin has the same name")
        info = replace(
            info,
            types=tuple(_describe(part_type, info) for part_type in plugin.part_types.values()),
            methods=tuple(_describe_method(method, info) for method in plugin.methods.values()),
            module=plugin.module,
            summary=plugin.summary,
            templates=tuple(plugin.templates.values()),
            indicators=tuple((one.id, one.name) for one in indicators.values()),
            file_formats=tuple(map(file_rows.describe, plugin.file_formats)),
            panels=tuple(
                PanelInfo(id=one.id, name=one.name, plugin=plugin.name, types=tuple(one.types))
                for one in plugin.panels.values()
            ),
            listens=bool(plugin.manager.hook.wearline_status_changed.get_hookimpls()),
        )
        info = _checked(_INFO, settings.with_settings(info, plugin.settings), warnings="error")
        info = declare_plugin(info, plugin.module)
        self._plugins[plugin.name] = plugin
        self._types.update(plugin.part_types)
        self._indicators.update(indicators)
        return info

    def faults(self, type_id: str, kind: str | None, many: Sequence[dict[str, Any]]) -> list[list[Refusal]]:
        """What is wrong with each set of parameters or, with `kind`, of an entry's fields."""
        part_type = self._types[type_id]
        model = part_type.parameters if kind is None else _entry_models(part_type)[kind]
        return [_faults(model, given) for given in many]

    def assess(self, type_id: str, parts: Sequence[tuple[History[Any], arrays.PackedSiblings | None]]) -> list[str]:
        part_type, shared = self._types[type_id], cache(arrays.unpack)
        typed = [
            _typed(part_type, history, packed and Siblings(shared=shared(packed[0]), own=arrays.unpack(packed[1])))
            for history, packed in parts
        ]
        usable = [history for history in typed if isinstance(history, History)]
        answers = list(part_type.assess(usable)) if usable else []
        if len(answers) != len(usable):
            raise ValueError(f"it gave {len(answers)} assessments for {len(usable)} parts")
        answers = [_anchored(*pair) for pair in zip(answers, usable, strict=True)][::-1]
        return [_wire.encode(answers.pop() if isinstance(one, History) else one) for one in typed]

    def learn(self, type_id: str, groups: Sequence[Sequence[History[Any]]]) -> list[tuple[bytes, list[bytes]] | None]:
        part_type = self._types[type_id]
        typed = [[_typed(part_type, history) for history in group] for group in groups]
        usable = [[history for history in group if isinstance(history, History)] for group in typed]
        packed: list[tuple[bytes, list[bytes]] | None] = []
        for group, members, lesson in zip(typed, usable, part_type.learn(usable), strict=True):
            if lesson is None:
                packed.append(None)
                continue
            terms = dict(zip(map(id, members), lesson.own or [{}] * len(members), strict=True))
            packed.append((arrays.pack(lesson.shared), [arrays.pack(terms.get(id(one), {})) for one in group]))
        return packed

    def readings_from(self, type_id: str, entry: Entry, parameters: dict[str, Any]) -> dict[str, float]:
        part_type = self._types[type_id]
        entry = replace(entry, fields=_entry_models(part_type)[entry.kind].parse(entry.fields))
        readings = part_type.readings_from(entry, part_type.parameters.parse(parameters))
        return {str(point): float(value) for point, value in readings.items()}

    def run(self, plugin: str, method_id: str, many: Sequence[object]) -> list[tuple[str, Any]]:
        """Each answer as JSON, with the wording of its warnings."""
        method = self._plugins[plugin].methods[method_id]
        answers = method.many([method.inputs.parse(given) for given in many])
        return [
            (answer.model_dump_json(), wording_of(answer.warnings)) for _, answer in zip(many, answers, strict=True)
        ]

    def method_form(self, plugin: str, method_id: str) -> MethodForm:
        method = self._plugins[plugin].methods[method_id]
        schemas = method.inputs.model_json_schema(), method.outputs.model_json_schema(mode="serialization")
        inputs, outputs, examples = json.loads(json.dumps([*schemas, dict(method.examples)], default=str))
        package = self._plugins[plugin].module
        titled = {declared(package, title): given for title, given in examples.items()}
        return MethodForm(
            inputs=declare_schema(inputs, package), outputs=declare_schema(outputs, package), examples=titled
        )

    def draw(self, plugin: str, method_id: str, given: object) -> list[Chart]:
        method = self._plugins[plugin].methods[method_id]
        if method.charts is None:
            return []
        inputs = method.inputs.parse(given)
        return _checked(_CHARTS, list(method.charts(inputs, method(inputs))), warnings="error")

    def indicate(self, indicator_id: str, logs: Sequence[Log]) -> list[Report]:
        reports = map(self._indicators[indicator_id].compute, logs)
        return [_checked(_REPORT, report, warnings=False) for report in reports]

    def read_file(self, plugin: str, place: int, content: bytes, most_rows: int) -> file_rows.Grid | None:
        return file_rows.grid_of(self._plugins[plugin].file_formats[place], content, most_rows)

    def panel(self, plugin: str, panel_id: str, asset: Asset) -> Report:
        part_type = self._types.get(asset.type)
        typed = _typed(part_type, asset.history) if part_type and asset.history else None
        asset = replace(asset, history=typed if isinstance(typed, History) else None)
        return _checked(_REPORT, self._plugins[plugin].panels[panel_id].compute(asset), warnings=False)

    def setting_faults(self, plugin: str, stored: dict[str, Any]) -> list[Refusal]:
        model = self._plugins[plugin].settings
        return _faults(model, _settings.gathered(model, stored)) if model else []

    def configured(self, plugin: str, stored: dict[str, Any], request: str, *arguments: object) -> object:
        """Another request, with the plugin's stored settings in force."""
        model = self._plugins[plugin].settings
        assert model is not None
        with _settings.in_force(model, stored):
            return getattr(self, request)(*arguments)

    def announce(self, plugin: str, changes: Sequence[StatusChange]) -> None:
        for change in changes:
            try:
                self._plugins[plugin].manager.hook.wearline_status_changed(change=change)
            except Exception:
                traceback.print_exc()


def _checked(adapter: TypeAdapter[T], value: T, *, warnings: Literal["error", False]) -> T:
    """A copy that holds none of the plugin's own types."""
    return cast(T, reworded(adapter.validate_json(adapter.dump_json(value, warnings=warnings)), wording_of(value)))


def _anchored(answer: Assessment, history: History[Any]) -> Assessment:
    """A calculated median has no measurement to count from, so what it leaves counts from today."""
    if not isinstance(answer, Assessment) or all(one.basis != "median" for one in answer.forecasts):
        return answer
    return replace(answer, forecasts=[replace(one, assessed_at=history.age) for one in answer.forecasts])


def _describe(part_type: PartType[Any], plugin: PluginInfo) -> TypeInfo:
    return TypeInfo(
        id=part_type.id,
        name=part_type.name,
        description=part_type.description,
        plugin=plugin.name,
        version=loading.version_of(part_type, f"{plugin.package} {plugin.version}"),
        schema=part_type.parameters.model_json_schema(),
        age_by=part_type.age_by,
        points=tuple(part_type.points),
        needs_limits=part_type.needs_limits,
        measures_pieces=part_type.measures_pieces,
        entry_kinds={
            kind.id: EntryKindInfo(
                id=kind.id,
                name=kind.name,
                help=kind.help,
                schema=kind.fields.model_json_schema(),
                restarts_series=kind.restarts_series,
                samples=kind.samples,
            )
            for kind in part_type.entry_kinds
        },
        learns=type(part_type).learn is not PartType.learn,
        notes=inspect.cleandoc(type(part_type).__doc__ or ""),
    )


def _describe_method(method: Method[Any, Any], plugin: PluginInfo) -> MethodInfo:
    names = tuple(method.inputs.model_fields)
    return MethodInfo(id=method.id, answers=method.answers, plugin=plugin.name, notes=method.notes, input_names=names)


def _entry_models(part_type: PartType[Any]) -> dict[str, type[Inputs]]:
    return {kind.id: kind.fields for kind in part_type.entry_kinds}


def _faults(model: type[Inputs], given: object) -> list[Refusal]:
    try:
        model.model_validate(given)
    except ValidationError as error:
        return [refusal_from(details) for details in error.errors()]
    return []


def _unfit(part_type: PartType[Any], parameters: object) -> Assessment:
    """Says what is wrong in a form's words, and keeps the names that a sheet or the API would need."""
    faults = _faults(model := part_type.parameters, parameters)
    package = type(part_type).__module__.partition(".")[0]
    titles = {name: field.title or "" for name, field in model.model_fields.items()}
    named = [
        (words_and_unit(one.name, {"title": titles.get(one.name, ""), CATALOGUE: package})[0], one.reason)
        for one in faults
    ]
    lacking = [words for words, reason in named if reason == REQUIRED]
    said = [Text("Nameplate data missing: {names}.", names=Text("; ").join(lacking))] if lacking else []
    said += [
        Text("Nameplate data to correct: {name} {fault}.", name=words, fault=why)
        for words, why in named
        if why != REQUIRED
    ]
    names = Text(
        "In a sheet or the API, these are: {names}.", names=", ".join(dict.fromkeys(one.name for one in faults))
    )
    return replace(Assessment.unknown(Text(" ").join(said)), warnings=[names])


def _typed(
    part_type: PartType[Any], history: History[Any], siblings: Siblings | None = None
) -> History[Any] | Assessment:
    """The history with the type's own models in place of stored JSON, or the answer if that does not fit them."""
    try:
        parameters = part_type.parameters.parse(history.parameters)
    except Refusal:
        return _unfit(part_type, history.parameters)
    try:
        duties = tuple(replace(d, parameters=part_type.parameters.parse(d.parameters)) for d in history.earlier_duties)
    except Refusal as refusal:
        return Assessment.unknown(
            Text("The nameplate data of an earlier duty need attention ({fault}).", fault=refusal)
        )
    models = _entry_models(part_type) if history.entries else {}
    entries = tuple(replace(e, fields=models[e.kind].parse(e.fields)) for e in history.entries if e.kind in models)
    # It has just been unpickled, so nobody else holds it, and this is much quicker than `replace`.
    vars(history).update(parameters=parameters, earlier_duties=duties, entries=entries, siblings=siblings)
    return history


def _listen(descriptor: int, requests: "queue.SimpleQueue[Any]") -> None:
    """Exits as soon as the parent has gone, even while a plugin is stuck on the main thread."""
    try:
        with os.fdopen(descriptor, "rb") as pipe:
            while True:
                requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(os.dup(0), requests), daemon=True).start()
    replies = os.fdopen(os.dup(1), "wb")
    # What a plugin prints or reads must not touch the pipes.
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    sys.stdout, sys.stderr = settings.Log(sys.stdout), settings.Log(sys.stderr)
    service = Service()
    gc.set_threshold(50_000)  # A batch is many short-lived objects and few cycles.
    while True:
        name, arguments = requests.get()
        try:
            answer = getattr(service, name)(*arguments)
            reply = ("done", answer if name == "load" else settings.without_secrets(answer))
        except Refusal as refusal:
            reason = refusal.reason if type(refusal.reason) is Text else str(refusal.reason)
            reply = ("refused", (_settings.hidden(str(refusal.name)), _settings.hidden(reason)))
        except (Exception, SystemExit) as error:
            reply = ("failed", loading.describe_error(error))
        pickle.dump(reply, replies)
        replies.flush()


if __name__ == "__main__":
    main()
