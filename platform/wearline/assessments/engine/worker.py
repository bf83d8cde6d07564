"""The worker's loop: fresh readings first, then what siblings teach, then bulk work.

The outbox is delivered between batches, so orders and notices follow their assessments at once.
"""

import math
import time
from itertools import count

from django.db.models import QuerySet

from wearline.assessments.engine import claims, priors, reassessing
from wearline.core.periodic import enqueue
from wearline.outbox.delivering import deliver
from wearline.plant.changes import stale
from wearline.plant.models import SiblingMark, StaleMark
from wearline.registry.host import Host, shared_host

BATCH = 1000
"""About a second's work."""
MOST_MAKES = 200
BATCHES_PER_DELIVERY = 4
"""For bulk work. Consumers cost by the query more than by the part."""


def worker_host() -> Host:
    return shared_host("assessments")


def assess_stale(seconds: float = math.inf) -> None:
    """Work until nothing is stale that another worker has not claimed. After `seconds`, give way to other tasks."""
    deadline, host = time.monotonic() + seconds, worker_host()
    turn = count()
    while time.monotonic() < deadline:
        if _take_fresh():
            continue
        if next(turn) % BATCHES_PER_DELIVERY == 0:
            deliver()
        makes, positions = _claim_makes()
        waiting = StaleMark.objects.filter(pk__among=positions).order_by("pk") if makes else _oldest_first()
        parts = claims.claim(waiting.filter(fresh=False), BATCH)
        if len(parts) > BATCH / 2:
            enqueue(stale.ASSESS_STALE)  # There may be enough for another worker.
        if makes:
            reassessing.relearn(host, makes, parts)
        elif parts:
            reassessing.reassess(host, parts)
        else:
            deliver()
            if not _take_fresh():  # A consumer may have marked a part.
                return
    enqueue(stale.ASSESS_STALE)


def assess_fresh() -> None:
    """Only what somebody is waiting for."""
    while _take_fresh():
        pass


def _take_fresh() -> bool:
    deliver(only_fresh=True)
    if parts := claims.claim(_oldest_first().filter(fresh=True), BATCH):
        reassessing.reassess(worker_host(), parts)
    return bool(parts)


def _oldest_first() -> QuerySet[StaleMark]:
    return StaleMark.objects.order_by("since", "asset_id")


def _claim_makes() -> tuple[claims.Seen, set[int]]:
    """Sibling marks whose parts come to about one batch, and those parts."""
    makes: dict[int, int] = {}
    positions: set[int] = set()
    room = 2
    while room > 0 and (more := claims.claim(SiblingMark.objects.order_by("pk"), room)):
        makes |= more
        positions |= priors.positions_of(reassessing.makes_of(more).values())
        room = min(BATCH * len(makes) // max(len(positions), 1), 10 * len(makes), MOST_MAKES) - len(makes)
    return makes, positions
