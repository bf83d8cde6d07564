"""What the preview shows once the rows have been tried: first records, codes, bad rows and overwrites."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import fsum
from typing import Any

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.core import units
from wearline.exchange.files.cells import as_text, folded
from wearline.exchange.notes import MOST_NOTES, Notes, Place, printable
from wearline.exchange.parsing.columns import Columns
from wearline.exchange.parsing.schema import REASON_HEADING
from wearline.exchange.parsing.tables import Table
from wearline.exchange.reports import OTHERS, Report
from wearline.inspections.points import points_of
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Change, Edit

_SHOWN_RECORDS = 5
_MOST_CODES = 40
_MOST_BAD_CELLS = 200_000


def describe(tables: Sequence[Table], user: User | None, report: Report) -> None:
    """Call it while what the import made is still there."""
    by_sheet = defaultdict(list)
    for table in tables:
        by_sheet[table.source].append(table)
    faults = Notes()
    faults.absorb(report.skipped)
    faults.absorb(report.problems)
    for source, own in by_sheet.items():
        summary = source.summary
        summary.read_as = _first_records(own, user)
        summary.records = sum(len(table.rows) for table in own)
        costs = [table.get(index, "cost") for table in own if "cost" in table.values for index in table.rows]
        summary.cost = fsum(one for one in costs if isinstance(one, float)) if costs else None
        summary.found_codes = list(_codes(source, faults))
        summary.bad_rows = _bad_rows(source, faults)


def note_overwrites(change: Change, report: Report) -> None:
    """Of things that are changed in place. The writers of records name those that they supersede."""
    edits = Edit.objects.filter(change=change).exclude(before="").order_by("pk")
    for tag, subject, name, old, new in edits.values_list(
        "asset__tag", "subject", "field", "before", "after"
    ).iterator():
        given = {"subject": ", ".join(filter(None, [tag, subject])), "name": name, "old": old[:200], "new": new[:200]}
        report.overwrites.add(Place(column=name), _("%(subject)s: %(name)s “%(old)s” becomes “%(new)s”.") % given)


def _first_records(tables: list[Table], user: User | None) -> list[list[str]]:
    first = sorted((index, n) for n, table in enumerate(tables) for index in table.rows[:_SHOWN_RECORDS])
    records = [tables[n].given(index) for index, n in first[:_SHOWN_RECORDS]]
    if tables[0].kind == "readings":
        _in_point_units(records, user)
    for record in records:
        if record.pop("length_unknown", None):
            record["end"] = _("not known")
    order = list(tables[0].source.layout.kind.columns)
    given = dict.fromkeys(name for record in records for name in record)
    names = sorted(given, key=lambda name: order.index(name) if name in order else len(order))
    rows = [names, *([as_text(record.get(name)) for name in names] for record in records)]
    return [[printable(text[:60]) for text in row] for row in rows] if records else []


def _in_point_units(records: list[dict[str, Any]], user: User | None) -> None:
    assets = assets_by_tag(user, [record["asset"] for record in records if record["asset"].isprintable()])
    points = points_of(asset.pk for asset in assets.values())
    for record in records:
        asset = assets.get(record["asset"])
        point = points.get((asset.pk, record.get("point", "").casefold())) if asset else None
        if point and asset and units.convert(1, unit := record.get("unit", point.unit), point.unit) is not None:
            levels = (name for name in ("value", "limit", "initial", "warning_level") if name in record)
            record |= {name: units.convert(record[name], unit, point.unit) for name in levels} | {"unit": point.unit}


def _codes(source: Columns, faults: Notes) -> Iterator[dict[str, Any]]:
    """All that a column of choices holds; in other columns, those that were refused or translated."""
    refused = faults.rows_in(source.sheet.place)
    for n, cells in enumerate(source.written.columns):
        role, column = source.layout.roles[n], source.layout.kind.columns.get(source.layout.roles[n])
        name = next((one for one in source.layout.codes if source.column_named(one) == n), role)
        codes = {folded(code): to for code, to in source.layout.codes.get(name, {}).items()}
        bad = refused.get(source.place(0, n).column, set())
        is_asked_for = name in source.layout.codes
        if not (is_asked_for or (column and (column.words or (bad and column.holds in ("text", "word"))))):
            continue
        counts = Counter(as_text(cells[index]) for index in source.listed)
        wrong = {as_text(cells[row - 1]) for row in bad if row}
        words = list(column.words) if column else []
        shown = [text for text, _count in counts.most_common() if text in wrong or is_asked_for or (words and text)]
        found = [
            {
                "code": text,
                "count": counts[text],
                "to": codes.get(folded(text), ""),
                "meaning": (column and column.meaning(text)) or "",
            }
            for text in shown[:_MOST_CODES]
            if text.isprintable() and len(text) <= 200
        ]
        if found and (is_asked_for or wrong or any(one["code"] != one["meaning"] for one in found)):
            heading = printable(source.layout.headings[n][:60])
            yield {
                "column": name,
                "heading": heading,
                "words": words,
                "found": found,
                "others": codes.get(OTHERS, ""),
                "is_open": bool(wrong and words) or (is_asked_for and not codes),
            }


def _bad_rows(source: Columns, faults: Notes) -> list[list[str]]:
    """As they were written, each after its reasons, so that the download can be corrected and imported."""
    reasons, sheet = defaultdict(list), source.written
    for place, message in faults.in_order():
        if place[:2] == sheet.place[:2] and place.row > source.layout.top + 1:
            reasons[place.row].append(f"{place.column}: {message}")
    columns = [n for n, one in enumerate(sheet.row(source.layout.top)) if one != REASON_HEADING]

    def cells(index: int) -> list[str]:
        return [as_text(sheet.columns[n][index]).replace("\x00", "") for n in columns]

    most = min(MOST_NOTES, _MOST_BAD_CELLS // len(columns))
    rows = [[_("Row %s. ") % row + " ".join(reasons[row]), *cells(row - 1)] for row in list(reasons)[:most]]
    return [[REASON_HEADING, *cells(source.layout.top)], *rows] if rows else []
