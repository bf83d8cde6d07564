from django.conf import settings

from wearline.assessments.engine import worker
from wearline.core.periodic import EXPRESS, chore
from wearline.plant.changes.stale import SWEEP


# With no broker, a command run beside `serve` cannot nudge it, so the sweep looks more often.
@chore(SWEEP, every=10 if settings.BROKER_URL else 2)
def sweep() -> None:
    worker.sweep(seconds=20)


@chore(EXPRESS, every=10)
def sweep_fresh() -> None:
    worker.sweep_fresh()
