"""Putting back what an import overwrote, field by field.

A field that a later import has overwritten waits until that one is undone, so imports can be undone in any order.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import filterfalse

from django.db import transaction
from django.db.models import Max

from wearline.exchange.models import Effect
from wearline.exchange.undo.rewriting import WRITERS, Rewrite
from wearline.exchange.undo.tracking import ASSETS, PARAMETER, POINTS, Tracked, Values, differing, subject_of
from wearline.inspections.models import Entry, Point, Reading
from wearline.inspections.points import take_back_limits
from wearline.plant.assets import take_back_nameplates
from wearline.plant.changes import stale
from wearline.plant.changes.writing import Rejected
from wearline.plant.models import Change, Position, Revision
from wearline.plant.positions import void_positions

CHANGED, HAS_RECORDS = "changed", "records"
"""Why a field was left. Any other reason is its writer's own refusal."""


@dataclass
class _Reversal:
    effect: Effect
    now: Values
    has_positions: bool
    """Without any, a change of parent was made by an earlier version, in place."""
    waiting: dict[str, str] = field(default_factory=dict)
    """The fields that cannot go back yet, and why."""

    @property
    def overwritten(self) -> set[str]:
        return differing(self.effect.before, self.effect.after)

    @property
    def is_retyped(self) -> bool:
        return "type" in self.overwritten

    def wait(self, names: Collection[str], reason: str) -> None:
        """A type, its model and its parameters go back together or not at all."""
        if self.is_retyped and any(map(_is_nameplate, names)):
            names = {*names, *filter(_is_nameplate, self.overwritten)}
        self.waiting = dict.fromkeys(self.overwritten.intersection(names), reason) | self.waiting

    def is_recorded(self, name: str) -> bool:
        """Whether the field follows from records, and so went back when the import's were voided."""
        if self.effect.kind != ASSETS.name:
            return self.effect.kind == POINTS.name and name in Point.LIMITS
        return self.has_positions if name == "parent_id" else _is_nameplate(name) and not self.is_retyped

    def going_back(self) -> set[str]:
        """Those that still have the import's value."""
        altered = differing(self.now, self.effect.after)
        if self.is_retyped and any(map(_is_nameplate, altered)):
            altered |= set(filter(_is_nameplate, self.overwritten))
        return set(filterfalse(self.is_recorded, self.overwritten - altered - self.waiting.keys()))

    def rewrite(self) -> Rewrite:
        wanted = self.now | {name: self.effect.before.get(name) for name in self.going_back()}
        return Rewrite(self.effect.key, self.effect.asset_id, self.now, wanted)


def take_back_histories(change: Change, imported: Change) -> None:
    """Parents, nameplates and limits are records, and follow from those that are left.

    What the import made keeps its history for as long as it stays, and a new type's parameters go with the type.
    """
    effects = Effect.objects.filter(change=imported, kind__in=[ASSETS.name, POINTS.name])
    made, retyped = set(), set()
    for kind, asset_id, before, after in effects.values_list("kind", "asset", "before", "after").iterator():
        if not before:
            made.add(subject_of(kind, asset_id, after))
        elif before.get("type") != after.get("type"):
            retyped.add((asset_id, ""))
    positions = Position.objects.live().filter(change=imported)
    moved = [pk for pk, asset_id in positions.values_list("pk", "asset") if (asset_id, "") not in made]
    void_positions(change, positions.filter(pk__among=moved))
    revisions, passed = Revision.objects.live().filter(change=imported), made | retyped
    ids = [pk for pk, *subject in revisions.values_list("pk", "asset", "point") if tuple(subject) not in passed]
    take_back_limits(change, revisions.filter(pk__among=ids).exclude(point=""))
    take_back_nameplates(change, revisions.filter(pk__among=ids, point=""))


def put_back(change: Change, kind: Tracked, effects: Sequence[Effect]) -> None:
    """For effects of one import. Each is left saying what was kept, and stands only if a field must wait."""
    now = kind.snapshots(pk__among=[effect.key for effect in effects])
    placed = Position.objects.live().filter(asset__among={effect.asset_id for effect in effects})
    moved = set(placed.values_list("asset", flat=True))
    reversals = [_Reversal(one, now[one.key].values, one.asset_id in moved) for one in effects if one.key in now]
    _wait_for_later_imports(kind, reversals)
    _keep_types_in_use([one for one in reversals if one.is_retyped])
    _write(change, kind, reversals)
    retyped = [one.effect.key for one in reversals if "type" in one.going_back()]
    Revision.objects.filter(asset__among=retyped, point="", voided=effects[0].change_id).update(voided=None)
    for effect in effects:
        effect.stands = False
    for reversal in reversals:
        _settle(reversal)
    stale.touch(change, {effect.asset_id for effect in effects}, beneath=True, teaches=True)


def _is_nameplate(name: str) -> bool:
    return name in ("type", "model") or name.startswith(PARAMETER)


def _wait_for_later_imports(kind: Tracked, reversals: Sequence[_Reversal]) -> None:
    standing = defaultdict(list)
    assets = {one.effect.asset_id for one in reversals}
    for effect in Effect.objects.filter(asset__among=assets, kind=kind.name, stands=True):
        standing[effect.key].append(effect)
    for one in reversals:
        for later in standing[one.effect.key]:
            if later.pk > one.effect.pk:
                one.wait(differing(later.before, later.after), CHANGED)
                _hand_on(one, later)


def _hand_on(reversal: _Reversal, later: Effect) -> None:
    """The later import now stands on what was there before this one."""
    before, after = reversal.effect.before, reversal.effect.after
    shared = filter(reversal.is_recorded, reversal.overwritten & differing(later.before, later.after))
    if names := [name for name in shared if later.before.get(name) == after.get(name)]:
        later.before |= {name: before.get(name) for name in names}
        later.save(update_fields=["before"])


def _keep_types_in_use(retyped: Sequence[_Reversal]) -> None:
    """Records made since for the new type would go unassessed."""
    ids = [one.effect.asset_id for one in retyped]
    for model, owner in ((Reading, "point__asset"), (Entry, "asset")):
        live = model.objects.live().filter(**{f"{owner}__among": ids})
        latest = dict(live.values_list(owner).annotate(Max("change")))
        for one in retyped:
            if latest.get(one.effect.asset_id, 0) > one.effect.change_id:
                one.wait({"type"}, HAS_RECORDS)


def _write(change: Change, kind: Tracked, reversals: Sequence[_Reversal]) -> None:
    """Through the usual writers, less the fields that they refuse: an earlier value may no longer fit."""
    while going := [one for one in reversals if one.going_back()]:
        try:
            with transaction.atomic():
                WRITERS[kind.name](change, kind, [one.rewrite() for one in going])
        except Rejected as rejected:
            for fault in {fault.row: fault for fault in rejected.faults}.values():
                names = going[fault.row].going_back()
                going[fault.row].wait(names & {fault.field} or names, fault.message)
        else:
            return


def _settle(reversal: _Reversal) -> None:
    effect, overwritten = reversal.effect, reversal.overwritten
    left = overwritten & differing(reversal.rewrite().wanted, effect.before)
    earlier = {name: why for name, why in effect.kept.items() if name not in overwritten}
    effect.kept = earlier | {name: reversal.waiting.get(name, CHANGED) for name in sorted(left)}
    effect.stands = bool(reversal.waiting)
    effect.after |= {name: effect.before.get(name) for name in overwritten - reversal.waiting.keys()}
