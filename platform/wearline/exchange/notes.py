"""What an import says about places in its files."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

MOST_NOTES = 10_000
SHOWN_OF_A_CAUSE = 10
_MOST_SPANS = 200
_MOST_VALUES = 20
_PARTICULARS = re.compile(r"“[^”]*”|[-+]?\d[-+\d.,:eT]*")


class Place(NamedTuple):
    file: str = ""
    sheet: str = ""
    row: int = 0
    column: str = ""
    value: str = ""

    def __str__(self) -> str:
        steps = [
            self.file,
            self.sheet and _("sheet “%s”") % self.sheet,
            self.row and _("row %s") % self.row,
            self.column and _("column “%s”") % self.column,
            self.value and _("value “%s”") % self.value,
        ]
        return ", ".join(step for step in steps if step)


Note = tuple[Place, str]


@dataclass
class Cause:
    """Notes on one column that differ only in the values that they quote."""

    notes: list[Note] = field(default_factory=list)
    rows: set[int] = field(default_factory=set)
    """Every one, though its note be not kept."""
    count: int = 0

    def rest(self, shown: int) -> str:
        """What there is beyond its first notes."""
        if self.count <= shown:
            return ""
        first = self.notes[:shown]
        text = _("… and %s more like it") % f"{self.count - shown:,}"
        if rows := self.rows - {0, *(place.row for place, _message in first)}:
            text = _("%(more)s, in rows %(rows)s") % {"more": text, "rows": _spans(rows)}
        seen = {place.value for place, _message in first} | {""}
        values = [one for one in dict.fromkeys(place.value for place, _message in self.notes) if one not in seen]
        listed = ", ".join(f"“{one}”" for one in values[:_MOST_VALUES]) + " …" * (len(values) > _MOST_VALUES)
        return f"{text}." + (" " + _("Other values: %s") % listed if values else "")


@dataclass
class Notes:
    """Messages about places, each once. Past `MOST_NOTES`, all but the first few of each cause are only counted."""

    kept: dict[Note, None] = field(default_factory=dict)
    causes: dict[tuple[str, str, str, str], Cause] = field(default_factory=lambda: defaultdict(Cause))
    """By file, sheet, column and the message without its particulars."""

    def __len__(self) -> int:
        return sum(cause.count for cause in self.causes.values())

    def __bool__(self) -> bool:
        return bool(self.kept)

    def add(self, place: Place, message: str) -> None:
        if (note := (place, printable(message))) in self.kept:
            return
        cause = self.causes[place.file, place.sheet, place.column, _PARTICULARS.sub("", message)]
        cause.count += 1
        cause.rows.add(place.row)
        if len(self.kept) < MOST_NOTES or (len(cause.notes) < SHOWN_OF_A_CAUSE and len(self.kept) < 2 * MOST_NOTES):
            self.kept[note] = None
            cause.notes.append(note)

    def absorb(self, others: "Notes") -> None:
        self.kept |= others.kept
        for key, other in others.causes.items():
            cause = self.causes[key]
            cause.notes += other.notes
            cause.rows |= other.rows
            cause.count += other.count

    def rows_in(self, place: Place) -> dict[str, set[int]]:
        """The rows of one sheet that are noted, by column."""
        found: dict[str, set[int]] = defaultdict(set)
        for (file, sheet, column, _message), cause in self.causes.items():
            found[column] |= cause.rows if (file, sheet) == place[:2] else set()
        return found

    def in_order(self) -> list[Note]:
        return sorted(self.kept, key=lambda note: note[0][:3])

    def by_cause(self) -> list[Cause]:
        causes = [cause for cause in self.causes.values() if cause.notes]
        for cause in causes:
            cause.notes.sort(key=lambda note: note[0].row)
        return sorted(causes, key=lambda cause: cause.notes[0][0][:3])

    def lines(self, shown: int = SHOWN_OF_A_CAUSE) -> list[str]:
        """The first `shown` of each cause, then its other rows in one line."""

        def of_cause(cause: Cause) -> Iterator[str]:
            yield from (f"{place}: {message}" if place.file else message for place, message in cause.notes[:shown])
            yield from filter(None, [cause.rest(min(shown, len(cause.notes)))])

        return [line for cause in self.by_cause() for line in of_cause(cause)]

    def as_json(self, shown: int) -> dict[str, Any]:
        causes = [
            {
                "rows": [[*place, text] for place, text in one.notes[:shown]],
                "rest": one.rest(min(shown, len(one.notes))),
            }
            for one in self.by_cause()[:_MOST_SPANS]
        ]
        return {"count": len(self), "rows": [[*place, text] for place, text in self.in_order()], "causes": causes}


def printable(text: str) -> str:
    """Safe for a terminal and for any database."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _spans(rows: Collection[int]) -> str:
    firsts, lasts = (sorted(row for row in rows if row + step not in rows) for step in (-1, 1))
    spans = [f"{first}–{last}" if last > first else str(first) for first, last in zip(firsts, lasts, strict=True)]
    return ", ".join(spans[:_MOST_SPANS]) + " …" * (len(spans) > _MOST_SPANS)
