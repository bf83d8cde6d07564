"""The chore that keeps prices and the track record up with the records."""

import logging
import time
from collections import defaultdict
from collections.abc import Mapping
from datetime import timedelta

from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone

from wearline.assessments.priors import Make
from wearline.outlook.models import Spell, Tally, Turn
from wearline.outlook.prices import refresh_prices, stale_prices
from wearline.outlook.track import scanning
from wearline.outlook.track.replaying import conclude, replay, step_for
from wearline.outlook.track.scoring import Score
from wearline.plant import stale
from wearline.plant.inserting import as_rows, upsert
from wearline.registry.host import Host, shared_host

logger = logging.getLogger(__name__)

BATCH = 500
TURN = timedelta(minutes=2)


def keep_up(seconds: float = float("inf"), *, replays: bool = True) -> bool:
    """Work for about so long, giving way to assessments. Says whether it stopped with more to do."""
    if stale.is_backlog() or not _is_owed() or not _take_turn():
        return False
    deadline, host = time.monotonic() + seconds, shared_host("track-record")
    try:
        while not stale.is_backlog() and _step(host, replays):
            _keep_turn()
            if time.monotonic() > deadline:
                return True
        return False
    finally:
        Turn.objects.update(taken_until=timezone.now())


def _is_owed() -> bool:
    owed = (Spell.objects.filter(is_owed=True), Tally.objects.filter(is_stale=True), stale_prices())
    return any(rows.exists() for rows in (*owed, scanning.unscanned()))


def _take_turn() -> bool:
    now = timezone.now()
    Turn.objects.get_or_create(pk=1, defaults={"taken_until": now})
    return bool(Turn.objects.filter(taken_until__lte=now).update(taken_until=now + TURN))


def _keep_turn() -> None:
    now = timezone.now()
    running_out = Turn.objects.filter(taken_until__lt=now + TURN * 0.9)
    if running_out.exists():  # Looking takes no write lock on SQLite.
        running_out.update(taken_until=now + TURN)


def _step(host: Host, replays: bool) -> bool:
    """Says whether there was anything to do. Lives that have ended go before those still running."""
    owed = Spell.objects.filter(is_owed=True).values_list("type", "model")
    if seen := dict(scanning.unscanned().order_by("pk").values_list("pk", "cleared")[:BATCH]):
        _scan(host, seen)
    elif stale_prices().exists():
        refresh_prices()
    elif replays and (make := owed.exclude(ending=Spell.Ending.RUNNING).first() or owed.first()):
        _replay(host, make)
    elif make := Tally.objects.filter(is_stale=True).values_list("type", "model").first():
        _tally(make)
    else:
        return False
    return True


def _scan(host: Host, seen: Mapping[int, int]) -> None:
    """Records that break our own code must not hold up every other part."""
    try:
        scanning.scan(host, seen)
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        if len(seen) == 1:
            logger.exception("Asset %s is left out of the track record", *seen)
            scanning.mark_scanned(seen)
            return
        items = list(seen.items())
        _scan(host, dict(items[: len(items) // 2]))
        _scan(host, dict(items[len(items) // 2 :]))


def _replay(host: Host, make: Make) -> None:
    everyone = list(Spell.objects.filter(type=make[0], model=make[1]).defer("looks"))
    owed = [spell for spell in everyone if spell.is_owed]
    try:
        looks = replay(host, owed, step_for(everyone), _keep_turn)
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        logger.exception("The %s parts of model %r could not be replayed", *make)
        looks = {}
    for spell in owed:
        conclude(spell, looks.get(spell.pk, []))
    with transaction.atomic():
        upsert(Spell, *as_rows(Spell, owed))
        _tally(make)


@transaction.atomic
def _tally(make: Make) -> None:
    alike = {"type": make[0], "model": make[1]}
    scores: dict[int, Score] = defaultdict(Score)
    for spell in Spell.objects.filter(**alike, is_owed=False).exclude(ending=Spell.Ending.RUNNING).iterator():
        scores[spell.site_id].count(spell)
    Tally.objects.filter(**alike).delete()
    Tally.objects.bulk_create(
        Tally(**alike, site_id=site, counts=one.as_stored(), is_bold=one.verdict == "bold")
        for site, one in scores.items()
    )
