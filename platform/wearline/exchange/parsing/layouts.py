"""Finding a sheet's row of headings, its kind, and what each column is for."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from wearline.exchange.files.cells import Cell, as_text, folded, is_not_given
from wearline.exchange.files.sheets import Sheet
from wearline.exchange.parsing import kinds
from wearline.exchange.parsing.dates import read_date
from wearline.exchange.parsing.kinds import ASSETS, KINDS, METERS, READINGS, split_unit
from wearline.exchange.parsing.numbers import read_number
from wearline.exchange.parsing.schema import Kind, key_of
from wearline.exchange.reports import Choices, Mapping

# A column's role is the name of one of its kind's columns, or one of these.
IGNORED = "ignore"
CUSTOM = "custom"
PARAMETER = "param"
BY_POINT = "by-point"
BY_DATE = "by-date"
WIDE_ROLES = {"readings": (BY_POINT, BY_DATE), "meters": (BY_DATE,), "assets": (CUSTOM, PARAMETER)}
"""The roles that any number of a sheet's columns may have."""

_SEARCHED_ROWS = 30
_SAMPLED_ROWS = 200
_PREFIX = re.compile(r"(param|custom)\s*\.\s*(.+)", re.IGNORECASE | re.DOTALL)


@dataclass
class Layout:
    kind: Kind
    top: int
    """The index of the row of headings."""
    headings: list[str]
    roles: list[str]
    is_chosen: bool = False
    """Whether a person mapped it."""
    is_left_out: bool = False

    @property
    def signature(self) -> str:
        """The same for next year's sheet, though it has more dates across."""
        names = (folded(heading) for heading in self.headings if is_named(heading))
        return hashlib.sha256("\n".join(names).encode(errors="replace")).hexdigest()[:32]

    @property
    def lacking(self) -> list[str]:
        given = set(self.roles)
        given |= {"value"} if BY_POINT in given else {"value", "date"} if BY_DATE in given else set()
        given |= {"meter"} if self.implied_meter else set()
        return [name for name in self.kind.required if name not in given]

    @property
    def implied_meter(self) -> str:
        heading = self.headings[self.roles.index("value")] if self.kind is METERS and "value" in self.roles else ""
        return next((kinds.METER_HEADINGS[key] for key in kinds.keys_of(heading) if key in kinds.METER_HEADINGS), "")

    @property
    def merit(self) -> int:
        return len(set(self.roles) - {IGNORED, CUSTOM}) + bool(self.implied_meter) * 2

    @property
    def is_complete(self) -> bool:
        if self.lacking or self.is_chosen:
            return not self.lacking and not self.is_left_out
        # These would be misread as assets with custom fields, or as readings, for want of one heading.
        keys = set(map(key_of, self.headings))
        if self.kind is ASSETS:
            return self.merit > 1 + bool(keys & {"point", "limit", "meter", "value"})
        return self.kind is not READINGS or not keys & {"meter", "reset", "rollover"}

    def mapped(self, mapping: Mapping) -> "Layout":
        """`mapping` lists the roles of the headings that are not dates."""
        if not mapping.kind:
            return replace(self, is_chosen=True, is_left_out=True)
        kind, listed = KINDS[mapping.kind], iter(mapping.roles)
        across = BY_DATE if BY_DATE in WIDE_ROLES.get(kind.name, ()) and "date" not in mapping.roles else IGNORED
        roles = [next(listed, IGNORED) if is_named(one) else across if one else IGNORED for one in self.headings]
        allowed = {*kind.columns, *WIDE_ROLES.get(kind.name, ())}
        return Layout(kind, self.top, self.headings, [r if r in allowed else IGNORED for r in roles], is_chosen=True)


def is_named(heading: str) -> bool:
    return bool(heading) and not _fits(read_date, heading)


def field_name(heading: str) -> str:
    """Without its `param.` or `custom.`."""
    return prefixed[2] if (prefixed := _PREFIX.fullmatch(heading)) else heading


