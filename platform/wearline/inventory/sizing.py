"""The stock of a spare that outlasts its lead time, from the site's own replacements and issues."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Exists, F, Min, OuterRef, Q, Sum
from django.utils import timezone

from wearline import sdk
from wearline.assessments.engine.worker import worker_host
from wearline.assessments.history.lives import Life
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Assessment
from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.maths.years import DAYS_PER_YEAR
from wearline.outbox.consumers import Topic
from wearline.outbox.delivering import is_due, work_off
from wearline.outbox.posting import post, remind
from wearline.plant.models import Asset, Revision
from wearline.registry import calls
from wearline.registry.process import MissingPlugin, PluginError
from wearline.repairs import stock
from wearline.repairs.models import Repair, Spare, StockMove
from wearline.sdk import Text

CONSUMER = "stock"
KEEPS_FOR = timedelta(hours=6)
FEWEST_EVENTS = 3
_AGE_GROUPS = 8


class CannotTell(Exception):
    """Says what is missing."""


@dataclass(frozen=True)
class Demand:
    """The mean number wanted within the lead time for one cause, and how that was found."""

    mean: float
    working: list[str]


def size_stock(seconds: float = math.inf) -> bool:
    """Those that the outbox names, and those last sized some hours ago. Says whether it stopped with more to do."""
    aged = Spare.objects.filter(Q(sized_at=None) | Q(sized_at__lt=timezone.now() - KEEPS_FOR))
    if not is_due(CONSUMER):
        remind(CONSUMER, aged.values_list("pk", flat=True))
    return work_off(CONSUMER, seconds)


def follow_parts(asset_ids: Collection[int]) -> None:
    """Have the spares sized again that these assets take, or took."""
    if not Spare.objects.exists():
        return
    # A sensor's stream is news once a day, and sizing reads every part of the model.
    streamed = Assessment.objects.current().filter(last_measured=plant_time.today(), made_at__lt=F("checked_at"))
    assets = Asset.objects.filter(pk__among=asset_ids).order_by()
    fitted = set(assets.exclude(Exists(streamed.filter(asset=OuterRef("pk")))).values_list("site", "model").distinct())
    fitted.update(Revision.objects.filter(asset__among=asset_ids, point="").values_list("asset__site", "values__model"))
    spares = Spare.objects.filter(site__in={site for site, _model in fitted}).values_list("pk", "site", "model")
    issued = stock.used_by(Repair.objects.filter(asset__among=asset_ids).values("job"))
    post(Topic.SPARES, sorted(issued | {pk for pk, site, model in spares if (site, model) in fitted}))


def size_spares(spare_ids: Collection[int]) -> None:
    for spare in Spare.objects.filter(pk__among=spare_ids).order_by("pk"):
        unchanged = Spare.objects.filter(pk=spare.pk, lead_time_days=spare.lead_time_days, confidence=spare.confidence)
        found = _size(spare)
        spare.working = found["working"]
        unchanged.update(**found, wording=spare.keep_wording(), sized_at=timezone.now())


def _size(spare: Spare) -> dict[str, Any]:
    days = spare.lead_time_days
    if days is None:
        return {"needed": None, "falling_due": 0, "working": [Text("Give its lead time.")]}
    fitted = Assessment.objects.current().filter(asset__site=spare.site_id, asset__model=spare.model)
    due = set(fitted.filter(due_date__lte=plant_time.today() + timedelta(days=days)).values_list("asset", flat=True))
    message = Text.plural(
        "{count} part ends its planning life within the lead time, and takes one for certain.",
        "{count} parts end their planning life within the lead time, and take one each for certain.",
        count=len(due),
    )
    working: list[str] = [message] if due else []
    try:
        lives = _lives(spare)
        demands = [_replacements(lives, due, days)] if lives else []
        demands += filter(None, [_other_issues(spare, days, is_only_use=not lives)])
        mean = sum(demand.mean for demand in demands)
        cover = _poisson_stock(mean, spare.confidence)
    except (CannotTell, MissingPlugin) as missing:
        return {"needed": None, "falling_due": len(due), "working": [*working, missing.args[0]]}
    except (sdk.Refusal, PluginError) as error:
        message = Text("The records could not be fitted: {error}", error=error)
        return {"needed": None, "falling_due": len(due), "working": [*working, message]}
    working += [line for demand in demands for line in demand.working]
    working.append(
        Text(
            "A mean demand of {mean} is met by a stock of {cover} with a chance of at least {chance:g}%.",
            mean=sdk.figure(mean),
            cover=cover,
            chance=spare.confidence * 100,
        )
    )
    return {"needed": min(len(due) + cover, 10**9), "falling_due": len(due), "working": working}


def _lives(spare: Spare) -> list[Life]:
    """Of this model on the site, also in positions that now hold another."""
    parts = Asset.objects.parts().filter(site=spare.site_id)
    once = Revision.objects.live().filter(asset__site=spare.site_id, point="", values__model=spare.model)
    ids = parts.filter(Q(model=spare.model) | Q(pk__in=once.values("asset"))).values_list("pk", flat=True)
    as_of, found = AsOf.present(), []
    for batch in batches(ids, 500):
        lives = PartBatch(batch, as_of, worker_host().catalogue).lives
        found += [life for pk in batch for life in lives[pk] if life.nameplate["model"] == spare.model]
    return found


def _replacements(lives: Sequence[Life], due: set[int], days: int) -> Demand:
    """Every replacement takes a spare, planned or not, so the law is that of the age at removal."""
    running = [life for life in lives if not life.ended]
    if not running:
        return Demand(0.0, [Text("No part of this model is in service here.")])
    if any(life.clock is None or life.clock.per_year is None for life in running):
        raise CannotTell(Text("Some of these parts age by a meter whose rate of use is not known. Read it."))
    if len({life.age_unit for life in running}) > 1:
        raise CannotTell(Text("These parts age in different units. Have them all age by the same one."))
    now, unit = timezone.now().timestamp(), running[0].age_unit
    records = [one for life in lives if life.clock and life.age_unit == unit and (one := _record(life, now))]
    removed = sum(record["state"] == "failed" for record in records)
    if removed < FEWEST_EVENTS:
        raise CannotTell(
            Text(
                "It takes {least} replacements of this model on the site, and the log holds {count}.",
                least=FEWEST_EVENTS,
                count=removed,
            )
        )
    fit = calls.fit_life({"records": records}, worker_host())
    # A part that falls due is counted already; its successor starts new.
    positions = [
        (0.0 if life.part.asset.pk in due else life.age_at(now), life.clock.per_year * days / DAYS_PER_YEAR)
        for life in running
        if life.clock and life.clock.per_year
    ]
    mean = sum(_renewals(fit, group) for group in _groups(positions))
    given = {"removed": removed, "lives": len(records), "running": len(running), "mean": sdk.figure(mean)}
    said = Text(
        "From {removed} replacements in {lives} lives, a part lasts {life} on average. At their present ages "
        "and rate of use, the {running} in service should need {mean} more within the lead time.",
        life=sdk.figure(fit["mean_life"], unit),
        **given,
    )
    return Demand(mean, [said])


def _record(life: Life, now: float) -> calls.LifeRecord | None:
    watched = life.part.asset.records_from
    entry, age = life.age_at(plant_time.seconds_at(watched)) if watched else life.start_age, life.age_at(now)
    is_replaced = life.ended_by is not None and life.ended_by.asset_id == life.part.asset.pk and not life.goes_on
    return {"age": age, "entry_age": entry, "state": "failed" if is_replaced else "survived"} if age > entry else None


def _groups(positions: list[tuple[float, float]]) -> list[tuple[float, float, int]]:
    """(age, running, how many). A large fleet is rounded onto a grid of ages and paces."""
    if len(positions) > _AGE_GROUPS**2:
        age_step, run_step = (max(column) / _AGE_GROUPS**2 or 1.0 for column in zip(*positions, strict=True))
        run_step *= _AGE_GROUPS
        positions = [(round(a / age_step) * age_step, math.ceil(run / run_step) * run_step) for a, run in positions]
    return [(age, run, count) for (age, run), count in Counter(positions).items()]


def _renewals(fit: calls.Fit, group: tuple[float, float, int]) -> float:
    age, run, count = group
    given = calls.Positions(distribution=fit["distribution"], positions=count, horizon=run, age=age)
    try:
        return float(calls.size_spares(given, worker_host())["expected_failures"])
    except sdk.Refusal:  # Too old for the law, or many lives in one lead time: one now, then the long-run flow.
        return count * (1 + run / float(fit["mean_life"]))


def _other_issues(spare: Spare, days: int, *, is_only_use: bool) -> Demand | None:
    """What repairs use apart from replacing parts of this model, at the rate seen since the books were opened."""
    moves = stock.moves_that_hold().filter(spare=spare)
    replacing = Repair.objects.live().filter(asset__model=spare.model, action=Repair.Action.REPLACE).values("job")
    issues = moves.filter(kind=StockMove.Kind.ISSUE).exclude(job__in=replacing)
    count = issues.count()
    if is_only_use and count < FEWEST_EVENTS:
        raise CannotTell(
            Text(
                "No part here has this model, so it takes {least} repairs that used it. The log holds {count}.",
                least=FEWEST_EVENTS,
                count=count,
            )
        )
    if not count:
        return None
    used, opened = issues.aggregate(total=Sum("quantity"))["total"], moves.aggregate(first=Min("at"))["first"]
    watched = max((timezone.now() - opened).days, days)
    mean = used * days / watched
    return Demand(
        mean,
        [
            Text(
                "Other repairs used {used} in {watched} days, which is {mean} for each lead time.",
                used=used,
                watched=watched,
                mean=sdk.figure(mean),
            )
        ],
    )


def _poisson_stock(mean: float, confidence: float) -> int:
    """Positions of mixed ages add up to a demand that scatters no more than this, for parts that wear out."""
    if mean < 1e-9:
        return 0
    law = {"kind": "exponential", "rate": mean}
    given = calls.Positions(distribution=law, positions=1, horizon=1, sufficiency=confidence)
    return calls.size_spares(given, worker_host())["spares"]
