"""The kinds of sheet: their columns, and the names that people give them."""

import re
from dataclasses import replace
from functools import lru_cache

from wearline.core import units
from wearline.exchange.parsing import repair_columns
from wearline.exchange.parsing.maintenance_kinds import ENTRIES, ORDERS, PLANS, SPARES
from wearline.exchange.parsing.schema import WEAK, Column, Kind, key_of, words_of

_TAG = (
    "tag,asset,tag no,tag number,asset tag,asset id,asset no,asset number,equipment tag,equipment id,equipment no,"
    "equipment number,functional location,equipment,machine,component,part,item,оборудование,позиция"
)
_MACHINE = "machine id,machine no,machine number,machine code,equipment code,asset code,assetnum,unit id,unit no"
_POINT = (
    "cml,tml,cml no,cml id,cml number,tml no,tml id,point name,point id,point no,measuring point,measurement point,"
    "test point,location,position,точка,точка замера"
)
_DATE = (
    "inspection date,reading date,measurement date,date of inspection,survey date,insp date,date measured,"
    "measured on,inspected,date taken,date time,timestamp,дата,дата замера"
)
_VALUE = "reading,measured value,measurement,measured,result,значение,показание"
_LIMIT = (
    "t min,minimum thickness,min thickness,required thickness,retirement thickness,wear limit,limit value,предел,"
    "lower limit,upper limit"
)
_LIKE_LIMIT = (
    r"(min|max)(imum)? (allow\w*|permi\w*|accept\w*|req\w*|limit)( \w+){0,3}"
    r"|(allow\w*|permi\w*|req\w*) (min|max)\w*( \w+){0,2}"
    r"|(condemn\w*|reject\w*|discard|retirement|scrap) (limit|level|value|size)( \w+)?"
)
_INITIAL = "as new,value as new,initial value,nominal,nominal thickness,t nom,original thickness,номинал"

_ASSET = Column(
    "asset",
    aliases=_TAG,
    is_required=True,
    like=repair_columns.LIKE_TAG,
    weak="unit id,machine name,equipment name,asset name",
)
_LIMITS = Column(
    "limit",
    "measure",
    _LIMIT,
    like=_LIKE_LIMIT,
    weak="minimum,maximum,min,max",
    near=r"\b(limit|allow\w*|permi\w*)\b",
)
_DIRECTION = Column("direction", "word", words={"up": "rising,increasing", "down": "falling,decreasing"})
_UNIT = Column("unit", aliases="units,uom,unit of measure,ед изм,единица")
_NOTE = Column("note", aliases="notes,comment,comments,remark,remarks,примечание")
_SERIAL = Column("serial", aliases="serial no,serial number,s/n,заводской номер")
_WHEN = (
    Column(
        "date",
        "when",
        _DATE,
        is_required=True,
        like=r"(sample\w*|test\w*|check\w*|read\w*|record\w*|log\w*|local|utc) (date|time|timestamp|on|at)"
        r"|datum|fecha|data|zeit\w*|ts",
    ),
    Column("time", "time", "time of day,время", time_of="date"),
)

QUANTITIES = {key_of(name) for name in ("thickness", "wall thickness", "measured thickness", "wear", "толщина")}
"""Headings that stand for the value where another column names the point."""

METER_HEADINGS = {
    key_of(heading): meter
    for meter, headings in {
        "h": "hours,running hours,run hours,operating hours,engine hours,hour meter,моточасы",
        "km": "odometer,mileage,kilometres,kilometers",
        "cycles": "cycles,cycle count",
    }.items()
    for heading in headings.split(",")
}
"""Headings that name both the meter and the column of its values."""

