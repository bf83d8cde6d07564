"""A closed table of units. A unit outside it is fine, but converts to nothing else."""

from typing import NamedTuple


class _Unit(NamedTuple):
    quantity: str
    size: float
    zero: float = 0.0


_UNITS = {
    "µm": _Unit("length", 0.001),
    "mm": _Unit("length", 1),
    "cm": _Unit("length", 10),
    "m": _Unit("length", 1000),
    "km": _Unit("length", 1e6),
    "mil": _Unit("length", 0.0254),
    "in": _Unit("length", 25.4),
    "ft": _Unit("length", 304.8),
    "mi": _Unit("length", 1_609_344),
    "mm/s": _Unit("velocity", 1),
    "in/s": _Unit("velocity", 25.4),
    "°C": _Unit("temperature", 1),
    "°F": _Unit("temperature", 5 / 9, 32),
    "K": _Unit("temperature", 1, 273.15),
    "kPa": _Unit("pressure", 0.001),
    "bar": _Unit("pressure", 0.1),
    "MPa": _Unit("pressure", 1),
    "psi": _Unit("pressure", 0.006894757293168),
    "N": _Unit("force", 1),
    "kN": _Unit("force", 1000),
    "lbf": _Unit("force", 4.4482216152605),
    "kg": _Unit("mass", 1),
    "t": _Unit("mass", 1000),
    "lb": _Unit("mass", 0.45359237),
    "min": _Unit("time", 1 / 60),
    "h": _Unit("time", 1),
}

_SPELLINGS = {name.casefold(): name for name in _UNITS} | {
    spelling.casefold(): name
    for name, spellings in {
        "µm": ["um", "micron", "microns", "мкм"],
        "mm": ["millimetre", "millimetres", "millimeter", "millimeters", "мм"],
        "cm": ["см"],
        "m": ["м"],
        "km": ["км"],
        "mil": ["mils", "thou"],
        "in": ["inch", "inches", "in.", '"'],
        "mi": ["mile", "miles"],
        "mm/s": ["mm/sec", "мм/с"],
        "in/s": ["ips", "in/sec"],
        "°C": ["c", "degc", "deg c", "°С"],
        "°F": ["f", "degf", "deg f"],
        "MPa": ["n/mm2", "МПа"],
        "t": ["tonne", "tonnes", "т"],
        "h": ["hr", "hrs", "hour", "hours", "ч"],
        "ppm": ["ppm", "mg/kg"],
    }.items()
    for spelling in spellings
}

INCH_UNITS = {"µm": "mil", "mm": "in", "cm": "in", "m": "ft", "mm/s": "in/s", "°C": "°F", "bar": "psi", "MPa": "psi"}
"""What a person who prefers inch units sees in place of a metric one."""


def spelt(unit: str) -> str:
    """The table's own spelling, if it has one."""
    return _SPELLINGS.get(unit.strip().casefold(), unit.strip())


def convert(value: float, unit: str, to: str) -> float | None:
    """None if the two units do not measure the same thing."""
    unit, to = spelt(unit), spelt(to)
    if unit.casefold() == to.casefold():
        return value
    source, target = _UNITS.get(unit), _UNITS.get(to)
    if source is None or target is None or source.quantity != target.quantity:
        return None
    # Twelve digits drop the noise of binary fractions, so that 0.25 in is the same reading as 6.35 mm.
    return float(f"{(value - source.zero) * source.size / target.size + target.zero:.12g}")
