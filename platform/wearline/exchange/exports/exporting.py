"""The records that hold now, in the columns that an import reads back."""

import json
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.db.models import Exists, OuterRef, Q

from wearline.accounts.rights import Right
from wearline.assessments.history.lives import timeline_of
from wearline.assessments.history.part_records import AsOf, load_records
from wearline.assessments.models import Assessment, Ruling
from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.exchange.exports.maintenance import entries, orders, plans, spares
from wearline.exchange.exports.scope import Listing as Listing
from wearline.exchange.exports.scope import Scope as Scope
from wearline.exchange.files.cells import CLEARED
from wearline.exchange.parsing.durations import OPEN, UNKNOWN
from wearline.exchange.parsing.kinds import ASSETS, is_known_heading
from wearline.exchange.parsing.layouts import field_name
from wearline.inspections.models import Point, Reading
from wearline.plant.changes import revisions
from wearline.plant.models import Asset, Horizon, LocalSerial, MeterReading, Position, Revision, StateChange
from wearline.plant.whereabouts import moves_among, positions_held
from wearline.registry.host import shared_host
from wearline.repairs.models import Repair

_REPAIR_COLUMNS = (
    *("asset", "kind", "start", "end", "action", "failure_mode", "cause", "remedy"),
    *("cost", "serial", "point", "note"),
)
_ONLY_WHERE_USED = ("since", "states", "horizons", "local_serials", "ruling")


def assets(scope: Scope) -> Listing:
    found = scope.narrow(Asset.objects.all()).order_by("pk")
    parameters, custom = dict[str, None](), dict[str, None]()
    for own_parameters, own_custom in found.values_list("parameters", "custom").iterator():
        parameters |= dict.fromkeys(own_parameters)
        custom |= dict.fromkeys(own_custom)
    timelines = _timelines(scope, of_points=False)
    parameters |= {name: None for line in timelines.values() for _at, step in line for name in step["parameters"]}
    moves = _moves(scope)
    extras = {"since": timelines or moves, "states": _states(scope), "horizons": _horizons(scope)}
    extras["local_serials"] = _local_serials(scope)
    extras["ruling"] = _rulings(scope)
    plain = [name for name in ASSETS.columns if name not in _ONLY_WHERE_USED or extras[name]]
    headings = [*plain, *(f"param.{name}" for name in sorted(parameters)), *map(_custom_heading, sorted(custom))]

    def rows() -> Iterator[list[object]]:
        for asset in found.select_related("parent").iterator():
            cells = vars(asset) | {"parent": asset.parent and asset.parent.tag}
            cells |= {_custom_heading(name): value for name, value in asset.custom.items()}
            cells |= {name: extras[name].get(asset.pk) for name in _ONLY_WHERE_USED if name != "since"}
            line = timelines.get((asset.pk, "")) or [(-math.inf, vars(asset))]
            line = [(at, _nameplate_cells(values)) for at, values in line]
            for step in _steps(_joined(line, moves[asset.pk]) if asset.pk in moves else line):
                yield [step.get(heading, cells.get(heading)) for heading in headings]

    return headings, rows()


def points(scope: Scope) -> Listing:
    """A type's suggested points come back with the type, unless the part also has points of its own."""
    own = Point.objects.filter(asset=OuterRef("asset"), is_suggested=False)
    found = scope.narrow(Point.objects.all(), "asset__").filter(Exists(own), is_dropped=False).exclude(asset__type="")
    timelines = _timelines(scope, of_points=True)
    columns = [*Point.LIMITS, *(["since"] if timelines else [])]

    def rows() -> Iterator[list[object]]:
        for point in found.select_related("asset").order_by("pk").iterator():
            present = {name: getattr(point, name) for name in Point.LIMITS}
            for step in _steps(timelines.get((point.asset_id, point.name)) or [(-math.inf, present)]):
                yield [point.asset.tag, point.name, point.unit, *map(step.get, columns)]

    return ["asset", "point", "unit", *columns], rows()


def meters(scope: Scope) -> Listing:
    found = scope.narrow(MeterReading.objects.live(), "meter__asset__").order_by("meter", "at", "reset")
    names = ("meter__asset__tag", "meter__name", "at", "date_only", "value", "meter__unit", "reset", "rollover")
    rows = (
        (tag, meter, plant_time.as_given(at, is_day), value, unit, reset or None, "yes" if rollover == 0 else rollover)
        for tag, meter, at, is_day, value, unit, reset, rollover in found.values_list(*names).iterator()
    )
    return ["asset", "meter", "date", "value", "unit", "reset", "rollover"], rows


def readings(scope: Scope) -> Listing:
    found = scope.narrow(Reading.objects.live(), "point__asset__").order_by("point", "at", "piece")
    found = found.filter(point__is_dropped=False).exclude(point__asset__type="")
    names = (
        "point__asset__tag",
        "point__name",
        "at",
        "date_only",
        "value",
        "point__unit",
        "piece",
        "inspector",
        "note",
    )
    rows = (
        (tag, point, plant_time.as_given(at, is_day), *rest)
        for tag, point, at, is_day, *rest in found.values_list(*names).iterator()
    )
    return ["asset", "point", "date", "value", "unit", "piece", "inspector", "note"], rows