READINGS = Kind(
    "readings",
    (
        _ASSET,
        Column("point", aliases=_POINT),
        *_WHEN,
        Column("value", "measure", _VALUE, is_required=True, tells=True),
        _UNIT,
        Column("piece", aliases="piece no,sample no"),
        Column("inspector", aliases="inspected by,measured by,taken by,technician,контролёр"),
        _NOTE,
        _LIMITS,
        Column("initial", "measure", _INITIAL),
        Column("warning_level", "measure", "alert level"),
        replace(_DIRECTION, needs_words=True),
    ),
    foreign="circuit,nps,schedule,replaced,oil changed,oil hours,oil added,lab no,lab number",
)
METERS = Kind(
    "meters",
    (
        _ASSET,
        Column("meter", aliases="meter name,counter,счётчик,счетчик", is_required=True, tells=True),
        *_WHEN,
        Column("value", "measure", f"meter reading,count,{_VALUE}", is_required=True),
        _UNIT,
        Column("reset", "flag", "new counter"),
        Column("rollover", "rollover"),
    ),
)
POINTS = Kind(
    "points",
    (
        _ASSET,
        Column("point", aliases=_POINT, is_required=True),
        _UNIT,
        replace(_LIMITS, is_required=True),
        Column("initial", "measure", _INITIAL),
        Column("warning_level", "measure", "warning,alert level"),
        _DIRECTION,
        Column("shape", "word"),
        Column("since", "when"),
    ),
)
REPAIRS = Kind(
    "repairs",
    (
        replace(
            _ASSET,
            aliases=f"{_TAG},{_MACHINE}",
            weak=f"{_ASSET.weak},unit,line,station",
        ),
        repair_columns.KIND,
        *repair_columns.WHEN,
        repair_columns.ACTION,
        *repair_columns.WHAT,
        _SERIAL,
        Column("point"),
        repair_columns.NOTE,
        repair_columns.NUMBER,
    ),
)
ASSETS = Kind(
    "assets",
    (
        Column("tag", aliases=_TAG, is_required=True, like=repair_columns.LIKE_TAG),
        Column("name", aliases="asset name,equipment name,description,наименование"),
        Column(
            "parent",
            aliases="parent tag,parent asset,parent id,parent equipment,belongs to,superord equipment,"
            "superordinate equipment,hequi",
            tells=True,
        ),
        Column("type", "word", "part type"),
        Column("model", aliases="model no,model number,make and model,модель"),
        Column("criticality", "word", tells=True),
        Column(
            "in_service",
            "day",
            "in service date,in service since,installed,install date,installation date,start-up date,"
            "inbdt,commissioned,commissioning date",
            tells=True,
        ),
        Column("age_by", aliases="ages by"),
        Column("retired", "day", "retired on"),
        _SERIAL,
        Column("age_at_start", "number"),
        Column("records_from", "day"),
        Column("equipment_class", "word"),
        Column("duty", "word"),
        Column("consequence", "word", "consequence group"),
        Column("longest_interval_days", "number"),
        Column("sibling_pool"),
        Column("since", "when"),
        Column("states"),
        Column("horizons"),
        Column("local_serials"),
        Column("ruling"),
    ),
)

KINDS = {kind.name: kind for kind in (READINGS, METERS, POINTS, REPAIRS, ASSETS, PLANS, ORDERS, SPARES, ENTRIES)}
"""Where a sheet fits two equally well, it is of the earlier."""

_OTHER_UNITS = {"%", "ppm", "cst", "g", "mg", "db", "rpm", "hz", "nm", "kw", "hb", "hrc", "cycles"}
_LOWER_LIMIT = re.compile(r"\b(t ?min|min(imum)?|lower|low|мин\w*)\b")
_UPPER_LIMIT = re.compile(r"\b(max(imum)?|upper|high|макс\w*)\b")
_OF_TIME = re.compile("time|duration|run|down|value|reading", re.IGNORECASE)
_OWN_UNITS = dict.fromkeys(("cost", "unit_cost"), r"[$€£¥₽]|[A-Z]{3}|Rs\.?|kr\.?|zł|руб\.?")
_OWN_UNITS |= dict.fromkeys(("longest_interval_days", "lead_days"), "[dD]|[dD]ays?|DAYS?")
_OWN_UNITS |= dict.fromkeys(("on_hand", "minimum", "order_quantity"), "(?i:ea|each|pcs?|units?)")


def is_own_unit(column: str, text: str) -> bool:
    """Whether a column of plain numbers can carry this without being scaled by it."""
    return bool(re.fullmatch(f"({_OWN_UNITS.get(column, '')})?", text))


def is_unit(text: str) -> bool:
    return text.casefold() in _OTHER_UNITS or any(
        units.convert(1, text, known) is not None for known in ("mm", "mm/s", "°C", "bar", "N", "kg", "h")
    )


@lru_cache(maxsize=4096)
def split_unit(heading: str) -> tuple[str, str]:
    """`Thickness, in`, `Thickness (in)` and `thickness_in` all give the name and `in`."""
    heading = heading[:200]
    if marked := re.fullmatch(r"(.+?)\s*(?:\(([^()]+)\)|\[([^][]+)\]|,\s*([^,]+))", heading, re.DOTALL):
        name, unit = marked[1], (marked[2] or marked[3] or marked[4]).strip()
        is_least = unit.casefold().rstrip(".") == "min" and key_of(name) in {*QUANTITIES, "wall", "limit"}
        return name, "" if is_least else unit
    trailing = re.fullmatch(r"(.+?)[\s_]+([^\s_]{2,}|%)", heading, re.DOTALL)
    if trailing and trailing[2].casefold() == "min" and not _OF_TIME.search(trailing[1]):
        return heading, ""  # As in “T min”.
    return (trailing[1], trailing[2]) if trailing and is_unit(trailing[2]) else (heading, "")


def direction_of_limit(heading: str) -> str:
    """`down` for a limit from below, as “Minimum thickness” is; blank if the heading does not say."""
    words = words_of(heading)
    is_lower, is_upper = bool(_LOWER_LIMIT.search(words)), bool(_UPPER_LIMIT.search(words))
    if is_lower != is_upper:
        return "down" if is_lower else "up"
    return "down" if not is_lower and "thickness" in words and "loss" not in words else ""


def keys_of(heading: str) -> tuple[str, str]:
    """With and without what may be its unit."""
    return key_of(heading), key_of(split_unit(heading)[0])


def is_known_heading(heading: str) -> bool:
    return any(kind.spellings.get(key, ("", WEAK))[1] < WEAK for key in keys_of(heading) for kind in KINDS.values())
