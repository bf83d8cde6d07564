"""Numbers as people read them."""

import math
from functools import lru_cache

from wearline.maths.years import DAYS_PER_YEAR
from wearline.sdk._text import ENGLISH, FIGURE, Text, made

_PER = {"years": Text("per year"), "cycles": Text("per cycle"), "starts": Text("per start")}
_NO_UNIT = ("-", "–", "—", "[-]", "(-)", "1")
"""What spreadsheets put for a pure number."""


def figure(value: float, unit: str = "", *, digits: int = 3) -> str:
    """`value` to so many significant digits, with its unit: `figure(1756.8, "h")` is "1,760 h".

    Less than a year is given in months or days.
    """
    if math.isinf(value):
        return Text("no limit")
    if unit == "years" and 0 < value < 1 and digits <= 4:
        return _part_of_a_year(value)
    return _rounded_figure(f"{value:.{digits}g}", unit if type(unit) is Text else str(unit), digits)


@lru_cache(maxsize=16384, typed=True)
def _rounded_figure(number: str, unit: str, digits: int) -> str:
    """Figures of three digits come again and again."""
    rounded, unit = float(number), written_unit(unit)
    if rounded == 0:
        text = "0"
    elif 1e-5 <= abs(rounded) < 1e12:
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
        text = f"{rounded:,.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if decimals else text
    else:
        text = f"{rounded:.{digits}g}"
    return _with_unit(text, unit)


def _with_unit(digits: str, unit: str) -> str:
    if type(unit) is Text:
        return made(ENGLISH.figure(digits, str.__str__(unit)), [FIGURE, digits, unit._recipe])
    return made(ENGLISH.figure(digits, unit), [FIGURE, digits, unit])


@lru_cache(maxsize=256, typed=True)
def per(unit: str) -> str:
    """What follows a rate: `per("years")` is "per year"."""
    return _PER.get(unit) or Text("per {unit}", unit=unit)


def written_unit(unit: str) -> str:
    return "" if unit.strip() in _NO_UNIT else unit


def _part_of_a_year(years: float) -> str:
    """Rounded down, so that a life is never overstated."""
    if years >= 1 / 6:
        return _with_unit(f"{math.floor(round(120 * years, 6)) / 10:g}", "months")
    days = math.floor(round(years * DAYS_PER_YEAR, 6))
    return _with_unit(str(days), "days") if days else Text("under a day")


def percent(share: float) -> str:
    """A share of 1 in words: `percent(0.25)` is "25 %"."""
    return figure(100 * share, "%") if share < 100 else Text("over 10,000 %")
