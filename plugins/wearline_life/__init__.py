"""Life distributions: what failures and a repair log tell."""

from typing import Any

from wearline.sdk import Indicator, Method, PartType, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_life import availability, distribution, fit, replacement_age, residual, spares, table, trend
from wearline_life.ageing_part.part_type import AgeingPart
from wearline_life.charts import CHARTS
from wearline_life.indicators import INDICATORS
from wearline_life.repairable_machine import RepairableMachine


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        distribution.distribution,
        residual.residual,
        table.table,
        fit.fit,
        trend.trend,
        replacement_age.replacement_age,
        spares.spares,
        availability.availability,
    ]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [AgeingPart(), RepairableMachine()]


@hookimpl
def wearline_indicators() -> list[Indicator]:
    return INDICATORS
