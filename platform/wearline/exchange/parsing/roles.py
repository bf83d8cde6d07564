"""Reading one row as the headings of one kind: what each column would be for, by its name and its cells."""

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache

from wearline.exchange.files.cells import Cell, as_text
from wearline.exchange.files.sheets import Sheet
from wearline.exchange.parsing import kinds
from wearline.exchange.parsing.dates import read_date, read_period
from wearline.exchange.parsing.glances import Glance, reads
from wearline.exchange.parsing.kinds import ASSETS, METERS, POINTS, READINGS, split_unit
from wearline.exchange.parsing.layouts import BY_DATE, BY_POINT, CUSTOM, IGNORED, PARAMETER, TOLD, Layout
from wearline.exchange.parsing.maintenance_kinds import ENTRIES
from wearline.exchange.parsing.schema import LIKE, REASON_HEADING, WEAK, Kind, key_of, words_of

Claim = tuple[str, float]
"""A role, and its rank."""

_OF_A_DAY = re.compile(r"date|stamp|\b(ts|dt|at|on)$")
_NAMES_A_DAY = re.compile(r"dat[aeu]|дата|fecha|stamp")
_UNIT_LABEL = re.compile(r"((thickness|measurement|reading) )?(units?|uom)( of measure\w*)?|ед изм|einheit")
_UNIT_IN_TITLE = re.compile(
    r"\b(?:readings?|measurements?|dimensions|values|thickness(?:es)?)(?: survey)?"
    r"(?: (?:are )?in | ?\()([^\s()]+?)[.)]*$",
    re.IGNORECASE,
)
_NONE: Claim = ("", 0)
_WHOLE_TIME = -0.5
"""The rank of a `time` column that holds the date as well."""


