"""Rows of entries, as their writer takes them. Samples are numbers between spaces, in one row or several."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from wearline.exchange.parsing.parameters import PREFIX, entry_id
from wearline.exchange.parsing.tables import Entry
from wearline.inspections.entries.writing import EntryRow


@dataclass
class _Gathered:
    entry: Entry
    row: EntryRow
    expected: float | None
    samples: list[NDArray[np.float64]] = field(default_factory=list)
    is_broken: bool = False

    @property
    def count(self) -> int:
        return sum(map(len, self.samples))


def entry_rows(entries: Sequence[Entry]) -> list[tuple[Entry, EntryRow]]:
    gathered, latest, known = [], dict[object, _Gathered](), cache(entry_id)
    for table, index in entries:
        cells = table.given(index)
        key, first = (table, cells["asset"], cells["entry"], cells["date"]), cells.get("first_sample", 1)
        if first == 1:
            latest[key] = _Gathered((table, index), _row(cells, known(cells["entry"])), cells.get("sample_count"))
            gathered.append(latest[key])
        own = latest.get(key)
        if own is None or first != own.count + 1:
            _refuse((table, index), "first_sample", _("These samples do not follow on from an earlier row's."), own)
            continue
        try:
            own.samples.append(np.array(cells.get("samples", "").split(), dtype=np.float64))
        except ValueError:
            message = _("Write samples as numbers with a decimal point, and spaces between them.")
            _refuse((table, index), "samples", message, own)
    for own in gathered:
        if own.expected not in (None, own.count):
            _refuse(own.entry, "sample_count", _("The rows hold %s samples.") % own.count, own)
    whole = [own for own in gathered if not own.is_broken]
    return [(own.entry, replace(own.row, samples=np.concatenate(own.samples) if own.count else None)) for own in whole]


def _row(cells: dict[str, Any], kind: str) -> EntryRow:
    fields = {name.removeprefix(PREFIX): value for name, value in cells.items() if name.startswith(PREFIX)}
    texts = {name: cells.get(name, "") for name in ("note", "piece")}
    return EntryRow(cells["asset"], kind, cells["date"], fields, **texts)


def _refuse(entry: Entry, column: str, message: str, own: _Gathered | None) -> None:
    """An entry that lacks some of its samples is not stored, and is blamed once."""
    table, index = entry
    if not (own and own.is_broken):
        table.source.report.problems.add(table.place(index, column), message)
    if own:
        own.is_broken = True
