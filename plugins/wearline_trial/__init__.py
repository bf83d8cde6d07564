"""What tests and trials show about reliability."""

from typing import Any

from wearline.sdk import Indicator, Method, hookimpl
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
from wearline_trial.indicators import INDICATORS


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [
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


@hookimpl
def wearline_indicators() -> list[Indicator]:
    return INDICATORS
