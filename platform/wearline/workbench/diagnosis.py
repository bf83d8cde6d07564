"""The inputs of `diagnosis.bayes` from the records: an inspection's findings, and a table learnt from the repair log.

A case is a day on which a machine was inspected. Its true state is the failure mode of the first repair that named
one in the following days, or sound if it needed no repair in that time.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.inspections.models import Point, Reading
from wearline.plant.models import Asset
from wearline.repairs.models import Repair
from wearline.rounds.models import Finding
from wearline.ui.tags import day as written
from wearline.workbench.from_assets import Taken

CONFIRMED_WITHIN = timedelta(days=30)
MOST_MACHINES = 200
YEARS_LEARNT = 10
FEW_CASES = 5
DAYS_OFFERED = 20

Signs = dict[str, bool]
"""Whether each sign that was looked for was present."""


@dataclass(frozen=True)
class _Place:
    """An asset's place in one of the like machines."""

    machine: int
    prefix: str


def take_findings(asset: Asset, chosen: str = "") -> Taken:
    places = _places(asset)
    visits = _visits(places)
    own = sorted((day for machine, day in visits if machine == asset.pk), reverse=True)
    if not own:
        return Taken(remarks=[_("It has no inspection with a check, or with a reading that has a limit, to go on.")])
    day = next((one for one in own if one.isoformat() == chosen), own[0])
    found = visits.pop((asset.pk, day))
    cases = list(_cases(visits, _repairs(places)))
    return Taken(
        inputs=learn(cases, found),
        remarks=_remarks(cases, len({place.machine for place in places.values()})),
        choice_label=_("Inspection"),
        choices=[(one.isoformat(), written(one)) for one in own[:DAYS_OFFERED]],
        chosen=day.isoformat(),
    )


def learn(cases: list[tuple[str, Signs]], found: Signs) -> dict[str, Any]:
    """A state's prior is its count of cases; a sign seen in k of the n in which it was sought gets (k + 1)/(n + 2)."""
    counts = Counter(state for state, _signs in cases)
    sought = Counter((state, sign) for state, signs in cases for sign in signs)
    seen = Counter((state, sign) for state, signs in cases for sign, present in signs.items() if present)
    states = [state for state, _count in counts.most_common()]
    return {
        "states": [{"name": state or _("Sound"), "prior": counts[state], "healthy": not state} for state in states],
        "signs": [
            {
                "name": sign[:200],
                "probabilities": [float(f"{(seen[s, sign] + 1) / (sought[s, sign] + 2):.6g}") for s in states],
                "observed": {True: "present", False: "absent", None: "unknown"}[found.get(sign)],
            }
            for sign in sorted({*found, *(sign for _state, sign in sought)})
        ],
    }


def _places(asset: Asset) -> dict[int, _Place]:
    """The asset and the others of its model on its site, with all that lies beneath them."""
    like = Asset.objects.filter(site=asset.site_id, model=asset.model, type=asset.type).exclude(pk=asset.pk)
    machines = {one.pk: one for one in [asset, *(like[: MOST_MACHINES - 1] if asset.model else ())]}
    beneath = Q(pk__in=machines)
    for machine in machines.values():
        beneath |= machine.and_beneath()
    places = {}
    for one in Asset.objects.filter(beneath).only("name", "tag", "path"):
        machine = machines[next(pk for pk in [one.pk, *one.ancestor_ids[::-1]] if pk in machines)]
        name = one.name.removeprefix(machine.tag).strip(" -")
        places[one.pk] = _Place(machine.pk, "" if one.pk == machine.pk else f"{name}: ")
    return places


def _visits(places: dict[int, _Place]) -> dict[tuple[int, date], Signs]:
    visits: dict[tuple[int, date], Signs] = defaultdict(dict)
    since = plant_time.instant(plant_time.today() - timedelta(days=365 * YEARS_LEARNT))
    for assets in batches(places):
        for asset_id, day, sign, is_present in (*_checks(assets, since), *_readings(assets, since)):
            signs, name = visits[places[asset_id].machine, day], places[asset_id].prefix + sign
            signs[name] = signs.get(name, False) or is_present
    return dict(visits)


