"""What the loaded plugins offer, as plain data: the platform reads this and never imports a plugin."""

from dataclasses import dataclass, field
from typing import Any

from wearline.sdk import PointTemplate, Template

JsonSchema = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class EntryKindInfo:
    id: str
    name: str
    help: str
    schema: JsonSchema
    restarts_series: bool
    samples: str


@dataclass(frozen=True, kw_only=True)
class TypeInfo:
    id: str
    name: str
    description: str
    plugin: str
    version: str
    schema: JsonSchema
    age_by: str
    points: tuple[PointTemplate, ...]
    needs_limits: bool
    measures_pieces: bool
    entry_kinds: dict[str, EntryKindInfo]
    learns: bool
    notes: str = ""
    point_labels: dict[str, str] = field(default_factory=dict)
    """The names of its own points, as they are shown."""


@dataclass(frozen=True, kw_only=True)
class MethodInfo:
    id: str
    answers: str
    plugin: str
    notes: str = ""
    input_names: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MethodForm:
    """What it takes to ask for a method's inputs and show its outputs."""

    inputs: JsonSchema
    outputs: JsonSchema
    examples: dict[str, dict[str, Any]]


@dataclass(frozen=True, kw_only=True)
class FileFormatInfo:
    name: str
    suffixes: tuple[str, ...]
    """In lower case."""


@dataclass(frozen=True, kw_only=True)
class PanelInfo:
    id: str
    name: str
    plugin: str
    types: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class SettingsInfo:
    schema: JsonSchema
    secrets: tuple[str, ...]
    fixed: dict[str, str]
    """The settings that the environment gives, each with the name of its variable."""


@dataclass(frozen=True, kw_only=True)
class PluginInfo:
    name: str
    package: str
    version: str
    module: str = ""
    """The top-level package that it is imported as, which names its catalogue of translations."""
    summary: str = ""
    types: tuple[TypeInfo, ...] = ()
    methods: tuple[MethodInfo, ...] = ()
    indicators: tuple[tuple[str, str], ...] = ()
    """Their ids and names."""
    templates: tuple[Template, ...] = ()
    file_formats: tuple[FileFormatInfo, ...] = ()
    panels: tuple[PanelInfo, ...] = ()
    settings: SettingsInfo | None = None
    listens: bool = False
    failure: str = ""


@dataclass
class Catalogue:
    plugins: list[PluginInfo] = field(default_factory=list)
    types: dict[str, TypeInfo] = field(default_factory=dict)
    methods: dict[str, MethodInfo] = field(default_factory=dict)
    indicators: dict[str, str] = field(default_factory=dict)
    """Their names, by id."""
    templates: dict[str, Template] = field(default_factory=dict)

    def add(self, plugin: PluginInfo) -> None:
        self.plugins.append(plugin)
        self.types.update({part_type.id: part_type for part_type in plugin.types})
        self.methods.update({method.id: method for method in plugin.methods})
        self.indicators.update(plugin.indicators)
        self.templates.update({template.id: template for template in plugin.templates})

    def plugin(self, name: str) -> PluginInfo | None:
        return next((one for one in self.plugins if one.name == name and not one.failure), None)

    def panels_for(self, type_id: str) -> list[PanelInfo]:
        return [one for plugin in self.plugins for one in plugin.panels if not one.types or type_id in one.types]

    def point_label(self, type_id: str, name: str) -> str:
        """A point that comes with its type is shown in the reader's language, and any other as it was typed."""
        return self.types[type_id].point_labels.get(name, name) if type_id in self.types else name

    @property
    def failures(self) -> list[str]:
        return [f"The plugin {one.name} did not load: {one.failure}" for one in self.plugins if one.failure]
