"""Turbines: strength and life of blades, discs and shafts."""

from typing import Any

from wearline.sdk import Method, PartType, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_turbine import (
    creep_life,
    curve_fit,
    failure_probability,
    fatigue_life,
    fatigue_margin,
    hot_section_part,
    specimen_batch,
    statistical_margin,
)
from wearline_turbine.charts import CHARTS


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        fatigue_margin.fatigue_margin,
        fatigue_life.fatigue_life,
        creep_life.creep_life,
        specimen_batch.fatigue_test,
        curve_fit.fit_curve,
        failure_probability.failure_probability,
        statistical_margin.statistical_margin,
    ]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_part_types() -> list[PartType[Any]]:
    return [hot_section_part.HotSectionPart()]
