"""Which way does harm at a point where nobody has said. A wrong guess would pass a worn part as sound."""

import math
import re
import statistics
from collections.abc import Sequence
from functools import lru_cache

from wearline.assessments.history.lives import Life
from wearline.core import units
from wearline.inspections.models import Point
from wearline.inspections.series import Sample
from wearline.plant.changes import revisions
from wearline.registry.catalogue import TypeInfo
from wearline.registry.host import shared_host
from wearline.sdk import Text

_WORDS = {
    "down": r"thick\w*|thk|wt|walls?|treads?|remaining|capacity|insulation|\w*dicke|wandst\w+|espesor|[ée]paisseur"
    r"|толщин\w*|товщин\w*|стенк\w*|стінк\w*",
    "up": r"loss|wear$|cracks?|pits?|pitting|corrosion|erosion|vibration|vib|clearance|backlash|runout|elongation"
    r"|stretch|temp|temperature|leakage|misalignment|износ|знос|тр[еі]щин\w*|в[иі]брац\w*|зазор|температур\w*",
    "": r"diameter|dia|bore|pressure|strain|stress|size|margin|allowance",
}
_TELLING = [(direction, re.compile(rf"\b(?:{words})\b")) for direction, words in _WORDS.items()]
_RISING_UNITS = ("mm/s", "in/s", "ppm")
_CLEAR_OF_SCATTER = 3
"""Standard errors of the slope."""
_CLEAR_OF_MARGIN = 0.1


def direction_at(
    life: Life, point: Point, limits: revisions.Values, part_type: TypeInfo | None, warnings: list[str]
) -> str | None:
    """As stated; else from the value as new; else from the name and the trend. What stays open is a doubt."""
    limit = limits["limit"]
    if limits["direction"] or limit is None:
        return limits["direction"] or None
    if limits["initial"] is not None:
        return _toward(limits["initial"], limit)
    own = [one.samples.get(point.name, []) for one in life.stints]
    paths = [path for path in (*own, *life.part.paths[point.name]) if path] if any(own) else []
    if not paths:
        return None
    first, (told, is_sure) = paths[0][0].value, _by_evidence(point, limit, paths, part_type)
    if not is_sure:
        life.doubts.append(
            Text(
                "Nothing tells whether {point} must stay above or below its limit. Set its direction.", point=point.name
            )
        )
    elif told != _toward(first, limit) and first != limit:
        warnings.append(
            Text(
                "Its first reading at {point} is taken to be past the limit. If it was not, set the direction.",
                point=point.name,
            )
        )
    return told


def is_left_open(point: Point, path: Sequence[Sample]) -> bool:
    """For a point with a limit, but with neither a direction nor a value as new."""
    part_type = shared_host().catalogue.types.get(point.asset.type)
    return point.limit is not None and not _by_evidence(point, point.limit, [path], part_type)[1]


def _by_evidence(
    point: Point, limit: float, paths: Sequence[Sequence[Sample]], part_type: TypeInfo | None
) -> tuple[str, bool]:
    """The likelier direction, and whether the name and the trend settle it."""
    first, named = paths[0][0].value, _by_name(point.name, point.unit) or _by_type(point, part_type)
    side = _toward(first, limit)
    if first != limit and (named == side or (not named and first == 0)):
        return side, True
    trend = next(filter(None, (_trend(path, limit) for path in paths)), None)
    if not (told := named or trend) or (named and trend and named != trend):
        return trend or side, False
    return told, True


def _toward(start: float, end: float) -> str:
    return "up" if end >= start else "down"


@lru_cache(maxsize=4096)
def _by_name(name: str, unit: str) -> str:
    """The last word that tells anything decides: a wall falls, and a wall's loss rises."""
    words = " ".join(re.findall(r"[^\W\d_]+", name.casefold()))
    found = [(match.start(), direction) for direction, pattern in _TELLING for match in pattern.finditer(words)]
    return max(found)[1] if found else "up" if unit in _RISING_UNITS else ""


def _by_type(point: Point, part_type: TypeInfo | None) -> str:
    alike = [one for one in (part_type.points if part_type else ()) if units.convert(1, one.unit, point.unit)]
    directions = {one.direction or "" for one in alike}
    return directions.pop() if len(directions) == 1 else ""


def _trend(path: Sequence[Sample], limit: float) -> str | None:
    """The way in which the readings clearly move."""
    times, values = [one.at for one in path], [one.value for one in path]
    if times[0] == times[-1]:
        return None
    first, last, side = values[0], values[-1], _toward(values[0], limit)
    slope, intercept = statistics.linear_regression(times, values)
    moved = slope * (times[-1] - times[0])
    if _toward(0, moved) == side and abs(last - first) > _CLEAR_OF_MARGIN * abs(limit - first):
        return side
    if first == limit != last:
        return _toward(first, last)
    if len(set(times)) < 3 or len(set(values)) == 1:
        return None
    misses = sum((value - intercept - slope * time) ** 2 for time, value in zip(times, values, strict=True))
    error = math.sqrt(misses / (len(times) - 2) / (statistics.pvariance(times) * len(times)))
    # Moving away is what a part past its limit does, but a sound one may drift a little too.
    is_telling = _toward(0, moved) == side or abs(moved) > _CLEAR_OF_MARGIN * abs(limit - first)
    return _toward(0, moved) if is_telling and abs(slope) > _CLEAR_OF_SCATTER * error else None
