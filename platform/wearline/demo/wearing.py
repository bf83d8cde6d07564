"""The quarry and the process plant, with the parts that are simply measured as they wear."""

from dataclasses import dataclass

from wearline.demo.sketch import Sketch

QUARRY, WORKS = "QUARRY", "WORKS"

_PUMP_FAILURES = [
    ("External leakage", "Wear and tear"),
    ("External leakage", "Installation error"),
    ("Vibration", "Wear and tear"),
    ("Plugged", "Operating error"),
    ("Low output", "Wear and tear"),
    ("Overheating", "Maintenance error"),
]


@dataclass(frozen=True)
class Make:
    suffix: str
    name: str
    model: str
    point: str
    initial: float
    limit: float
    error: float
    life_days: int
    cost: float


_MANTLE = Make("MANTLE", "Mantle liner", "MN18 mantle", "thickness", 90, 30, 0.6, 400, 18_400)
_BOWL = Make("BOWL", "Bowl liner", "MN18 bowl", "thickness", 75, 25, 0.6, 520, 15_900)
_CONVEYOR = [
    Make("BELT", "Belt top cover", "EP630 belt", "cover", 8, 2, 0.08, 2600, 21_000),
    Make("LAG", "Drive pulley lagging", "Rubber lagging 12", "thickness", 12, 4, 0.12, 2900, 3_200),
    Make("CHUTE", "Chute liner", "AR400 plate 20", "thickness", 20, 6, 0.2, 2100, 2_600),
]
_PUMP = [
    Make("RING", "Wear ring", "Ring 150", "clearance", 0.4, 1.0, 0.012, 2700, 640),
    Make("SLEEVE", "Shaft sleeve", "Sleeve 80", "diameter", 80, 79, 0.015, 3400, 480),
    Make("VOLUTE", "Volute liner", "Volute liner 150", "thickness", 24, 10, 0.2, 2400, 3_900),
]


def draw(sketch: Sketch) -> None:
    sketch.asset(QUARRY, "Quarry (made-up)", "")
    sketch.asset(WORKS, "Process works (made-up)", "")
    for area, name, site in [
        ("CRUSH", "Crushing", QUARRY),
        ("CONVEY", "Conveying", QUARRY),
        ("MOBILE", "Mobile plant", QUARRY),
        ("PUMPS", "Pump house", WORKS),
        ("TANKS", "Tank farm", WORKS),
        ("UTIL", "Utilities", WORKS),
    ]:
        sketch.asset(area, name, site)
    _crushers(sketch)
    for number in range(1, 25):
        _machine(sketch, f"CV-{number:02}", f"Belt conveyor {number}", "CONVEY", _CONVEYOR, "medium")
    for number in range(1, 37):
        tag = _machine(
            sketch, f"PU-{number:02}", f"Slurry pump {number}", "PUMPS", _PUMP, "low" if number % 3 else "medium"
        )
        for back in sketch.chance.sample(range(3, 1000), 14 if number == 7 else sketch.chance.randrange(5)):
            mode, cause = sketch.chance.choice(_PUMP_FAILURES)
            hours = sketch.chance.lognormvariate(1.7, 0.6)
            sketch.repair(tag, back, "failure", min(hours, 40), 140 * hours, failure_mode=mode, cause=cause)
    _stories(sketch)


def _crushers(sketch: Sketch) -> None:
    # The first is on its fourth mantle, which is nearly through.
    for number, days, lives in [(1, 1540, [380, 395, 385, 405]), (2, 1310, []), (3, 930, [])]:
        tag = sketch.asset(f"CR-{number}", f"Cone crusher {number}", "CRUSH", days, consequence="I", duty="continuous")
        sketch.meter(tag, days, 16)
        _part(sketch, tag, _MANTLE, days, "high", lives)
        _part(sketch, tag, _BOWL, days, "high", [])


def _machine(sketch: Sketch, tag: str, name: str, area: str, makes: list[Make], criticality: str) -> str:
    days = sketch.chance.randrange(1100, 3300)
    sketch.asset(tag, name, area, days, criticality=criticality)
    sketch.meter(tag, days, sketch.chance.uniform(12, 16))
    for make in makes:
        _part(sketch, tag, make, days, criticality, [])
    return tag


def _part(sketch: Sketch, machine: str, make: Make, days: int, criticality: str, lives: list[int]) -> None:
    details = {"type": "wearing-part", "model": make.model, "age_by": "h", "criticality": criticality}
    tag = sketch.asset(f"{machine}-{make.suffix}", make.name, machine, days, **details)
    sketch.point(tag, make.point, "mm", limit=make.limit, initial=make.initial, shape="steady")
    fitted, interval = days, min(make.life_days // 9, 180)
    while fitted > 0:
        life = lives.pop(0) if lives else make.life_days * sketch.chance.lognormvariate(0, 0.2)
        removed = fitted - round(life * (1.01 if lives or sketch.chance.random() < 0.5 else 0.95))
        removed = removed if removed > 3 else 0
        level, last = make.initial, fitted
        for back in sorted({*range(sketch.chance.randrange(2, interval // 2), fitted - 20, interval)}, reverse=True):
            level += (make.limit - make.initial) * (last - back) / life * sketch.chance.gammavariate(30, 1 / 30)
            last = back
            if back > removed + 2:
                sketch.measure(tag, make.point, [back], {back: level}.__getitem__, make.error)
        if removed:
            has_failed = fitted - removed > life and sketch.chance.random() < 0.4
            kind, words = (
                ("failure", {"failure_mode": "Structural deficiency", "cause": "Wear and tear"})
                if has_failed
                else ("planned", {})
            )
            cost = make.cost * (2.2 if has_failed else 1)
            sketch.repair(tag, removed, kind, 20 if has_failed else 7, cost, action="replace", **words)
        fitted = removed


def _stories(sketch: Sketch) -> None:
    wearing = {"type": "wearing-part", "criticality": "high"}
    line = sketch.asset("SL-1", "Slurry line", "PUMPS", 3300, consequence="I")
    bend = sketch.asset("SL-1-BEND", "Bend after the booster (sped up)", line, 3300, **wearing)
    sketch.point(bend, "outer wall", "mm", limit=6.0, initial=12.7)
    sketch.measure(
        bend,
        "outer wall",
        range(25, 3200, 240),
        lambda back: 12.7 - (3300 - back) / 1500 - max(0, 900 - back) ** 1.5 / 8000,
        0.05,
    )
    spool = sketch.asset("SL-1-SPOOL", "Buried spool (never measured)", line, 3300, **wearing)
    sketch.point(spool, "wall", "mm", limit=6.0, initial=12.7)
    riser = sketch.asset("SL-1-RISER", "Riser", line, 3300, **wearing)
    sketch.point(riser, "wall", "mm", limit=6.0, initial=12.7)
    sketch.measure(riser, "wall", range(60, 1500, 365), lambda _back: 12.65, 0.06)
    valve = sketch.asset("SL-1-SEAT", "Knife gate seat", line, 700, **wearing)
    sketch.point(valve, "gap", "mm", limit=1.5, initial=0.2)
    sketch.measure(valve, "gap", range(2, 690, 90), lambda back: 1.56 - back * 0.00195, 0.01)
