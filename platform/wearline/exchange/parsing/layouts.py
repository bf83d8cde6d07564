"""One way to read a sheet: its row of headings, its kind, and what each column is for."""

import hashlib
import re
from dataclasses import dataclass, field

from wearline.exchange.files.cells import Cell, folded
from wearline.exchange.parsing import kinds
from wearline.exchange.parsing.dates import read_date
from wearline.exchange.parsing.glances import reads
from wearline.exchange.parsing.kinds import ASSETS, METERS, READINGS
from wearline.exchange.parsing.schema import LIKE, Kind, key_of
from wearline.exchange.reports import Codes

# A column's role is the name of one of its kind's columns, or one of these.
IGNORED = "ignore"
CUSTOM = "custom"
PARAMETER = "param"
BY_POINT = "by-point"
BY_DATE = "by-date"
WIDE_ROLES = {
    "readings": (BY_POINT, BY_DATE),
    "meters": (BY_DATE,),
    "assets": (CUSTOM, PARAMETER),
    "entries": (PARAMETER,),
}
"""The roles that any number of a sheet's columns may have."""

TOLD = -1.0
"""The rank of a role that a person gave."""

_PREFIX = re.compile(r"(param|custom)\s*\.\s*(.+)", re.IGNORECASE | re.DOTALL)


@dataclass
class Layout:
    kind: Kind
    top: int
    """The index of the row of headings."""
    headings: list[str]
    roles: list[str]
    ranks: list[float]
    """How far down its column's names each heading comes."""
    given: dict[str, str] = field(default_factory=dict)
    """One value for every row, in columns that the sheet lacks."""
    titled: dict[str, Cell] = field(default_factory=dict)
    """The same, from the lines above the headings."""
    title_unit: str = ""
    """From there too, for values whose heading names none."""
    codes: Codes = field(default_factory=dict)
    is_chosen: bool = False
    """Whether a person said what kind it is."""
    is_left_out: bool = False
    rivals: list[Kind] = field(default_factory=list)
    """If the evidence leaves its kind open, the kinds that it may be."""

    @property
    def signature(self) -> str:
        """The same for next year's sheet, though it has more dates across."""
        names = (folded(heading) for heading in self.headings if is_named(heading))
        return hashlib.sha256("\n".join(names).encode(errors="replace")).hexdigest()[:32]

    @property
    def present(self) -> set[str]:
        """The kind's columns that it has, in whatever way."""
        found = {*self.roles, *self.given, *self.titled}
        found |= {"value"} if BY_POINT in found else {"value", "date"} if BY_DATE in found else set()
        return found | ({"meter"} if self.implied_meter else set())

    @property
    def lacking(self) -> list[str]:
        present, columns = self.present, self.kind.columns
        return [name for name in self.kind.required if present.isdisjoint({name, *columns[name].unless})]

    @property
    def implied_meter(self) -> str:
        heading = self.heading_of("value") if self.kind is METERS else ""
        return next((kinds.METER_HEADINGS[key] for key in kinds.keys_of(heading) if key in kinds.METER_HEADINGS), "")

    @property
    def merit(self) -> int:
        return len(set(self.roles) - {IGNORED, CUSTOM}) + bool(self.implied_meter) * 2

    @property
    def plain_names(self) -> int:
        """Its merit without the vague headings, which a cover sheet has too."""
        vague = {role for role, rank in zip(self.roles, self.ranks, strict=True) if rank >= LIKE} - {IGNORED, CUSTOM}
        return self.merit - len(vague)

    @property
    def is_complete(self) -> bool:
        return not self.lacking and self.is_viable

    @property
    def is_viable(self) -> bool:
        """Complete, or only short of a choice that can be asked for."""
        if self.is_left_out or not all(self.kind.columns[name].words for name in self.lacking):
            return False
        if self.is_chosen:
            return True
        if self.kind.told_by and self.present.isdisjoint(self.kind.told_by) and not self._has_own_names():
            return False
        # These would be misread as repairs, as assets with custom fields, or as readings, for want of one heading.
        keys = set(map(key_of, self.headings))
        if self.lacking and keys & {"point", "cml", "tml", "limit", "meter", "value", "reading", *kinds.QUANTITIES}:
            return False
        if self.kind is ASSETS:
            return self.merit > 1 + bool(keys & {"point", "limit", "meter", "value"})
        return self.kind is not READINGS or not keys & {"meter", "reset", "rollover"}

    def _has_own_names(self) -> bool:
        return self.kind.is_told_by_own_names and all(folded(one) in self.kind.columns for one in self.headings if one)

    def heading_of(self, role: str) -> str:
        return self.headings[self.roles.index(role)] if role in self.roles else ""


def is_named(heading: str) -> bool:
    return bool(heading) and not reads(read_date, heading)


def field_name(heading: str) -> str:
    """Without its `param.` or `custom.`."""
    return prefixed[2] if (prefixed := _PREFIX.fullmatch(heading)) else heading
