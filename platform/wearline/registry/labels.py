"""The words and units by which people know a schema's names."""

import re

from wearline.registry.catalogue import JsonSchema
from wearline.sdk import Text
from wearline.sdk._text import declared

CATALOGUE = "x-catalogue"
"""In a schema: the package whose catalogue holds its words."""

UNITS: dict[str, str] = {
    "mm_per_year": Text("mm a year"),
    "mm_per_100": Text("mm per 100 mm"),
    "um_per_1000h": Text("µm per 1000 h"),
    "um_per_h": "µm/h",
    "per_1000km": Text("per 1000 km"),
    "per_year": Text("per year"),
    "per_h": Text("per hour"),
    "per_mm": Text("per mm"),
    "per_c": Text("per °C"),
    "m_s2": "m/s²",
    "mm_s": "mm/s",
    "m_s": "m/s",
    "mg_h": "mg/h",
    "pa_s": "Pa·s",
    "rad_s": "rad/s",
    "nm_rad": "N·m/rad",
    "w_m2k": "W/(m²·K)",
    "kg_m2": "kg·m²",
    "kg_m3": "kg/m³",
    "kg_l": "kg/l",
    "mm2": "mm²",
    "m2": "m²",
    "um": "µm",
    "mpa": "MPa",
    "nm": "N·m",
    "n": "N",
    "hz": "Hz",
    "c": "°C",
    "deg": "°",
    "l": Text("litres"),
    "kw": "kW",
    "hb": "HB",
    "hv": "HV",
    "days": Text("days"),
    "years": Text("years"),
    **{same: same for same in ("mm", "m", "km", "s", "h", "rpm", "ppm", "mg", "g", "kg", "rad")},
}
"""By the suffix of a name. A suffix comes before any shorter one that it ends in."""

_CAPITALS = re.compile(r"\b(mtbf|mttr|mttf|rms|rpn|api|asme|iso|l10|b10)\b", re.IGNORECASE)


def words_and_unit(name: str, schema: JsonSchema) -> tuple[str, str]:
    """`wall_mm` is ("Wall", "mm"), unless the schema gives a title of its own."""
    suffix = next((one for one in UNITS if name.endswith(f"_{one}")), "")
    title, unit = schema.get("title", ""), UNITS.get(suffix, "")
    if not title or title == name.replace("_", " ").title():
        title = _words(re.sub(r" (lower|upper)$", r", \1 bound", name.removesuffix(f"_{suffix}").replace("_", " ")))
    elif unit.startswith("per ") and " per " in title:
        unit = ""
    else:
        title = title.removesuffix(f", {unit}").removesuffix(f" {unit}")
    return _from_catalogue(title, schema), unit


def label_of(name: str, schema: JsonSchema) -> str:
    words, unit = words_and_unit(name, schema)
    return (Text(" ") if unit.startswith("per ") else Text(", ")).join([words, unit]) if unit else words


def option_words(option: object, schema: JsonSchema) -> str:
    if re.fullmatch(r"\w|\w{1,3}/\w{1,3}", str(option)):  # A unit or a symbol, whose letter case matters.
        return re.sub(r"(?<=[a-z])2$", "²", str(option))
    return _from_catalogue(_words(re.sub(r"(?<=[a-z])[-_](?=[a-z\d])", " ", str(option))), schema)


def _from_catalogue(words: str, schema: JsonSchema) -> str:
    return declared(schema[CATALOGUE], words) if CATALOGUE in schema else words


def _words(text: str) -> str:
    text = {"sd": "standard deviation", "cv": "coefficient of variation"}.get(text, text)
    return _CAPITALS.sub(lambda found: found[0].upper(), text[:1].upper() + text[1:])
