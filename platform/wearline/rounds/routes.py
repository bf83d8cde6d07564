"""Making and changing rounds."""

from collections.abc import Iterable, Sequence

from django.core.exceptions import PermissionDenied
from django.db.models import Max
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.inspections.models import Point
from wearline.plant import tree
from wearline.plant.changes.writing import Checks, edits
from wearline.plant.models import Asset, Change, Edit
from wearline.rounds.models import Round, Stop
from wearline.rounds.typable import is_typed
from wearline.sdk import Text

MAX_STOPS = 500
MAX_INTERVAL = 3660

Check = str | tuple[Asset, str]
"""What should be so, such as “Guard in place”: on the round's own asset, or on the one given."""


def create_round(
    change: Change,
    asset: Asset,
    name: str,
    points: Iterable[Point],
    checks: Iterable[Check] = (),
    every_days: int | None = None,
) -> Round:
    """The points in the order given, then the checks. With no interval, the parts' next inspections set its date."""
    round = Round(asset=asset)
    edit_round(change, round, name, every_days)
    add_stops(change, round, points, checks)
    return round


def edit_round(change: Change, round: Round, name: str, every_days: int | None, *, withdrawn: bool = False) -> None:
    _begin(change, round)
    checks, others = Checks(), Round.objects.filter(asset=round.asset).exclude(pk=round.pk)
    if checks.text(0, "name", name, 200, required=True) and others.filter(name=name).exists():
        checks.refuse(0, "name", _("%(tag)s already has a round of that name.") % {"tag": round.asset.tag})
    if every_days is not None and not 1 <= every_days <= MAX_INTERVAL:
        checks.refuse(0, "every_days", _("Give from 1 to %(most)s days.") % {"most": MAX_INTERVAL})
    checks.finish()
    before: dict[str, object] = _settings(round) if round.pk else {"withdrawn": False}
    round.name, round.every_days, round.is_withdrawn = name, every_days, withdrawn
    round.save(update_fields=["name", "every_days", "is_withdrawn"] if round.pk else None)
    _log(change, round, before, _settings(round))


def add_stops(change: Change, round: Round, points: Iterable[Point], checks: Iterable[Check] = ()) -> int:
    """Put them at the end, leaving out those that the round has already. Gives how many were added."""
    _begin(change, round)
    questions = [(round.asset, check) if isinstance(check, str) else check for check in checks]
    wanted = [Stop(round=round, asset=point.asset, point=point) for point in points if is_typed(point)]
    wanted += [Stop(round=round, asset=asset, question=question) for asset, question in questions]
    present = set(round.stops.filter(is_removed=False).values_list("asset", "point", "question"))
    by_key = {(stop.asset_id, stop.point_id, stop.question): stop for stop in wanted}
    new = [stop for key, stop in by_key.items() if key not in present]
    _check_stops(round, new, len(present))
    last = round.stops.aggregate(last=Max("position"))["last"] or 0
    for position, stop in enumerate(new, last + 1):
        stop.position = position
    Stop.objects.bulk_create(new)
    _log(change, round, {}, {"stops added": _names(new)})
    return len(new)


def arrange_stops(change: Change, round: Round, order: Sequence[int], removed: Iterable[int] = ()) -> None:
    """Put the stops with the ids in `order` first, in that order, and take the `removed` ones out."""
    _begin(change, round)
    stops = list(round.stops.filter(is_removed=False).select_related("asset", "point"))
    places, gone = {pk: place for place, pk in enumerate(order)}, set(removed)
    arranged = sorted(stops, key=lambda stop: places.get(stop.pk, len(places)))
    for position, stop in enumerate(arranged, 1):
        stop.position, stop.is_removed = position, stop.pk in gone
    Stop.objects.bulk_update(arranged, ["position", "is_removed"], 200)
    _log(change, round, {"stops": _names(stops)}, {"stops": _names(stop for stop in arranged if not stop.is_removed)})


def audit_subject(round: Round) -> str:
    return Text("Round “{name}”", name=round.name)[:200]


def _begin(change: Change, round: Round) -> None:
    if change.by and not change.by.may(Right.ENGINEER, round.asset.site_id):
        raise PermissionDenied
    tree.lock()


def _check_stops(round: Round, new: Sequence[Stop], present: int) -> None:
    checks = Checks()
    if present + len(new) > MAX_STOPS:
        message = _("A round holds at most %(most)s stops. Make one for each area or machine.")
        checks.refuse(0, "tag", message % {"most": MAX_STOPS})
    for asset in {stop.asset for stop in new}:
        if asset.site_id != round.asset.site_id:
            checks.refuse(0, "tag", _("%(tag)s is not on this round's site.") % {"tag": asset.tag})
    for stop in new:
        checks.text(0, "question", stop.question, 200, required=stop.point_id is None)
    checks.finish()


def _settings(round: Round) -> dict[str, object]:
    return {"name": round.name, "interval, days": round.every_days, "withdrawn": round.is_withdrawn}


def _names(stops: Iterable[Stop]) -> str:
    return "; ".join(map(str, stops))


def _log(change: Change, round: Round, before: dict[str, object], after: dict[str, object]) -> None:
    Edit.objects.bulk_create(edits(change, round.asset_id, before, after, audit_subject(round)))