def repairs(scope: Scope) -> Listing:
    """`duration_h` only says what a blank end means."""
    found = scope.narrow(Repair.objects.live(), "asset__").select_related("asset")
    columns = [*_REPAIR_COLUMNS]
    columns += ["number"] if found.exclude(number="").exists() else []
    columns += ["duration_h"] if found.filter(Q(end=None) | Q(length_unknown=True)).exists() else []

    def cells(repair: Repair) -> list[object]:
        own = vars(repair) | {"asset": repair.asset.tag, "start": repair.started, "end": repair.ended}
        own["duration_h"] = UNKNOWN if repair.length_unknown else None if repair.end else OPEN
        return [own[name] for name in columns]

    return columns, map(cells, found.order_by("start", "asset", "kind", "ordinal").iterator())


EXPORTS: dict[str, Callable[[Scope], Listing]] = {
    listing.__name__: listing for listing in (assets, points, meters, readings, repairs, entries, plans, orders, spares)
}


def _timelines(scope: Scope, *, of_points: bool) -> dict[Any, revisions.Timeline]:
    """By asset and point, for those whose values have changed between lives or at a change of duty."""
    revised = scope.narrow(Revision.objects.live(), "asset__")
    revised = revised.exclude(point="") if of_points else revised.filter(point="")
    found = {}
    for ids in batches(set(revised.values_list("asset", flat=True)), 200):
        parts = load_records(ids, AsOf.present(), shared_host().catalogue, with_machines=True)
        for pk, point in [(one, name) for one in ids for name in parts[one].revisions]:
            line = [next(same) for _values, same in groupby(timeline_of(parts[pk], point, {}), itemgetter(1))]
            if bool(point) == of_points and len(line) > 1:
                found[pk, point] = line
    return found


def _moves(scope: Scope) -> dict[int, revisions.Timeline]:
    """Each moved asset's parents. Its time on a site that the person cannot see is left out."""
    held = positions_held(scope.narrow(Position.objects.live(), "asset__").values_list("asset", flat=True))
    parents = {one.parent_id for own in held.values() for one in own if one.parent_id}
    tags = dict(Asset.objects.for_user(scope.user).filter(pk__among=parents).values_list("pk", "tag"))
    found = {}
    for pk, own in held.items():
        moves = moves_among([one for one in own if one.parent_id is None or one.parent_id in tags])
        if len(moves) > 1:
            starts = [-math.inf, *(plant_time.seconds_since(one.when) for one in moves[1:])]
            found[pk] = [(at, {"parent": tags.get(one.parent_id or 0)}) for at, one in zip(starts, moves, strict=True)]
    return found


def _joined(*lines: revisions.Timeline) -> revisions.Timeline:
    return [
        (
            at,
            {
                name: value
                for line in lines
                for name, value in revisions.holding(line, math.nextafter(at, math.inf)).items()
            },
        )
        for at in sorted({at for line in lines for at, _values in line})
    ]


def _rulings(scope: Scope) -> dict[Any, Any]:
    """Those that are in force."""
    in_force = Assessment.objects.current().values("ruling")
    found = scope.narrow(Ruling.objects.live(), "asset__").filter(pk__in=in_force)
    rows = found.values("asset", "kind", "status", "until", "due_date")
    return {row.pop("asset"): json.dumps(row, default=str) for row in map(dict, rows)}


def _local_serials(scope: Scope) -> dict[Any, Any]:
    """Only for those who have every site: to others it would confirm that a number stands elsewhere too."""
    if scope.user and not scope.user.may(Right.VIEW, None):
        return {}
    serials = defaultdict(list)
    for site, serial in LocalSerial.objects.order_by("serial").values_list("site", "serial"):
        serials[site].append(serial)
    return {site: json.dumps(own, ensure_ascii=False) for site, own in serials.items()}


def _steps(line: revisions.Timeline) -> Iterator[dict[str, Any]]:
    """A row for each step. Where one lacks a value that another has, it says so: a blank would inherit."""
    used = {name for _at, values in line for name, value in values.items() if value not in (None, "")}
    for at, values in line:
        lacking = {name: CLEARED for name in used if values.get(name) in (None, "")}
        yield values | lacking | {"since": _since(at)}


def _since(at: float) -> plant_time.When | None:
    if math.isinf(at):
        return None
    return day if plant_time.seconds_at(day := plant_time.day_at(at)) == at else datetime.fromtimestamp(at, UTC)


def _nameplate_cells(values: revisions.Values) -> dict[str, Any]:
    parameters = values["parameters"].items()
    cells = {f"param.{name}": json.dumps(one) if isinstance(one, list | dict) else one for name, one in parameters}
    return {"model": values["model"], **cells}


def _custom_heading(name: str) -> str:
    """Prefixed only where the bare name would be taken for something else."""
    return f"custom.{name}" if is_known_heading(name) or field_name(name) != name or hasattr(Asset, name) else name


def _states(scope: Scope) -> dict[Any, Any]:
    steps = defaultdict(list)
    for one in scope.narrow(StateChange.objects.live(), "asset__").order_by("on"):
        steps[one.asset_id].append(f"{one.on} {one.state}")
    return {pk: "; ".join(own) for pk, own in steps.items()}


def _horizons(scope: Scope) -> dict[Any, Any]:
    days: dict[int, dict[str, list[int]]] = defaultdict(dict)
    for one in scope.narrow(Horizon.objects.all(), "site__").order_by("model"):
        days[one.site_id][one.model] = [one.urgent_days, one.plan_days]
    return {pk: json.dumps(own, ensure_ascii=False) for pk, own in days.items()}
