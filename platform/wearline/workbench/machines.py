"""Machines made from templates, and what their nameplates still lack."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.inspections.models import Point
from wearline.inspections.points import PointRow, save_points
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.changes.writing import Rejected
from wearline.plant.meters import MeterRow, record_meter_readings
from wearline.plant.models import Asset, Change
from wearline.plant.models.assets import CALENDAR
from wearline.registry.catalogue import JsonSchema, TypeInfo
from wearline.registry.host import shared_host
from wearline.registry.labels import label_of
from wearline.rounds.models import Round
from wearline.rounds.routes import add_stops, create_round
from wearline.sdk import PointTemplate, Template, TemplatePart
from wearline.ui.schema_forms.schemas import applies
from wearline.workbench.models import Origin


@dataclass(frozen=True)
class Slot:
    """A template's part, with its type and, once it is made, its asset."""

    part: TemplatePart
    type: TypeInfo
    asset: Asset | None = None

    @property
    def age_by(self) -> str:
        return (self.asset.age_by if self.asset else self.part.age_by) or self.type.age_by

    @property
    def parameters(self) -> Mapping[str, Any]:
        return self.asset.parameters if self.asset else self.part.parameters

    @property
    def schema(self) -> JsonSchema:
        """Of the parameters that the template asks for, or gives starting values."""
        wanted = {*self.type.schema.get("required", ()), *self.part.asks, *self.part.parameters}
        properties = self.type.schema.get("properties", {})
        asked = {name: one | {"section": ""} for name, one in properties.items() if name in wanted}
        # What has yet to be given is never hidden behind a choice.
        hidden = [name for name in self.part.asks if name in asked and not applies(name, asked, self.parameters)]
        for name in hidden if self._is_undecided(asked) else ():
            asked[name] = asked[name] | {"when": {}}
        return self.type.schema | {"properties": asked}

    def _is_undecided(self, asked: Mapping[str, JsonSchema]) -> bool:
        """Whether every option that decides which fields apply is still at its default."""
        deciding = {name for one in asked.values() for name in one.get("when", ()) if name in asked}
        return all(self.parameters.get(name) in (None, asked[name].get("default")) for name in deciding)

    @property
    def typical(self) -> list[str]:
        """The parameters that still hold a typical figure."""
        given = self.part.parameters if self.part.typical else {}
        return [
            name for name, value in given.items() if self.parameters.get(name) == value and not isinstance(value, str)
        ]

    def unlimited_points(self) -> list[PointTemplate]:
        """Those that cannot be made until somebody gives their limit. None once the part has points of other names."""
        made = {point.name.casefold() for point in self.asset.points.all()} if self.asset else set()
        wanted = {point.name.casefold(): point for point in self.part.points if self.type.needs_limits}
        if made - set(wanted):
            return []
        return [point for name, point in wanted.items() if point.limit is None and name not in made]

    def missing(self) -> list[str]:
        properties = self.schema["properties"]
        blank = [name for name, one in properties.items() if name not in self.parameters and one.get("default") is None]
        blank = [name for name in blank if applies(name, properties, self.parameters)]
        limits = [_("Limit of %(point)s") % {"point": point.name} for point in self.unlimited_points()]
        return [label_of(name, properties[name]) for name in blank] + limits


@dataclass(frozen=True)
class Filled:
    """What a person gave for one part."""

    slot: Slot
    parameters: dict[str, Any]
    levels: dict[str, dict[str, float | None]] = field(default_factory=dict)
    """The `limit` and `initial` of its unlimited points, by name."""


def slots_of(template: Template) -> list[Slot]:
    """A part whose type no plugin offers is left out."""
    types = shared_host().catalogue.types
    return [Slot(part, types[part.type]) for part in template.parts if part.type in types]


def made_slots(origins: Any) -> list[Slot]:
    """The slots of a queryset of `Origin`s, for the parts that still have their template's type."""
    templates, found = shared_host().catalogue.templates, []
    for origin in origins.select_related("asset").prefetch_related("asset__points").order_by("pk"):
        for slot in slots_of(templates[origin.template]) if origin.template in templates else ():
            if (slot.part.suffix, slot.type.id) == (origin.suffix, origin.asset.type):
                found.append(replace(slot, asset=origin.asset))
    return found


