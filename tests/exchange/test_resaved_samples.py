"""However the samples are saved, the same records come of them."""

import csv
import re
from datetime import date

import pytest
from django.db import transaction

from tests.exchange.files import SAMPLE_ROWS, as_csv, as_ods, as_xls, as_xlsx, held, typed
from wearline.exchange.files.cells import as_text

NAMES = {"asset": "Equipment", "tag": "Tag no.", "point": "CML", "date": "Inspection date", "value": "Reading"}
_clean = {}


def each_cell(change):
    return lambda rows: [rows[0], *([change(cell) for cell in row] for row in rows[1:])]


def numbers(spell):
    return each_cell(lambda cell: spell(float(cell)) if re.fullmatch(r"[\d.]+", cell) else cell)


def dates(spell):
    def respelt(cell):
        is_date = re.match(r"\d{4}-", cell)
        return f"{spell(date.fromisoformat(cell[:10]))} {cell[11:]}".strip() if is_date else cell

    return each_cell(respelt)


def serials(cell):
    return str((typed(cell) - date(1899, 12, 30)).days) if re.fullmatch(r"\d{4}-\d\d-\d\d", cell) else cell


def shouted(rows):
    loud = [heading in ("asset", "parent", "type", "kind", "action", "meter", "reset", "unit") for heading in rows[0]]
    body = [[f" {cell.swapcase() if up else cell} " for cell, up in zip(row, loud, strict=True)] for row in rows[1:]]
    return [[f"{heading.upper().replace('_', ' ')} " for heading in rows[0]], *body]


TEXT_FORMS = {
    "byte-order mark": lambda rows: as_csv(rows, encoding="utf-8-sig"),
    "Excel's Unicode text": lambda rows: as_csv(rows, "\t", "utf-16"),
    "UTF-16 with no mark": lambda rows: as_csv(rows, ";", "utf-16-be"),
    "old Mac line ends, all quoted": lambda rows: as_csv(rows, lineterminator="\r", quoting=csv.QUOTE_ALL),
    "sep line": lambda rows: b"sep=;\r\n" + as_csv(rows, ";"),
    "German": lambda rows: as_csv(
        dates(lambda day: f"{day:%d.%m.%Y}")(numbers(lambda n: f"{n:,.2f}".translate(str.maketrans(",.", ".,")))(rows)),
        ";",
    ),
    "French": lambda rows: as_csv(numbers(lambda n: f"{n:,.2f}".translate(str.maketrans(",.", "\xa0,")))(rows), ";"),
    "thousands commas": lambda rows: as_csv(numbers(lambda n: f"{n:,.2f}")(rows)),
    "month names": lambda rows: as_csv(dates(lambda day: f"{day:%d-%b-%y}")(rows)),
    "date numbers": lambda rows: as_csv(each_cell(serials)(rows)),
    "case and spaces": lambda rows: as_csv(shouted(rows)),
    "common names": lambda rows: as_csv([[NAMES.get(name, name) for name in rows[0]], *rows[1:]]),
    "titles, gaps, repeated headings and totals": lambda rows: as_csv(
        [["North quarry"], ["Date", "2026-01-01"], [], *rows[:3], ["", ""], rows[0], *rows[3:], ["Total", "", "9"], []]
    ),
    "columns reversed": lambda rows: as_csv([row[::-1] for row in rows]),
}


def spelt_out():
    """A workbook cannot tell midnight from a bare date, and both count as 00:00."""
    return {
        kind: sorted([as_text(cell).removesuffix("T00:00") for cell in row] for row in rows)
        for kind, rows in held().items()
    }


@pytest.fixture
def clean(load):
    if not _clean:
        with transaction.atomic():
            load(*map(as_csv, SAMPLE_ROWS.values()))
            _clean.update(spelt_out())
            transaction.set_rollback(True)
    assert {kind: len(rows) + 1 for kind, rows in _clean.items() if rows} == {k: len(r) for k, r in SAMPLE_ROWS.items()}
    return _clean


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_text_files(load, clean, form):
    load(*map(TEXT_FORMS[form], reversed(SAMPLE_ROWS.values())))
    assert spelt_out() == clean


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_workbooks_with_titles_margins_and_a_sheet_of_notes(load, clean, save):
    sheets = {
        kind: [[""], ["", "North quarry"], *(["", *map(typed, row)] for row in rows)]
        for kind, rows in SAMPLE_ROWS.items()
    }
    report = load(save({"Read me": [["Kept by the planning office"]], "Empty": [], **sheets}))
    assert spelt_out() == clean
    assert [place.sheet for place, _message in report.warnings.in_order()] == ["Read me"]


@pytest.mark.parametrize(("spelling", "order"), [("%d/%m/%Y", "day-first"), ("%m/%d/%Y", "month-first")])
def test_slashed_dates_ask_and_a_flag_answers(load, clean, spelling, order):
    files = [as_csv(dates(lambda day: day.strftime(spelling))(rows)) for rows in SAMPLE_ROWS.values()]
    report = load.refused(*files)
    assert {question.topic for question in report.open_questions} == {"dates"}
    assert not report.problems
    load(*files, dates=order)
    assert spelt_out() == clean
