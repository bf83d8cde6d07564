"""What a layout leaves open, and is asked before its rows are read. The answers become part of the layout."""

import re
from statistics import median

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.exchange.files.cells import Cell, as_text, has_no_figure
from wearline.exchange.files.sheets import Sheet
from wearline.exchange.notes import Place, printable
from wearline.exchange.parsing import durations
from wearline.exchange.parsing.glances import Glance, reads
from wearline.exchange.parsing.kinds import METERS, REPAIRS, is_unit, keys_of, split_unit
from wearline.exchange.parsing.layouts import IGNORED, TOLD, Layout
from wearline.exchange.parsing.numbers import read_number
from wearline.exchange.parsing.schema import WEAK, Column, words_of
from wearline.exchange.parsing.second_looks import look_again
from wearline.exchange.reports import Report
from wearline.plant.models import Meter

_OF_FAILURES = re.compile(r"\b(fail\w*|fault|breakdown|malfunct\w*|unplanned|unscheduled)\b")


class Questions:
    def __init__(self, sheet: Sheet, layout: Layout, report: Report, user: User | None) -> None:
        self.sheet, self.layout, self.report, self.user = sheet, layout, report, user

    def settle(self) -> bool:
        """Whether all are answered."""
        look_again(self.sheet, self.layout, self.user)
        answers = [self._about_left_out(n) for n, role in enumerate(self.layout.roles) if role == IGNORED]
        answers += [self._about_lacking(self.layout.kind.columns[name]) for name in self.layout.lacking]
        answers += [self._about_vague_hours() and self._about_durations(), self._about_distances()]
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
        if glance.are_clocks and all(":" in as_text(cell) for cell in glance.cells) and not self._has_clocks():
            names += [
                one.name for one in layout.kind.listed if one.holds in ("time", "duration") and one.name not in has
            ]
        if "unit" in layout.kind.columns and "unit" not in has and all(map(_is_unit_name, glance.cells)):
            names.append("unit")
        return not names or self._ask_role(
            n, names, _("The column “%s” is not understood, and may change a figure. What is it?")
        )

    def _about_vague_hours(self) -> bool:
        """Beside a repair, “Hours” may be the length of the stop, or what the hour meter showed."""
        layout = self.layout
        if "duration_h" not in layout.roles or layout.ranks[n := layout.roles.index("duration_h")] < WEAK:
            return True
        size = durations.HOURS[durations.unit_in(layout.headings[n]) or "h"]
        amounts = [
            max(one or 0 for one in read_number(cell)[:2]) for cell in self._glance(n).cells if reads(read_number, cell)
        ]
        if not amounts or median(amounts) * size <= durations.USUAL_LONGEST_H:
            return True
        return self._ask_role(n, ["duration_h"], _("“%s” is long for the length of a stop. Is that what it is?"))

    def _ask_role(self, n: int, names: list[str], text: str) -> bool:
        layout, heading = self.layout, self.layout.headings[n]
        choices = {name: _("read it as “%s”") % name for name in names} | {IGNORED: _("leave it out")}
        text %= printable(heading[:60])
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
        if layout.ranks[n] != TOLD and self._is_always_timed(n):
            layout.roles[n] = IGNORED
            return True
        choices = {"h": _("hours"), "min": _("minutes"), "s": _("seconds"), "d": _("days")}
        text = _("“%(heading)s” names no unit. What does its %(cell)s count?")
        text %= {"heading": printable(layout.headings[n][:60]), "cell": as_text(example)}
        return bool(self._give("duration_unit", self._place(n), text, choices, "h" * (layout.ranks[n] == TOLD)))

    def _is_always_timed(self, duration: int) -> bool:
        """Whether every row with a duration also has the time of its end."""
        roles, below = self.layout.roles, slice(self.layout.top + 1, None)
        end = next((roles.index(role) for role in ("end_time", "end") if role in roles), None)
        if end is None or not (self._glance(end).are_timed or self._glance(end).may_be_clocks):
            return False
        pairs = zip(self.sheet.columns[duration][below], self.sheet.columns[end][below], strict=True)
        return all(has_no_figure(length) or not has_no_figure(ended) for length, ended in pairs)

    def _about_distances(self) -> bool:
        """An odometer counts kilometres or miles. One that is already stored in km is taken at its word."""
        layout, heading = self.layout, self.layout.heading_of("value")
        if layout.kind is not METERS or {"odometer", "mileage"}.isdisjoint(keys_of(heading)):
            return True
        glance = self._glance(n := layout.roles.index("value"))
        is_typed = any(reads(read_number, cell) and read_number(cell).unit for cell in glance.cells)
        has_units_below = bool(glance.rows) and is_unit(as_text(glance.rows[0]).strip("()[]"))
        if "unit" in layout.present or split_unit(heading)[1] or is_typed or has_units_below:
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
            if column and column.holds == "when" and self._glance(n).are_timed:
                return True
        return self.layout.kind is not REPAIRS and "time" in self.layout.roles

    def _glance(self, n: int) -> Glance:
        return Glance(self.sheet.columns[n], self.layout.top)

    def _place(self, n: int) -> Place:
        return Place(self.sheet.file, self.sheet.name, column=printable(self.layout.headings[n][:60]))


def _is_unit_name(cell: Cell) -> bool:
    """A single letter is more often a grade or a shift."""
    return isinstance(cell, str) and len(cell) > 1 and is_unit(cell)
