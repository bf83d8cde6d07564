"""Which rows of a sheet are records, and their cells once codes are translated and what is said once is repeated."""

import copy
import re
from dataclasses import replace
from itertools import compress

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import Cell, as_text, folded, is_not_given
from wearline.exchange.files.sheets import Sheet
from wearline.exchange.notes import Place
from wearline.exchange.parsing.durations import unit_in
from wearline.exchange.parsing.kinds import ASSETS, READINGS, is_own_unit, is_unit, split_unit
from wearline.exchange.parsing.layouts import BY_DATE, TOLD, Layout
from wearline.exchange.parsing.schema import key_of
from wearline.exchange.reports import OTHERS, SKIP, Report

_TOTAL = re.compile(r"(grand |sub ?-?)?(totals?|sum|average|итого|всего):?", re.IGNORECASE)
_PRINTED = re.compile(r"\*{1,4}|[-=_]{5,}")
"""A printed list stars its totals, and rules them off."""
_SUMMARY = re.compile(r"(min|max|minimum|maximum|mean|avg|lowest|highest|median|count)\.?:?|.* total", re.IGNORECASE)


class Rows:
    """`sheet` and `layout` are copies, with a column for each value that was given for all rows."""

    def __init__(self, sheet: Sheet, layout: Layout, report: Report) -> None:
        self.written, self.report = sheet, report
        self.sheet = copy.copy(sheet)
        self.sheet.columns = list(sheet.columns)
        self.layout = replace(layout, headings=[*layout.headings], roles=[*layout.roles], ranks=[*layout.ranks])
        self.units = [_unit_under(heading, layout) for heading in layout.headings]
        subject = layout.kind.listed[0].name
        self._key = layout.roles.index(subject) if subject in layout.roles else None
        self.rows = self.listed = self._data_rows()
        """`listed` keeps those whose code is to be skipped."""
        self._repeat_tags()
        self._translate()
        self._add_given()

    def column_named(self, name: str) -> int | None:
        """By what it stands for, or else by its heading."""
        keys = [key_of(heading) for heading in self.layout.headings]
        if name in self.layout.roles:
            return self.layout.roles.index(name)
        return keys.index(key_of(name)) if key_of(name) in keys else None

    def _data_rows(self) -> list[int]:
        sheet, first = self.sheet, self.layout.top + 1
        filled = (cells.count("") < len(cells) for cells in zip(*sheet.columns, strict=True))
        rows = [index for index in compress(range(sheet.height), filled) if index >= first]
        if rows and self._take_units(rows[0]):
            del rows[0]
        key = self._key if self._key is not None else next(n for n, one in enumerate(self.layout.headings) if one)
        keys, headings = sheet.columns[key], sheet.row(self.layout.top)
        rows = [index for index in rows if keys[index] != headings[key] or sheet.row(index) != headings]
        totals = self._totals(rows, keys)
        for index in sorted(totals):
            self.report.warnings.add(Place(*sheet.place[:2], index + 1), _("This row of totals was left out."))
        return [index for index in rows if index not in totals] if totals else rows

    def _totals(self, rows: list[int], keys: list[Cell]) -> set[int]:
        """A last row called Total; elsewhere, or under another such name, only one that lacks what a record needs."""
        if not rows:
            return set()
        found = {rows[-1]} if _TOTAL.fullmatch(self._label(rows[-1])) else set()
        if self.layout.kind is ASSETS:
            return found
        needed = [n for n, role in enumerate(self.layout.roles) if role in ("point", "date", "start", "meter")]
        labels = {cell for cell in set(keys) if cell == "" or _is_summary(as_text(cell))}
        for index in (index for index in rows if keys[index] in labels) if labels else ():
            if keys[index] == "" and _PRINTED.fullmatch(self._label(index)):
                found.add(index)
            cells = [self.sheet.columns[n][index] for n in needed]
            lacks = (
                any(cell == "" or _is_summary(as_text(cell)) for cell in cells)
                if needed
                else BY_DATE in self.layout.roles
            )
            if (
                lacks
                and _is_summary(self._label(index))
                and (keys[index] != "" or BY_DATE in self.layout.roles or _TOTAL.fullmatch(self._label(index)))
            ):
                found.add(index)
        return found

    def _label(self, index: int) -> str:
        return as_text(next(cell for cell in self.sheet.row(index) if cell != ""))

    def _take_units(self, index: int) -> bool:
        """Whether this row only gives the units of the columns."""
        cells = ["" if is_not_given(cell) else as_text(cell).strip("()[]") for cell in self.sheet.row(index)]
        given = [(cell, role) for cell, role in zip(cells, self.layout.roles, strict=True) if cell]
        if (self._key is not None and cells[self._key]) or not all(_is_unit_of(role, cell) for cell, role in given):
            return False
        self.units = [cell or unit for cell, unit in zip(cells, self.units, strict=True)]
        return True

    def _repeat_tags(self) -> None:
        """A survey may give each tag once, at the first of its points. A lone blank in a list is a slip instead."""
        layout = self.layout
        if self._key is None or layout.kind is not READINGS or "point" not in layout.roles or not self.rows:
            return
        tags = self.sheet.columns[self._key]
        if tags[self.rows[0]] == "" or "" not in map(tags.__getitem__, self.rows):
            return
        given = [tags[index] for index in self.rows if tags[index] != ""]
        if len(set(given)) < len(given) or len(self.rows) - len(given) < (1 if BY_DATE in layout.roles else 2):
            return
        tags = self.sheet.columns[self._key] = list(tags)
        for above, index in zip(self.rows, self.rows[1:], strict=False):
            tags[index] = tags[above] if tags[index] == "" else tags[index]
        self.report.warnings.add(self.sheet.place, _("Rows with no tag were given that of the row above."))

    def _translate(self) -> None:
        for name, codes in self.layout.codes.items():
            if (n := self.column_named(name)) is None:
                continue
            self.report.used.add(f"--map {name}")
            cells, known = self.sheet.columns[n], {folded(code): to for code, to in codes.items()}
            takes_blanks = self.layout.roles[n] in self.layout.kind.required
            others = known.get(OTHERS)
            found = {
                cell: to
                for cell in dict.fromkeys(map(cells.__getitem__, self.rows))
                if (to := known.get(folded(as_text(cell)), others if cell != "" or takes_blanks else None)) is not None
            }
            self._note_overruled(n, {cell: to for cell, to in found.items() if folded(as_text(cell)) not in known})
            kept = [index for index in self.rows if found.get(cells[index]) != SKIP]
            if len(kept) < len(self.rows):
                message = _("Rows left out because their code is to be skipped: %s.") % (len(self.rows) - len(kept))
                self.report.warnings.add(self.sheet.place, message)
            self.rows, cells = kept, list(cells)
            for index in kept:
                cells[index] = found.get(cells[index], cells[index])
            self.sheet.columns[n] = cells

    def _note_overruled(self, n: int, by_others: dict[Cell, str]) -> None:
        column = self.layout.kind.columns.get(self.layout.roles[n])
        for cell, to in by_others.items() if column else ():
            if column and to != SKIP and column.meaning(as_text(cell)) not in (None, column.meaning(to)):
                message = _("“%(code)s” was read as “%(to)s”, like all other codes.") % {"code": cell, "to": to}
                self.report.warnings.add(self.sheet.place, message)

    def _add_given(self) -> None:
        """A column that the sheet has keeps its own cells; only where it is required are its blanks filled."""
        layout, height = self.layout, self.sheet.height
        for name, value in (layout.titled | dict(layout.given)).items():
            if name not in layout.roles:
                self.sheet.columns.append([value] * height)
                layout.headings.append(name)
                layout.roles.append(name)
                layout.ranks.append(TOLD)
                self.units.append("")
            elif name in layout.kind.required:
                n = layout.roles.index(name)
                self.sheet.columns[n] = [value if cell == "" else cell for cell in self.sheet.columns[n]]
            else:
                continue
            self.report.used.add(f"--set {name}")
        for name, value in (layout.titled | ({"unit": layout.title_unit} if layout.title_unit else {})).items():
            message = _("The %(name)s “%(value)s” was taken from above the headings.")
            self.report.warnings.add(self.sheet.place, message % {"name": name, "value": as_text(value)[:60]})


def _unit_under(heading: str, layout: Layout) -> str:
    """None where it is part of a known name, as in “T (min)”."""
    unit = split_unit(heading)[1]
    return "" if key_of(unit) and key_of(heading) in layout.kind.spellings else unit


def _is_summary(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text) or _SUMMARY.fullmatch(text))


def _is_unit_of(role: str, text: str) -> bool:
    return is_unit(text) or is_own_unit(role, text) or (role == "duration_h" and bool(unit_in(text)))