def find_layout(sheet: Sheet, choices: Choices) -> Layout | None:
    """The best reading of the sheet's first rows, which may still lack columns. None if they are all blank."""
    tops = [top for top in range(min(sheet.height, _SEARCHED_ROWS)) if any(cell != "" for cell in sheet.row(top))]
    told = {key_of(heading): role for heading, role in choices.headings.items()}
    found = [_match(sheet, top, kind, told) for top in tops for kind in KINDS.values()]
    if complete := [layout for layout in found if layout.is_complete]:
        return max(complete, key=lambda layout: layout.merit)

    def likelihood(layout: Layout) -> tuple[int, int, int]:
        names = sum(is_named(heading) and not _fits(read_number, heading) for heading in layout.headings)
        return names, len(set(layout.roles) & set(layout.kind.columns)), -len(layout.lacking)

    return max(found, key=likelihood, default=None)


def _match(sheet: Sheet, top: int, kind: Kind, told: dict[str, str]) -> Layout:
    headings = [as_text(cell) for cell in sheet.row(top)]
    roles = _named_roles(headings, kind, told)
    free = [column for column, role in enumerate(roles) if not role and headings[column]]
    if kind is ASSETS:
        for column in free:
            roles[column] = PARAMETER if re.match(r"param\s*\.", headings[column], re.IGNORECASE) else CUSTOM
    elif kind in (READINGS, METERS) and "value" not in roles and {"asset", "date"} & set(roles):
        for column, role in _value_roles(sheet, top, kind, roles, free).items():
            roles[column] = role
    return Layout(kind, top, headings, [role or IGNORED for role in roles])


def _named_roles(headings: list[str], kind: Kind, told: dict[str, str]) -> list[str]:
    """Of two names for one column the surer wins; the same name twice is left for the reader to refuse."""
    claims = []
    for heading in headings:
        key = key_of(heading)
        if told.get(key) in (*kind.columns, IGNORED):
            claims.append((told[key], -1))
        else:
            claims.append(kind.spellings.get(key) or kind.spellings.get(key_of(split_unit(heading)[0])) or ("", 0))
    best = dict(sorted(claims, key=lambda claim: -claim[1]))
    roles = [role if rank == best[role] else "" for role, rank in claims]
    return ["date" if role == "time" and "date" not in roles else role for role in roles]


def _value_roles(sheet: Sheet, top: int, kind: Kind, roles: list[str], free: list[int]) -> dict[int, str]:
    """Where the values are, when no column is plainly called so."""
    headings = {column: as_text(sheet.columns[column][top]) for column in free}
    if "date" not in roles:
        return {column: BY_DATE for column, heading in headings.items() if _fits(read_date, heading)}
    if kind is READINGS and "point" not in roles:
        numeric = [column for column in free if _holds_numbers(sheet.columns[column], top)]
        is_unnamed = len(numeric) == 1 and len(headings[numeric[0]]) > 1 and kinds.is_unit(headings[numeric[0]])
        return dict.fromkeys(numeric, "value" if is_unnamed else BY_POINT)
    known = kinds.METER_HEADINGS if kind is METERS else kinds.QUANTITIES
    named = [column for column, heading in headings.items() if any(key in known for key in kinds.keys_of(heading))]
    with_units = [column for column, heading in headings.items() if kinds.is_unit(split_unit(heading)[1] or heading)]
    likely = named or with_units
    return {likely[0]: "value"} if len(likely) == 1 else {}


def _holds_numbers(cells: list[Cell], top: int) -> bool:
    given = (cell for cell in cells[top + 1 : top + 1 + _SAMPLED_ROWS] if not is_not_given(cell))
    verdicts = [_fits(read_number, cell) for cell in given]
    return any(verdicts) or not verdicts


def _fits(read: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        read(cell)
    except ValueError:
        return False
    return True
