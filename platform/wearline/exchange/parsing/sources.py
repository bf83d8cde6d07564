"""From files to tables. Nothing here writes to the database."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.exchange.files import plugin_files, size_limits, text_files, workbooks
from wearline.exchange.files.cells import as_text
from wearline.exchange.files.decoding import encoding_of
from wearline.exchange.files.sheets import READING_PERCENT, Allowance, Progress, Sheet, TooLarge
from wearline.exchange.notes import Place, printable
from wearline.exchange.parsing.columns import Columns
from wearline.exchange.parsing.layouts import TOLD, Layout, is_named
from wearline.exchange.parsing.questions import Questions
from wearline.exchange.parsing.remembering import recall
from wearline.exchange.parsing.tables import Table, tables_of
from wearline.exchange.parsing.telling import Teller
from wearline.exchange.reports import Mapping, Report, SheetSummary, Unreadable
from wearline.inspections.models import Point
from wearline.plant.models import Asset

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
    sources, teller = _told_apart(sources), Teller(user, report.choices)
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
            found = None if sheets is None else _tables(sheets, teller, report)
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
    if sheet := plugin_files.read_by_plugin(source.name, source.path, allowance):
        return [sheet]
    with source.path.open("rb") as file:
        if file.read(4) in workbooks.SIGNATURES:
            return workbooks.read_workbook(source.name, source.path, allowance, report, advance)
    data = source.path.read_bytes()
    encoding = encoding_of(data, Place(source.name), report, known_names)
    return [text_files.read_text(source.name, data, encoding, allowance, advance)] if encoding else None


def _tables(sheets: list[Sheet], teller: Teller, report: Report) -> list[Table] | None:
    laid_out = [(sheet, layout) for sheet in sheets if (layout := _layout(sheet, teller, report))]
    if not laid_out:
        raise Unreadable(_("The file is empty."))
    has_data = any(layout.is_viable for _sheet, layout in laid_out)
    tables, is_whole = [], True
    for sheet, layout in laid_out:
        report.sheets.append(summary := _summary(sheet, layout))
        is_settled = layout.is_viable and not layout.rivals and Questions(sheet, layout, report, teller.user).settle()
        summary.roles = [role for role, heading in zip(layout.roles, layout.headings, strict=True) if is_named(heading)]
        if is_settled:
            tables += (found := tables_of(Columns(sheet, layout, report, summary)))
            is_whole &= bool(found)
        elif layout.is_viable:
            is_whole = False
        elif layout.is_left_out or (
            has_data and layout.plain_names < 2 and layout.signature not in report.choices.mappings
        ):
            summary.kind = ""
            report.warnings.add(sheet.place, _("This sheet was left out: it is of no kind that can be imported."))
        else:
            report.problems.add(Place(sheet.file, sheet.name, layout.top + 1), _lacking(layout))
            is_whole = summary.is_understood = False
    return tables if is_whole else None


def _layout(sheet: Sheet, teller: Teller, report: Report) -> Layout | None:
    layout = teller.layout_of(sheet)
    if layout is None:
        return None
    if chosen := report.choices.mappings.get(layout.signature) or recall(sheet.place, layout, teller.user, report):
        return teller.mapped(sheet, layout, chosen)
    if layout.rivals:
        choices = {kind.name: _("a sheet of %s") % kind.name for kind in layout.rivals}
        text = _("With the headings %s, it is not sure what kind of sheet this is.") % _listed(layout)
        if answer := report.ask("as", sheet.place, text, choices):
            return teller.mapped(sheet, layout, Mapping(answer, []))
    return layout


def _lacking(layout: Layout) -> str:
    found = _listed(layout)
    if layout.lacking and (layout.merit or layout.is_chosen):
        message = _("A sheet of %(kind)s needs a column for: %(lacking)s. The headings are %(found)s.")
        return message % {"kind": layout.kind.name, "lacking": ", ".join(layout.lacking), "found": found}
    return _("These headings do not show what the sheet holds: %s. A reading needs a tag, a date and a value.") % found


def _listed(layout: Layout) -> str:
    return ", ".join(f"“{printable(heading[:40])}”" for heading in layout.headings[:20] if heading)


def _summary(sheet: Sheet, layout: Layout) -> SheetSummary:
    named = [column for column, heading in enumerate(layout.headings) if is_named(heading)]
    below = (sheet.columns[column][layout.top + 1 : layout.top + 50] for column in named)
    return SheetSummary(
        f"{sheet.file}: {sheet.name}" if sheet.name else sheet.file,
        layout.signature,
        layout.kind.name,
        headings=[printable(layout.headings[column][:60]) for column in named],
        roles=[layout.roles[column] for column in named],
        examples=[printable(next((as_text(cell) for cell in cells if cell != ""), "")[:60]) for cells in below],
        file=sheet.file,
        title=sheet.name,
        told=[layout.ranks[column] == TOLD for column in named],
        lacking=layout.lacking,
        given=dict(layout.given),
        codes=layout.codes,
    )


def _told_apart(sources: Sequence[Source]) -> list[Source]:
    """Two uploads may have one name, and a bad row must be found in the right one."""
    seen, renamed = Counter[str](), []
    for source in sources:
        seen[source.name] += 1
        renamed.append(
            replace(source, name=f"{source.name} ({seen[source.name]})") if seen[source.name] > 1 else source
        )
    return renamed


def _known_names(user: User | None) -> set[str]:
    tags = Asset.objects.for_user(user).values_list("tag", flat=True)
    points = Point.objects.for_user(user).order_by().values_list("name", flat=True).distinct()
    return {name.casefold() for name in (*tags, *points) if not name.isascii()} | _USUAL_WORDS
