"""The platform's one way to plugin code."""

import atexit
import json
import logging
import os
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from wearline.registry.arrays import PackedSiblings
from wearline.registry.catalogue import Catalogue, MethodForm, PanelInfo, PluginInfo
from wearline.registry.file_rows import Grid
from wearline.registry.process import ChildProcess, MissingPlugin, PluginError, PluginTimeout
from wearline.sdk import Assessment, Asset, Chart, Entry, History, Log, Refusal, Report, StatusChange, Text, _wire
from wearline.sdk._wording import reworded

logger = logging.getLogger(__name__)

Item = TypeVar("Item")
Result = TypeVar("Result")
PackedLesson = tuple[bytes, list[bytes]]

START_SECONDS = 60
SECONDS_PER_PART = 0.01
TIMEOUTS_PER_CALL = 24
"""Halving finds one part that hangs among 1,000 in 11 timeouts. Past this many, the rest of the call fails untried."""
PANEL_REST_SECONDS = 60
"""A panel that hung is not asked again for so long, or each reader would wait for it in turn."""


def stored_settings(plugin: str) -> dict[str, Any]:
    """What an admin has set. Where there is a database, the platform puts its own function here."""
    return {}


class Host:
    """Keeps one warm child process, and starts another when a plugin has hung or killed it."""

    def __init__(self) -> None:
        self._seconds = float(os.environ.get("WEARLINE_PLUGIN_TIMEOUT", 10))
        self._lock = threading.RLock()
        self._child: ChildProcess | None = None
        self._catalogue: Catalogue | None = None
        self._hung_panels: dict[PanelInfo, tuple[float, str]] = {}
        self._fatal_imports: dict[tuple[str, str], str] = {}

    @property
    def catalogue(self) -> Catalogue:
        if self._catalogue is None:
            self._running_child()
        assert self._catalogue is not None
        return self._catalogue

    def faults(self, type_id: str, many: Sequence[Mapping[str, Any]], kind: str | None = None) -> list[list[Refusal]]:
        """What the type's schema finds wrong with each set of parameters or, with `kind`, of an entry's fields."""
        found: list[list[Refusal]] = self._ask("faults", type_id, kind, many, size=len(many))
        return found

    def assess(
        self, type_id: str, parts: Sequence[tuple[History[Any], PackedSiblings | None]]
    ) -> list[tuple[Assessment, str] | PluginError]:
        """Each part's assessment with its stored form, or the error that this part provokes."""

        def attempt(batch: Sequence[tuple[History[Any], PackedSiblings | None]]) -> list[tuple[Assessment, str]]:
            size = sum(_weight(history) for history, _siblings in batch)
            texts = self._ask("assess", type_id, batch, size=size, plugin=self._owner(type_id))
            try:
                return [(_wire.decode(text, to_show=False), text) for text in texts]
            except ValueError as error:
                raise PluginError(f"it gave an assessment that makes no sense: {error!s:.300}") from None

        return _isolating(attempt, parts)

    def learn(self, type_id: str, groups: Sequence[Sequence[History[Any]]]) -> list[PackedLesson | PluginError | None]:
        plugin = self._owner(type_id)
        return _isolating(
            lambda some: self._ask("learn", type_id, some, size=sum(map(len, some)), plugin=plugin), groups
        )

    def readings_from(self, type_id: str, entry: Entry, parameters: Mapping[str, Any]) -> dict[str, float]:
        readings: dict[str, float] = self._ask("readings_from", type_id, entry, parameters, plugin=self._owner(type_id))
        return readings

    def run(self, method_id: str, many: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
        """A method's outputs for each of `many`. Raises `Refusal` or `PluginError`."""
        answers = self._ask("run", self._plugin_of(method_id), method_id, many, size=len(many))
        return [reworded(json.loads(text), {"warnings": wording}) for text, wording in answers]

    def method_form(self, method_id: str) -> MethodForm:
        form: MethodForm = self._ask("method_form", self._plugin_of(method_id), method_id)
        return form

    def draw(self, method_id: str, given: Mapping[str, Any]) -> list[Chart]:
        """The charts of one result. They are asked for apart from it, so that a faulty chart costs no figures."""
        charts: list[Chart] = self._ask("draw", self._plugin_of(method_id), method_id, given)
        return charts

    def indicate(self, indicator_id: str, logs: Sequence[Log]) -> list[Report | PluginError]:
        plugin = next((one.name for one in self.catalogue.plugins if indicator_id in dict(one.indicators)), "")
        return _isolating(
            lambda batch: self._ask("indicate", indicator_id, batch, size=len(batch), plugin=plugin), logs
        )

    def panel(self, panel: PanelInfo, asset: Asset) -> Report:
        """Raises `Refusal` or `PluginError`."""
        with self._lock:
            until, failure = self._hung_panels.get(panel, (0.0, ""))
            if time.monotonic() < until:
                raise PluginTimeout(failure)
            try:
                report: Report = self._ask("panel", panel.plugin, panel.id, asset, plugin=panel.plugin)
            except PluginTimeout as error:
                self._hung_panels[panel] = time.monotonic() + PANEL_REST_SECONDS, str(error)
                raise
            return report

    def setting_faults(self, plugin: str, stored: Mapping[str, Any]) -> list[Refusal]:
        """What the plugin would find wrong with its settings, were these the stored ones."""
        found: list[Refusal] = self._ask("setting_faults", plugin, stored)
        return found

    def read_file(self, plugin: str, place: int, content: bytes, most_rows: int) -> Grid | None:
        """By the plugin's format at `place`; None if it is of another. Raises `Refusal` or `PluginError`."""
        grid: Grid | None = self._ask(
            "read_file", plugin, place, content, most_rows, size=len(content) // 10_000, plugin=plugin
        )
        return grid

    def announce(self, changes: Sequence[StatusChange]) -> None:
        for plugin in self.catalogue.plugins:
            if plugin.listens and changes:
                try:
                    self._ask("announce", plugin.name, changes, size=len(changes), plugin=plugin.name)
                except PluginError as error:
                    logger.warning("The plugin %s failed on a change of status: %s", plugin.name, error)

    def close(self) -> None:
        if self._child is not None:
            self._child.stop()

    def _owner(self, type_id: str) -> str:
        return self.catalogue.types[type_id].plugin if type_id in self.catalogue.types else ""

    def _plugin_of(self, method_id: str) -> str:
        if method_id not in self.catalogue.methods:
            raise MissingPlugin(missing_plugin(method_id))
        return self.catalogue.methods[method_id].plugin

    def _ask(self, request: str, *arguments: object, size: int = 1, plugin: str = "") -> Any:
        """With `plugin`, under its stored settings. Methods get none: their answers follow from their inputs."""
        if plugin and (info := self.catalogue.plugin(plugin)) and info.settings:
            request, arguments = "configured", (plugin, stored_settings(plugin), request, *arguments)
        with self._lock:
            return self._running_child().ask(request, *arguments, seconds=self._seconds + size * SECONDS_PER_PART)

    def _running_child(self) -> ChildProcess:
        with self._lock:
            while self._child is None or not self._child.alive:
                self._child = ChildProcess()
                self._load_plugins(self._child)
            return self._child

    def _load_plugins(self, child: ChildProcess) -> None:
        """An import that hangs or crashes takes the child with it; the next child leaves that plugin out."""
        catalogue = Catalogue()
        installed: list[PluginInfo] = child.ask("installed", seconds=START_SECONDS)
        for place, info in enumerate(installed):
            if failure := self._fatal_imports.get((info.package, info.name)):
                catalogue.add(replace(info, failure=failure))
                continue
            try:
                seconds = START_SECONDS if info.package == "wearline" else self._seconds
                catalogue.add(child.ask("load", place, info, seconds=seconds))
            except (PluginError, Refusal) as error:
                if not child.alive:
                    self._fatal_imports[info.package, info.name] = str(error)
                    return
                catalogue.add(replace(info, failure=str(error)))
        self._catalogue = catalogue


def missing_plugin(method_id: str) -> str:
    return Text(
        "This needs {method} from the plugin “{plugin}”, which is not installed or did not load. "
        "The Plugins page, under Settings, lists what failed.",
        method=method_id,
        plugin=method_id.partition(".")[0],
    )


def _weight(history: History[Any]) -> int:
    """A long waveform earns its part more time."""
    return 1 + sum(len(entry.samples) for entry in history.entries if entry.samples is not None) // 10_000


def _isolating(attempt: Callable[[Sequence[Item]], list[Result]], items: Sequence[Item]) -> list[Result | PluginError]:
    """Halve a failed batch until only the guilty items are left with the error."""
    timeouts: list[PluginTimeout] = []

    def run(batch: Sequence[Item]) -> list[Result | PluginError]:
        if len(timeouts) >= TIMEOUTS_PER_CALL:
            return [timeouts[-1]] * len(batch)
        try:
            return list(attempt(batch))
        except (PluginError, Refusal) as error:
            if isinstance(error, PluginTimeout):
                timeouts.append(error)
            if len(batch) == 1:
                return [error if isinstance(error, PluginError) else PluginError(f"it refused {error}")]
        half = len(batch) // 2
        return run(batch[:half]) + run(batch[half:])

    return run(items) if items else []


_hosts: dict[tuple[int, str], Host] = {}


def shared_host(purpose: str = "requests") -> Host:
    """This process's host. Long batches use one of their own, so that no form waits behind them."""
    return _hosts.setdefault((os.getpid(), purpose), Host())


@atexit.register
def close_hosts() -> None:
    for key in [key for key in _hosts if key[0] == os.getpid()]:
        _hosts.pop(key).close()
