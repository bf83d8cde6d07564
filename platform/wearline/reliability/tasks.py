from wearline.core.periodic import enqueue, periodic_task
from wearline.plant.changes import stale
from wearline.reliability.dashboard import posting

_TURN_SECONDS = 1


@periodic_task(posting.POST, every=60)
def post_monthly_totals() -> None:
    """A long run goes in turns, so that assessments do not wait behind it."""
    if not stale.is_backlog() and not posting.catch_up(_TURN_SECONDS):
        enqueue(posting.POST)
