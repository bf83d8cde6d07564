"""Undoing an import, so that all is as if it had not been made. What others have done since stays, and is listed."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from wearline.accounts.models import User
from wearline.exchange.models import Effect, Import
from wearline.exchange.undo import removing, reverting, rewriting, voiding
from wearline.exchange.undo.tracking import ASSETS, POINTS, SUGGESTIONS, TRACKED
from wearline.exchange.undo.wording import MOST_LISTED
from wearline.plant import tree
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change, Position
from wearline.plant.models.assets import ids_in
from wearline.sdk import Text


def undo_import(batch: Import, by: User | None) -> int:
    """How many records were voided. For an import that is undone already, it tries again to remove what was kept."""
    with changing(by, Change.Source.FORM, Text("Undid the import of {batch}", batch=batch)) as change:
        tree.lock()
        batch = Import.objects.select_for_update().get(pk=batch.pk)
        if batch.change is None:
            return 0
        own = Effect.objects.filter(change=batch.change, stands=True)
        for name, kind in TRACKED.items():
            voiding.require_on_sites(change, own.filter(kind=name), kind.rights)
        voiding.require_on_sites(change, Position.objects.live().filter(change=batch.change), ASSETS.rights)
        voided = 0
        if batch.state == Import.State.DONE:
            undone = Import.objects.filter(state=Import.State.UNDONE).values_list("change", flat=True)
            voided, corrected = voiding.void_records(change, batch.change, {batch.change.pk, *filter(None, undone)})
            reverting.take_back_histories(change, batch.change)
            batch.taken_back = {"voided": voided, "corrected": corrected}
            batch.state, batch.undone, batch.changed_at = Import.State.UNDONE, change, timezone.now()
        change.touched.update(own.values_list("asset", flat=True))
        removed = _take_back(change, list((own | _freed(change, batch.change)).order_by("-pk")))
        batch.taken_back["removed"] = _added_up(batch.taken_back.get("removed", {}), removed)
        batch.save(update_fields=["state", "undone", "changed_at", "taken_back"])
    return voided


def _freed(change: Change, imported: Change) -> QuerySet[Effect]:
    """What earlier undoings had to keep, perhaps only for this import's sake."""
    paths = Asset.objects.filter(pk__among=change.touched).order_by().values_list("path", flat=True).distinct()
    former = Position.objects.filter(asset__among=change.touched).values_list("parent", "parent__path")
    above = [*map(ids_in, paths), *([pk, *ids_in(path)] for pk, path in former if pk)]
    near = change.touched.union(*above)
    waiting = Effect.objects.filter(stands=True, tried__gt=imported.pk, asset__among=near)
    allowed = (
        pk
        for pk, kind, site in waiting.values_list("pk", "kind", "asset__site")
        if change.by is None or any(change.by.may(right, site) for right in TRACKED[kind].rights)
    )
    return Effect.objects.filter(pk__among=list(allowed))


def _take_back(change: Change, effects: Sequence[Effect]) -> dict[str, list[str]]:
    """Gives the names of what was removed, by kind."""
    overwritten: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    made: dict[str, list[int]] = defaultdict(list)
    for effect in effects:
        (overwritten[effect.change_id] if effect.before and effect.after else made)[effect.kind].append(effect.pk)
    for by_kind in overwritten.values():
        for name in filter(by_kind.__contains__, rewriting.WRITERS):
            reverting.put_back(change, TRACKED[name], own := _reloaded(by_kind[name]))
            _save(change, own)
    removed = {}
    for name, kind in TRACKED.items():
        own = _reloaded(made[name])
        if kind is SUGGESTIONS:
            removing.suggest_again(own, {one.asset_id for one in effects if one.kind == POINTS.name and not one.before})
        elif own:
            removed[name] = removing.remove(change, kind, own)
        _save(change, own)
    return removed


def _reloaded(ids: Sequence[int]) -> list[Effect]:
    """Each step may mend the effects of other imports."""
    return list(Effect.objects.filter(pk__among=ids).order_by("pk"))


def _save(change: Change, effects: Sequence[Effect]) -> None:
    left = [effect for effect in effects if effect.stands or effect.kept]
    for effect in left:
        effect.tried = change
    Effect.objects.bulk_update(left, ["before", "after", "stands", "tried", "kept"], 200)
    Effect.objects.filter(pk__among={one.pk for one in effects} - {one.pk for one in left}).delete()


def _added_up(before: dict[str, Any], removed: dict[str, list[str]]) -> dict[str, Any]:
    for kind, names in removed.items():
        if names:
            earlier = before.get(kind, {"count": 0, "names": []})
            before[kind] = {"count": earlier["count"] + len(names), "names": [*earlier["names"], *names][:MOST_LISTED]}
    return before
