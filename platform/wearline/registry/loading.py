"""Loads plugins by entry point into this process. Only the plugin child and `wearline calc` do so."""

import sys
from dataclasses import dataclass, field
from importlib.metadata import EntryPoint, entry_points
from typing import Any

import pluggy

from wearline.maths.trend import REVISION
from wearline.sdk import API_VERSION, FileFormat, Inputs, Method, Panel, PartType, Settings, Template, _hooks, trend
from wearline.sdk._settings import hidden


@dataclass(frozen=True)
class Plugin:
    name: str
    manager: pluggy.PluginManager
    part_types: dict[str, PartType[Any]] = field(default_factory=dict)
    methods: dict[str, Method[Any, Any]] = field(default_factory=dict)
    templates: dict[str, Template] = field(default_factory=dict)
    file_formats: list[FileFormat] = field(default_factory=list)
    panels: dict[str, Panel] = field(default_factory=dict)
    settings: type[Settings] | None = None
    summary: str = ""
    module: str = ""


def installed() -> list[EntryPoint]:
    """Wearline's own plugins come first, so that a stranger's cannot take over one of their ids."""
    return sorted(entry_points(group="wearline"), key=lambda entry: (package_of(entry)[0] != "wearline", entry.name))


def package_of(entry: EntryPoint) -> tuple[str, str]:
    return (entry.dist.name, entry.dist.version) if entry.dist else ("", "")


def version_of(part_type: PartType[Any], release: str) -> str:
    """A type whose package calls the trend forecaster gives new answers when that changes, whoever released it."""
    packages = {kind.__module__.partition(".")[0] for kind in type(part_type).__mro__} - {"wearline"}
    modules = [module for name, module in list(sys.modules.items()) if name.partition(".")[0] in packages]
    imported = (value for module in modules for value in vars(module).values())
    uses_forecaster = any(value is trend or value is trend.forecast_points for value in imported)
    return f"{release} with forecaster {REVISION}" if uses_forecaster else release


def load(entry: EntryPoint) -> Plugin:
    """Each plugin has a manager of its own: one that raises inside a hook then silences no other."""
    module = entry.load()
    if (required := getattr(module, "REQUIRES_API", 1)) > API_VERSION:
        raise ValueError(f"it needs plugin API {required}, and this Wearline offers {API_VERSION}")
    manager = pluggy.PluginManager("wearline")
    manager.add_hookspecs(_hooks)
    manager.register(module, entry.name)
    manager.check_pending()
    plugin = Plugin(
        entry.name,
        manager,
        part_types=_by_id(manager.hook.wearline_part_types(), PartType),
        methods=_by_id(manager.hook.wearline_methods(), Method),
        templates=_by_id(manager.hook.wearline_templates(), Template),
        file_formats=_offered(manager.hook.wearline_file_formats(), FileFormat),
        panels=_by_id(manager.hook.wearline_panels(), Panel),
        settings=next(iter(manager.hook.wearline_settings()), None),
        module=entry.module.partition(".")[0],
        summary=(module.__doc__ or "").strip().partition("\n")[0],
    )
    for part_type in plugin.part_types.values():
        if not issubclass(part_type.parameters, Inputs):
            raise TypeError(f"the parameters of {part_type.id} must be a subclass of wearline.sdk.Inputs")
    return plugin


def _by_id(answers: list[Any], kind: type) -> dict[str, Any]:
    return {item.id: item for item in _offered(answers, kind)}


def _offered(answers: list[Any], kind: type) -> list[Any]:
    offered = [item for answer in answers for item in answer]
    for item in offered:
        if not isinstance(item, kind):
            raise TypeError(f"a hook gave {item!r:.80} where an instance of {kind.__name__} belongs")
    return offered


def describe_error(error: BaseException) -> str:
    return hidden(f"{type(error).__name__}: {error}").replace("\0", "")[:500]
