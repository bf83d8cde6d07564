"""Telling a sheet's kind: every way to read its first rows is weighed, by headings, cells and what the plant has."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise

from wearline.accounts.models import User
from wearline.exchange.files.cells import Cell, as_text, folded
from wearline.exchange.files.sheets import Sheet
from wearline.exchange.parsing.durations import USUAL_LONGEST_H
from wearline.exchange.parsing.glances import reads
from wearline.exchange.parsing.kinds import ASSETS, KINDS, METERS, REPAIRS, is_known_heading, split_unit
from wearline.exchange.parsing.layouts import BY_DATE, BY_POINT, CUSTOM, IGNORED, TOLD, WIDE_ROLES, Layout, is_named
from wearline.exchange.parsing.numbers import read_count, read_number
from wearline.exchange.parsing.roles import HeadingRow
from wearline.exchange.parsing.schema import LIKE, WEAK, Kind, key_of
from wearline.exchange.reports import Choices, Mapping
from wearline.inspections.models import Point
from wearline.plant.lookup import assets_by_tag

_SEARCHED_ROWS = 30
_VAGUE, _PLAIN, _TELLING, _PROVEN = 0.4, 1.0, 2.0, 3.0
"""What a column weighs, for each kind that can read it."""
_CLOSE = 1.0


class Teller:
    def __init__(self, user: User | None, choices: Choices) -> None:
        self.user, self.choices = user, choices
        self._told = {key_of(heading): role for heading, role in choices.headings.items()}

    def layout_of(self, sheet: Sheet) -> Layout | None:
        """The best reading of the sheet's first rows, which may still lack columns. None if they are all blank."""
        tops = [top for top in range(min(sheet.height, _SEARCHED_ROWS)) if any(cell != "" for cell in sheet.row(top))]
        kinds = [KINDS[self.choices.kind]] if self.choices.kind else list(KINDS.values())
        rows = {top: HeadingRow(sheet, top) for top in tops}
        found = {top: self._layouts(row, kinds) for top, row in rows.items()}
        weighed = {
            top: _Evidence(rows[top], own, self) for top, own in found.items() if any(one.is_viable for one in own)
        }
        viable = [one for top in weighed for one in found[top] if one.is_viable]
        if not viable:
            return max((one for own in found.values() for one in own), key=_likelihood, default=None)
        best = max(viable, key=lambda one: (self._obeys(one), weighed[one.top].score(one)))
        if not best.is_chosen:
            best.rivals = weighed[best.top].rivals(best, [one for one in found[best.top] if self._obeys(one)])
        return best

    def mapped(self, sheet: Sheet, found: Layout, mapping: Mapping) -> Layout:
        """`mapping` lists the roles of the headings that are not dates."""
        if mapping.kind not in KINDS:
            found.is_chosen = found.is_left_out = True
            return found
        kind, row = KINDS[mapping.kind], HeadingRow(sheet, found.top)
        allowed = {*kind.columns, *WIDE_ROLES.get(kind.name, ())}
        named = [n for n, heading in enumerate(row.headings) if is_named(heading)]
        told = {n: role if role in allowed else IGNORED for n, role in zip(named, mapping.roles, strict=False) if role}
        layout = row.read_as(kind, told | self._told_roles(row, kind), mapping.given | self.choices.given)
        layout.is_chosen, layout.codes = True, mapping.codes | self.choices.codes
        return layout

    @cached_property
    def point_names(self) -> set[str]:
        return set(map(folded, Point.objects.for_user(self.user).order_by().values_list("name", flat=True).distinct()))

    def _layouts(self, row: HeadingRow, kinds: Sequence[Kind]) -> list[Layout]:
        layouts = [row.read_as(kind, self._told_roles(row, kind), self.choices.given) for kind in kinds]
        for layout in layouts:
            layout.is_chosen, layout.codes = bool(self.choices.kind), self.choices.codes
        return layouts

    def _told_roles(self, row: HeadingRow, kind: Kind) -> dict[int, str]:
        told = (
            (n, self._told.get(key_of(heading), "")) for n, heading in enumerate(row.headings if self._told else ())
        )
        return {n: own for n, role in told if (own := _in_kind(role, kind))}

    def _obeys(self, layout: Layout) -> bool:
        """Whether its kind has every column that a person has named in it."""
        told = (self._told.get(key_of(heading)) for heading in (layout.headings if self._told else ()))
        return all(_in_kind(role, layout.kind) for role in told if role)


