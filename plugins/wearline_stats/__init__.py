"""Statistics: scatter, regression and random loads."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_stats import monte_carlo, propagate, random_process, regression, scatter
from wearline_stats.charts import CHARTS


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        propagate.propagate,
        monte_carlo.monte_carlo,
        scatter.scatter,
        regression.regression,
        random_process.random_process,
    ]
    return illustrated(__name__, methods, CHARTS)
