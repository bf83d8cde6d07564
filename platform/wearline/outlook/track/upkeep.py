"""The periodic task that keeps prices and the track record up with the records."""

import logging
import time
from collections import defaultdict
from collections.abc import Collection

from django.db import InterfaceError, OperationalError, transaction

from wearline.assessments.engine.priors import Make
from wearline.core.inserting import as_rows, upsert
from wearline.outbox.claims import Lease, leased
from wearline.outbox.delivering import is_due, serve_batch
from wearline.outbox.posting import compact
from wearline.outlook.models import ServiceInterval, Tally
from wearline.outlook.prices import refresh_prices, stale_prices
from wearline.outlook.track import scanning
from wearline.outlook.track.replaying import conclude, replay, step_for
from wearline.outlook.track.scoring import Score
from wearline.plant.changes import stale
from wearline.registry.host import shared_host

logger = logging.getLogger(__name__)

CONSUMER = "track-record"


def keep_up(seconds: float = float("inf"), *, replays: bool = True) -> bool:
    """Work for about so long, giving way to assessments. Says whether it stopped with more to do.

    One worker at a time does so, so that replays never fill every worker.
    """
    if stale.is_backlog() or not _is_owed():
        return False
    deadline = time.monotonic() + seconds
    with leased(CONSUMER) as lease:
        if lease:
            compact(CONSUMER)
        while lease and not stale.is_backlog() and (serve_batch(CONSUMER) or _step(lease, replays)):
            lease.renew()
            if time.monotonic() > deadline:
                return True
    return False


def scan(asset_ids: Collection[int]) -> None:
    scanning.scan(shared_host(CONSUMER), asset_ids)


def _is_owed() -> bool:
    owed = (ServiceInterval.objects.filter(is_owed=True), Tally.objects.filter(is_stale=True), stale_prices())
    return is_due(CONSUMER) or any(rows.exists() for rows in owed)


def _step(lease: Lease, replays: bool) -> bool:
    """Says whether the scans had left anything to do. Lives that have ended go before those still running."""
    owed = ServiceInterval.objects.filter(is_owed=True).values_list("type", "model")
    if stale_prices().exists():
        refresh_prices()
    elif replays and (make := owed.exclude(ending=ServiceInterval.Ending.RUNNING).first() or owed.first()):
        _replay(lease, make)
    elif make := Tally.objects.filter(is_stale=True).values_list("type", "model").first():
        _tally(make)
    else:
        return False
    return True


def _replay(lease: Lease, make: Make) -> None:
    everyone = list(ServiceInterval.objects.filter(type=make[0], model=make[1]).defer("backtests"))
    owed = [interval for interval in everyone if interval.is_owed]
    try:
        backtests = replay(shared_host(CONSUMER), owed, step_for(everyone), lease.renew)
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        logger.exception("The %s parts of model %r could not be replayed", *make)
        backtests = {}
    for interval in owed:
        conclude(interval, backtests.get(interval.pk, []))
    with transaction.atomic():
        upsert(ServiceInterval, *as_rows(ServiceInterval, owed))
        _tally(make)


@transaction.atomic
def _tally(make: Make) -> None:
    alike = {"type": make[0], "model": make[1]}
    scores: dict[int, Score] = defaultdict(Score)
    for interval in (
        ServiceInterval.objects.filter(**alike, is_owed=False).exclude(ending=ServiceInterval.Ending.RUNNING).iterator()
    ):
        scores[interval.site_id].count(interval)
    Tally.objects.filter(**alike).delete()
    Tally.objects.bulk_create(
        Tally(**alike, site_id=site, counts=one.as_stored(), is_bold=one.verdict == "bold")
        for site, one in scores.items()
    )
