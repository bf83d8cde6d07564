from wearline.core.periodic import chore, nudge
from wearline.plant.changes import stale
from wearline.reliability.dashboard import posting

_TURN_SECONDS = 1


@chore(posting.POST, every=60)
def post_ledgers() -> None:
    """A long run goes in turns, so that assessments do not wait behind it."""
    if not stale.is_backlog() and not posting.catch_up(_TURN_SECONDS):
        nudge(posting.POST)
