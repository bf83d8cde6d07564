"""What the workbench draws for the `system` methods."""

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, ranking, survival_curve
from wearline_system.block_diagram import BlockDiagramInputs, BlockDiagramOutputs, block_diagram
from wearline_system.fault_tree import FaultTreeInputs, FaultTreeOutputs
from wearline_system.fmeca import FmecaInputs, FmecaOutputs

_MOST_BLOCKS_FOR_A_CURVE = 20
"""The curve solves the diagram once for each of its points."""


def _blocks(given: BlockDiagramInputs, result: BlockDiagramOutputs) -> list[Chart]:
    charts = ranking(Text("Which block matters most"), Text("Importance"), (result.importance or {}).items())
    if len(given.blocks) > _MOST_BLOCKS_FOR_A_CURVE or not result.mean_residual_life:
        return charts
    return [
        *survival_curve(block_diagram, given, "horizon", result.mean_residual_life, Text("Further running")),
        *charts,
    ]


def _events(given: FaultTreeInputs, result: FaultTreeOutputs) -> list[Chart]:
    return ranking(Text("Which event matters most"), Text("Criticality"), (result.criticality or {}).items())


def _items(given: FmecaInputs, result: FmecaOutputs) -> list[Chart]:
    return ranking(Text("Criticality of each item"), Text("Criticality"), (result.item_criticality or {}).items())


CHARTS: dict[str, Drawer] = {"system.block-diagram": _blocks, "system.fault-tree": _events, "system.fmeca": _items}
