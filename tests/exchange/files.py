"""Writing the same rows as people and their programs save them."""

import csv
import io
from datetime import date, datetime

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from tests.exchange.samples import SAMPLES
from wearline.exchange.exports.exporting import EXPORTS, Scope
from wearline.exchange.imports.importing import import_files
from wearline.exchange.reports import Choices, Refused

SAMPLE_ROWS = {path.stem: list(csv.reader(path.read_text().splitlines())) for path in SAMPLES}


def typed(cell):
    """As a spreadsheet holds it."""
    for read in (float, date.fromisoformat, datetime.fromisoformat):
        try:
            return read(cell)
        except ValueError:
            continue
    return cell


def as_csv(rows, separator=",", encoding="utf-8", **options):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, **options).writerows(rows)
    return buffer.getvalue().encode(encoding)


def _saved(save):
    buffer = io.BytesIO()
    save(buffer)
    return buffer.getvalue()


def as_xlsx(sheets, prepare=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    prepare(book)
    return _saved(book.save)


def as_xls(sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, *([dated] if isinstance(cell, date) else []))
    return _saved(book.save)


def as_ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                line.addElement(_ods_cell(cell))
    return _saved(book.write)


def _ods_cell(cell):
    if isinstance(cell, float):
        return table.TableCell(valuetype="float", value=cell)
    if isinstance(cell, date):
        return table.TableCell(valuetype="date", datevalue=cell.isoformat())
    made = table.TableCell(valuetype="string")
    made.addElement(text.P(text=cell))
    return made


def held():
    """Every record that holds, by kind."""
    return {kind: sorted(map(list, listing(Scope())[1]), key=repr) for kind, listing in EXPORTS.items()}


class Loader:
    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *contents, by=None, dry_run=False, headings=None, **options):
        paths = [self.folder / f"{number}.csv" for number in range(1, len(contents) + 1)]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        flags = {name: options.pop(name) for name in ("kind", "given", "codes", "skip_bad_rows") if name in options}
        answers = {topic.replace("_", "-"): answer for topic, answer in options.items()}
        return import_files(paths, by, dry_run=dry_run, choices=Choices(answers, headings or {}, **flags))

    def refused(self, *contents, **options):
        """The report of an import that must fail and change nothing."""
        before = held()
        with pytest.raises(Refused) as caught:
            self(*contents, **options)
        assert held() == before
        return caught.value.report

    def problems(self, *contents, **options):
        """Each as (row, column, value, message)."""
        return [(*place[2:], message) for place, message in self.refused(*contents, **options).problems.in_order()]