class _Evidence:
    """The layouts of one row of headings, set against each other."""

    def __init__(self, row: HeadingRow, layouts: list[Layout], teller: Teller) -> None:
        self.row, self.teller = row, teller
        self._own = {layout.kind: self._weights(layout) for layout in layouts}
        viable = [self._own[layout.kind] for layout in layouts if layout.is_viable]
        self._shared = [max(own.get(n, 0) for own in viable) for n in range(len(row.headings))]

    def score(self, layout: Layout) -> float:
        own = self._own[layout.kind]
        total = sum(max(weight, self._shared[n]) if weight > _VAGUE else weight for n, weight in own.items())
        across = [n for n, role in enumerate(layout.roles) if role in (BY_POINT, BY_DATE)]
        total += _PLAIN * any(self._shared[n] <= _VAGUE for n in across)
        names = (folded(split_unit(self.row.headings[n])[0]) for n in across if self._shared[n] > 0)
        total += _PROVEN * any(name in self.teller.point_names for name in names)
        total += _TELLING * bool(layout.implied_meter) + _PROVEN * _has_own_names(layout)
        return total - 0.25 * len(layout.lacking)

    def rivals(self, best: Layout, layouts: list[Layout]) -> list[Kind]:
        """Nothing if `best` is sure enough; else the kinds to offer, its own among them."""
        others = sorted((one for one in layouts if one is not best), key=self.score, reverse=True)
        close = [one.kind for one in others if one.is_viable and self._disputes(one, best)]
        left = {
            key_of(heading)
            for heading, role in zip(best.headings, best.roles, strict=True)
            if role not in best.kind.columns
        }
        is_odd = (
            len(left & set(map(key_of, best.kind.foreign.split(","))) - {""}) > 1
            or (best.kind is ASSETS and self._may_be_a_log(best, others))
            or (best.kind is METERS and self._may_be_stops(best))
        )
        if is_odd and not close:
            close = [one.kind for one in others if one.is_viable][:1] or ([REPAIRS] if best.kind is ASSETS else [])
        return [best.kind, *close] if close or is_odd else []

    def _weights(self, layout: Layout) -> dict[int, float]:
        weights: dict[int, float] = {}
        for n, role in enumerate(layout.roles):
            column, glance = layout.kind.columns.get(role), self.row.glances[n]
            if column is None:
                weights |= (
                    {n: _PLAIN}
                    if role not in (IGNORED, CUSTOM, BY_POINT, BY_DATE) and role not in layout.roles[:n]
                    else {}
                )
            elif layout.ranks[n] == TOLD:
                weights[n] = _PLAIN
            elif column.words and glance.cells and glance.are_words_of(column):
                weights[n] = _PROVEN if column.tells else _PLAIN
            elif layout.ranks[n] >= WEAK or (glance.cells and not glance.fits(column) and not column.is_required):
                weights[n] = _VAGUE
            else:
                # Strange codes tell nothing, nor does a column that is the value only for want of another.
                is_unproven = (column.words and glance.cells) or not is_known_heading(layout.headings[n])
                weights[n] = _TELLING if column.tells and (layout.ranks[n] >= LIKE or not is_unproven) else _PLAIN
        return weights

    def _disputes(self, rival: Layout, best: Layout) -> bool:
        """Whether it comes close, and reads a telling column that `best` cannot."""
        unread = (
            n for n, weight in self._own[rival.kind].items() if weight >= _TELLING and n not in self._own[best.kind]
        )
        return self.score(rival) >= self.score(best) - _CLOSE and any(True for _n in unread)

    def _may_be_a_log(self, layout: Layout, others: Collection[Layout]) -> bool:
        """Read as assets, a list of jobs would name each machine after its latest trouble."""
        if _has_own_names(layout) or "name" not in layout.roles or "since" in layout.roles:
            return False
        tags, names = ([as_text(cell) for cell in self._cells(layout, role)] for role in ("tag", "name"))
        pairs = {(tag, name) for tag, name in zip(tags, names, strict=True) if tag and name}
        if len(pairs) > len(dict(pairs)):
            return True
        if CUSTOM not in layout.roles or {"parent", "in_service"} & set(layout.roles):
            return False
        if layout.merit > 2 and not any(one.kind is REPAIRS and one.is_viable for one in others):
            return False
        stored = assets_by_tag(self.teller.user, [tag for tag, _name in pairs if tag.isprintable()])
        return any(tag in stored and stored[tag].name not in (name, tag, "") for tag, name in pairs)

    def _may_be_stops(self, layout: Layout) -> bool:
        """A counter's hours rise. Those that jump about, or are all few, may be the lengths of stops."""
        if (
            layout.implied_meter != "h"
            or not layout.present.isdisjoint({"reset", "rollover"})
            or "meter" in layout.roles
        ):
            return False
        series: dict[Cell, list[float]] = {}
        values = self._cells(layout, "value")
        for tag, cell in zip(self._cells(layout, "asset") or [""] * len(values), values, strict=True):
            with suppress(ValueError):
                series.setdefault(tag, []).append(max(one or 0 for one in read_count(cell)[:2]))
        steps = [after - before for own in series.values() for before, after in pairwise(own)]
        rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
        is_few = 0 < max((value for own in series.values() for value in own), default=0) <= USUAL_LONGEST_H
        could_be_a_stop = layout.roles.index("value") in self._own.get(REPAIRS, {})
        return min(rises, falls) > max(1, len(steps) / 4) or (is_few and could_be_a_stop)

    def _cells(self, layout: Layout, role: str) -> list[Cell]:
        return self.row.glances[layout.roles.index(role)].rows if role in layout.roles else []


def _has_own_names(layout: Layout) -> bool:
    return layout.kind is ASSETS and all(key_of(layout.heading_of(name)) == name for name in ("tag", "name"))


def _in_kind(role: str, kind: Kind) -> str:
    """The kind's own name for it, as `tag` is for `asset`; blank if it has none."""
    if role in (IGNORED, *kind.columns):
        return role
    name, rank = kind.spellings.get(key_of(role), ("", 0))
    return name if rank < WEAK else ""


def _likelihood(layout: Layout) -> tuple[int, int, int]:
    names = sum(is_named(heading) and not reads(read_number, heading) for heading in layout.headings)
    is_told = not layout.kind.told_by or not layout.present.isdisjoint(layout.kind.told_by)
    return names, len(set(layout.roles) - {IGNORED, CUSTOM}) * is_told, -len(layout.lacking)
