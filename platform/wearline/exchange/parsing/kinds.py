"""The five kinds of sheet: their columns, and the names that people give them."""

import re
from functools import lru_cache

from wearline.exchange.parsing.schema import Column, Kind, key_of
from wearline.plant import units

_TAG = (
    "tag,asset,tag no,tag number,asset tag,asset id,asset no,asset number,equipment tag,equipment id,equipment no,"
    "equipment number,functional location,equipment,machine,component,part,item,оборудование,позиция"
)
_POINT = (
    "cml,tml,cml no,cml id,cml number,tml no,tml id,point name,point id,point no,measuring point,measurement point,"
    "test point,location,position,точка,точка замера"
)
_DATE = (
    "inspection date,reading date,measurement date,date of inspection,survey date,insp date,date measured,"
    "measured on,inspected,date taken,date time,timestamp,дата,дата замера"
)
_VALUE = "reading,measured value,measurement,measured,result,значение,показание"
_LIMIT = "t min,minimum thickness,min thickness,required thickness,retirement thickness,wear limit,limit value,предел"
_INITIAL = "as new,value as new,initial value,nominal,nominal thickness,t nom,original thickness,номинал"

_ASSET = Column("asset", aliases=_TAG, is_required=True)
_UNIT = Column("unit", aliases="units,uom,unit of measure,ед изм,единица")
_NOTE = Column("note", aliases="notes,comment,comments,remark,remarks,примечание")
_SERIAL = Column("serial", aliases="serial no,serial number,s/n,заводской номер")
_WHEN = (Column("date", "when", _DATE, is_required=True), Column("time", "time", "time of day,время"))

QUANTITIES = {key_of(name) for name in ("thickness", "wall thickness", "measured thickness", "wear", "толщина")}
"""Headings that stand for the value where another column names the point."""

METER_HEADINGS = {
    key_of(heading): meter
    for meter, headings in {
        "h": "hours,running hours,run hours,operating hours,engine hours,hour meter,моточасы",
        "km": "odometer,kilometres,kilometers",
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
        Column("value", "measure", _VALUE, is_required=True),
        _UNIT,
        Column("piece", aliases="piece no,sample no"),
        Column("inspector", aliases="inspected by,measured by,taken by,technician,контролёр"),
        _NOTE,
        Column("limit", "measure", _LIMIT),
        Column("initial", "measure", _INITIAL),
    ),
)
METERS = Kind(
    "meters",
    (
        _ASSET,
        Column("meter", aliases="meter name,counter,счётчик,счетчик", is_required=True),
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
        Column("limit", "measure", _LIMIT, is_required=True),
        Column("initial", "measure", _INITIAL),
        Column("warning_level", "measure", "warning,alert level"),
        Column("direction", "word"),
        Column("shape", "word"),
        Column("since", "when"),
    ),
)
REPAIRS = Kind(
    "repairs",
    (
        _ASSET,
        Column("kind", "word", "work type,repair type,maintenance type,type,вид", is_required=True),
        Column("start", "when", "start date,start time,started,from,date,начало", is_required=True),
        Column("end", "when", "end date,end time,ended,finish,finished,completed,to,окончание"),
        Column("action", "word"),
        Column("failure_mode", aliases="mode,fault"),
        Column("cause", aliases="failure cause,root cause,причина"),
        Column("remedy", aliases="work done"),
        Column("cost", "number", "total cost,repair cost,стоимость"),
        _SERIAL,
        Column("point"),
        _NOTE,
    ),
)
ASSETS = Kind(
    "assets",
    (
        Column("tag", aliases=_TAG, is_required=True),
        Column("name", aliases="asset name,equipment name,description,наименование"),
        Column("parent", aliases="parent tag,parent asset,parent id,parent equipment,belongs to"),
        Column("type", "word", "part type"),
        Column("model", aliases="model no,model number,make and model,модель"),
        Column("criticality", "word"),
        Column("in_service", "day", "in service date,in service since,installed,install date,installation date"),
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
    ),
)

KINDS = {kind.name: kind for kind in (READINGS, METERS, POINTS, REPAIRS, ASSETS)}
"""Where a sheet fits two equally well, it is of the earlier."""

_OTHER_UNITS = {"%", "ppm", "cst", "g", "mg", "db", "rpm", "hz", "nm", "kw", "hb", "hrc", "cycles"}
_OWN_UNITS = {"cost": r"[$€£¥₽]|[A-Z]{3}|руб\.?", "longest_interval_days": "d|days?"}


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
        return marked[1], (marked[2] or marked[3] or marked[4]).strip()
    trailing = re.fullmatch(r"(.+?)[\s_]+([^\s_]{2,}|%)", heading, re.DOTALL)
    return (trailing[1], trailing[2]) if trailing and is_unit(trailing[2]) else (heading, "")


def keys_of(heading: str) -> tuple[str, str]:
    """With and without what may be its unit."""
    return key_of(heading), key_of(split_unit(heading)[0])


def is_known_heading(heading: str) -> bool:
    return any(key in kind.spellings for key in keys_of(heading) for kind in KINDS.values())
