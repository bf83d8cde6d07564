"""Panels: what a plugin adds to an asset's page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from wearline.sdk._history import History
from wearline.sdk._indicators import Report


@dataclass(frozen=True, slots=True, kw_only=True)
class Asset:
    """What a panel is told of the site, machine or part whose page it is on."""

    tag: str
    name: str = ""
    model: str = ""
    type: str = ""
    """The id of its part type; blank if it is no part."""
    custom: Mapping[str, Any] = field(default_factory=dict)
    """The plant's own columns."""
    history: History[Any] | None = None
    """A part's latest life, without samples or siblings. None if its nameplate does not fit its type."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Panel:
    """A box on an asset's page. It is worked out each time, after the page has opened, and nothing of it is stored."""

    id: str
    name: str
    compute: Callable[[Asset], Report]
    """An empty report leaves the panel out."""
    types: Sequence[str] = ()
    """The part types on whose pages it belongs. With none, it is on every asset's."""
