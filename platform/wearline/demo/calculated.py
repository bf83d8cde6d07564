"""Parts whose life is calculated from load, strength and running."""

from collections.abc import Mapping
from typing import Any

from wearline.accounts.models import User
from wearline.demo.sketch import Sketch
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change

_NAMEPLATES: dict[str, dict[str, Any]] = {
    "rolling-bearing": {"kind": "ball", "dynamic_rating_n": 55_300, "equivalent_load_n": 4500, "speed_rpm": 1480},
    "plain-bearing": {
        "diameter_mm": 80,
        "length_mm": 56,
        "speed_rpm": 1000,
        "load_n": 20_000,
        "clearance_um": 98,
        "clearance_sd_um": 4,
        "viscosity_50c_pa_s": 0.04,
        "temperature_c": 50,
    },
    "gear": {
        "speed_rpm": 60,
        "load_cv": 0.12,
        "load_factor": 1.3,
        "face_width_mm": 80,
        "hardness_hb": 280,
        "pinion_torque_nm": 240,
        "ratio": 4,
        "centre_distance_mm": 200,
        "teeth": 80,
        "bending_stress_mpa": 220,
    },
    "shaft": {
        "bending_amplitude_mpa": 62,
        "specimen_endurance_mpa": 300,
        "bending_notch_factor": 2.5,
        "load_cv": 0.15,
        "speed_rpm": 1000,
        "torsion_mean_mpa": 25,
    },
    "bolted-joint": {
        "stress_diameter_mm": 14.12,
        "preload_n": 50_000,
        "axial_load_n": 24_000,
        "load_cv": 0.12,
        "load_share": 0.3,
        "yield_strength_mpa": 720,
        "specimen_endurance_mpa": 300,
        "notch_factor": 4.8,
        "cycles_per_h": 18_000,
    },
    "welded-joint": {
        "joint": "butt-manual",
        "specimen_endurance_mpa": 142,
        "notch_factor": 3,
        "amplitude_mpa": 30,
        "load_cv": 0.1,
        "cycles_per_h": 100,
    },
    "belt-set": {
        "belts": 5,
        "section_area_mm2": 81,
        "section_height_mm": 8,
        "belt_length_mm": 2000,
        "small_pulley_mm": 180,
        "belt_speed_m_s": 8,
        "belt_pull_n": 160,
        "pretension_n": 205,
    },
    "fatigue-part": {
        "endurance_limit_mpa": 260,
        "fatigue_exponent": 6,
        "knee_cycles": 2e6,
        "max_stress_mpa": 150,
        "cycles_per_h": 6000,
        "duty": "heavy",
    },
    "shock-loaded-part": {
        "strength_mean": 380,
        "strength_sd": 22,
        "peak_mean": 210,
        "peak_sd": 25,
        "events_per_h": 0.001,
    },
    "hot-section-part": {
        "curves": [
            {"temperature_c": 800, "strength_mpa": 420, "exponent": 8},
            {"temperature_c": 900, "strength_mpa": 230, "exponent": 6},
        ],
        "regimes": [
            {"meter": "peak", "stress_mpa": 215, "temperature_c": 895},
            {"meter": "base", "stress_mpa": 195, "temperature_c": 880},
        ],
        "blocks": [{"meter": "starts", "cycles_to_failure": 1600}],
        "base_time_h": 10_000,
        "creep_life_log_sd": 0.45,
    },
    "machine-accuracy": {
        "sources": [
            {"name": "guideways", "sensitivity": 2, "initial_um": 3, "initial_sd_um": 1, "drift_um_per_1000h": 0.6},
            {"name": "spindle bearings", "initial_um": 4, "initial_sd_um": 1.5, "drift_um_per_1000h": 0.3},
        ],
        "tolerance_um": 50,
        "reserved_um": 12,
    },
    "truck": {
        "truck": "heavy",
        "rolling_resistance": 0.055,
        "grade_permille": 22,
        "traffic_index": 1.3,
        "haul_km": 18,
        "trailer_ratio": 0,
        "rated_life_km": 450_000,
    },
}


def build(person: User) -> None:
    sketch = Sketch()
    _screen(sketch)
    _others(sketch)
    with changing(person, Change.Source.SYSTEM, "Made-up data") as change:
        sketch.store(change)


def _screen(sketch: Sketch) -> None:
    screen = sketch.asset("SC-1", "Vibrating screen", "CRUSH", 1000, consequence="II")
    sketch.meter(screen, 1000, 14)
    for suffix, name, part_type in [
        ("BRG", "Motor bearing", "rolling-bearing"),
        ("GEAR", "Output wheel", "gear"),
        ("SHAFT", "Input shaft at its keyway", "shaft"),
        ("BOLTS", "Vibrator bolts", "bolted-joint"),
        ("WELD", "Side plate weld", "welded-joint"),
        ("SPRING", "Support spring", "fatigue-part"),
        ("CPL", "Coupling", "shock-loaded-part"),
    ]:
        _part(sketch, f"{screen}-{suffix}", name, screen, 1000, part_type)
    _read(sketch, "SC-1-BOLTS", "preload", {600: 49_000, 40: 47_500})
    _read(sketch, "SC-1-WELD", "crack length", {400: 0, 35: 0})
    _read(sketch, "SC-1-CPL", "peak load", {900: 205, 740: 188, 610: 232, 420: 197, 300: 251, 150: 214, 20: 193})


def _others(sketch: Sketch) -> None:
    fan = sketch.asset("FN-9", "Kiln fan", "UTIL", 430, consequence="II")
    sketch.meter(fan, 430, 12)
    journal = _part(sketch, "FN-9-JOURNAL", "Journal bearing", fan, 430, "plain-bearing")
    _read(sketch, journal, "clearance", {390: 103, 305: 109, 215: 118, 115: 124, 15: 134})
    _read(sketch, _part(sketch, "FN-9-BELTS", "Drive belts", fan, 60, "belt-set"), "tension", {10: 200})

    turbine = sketch.asset("GT-1", "Gas turbine", "UTIL", 1460, consequence="I")
    for meter, per_day in {"h": 18, "peak": 1, "base": 17, "starts": 0.35}.items():
        sketch.meter(turbine, 1460, per_day, meter)
    _part(sketch, "GT-1-BLADES", "First-stage blades", turbine, 1460, "hot-section-part")

    lathe = _part(sketch, "LT-1", "Workshop lathe", "UTIL", 880, "machine-accuracy")
    sketch.meter(lathe, 880, 9.5)
    _read(sketch, lathe, "error", {670: 13, 355: 20, 40: 26})
    sketch.meter(_part(sketch, "TR-1", "Quarry tipper", "MOBILE", 930, "truck"), 930, 150, "km")


def _part(sketch: Sketch, tag: str, name: str, parent: str, days: int, part_type: str) -> str:
    return sketch.asset(tag, name, parent, days, _NAMEPLATES[part_type], type=part_type, criticality="medium")


def _read(sketch: Sketch, tag: str, point: str, values: Mapping[int, float]) -> None:
    sketch.measure(tag, point, values, values.__getitem__, 0)
