"""Equipment that is inspected: vessels, piping, vibration, oil, temperatures and a set of track pins."""

import numpy as np
from django.core.files.base import ContentFile
from numpy.typing import NDArray

from wearline.accounts.models import User
from wearline.demo import vessel_drawing
from wearline.demo.sketch import Sketch, ago
from wearline.inspections.entries.drawings import drawing_of, pin_points, set_drawing
from wearline.inspections.entries.writing import EntryRow, record_entry
from wearline.inspections.readings import ReadingRow
from wearline.maths.years import DAYS_PER_YEAR as YEAR
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change

SEPARATOR, RECEIVER = "V-101", "V-204"

_SHELL = "V-101-SHELL"
_STEEL = {"allowable_stress_mpa": 138, "yield_strength_mpa": 245, "tensile_strength_mpa": 410}
_PITS = [0.55, 0.7, 0.45, 0.85, 0.6, 0.65, 1.05, 0.5, 0.75, 0.625, 0.8, 0.575]
_PINS = [20.5, 19.8, 19.6, 19.8, 19.3, 20.5, 20.3, 18.8, 18.7, 19.1, 19.4, 20.0]


def build(person: User) -> None:
    sketch = Sketch()
    entries = [*_separator(sketch), *_receiver_and_line(sketch), *_fan(sketch), *_gearbox(sketch)]
    _track_pins(sketch)
    with changing(person, Change.Source.SYSTEM, "Made-up data") as change:
        sketch.store(change)
        for entry in entries:
            record_entry(change, entry)
        _draw(change, Asset.objects.get(tag=_SHELL))


def _wall(sketch: Sketch, tag: str, years_ago: list[float], walls: dict[str, list[float]]) -> None:
    for point, values in walls.items():
        sketch.point(tag, point, "mm", direction="down")
        for back, value in zip(years_ago, values, strict=True):
            sketch.readings.append(ReadingRow(tag, point, ago(back * YEAR), value))


def _separator(sketch: Sketch) -> list[EntryRow]:
    days, surveys = round(15.1 * YEAR), [12.1, 8.1, 4.1, 0.1]
    sketch.asset(SEPARATOR, "Inlet separator", "TANKS", days, consequence="I", duty="continuous", equipment_class="3")
    sketch.meter(SEPARATOR, days, 400 / YEAR, "cycles")
    design = _STEEL | {"pressure_mpa": 1.2, "inside_diameter_mm": 2000, "joint_efficiency": 0.85}
    shell = {"component": "asme-cylinder", "nominal_thickness_mm": 14, "allowable_cycles": 12000}
    pitting = {"total_area_m2": 40, "minimum_ligament_mm": 2.5}
    sketch.asset(_SHELL, "Shell", SEPARATOR, days, design | shell | pitting, type="pressure-wall")
    walls = {
        "top": [13.8, 13.6, 13.3, 13.1],
        "inlet": [13.7, 13.4, 13.0, 12.7],
        "outlet": [13.8, 13.5, 13.3, 13.0],
        "bottom": [13.6, 13.1, 12.5, 11.5],
    }
    _wall(sketch, _SHELL, surveys, walls)
    sketch.repair(SEPARATOR, 4.1 * YEAR, "planned", 30, 5200, note="Demister pad and manway gasket renewed")
    return [
        EntryRow(_SHELL, "finding", ago(0.1 * YEAR), note="Even corrosion along the bottom, under the water layer"),
        EntryRow(_SHELL, "pit-survey", ago(0.1 * YEAR), {"patch_area_m2": 0.25, "pit_depths_mm": _PITS}),
    ]


def _receiver_and_line(sketch: Sketch) -> list[EntryRow]:
    design = {"component": "asme-cylinder", "pressure_mpa": 1.0, "inside_diameter_mm": 1200, "joint_efficiency": 0.85}
    receiver = _STEEL | design | {"nominal_thickness_mm": 8}
    sketch.asset(RECEIVER, "Air receiver", "UTIL", 11 * YEAR, receiver, type="pressure-wall", consequence="I")
    _wall(sketch, RECEIVER, [8, 4, 0.2], {"shell": [7.9, 7.8, 7.6], "drain": [7.7, 7.4, 7.0]})
    line = {"code": "api-570-class-2", "nominal_thickness_mm": 7.1, "minimum_thickness_mm": 3.2}
    sketch.asset("L-310", "Produced-water line, 150 mm", "TANKS", 9 * YEAR, line, type="pressure-wall")
    _wall(sketch, "L-310", [6.5, 3.5, 0.5], {"straight run": [6.8, 6.5, 6.1], "elbow": [6.1, 4.9, 3.7]})
    return [EntryRow(RECEIVER, "finding", ago(0.2 * YEAR))]


