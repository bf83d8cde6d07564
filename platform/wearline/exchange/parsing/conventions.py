"""Settling what a sheet's cells mean where they could be read in two ways, and asking where the sheet cannot tell."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import TypeVar

from django.utils import formats
from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.exchange.files.cells import Cell, as_text
from wearline.exchange.notes import Place
from wearline.exchange.parsing.dates import Day
from wearline.exchange.parsing.numbers import Number, points_may_group
from wearline.exchange.reports import Report

DECIMAL_MARKS = ("point", "comma")
DATE_ORDERS = ("day-first", "month-first")

Either = TypeVar("Either", Number, Day)
Locate = Callable[[Cell], Place]


def shown(spellings: Iterable[Number] | Iterable[Day]) -> set[int]:
    """The conventions, 0 or 1, that some of these can only be read in."""
    return {int(one[0] is None) for one in spellings if one[0] is None or one[1] is None}


def settle_numbers(
    column: dict[Cell, Number], elsewhere: set[int], separator: str, locate: Locate, report: Report
) -> dict[Cell, float]:
    """Each cell's value; those that wait for an answer are left out. `elsewhere` is what the sheet has `shown`."""
    side, doubtful = _sole(shown(column.values()) or elsewhere), _doubtful(column)
    if doubtful and side is None:
        # A point is the decimal mark of the files that we write, so it is doubted only for a reason.
        is_usual = separator != ";" and 1 not in elsewhere and all("," not in str(cell) for cell in doubtful)
        if is_usual and not report.choices.answers.get("decimal") and not points_may_group(column.values()):
            side = 0
        else:
            example = column[doubtful[0]]
            choices = {mark: as_text(example[side]) for side, mark in enumerate(DECIMAL_MARKS)}
            text = _("Is this %(point)s or %(comma)s?") % choices
            side = _side(report.ask("decimal", locate(doubtful[0]), text, choices), DECIMAL_MARKS)
    values = ((cell, _chosen(one.point, one.comma, side)) for cell, one in column.items())
    return {cell: value for cell, value in values if value is not None}


def settle_dates(
    column: dict[Cell, Day], elsewhere: set[int], locate: Locate, report: Report
) -> tuple[dict[Cell, plant_time.When], Collection[Cell]]:
    """The same for dates; also the cells that go against the order of the rest."""
    side = date_order(column, elsewhere, locate, report)
    contrary = {cell for cell, one in column.items() if side is not None and one[side] is None}
    values = ((cell, _chosen(one.day_first, one.month_first, side)) for cell, one in column.items())
    return {cell: value for cell, value in values if value is not None and cell not in contrary}, contrary


def date_order(column: dict[Cell, Day], elsewhere: set[int], locate: Locate, report: Report) -> int | None:
    """0 if the day comes first and 1 if the month does. None if it does not matter, or waits for an answer."""
    own, doubtful = shown(column.values()), _doubtful(column)
    side = _sole(own or elsewhere)
    if doubtful and side is None:
        example, spell = column[doubtful[0]], partial(formats.date_format, format="j F Y")
        choices = {order: spell(day) for order, day in zip(DATE_ORDERS, example[:2], strict=True) if day}
        text = _("Is this %(day-first)s or %(month-first)s?") % choices
        is_usual = 1 not in elsewhere and all(column[cell].is_dotted for cell in doubtful)
        answer = report.ask("dates", locate(doubtful[0]), text, choices, DATE_ORDERS[0] if is_usual else "")
        side = _side(answer, DATE_ORDERS)
    return side


T = TypeVar("T")


def _chosen(first: T | None, second: T | None, side: int | None) -> T | None:
    if first is None or second is None or first == second:
        return second if first is None else first
    return None if side is None else (first, second)[side]


def _doubtful(column: dict[Cell, Either]) -> list[Cell]:
    return [cell for cell, one in column.items() if one[0] != one[1] and one[0] is not None and one[1] is not None]


def _sole(sides: set[int]) -> int | None:
    return min(sides) if len(sides) == 1 else None


def _side(answer: str, names: tuple[str, str]) -> int | None:
    return names.index(answer) if answer in names else None
