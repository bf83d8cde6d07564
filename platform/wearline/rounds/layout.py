"""An inspection form as its page shows it: lines grouped by asset, with figures in both systems of units."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from wearline import sdk
from wearline.core import plant_time
from wearline.plant.models import Asset
from wearline.rounds.inspection_form import InspectionForm
from wearline.rounds.items import INCH, METRIC, Item
from wearline.sdk._figures import written_unit


@dataclass(frozen=True)
class Line:
    item: Item
    form: InspectionForm

    @property
    def given(self) -> dict[str, str]:
        """What a refused form held."""
        ends = {"value": "", "skip": "-skip", "remark": "-remark", "sure": "-sure"}
        return {name: self.form.data.get(self.item.key + end, "") for name, end in ends.items()}

    @property
    def faults(self) -> str:
        names = (self.item.key + end for end in ("", "-skip", "-remark", "-sure"))
        return " ".join(str(message) for name in names for message in self.form.errors.get(name, ()))

    @property
    def query(self) -> str:
        side = self.form.queried.get(self.item.key)
        return query_words(self.item, side) if side else ""

    @property
    def is_signed(self) -> bool:
        """A number pad may have no minus key."""
        return min([*self.item.last, self.item.limit or 0]) < 0

    @property
    def systems(self) -> list[dict[str, str]]:
        return [{"name": system, **self._figures(system)} for system in (METRIC, INCH)]

    @property
    def rule(self) -> str:
        """For the phone: the expected range in the point's own unit, how each system converts to it, and the words."""
        item = self.item
        bounds = {name: value for name, value in vars(item.expected).items() if math.isfinite(value)}
        scales = {
            system: {"zero": item.stored(0, system), "step": item.stored(1, system) - item.stored(0, system)}
            for system in (METRIC, INCH)
        }
        words = {"below": query_words(item, -1), "above": query_words(item, 1)}
        return json.dumps({**bounds, "scales": scales, **words})

    def _figures(self, system: str) -> dict[str, str]:
        item, unit = self.item, self.item.unit_in(system)

        def number(value: float) -> str:
            return sdk.figure(item.shown(value, system), digits=9 if unit == item.unit else 4)

        last = " – ".join(dict.fromkeys(map(number, (min(item.last), max(item.last))))) if item.last else ""
        limit = "" if item.limit is None else sdk.figure(item.shown(item.limit, system), unit, digits=5)
        return {
            "unit": written_unit(unit),
            "last": f"{last} {written_unit(unit)}".strip() if last else "",
            "limit": limit,
        }


@dataclass(frozen=True)
class Group:
    asset: Asset
    lines: list[Line]
    defect: Line | None
    """An asset that comes up twice in a round offers this the first time."""

    @property
    def due(self) -> dict[str, Any] | None:
        day = next((line.item.next_inspection for line in self.lines if line.item.next_inspection), None)
        return {"day": day, "has_come": day <= plant_time.today()} if day else None


def groups_of(form: InspectionForm, items: Sequence[Item]) -> list[Group]:
    defects = {item.asset: Line(item, form) for item in form.items if item.kind == "defect"}
    return [
        Group(asset, [Line(item, form) for item in own], defects.pop(asset, None))
        for asset, own in groupby(items, key=lambda item: item.asset)
    ]


def query_words(item: Item, side: int) -> str:
    if item.kind == "meter":
        if side > 0:
            return _("That is more than this meter can have run since it was last read. Is there a digit too many?")
        return _("That is less than it last read. If the counter was changed or rolled over, say so under Meters.")
    if item.last and item.direction == ("down" if side > 0 else "up"):
        return _("That is much better than last time. Check the decimal point, the unit and the spot.")
    if side > 0:
        return _("That is much higher than expected here. Check the decimal point and the unit.")
    return _("That is much lower than expected here. Check the decimal point and the unit.")
