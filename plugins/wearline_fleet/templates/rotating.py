"""Machines that stay in one place and turn."""

from wearline.sdk import Template, TemplatePart
from wearline_fleet.templates.parts import ageing, bearing, figures, oil, pump_vibration, steady, vibration, wearing

_TEETH = ["speed_rpm", "hardness_hb", "teeth", "contact_stress_mpa", "bending_stress_mpa"]
_HOT_CURVES = ["regimes", "curves", "base_time_h"]

CENTRIFUGAL_PUMP = Template(
    id="centrifugal-pump",
    name="Centrifugal pump",
    description="Two bearings with their vibration and temperature, the wear ring and the seal.",
    parts=[
        bearing("BDE", "Drive-end bearing"),
        bearing("BNDE", "Non-drive-end bearing"),
        pump_vibration("VDE", "Drive-end vibration"),
        pump_vibration("VNDE", "Non-drive-end vibration"),
        steady("TEMP", "Bearing temperature", "temperature", "°C"),
        wearing("RING", "Wear ring", "clearance", "up"),
        ageing("SEAL", "Mechanical seal"),
    ],
    checks=["No leak at the seal", "Oil at its mark", "No noise of cavitation", "Coupling guard in place"],
    every_days=30,
)

GEARBOX = Template(
    id="gearbox",
    name="Gearbox",
    description="One stage: pinion, wheel, output shaft and bearings, with vibration, oil and temperature.",
    parts=[
        TemplatePart(suffix="PIN", name="Pinion", type="gear", asks=_TEETH),
        TemplatePart(suffix="WHL", name="Wheel", type="gear", asks=_TEETH),
        TemplatePart(suffix="SHAFT", name="Output shaft", type="shaft", asks=["speed_rpm", "torsion_mean_mpa"]),
        bearing("BIN", "Input bearing"),
        bearing("BOUT", "Output bearing"),
        vibration("VIB", "Casing vibration"),
        oil("OIL", "Iron in the oil"),
        steady("TEMP", "Oil temperature", "temperature", "°C"),
    ],
    checks=["Oil at its mark", "No leak at the seals", "Breather clear", "No knocking or whine"],
    every_days=30,
)

BELT_CONVEYOR = Template(
    id="belt-conveyor",
    name="Belt conveyor",
    description="Belt cover, pulley lagging and scraper, the pulley bearings, and the drive's V-belts and vibration.",
    parts=[
        wearing("BELT", "Belt", "top cover", "down"),
        wearing("LAG", "Drive pulley lagging", "thickness", "down"),
        wearing("SCR", "Scraper blade", "height", "down"),
        bearing("BHEAD", "Head pulley bearing"),
        bearing("BTAIL", "Tail pulley bearing"),
        TemplatePart(suffix="VBELT", name="Drive belts", type="belt-set"),
        vibration("VIB", "Drive vibration"),
    ],
    checks=["Belt runs true", "Splice is sound", "All idlers turn", "Pull cord works", "Guards in place"],
    every_days=30,
)

GAS_TURBINE = Template(
    id="gas-turbine",
    name="Gas turbine",
    description="First-stage blades, vanes and disc by hours in each regime and by starts, with exhaust heat and oil.",
    parts=[
        TemplatePart(suffix="BLADE", name="First-stage blades", type="hot-section-part", asks=[*_HOT_CURVES, "blocks"]),
        TemplatePart(suffix="VANE", name="First-stage vanes", type="hot-section-part", asks=_HOT_CURVES),
        TemplatePart(suffix="DISC", name="Turbine disc", type="hot-section-part", asks=["blocks"]),
        steady("EGT", "Exhaust temperature", "temperature", "°C"),
        steady("FILT", "Inlet filter", "pressure drop", "kPa"),
        TemplatePart(
            suffix="VIB",
            name="Bearing vibration",
            type="vibration-point",
            asks=["zone_limit_ab_mm_s", "zone_limit_bc_mm_s", "zone_limit_cd_mm_s"],
        ),
        oil("OIL", "Iron in the oil"),
    ],
    checks=["No leak of fuel or oil", "Chip detector clean", "No hot spot on the casing"],
    every_days=7,
    tables=[
        figures(
            "Failures of a jet engine in development",
            ("Cause", "Share, %"),
            *(("Strength", "60"), ("Function", "10"), ("Missed parameters", "10"), ("Other", "20")),
        )
    ],
)

MACHINE_TOOL = Template(
    id="machine-tool",
    name="Machine tool",
    description="Its accuracy, guideways, ball screw and spindle, and the trend of its failures.",
    parts=[
        TemplatePart(suffix="", name="The whole machine", type="repairable-machine", age_by="h"),
        TemplatePart(suffix="ACC", name="Accuracy", type="machine-accuracy", asks=["reserved_um"]),
        wearing("WAY", "Guideways", "wear", "up"),
        wearing("SCREW", "Ball screw", "backlash", "up"),
        bearing("SPIN", "Spindle bearing"),
        steady("TEMP", "Spindle temperature", "temperature", "°C"),
    ],
    checks=["Way wipers are sound", "Lubricant reaches the ways", "Guards and interlocks work"],
    every_days=90,
    tables=[
        figures(
            "Failures of a CNC machine tool",
            ("Unit", "Share, %"),
            *(("Electronics and electrics", "55"), ("Mechanical units", "20"), ("The rest", "25")),
        ),
        figures(
            "Typical figures",
            ("Figure", "Value"),
            ("Acceptable unplanned repair", "0.05 to 0.1 h for each hour of programmed running"),
            ("Downtime for faults", "4 to 9 % of the scheduled time"),
            ("Check in service", "every 3 to 4 months"),
            ("Service life", "over 10 years"),
        ),
    ],
)
