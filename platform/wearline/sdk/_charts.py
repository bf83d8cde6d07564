"""Charts and tables as data. The platform draws them, so they match every page in light, dark and print."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pydantic import FiniteFloat

Tone = Literal["normal", "muted", "caution", "alarm"]
"""Colour is for what needs a person: keep to `normal` and `muted` where all is well."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Trace:
    name: str
    x: Sequence[FiniteFloat | str]
    """Numbers, or the names of categories."""
    y: Sequence[FiniteFloat | None]
    kind: Literal["line", "dashed", "markers", "line+markers", "bars"] = "line"
    tone: Tone = "normal"

    def __post_init__(self) -> None:
        if len(self.x) != len(self.y):
            raise ValueError(f"trace {self.name!r} has {len(self.x)} x values and {len(self.y)} y values")


@dataclass(frozen=True, slots=True, kw_only=True)
class Mark:
    """A labelled line across the chart at `at` on one axis or, with `to`, a shaded zone."""

    label: str
    at: FiniteFloat
    to: FiniteFloat | None = None
    axis: Literal["x", "y"] = "y"
    tone: Tone = "muted"


@dataclass(frozen=True, slots=True, kw_only=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    traces: Sequence[Trace]
    marks: Sequence[Mark] = ()
    x_log: bool = False
    y_log: bool = False
    """Whether an axis is logarithmic. It then shows only what is above zero."""
    caption: str = ""
    """What the chart shows, in a sentence, for those who cannot see it too."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
