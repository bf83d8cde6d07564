"""Scatter, regression and random loads."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline_stats import monte_carlo, propagate, random_process, regression, scatter


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [
        propagate.propagate,
        monte_carlo.monte_carlo,
        scatter.scatter,
        regression.regression,
        random_process.random_process,
    ]
