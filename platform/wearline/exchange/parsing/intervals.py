"""How often a plan recurs, as lists write it: `3` beside `MONTHS`, `500 h`, `Every 2 weeks`, `Quarterly`."""

import re

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import folded

_UNITS = {
    spelling: (times, unit)
    for (times, unit), spellings in {
        (1, "days"): "days day d daily tag",
        (1, "weeks"): "weeks week w wk wks weekly wch",
        (2, "weeks"): "fortnightly fortnight biweekly",
        (1, "months"): "months month m mo mon mos mth mths monthly",
        (3, "months"): "quarterly quarter quarters qtr q",
        (6, "months"): "semiannual semiannually halfyearly",
        (1, "years"): "years year y yr yrs yearly annual annually jhr",
    }.items()
    for spelling in spellings.split()
}
_INTERVAL = re.compile(r"(?:every )?(?P<number>\d+(?:[ ,.]\d+)*)? ?-?(?P<unit>[^\W\d].*)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[ ,.]\d{3})+")


def read_interval(every: str, unit: str) -> tuple[float | None, str]:
    """The unit is one of the calendar's, or else as it was given, for a meter. Raises `ValueError`."""
    found = _INTERVAL.fullmatch(folded(every))
    if not found or (found["number"] and not _is_number(found["number"])):
        raise ValueError(_("Write how often as a number, or as in “3 months” or “500 h”."))
    own, given = _meaning(found["unit"] or ""), _meaning(unit)
    if own[1] and given[1] and (own[0], own[1].casefold()) != (given[0], given[1].casefold()):
        raise ValueError(_("This has another unit than the one beside it."))
    times, meant = given if given[1] else own
    if not found["number"]:
        if found["unit"] and own[1] not in ("days", "weeks", "months", "years"):
            raise ValueError(_("Write how often as a number, or as in “3 months” or “500 h”."))
        return (float(times), meant) if found["unit"] else (None, "")
    number = times * _number(found["number"])
    return (number * 12, "months") if meant == "years" and not number.is_integer() else (number, meant)


def _meaning(unit: str) -> tuple[int, str]:
    return _UNITS.get(re.sub(r"\(s\)|[-. ]", "", folded(unit)), (1, unit.strip()))


def _is_number(text: str) -> bool:
    return bool(_GROUPED.fullmatch(text) or re.fullmatch(r"\d+([,.]\d+)?", text))


def _number(text: str) -> float:
    """No plan recurs every 1.500 of anything, so three digits after a mark are thousands."""
    return float(re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text.replace(",", "."))
