"""Indicators: figures worked out from the repair log of an asset, a subtree or a model, over a period."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from pydantic import FiniteFloat

from wearline.sdk._charts import Chart, Table


@dataclass(frozen=True, slots=True, kw_only=True)
class Stop:
    """One repair that began in the period or reaches into it."""

    tag: str
    kind: Literal["failure", "planned"]
    start: datetime
    end: datetime | None
    failure_mode: str = ""
    cost: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Log:
    start: datetime
    end: datetime
    stops: Sequence[Stop] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Measure:
    key: str
    name: str
    value: FiniteFloat | None
    unit: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    measures: Sequence[Measure] = ()
    warnings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Indicator:
    id: str
    name: str
    compute: Callable[[Log], Report]
