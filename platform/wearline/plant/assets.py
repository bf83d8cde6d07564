"""Creating and changing assets: the one way, for forms, files and the API."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant import asset_checks, positions, serials, tree
from wearline.plant.changes import revisions, stale
from wearline.plant.changes.writing import Checks, Fault, Outcome, edits
from wearline.plant.lookup import assets_by_tag
from wearline.plant.meters import meter_name
from wearline.plant.models import Asset, Change, Edit, FormerTag, Horizon, Revision, StateChange

FIELDS = (
    *("name", "type", "criticality", "equipment_class", "duty", "consequence", "in_service", "retired"),
    *("records_from", "age_by", "serial", "age_at_start", "longest_interval_days", "sibling_pool"),
)

typed = Signal()
"""Sent with `parts`, the assets that have just been given a part type."""


@dataclass(frozen=True, slots=True)
class AssetRow:
    """What is not named stays as it is. In `parameters` and `custom`, None removes a value."""

    tag: str
    values: dict[str, Any] = field(default_factory=dict)
    """Any of `FIELDS`, `model`, `parent` (a tag, or "" for a site) and `tag` (a new one)."""
    parameters: dict[str, Any] = field(default_factory=dict)
    custom: dict[str, str | None] = field(default_factory=dict)
    since: plant_time.When | None = None
    """From when the parent, model and parameters hold. Without it they correct the record of the part now fitted."""
    is_new: bool = False
    """Refuse the tag if it is taken, rather than change that asset."""


@dataclass
class _Draft:
    row: int
    asset: Asset
    before: dict[str, Any] | None
    parent_tags: list[tuple[int, str, plant_time.When | None]] = field(default_factory=list)
    """Each with its row and its date."""
    placings: list[positions.Placing] = field(default_factory=list)
    wishes: list[revisions.Wish] = field(default_factory=list)


def save_assets(change: Change, rows: Sequence[AssetRow]) -> Outcome:
    """Parents may come after their children. A tag may repeat only with different dates in `since`."""
    tree.lock()
    checks, outcome = Checks(), Outcome()
    known = assets_by_tag(change.by, [tag for row in rows for tag in (row.tag, row.values.get("parent")) if tag])
    drafts = _draft(checks, rows, known)
    for draft in drafts:
        asset_checks.check_fields(checks, draft.row, draft.asset)
        if draft.before and draft.before["in_service"] != draft.asset.in_service:
            asset_checks.check_nothing_earlier(checks, draft.row, draft.asset)
    asset_checks.check_tags(checks, [(d.row, d.asset) for d in drafts if d.asset.tag != (d.before or {}).get("tag")])
    _find_parents(checks, change, drafts, known)
    altered = [draft for draft in drafts if _is_retyped(draft) or _nameplates_differ(draft)]
    nameplates = [(d.row, d.asset.type, wish.values["parameters"]) for d in altered for wish in d.wishes]
    outcome.warnings = asset_checks.check_nameplates(checks, nameplates)
    checks.finish()
    try:
        _store(change, drafts, outcome)
    except tree.TreeFault as fault:
        checks.refuse(next(draft.row for draft in drafts if draft.asset.tag == fault.tag), "parent", str(fault))
    checks.finish()
    typed.send(Asset, parts=[draft.asset for draft in drafts if draft.asset.type and _is_retyped(draft)])
    return outcome


def take_back_nameplates(change: Change, mistaken: QuerySet[Revision]) -> None:
    """Void these changes of model and parameters. Whatever else has been changed stays."""
    tree.lock()
    held = revisions.take_back(change, mistaken.filter(point=""))
    for asset in Asset.objects.filter(pk__among=[pk for pk, _point in held]):
        draft = _Draft(0, asset, _snapshot(asset))
        _hold(asset, held[asset.pk, ""])
        Edit.objects.bulk_create(_update(change, draft))
    stale.touch(change, [pk for pk, _point in held], teaches=True)


def set_state(change: Change, asset: Asset, state: str, on: date) -> None:
    checks = Checks()
    checks.choice(0, "state", state, StateChange.State.values)
    checks.past(0, "on", on, asset.in_service)
    checks.finish()
    StateChange.objects.live().filter(asset=asset, on=on).update(voided=change)
    StateChange.objects.create(change=change, asset=asset, on=on, state=state)
    stale.touch(change, [asset.pk], beneath=True)


def set_horizon(change: Change, site: Asset, model: str, urgent_days: int, plan_days: int) -> None:
    days = {"urgent_days": urgent_days, "plan_days": plan_days}
    horizon, _is_new = Horizon.objects.get_or_create(site=site, model=model)
    Edit.objects.bulk_create(edits(change, site.pk, vars(horizon), days, model))
    Horizon.objects.filter(pk=horizon.pk).update(**days)
    stale.touch(change, [site.pk], beneath=True)


def _draft(checks: Checks, rows: Sequence[AssetRow], known: dict[str, Asset]) -> list[_Draft]:
    drafts: dict[int | str, _Draft] = {}
    seen: dict[tuple[int | str, object], AssetRow] = {}
    for place, row in enumerate(rows):
        asset = (None if row.is_new else known.get(row.tag)) or Asset(tag=row.tag)
        key = asset.pk or row.tag
        if seen.setdefault((key, row.since), row) != row:
            checks.refuse(place, "tag", _("An earlier row gives other values for “%(tag)s”.") % {"tag": row.tag})
        if row.since is not None and not checks.past(place, "since", row.since):
            continue
        draft = drafts.setdefault(key, _Draft(place, asset, _snapshot(asset) if asset.pk else None))
        _apply(draft, row)
        if "parent" in row.values:
            draft.parent_tags.append((place, row.values["parent"], row.since))
    return list(drafts.values())


def _apply(draft: _Draft, row: AssetRow) -> None:
    asset = draft.asset
    for name in (*FIELDS, "model", "tag"):
        if name in row.values:
            setattr(asset, name, row.values[name])
    asset.name, asset.age_by = asset.name or asset.tag, meter_name(asset.age_by)
    asset.custom = {name: value for name, value in (asset.custom | row.custom).items() if value}
    kept = {} if _is_retyped(draft) else asset.parameters
    parameters = {name: value for name, value in (kept | row.parameters).items() if value is not None}
    named = frozenset({"model"} & row.values.keys() | {revisions.PARAMETER + name for name in row.parameters})
    wish = revisions.Wish({"model": asset.model, "parameters": parameters}, named, row.since)
    if wish not in draft.wishes:
        draft.wishes.append(wish)


def _find_parents(checks: Checks, change: Change, drafts: Sequence[_Draft], known: dict[str, Asset]) -> None:
    """Also checks the right to change each asset, and to put it there."""
    named = {draft.asset.tag: draft.asset for draft in drafts} | known
    for draft in drafts:
        asset = draft.asset
        for row, tag, since in sorted(draft.parent_tags, key=lambda given: plant_time.seconds_since(given[2])):
            if tag and tag not in named:
                checks.refuse(row, "parent", _("There is no asset “%(tag)s”.") % {"tag": tag[:100]})
            else:
                draft.placings.append(positions.Placing(row, named[tag] if tag else None, since))
        if not asset.pk and not draft.parent_tags:
            draft.placings.append(positions.Placing(draft.row, None))
        parents = [one.parent for one in draft.placings if one.parent or not asset.pk or asset.parent_id]
        sites = [one.site_id if one else None for one in (asset, *parents) if one is None or one.pk]
        if change.by and not all(change.by.may(Right.ENGINEER, site) for site in sites):
            message = _("Your role may not make a new site. Name a parent.") if None in sites else ""
            checks.refuse(draft.row, "parent" if message else "tag", message or _("Your role may not change this."))


def _store(change: Change, drafts: Sequence[_Draft], outcome: Outcome) -> None:
    retyped = [draft.asset.pk for draft in drafts if draft.before and _is_retyped(draft)]
    stale.touch(change, retyped, teaches=True)
    for pk in retyped:  # Another type's parameters mean nothing to the new one.
        Revision.objects.live().filter(asset=pk, point="").update(voided=change)
    stored = revisions.load(draft.asset.pk for draft in drafts if draft.before)
    history: dict[int, list[Revision]] = defaultdict(list)
    for draft in drafts:
        asset, present = draft.asset, None if _is_retyped(draft) else _nameplate_before(draft)
        held, history[draft.row] = revisions.revise(change, (0, ""), stored[asset.pk, ""], present, draft.wishes)
        _hold(asset, held)
    new, old = [d for d in drafts if d.before is None], [d for d in drafts if d.before is not None]
    serials.claim(change, _serial_claims(drafts))
    tree.plant_new([draft.asset for draft in new], {draft.asset.tag: draft.placings[-1].parent for draft in new})
    trail = [Edit(change=change, asset=draft.asset, field="tag", after=draft.asset.tag) for draft in new]
    moved = positions.place(change, [(d.asset, d.placings) for d in drafts], {draft.asset.pk for draft in new})
    for draft in old:
        found = _update(change, draft)
        trail += found
        outcome.superseded += bool(found or history[draft.row] or draft.asset.pk in moved)
        outcome.warnings += _remarks_on_placing(draft) if draft.asset.pk in moved else []
    for draft in drafts:
        for revision in history[draft.row]:
            revision.asset_id = draft.asset.pk
    added = Revision.objects.bulk_create([revision for own in history.values() for revision in own], 500)
    Edit.objects.bulk_create(trail, 1000)
    changed = {edit.asset_id for edit in trail if edit.asset_id} | {revision.asset_id for revision in added}
    stale.touch(change, changed, beneath=True, teaches=True)
    outcome.added, outcome.unchanged = len(new), len(old) - outcome.superseded


def _hold(asset: Asset, nameplate: revisions.Values) -> None:
    asset.model, asset.parameters = nameplate["model"], nameplate["parameters"]
    custom = (f"{name}:{value}" for name, value in asset.custom.items())
    asset.search_text = " ".join([asset.tag, asset.name, asset.model, *custom]).casefold()


def _serial_claims(drafts: Sequence[_Draft]) -> Iterator[serials.Claim]:
    parents = {draft.asset.tag: draft.placings[-1].parent for draft in drafts if draft.before is None}
    for draft in drafts:
        if draft.asset.serial != (draft.before or {}).get("serial", ""):
            stored: Asset | None = draft.asset
            for _level in range(tree.MAX_DEPTH):
                stored = parents[stored.tag] if stored and not stored.pk else stored
            if stored and stored.site_id:
                yield stored.site_id, draft.asset.serial


def _remarks_on_placing(draft: _Draft) -> list[Fault]:
    last = draft.placings[-1]
    if last.since is None:
        message = _("With no date in “since”, this corrects the record: it is taken to have been there all along.")
    elif last.parent_id != draft.asset.parent_id:
        message = _("It has a later move, so it stays where it is now.")
    else:
        return []
    return [Fault(last.row, "parent", message)]


def _update(change: Change, draft: _Draft) -> list[Edit]:
    asset, before = draft.asset, _flat(draft.before or {})
    after = dict.fromkeys(before) | _flat(_snapshot(asset))
    if found := edits(change, asset.pk, before, after):
        asset.save(update_fields=[*FIELDS, "tag", "model", "parameters", "custom", "search_text"])
    if before["tag"] != asset.tag:
        FormerTag.objects.filter(tag=asset.tag).delete()
        FormerTag.objects.create(tag=before["tag"], asset=asset)
    return found


def _snapshot(asset: Asset) -> dict[str, Any]:
    return {name: getattr(asset, name) for name in ("tag", *FIELDS, "model", "parameters", "custom")}


def _flat(snapshot: dict[str, Any]) -> dict[str, Any]:
    plain = {name: value for name, value in snapshot.items() if name not in ("parameters", "custom")}
    parameters = {f"param.{name}": json.dumps(value) for name, value in snapshot["parameters"].items()}
    return plain | parameters | {f"custom.{name}": value for name, value in snapshot["custom"].items()}


def _is_retyped(draft: _Draft) -> bool:
    return draft.before is None or draft.before["type"] != draft.asset.type


def _nameplate_before(draft: _Draft) -> revisions.Values | None:
    return draft.before and {"model": draft.before["model"], "parameters": draft.before["parameters"]}


def _nameplates_differ(draft: _Draft) -> bool:
    before = _nameplate_before(draft) or {}
    return any(wish.values["parameters"] != before.get("parameters") for wish in draft.wishes)
