"""The hooks through which a plugin contributes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

import pluggy

from wearline.sdk._file_formats import FileFormat
from wearline.sdk._indicators import Indicator
from wearline.sdk._method import Method
from wearline.sdk._panels import Panel
from wearline.sdk._part_type import PartType
from wearline.sdk._settings import Settings
from wearline.sdk._templates import Template

API_VERSION = 2
"""Rises when the SDK gains something. A plugin that needs more than 1 sets `REQUIRES_API` in its module."""

hookimpl = pluggy.HookimplMarker("wearline")
hookspec = pluggy.HookspecMarker("wearline")


@dataclass(frozen=True, slots=True, kw_only=True)
class StatusChange:
    tag: str
    type: str
    before: str | None
    after: str
    due_date: date | None


@hookspec
def wearline_part_types() -> Iterable[PartType[Any]]:
    """The part types that this plugin offers."""
    raise NotImplementedError


@hookspec
def wearline_methods() -> Iterable[Method[Any, Any]]:
    """The methods that this plugin offers."""
    raise NotImplementedError


@hookspec
def wearline_indicators() -> Iterable[Indicator]:
    """The indicators that this plugin offers."""
    raise NotImplementedError


@hookspec
def wearline_templates() -> Iterable[Template]:
    """The equipment templates that this plugin offers."""
    raise NotImplementedError


@hookspec
def wearline_file_formats() -> Iterable[FileFormat]:
    """The formats of file that this plugin reads for an import. It needs `REQUIRES_API = 2`."""
    raise NotImplementedError


@hookspec
def wearline_panels() -> Iterable[Panel]:
    """The panels that this plugin adds to assets' pages."""
    raise NotImplementedError


@hookspec
def wearline_settings() -> type[Settings]:
    """The class of this plugin's settings."""
    raise NotImplementedError


@hookspec
def wearline_status_changed(change: StatusChange) -> None:
    """Called after a part's new status is stored. A failure here is logged and changes nothing."""
