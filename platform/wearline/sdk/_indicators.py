"""Indicators: figures worked out from the repair log of an asset, a subtree or a model, over a period."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from pydantic import FiniteFloat

from wearline.sdk._charts import Chart, Table
from wearline.sdk._history import History


@dataclass(frozen=True, slots=True, kw_only=True)
class Stop:
    """One repair that began in the period."""

    tag: str
    kind: Literal["failure", "planned"]
    start: datetime
    duration_h: float | None
    """Its whole length, even past the period's end; None while it is unfinished."""
    running_h: float
    """The share of the log's `operating_h` that had been run when it began."""
    failure_mode: str = ""
    cost: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Log:
    """One asset with everything beneath it, or the totals of several. Downtime is cut to the period, and an hour
    that two repairs share counts once: as a failure's, if either is one."""

    start: datetime
    end: datetime
    operating_h: float
    failure_downtime_h: float = 0.0
    planned_downtime_h: float = 0.0
    stops: Sequence[Stop] = ()
    """Oldest first."""
    in_full: bool = False
    """True for a page. A list of many assets shows only measures and warnings, so anything slow can be left out."""
    lives: Sequence[History[Mapping[str, Any]]] = ()
    """Only in full: the running and ended lives of the model, in one age unit and without their readings."""
    given: Mapping[str, float] = field(default_factory=dict)
    """What the reader typed: any of `mission_h`, `target_mtbf_h`, `required_life`, `planned_cost`, `failure_cost`."""

    @property
    def failures(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.kind == "failure"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Measure:
    """One figure. Pages show it under its `name`, and JSON gives it under its `key`."""

    key: str
    name: str
    value: int | FiniteFloat | None
    """None if it cannot be told."""
    unit: str = ""
    """With `%`, the value is a share of 1."""
    digits: int = 4
    """The significant digits to show."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """An empty report is not shown."""

    summary: str = ""
    """The answer in words, or what is needed to give one."""
    measures: Sequence[Measure] = ()
    warnings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.summary or self.measures or self.warnings or self.tables or self.charts)


@dataclass(frozen=True, slots=True, kw_only=True)
class Indicator:
    id: str
    name: str
    compute: Callable[[Log], Report]
