"""Removing what an import made. It is deleted, so no list, count or export can show it by mistake.

A thing stays if anybody has changed it, or anything of theirs refers to it. That is read from the foreign keys, so a
new model is covered: one that protects its target keeps it, and one that cascades is derived from it and goes with it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from django.db.models import PROTECT, CharField, F, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.deletion import get_candidate_relations_to_delete
from django.db.models.functions import Concat, Left, Trim

from wearline.exchange.models import Effect
from wearline.exchange.undo.reverting import CHANGED
from wearline.exchange.undo.tracking import ASSETS, POINTS, Tracked, differing
from wearline.inspections.models import Point
from wearline.inspections.points import suggest_points
from wearline.plant.changes import stale
from wearline.plant.models import Asset, Change, Edit, Meter, Position, Record, Revision, StaleMark
from wearline.plant.models.assets import ids_in
from wearline.registry.host import shared_host

_ALL, _NONE = Q(), Q(pk=None)
_KEEPING = {
    "plant.Edit": _NONE,
    "plant.FormerTag": _NONE,
    "plant.Position": _NONE,
    "plant.Revision": _NONE,
    "plant.Meter": Q(readings__isnull=False, readings__voided=None),
    "inspections.Point": Q(is_suggested=False),
    "conclusions.Conclusion": _ALL,
    "work.WorkOrder": Q(status__in=["in-progress", "done"]) | (Q(origin="request") & ~Q(status="cancelled")),
    "rounds.Stop": _ALL,
    "sensors.Feed": _ALL,
    "notices.Schedule": _ALL,
    "notices.Webhook": _ALL,
    "workbench.Origin": _ALL,
}
"""Which rows of a model keep what they refer to, where its keys do not tell."""


def remove(change: Change, kind: Tracked, effects: Sequence[Effect]) -> list[str]:
    """Gives the names of what went. The effects of what stays say why."""
    made = {effect.key: effect for effect in effects}
    _lock(kind, made)
    now, reasons = kind.snapshots(pk__among=made), _keepers(kind.model, made)
    for pk, snapshot in now.items():
        if differing(snapshot.values, made[pk].after).difference(kind.moving):
            reasons[pk].add(CHANGED)
    if kind is ASSETS:
        _keep_parents(now, reasons)
    going = {pk: made[pk] for pk in now if not reasons[pk]}
    for pk, effect in made.items():
        effect.stands = pk in now and pk not in going
        effect.kept = {"": sorted(reasons[pk])} if effect.stands else {}
    stale.touch(change, {effect.asset_id for effect in going.values()}, beneath=True, teaches=True)
    names = labels(kind, going)
    if kind is ASSETS:
        _cut_loose(change, going)
    else:
        _note_removal(change, kind, going)
    _delete(kind.model.objects.filter(pk__among=going))
    Effect.objects.filter(
        asset__among={one.asset_id for one in going.values()}, kind=kind.name, key__among=going
    ).delete()
    return sorted(names.values())


def labels(kind: Tracked, ids: Collection[int]) -> dict[int, str]:
    """Such as `TK-7, north`."""
    rows = kind.model.objects.filter(pk__among=ids)
    if kind is ASSETS:
        return dict(rows.values_list("pk", "tag"))
    return {one.pk: f"{getattr(one, kind.owner)}, {one}" for one in rows.select_related(kind.owner)}


def suggest_again(effects: Sequence[Effect], asset_ids: Collection[int]) -> None:
    """Give parts back the points that came with their type, unless somebody has named points of their own."""
    types = shared_host().catalogue.types
    found = Asset.objects.filter(pk__among={*asset_ids, *(effect.asset_id for effect in effects)})
    parts = {part.pk: part for part in found.prefetch_related("points") if part.type in types}
    bare = [part for part in parts.values() if not part.points.all()]
    suggest_points(bare)
    for effect in effects:
        effect.stands = False
        if (part := parts.get(effect.asset_id)) and (own := {point.name for point in part.points.all()}):
            brought, name = {point.name for point in types[part.type].points}, effect.before["name"]
            effect.stands = name in own or not own <= brought
            if name in brought and not effect.stands:
                Point.objects.get_or_create(asset=part, name=name, defaults=effect.before | {"is_suggested": True})


def _lock(kind: Tracked, ids: Collection[int]) -> None:
    """So that nothing comes to refer to them between the check and their going. Marks first, as a worker does."""
    locked = [kind.model.objects.filter(pk__among=ids)]
    if kind is ASSETS:
        locked = [*(model._default_manager.filter(asset__among=ids) for model in (Point, Meter, StaleMark)), *locked]
    for rows in locked:
        list(rows.select_for_update().order_by("pk").values_list("pk"))


def _references(model: Any) -> Iterator[tuple[Any, str, bool]]:
    """Each other model that refers to it, by which field, and whether that protects it."""
    relation: Any
    for relation in get_candidate_relations_to_delete(model._meta):
        if relation.related_model is not model:
            yield relation.related_model, relation.field.name, relation.on_delete is PROTECT


def _keepers(model: Any, ids: Collection[int]) -> dict[int, set[str]]:
    """For each, the labels of the models whose rows keep it."""
    found = defaultdict(set)
    for other, name, protects in _references(model):
        usual = _NONE if not protects else Q(voided=None) if issubclass(other, Record) else _ALL
        if (keeping := _KEEPING.get(other._meta.label, usual)) is not _NONE:
            rows = other._base_manager.filter(keeping, **{f"{name}__among": ids})
            for pk in rows.order_by().values_list(name, flat=True).distinct():
                found[pk].add(other._meta.label)
    return found


def _keep_parents(made: Collection[int], reasons: dict[int, set[str]]) -> None:
    """An asset that stays keeps its parent, and those that it has lived beneath."""
    parents = defaultdict(set)
    for rows, child in ((Asset.objects.all(), "pk"), (Position.objects.live(), "asset")):
        for pk, parent in rows.filter(parent__among=made).order_by().values_list(child, "parent"):
            parents[pk].add(parent)
    staying = [pk for pk in parents if pk not in made or reasons[pk]]
    while staying:
        for parent in parents.pop(staying.pop(), ()):
            reasons[parent].add(Asset._meta.label)
            staying.append(parent)


def _cut_loose(change: Change, going: dict[int, Effect]) -> None:
    """The nearest asset that stays above each takes over its history."""
    assets = Asset.objects.filter(pk__among=going)
    wards, trail = defaultdict(list), []
    for pk, tag, path in assets.values_list("pk", "tag", "path"):
        staying = [step for step in ids_in(path) if step not in going]
        heir = staying[-1] if staying else None
        wards[heir].append(pk)
        trail.append(Edit(change=change, asset_id=heir, subject=tag, field="asset", after="removed"))
        change.touched.update(staying)
    Edit.objects.filter(asset__among=going, subject="", field="tag", before="").update(field="asset", after="added")
    tag_of = Subquery(Asset.objects.filter(pk=OuterRef("asset")).values("tag"))
    subject = Left(Trim(Concat(tag_of, Value(" "), F("subject"), output_field=CharField())), 200)
    for heir, ids in wards.items():
        Edit.objects.filter(asset__among=ids).update(asset=heir, subject=subject)
    Edit.objects.bulk_create(trail, 1000)
    assets.update(parent=None, site=None)
    change.touched.difference_update(going)


def _note_removal(change: Change, kind: Tracked, going: dict[int, Effect]) -> None:
    subjects = {(going[one.pk].asset_id, str(one)) for one in kind.model.objects.filter(pk__among=going)}
    what = kind.model._meta.verbose_name
    trail = (Edit(change=change, asset_id=pk, subject=name[:200], field=what, after="removed") for pk, name in subjects)
    Edit.objects.bulk_create(trail, 1000)
    if kind is POINTS:  # They go by its name, and would be taken for those of another point of that name.
        revisions = Revision.objects.filter(asset__among={pk for pk, _name in subjects})
        own = [pk for pk, *subject in revisions.values_list("pk", "asset", "point") if tuple(subject) in subjects]
        revisions.filter(pk__among=own).delete()


def _delete(rows: QuerySet[Any]) -> None:
    """With the voided records and untouched orders that protect them."""
    if not rows.exists():
        return
    for other, name, protects in _references(rows.model):
        if protects:
            _delete(other._base_manager.filter(**{f"{name}__in": rows}))
    rows.delete()
