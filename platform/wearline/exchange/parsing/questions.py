"""What a layout leaves open, and is asked before its rows are read. The answers become part of the layout."""

import re

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.exchange.files.cells import as_text
from wearline.exchange.files.sheets import Sheet
from wearline.exchange.notes import Place, printable
from wearline.exchange.parsing import durations
from wearline.exchange.parsing.glances import Glance, reads
from wearline.exchange.parsing.kinds import METERS, REPAIRS, keys_of, split_unit
from wearline.exchange.parsing.layouts import IGNORED, TOLD, Layout
from wearline.exchange.parsing.numbers import read_number
from wearline.exchange.parsing.schema import WEAK, Column, words_of
from wearline.exchange.reports import Report
from wearline.plant.models import Meter

_OF_FAILURES = re.compile(r"\b(fail\w*|fault|breakdown|malfunct\w*|unplanned|unscheduled)\b")


class Questions:
    def __init__(self, sheet: Sheet, layout: Layout, report: Report, user: User | None) -> None:
        self.sheet, self.layout, self.report, self.user = sheet, layout, report, user

    def settle(self) -> bool:
        """Whether all are answered."""
        answers = [self._about_left_out(n) for n, role in enumerate(self.layout.roles) if role == IGNORED]
        answers += [self._about_lacking(self.layout.kind.columns[name]) for name in self.layout.lacking]
        answers += [self._about_durations(), self._about_distances()]
        return all(answers)

    def _about_left_out(self, n: int) -> bool:
        """A column is dropped with a mere warning only if no figure can depend on it."""
        layout, heading, glance = self.layout, self.layout.headings[n], self._glance(n)
        if layout.ranks[n] == TOLD or not glance.cells:
            return True
        has = {role for role, rank in zip(layout.roles, layout.ranks, strict=True) if rank != TOLD or role != "cost"}
        has |= {*layout.given}
        near = (one for one in layout.kind.listed if one.near and re.search(one.near, words_of(heading)))
        names = [one.name for one in near if has.isdisjoint({one.name, *one.unless}) and glance.fits(one)]
        if glance.are_clocks and all(isinstance(cell, str) for cell in glance.cells) and not self._has_clocks():
            names += [
                one.name for one in layout.kind.listed if one.holds in ("time", "duration") and one.name not in has
            ]
        if not names:
            return True
        choices = {name: _("read it as “%s”") % name for name in names} | {IGNORED: _("leave it out")}
        text = _("The column “%s” is not understood, and may change a figure. What is it?") % printable(heading[:60])
        flag = f'--column "{printable(heading[:200])}={{}}"'
        answer = self.report.ask("column", self._place(n), text, choices, subject=str(n), flag=flag)
        if answer:
            layout.roles[n], layout.ranks[n] = answer, TOLD
        return bool(answer)

    def _about_lacking(self, column: Column) -> bool:
        text = _("The sheet has no column “%s”. What holds for all its rows?") % column.name
        choices, assumed = {word: word for word in column.words}, ""
        if self.layout.kind is REPAIRS:
            text = _("This looks like a log of repairs. Are they all failures, or all planned?")
            assumed = "failure" if self._is_of_failures() else ""
        answer = self._give(column.name, self.sheet.place, text, choices, assumed)
        if answer and answer == assumed:
            self.report.warnings.add(self.sheet.place, _("By its headings, every row was taken to be a failure."))
        return bool(answer)

    def _is_of_failures(self) -> bool:
        layout = self.layout
        if any(_OF_FAILURES.search(words_of(layout.heading_of(role))) for role in ("start", "duration_h", "number")):
            return True
        if "failure_mode" not in layout.roles or layout.ranks[n := layout.roles.index("failure_mode")] >= WEAK:
            return False
        dated = self.sheet.columns[layout.roles.index("start")] if "start" in layout.roles else self.sheet.columns[n]
        rows = zip(dated[layout.top + 1 :], self.sheet.columns[n][layout.top + 1 :], strict=True)
        return all(as_text(mode).casefold() not in ("", "-", "none", "no", "0") for day, mode in rows if day != "")

    def _about_durations(self) -> bool:
        layout = self.layout
        if "duration_h" not in layout.roles or "duration_unit" in layout.present:
            return True
        n = layout.roles.index("duration_h")
        cells = dict.fromkeys(self.sheet.columns[n][layout.top + 1 :])
        bare = (cell for cell in cells if reads(read_number, cell) and not read_number(cell).unit)
        if durations.unit_in(layout.headings[n]) or (example := next(bare, None)) is None:
            return True
        choices = {"h": _("hours"), "min": _("minutes"), "s": _("seconds"), "d": _("days")}
        text = _("“%(heading)s” names no unit. What does its %(cell)s count?")
        text %= {"heading": printable(layout.headings[n][:60]), "cell": as_text(example)}
        return bool(self._give("duration_unit", self._place(n), text, choices, "h" * (layout.ranks[n] == TOLD)))

    def _about_distances(self) -> bool:
        """An odometer counts kilometres or miles. One that is already stored in km is taken at its word."""
        layout, heading = self.layout, self.layout.heading_of("value")
        if layout.kind is not METERS or {"odometer", "mileage"}.isdisjoint(keys_of(heading)):
            return True
        glance = self._glance(n := layout.roles.index("value"))
        is_typed = any(reads(read_number, cell) and read_number(cell).unit for cell in glance.cells)
        if (
            "unit" in layout.present
            or split_unit(heading)[1]
            or is_typed
            or (not reads(read_number, glance.rows[0] if glance.rows else "") and not glance.has_numbers)
        ):
            return True
        words = {word for one in layout.headings for word in words_of(one).split()}
        tags = set(map(as_text, self._glance(layout.roles.index("asset")).cells)) if "asset" in layout.roles else set()
        meters = Meter.objects.for_user(self.user).filter(name="km", asset__tag__in=filter(str.isprintable, tags))
        is_km = words.isdisjoint({"mi", "mile", "miles", "mileage", "mpg"}) and (
            "km" in words or 0 < len(tags) == meters.count()
        )
        choices = {"km": _("kilometres"), "mi": _("miles")}
        return bool(self._give("unit", self._place(n), _("What does this count?"), choices, "km" * is_km))

    def _give(self, name: str, place: Place, text: str, choices: dict[str, str], assumed: str) -> str:
        answer = self.report.ask("set", place, text, choices, assumed, subject=name, flag=f"--set {name}={{}}")
        self.layout.given |= {name: answer} if answer else {}
        return answer

    def _has_clocks(self) -> bool:
        """Whether the rows have their time of day already."""
        for n, role in enumerate(self.layout.roles):
            column = self.layout.kind.columns.get(role)
            if column and column.holds == "when" and any(":" in as_text(cell) for cell in self._glance(n).cells):
                return True
        return self.layout.kind is not REPAIRS and "time" in self.layout.roles

    def _glance(self, n: int) -> Glance:
        return Glance(self.sheet.columns[n], self.layout.top)

    def _place(self, n: int) -> Place:
        return Place(self.sheet.file, self.sheet.name, column=printable(self.layout.headings[n][:60]))
