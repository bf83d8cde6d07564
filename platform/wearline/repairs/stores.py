"""Storing many spares at once, from a file or the API."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.plant.changes.writing import Checks, Fault, Outcome, Superseding, edits
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset, Change, Edit
from wearline.repairs import stock
from wearline.repairs.models import Spare, StockMove

_PLACES = ("store", "bin")
_COLUMNS = {"model": "item", "lead_time_days": "lead_days"}


@dataclass(frozen=True, slots=True)
class SpareRow:
    site: str
    item: str
    values: dict[str, Any] = field(default_factory=dict)
    """Any of `Spare.DETAILS`. What is not named stays as it is."""
    on_hand: int | None = None
    """As counted now."""


@dataclass
class _Draft:
    place: int
    spare: Spare
    before: dict[str, Any]
    """Empty for a new one."""
    count: int | None


def save_spares(change: Change, rows: Sequence[SpareRow]) -> Outcome:
    """Rows for one item in several stores or bins of a site are added up."""
    drafts, outcome = _drafts(change, rows), Outcome()
    outcome.warnings = list(_settle_counts(change, drafts))
    new, changed, trail = [draft.spare for draft in drafts if not draft.before], [], []
    for draft in drafts:
        spare = draft.spare
        after = {name: getattr(spare, name) for name in Spare.DETAILS}
        trail += (own := edits(change, spare.site_id, draft.before, after, stock.audit_subject(spare.model)))
        changed += [spare] if draft.before and (own or draft.count is not None) else []
    Spare.objects.bulk_create(new, 500)
    Spare.objects.bulk_update(changed, Spare.DETAILS, 200)
    Edit.objects.bulk_create(trail, 1000)
    move = {"change": change, "kind": StockMove.Kind.COUNT, "at": timezone.now()}
    counts = [StockMove(spare=one.spare, quantity=one.count, **move) for one in drafts if one.count is not None]
    stock.recount([count.spare_id for count in StockMove.objects.bulk_create(counts, 500)])
    stock.size_again([spare.pk for spare in (*new, *changed)])
    outcome.added, outcome.superseded, outcome.unchanged = len(new), len(changed), len(drafts) - len(new) - len(changed)
    return outcome


def _drafts(change: Change, rows: Sequence[SpareRow]) -> list[_Draft]:
    checks, drafts = Checks(), []
    wanted = _merged(checks, rows, _sites(checks, change, rows))
    found = Spare.objects.filter(site__among={site for site, _item in wanted}).select_for_update(no_key=True)
    stored = {(spare.site_id, spare.model.casefold()): spare for spare in found.order_by("pk")}
    for key, (place, row) in wanted.items():
        spare = stored.get(key) or Spare(site_id=key[0], model=row.item)
        drafts.append(_Draft(place, spare, vars(spare).copy() if spare.pk else {}, row.on_hand))
        vars(spare).update(row.values)
        stock.check_spare(checks, place, spare)
        stock.check_quantity(checks, place, "on_hand", row.on_hand or 0, least=0)
    checks.faults = [replace(fault, field=_COLUMNS.get(fault.field, fault.field)) for fault in checks.faults]
    checks.finish()
    for draft in drafts:
        draft.spare.unit_cost = draft.spare.unit_cost and round(draft.spare.unit_cost, 2)
    return drafts


def _settle_counts(change: Change, drafts: Sequence[_Draft]) -> Iterator[Fault]:
    """Drop the counts that say nothing new."""
    stored = [draft.spare for draft in drafts if draft.before]
    imported = _last_imported_counts(stored) if change.source == Change.Source.IMPORT else {}
    for draft in drafts:
        given = {"old": draft.spare.on_hand, "new": draft.count}
        if draft.count in (None, draft.spare.on_hand):
            draft.count = None
        elif imported.get(draft.spare.pk) == draft.count:
            draft.count = None
            message = _("This count was imported before, and the stock has moved since. It stays at %(old)s.")
            yield Fault(draft.place, "on_hand", message % given)
        elif draft.before:
            yield Superseding(draft.place, "on_hand", _("The stock of %(old)s is counted as %(new)s.") % given)


def _sites(checks: Checks, change: Change, rows: Sequence[SpareRow]) -> list[Asset | None]:
    found, sites = assets_by_tag(change.by, [row.site for row in rows]), list[Asset | None]()
    for place, row in enumerate(rows):
        site = found.get(row.site)
        if site is None or site.parent_id:
            checks.refuse(place, "site", _("There is no site “%(tag)s”.") % {"tag": row.site[:100]})
        elif change.by and not any(change.by.may(right, site.pk) for right in stock.KEEPERS):
            checks.refuse(place, "site", _("Your role may not change the spares of “%(tag)s”.") % {"tag": site.tag})
        sites.append(site)
    return sites


def _merged(
    checks: Checks, rows: Sequence[SpareRow], sites: Sequence[Asset | None]
) -> dict[tuple[int, str], tuple[int, SpareRow]]:
    """By site and item, each with the place of its first row, whose other values hold."""
    merged: dict[tuple[int, str], tuple[int, SpareRow]] = {}
    seen: dict[object, SpareRow] = {}
    for place, (row, site) in enumerate(zip(rows, sites, strict=True)):
        if site is None:
            continue
        key = (site.pk, row.item.casefold())
        if (shelf := (key, *map(row.values.get, _PLACES))) in seen:
            if seen[shelf] != row:
                checks.refuse(place, "item", _("An earlier row gives other values for this item."))
            continue
        seen[shelf] = row
        first, earlier = merged.get(key, (place, None))
        merged[key] = first, _added(earlier, row) if earlier else row
    return merged


def _added(first: SpareRow, other: SpareRow) -> SpareRow:
    values = other.values | first.values
    for name in _PLACES & values.keys():
        names = [*first.values.get(name, "").split(", "), other.values.get(name, "")]
        values[name] = ", ".join(dict.fromkeys(filter(None, names)))[:200]
    counts = [row.on_hand for row in (first, other) if row.on_hand is not None]
    return replace(first, values=values, on_hand=sum(counts) if counts else None)


def _last_imported_counts(spares: Sequence[Spare]) -> dict[int | None, int]:
    counts = StockMove.objects.live().filter(spare__among=[one.pk for one in spares], kind=StockMove.Kind.COUNT)
    return dict(counts.filter(change__source=Change.Source.IMPORT).order_by("pk").values_list("spare", "quantity"))
