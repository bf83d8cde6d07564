"""Tests and trials: planning them, and what they show."""

from typing import Any

from wearline.sdk import Indicator, Method, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_trial import (
    acceleration,
    acceptance_plan,
    combined_evidence,
    drift_screening,
    factorial,
    mtbf_bounds,
    overtest,
    pass_fail,
    sample_size,
    sequential_mtbf,
)
from wearline_trial.charts import CHARTS
from wearline_trial.indicators import INDICATORS


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        pass_fail.pass_fail_bounds,
        sample_size.sample_size,
        mtbf_bounds.mtbf_bounds,
        acceleration.acceleration,
        overtest.overtest,
        combined_evidence.combined_evidence,
        acceptance_plan.acceptance_plan,
        sequential_mtbf.sequential_mtbf,
        drift_screening.drift_screening,
        factorial.factorial,
    ]
    return illustrated(__name__, methods, CHARTS)


@hookimpl
def wearline_indicators() -> list[Indicator]:
    return INDICATORS
