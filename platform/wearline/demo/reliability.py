"""Seals with a life law, a compressor that fails ever more often, and a cooling-water set with its diagrams."""

import uuid

from wearline.accounts.models import User
from wearline.demo.sketch import Sketch
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.reliability import fmeca
from wearline.reliability.diagrams import editing
from wearline.reliability.models import Diagram, Node

_DAYS = 1400
_HOURS_A_DAY = 19
_SEAL_LIVES = [(320, 250, 385, 295), (110, 360, 470, 310), (205, 335, 430, 340)]
_SEAL_FAULTS = ["External leakage", "External leakage", "Overheating"]
_COMPRESSOR_FAULTS = ["Overheating", "Low output", "Vibration", "Overheating"]
_RATINGS = [
    ("External leakage", "The pump is stopped, and the floor is wet", 6, 3, "Look for drips on the weekly round"),
    ("Overheating", "The faces crack, and the sleeve is scored", 7, 6, "Check the flush flow at each start"),
    ("Breakdown", "A jet of hot water", 9, 8, "Keep the spray guard fitted"),
]


def build(person: User) -> None:
    sketch = Sketch()
    _cooling_water(sketch)
    _compressors(sketch)
    with changing(person, Change.Source.SYSTEM, "Made-up data") as change:
        sketch.store(change)
        assets = Asset.objects.filter(tag__startswith="CW").in_bulk(field_name="tag")
        _block_diagram(change, assets)
        _fault_tree(change, assets)
        for mode, effect, severity, detection, countermeasure in _RATINGS:
            judged = {"effect": effect, "severity": severity, "detection": detection, "countermeasure": countermeasure}
            fmeca.rate(change, assets["CW-1-SEAL"], mode, judged)


def _cooling_water(sketch: Sketch) -> None:
    sketch.asset("CW", "Cooling water", "UTIL", criticality="high")
    ageing = {"type": "ageing-part", "age_by": "h"}
    for number, lives in enumerate(_SEAL_LIVES, 1):
        pump = sketch.asset(f"CW-{number}", f"Cooling water pump {number}", "CW", _DAYS, criticality="medium")
        sketch.meter(pump, _DAYS, _HOURS_A_DAY)
        winding = {"life_law": "lognormal", "mean_life": 100_000, "life_cv": 0.5}
        sketch.asset(f"{pump}-MOTOR", "Motor winding", pump, _DAYS, winding, **ageing)
        costs = {"planned_cost": 900, "failure_cost": 5200}
        seal = sketch.asset(f"{pump}-SEAL", "Mechanical seal", pump, _DAYS, costs, model="MS-45 seal", **ageing)
        back = _DAYS
        for life in lives:
            back -= life
            fault = {"failure_mode": sketch.chance.choice(_SEAL_FAULTS), "cause": "Wear and tear"}
            sketch.repair(seal, back, "failure", sketch.chance.uniform(4, 11), 2400, action="replace", **fault)
    card = {"life_law": "exponential", "mean_life": 12}
    sketch.asset("CW-PLC", "Pump controller", "CW", _DAYS, card, type="ageing-part")


def _compressors(sketch: Sketch) -> None:
    details = {"type": "repairable-machine", "age_by": "h", "model": "SC-90 compressor", "criticality": "high"}
    worsening, steady = (610, 400, 270, 175, 110, 65, 32, 10), (840, 735, 640, 470, 380, 210, 95)
    for number, failures in enumerate((worsening, steady), 1):
        tag = sketch.asset(f"AC-{number}", f"Air compressor {number}", "UTIL", 900, **details)
        sketch.meter(tag, 900, 11)
        for back in failures:
            hours = sketch.chance.uniform(3, 14)
            sketch.repair(
                tag, back, "failure", hours, 260 * hours, failure_mode=sketch.chance.choice(_COMPRESSOR_FAULTS)
            )
        for back in range(45, 900, 180):
            sketch.repair(tag, back, "planned", 4, 650, note="Oil and filters")


def _start(change: Change, assets: dict[str, Asset], kind: str, name: str) -> tuple[Diagram, Node, list[Node]]:
    """With its top, and the boxes of the pumps."""
    diagram = editing.create(change, assets["CW"], kind, name, uuid.uuid4())
    return diagram, diagram.nodes.get(parent=None), list(diagram.nodes.filter(asset__type=""))


def _block_diagram(change: Change, assets: dict[str, Asset]) -> None:
    diagram, top, pumps = _start(change, assets, Diagram.Kind.BLOCKS, "Full flow of cooling water")
    group = editing.add_node(change, diagram, 0, top, rule=Node.Rule.K_OF_N, k=2, name="Pumps")
    for version, pump in enumerate(pumps, 1):
        editing.revise(change, diagram, version, pump, parent=group)


def _fault_tree(change: Change, assets: dict[str, Asset]) -> None:
    diagram, top, pumps = _start(change, assets, Diagram.Kind.TREE, "No cooling water")
    editing.add_node(change, diagram, 0, top, name="Power cut", per_year=0.1)
    group = editing.add_node(change, diagram, 1, top, rule=Node.Rule.AND, name="All pumps stop")
    for version, pump in enumerate(pumps, 2):
        editing.revise(change, diagram, version, pump, parent=group)
