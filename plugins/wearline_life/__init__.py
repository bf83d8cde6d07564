"""Life laws, and what a repair log tells."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline_life import availability, distribution, fit, replacement_age, residual, spares, table, trend


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    return [
        distribution.distribution,
        residual.residual,
        table.table,
        fit.fit,
        trend.trend,
        replacement_age.replacement_age,
        spares.spares,
        availability.availability,
    ]
