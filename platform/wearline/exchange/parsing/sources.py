"""From files to tables. Nothing here writes to the database."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.exchange.files import size_limits, text_files, workbooks
from wearline.exchange.files.cells import as_text
from wearline.exchange.files.decoding import encoding_of
from wearline.exchange.files.sheets import READING_PERCENT, Allowance, Progress, Sheet, TooLarge
from wearline.exchange.models import RememberedMapping
from wearline.exchange.parsing.columns import Columns
from wearline.exchange.parsing.layouts import Layout, find_layout, is_named
from wearline.exchange.parsing.tables import Table, tables_of
from wearline.exchange.reports import Mapping, Place, Report, SheetSummary, Unreadable, printable
from wearline.inspections.models import Point
from wearline.plant.models import Asset

_SHOWN_RECORDS = 5
_USUAL_WORDS = {"µm", "°c", "°f", "мм", "мкм", "мм/с", "дата", "точка", "значение", "оборудование"}


@dataclass(frozen=True)
class Source:
    name: str
    path: Path


def check_sizes(sizes: Sequence[int]) -> None:
    if len(sizes) > size_limits.MAX_FILES:
        raise TooLarge(_("An import may have at most %s files.") % size_limits.MAX_FILES)
    if sum(sizes) > size_limits.MAX_BYTES:
        raise TooLarge(_("An import may be at most %s MB. Split it.") % (size_limits.MAX_BYTES // size_limits.MEGABYTE))


def read_tables(sources: Sequence[Source], user: User | None, report: Report, progress: Progress) -> list[Table] | None:
    """None if a whole file or sheet could not be read, so that checking the rest against the plant would mislead."""
    tables, is_whole, allowance = list[Table](), True, Allowance()
    known_names, sizes = cache(partial(_known_names, user)), [source.path.stat().st_size for source in sources]
    try:
        check_sizes(sizes)
    except TooLarge as error:
        report.problems.add(Place(sources[sizes.index(max(sizes))].name), str(error))
        return None

    def advance(number: int, share: float) -> None:
        progress(int(READING_PERCENT * (sum(sizes[:number]) + share * sizes[number]) / sum(sizes)))

    for number, source in enumerate(sources):
        try:
            sheets = _sheets(source, allowance, report, known_names, partial(advance, number))
            found = None if sheets is None else _tables(sheets, user, report)
            tables += found or []
            is_whole &= found is not None
            Allowance().check(sum(len(table.rows) for table in tables))
        except Unreadable as error:
            report.problems.add(Place(source.name), str(error))
            if isinstance(error, TooLarge):
                return None
            is_whole = False
    return tables if is_whole else None


def _sheets(
    source: Source,
    allowance: Allowance,
    report: Report,
    known_names: Callable[[], set[str]],
    advance: Callable[[float], None],
) -> list[Sheet] | None:
    with source.path.open("rb") as file:
        if file.read(4) in workbooks.SIGNATURES:
            return workbooks.read_workbook(source.name, source.path, allowance, report, advance)
    data = source.path.read_bytes()
    encoding = encoding_of(data, Place(source.name), report, known_names)
    return [text_files.read_text(source.name, data, encoding, allowance, advance)] if encoding else None


def _tables(sheets: list[Sheet], user: User | None, report: Report) -> list[Table] | None:
    laid_out = [(sheet, layout) for sheet in sheets if (layout := _layout(sheet, user, report))]
    if not laid_out:
        raise Unreadable(_("The file is empty."))
    has_data = any(layout.is_complete for _sheet, layout in laid_out)
    tables, is_whole = [], True
    for sheet, layout in laid_out:
        report.sheets.append(summary := _summary(sheet, layout))
        if layout.is_complete:
            found = tables_of(Columns(sheet, layout, report))
            summary.read_as = _first_records(found)
            tables += found
            is_whole &= bool(found)
        elif layout.is_left_out or (has_data and layout.merit < 2 and not layout.is_chosen):
            summary.kind = ""
            report.warnings.add(sheet.place, _("This sheet was left out: it is none of the five kinds."))
        else:
            report.problems.add(Place(sheet.file, sheet.name, layout.top + 1), _lacking(layout))
            is_whole = summary.is_understood = False
    return tables if is_whole else None


def _layout(sheet: Sheet, user: User | None, report: Report) -> Layout | None:
    layout = find_layout(sheet, report.choices)
    if layout is None:
        return None
    if chosen := report.choices.mappings.get(layout.signature):
        return layout.mapped(chosen)
    kept = RememberedMapping.objects.filter(signature=layout.signature).order_by("-pk")
    # Somebody else's mapping only ever stands in for none.
    remembered = (user and kept.filter(by=user).first()) or (None if layout.is_complete else kept.first())
    if not remembered or report.choices.headings:
        return layout
    report.warnings.add(sheet.place, _("The columns were read as they were mapped before."))
    return layout.mapped(Mapping(remembered.kind, remembered.roles))


def _lacking(layout: Layout) -> str:
    found = ", ".join(f"“{heading[:40]}”" for heading in layout.headings[:20] if heading)
    if layout.lacking and layout.merit:
        message = _("A sheet of %(kind)s needs a column for: %(lacking)s. The headings are %(found)s.")
        return message % {"kind": layout.kind.name, "lacking": ", ".join(layout.lacking), "found": found}
    return _("These headings do not show what the sheet holds: %s. A reading needs a tag, a date and a value.") % found


def _summary(sheet: Sheet, layout: Layout) -> SheetSummary:
    below = slice(layout.top + 1, layout.top + 50)
    examples = [next((as_text(cell) for cell in column[below] if cell != ""), "") for column in sheet.columns]
    headings, examples = ([printable(text[:60]) for text in texts] for texts in (layout.headings, examples))
    name = f"{sheet.file}: {sheet.name}" if sheet.name else sheet.file
    named = [column for column, heading in enumerate(layout.headings) if is_named(heading)]
    headings, roles, examples = ([one[column] for column in named] for one in (headings, layout.roles, examples))
    return SheetSummary(name, layout.signature, layout.kind.name, headings, roles, examples)


def _first_records(tables: list[Table]) -> list[list[str]]:
    first = sorted((index, n) for n, table in enumerate(tables) for index in table.rows[:_SHOWN_RECORDS])
    records = [tables[n].given(index) for index, n in first[:_SHOWN_RECORDS]]
    order = list(tables[0].source.layout.kind.columns) if tables else []
    given = dict.fromkeys(name for record in records for name in record)
    names = sorted(given, key=lambda name: order.index(name) if name in order else len(order))
    rows = [names, *([as_text(record.get(name)) for name in names] for record in records)]
    return [[printable(text[:60]) for text in row] for row in rows] if records else []


def _known_names(user: User | None) -> set[str]:
    tags = Asset.objects.for_user(user).values_list("tag", flat=True)
    points = Point.objects.for_user(user).order_by().values_list("name", flat=True).distinct()
    return {name.casefold() for name in (*tags, *points) if not name.isascii()} | _USUAL_WORDS
