"""Made-up nameplate data for each part type."""

import wearline_part
from wearline.sdk import Duty
from wearline.sdk.testing import make_history

TYPES = {part_type.id: part_type for part_type in wearline_part.wearline_part_types()}
NAMEPLATES = {
    "rolling-bearing": {"kind": "ball", "dynamic_rating_n": 55_300, "equivalent_load_n": 4200, "speed_rpm": 1480},
    "plain-bearing": {
        "diameter_mm": 80, "length_mm": 56, "speed_rpm": 1000, "load_n": 20_000, "clearance_um": 98,
        "clearance_sd_um": 4, "viscosity_50c_pa_s": 0.04, "temperature_c": 50,
    },
    "gear": {
        "speed_rpm": 60, "load_cv": 0.12, "load_factor": 1.3, "face_width_mm": 80, "hardness_hb": 280,
        "pinion_torque_nm": 220, "ratio": 4, "centre_distance_mm": 200, "teeth": 80, "bending_stress_mpa": 310,
    },
    "shaft": {
        "bending_amplitude_mpa": 60, "specimen_endurance_mpa": 300, "bending_notch_factor": 2.5, "load_cv": 0.15,
        "speed_rpm": 1000,
    },
    "bolted-joint": {
        "stress_diameter_mm": 14.12, "preload_n": 50_000, "axial_load_n": 24_000, "load_cv": 0.12, "load_share": 0.3,
        "yield_strength_mpa": 720, "specimen_endurance_mpa": 300, "notch_factor": 4.8, "cycles_per_h": 18_000,
    },
    "welded-joint": {
        "joint": "butt-manual", "specimen_endurance_mpa": 142, "notch_factor": 3, "amplitude_mpa": 30, "load_cv": 0.1,
        "cycles_per_h": 100,
    },
    "belt-set": {
        "belts": 5, "section_area_mm2": 81, "section_height_mm": 8, "belt_length_mm": 2000, "small_pulley_mm": 180,
        "belt_speed_m_s": 8, "belt_pull_n": 160, "pretension_n": 150,
    },
}  # fmt: skip


def parameters(type_id, **changes):
    return TYPES[type_id].parameters.parse({**NAMEPLATES[type_id], **changes})


def history(type_id, *series, age=4000.0, changes=None, **details):
    details = {"age_unit": "h", "age_per_year": 6000.0, **details}
    return make_history(parameters(type_id, **changes or {}), *series, age=age, **details)


def assess(type_id, *series, **details):
    return TYPES[type_id].assess([history(type_id, *series, **details)])[0]


def life_left(type_id, *series, age=4000.0, **details):
    return assess(type_id, *series, age=age, **details).governing.planning_age - age


def duty(type_id, until, **changes):
    return Duty(parameters=parameters(type_id, **changes), start_age=0.0, end_age=until)
