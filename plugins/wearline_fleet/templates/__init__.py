"""Equipment templates: common machines, with the parts that decide their lives."""

from wearline_fleet.templates.mobile import TRACKED_TRACTOR, TRUCK
from wearline_fleet.templates.rotating import BELT_CONVEYOR, CENTRIFUGAL_PUMP, GAS_TURBINE, GEARBOX, MACHINE_TOOL
from wearline_fleet.templates.static import HEAT_EXCHANGER, PRESSURE_VESSEL

TEMPLATES = [
    CENTRIFUGAL_PUMP,
    GEARBOX,
    BELT_CONVEYOR,
    PRESSURE_VESSEL,
    HEAT_EXCHANGER,
    GAS_TURBINE,
    TRACKED_TRACTOR,
    TRUCK,
    MACHINE_TOOL,
]
