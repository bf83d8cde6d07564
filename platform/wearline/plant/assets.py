"""Creating and changing assets: the one way, for forms, files and the API."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.dispatch import Signal
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.plant import asset_checks, moments, revisions, stale, tree
from wearline.plant.lookup import assets_by_tag
from wearline.plant.meters import meter_name
from wearline.plant.models import Asset, Change, Edit, FormerTag, Horizon, Revision, StateChange
from wearline.plant.writing import Checks, Outcome, edits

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
    since: moments.When | None = None
    """From when the model and parameters hold. Without it they correct those of the part now fitted."""
    is_new: bool = False
    """Refuse the tag if it is taken, rather than change that asset."""


@dataclass
class _Draft:
    row: int
    asset: Asset
    before: dict[str, Any] | None
    parent_tag: str | None = None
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
    parents = _parents(checks, change, drafts, known)
    altered = [draft for draft in drafts if _is_retyped(draft) or _nameplates_differ(draft)]
    nameplates = [(d.row, d.asset.type, wish.values["parameters"]) for d in altered for wish in d.wishes]
    outcome.warnings = asset_checks.check_nameplates(checks, nameplates)
    checks.finish()
    try:
        _store(change, drafts, parents, outcome)
    except tree.TreeFault as fault:
        checks.refuse(next(draft.row for draft in drafts if draft.asset.tag == fault.tag), "parent", str(fault))
    checks.finish()
    typed.send(Asset, parts=[draft.asset for draft in drafts if draft.asset.type and _is_retyped(draft)])
    return outcome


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
    wish = revisions.Wish({"model": asset.model, "parameters": parameters}, row.since)
    if wish not in draft.wishes:
        draft.wishes.append(wish)
    draft.parent_tag = row.values.get("parent", draft.parent_tag)


def _parents(
    checks: Checks, change: Change, drafts: Sequence[_Draft], known: dict[str, Asset]
) -> dict[str, Asset | None]:
    """The parent of each asset that is new or moves, by the asset's tag; checks the right to put it there."""
    named = {draft.asset.tag: draft.asset for draft in drafts} | known
    parents: dict[str, Asset | None] = {}
    for draft in drafts:
        asset, parent = draft.asset, named.get(draft.parent_tag or "")
        sites = [asset.site_id] if asset.pk else []
        if draft.parent_tag and parent is None:
            checks.refuse(draft.row, "parent", _("There is no asset “%(tag)s”.") % {"tag": draft.parent_tag[:100]})
        elif not asset.pk or (draft.parent_tag is not None and (parent and (parent.pk or -1)) != asset.parent_id):
            parents[asset.tag] = parent if draft.parent_tag else None
            sites += [None] if parent is None else [parent.site_id] if parent.pk else []
        if change.by and not all(change.by.may(Right.ENGINEER, site) for site in sites):
            message = _("Your role may not make a new site. Name a parent.") if None in sites else ""
            checks.refuse(draft.row, "parent" if message else "tag", message or _("Your role may not change this."))
    return parents


def _store(change: Change, drafts: Sequence[_Draft], parents: dict[str, Asset | None], outcome: Outcome) -> None:
    retyped = [draft.asset.pk for draft in drafts if draft.before and _is_retyped(draft)]
    stale.touch(change, retyped, teaches=True)
    for pk in retyped:  # Another type's parameters mean nothing to the new one.
        Revision.objects.live().filter(asset=pk, point="").update(voided=change)
    stored = revisions.load(draft.asset.pk for draft in drafts if draft.before)
    history: dict[int, list[Revision]] = defaultdict(list)
    for draft in drafts:
        asset, present = draft.asset, None if _is_retyped(draft) else _nameplate_before(draft)
        held, history[draft.row] = revisions.revise(change, (0, ""), stored[asset.pk, ""], present, draft.wishes)
        asset.model, asset.parameters = held["model"], held["parameters"]
        custom = (f"{name}:{value}" for name, value in asset.custom.items())
        asset.search_text = " ".join([asset.tag, asset.name, asset.model, *custom]).casefold()
    new, old = [d for d in drafts if d.before is None], [d for d in drafts if d.before is not None]
    tree.plant_new([draft.asset for draft in new], parents)
    moves = [(draft.asset, parents[draft.asset.tag]) for draft in old if draft.asset.tag in parents]
    stale.touch(change, [pk for asset, _parent in moves for pk in asset.ancestor_ids])
    former_parents = {asset.pk: str(asset.parent or "") for asset, _parent in moves}
    tree.move(moves)
    trail = [Edit(change=change, asset=draft.asset, field="tag", after=draft.asset.tag) for draft in new]
    for draft in old:
        found = _update(change, draft, former_parents.get(draft.asset.pk))
        trail += found
        outcome.superseded += bool(found or history[draft.row])
    for draft in drafts:
        for revision in history[draft.row]:
            revision.asset_id = draft.asset.pk
    added = Revision.objects.bulk_create([revision for own in history.values() for revision in own], 500)
    Edit.objects.bulk_create(trail, 1000)
    changed = {edit.asset_id for edit in trail if edit.asset_id} | {revision.asset_id for revision in added}
    stale.touch(change, changed, beneath=True, teaches=True)
    outcome.added, outcome.unchanged = len(new), len(old) - outcome.superseded


def _update(change: Change, draft: _Draft, former_parent: str | None) -> list[Edit]:
    asset, before = draft.asset, _flat(draft.before or {})
    after = dict.fromkeys(before) | _flat(_snapshot(asset))
    if former_parent is not None:
        before["parent"], after["parent"] = former_parent, asset.parent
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
