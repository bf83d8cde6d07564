"""One cell: cleaning it as it comes in, and spelling it as it goes out."""

import re
import unicodedata
from datetime import date, datetime
from decimal import Decimal

from wearline.core import plant_time

Cell = str | float | date
"""A blank is the empty string. Only a workbook gives numbers and dates."""

CLEARED = "(none)"
"""Removes a stored value, which a blank cell leaves alone."""

_NO_DATES = {"00.00.0000", "00/00/0000", "0000-00-00", "0000-00-00 00:00:00"}
_NOT_GIVEN = _NO_DATES | {
    "n/a",
    "na",
    "n.a.",
    "n.a",
    "n/d",
    "n/m",
    "not taken",
    "not measured",
    "null",
    "н/д",
    "нет данных",
}
_NO_FIGURE = {"nan", "nat", "nr", "n/r", "\\n", "not read", "no reading", "no access", "no data"}
_SPACES = {0xA0: " ", 0x2007: " ", 0x2009: " ", 0x202F: " ", 0x200B: "", 0xFEFF: ""}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: " "}
_FORMULA = re.compile(r"'*\s*[-=+@]|'*[\t\r]")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def cleaned(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_SPACES)
    return cell.strip("\x00\x1a").strip()


def folded(text: str) -> str:
    """The same for spellings that differ only in letter case, width or spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def narrowed(text: str) -> str:
    """７．２ as 7.2, as East Asian keyboards type it. Unlike `folded`, it does not turn 10² into 102."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def is_not_given(cell: Cell) -> bool:
    return isinstance(cell, str) and (not cell.strip("-–—−") or cell.casefold() in _NOT_GIVEN)


def has_no_figure(cell: Cell) -> bool:
    """Where a number or a date belongs. As text, NR may be a tag or a material."""
    return isinstance(cell, str) and (is_not_given(cell) or cell.casefold() in _NO_FIGURE)


def guarded(text: str) -> str:
    """With an apostrophe before what a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def as_text(value: object) -> str:
    """As a person would type it: tag 123 reaches us from a workbook as 123.0."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime):
        return _time_text(value)
    return "" if value is None else str(value)


def as_csv(value: object) -> str:
    """So that reading it back asks no question: 1.125 could be a thousand and more, 1.1250 cannot."""
    if isinstance(value, float | int | Decimal):
        text = as_text(value)
        return f"{text}0" if _GROUPED.fullmatch(text) else text
    return as_text(value) if isinstance(value, date) else guarded(as_text(value))


def on_the_clock(moment: datetime) -> datetime:
    """The plant's own time, with a zone only in the hour that its clocks repeat."""
    if moment.tzinfo is None:
        return moment
    local = moment.astimezone(plant_time.zone())
    return (
        local if local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset() else local.replace(tzinfo=None)
    )


def _time_text(moment: datetime) -> str:
    return on_the_clock(moment).isoformat(timespec="auto" if moment.second or moment.microsecond else "minutes")
