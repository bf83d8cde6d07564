"""Noting what an import makes and overwrites, by comparing things before and after its writers."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import Q

from wearline.accounts.rights import Right
from wearline.core.batches import batches
from wearline.core.inserting import insert
from wearline.exchange.models import Effect
from wearline.inspections.models import Point
from wearline.plant.assets import FIELDS
from wearline.plant.models import Asset, Change, Horizon, Meter
from wearline.repairs import stock
from wearline.repairs.models import Spare
from wearline.work import order_lists, plan_lists
from wearline.work.models import Plan, WorkOrder

Values = dict[str, Any]
"""Fields as JSON holds them. Each parameter and custom field is one, as `param.NAME` or `custom.NAME`."""

PARAMETER, CUSTOM = "param.", "custom."
_PREFIXES = {"parameters": PARAMETER, "custom": CUSTOM}


class Snapshot(NamedTuple):
    asset_id: int
    values: Values


@dataclass(frozen=True)
class Tracked:
    name: str
    model: Any
    fields: tuple[str, ...]
    owner: str = "asset"
    """The field that holds its asset."""
    only: Q = field(default_factory=Q)
    rights: tuple[Right, ...] = (Right.ENGINEER,)
    """One of which it takes to change such things."""
    moving: tuple[str, ...] = ()
    """The fields that change by themselves as days pass."""

    def snapshots(self, **lookup: Any) -> dict[int, Snapshot]:
        rows = self.model.objects.filter(self.only, **lookup).order_by().values_list("pk", self.owner, *self.fields)
        return {pk: Snapshot(owner, flat(dict(zip(self.fields, own, strict=True)))) for pk, owner, *own in rows}

    def of_tags(self, tags: Iterable[str]) -> dict[int, Snapshot]:
        lookup = "tag__in" if self.model is Asset else f"{self.owner}__tag__in"
        return {pk: one for batch in batches(tags) for pk, one in self.snapshots(**{lookup: batch}).items()}

    def typed(self, values: Values) -> dict[str, Any]:
        """The plain fields, as the model holds them."""
        found = {one.attname: one for one in self.model._meta.concrete_fields}
        return {name: found[name].to_python(value) for name, value in values.items() if name in found}


_POINT = ("name", "unit", *Point.LIMITS, "is_dropped")
_COUNT = ("first_due", "last_due", "meter_since", "meter_cycles")

ASSETS = Tracked("assets", Asset, ("tag", "parent_id", *FIELDS, "model", "parameters", "custom"), "id")
POINTS = Tracked("points", Point, _POINT, only=Q(is_suggested=False))
SUGGESTIONS = Tracked("suggestions", Point, _POINT, only=Q(is_suggested=True))
"""They come with a part's type, so only their going is noted."""
METERS = Tracked("meters", Meter, ("name", "unit"))
HORIZONS = Tracked("horizons", Horizon, ("model", "urgent_days", "plan_days"), "site")
SPARES = Tracked("spares", Spare, ("model", *Spare.DETAILS), "site", rights=stock.KEEPERS)
PLANS = Tracked("plans", Plan, (*plan_lists.FIELDS, *_COUNT), rights=(Right.PLAN,), moving=_COUNT)
ORDERS = Tracked("orders", WorkOrder, (*order_lists.FIELDS, "steps", "permit", "shutdown_id"), rights=(Right.PLAN,))

TRACKED = {one.name: one for one in (ORDERS, PLANS, SPARES, METERS, POINTS, SUGGESTIONS, HORIZONS, ASSETS)}
"""Each comes before those that it refers to."""


def flat(fields: dict[str, Any]) -> Values:
    values: Values = {}
    for name, value in fields.items():
        if name in _PREFIXES:
            values |= {_PREFIXES[name] + key: own for key, own in value.items()}
        else:
            values[name] = value if isinstance(value, str | int | float | list | None) else str(value)
    return values


def prefixed(values: Values, prefix: str) -> dict[str, Any]:
    return {name.removeprefix(prefix): value for name, value in values.items() if name.startswith(prefix)}


def differing(before: Values, after: Values) -> set[str]:
    """A field that an earlier version did not note is no difference."""
    names = {name for name in before.keys() | after.keys() if "." in name or (name in before and name in after)}
    return {name for name in names if before.get(name) != after.get(name)}


class Tracker:
    def __init__(self, change: Change) -> None:
        self.change = change
        self.tags: dict[str, set[str]] = defaultdict(set)
        self.before: dict[str, dict[int, Snapshot]] = defaultdict(dict)

    def watch(self, kinds: Iterable[Tracked], tags: set[str]) -> None:
        """Call it before writing such things on these assets, under the lock that their writer takes."""
        for kind in kinds:
            self.before[kind.name] |= kind.of_tags(tags - self.tags[kind.name])
            self.tags[kind.name] |= tags

    def store(self) -> None:
        after = {name: kind.of_tags(self.tags[name]) for name, kind in TRACKED.items()}
        gone = self.before[SUGGESTIONS.name].keys() - after[SUGGESTIONS.name].keys()
        after[POINTS.name] |= POINTS.snapshots(pk__among=gone)  # A first reading makes a suggestion the part's own.
        after[SUGGESTIONS.name] = {pk: self.before[SUGGESTIONS.name][pk]._replace(values={}) for pk in gone}
        rows = []
        for name, found in after.items():
            for pk, (asset_id, values) in sorted(found.items()):
                before = self.before[name][pk].values if pk in self.before[name] else {}
                if before != values:
                    rows.append((asset_id, name, pk, before, values))
        insert(Effect, ("asset_id", "kind", "key", "before", "after"), rows, change_id=self.change.pk)


def subject_of(kind: str, asset_id: int, values: Values) -> tuple[int, str]:
    """What the revisions of an asset or a point go by."""
    return asset_id, values["name"] if kind == POINTS.name else ""