class HeadingRow:
    def __init__(self, sheet: Sheet, top: int) -> None:
        self.sheet, self.top = sheet, top
        self.headings = [as_text(cell) for cell in sheet.row(top)]
        self.glances = [Glance(column, top) for column in sheet.columns]

    def read_as(self, kind: Kind, told: dict[int, str], given: dict[str, str]) -> Layout:
        """`told` has the roles that a person gave, by column."""
        told = told | {
            n: IGNORED for n, heading in enumerate(self.headings) if key_of(heading) == key_of(REASON_HEADING)
        }
        claims = [(told[n], TOLD) if n in told else self._claim(n, kind) for n in range(len(self.headings))]
        # Of two names for one column the surer wins; the same name twice is left for the reader to refuse.
        best = dict(sorted(claims, key=lambda claim: -claim[1]))
        roles = [role if rank == best[role] else "" for role, rank in claims]
        layout = Layout(kind, self.top, self.headings, roles, [rank for _role, rank in claims])
        self._lone_times(layout)
        self._weak_claims(layout)
        self._two_limits(layout)
        layout.given = {name: value for name, value in given.items() if name in kind.columns}
        free = [n for n, role in enumerate(roles) if not role and self.headings[n]]
        if kind is ASSETS:
            for n in free:
                roles[n] = PARAMETER if re.match(r"param\s*\.", self.headings[n], re.IGNORECASE) else CUSTOM
        elif kind is ENTRIES and "entry" in {*roles, *layout.given}:
            for n in free:
                roles[n] = PARAMETER
        elif kind in (READINGS, METERS) and "value" not in roles and {"asset", "point", "date"} & set(roles):
            for n, role in self._value_roles(layout, free).items():
                roles[n] = role
        layout.roles = [role or IGNORED for role in roles]
        if layout.merit and kind is not ASSETS:
            layout.titled = self._from_title(layout)
        if layout.merit and kind in (READINGS, POINTS) and "unit" not in layout.roles:
            layout.title_unit = self._title_unit
        return layout

    def _claim(self, n: int, kind: Kind) -> Claim:
        glance = self.glances[n]
        possible = possible_roles(self.headings[n], kind)
        for role, rank in possible:
            column = kind.columns[role]
            if column.time_of and glance.are_dates:
                return column.time_of, _WHOLE_TIME
            clock = next((one.name for one in kind.listed if one.time_of == role), "")
            if clock and rank < LIKE and not _NAMES_A_DAY.search(words_of(self.headings[n])) and glance.may_be_clocks:
                return clock, rank + n / 10_000
            if clock and glance.are_clocks:
                # Under “Breakdown time”, 2:30 may be a length; and 1001 under “Job” is no clock.
                if rank >= LIKE and ":" not in str(glance.cells[0]) and "time" not in self.headings[n].casefold():
                    continue
                if rank >= LIKE and "duration_h" in dict(possible):
                    return _NONE
                return clock, rank + n / 10_000
            # “Action” over whole sentences is what was done, not one of the actions.
            is_other_text = column.needs_words or (column.words and possible[-1][0] != role and glance.are_prose)
            if is_other_text and not glance.are_words_of(column):
                continue
            if column.cells_like and rank and not glance.match(column.cells_like):
                continue
            if rank < LIKE:
                return role, rank
            # Mere numbers pass for days only under a heading that speaks of one.
            is_named = column.holds != "when" or _OF_A_DAY.search(words_of(self.headings[n]))
            if glance.fits(column) and (is_named or glance.are_written_dates):
                return role, rank + n / 10_000
        return _NONE

    def _lone_times(self, layout: Layout) -> None:
        """“Time” with no date beside it is the date, unless it holds only clocks."""
        for n, role in enumerate(layout.roles):
            whole = layout.kind.columns[role].time_of if role in layout.kind.columns else ""
            if whole and whole not in layout.roles and not self.glances[n].are_clocks:
                has_no_day = not self.glances[n].cells or self.glances[n].may_be_clocks
                layout.roles[n] = role if has_no_day and not layout.kind.columns[whole].is_required else whole

    def _weak_claims(self, layout: Layout) -> None:
        """“Hours” beside an end are somebody's labour; “Min” is a limit only if it stays the same for a point."""
        roles = layout.roles
        weak = [n for n, role in enumerate(roles) if role and layout.ranks[n] >= WEAK]
        for n in weak:
            if not set(roles).isdisjoint(layout.kind.columns[roles[n]].unless) and roles[n] not in layout.kind.required:
                roles[n] = ""
            elif roles[n] == "limit" and layout.kind is READINGS:
                keys = [self.glances[k].rows for k, role in enumerate(roles) if role in ("asset", "point")]
                rows = [row for row in zip(*keys, self.glances[n].rows, strict=True) if row[-1] != ""]
                is_steady = len(set(rows)) == len({row[:-1] for row in rows}) < len(rows)
                is_alone = sum(("limit" in dict(possible_roles(one, READINGS))) for one in self.headings) == 1
                has_values = "value" in roles or "point" in roles
                roles[n] = "limit" if is_steady and is_alone and has_values else ""

    def _two_limits(self, layout: Layout) -> None:
        """A point has one limit, and the wrong one of a lower and an upper would hide an alarm."""
        if "limit" not in layout.roles or layout.ranks[own := layout.roles.index("limit")] <= 0:
            return
        named = (one for one in self.headings if "limit" in dict(possible_roles(one, layout.kind)))
        if {"up", "down"} <= set(map(kinds.direction_of_limit, named)):
            layout.roles[own] = ""

    def _value_roles(self, layout: Layout, free: list[int]) -> dict[int, str]:
        """Where the values are, when no column is plainly called so."""
        roles, headings = layout.roles, {n: self.headings[n] for n in free}
        dated = [n for n in free if reads(read_date, headings[n])]
        if "date" not in roles:
            dated += [n for n in free if n not in dated and reads(read_period, headings[n])]
            return dict.fromkeys(dated, BY_DATE)
        across = [n for n in dated if not headings[n].isdecimal() and self.glances[n].has_numbers]
        if across and layout.ranks[roles.index("date")] != TOLD:  # Such as the day on which the sheet was made.
            return dict.fromkeys(across, BY_DATE) | {n: IGNORED for n, r in enumerate(roles) if r in ("date", "time")}
        if layout.kind is READINGS and "point" not in roles:
            numeric = [n for n in free if self.glances[n].has_numbers]
            is_unnamed = len(numeric) == 1 and len(headings[numeric[0]]) > 1 and kinds.is_unit(headings[numeric[0]])
            return dict.fromkeys(
                numeric, "value" if is_unnamed or ("point" in layout.given and numeric[1:] == []) else BY_POINT
            )
        known = kinds.METER_HEADINGS if layout.kind is METERS else kinds.QUANTITIES
        named = [n for n, heading in headings.items() if any(key in known for key in kinds.keys_of(heading))]
        with_units = [n for n, heading in headings.items() if kinds.is_unit(split_unit(heading)[1] or heading)]
        likely = named or with_units
        return {likely[0]: "value"} if len(likely) == 1 else {}

    def _from_title(self, layout: Layout) -> dict[str, Cell]:
        """A form says “Equipment: TK-55” once, above its table."""
        found: dict[str, set[Cell]] = {}
        for label, value in self._labelled:
            role, rank = layout.kind.spellings.get(key_of(label), _NONE)
            if role in layout.lacking and rank < LIKE and role in (layout.kind.listed[0].name, "date"):
                found.setdefault(role, set()).add(value)
        # A sheet with a table for each of several assets has such lines further down too.
        if any(len(values) > 1 for values in found.values()) or (found and self._is_labelled_below(layout.kind)):
            return {}
        return {role: values.pop() for role, values in found.items()}

    @cached_property
    def _title_unit(self) -> str:
        """As in “Units: inch” and “All readings in mm”. “Unit: C” is a part of the plant."""
        named = {as_text(value) for label, value in self._labelled if _UNIT_LABEL.fullmatch(words_of(label))}
        texts = (as_text(cell)[:200] for index in range(self.top) for cell in self.sheet.row(index) if cell != "")
        named |= {found[1] for text in texts if (found := _UNIT_IN_TITLE.search(text))}
        units = {one for one in named if len(one) > 1 and one.casefold() != "min" and kinds.is_unit(one)}
        return units.pop() if len(units) == 1 else ""

    @cached_property
    def _labelled(self) -> list[tuple[str, Cell]]:
        return [pair for index in range(self.top) for pair in _labels(self.sheet.row(index))]

    def _is_labelled_below(self, kind: Kind) -> bool:
        firsts = (cell for column in self.sheet.columns[:3] for cell in dict.fromkeys(column[self.top + 1 :]))
        labels = (cell.partition(":")[0] for cell in firsts if isinstance(cell, str) and cell[:1].isalpha())
        return any(kind.spellings.get(key_of(label), _NONE)[0] == kind.listed[0].name for label in labels)


def _labels(row: list[Cell]) -> Iterator[tuple[str, Cell]]:
    cells = [cell for cell in row if cell != ""]
    for cell, following in zip(cells, [*cells[1:], ""], strict=False):
        label, colon, rest = as_text(cell).partition(":")
        if (colon or len(cells) == 2) and (value := rest.strip() or following) != "":
            yield label, value


@lru_cache(maxsize=1 << 14)
def possible_roles(heading: str, kind: Kind) -> list[Claim]:
    """By its name alone, the likeliest first."""
    if not heading or len(heading) > 200:
        return []
    named = kind.spellings.get(key_of(heading)) or kind.spellings.get(key_of(split_unit(heading)[0]))
    words = words_of(heading)
    like = [(column.name, LIKE) for column in kind.listed if column.like and re.fullmatch(column.like, words)]
    return [*([named] if named else []), *like]
