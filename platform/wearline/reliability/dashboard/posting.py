"""Keeping the dashboard's totals true.

An asset's monthly totals is made again whenever the outbox names the asset, and once a day as hours pass.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection, transaction

from wearline.assessments.models import Assessment
from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.outbox.claims import lock
from wearline.outbox.delivering import is_due, work_off
from wearline.outbox.posting import remind
from wearline.plant.models import Asset
from wearline.reliability.dashboard import entries
from wearline.reliability.machines import Standing, standings
from wearline.reliability.models import Loss, MonthlyTotals, Tally
from wearline.reliability.models.roll_ups import EVERYWHERE, MACHINES, PRESENT
from wearline.reliability.observations import observe, with_ancestors
from wearline.reliability.periods import Period

POST = "wearline.post-ledgers"
CONSUMER = "totals"

_Differences = dict[tuple[tuple[int, ...], str], entries.Figures]
"""By the places that they count in, and their kind."""


@dataclass(frozen=True)
class _Draft:
    monthly_totals: MonthlyTotals
    entries: entries.Entries


def catch_up(seconds: float = math.inf) -> bool:
    """Post what is due, changes first, for about so long. Says whether that was all."""
    if not is_due(CONSUMER):
        remind(CONSUMER, MonthlyTotals.objects.filter(made_on__lt=plant_time.today()).values_list("pk", flat=True))
    return not work_off(CONSUMER, seconds)


def post_monthly_totals(asset_ids: Collection[int]) -> None:
    _store(_drafts(asset_ids))


def take_out_of_tallies(instance: MonthlyTotals, **_signal: Any) -> None:
    """Monthly totals go with their asset."""
    differences: _Differences = defaultdict(entries.Figures)
    _subtract(differences, instance)
    _add_to_tallies(differences)


def _drafts(ids: Collection[int]) -> list[_Draft]:
    """For these assets and those above them, whose standing may turn on what they hold."""
    assets, today = with_ancestors(Asset.objects.filter(pk__in=ids)), plant_time.today()
    standing = standings(assets)
    logged = _logged(assets, standing)
    assessments = Assessment.objects.current().filter(asset__in=assets)
    assessed = {pk: (status, day) for pk, status, day in assessments.values_list("asset", "status", "next_inspection")}
    drafts = []
    for pk, asset in assets.items():
        line = [assets[step] for step in (*asset.ancestor_ids, pk)]
        criticality = next((one.rated_criticality for one in reversed(line) if one.rated_criticality), "")
        present = entries.Figures()
        if pk in assessed:
            status, next_inspection = assessed[pk]
            present = entries.at_present(criticality, status, next_inspection, today)
        own = {MACHINES: present + logged[pk] if standing[pk] != Standing.INSIDE else +present}
        if asset.type:
            own[asset.type] = present + logged[pk]
        places = [EVERYWHERE, *(one.pk for one in line if standing[one.pk] == Standing.PLACE)]
        monthly_totals = MonthlyTotals(asset=asset, made_on=today, standing=standing[pk], criticality=criticality)
        monthly_totals.places, monthly_totals.entries = places, entries.pack(own)
        drafts.append(_Draft(monthly_totals, own))
    return drafts


def _logged(assets: Mapping[int, Asset], standing: Mapping[int, Standing]) -> dict[int, entries.Figures]:
    months = entries.kept_months(plant_time.today())
    starts = entries.month_starts(months)
    places = {pk for pk in assets if standing[pk] == Standing.PLACE}
    counted = [asset for pk, asset in assets.items() if asset.type or standing[pk] != Standing.INSIDE]
    logged = defaultdict[int, entries.Figures](entries.Figures)
    for one in observe(counted, Period(starts[0], starts[-1]), alone=places):
        logged[one.asset.pk] = entries.monthly(one, months, starts, runs=one.asset.pk not in places)
    return logged


@transaction.atomic
def _store(drafts: Sequence[_Draft]) -> None:
    lock(CONSUMER)  # Each difference must be from what is stored, even if a lease has run out.
    stored = MonthlyTotals.objects.in_bulk([draft.monthly_totals.pk for draft in drafts])
    differences: _Differences = defaultdict(entries.Figures)
    for draft in drafts:
        new, old = draft.monthly_totals, stored.get(draft.monthly_totals.pk)
        for kind, figures in draft.entries.items():
            differences[tuple(new.places), kind].update(figures)
        if old:
            _subtract(differences, old)
        if old and old.standing != new.standing:
            beneath = MonthlyTotals.objects.filter(asset__path__startswith=new.asset.child_path)
            remind(CONSUMER, beneath.values_list("pk", flat=True))
    _add_to_tallies(differences)
    Loss.objects.filter(asset__in=stored).delete()
    Loss.objects.bulk_create((loss for draft in drafts for loss in _losses(draft)), 1000)
    fields = ["made_on", "standing", "criticality", "places", "entries"]
    monthly_totals = [draft.monthly_totals for draft in drafts]
    MonthlyTotals.objects.bulk_create(
        monthly_totals, update_conflicts=True, unique_fields=["asset"], update_fields=fields
    )


def _subtract(differences: _Differences, monthly_totals: MonthlyTotals) -> None:
    for kind, figures in entries.unpack(monthly_totals.entries).items():
        differences[tuple(monthly_totals.places), kind].subtract(figures)


def _add_to_tallies(differences: _Differences) -> None:
    totals: Counter[tuple[int, str, int, str]] = Counter()
    for (places, kind), figures in differences.items():
        totals.update({(place, kind, *key): value for key, value in figures.items() if value for place in places})
    table = Tally._meta.db_table
    for batch in batches((item for item in totals.items() if item[1]), 1000):
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {table} (place, kind, month, name, value)"
                f" VALUES {', '.join(['(%s, %s, %s, %s, %s)'] * len(batch))}"
                f" ON CONFLICT (place, kind, month, name) DO UPDATE SET value = {table}.value + excluded.value",
                [part for key, value in batch for part in (*key, value)],
            )
    Tally.objects.filter(place__in={key[0] for key, value in totals.items() if value < 0}, value=0).delete()


def _losses(draft: _Draft) -> Iterable[Loss]:
    asset = draft.monthly_totals.asset
    for kind, figures in draft.entries.items():
        for month in {month for month, name in figures if month != PRESENT and name != entries.OPERATING}:
            yield Loss(
                asset=asset,
                site_id=asset.site_id or asset.pk,
                kind=kind,
                month=month,
                failures=figures[month, "failure_jobs"],
                failure_seconds=figures[month, "failure_seconds"],
                cents=figures[month, "failure_cents"] + figures[month, "planned_cents"],
            )