def _checks(assets: Any, since: Any) -> Iterator[tuple[int, date, str, bool]]:
    results = (Finding.Result.PASSED, Finding.Result.FAILED)
    rows = Finding.objects.filter(asset__in=assets, result__in=results, inspection__at__gte=since)
    for asset_id, at, date_only, name, result in rows.values_list(
        "asset", "inspection__at", "inspection__date_only", "name", "result"
    ):
        sign = _("“%(check)s” fails") % {"check": name}
        yield asset_id, plant_time.day_at(at.timestamp(), date_only), sign, result == Finding.Result.FAILED


def _readings(assets: Any, since: Any) -> Iterator[tuple[int, date, str, bool]]:
    """A reading is a sign when it has reached its point's warning level or, if there is none, its limit."""
    points = {point.pk: point for point in Point.objects.filter(asset__in=assets) if _harm(point)}
    rows = Reading.objects.live().filter(point__asset__in=assets, at__gte=since)
    for point_id, at, date_only, value in rows.values_list("point", "at", "date_only", "value").iterator():
        if (point := points.get(point_id)) and (harm := _harm(point)):
            level, rises = harm
            sign = (_("%(point)s is high") if rises else _("%(point)s is low")) % {"point": point.name}
            is_present = value >= level if rises else value <= level
            yield point.asset_id, plant_time.day_at(at.timestamp(), date_only), sign, is_present


def _harm(point: Point) -> tuple[float, bool] | None:
    """The level at which a reading is a sign, and whether it is harmful to rise to it."""
    level = point.limit if point.warning_level is None else point.warning_level
    if level is None:
        return None
    if point.direction:
        return level, point.direction == Point.Direction.UP
    start = point.warning_level if point.initial is None else point.initial
    return None if start is None or point.limit in (None, start) else (level, (point.limit or 0) > start)


def _repairs(places: dict[int, _Place]) -> dict[int, list[tuple[date, str | None]]]:
    """Each machine's repairs in order, with the fault that each confirmed; None if it named none."""
    found: dict[int, list[tuple[date, str | None]]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for assets in batches(places):
        for repair in Repair.objects.live().filter(asset__in=assets).defer("note"):
            place = places[repair.asset_id]
            fault = (place.prefix + repair.failure_mode)[:200] if repair.failure_mode else None
            day = plant_time.day_at(repair.start.timestamp(), repair.start_date_only)
            found[place.machine].append((day, fault and spellings.setdefault(fault.casefold(), fault)))
    return {machine: sorted(repairs, key=lambda one: (one[0], not one[1])) for machine, repairs in found.items()}


def _cases(
    visits: dict[tuple[int, date], Signs], repairs: dict[int, list[tuple[date, str | None]]]
) -> Iterator[tuple[str, Signs]]:
    """Each confirmed case's state, blank for sound. Findings on the day of a repair may be from after it."""
    today = plant_time.today()
    for (machine, day), signs in visits.items():
        log = repairs.get(machine, [])
        repaired, fault = next(iter(log[bisect_left(log, day, key=lambda one: one[0]) :]), (date.max, None))
        if repaired > day + CONFIRMED_WITHIN:
            if day + CONFIRMED_WITHIN <= today:
                yield "", signs
        elif fault and (repaired > day or any(signs.values())):
            yield fault, signs


def _remarks(cases: list[tuple[str, Signs]], machines: int) -> list[str]:
    counts = Counter(state for state, _signs in cases)
    given = {"cases": len(cases), "faults": len(cases) - counts[""], "machines": machines, "few": FEW_CASES}
    given["days"] = CONFIRMED_WITHIN.days
    learnt = _(
        "The table is learnt from other inspections of this model on this site (machines: %(machines)s, cases: "
        "%(cases)s). Of those, %(faults)s were followed within %(days)s days by a repair that named a failure mode; "
        "the rest needed no repair in that time, and count as sound."
    )
    remarks = [learnt % given]
    if len(counts) < 2:
        remarks.append(_("That is too little to tell two states apart. Add states and chances from your experience."))
    elif min(counts.values()) < FEW_CASES:
        remarks.append(
            _("Some states have fewer than %(few)s cases, so their chances are little better than guesses.") % given
        )
    return [*remarks, _("A fault that has never been logged cannot be found.")]