def _fan(sketch: Sketch) -> list[EntryRow]:
    sketch.asset("FN-1", "Induced-draught fan", "UTIL", 493, consequence="II", duty="continuous")
    bearing = {"speed_rpm": 1480, "element_count": 9, "element_diameter_mm": 7.94, "pitch_diameter_mm": 39.04}
    sketch.asset(
        "FN-1-DE", "Drive-end vibration", "FN-1", 493, bearing | {"baseline_mm_s": 1.2}, type="vibration-point"
    )
    sketch.asset("FN-1-NDE", "Motor vibration", "FN-1", 493, {"baseline_mm_s": 1.1}, type="vibration-point")
    sketch.measure("FN-1-DE", "velocity", range(36, 480, 30), lambda back: 1.15 + 1.95 * 0.5 ** (back / 65), 0.06, 1)
    sketch.measure("FN-1-NDE", "velocity", range(6, 480, 30), lambda _back: 1.1, 0.07, 1)
    fields = {"sample_rate_hz": 12000, "acceleration_unit": "m/s2"}
    return [EntryRow("FN-1-DE", "waveform", ago(6), fields, _outer_race_defect())]


def _outer_race_defect() -> NDArray[np.float64]:
    """Unbalance at the shaft's speed, and a resonance struck each time that a ball passes the defect."""
    seconds = np.arange(24_000) / 12_000
    knocks = 8 * np.exp(-900 * (seconds % (1 / 88.4))) * np.sin(2 * np.pi * 3200 * seconds)
    return np.random.default_rng(1).normal(0.65 * np.sin(2 * np.pi * 24.67 * seconds) + knocks, 0.5, seconds.size)


def _gearbox(sketch: Sketch) -> list[EntryRow]:
    days, per_day = 320, 16

    def at(hours: float) -> int:
        return round(days - hours / per_day)

    sketch.asset("BP-1", "Booster pump", "PUMPS", days, consequence="II")
    sketch.meter("BP-1", days, per_day)
    oil = {"oil_volume_l": 200, "limit_ppm": 100, "carryover": 0.1}
    sketch.asset("BP-1-OIL", "Gearbox oil, iron", "BP-1", days, oil, type="oil-system")
    for hours, ppm in [(1000, 7), (2000, 14), (3000, 20), (3950, 26), (4500, 12), (5000, 33)]:
        sketch.readings.append(ReadingRow("BP-1-OIL", "concentration", ago(at(hours)), ppm))
    sketch.asset("BP-1-TEMP", "Thrust bearing temperature", "BP-1", days, {"direction": "up"}, type="steady-parameter")
    sketch.point("BP-1-TEMP", "temperature", "°C", limit=90, direction="up")
    sketch.measure("BP-1-TEMP", "temperature", range(2, days, 10), lambda back: 68 + max(0, 6.5 - back / 10), 0.6, 1)
    top_ups = [(1200, 20), (2800, 20), (4300, 10), (4800, 30)]
    return [
        EntryRow("BP-1-OIL", "oil-change", ago(at(4000))),
        *(EntryRow("BP-1-OIL", "top-up", ago(at(hours)), {"volume_l": litres}) for hours, litres in top_ups),
    ]


def _track_pins(sketch: Sketch) -> None:
    sketch.asset("DZ-1", "Crawler dozer", "MOBILE", 260, duty="cyclic")
    sketch.meter("DZ-1", 260, 4)
    pins = {"nominal_size_mm": 22, "wear_limit_mm": 7, "growth_exponent": 1.4, "survival": 0.8}
    sketch.asset("DZ-1-PINS", "Track pins", "DZ-1", 260, pins, type="worn-set")
    for number, size in enumerate(_PINS, 1):
        sketch.readings.append(ReadingRow("DZ-1-PINS", "size", ago(10), size, piece=str(number)))


def _draw(change: Change, shell: Asset) -> None:
    set_drawing(change, shell, ContentFile(vessel_drawing.png(), "V-101 elevation.png"))
    drawing = drawing_of(shell)
    assert drawing is not None
    places = {point.pk: vessel_drawing.PLACES[point.name] for point in shell.points.all()}
    pin_points(change, shell, drawing.attachment_id, places)