def unread_meters(slots: Sequence[Slot], machine: Asset | None = None) -> list[str]:
    """The meters that these parts age by, and that neither the machine nor anything above it has."""
    above = Asset.objects.filter(pk__in=[*machine.ancestor_ids, machine.pk]) if machine else Asset.objects.none()
    known = {CALENDAR, *above.values_list("meters__name", flat=True)}
    return sorted({slot.age_by for slot in slots} - known)


def create_machine(
    change: Change, template: Template, machine: AssetRow, parts: Sequence[Filled], meters: Mapping[str, float]
) -> Asset:
    """A fault's `row` is the place in `parts` that it concerns, or −1 for the machine."""
    tags = [f"{machine.tag}-{one.slot.part.suffix}" if one.slot.part.suffix else machine.tag for one in parts]
    with _about(-1):
        save_assets(change, [replace(machine, is_new=True)])
    top = Asset.objects.get(tag=machine.tag)
    for place, (tag, filled) in enumerate(zip(tags, parts, strict=True)):
        part = filled.slot.part
        values: dict[str, Any] = {"type": part.type, "age_by": part.age_by}
        if part.suffix:
            # Like parts of like machines learn from each other.
            model = f"{top.model} {part.name}"[:100] if top.model else ""
            values |= {"name": part.name, "parent": top.tag, "in_service": top.in_service, "model": model}
        with _about(place):
            save_assets(change, [AssetRow(tag, values, filled.parameters, is_new=bool(part.suffix))])
            asset = Asset.objects.get(tag=tag)
            if part.points:
                asset.points.filter(is_suggested=True).delete()
            save_points(change, list(_point_rows(tag, filled, part.points)))
        Origin.objects.create(asset=asset, machine=top, template=template.id, suffix=part.suffix)
    with _about(-1):
        _read_meters(change, top, meters)
        points = Point.objects.filter(asset__origin__machine=top).select_related("asset").order_by("asset_id", "pk")
        create_round(change, top, f"{top.tag} {template.name}"[:200], points, template.checks, template.every_days)
    return top


def complete_machine(
    change: Change, machine: Asset, parts: Sequence[Filled], meters: Mapping[str, float], in_service: date | None = None
) -> None:
    """Store what has been found since. A point that can now be made joins the machine's first round."""
    if in_service:
        made = Q(pk=machine.pk) | Q(origin__machine=machine)
        undated = Asset.objects.within(machine).filter(made, in_service=None).values_list("tag", flat=True)
        with _about(-1):
            save_assets(change, [AssetRow(tag, {"in_service": in_service}) for tag in undated])
    round = Round.objects.filter(asset=machine, is_withdrawn=False).order_by("pk").first()
    for place, filled in enumerate(parts):
        asset = filled.slot.asset
        assert asset is not None
        with _about(place):
            save_assets(change, [AssetRow(asset.tag, parameters=filled.parameters)])
            rows = list(_point_rows(asset.tag, filled, filled.slot.unlimited_points()))
            save_points(change, rows)
            if round and rows:
                add_stops(change, round, Point.objects.filter(asset=asset, name__in=[row.point for row in rows]))
    with _about(-1):
        _read_meters(change, machine, meters)


def _point_rows(tag: str, filled: Filled, points: Sequence[PointTemplate]) -> Iterator[PointRow]:
    for point in points:
        values: dict[str, Any] = {"limit": point.limit, "initial": point.initial, "direction": point.direction or ""}
        values |= {"shape": point.shape} | filled.levels.get(point.name, {})
        if values["limit"] is not None or not filled.slot.type.needs_limits:
            yield PointRow(tag, point.name, point.unit, values)


def _read_meters(change: Change, machine: Asset, meters: Mapping[str, float]) -> None:
    today = plant_time.today()
    record_meter_readings(change, [MeterRow(machine.tag, name, today, value) for name, value in meters.items()])


@contextmanager
def _about(place: int) -> Iterator[None]:
    try:
        yield
    except Rejected as rejected:
        raise Rejected([replace(fault, row=place) for fault in rejected.faults]) from None
