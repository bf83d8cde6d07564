"""Systems: from the reliability of parts to that of a machine or a line."""

from typing import Any

from wearline.sdk import Method, hookimpl
from wearline.sdk._drawings import illustrated
from wearline_system import (
    allocation,
    block_diagram,
    common_load,
    correlated_series,
    fault_tree,
    fmeca,
    repairable_line,
)
from wearline_system.charts import CHARTS


@hookimpl
def wearline_methods() -> list[Method[Any, Any]]:
    methods: list[Method[Any, Any]] = [
        block_diagram.block_diagram,
        fault_tree.fault_tree,
        common_load.common_load,
        correlated_series.correlated_series,
        repairable_line.repairable_line,
        allocation.allocation,
        fmeca.fmeca,
    ]
    return illustrated(__name__, methods, CHARTS)
